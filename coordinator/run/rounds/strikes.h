/* What the coordinator does when a fault strikes at the start of a round. Faults on single messages
 * are played by the sender, in node/process/faults.c. */
#pragma once

#include "run/processes/hosting.h"
#include "run/processes/links.h"
#include "run/rounds/agenda.h"
#include "run/rounds/pauses.h"

/* The parts of a run that a fault can act on. */
typedef struct {
    const run_inputs *given;
    run_record *record;
    barrier *barrier;
    fleet *fleet;
    link_table *links;
    recovery *recovery;
    pauses *pauses;
    hosting *hosting;

    /* injection_aim fills these. */
    fault_index message_faults;
    agenda agenda;
    fault **by_round; /* The faults that the coordinator plays, but for those on the agenda. */
    size_t by_round_count;
    uint32_t *index_in_process; /* By vertex. It is made when a fault first gives an order. */
} injector;

/* Acts on the vertices, edges or hosts that the fault takes in this round, and logs that. */
void strikes_apply(injector *s, fault *f, const uint32_t *targets, size_t count);
