#include "run/progress.h"

#include <inttypes.h>

phrase progress_describe(const run_parts *r, double seconds) {
    const run_record *record = r->record;
    run_stage stage = r->status.stage;
    uint32_t total = r->plan.process_count;
    phrase p = {0};
    error_append(&p, "%.0f s  ", seconds);
    if (stage == STAGE_JOIN) error_append(&p, "waiting for hosts: %u joined", r->fleet.host_count);
    if (stage == STAGE_CONNECT)
        error_append(&p, "connecting: %u of %u processes", r->roster.ready_count, total);
    if (stage == STAGE_COLLECT)
        error_append(&p, "collecting: %u of %u processes", r->collection.answer_count, total);
    if (stage == STAGE_ROUNDS)
        error_append(&p, "round %" PRIu64 ", %" PRIu64 " messages", r->status.round,
                     record->messages);
    if (stage == STAGE_ROUNDS && record->phase_count)
        error_append(&p, "  %s", record->phases[r->rounds.phase].name);
    return p;
}
