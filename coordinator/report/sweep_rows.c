#include "report/sweep_rows.h"

#include <inttypes.h>
#include <stdlib.h>

#include "report/damage.h"
#include "report/report.h"
#include "results/result.h"
#include "support/memory.h"
#include "text/csv.h"
#include "verify/json_values.h"

/* ---- CSV ---- */

/* Scripts may read the columns by position, so a new one goes last. */
static const char header[] =
    "problem,method,graph,vertices,edges,max_degree,eps,rate,seed,status,verified,bound,achieved,"
    "rounds,local_rounds,messages,bytes,max_message_bytes,faults,restarts,lost_messages,"
    "damaged_vertices,damaged_edges,farthest_damage,seconds,error,global_waits,counters";

static void write_numbers(FILE *out, const uint64_t *numbers, size_t count, bool known) {
    for (size_t i = 0; i < count; i++) fprintf(out, known ? ",%" PRIu64 : ",", numbers[i]);
}

/* The header is written before any counter is known, so all counters share one column of JSON. */
static void write_counters(FILE *out, const run_record *r) {
    json_t *object = json_object();
    for (size_t i = 0; i < r->counter_count; i++)
        report_set_number(object, r->counters[i].name, r->counters[i].value);
    char *text = json_dumps(object, JSON_COMPACT);
    csv_write_field(out, text);
    free(text);
    json_decref(object);
}

/* Writes a comma and the field, and frees the text. JSON has escapes of its own, which those of
 * csv_write_field would break. */
static void write_json_text(FILE *out, char *text) {
    fputs(",\"", out);
    for (const char *c = text; *c; c++) {
        if (*c == '"') putc('"', out);
        putc(*c, out);
    }
    putc('"', out);
    free(text);
}

static void write_json(FILE *out, json_t *value) {
    write_json_text(out, json_dumps(value, JSON_COMPACT | JSON_ENSURE_ASCII));
    json_decref(value);
}

static json_t *struck_specs(const outcome *o) {
    char *text = NULL;
    size_t size = 0;
    FILE *lines = open_memstream(&text, &size);
    struck_write(lines, &o->record.struck, o->graph, o->task->lossy);
    fclose(lines);
    json_t *specs = json_array();
    for (bytes rest = text_view(text); rest.size;) {
        bytes line = text_next_field(&rest, '\n');
        if (!text_starts(line, "#"))
            json_array_append_new(specs, json_stringn((const char *)line.data, line.size));
    }
    free(text);
    return specs;
}

static void write_outputs(FILE *out, const outcome *o) {
    if (o->status <= STATUS_UNVERIFIED)
        write_json_text(out, result_as_json_line(o->graph, &o->answer, &o->beside));
    else
        putc(',', out);
    write_json(out, report_outcome(o));
    write_json(out, struck_specs(o));
}

static void write_extra(FILE *out, const extra_columns *extra) {
    for (size_t i = 0; i < extra->count; i++) {
        putc(',', out);
        csv_write_field(out, extra->values[i]);
    }
}

/* The prefix keeps a name such as "rounds" apart from the fixed column. */
void sweep_csv_header(FILE *out, const extra_columns *extra) {
    fputs(header, out);
    for (size_t i = 0; i < extra->count; i++) fprintf(out, ",vary_%s", extra->names[i]);
    if (extra->has_outputs) fputs(",outputs,report,saved_faults", out);
    putc('\n', out);
}

void sweep_csv_row(FILE *out, const sweep_row *row) {
    const outcome *o = row->outcome;
    const graph *g = o->graph;
    const run_record *r = &o->record;
    damage_totals totals = damage_count(o);
    bool finished = o->status <= STATUS_UNVERIFIED, checked = finished && o->verdict.checked;
    csv_write_field(out, row->problem);
    fprintf(out, ",%s,", o->task->method ? o->task->method->name : "");
    csv_write_field(out, row->graph_name);
    fprintf(out, ",%u,%u,%u,%s,%s,%" PRIu64 ",%d,%s", g->vertex_count, g->edge_count, g->max_degree,
            row->eps, row->rate, o->task->seed, o->status,
            !checked                     ? ""
            : verdict_holds(&o->verdict) ? "true"
                                         : "false");
    const uint64_t costs[] = {r->rounds,   r->local_rounds,      r->messages,
                              r->bytes,    r->max_message_bytes, r->event_count,
                              r->restarts, r->lost_messages};
    bool knows_damage = finished && verdict_knows_damage(&o->verdict);
    write_numbers(out, &o->verdict.bound, 1, finished && o->verdict.has_bound);
    fprintf(out, ",%s", finished ? value_name(verdict_achieved(&o->verdict)).text : "");
    write_numbers(out, costs, COUNT_OF(costs), finished);
    write_numbers(out, (uint64_t[]){totals.vertices, totals.edges}, 2, knows_damage);
    write_numbers(out, &(uint64_t){totals.farthest}, 1,
                  knows_damage && totals.farthest != GRAPH_NONE);
    fprintf(out, ",%.3f,", o->total_seconds);
    csv_write_field(out, o->failure.text);
    write_numbers(out, &r->global_waits, 1, finished);
    putc(',', out);
    if (finished) write_counters(out, r);
    write_extra(out, row->extra);
    if (row->extra->has_outputs) write_outputs(out, o);
    putc('\n', out);
}

/* ---- The table ---- */

/* Rows appear as the runs end, so the widths are fixed. */
#define METHOD_CELL "%-15s"
#define GRID_CELL " %6s"
#define RESULT_CELLS " %7s %7s %12s %12s %12s %8s  %s"

static void write_heading(FILE *out, const sweep_row *row) {
    const graph *g = row->outcome->graph;
    const problem *p = row->outcome->task->problem;
    fprintf(out, "\n%s: %s vertices, %s edges, Δ = %s", row->graph_name,
            text_count(g->vertex_count).text, text_count(g->edge_count).text,
            text_count(g->max_degree).text);
    for (size_t i = 0; i < row->extra->count; i++)
        fprintf(out, "; %s = %s", row->extra->names[i], row->extra->values[i]);
    if (p) fprintf(out, "; answer: %s", p->measure);
    fprintf(out, "\n" METHOD_CELL GRID_CELL, "method", "eps");
    if (*row->rate) fprintf(out, GRID_CELL, "rate");
    fprintf(out, " seed" RESULT_CELLS, "answer", "bound", "local_rounds", "global_waits",
            "messages", "time", "verdict");
    putc('\n', out);
}

static quoted method_name(const task *t) {
    quoted name = {"-"};
    if (t->method != t->asked)
        snprintf(name.text, sizeof name.text, "%s (%s)", t->asked->name, t->method->name);
    else if (t->method)
        snprintf(name.text, sizeof name.text, "%s", t->method->name);
    return name;
}

static quoted count_if(bool known, uint64_t count) {
    return known ? text_count(count) : (quoted){"-"};
}

static quoted achievement(const outcome *o) {
    const verdict *v = &o->verdict;
    quoted words = count_if(o->status <= STATUS_UNVERIFIED && v->has_achieved, v->achieved);
    if (v->is_weight) snprintf(words.text, sizeof words.text, "%.6g", v->weight);
    return words;
}

static const char *verdict_word(const outcome *o) {
    if (o->status > STATUS_UNVERIFIED) return "failed";
    if (o->status == STATUS_UNVERIFIED) return "NOT verified";
    if (o->verdict.nothing_promised) return "nothing promised";
    return o->verdict.checked ? "verified" : "not checked";
}

void sweep_table_row(FILE *out, const sweep_row *row) {
    const outcome *o = row->outcome;
    const run_record *r = &o->record;
    bool finished = o->status <= STATUS_UNVERIFIED;
    char time[32];
    snprintf(time, sizeof time, "%.2f s", o->total_seconds);
    if (row->first_of_graph) write_heading(out, row);
    fprintf(out, METHOD_CELL GRID_CELL, method_name(o->task).text, row->eps);
    if (*row->rate) fprintf(out, GRID_CELL, row->rate);
    fprintf(out, " %4" PRIu64 RESULT_CELLS, o->task->seed, achievement(o).text,
            count_if(finished && o->verdict.has_bound, o->verdict.bound).text,
            count_if(finished, r->local_rounds).text, count_if(finished, r->global_waits).text,
            count_if(finished, r->messages).text, time, verdict_word(o));
    for (size_t i = 0; finished && o->task->program && i < r->counter_count; i++)
        fprintf(out, "  %s=%" PRIu64, r->counters[i].name, r->counters[i].value);
    putc('\n', out);
    if (!finished) fprintf(out, "  %s\n", o->failure.text);
}
