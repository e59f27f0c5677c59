#include "verify/check/check.h"

#include <jansson.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "faults/faulty.h"
#include "support/system.h"
#include "verify/check/command.h"
#include "verify/json_values.h"

/* ---- What the command reads ---- */

static output_value value_at(const answer *a, uint32_t index) {
    return a ? answer_value(a, index) : (output_value){.word = ANSWER_UNDECIDED};
}

static void write_vertex(FILE *out, const graph *g, const answer *a, uint32_t v) {
    json_write_text(out, "vertex", graph_label(g, v));
    json_write_value(out, "input", value_of_input(g, v));
    json_write_value(out, "value", value_at(a, v));
}

/* An oriented edge points from its source to its target, and has the value 1. */
static void write_edge(FILE *out, const graph *g, const answer *a, uint32_t edge) {
    graph_edge e = a ? answer_edge(g, a, edge) : g->edges[edge];
    output_value value = value_at(a, edge);
    if (a && a->shape == SHAPE_ORIENTATION && value_is_decided(value)) value.word = 1;
    json_write_text(out, "source", graph_label(g, e.source));
    fputs(", ", out);
    json_write_text(out, "target", graph_label(g, e.target));
    if (g->copies) fprintf(out, ", \"copy\": %u", g->copies[edge].number);
    json_write_value(out, "weight", value_from_weight(graph_weight(g, edge)));
    json_write_value(out, "value", value);
}

static void write_settings(FILE *out, const task *t) {
    json_t *settings = report_settings(t);
    json_dumpf(settings, out, 0);
    json_decref(settings);
}

typedef struct {
    const task *task;
    result_table result;
    const uint8_t *faulty;
} question;

static void write_question(FILE *out, const void *context) {
    const question *q = context;
    const graph *g = q->result.graph;
    fputs("{\"settings\": ", out);
    write_settings(out, q->task);
    fputs(", \"vertices\": [", out);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        fputs(v ? ",\n  {" : "\n  {", out);
        write_vertex(out, g, result_part(&q->result, true), v);
        fprintf(out, ", \"faulty\": %s}", faulty_at(q->faulty, v) ? "true" : "false");
    }
    fputs("\n], \"edges\": [", out);
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        fputs(edge ? ",\n  {" : "\n  {", out);
        write_edge(out, g, result_part(&q->result, false), edge);
        putc('}', out);
    }
    fputs("\n]}\n", out);
}

/* ---- What it prints ---- */

static uint32_t named_vertex(const graph *g, const json_t *finding, const char *member) {
    const char *label = json_string_value(json_object_get(finding, member));
    return label ? graph_find_vertex(g, text_view(label)) : GRAPH_NONE;
}

static uint32_t named_edge(const graph *g, const json_t *finding) {
    uint32_t u = named_vertex(g, finding, "source"), v = named_vertex(g, finding, "target");
    uint32_t edge = u == GRAPH_NONE || v == GRAPH_NONE ? GRAPH_NONE : graph_find_edge(g, u, v);
    json_int_t copy = json_integer_value(json_object_get(finding, "copy"));
    for (; edge != GRAPH_NONE && copy > 1; copy--)
        edge = g->copies ? g->copies[edge].next : GRAPH_NONE;
    return edge;
}

/* The command's words go to a terminal, so control characters become spaces. */
static error printable(bytes text) {
    error words;
    size_t size = 0;
    for (size_t step = 0; text.size && size + 8 < sizeof words.text / 2;
         text = text_after(text, step)) {
        step = text_character_bytes(text);
        bool plain = step && !text_control_bytes(text);
        memcpy(words.text + size, plain ? text.data : (const uint8_t *)" ", plain ? step : 1);
        size += plain ? step : 1;
        if (!step) step = 1;
    }
    words.text[size] = '\0';
    return words;
}

/* A line that is a JSON object with "vertex", or with "source" and "target", blames that place. */
static bool take_finding(verdict *v, bytes line, error *err) {
    json_t *finding = json_loadb((const char *)line.data, line.size, 0, NULL);
    const char *given = json_string_value(json_object_get(finding, "cause"));
    error cause = printable(text_view(given ? given : "--check rejects it"));
    bool is_vertex = json_object_get(finding, "vertex"),
         is_edge = json_object_get(finding, "source");
    uint32_t place =
        is_vertex ? named_vertex(v->graph, finding, "vertex") : named_edge(v->graph, finding);
    json_decref(finding);
    if (!is_vertex && !is_edge) {
        v->damage_unknown = true;
        verdict_blame(v, "%s", given ? cause.text : printable(line).text);
        return true;
    }
    if (place == GRAPH_NONE)
        return error_set(err, "it names a place that the graph does not have: %s",
                         printable(line).text);
    (is_vertex ? verdict_blame_vertex : verdict_blame_edge)(v, place, DAMAGE_WRONG, "%s",
                                                            cause.text);
    return true;
}

static bool take_rejection(verdict *v, bytes printed, error *err) {
    if (!text_trim(printed).size)
        printed = text_view("the command of --check exited with status 1");
    while (printed.size) {
        bytes line = text_trim(text_next_field(&printed, '\n'));
        if (line.size && !take_finding(v, line, err)) return false;
    }
    return true;
}

static bool take_verdict(verdict *v, int status, bytes printed, error *err) {
    if (WIFEXITED(status) && WEXITSTATUS(status) <= 1)
        return WEXITSTATUS(status) == 0 || take_rejection(v, printed, err);
    return error_set(
        err, "it %s, and a verdict is status 0 or 1",
        system_describe_ending(WEXITSTATUS(status), WIFSIGNALED(status) ? WTERMSIG(status) : 0)
            .text);
}

bool check_result(const task *t, result_table result, verdict *v, uint64_t timeout_ms, error *err) {
    const shell_command command = {t->check, write_question, &(question){t, result, v->faulty},
                                   timeout_ms};
    buffer printed = {0};
    int status = 0;
    buffer_reserve(&printed, 1);
    bool judged = shell_command_run(&command, &printed, &status, err) &&
                  take_verdict(v, status, buffer_view(&printed), err);
    buffer_free(&printed);
    v->checked |= judged;
    return judged || error_context(err, "--check failed");
}
