/* A site is a step or a message of a run that one kind of fault may hit. It has variants, such as
 * the sets of neighbours that a crash reaches.
 *
 * Sites are in order of clock, kind and place, and a fault changes only later sites. So to extend
 * each schedule by the sites after its last fault gives every schedule exactly once. */
#pragma once

#include "hunt/allowed.h"
#include "hunt/lies.h"
#include "hunt/trial.h"

typedef struct {
    uint64_t clock;
    allowed_kind kind;
    uint32_t place;    /* As in struck_fault. */
    uint64_t variants; /* At most 2^63. */
    /* For a lie, the message. For a crash, the receivers of the step's messages in `receivers`. */
    bytes truth;
    size_t first_receiver, receiver_count;
} site;

/* The caller fills in the first four fields, and zeroes the others. */
typedef struct {
    const allowed_faults *allowed;
    const trial *run; /* It has its listing. */
    const lie_book *lies;
    size_t known_lies; /* See lies_find. */

    site *items;
    size_t count, capacity;
    uint32_t *receivers;
    size_t receiver_count, receiver_capacity;
} site_list;

/* What a worker has to list for these sites. */
unsigned sites_need(const allowed_faults *allowed);
void sites_learn_lies(lie_book *book, const trial *run);

/* Finds the sites at which the run's schedule can take another fault: those after its last fault,
 * or else all. */
void sites_find(site_list *sites, bool only_later);
/* The number of all their variants. */
double sites_count_variants(const site_list *sites);
/* Adds a fault to the end of a schedule. */
void sites_strike(const site_list *sites, const site *at, uint64_t variant, struck_list *faults);
/* Adds a random one in its place, if it finds one that the schedule can take. */
void sites_strike_at_random(const site_list *sites, random_stream *random, struck_list *faults);
void sites_free(site_list *sites);
