#include "hunt/question.h"

#include <stdlib.h>

#include "report/report.h"
#include "results/result.h"

json_t *question_inputs(const graph *g) {
    json_t *inputs = json_object();
    for (uint32_t v = 0; g->inputs.lines && v < g->vertex_count; v++)
        if (g->inputs.lines[v])
            json_object_set_new(
                inputs, graph_label(g, v),
                report_string((const char *)g->inputs.text.data + g->inputs.offsets[v]));
    return inputs;
}

static json_t *shared_fields(const outcome *o) {
    static const char *const names = "problem method settings graph verified bound achieved rounds "
                                     "local_rounds stuck faulty error";
    json_t *report = report_outcome(o), *value = NULL, *kept = json_object();
    const char *name = NULL;
    json_object_foreach(report, name, value) {
        if (text_is_among(text_view(name), names)) json_object_set(kept, name, value);
    }
    json_decref(report);
    return kept;
}

static void write_member(const char *name, json_t *value) {
    printf(", \"%s\": ", name);
    json_dumpf(value, stdout, 0);
    json_decref(value);
}

static void object(outcome *o, const char *cause) {
    verdict_blame(&o->verdict, "%s", cause);
    o->verdict.damage_unknown = true;
    error_append(&o->failure, "%s%s", *o->failure.text ? "; " : "", cause);
    o->status = STATUS_UNVERIFIED;
}

bool question_ask(const hunt_case *c, outcome *o, error *err) {
    char *result = result_as_json_line(o->graph, &o->answer, &o->beside), *line = NULL;
    printf("{\"question\": %d, \"result\": %s", c->origin->operand, result);
    write_member("inputs", question_inputs(o->graph));
    write_member("report", shared_fields(o));
    puts("}");
    fflush(stdout);
    json_t *said =
        getline(&line, &(size_t){0}, stdin) > 0 ? json_loads(line, JSON_DECODE_ANY, NULL) : NULL;
    bool answered = said;
    if (!o->verdict.checked) o->verdict.note = (error){""};
    o->verdict.checked = true;
    if (json_is_string(said)) object(o, json_string_value(said));
    json_decref(said);
    free(result);
    free(line);
    return answered || error_set(err, "the function that checks the results gave no verdict");
}
