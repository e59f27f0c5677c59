#include "run/processes/hosting.h"

#include <stdlib.h>

#include "run/plan/placement.h"
#include "run/plan/tracing.h"
#include "support/memory.h"

static host_offer *copy_offers(const fleet *f) {
    host_offer *offers = memory_zeroed(f->host_count, sizeof *offers);
    for (uint32_t i = 0; i < f->host_count; i++) offers[i] = f->hosts[i]->offer;
    return offers;
}

/* ---- At the start ---- */

static void record_placement(const run_inputs *given, const fleet *f, const uint32_t *host_of,
                             run_record *record) {
    const graph *g = given->graph;
    const uint32_t *process_of = given->plan->process_of;
    run_host *placed = record->placement = memory_zeroed(fleet_initial_hosts(f), sizeof *placed);
    for (uint32_t i = 0; i < fleet_initial_hosts(f); i++) {
        const host *h = f->hosts[i];
        placed[i] = (run_host){memory_format("%s", h->offer.name), address_format_host(&h->seen_at),
                               (uint32_t)h->process_count};
    }
    for (uint32_t v = 0; v < g->vertex_count; v++) placed[host_of[process_of[v]]].vertices++;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++)
        record->cross_host_edges +=
            host_of[process_of[e->source]] != host_of[process_of[e->target]];
}

uint32_t hosting_auto_packing(const hosting *h) {
    host_offer *offers = copy_offers(h->fleet);
    uint32_t packing =
        limits_auto_packing(h->given->graph, (host_offers){offers, fleet_initial_hosts(h->fleet)});
    free(offers);
    return packing;
}

bool hosting_place(hosting *h, error *err) {
    const run_inputs *given = h->given;
    fleet *f = h->fleet;
    host_offer *offers = copy_offers(f);
    host_offers hosts = {offers, fleet_initial_hosts(f)};
    bool fits = limits_check_total(given, hosts, err);
    if (fits) {
        placement where = placement_make(given, hosts);
        for (uint32_t i = 0; i < where.placed; i++)
            fleet_assign(f, where.order[i], where.host_of[where.order[i]]);
        record_placement(given, f, where.host_of, h->record);
        fits = limits_check_each(given, hosts, where.host_of, err);
        placement_free(&where);
    }
    free(offers);
    return fits;
}

/* ---- Losing a host ---- */

static const char ADVICE[] = "; with --recover the run would go on";

static void lose(hosting *h, host *lost, uint64_t round, const char *moment, const char *cause) {
    run_record_add_incident(
        &h->record->lost_hosts,
        (host_incident){memory_format("%s", lost->offer.name), round, memory_format("%s", cause)});
    for (size_t i = 0; i < lost->process_count; i++)
        tracing_note_process(&h->record->trace, h->given, lost->processes[i], TRACE_HOST_LOST);
    error farewell;
    error_set(&farewell, "the coordinator gave this host up %s: %s", moment, cause);
    fleet_give_up(h->fleet, lost, farewell.text);
    phrase loss;
    error_set(&loss, "lost host %s %s: %s", lost->offer.name, moment, cause);
    if (!h->given->options->recover) {
        status_fail(h->fleet->status, "%s%s", loss.text, ADVICE);
        return;
    }
    console_note(h->console, "%s; processes to rebuild: %zu", loss.text, lost->process_count);
    for (size_t i = 0; i < lost->process_count; i++)
        recovery_start_over(h->recovery, lost->processes[i]);
    if (lost->process_count == 0) return;
    h->latest_loss = loss;
    h->has_unplaced_processes = true;
    h->hosts_tried = 0;
}

void hosting_on_lost(hosting *h, host *lost, const char *cause) {
    const run_status *status = h->fleet->status;
    if (status->stage != STAGE_JOIN) {
        lose(h, lost, status->round, status_moment(status).text, cause);
        return;
    }
    console_note(h->console, "host %s has left, and another may take its place: %s",
                 lost->offer.name, cause);
    fleet_remove(h->fleet, lost);
}

/* In a local run, a new agent would only meet the same error. */
void hosting_on_error(hosting *h, host *failed, const char *cause) {
    run_status *status = h->fleet->status;
    if (h->given->options->recover && status->stage != STAGE_JOIN &&
        !cluster_is_local(h->fleet->cluster))
        lose(h, failed, status->round, status_moment(status).text, cause);
    else
        status_fail(status, "host %s: %s", failed->offer.name, cause);
}

/* Under --recover only the agents' own connections tell which hosts are lost. */
void hosting_on_launched_exit(hosting *h, const char *ending) {
    run_status *status = h->fleet->status;
    if (!h->given->options->recover)
        status_fail(status, "%s %s%s", ending, status_moment(status).text, ADVICE);
}

void hosting_kill(hosting *h, host *victim) {
    run_status next = *h->fleet->status;
    next.round++;
    fleet_kill(h->fleet, victim);
    lose(h, victim, next.round, status_moment(&next).text, "killed by a fault");
}

void hosting_on_stall_over(hosting *h, const host *stalled, uint64_t silent_ms) {
    const run_status *status = h->fleet->status;
    run_record_add_incident(&h->record->stalls,
                            (host_incident){memory_format("%s", stalled->offer.name), status->round,
                                            .silent_ms = silent_ms});
    console_note(h->console, "host %s was silent for %.1f s %s, and is back", stalled->offer.name,
                 (double)silent_ms / 1e3, status_moment(status).text);
}

/* ---- Finding new hosts ---- */

static bool move_processes(hosting *h) {
    fleet *f = h->fleet;
    uint32_t count = h->given->plan->process_count;
    uint32_t *host_of = memory_zeroed(count, sizeof *host_of);
    host_offer *offers = copy_offers(f);
    for (uint32_t process = 0; process < count; process++)
        host_of[process] = f->homes[process].host;
    bool fits = placement_replace_lost(h->given, (host_offers){offers, f->host_count}, host_of,
                                       &h->no_room);
    for (uint32_t process = 0; fits && process < count; process++)
        if (host_of[process] != f->homes[process].host) fleet_assign(f, process, host_of[process]);
    fleet_spawn(f);
    free(offers);
    free(host_of);
    return fits;
}

/* Nobody else can join a run whose launcher was given a throw-away key. */
static void begin_waiting(hosting *h) {
    const cluster_options *c = h->fleet->cluster;
    run_status *status = h->fleet->status;
    bool local = cluster_is_local(c);
    error err;
    h->give_up_ms = status_now_ms(status) + (local || c->key_file ? c->host_timeout_ms : 0);
    if (local && !launch_local_agent_again(h->launch, &err)) status_fail(status, "%s", err.text);
    if (!local && c->key_file)
        console_note(h->console, "%s: waiting %g s for a new agent", h->no_room.text,
                     (double)c->host_timeout_ms / 1e3);
}

void hosting_replace_lost(hosting *h) {
    run_status *status = h->fleet->status;
    if (!h->has_unplaced_processes || status_is_ending(status)) return;
    if (h->hosts_tried != h->fleet->host_count && move_processes(h)) {
        h->has_unplaced_processes = false;
        h->give_up_ms = 0;
        return;
    }
    h->hosts_tried = h->fleet->host_count;
    if (!h->give_up_ms) begin_waiting(h);
    if (status_now_ms(status) >= h->give_up_ms)
        status_fail(status, "%s; %s, and no spare agent has joined", h->latest_loss.text,
                    h->no_room.text);
}
