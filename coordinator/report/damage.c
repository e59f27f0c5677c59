#include "report/damage.h"

#include "verify/json_values.h"

/* The distance from the nearer end of the edge to a fault. */
static uint32_t edge_hops(const outcome *o, uint32_t edge) {
    uint32_t x = o->hops[o->graph->edges[edge].source], y = o->hops[o->graph->edges[edge].target];
    return x < y ? x : y;
}

static void extend_farthest(damage_totals *totals, uint32_t hops) {
    if (hops != GRAPH_NONE && (totals->farthest == GRAPH_NONE || hops > totals->farthest))
        totals->farthest = hops;
}

damage_totals damage_count(const outcome *o) {
    damage_totals totals = {.farthest = GRAPH_NONE};
    for (uint32_t v = 0; o->hops && v < o->graph->vertex_count; v++) {
        totals.vertices += o->verdict.vertex_damage[v] != DAMAGE_NONE;
        if (o->verdict.vertex_damage[v]) extend_farthest(&totals, o->hops[v]);
    }
    for (uint32_t edge = 0; o->hops && edge < o->graph->edge_count; edge++) {
        totals.edges += o->verdict.edge_damage[edge] != DAMAGE_NONE;
        if (o->verdict.edge_damage[edge]) extend_farthest(&totals, edge_hops(o, edge));
    }
    return totals;
}

/* Names a vertex, or its edge to `other`, or nothing if `vertex` is GRAPH_NONE. `copy` numbers
 * parallel edges from 1, and is 0 for an edge that has no parallel. */
static json_t *location_json(const graph *g, uint32_t vertex, uint32_t other, uint32_t copy) {
    if (vertex == GRAPH_NONE) return json_object();
    if (other == GRAPH_NONE) return json_pack("{ss}", "vertex", graph_label(g, vertex));
    json_t *edge =
        json_pack("{ssss}", "source", graph_label(g, vertex), "target", graph_label(g, other));
    if (copy) report_set_number(edge, "copy", copy);
    return edge;
}

static json_t *event_json(const outcome *o, const fault_event *e) {
    const fault *f = &o->faults->items[e->fault];
    json_t *item = json_pack("{ssso}", "kind", f->kind->name, "spec", report_string(f->text));
    report_set_number(item, "round", e->round);
    json_object_update_new(item, location_json(o->graph, e->vertex, e->other, e->copy));
    if (f->kind->aim == AIM_HOSTS)
        json_object_set_new(item, "host", json_string(o->record.placement[e->host].name));
    if (f->kind->action == ACTION_CUT && f->last_time != UINT64_MAX)
        report_set_number(item, f->by_clock ? "until_clock" : "until", f->last_time);
    if (e->count) report_set_number(item, e->vertex == GRAPH_NONE ? "edges" : "messages", e->count);
    return item;
}

static void add_damage(json_t *list, json_t *item, uint8_t state, uint32_t hops) {
    json_object_set_new(item, "state", json_string(state == DAMAGE_WRONG ? "wrong" : "undecided"));
    json_object_set_new(item, "hops", hops == GRAPH_NONE ? json_null() : json_integer(hops));
    json_array_append_new(list, item);
}

static json_t *damage_json(const outcome *o) {
    const graph *g = o->graph;
    json_t *vertices = json_array(), *edges = json_array();
    for (uint32_t v = 0; v < g->vertex_count; v++)
        if (o->verdict.vertex_damage[v])
            add_damage(vertices, location_json(g, v, GRAPH_NONE, 0), o->verdict.vertex_damage[v],
                       o->hops[v]);
    for (uint32_t e = 0; e < g->edge_count; e++)
        if (o->verdict.edge_damage[e])
            add_damage(
                edges,
                location_json(g, g->edges[e].source, g->edges[e].target, graph_copy_number(g, e)),
                o->verdict.edge_damage[e], edge_hops(o, e));
    json_t *all = json_pack("{sososb}", "vertices", vertices, "edges", edges, "known",
                            verdict_knows_damage(&o->verdict));
    report_set_number(all, "lost_messages", o->record.lost_messages);
    return all;
}

void damage_report(const outcome *o, json_t *report) {
    json_t *fired = json_array(), *unfired = json_array();
    for (size_t i = 0; i < o->record.event_count; i++)
        json_array_append_new(fired, event_json(o, &o->record.events[i]));
    for (size_t i = 0; o->answer.values && i < o->faults->count; i++)
        if (!o->faults->items[i].has_fired)
            json_array_append_new(unfired, report_string(o->faults->items[i].text));
    json_object_set_new(report, "faults", fired);
    json_object_set_new(report, "unfired_faults", unfired);
    if (o->hops) json_object_set_new(report, "damage", damage_json(o));
}
