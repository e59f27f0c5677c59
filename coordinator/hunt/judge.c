#include "hunt/judge.h"

#include <sodium.h>
#include <stdlib.h>

#include "hunt/question.h"
#include "run/processes/collect.h"
#include "support/memory.h"

/* An entry is a fingerprint, whose lowest bit is set if the run failed. */
enum { VERDICTS = 1 << 18, MOST_PROBES = 8, HAS_FAILED = 1, IS_TAKEN = 2 };

/* ---- Fingerprints ---- */

static void put_values(buffer *out, const uint64_t *words, const output_notes *notes,
                       uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        output_value value = output_notes_get(notes, i, words[i]);
        wire_put(out, value.kind);
        wire_put(out, value.word);
        if (value.text) wire_put_text(out, value.text);
    }
}

/* Of all that a verdict can depend on. */
static uint64_t fingerprint_of(const judge *j, const hunt_case *c, const outcome *o) {
    static const uint8_t no_secret[crypto_shorthash_KEYBYTES];
    const run_record *record = &o->record;
    const outputs *given = &record->outputs;
    uint32_t n = c->graph.vertex_count;
    buffer facts = {0};
    wire_put(&facts, c->key.graph_index);
    wire_put(&facts, *record->shortfall.text ? 1U + c->task.lossy : 0);
    wire_put(&facts, j->asks ? record->rounds : 0);
    wire_put(&facts, j->asks ? record->local_rounds : 0);
    for (uint32_t v = 0; v < n; v++)
        wire_put(&facts, 3 * (uint64_t)c->key.choices[v] + faulty_at(o->faulty, v));
    put_values(&facts, given->vertex_values, &given->vertex_notes, n);
    put_values(&facts, given->port_values, &given->port_notes, 2 * c->graph.edge_count);
    for (size_t i = 0; i < record->stuck_count; i++) wire_put(&facts, record->stuck[i]);
    uint64_t print = 0;
    crypto_shorthash((uint8_t *)&print, facts.data, facts.size, no_secret);
    buffer_free(&facts);
    return (print | IS_TAKEN) & ~(uint64_t)HAS_FAILED;
}

/* The fingerprint's entry, or else a free one, or else one that may be overwritten. */
static uint64_t *find_verdict(judge *j, uint64_t print) {
    if (!j->verdicts) j->verdicts = memory_zeroed(VERDICTS + MOST_PROBES, sizeof *j->verdicts);
    uint64_t *first = &j->verdicts[(print >> 32) % VERDICTS];
    for (uint64_t *entry = first; entry < first + MOST_PROBES; entry++)
        if (!*entry || (*entry & ~(uint64_t)HAS_FAILED) == print) return entry;
    return first;
}

void judge_free(judge *j) { free(j->verdicts); }

/* ---- Verdicts ---- */

/* The outcome has been judged by the verifiers. */
static bool rule_on(const judge *j, const hunt_case *c, outcome *o, ruling *r, error *err) {
    if (o->status == STATUS_FAILED) return error_set(err, "%s", o->failure.text);
    if (j->asks && !question_ask(c, o, err)) return false;
    r->status = o->status;
    if (r->status != STATUS_OK) r->cause = o->failure;
    return true;
}

bool judge_run(judge *j, const hunt_case *c, outcome *o, ruling *r, error *err) {
    *r = (ruling){STATUS_FAILED, .cause = o->failure};
    if (o->status == STATUS_BAD_INPUT || o->record.interrupted)
        return error_set(err, "%s", o->failure.text);
    if (!o->answer.values) return true;
    r->outcome = fingerprint_of(j, c, o);
    if (o->status != STATUS_OK || *find_verdict(j, r->outcome) != r->outcome)
        return rule_on(j, c, o, r, err);
    r->status = STATUS_OK;
    return true;
}

static bool judge_outputs(judge *j, const hunt_case *c, outcome *o, ruling *r, error *err) {
    r->outcome = fingerprint_of(j, c, o);
    uint64_t *entry = find_verdict(j, r->outcome);
    if ((*entry & ~(uint64_t)HAS_FAILED) == r->outcome) {
        r->status = *entry & HAS_FAILED ? STATUS_UNVERIFIED : STATUS_OK;
        return true;
    }
    o->status = outcome_judge(o, j->check_timeout_ms);
    if (!rule_on(j, c, o, r, err)) return false;
    *entry = r->outcome | (r->status != STATUS_OK);
    return true;
}

/* Fills the record as a run would. Gives false and the cause if that run would have failed. */
static bool read_run(trial *t, wire_reader *in, outcome *o, ruling *r) {
    const run_inputs *given = &t->setting->given;
    run_record *record = &o->record;
    uint64_t steps = wire_get(in), clock = wire_get(in), stop_at = given->options->stop_at;
    record->rounds = steps - 1 + (record->stopped && clock < stop_at);
    record->local_rounds = record->stopped ? stop_at : clock;
    r->work = wire_get(in);
    uint64_t largest_bits = 8 * wire_get(in), most_bits = given->options->congest_bits;
    bytes listing = wire_get_bytes(in);
    buffer_append(&t->listing, listing.data, listing.size);
    o->faulty = trial_find_faulty(t, clock);
    run_status status = {.stage = STAGE_COLLECT};
    collection collected;
    collect_open(&collected, given, &status, record);
    collect_on_output(&collected, 0, in);
    collect_free(&collected);
    run_record_sort(record);
    if (in->failed) status_fail(&status, "the program's process sent a malformed answer");
    if (most_bits && largest_bits > most_bits) status_fail(&status, "a message is over --congest");
    if (record->stuck_count && !given->task->lossy)
        status_fail(&status, "%s", run_record_describe_stuck(record, o->graph).text);
    return !status.failed || error_set(&r->cause, "%s", status.failure.text);
}

bool judge_trial(judge *j, trial *t, bytes said, ruling *r, error *err) {
    static const fault_list no_faults;
    wire_reader in = wire_read(said);
    trial_ending ending = wire_get_below(&in, TRIAL_HUNG + 1);
    *r = (ruling){STATUS_FAILED, .hung = ending == TRIAL_HUNG};
    if (ending >= TRIAL_FAILED) {
        wire_get_text(&in, r->cause.text, sizeof r->cause.text);
        return true;
    }
    outcome o = {&t->setting->graph, &t->setting->task, &no_faults,
                 .record.stopped = ending == TRIAL_STOPPED};
    bool judged = !read_run(t, &in, &o, r) || judge_outputs(j, t->setting, &o, r, err);
    outcome_free(&o);
    return judged;
}
