#include "report/report.h"

#include "report/damage.h"
#include "text/file.h"

enum { REPORT_FORMAT_VERSION = 1 };

json_t *report_graph(const graph *g) {
    json_t *object = json_object();
    report_set_number(object, "vertices", g->vertex_count);
    report_set_number(object, "edges", g->edge_count);
    report_set_number(object, "max_degree", g->max_degree);
    report_set_number(object, "multiplicity", g->multiplicity);
    json_object_set_new(object, "bipartite", json_boolean(g->bipartite));
    return object;
}

static void add_task(json_t *report, const task *t) {
    json_object_set_new(report, "problem",
                        report_string(t->program ? t->program : t->problem->name));
    json_object_set_new(report, "method", report_string(t->asked ? t->asked->name : NULL));
    if (t->method && t->method != t->asked)
        json_object_set_new(report, "chosen_method", json_string(t->method->name));
    if (t->program && t->problem)
        json_object_set_new(report, "verified_as", json_string(t->problem->name));
    if (t->check) json_object_set_new(report, "checked_by", report_string(t->check));
    if (t->judges_survivors) json_object_set_new(report, "judge", json_string("survivors"));
    report_set_number(report, "seed", t->seed);
    json_object_set_new(report, "eps", json_real(task_eps(t)));
    json_object_set_new(report, "constants",
                        json_string(t->paper_constants ? "paper" : "practical"));
    if (t->arboricity) report_set_number(report, "arboricity", t->arboricity);
    if (t->arboricity)
        json_object_set_new(report, "arboricity_known", json_boolean(!t->arboricity_unknown));
    json_object_set_new(report, "settings", report_settings(t));
}

static json_t *placement(const run_record *r) {
    json_t *list = json_array();
    for (const run_host *h = r->placement; h && h < r->placement + r->hosts; h++) {
        json_t *item = json_pack("{ssss}", "host", h->name, "address", h->address.text);
        report_set_number(item, "vertices", h->vertices);
        report_set_number(item, "processes", h->processes);
        json_array_append_new(list, item);
    }
    return list;
}

static json_t *incidents(const incident_list *all) {
    json_t *list = json_array();
    for (size_t i = 0; i < all->count; i++) {
        const host_incident *incident = &all->items[i];
        json_t *item = json_pack("{ss}", "name", incident->name);
        report_set_number(item, "round", incident->round);
        if (incident->cause)
            json_object_set_new(item, "cause", report_string(incident->cause));
        else
            json_object_set_new(item, "seconds", json_real((double)incident->silent_ms / 1e3));
        json_array_append_new(list, item);
    }
    return list;
}

static void add_costs(json_t *report, const outcome *o) {
    const run_record *r = &o->record;
    report_set_number(report, "processes", r->processes);
    report_set_number(report, "hosts", r->hosts);
    json_object_set_new(report, "placement", placement(r));
    report_set_number(report, "cross_host_edges", r->cross_host_edges);
    report_set_number(report, "rounds", r->rounds);
    report_set_number(report, "local_rounds", r->local_rounds);
    report_set_number(report, "global_waits", r->global_waits);
    report_set_number(report, "messages", r->messages);
    report_set_number(report, "bytes", r->bytes);
    report_set_number(report, "max_message_bytes", r->max_message_bytes);
    json_object_set_new(report, "seconds",
                        json_pack("{sfsfsf}", "setup", r->setup_seconds, "rounds",
                                  r->rounds_seconds, "total", o->total_seconds));
}

static void add_verdict(json_t *report, const outcome *o) {
    const verdict *v = &o->verdict;
    bool holds = o->status <= STATUS_UNVERIFIED && verdict_holds(v);
    json_object_set_new(report, "verified",
                        holds && !v->checked ? json_null() : json_boolean(holds));
    json_object_set_new(report, "bound", json_null());
    json_object_set_new(report, "achieved", json_null());
    if (*v->note.text) json_object_set_new(report, "note", json_string(v->note.text));
    if (v->has_bound) report_set_number(report, "bound", v->bound);
    if (v->has_achieved) json_object_set_new(report, "achieved", report_value(verdict_achieved(v)));
    if (v->optimum) report_set_number(report, "optimum", v->optimum);
    if (v->star_forests) report_set_number(report, "star_forests", v->star_forests);
}

static json_t *phases(const run_record *r) {
    json_t *list = json_array();
    for (const run_phase *p = r->phases; p && p < r->phases + r->phase_count; p++) {
        json_t *phase = json_pack("{so}", "name", report_string(p->name));
        report_set_number(phase, "rounds", p->rounds);
        report_set_number(phase, "messages", p->messages);
        json_array_append_new(list, phase);
    }
    return list;
}

static json_t *counters(const run_record *r) {
    json_t *object = json_pack("{sisisisisisi}", "splits", 0, "augmenting_paths", 0, "token_splits",
                               0, "copy_nodes", 0, "bad_vertices", 0, "clusters", 0);
    for (size_t i = 0; i < r->counter_count; i++)
        report_set_number(object, r->counters[i].name, r->counters[i].value);
    return object;
}

static json_t *stuck_labels(const outcome *o) {
    json_t *list = json_array();
    for (size_t i = 0; i < o->record.stuck_count; i++)
        json_array_append_new(list, json_string(graph_label(o->graph, o->record.stuck[i])));
    return list;
}

static json_t *faulty_labels(const outcome *o) {
    json_t *list = json_array();
    for (uint32_t v = 0; o->faulty && v < o->graph->vertex_count; v++)
        if (o->faulty[v]) json_array_append_new(list, json_string(graph_label(o->graph, v)));
    return list;
}

json_t *report_outcome(const outcome *o) {
    json_t *report = json_pack("{si}", "format_version", REPORT_FORMAT_VERSION);
    add_task(report, o->task);
    json_object_set_new(report, "graph", report_graph(o->graph));
    add_verdict(report, o);
    add_costs(report, o);
    json_object_set_new(report, "phases", phases(&o->record));
    json_object_set_new(report, "counters",
                        o->answer.values ? counters(&o->record) : json_object());
    json_object_set_new(report, "stuck", stuck_labels(o));
    json_object_set_new(report, "faulty", faulty_labels(o));
    damage_report(o, report);
    report_set_number(report, "restarts", o->record.restarts);
    report_set_number(report, "recovery_log_bytes", o->record.recovery_log_bytes);
    json_object_set_new(report, "lost_hosts", incidents(&o->record.lost_hosts));
    json_object_set_new(report, "stalls", incidents(&o->record.stalls));
    json_object_set_new(report, "error", report_string(o->failure.text));
    return report;
}

static int write_piece(const char *text, size_t size, void *out) {
    fwrite_unlocked(text, 1, size, out);
    return 0;
}

static void write_json(FILE *out, const void *value) {
    json_dump_callback(value, write_piece, out, JSON_INDENT(2) | JSON_REAL_PRECISION(10));
    putc('\n', out);
}

bool report_write(const char *path, json_t *value, error *err) {
    bool written = file_write(path, write_json, value, err);
    json_decref(value);
    return written;
}
