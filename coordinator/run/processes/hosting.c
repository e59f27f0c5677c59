#include "run/processes/hosting.h"

#include <stdlib.h>

#include "run/plan/placement.h"
#include "support/memory.h"

static host_offer *copy_offers(const fleet *f) {
    host_offer *offers = memory_zeroed(f->host_count, sizeof *offers);
    for (uint32_t i = 0; i < f->host_count; i++) offers[i] = f->hosts[i]->offer;
    return offers;
}

static void record_placement(const run_inputs *given, const fleet *f, const uint32_t *host_of,
                             run_record *record) {
    const graph *g = given->graph;
    const uint32_t *process_of = given->plan->process_of;
    run_host *placed = record->placement = memory_zeroed(f->host_count, sizeof *placed);
    for (uint32_t i = 0; i < f->host_count; i++) {
        const host *h = f->hosts[i];
        placed[i] = (run_host){memory_format("%s", h->offer.name), address_format_host(&h->seen_at),
                               (uint32_t)h->process_count};
    }
    for (uint32_t v = 0; v < g->vertex_count; v++) placed[host_of[process_of[v]]].vertices++;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++)
        record->cross_host_edges +=
            host_of[process_of[e->source]] != host_of[process_of[e->target]];
}

bool hosting_place(const run_inputs *given, fleet *f, run_record *record, error *err) {
    fleet_sort(f);
    host_offer *offers = copy_offers(f);
    host_offers hosts = {offers, f->host_count};
    bool fits = limits_check_total(given, hosts, err);
    if (fits) {
        placement where = placement_make(given->plan, hosts);
        for (uint32_t i = 0; i < where.placed; i++)
            fleet_assign(f, where.order[i], where.host_of[where.order[i]]);
        record_placement(given, f, where.host_of, record);
        fits = limits_check_each(given, hosts, where.host_of, err);
        placement_free(&where);
    }
    free(offers);
    return fits;
}
