/* The round barrier, with no I/O.
 *
 * Each process that was released arrives, and says where it sent mail and when it wants to wake.
 * When the last one has, the barrier moves the clock to the next round in which anyone acts and
 * releases just those. If nobody would act, it releases those that wait for quiet, one round later.
 * That is a global wait, and costs O(processes). Any other step costs O((released + mail) · log
 * processes). */
#pragma once

#include "run/plan/plan.h"
#include "support/timers.h"

typedef struct {
    timer wake;
    uint32_t running; /* Vertices that have not returned. */
    uint32_t mail_count;
    bool released;
    bool awaits_quiet;
} barrier_entry;

typedef struct {
    const plan *plan;
    uint64_t step;       /* Counts releases, from 1. */
    uint64_t clock;      /* What the vertices see in this step. */
    uint64_t quiet_step; /* The latest step that ends a global wait, or 0. */
    uint64_t global_waits;
    /* The caller sets these two. A fault needs a step at the first, but does not keep all from
     * being quiet before it. No step comes after the second. */
    uint64_t fault_clock, last_clock;
    uint32_t awaited, awaiting_quiet;
    uint64_t running;
    barrier_entry *entries; /* By process. */
    uint32_t *mail;         /* Laid out like plan.ends: each process's links with mail. */
    uint32_t *due;          /* The processes to release next. */
    uint32_t due_count;
    timers timers;
} barrier;

typedef enum {
    BARRIER_OPEN,     /* There is a next step. */
    BARRIER_FINISHED, /* Every vertex has returned. */
    BARRIER_STOPPED,  /* Some vertices have not returned, and no step is left up to `last_clock`. */
    BARRIER_STALLED,  /* Some vertices wait, and nothing can wake them. */
} barrier_outlook;

void barrier_init(barrier *b, const plan *p);

/* Both return false for a report that cannot be true. A process posts its mail, then arrives. */
bool barrier_post(barrier *b, uint32_t process, uint32_t link);
bool barrier_arrive(barrier *b, uint32_t process, uint64_t wake, uint32_t running);

/* Notes that a process which has just arrived has a vertex in cleave_wait_quiet. */
void barrier_await_quiet(barrier *b, uint32_t process);

/* Call the next four only while no process is awaited. */
barrier_outlook barrier_look_ahead(const barrier *b);
/* The clock of the next step, or TIMER_NEVER. */
uint64_t barrier_next_clock(const barrier *b);
/* Releases a process in the next step, whenever that is, even if it has nothing to do. */
void barrier_include(barrier *b, uint32_t process);
typedef void barrier_releaser(void *context, uint32_t process, const uint32_t *links_with_mail,
                              uint32_t count);
void barrier_advance(barrier *b, barrier_releaser *release, void *context);

void barrier_free(barrier *b);
