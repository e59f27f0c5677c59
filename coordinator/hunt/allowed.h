/* --allow KIND:max=K: the faults that a hunt may put in a schedule. */
#pragma once

#include <stdint.h>

#include "support/error.h"

/* Within one clock, a fault can change the steps and messages only for the kinds after it. */
typedef enum {
    ALLOW_REBOOT,
    ALLOW_CRASH,
    ALLOW_BYZANTINE,
    ALLOW_DROP,
    ALLOW_LATE,
    ALLOW_DUPLICATE,
    ALLOW_KINDS
} allowed_kind;

typedef struct {
    uint64_t most; /* Of faults, or of traitors. */
    uint64_t first_clock, last_clock;
} allowance;

/* A zeroed set allows nothing. */
typedef struct {
    allowance kinds[ALLOW_KINDS];
    uint64_t longest_delay; /* These two are for `late`. */
    bool overtakes;
} allowed_faults;

bool allowed_add(allowed_faults *allowed, const char *text, error *err);
/* The most faults in a schedule. Each lie of a traitor is one, so that may be UINT64_MAX. */
uint64_t allowed_depth(const allowed_faults *allowed);
/* As in "up to 2 crashes and 1 lost message", or "no faults". */
error allowed_describe(const allowed_faults *allowed);
