#include "hunt/story.h"

#include <inttypes.h>
#include <stdlib.h>

#include "hunt/question.h"
#include "verify/json_values.h"

enum {
    REPORT_FORMAT_VERSION = 1,
    MOST_VERTICES_SHOWN = 16,
    MOST_FAULTS_SHOWN = 20,
    MOST_BYTES_SHOWN = 24
};

word_list story_specs(const trial *t) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    struck_write(out, &t->faults, &t->setting->graph, t->setting->task.lossy);
    fclose(out);
    word_list specs = {0};
    for (bytes rest = text_view(text); rest.size;) {
        bytes line = text_next_field(&rest, '\n');
        if (line.data[0] != '#') word_list_add_copy(&specs, line);
    }
    free(text);
    return specs;
}

static const char *plural(double count) { return count == 1 ? "" : "s"; }

/* ---- What was covered ---- */

static error describe_cases(const story *s) {
    const case_space *space = s->space;
    double seeds = cases_count_seeds(space);
    error words;
    error_set(&words, "%s graph%s", text_count(space->graph_count).text,
              plural((double)space->graph_count));
    if (space->inputs.count)
        error_append(&words, ", %s input%s in every way", text_count(space->inputs.count).text,
                     plural((double)space->inputs.count));
    error_append(&words, ", %s order of IDs, %s seed%s", space->all_ids ? "every" : "1",
                 progress_count(seeds).text, plural(seeds));
    error_append(&words, ", %s",
                 s->progress->draws_faults ? "faults drawn from the seed"
                                           : allowed_describe(s->allowed).text);
    return words;
}

static error describe_coverage(const story *s) {
    const progress *p = s->progress;
    error words = {""};
    if (p->exhaustive)
        error_set(&words, "everything: %s schedule%s",
                  text_count(p->runs - p->random_runs - p->repeated_runs).text,
                  plural((double)p->runs));
    else if (!p->cut && !s->found)
        error_set(&words, "not everything: %s",
                  p->draws_faults ? "each run had one draw of its faults"
                  : p->is_erratic
                      ? "each schedule was run once, but the program is not deterministic"
                      : "the program sends more different messages than the hunt keeps as lies");
    else if (p->level)
        error_set(&words, "not everything: all schedules with fewer than %" PRIu64 " fault%s",
                  p->level, plural((double)p->level));
    else
        error_set(&words, "not everything: %s", progress_describe_level(p).text);
    if (p->level && p->cut && !s->found)
        error_append(&words, ", and %s", progress_describe_level(p).text);
    if (p->lacks_lies && (p->cut || s->found)) error_append(&words, ", for the lies known by then");
    if (p->random_runs)
        error_append(&words, "; also %s random schedules", text_count(p->random_runs).text);
    return words;
}

static bool has_fewest_faults(const story *s) {
    size_t count = s->found->faults.count;
    return s->is_shrunk && s->repeats &&
           (count <= 1 || (count <= s->progress->level && !s->progress->lacks_lies)) &&
           (count == 0 || s->progress->level > 0);
}

static void tell_of_nothing(FILE *out, const story *s) {
    static const char *const reasons[] = {[CUT_NOT] = "",
                                          [CUT_MAX_RUNS] = " before --max-runs",
                                          [CUT_TIMEOUT] = " before --timeout",
                                          [CUT_SIGNAL] = " before the hunt was interrupted",
                                          [CUT_ERROR] = " before the hunt failed"};
    const progress *p = s->progress;
    if (p->exhaustive)
        fputs("verdict   no schedule breaks it\n", out);
    else
        fprintf(out, "verdict   none of %s run%s failed%s\n", text_count(p->runs).text,
                plural((double)p->runs), reasons[p->cut]);
    fprintf(out, "searched  %s\ncovered   %s\n", describe_cases(s).text, describe_coverage(s).text);
    if (p->exhaustive && allowed_depth(s->allowed) && (double)p->runs == cases_count(s->space))
        fputs("note      no run had a step or a message that an allowed fault could hit\n", out);
    if (!s->checks_results)
        fputs("note      only errors, hangs and stuck vertices count: --verify-as PROBLEM or "
              "--check COMMAND would judge the results too\n",
              out);
}

/* ---- A counterexample ---- */

static void tell_by_vertex(FILE *out, const hunt_case *c, bool of_ids) {
    const graph *g = &c->graph;
    fputs(of_ids ? "IDs      " : "inputs   ", out);
    for (uint32_t v = 0; v < g->vertex_count && v < MOST_VERTICES_SHOWN; v++) {
        output_value value = of_ids ? (output_value){.word = c->plan.ids[v]} : value_of_input(g, v);
        fprintf(out, "%s %s has %s", v ? "," : "", graph_name(g, v).text,
                value_is_decided(value) ? value_name(value).text : "none");
    }
    fputs(g->vertex_count > MOST_VERTICES_SHOWN ? ", and so on\n" : "\n", out);
}

static void tell_case(FILE *out, const hunt_case *c) {
    const graph *g = &c->graph;
    fprintf(out, "graph     %s", c->origin->path);
    if (c->origin->number) fprintf(out, ", number %u", c->origin->number);
    if (c->origin->number && g->edge_count <= MOST_VERTICES_SHOWN) {
        fprintf(out, ", with %u vertices and the edges", g->vertex_count);
        for (uint32_t e = 0; e < g->edge_count; e++)
            fprintf(out, " %s-%s", graph_label(g, g->edges[e].source),
                    graph_label(g, g->edges[e].target));
    }
    fprintf(out, "; seed %" PRIu64 "\n", c->key.seed);
    if (g->inputs.lines) tell_by_vertex(out, c, false);
    if (c->key.space->all_ids) tell_by_vertex(out, c, true);
}

static void tell_vertex_fault(FILE *out, const hunt_case *c, const struck_fault *deed,
                              bytes reached) {
    const graph *g = &c->graph;
    fprintf(out, "vertex %s %s", graph_name(g, deed->place).text,
            deed->order == ORDER_REBOOT ? "reboots" : "crashes");
    if (deed->order != ORDER_LAST_STEP) return;
    fprintf(out, " as it sends, and reaches %s", reached.size ? "only" : "nobody");
    uint32_t neighbor = 0;
    for (size_t at = 0; at < reached.size; at += sizeof neighbor) {
        memcpy(&neighbor, reached.data + at, sizeof neighbor);
        fprintf(out, "%s %s", at ? "," : "", graph_name(g, neighbor).text);
    }
}

/* C and Python both write a whole number as the wire does. */
static void tell_lie(FILE *out, const task *t, bytes lie) {
    error numbers = {""};
    wire_reader in = wire_read(lie);
    while (wire_more(&in)) error_append(&numbers, " %" PRIu64, wire_get(&in));
    if (t->exec || !lie.size) {
        fprintf(out, "is a lie: %s", text_quote(lie).text);
    } else if (!in.failed && lie.size <= MOST_BYTES_SHOWN) {
        fprintf(out, "is a lie:%s", numbers.text);
    } else {
        fputs("is a lie, with the bytes ", out);
        for (size_t i = 0; i < lie.size && i < MOST_BYTES_SHOWN; i++)
            fprintf(out, "%02x", lie.data[i]);
        if (lie.size > MOST_BYTES_SHOWN) fputs("...", out);
    }
}

static void tell_message_fault(FILE *out, const hunt_case *c, const struck_fault *deed,
                               bytes forgery) {
    const graph *g = &c->graph;
    fprintf(out, "the message from %s to %s ", graph_name(g, fault_sender(g, deed->place)).text,
            graph_name(g, fault_sender(g, deed->place ^ 1)).text);
    if (deed->effect == EFFECT_LATE)
        fprintf(out, "is %u round%s late%s", deed->delay, plural(deed->delay),
                deed->overtake ? ", and later ones overtake it" : "");
    else if (deed->effect != EFFECT_FORGE)
        fputs(deed->effect == EFFECT_LOSE ? "is lost" : "arrives twice", out);
    else if (deed->silences)
        fputs("is kept back by its sender, a traitor", out);
    else
        tell_lie(out, &c->task, forgery);
}

static void tell_faults(FILE *out, const trial *t) {
    for (size_t i = 0; i < t->faults.count && i < MOST_FAULTS_SHOWN; i++) {
        const struck_fault *deed = &t->faults.items[i];
        fprintf(out, "fault     at clock %" PRIu64 ", ", deed->clock);
        (deed->effect ? tell_message_fault : tell_vertex_fault)(out, t->setting, deed,
                                                                struck_detail(&t->faults, deed));
        putc('\n', out);
    }
    if (t->faults.count > MOST_FAULTS_SHOWN)
        fprintf(out, "fault     and %s more\n",
                text_count(t->faults.count - MOST_FAULTS_SHOWN).text);
}

static void write_for_shell(FILE *out, const char *word) {
    static const char *const plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:=,+@%-";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    fprintf(out, " %s", quote);
    for (; *word; word++) fprintf(out, *word == '\'' ? "'\\'%c" : "%c", *word);
    fputs(quote, out);
}

static void tell_of_traitors(FILE *out, const trial *t) {
    uint8_t *faulty = trial_find_faulty(t, UINT64_MAX);
    uint32_t count = 0;
    for (uint32_t v = 0; v < t->setting->graph.vertex_count; v++)
        count += faulty_at(faulty, v) == FAULTY_TRAITOR;
    if (count) fprintf(out, " with %u traitor%s", count, plural(count));
    free(faulty);
}

static void tell_of_finding(FILE *out, const story *s) {
    size_t count = s->found->faults.count;
    fprintf(out, "verdict   broken %s %s fault%s", count ? "by" : "with",
            count ? text_count(count).text : "no", plural((double)count));
    tell_of_traitors(out, s->found);
    if (count && s->progress->shrunk_from > count)
        fprintf(out, ", shrunk from %s", text_count(s->progress->shrunk_from).text);
    fputs(!s->is_shrunk               ? "; the hunt stopped before it had shrunk them\n"
          : count == 0 || !s->repeats ? "\n"
          : has_fewest_faults(s)      ? ", and by no fewer\n"
          : count == 1                ? "\n"
                                      : ", none of which can be left out\n",
          out);
    tell_case(out, s->found->setting);
    tell_faults(out, s->found);
    fprintf(out, "wrong     %s\n", s->cause.text);
    if (s->was_packed)
        fputs("note      this machine has no room for a process per vertex, so the run was "
              "confirmed with a process per core\n",
              out);
    fputs("replay    cleave", out);
    for (size_t i = 0; i < s->replay.count; i++) write_for_shell(out, s->replay.items[i]);
    putc('\n', out);
}

void story_tell(FILE *out, const story *s) {
    const progress *p = s->progress;
    (s->found ? tell_of_finding : tell_of_nothing)(out, s);
    fprintf(out, "time      %.2f s for %s run%s\n", progress_seconds(p), text_count(p->runs).text,
            plural((double)p->runs));
}

/* ---- The report ---- */

static json_t *list_of(const word_list *words) {
    json_t *list = json_array();
    for (size_t i = 0; i < words->count; i++)
        json_array_append_new(list, report_string(words->items[i]));
    return list;
}

static json_t *ids_of(const hunt_case *c) {
    json_t *ids = json_object();
    for (uint32_t v = 0; c->task.id_limit && v < c->graph.vertex_count; v++)
        report_set_number(ids, graph_label(&c->graph, v), c->plan.ids[v]);
    return ids;
}

static json_t *report_finding(const story *s) {
    const hunt_case *c = s->found->setting;
    word_list specs = story_specs(s->found);
    json_t *fields = json_pack(
        "{so so so sb so s{so si so} sI so so}", "cause", report_string(s->cause.text), "faults",
        list_of(&specs), "replay", list_of(&s->replay), "fewest", has_fewest_faults(s),
        "deterministic", s->was_run_again ? json_boolean(s->repeats) : json_null(), "graph", "path",
        report_string(c->origin->path), "operand", c->origin->operand, "number",
        c->origin->number ? json_integer(c->origin->number) : json_null(), "seed",
        (json_int_t)c->key.seed, "inputs", question_inputs(&c->graph), "ids", ids_of(c));
    word_list_free(&specs);
    return fields;
}

json_t *story_report(const story *s) {
    const progress *p = s->progress;
    json_t *report =
        json_pack("{si sb sb sn s[] sn}", "format_version", REPORT_FORMAT_VERSION, "found",
                  s->found != NULL, "exhaustive", p->exhaustive, "cause", "faults", "replay");
    if (s->found) json_object_update_new(report, report_finding(s));
    report_set_number(report, "runs", p->runs);
    report_set_number(report, "random_runs", p->random_runs);
    report_set_number(report, "graphs", s->space->graph_count);
    report_set_number(report, "graphs_left_out", s->graphs_left_out);
    json_object_set_new(report, "searched", json_string(describe_cases(s).text));
    json_object_set_new(report, "covered", json_string(describe_coverage(s).text));
    json_object_set_new(report, "seconds", json_real(progress_seconds(p)));
    json_object_set_new(report, "error",
                        report_string(p->cut == CUT_SIGNAL ? "interrupted" : p->failure.text));
    return report;
}
