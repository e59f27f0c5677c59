#include "report/summary.h"

#include "report/damage.h"

void summary_notes(FILE *out, const graph *g, bool only_warnings) {
    for (bytes rest = buffer_view(&g->notes); rest.size;) {
        bytes line = text_next_field(&rest, '\n');
        if (!only_warnings || text_starts(line, "warning"))
            fprintf(out, "%.*s\n", (int)line.size, line.data);
    }
    if (g->vertex_count == 0) fputs("warning   the graph is empty\n", out);
    if (g->merged_parallel_edges || (!only_warnings && (g->loops_dropped || g->repeats_merged)))
        fprintf(out, "note      loops dropped: %s; repeated edges merged: %s%s\n",
                text_count(g->loops_dropped).text, text_count(g->repeats_merged).text,
                g->merged_parallel_edges ? "; --keep-repeats keeps them as parallel edges" : "");
}

static void summarise_achievement(FILE *out, const task *t, const verdict *v) {
    fprintf(out, "achieved  %s: ", t->problem->measure);
    if (v->is_weight)
        fprintf(out, "%.15g", v->weight);
    else
        fputs(text_count(v->achieved).text, out);
    if (v->has_bound) fprintf(out, " (bound %s", text_count(v->bound).text);
    if (v->optimum) fprintf(out, ", optimum %s", text_count(v->optimum).text);
    if (v->star_forests) fprintf(out, "; %s hold only stars", text_count(v->star_forests).text);
    fputs(v->has_bound ? ")\n" : "\n", out);
}

static void summarise_guarantee(FILE *out, const task *t, const verdict *v) {
    if (t->method != t->asked)
        fprintf(out, "method    %s chose %s\n", t->asked->name, t->method->name);
    fprintf(out, "promised  %s", problem_guarantee(t));
    if (strstr(problem_guarantee(t), "ε")) fprintf(out, ", for ε = %g", task_eps(t));
    if (t->problem->needs_arboricity) fprintf(out, " and a = %u", t->arboricity);
    putc('\n', out);
    if (v->has_achieved) summarise_achievement(out, t, v);
    if (v->why_optimal)
        fprintf(out, "optimal   no colouring has fewer colours: %s\n", v->why_optimal);
}

void summary_verdict(FILE *out, const task *t, const verdict *v) {
    const graph *g = v->graph;
    fprintf(out, "graph     %s vertices, %s edges, Δ = %s\n", text_count(g->vertex_count).text,
            text_count(g->edge_count).text, text_count(g->max_degree).text);
    if (!v->checked) {
        fprintf(out, "verdict   %s\n", v->note.text);
        return;
    }
    if (t->problem) summarise_guarantee(out, t, v);
    if (t->problem && v->leaves_faulty_out)
        fprintf(out, "judged    the survivors%s\n",
                v->counts_crashed_outputs ? ", and the vertices that crashed after their output"
                                          : " only");
    if (t->check) fprintf(out, "checked   by %s\n", text_quote(text_view(t->check)).text);
    if (*v->note.text) fprintf(out, "note      %s\n", v->note.text);
    if (verdict_holds(v) && v->nothing_promised)
        fputs("verdict   nothing was promised, so any complete answer passes\n", out);
    else if (verdict_holds(v))
        fputs("verdict   verified\n", out);
    else
        fprintf(out, "verdict   NOT verified; violations: %s\n", text_count(v->violations).text);
}

static void summarise_faulty(FILE *out, const outcome *o) {
    enum { MOST_NAMED = 5 };
    uint32_t count = 0;
    for (uint32_t v = 0; v < o->graph->vertex_count; v++)
        if (o->faulty[v] && count++ < MOST_NAMED)
            fprintf(out, "%s%s", count == 1 ? "faulty    " : ", ", graph_name(o->graph, v).text);
    if (count > MOST_NAMED) fprintf(out, " and %s more", text_count(count - MOST_NAMED).text);
    putc('\n', out);
}

static void summarise_faults(FILE *out, const outcome *o) {
    const run_record *r = &o->record;
    damage_totals totals = damage_count(o);
    if (o->faults->count || r->restarts)
        fprintf(out, "faults    fired: %s; restarts: %s; messages lost: %s\n",
                text_count(r->event_count).text, text_count(r->restarts).text,
                text_count(r->lost_messages).text);
    if (o->faulty) summarise_faulty(out, o);
    for (size_t i = 0; i < r->lost_hosts.count; i++)
        fprintf(out, "lost      host %s, in round %s\n", r->lost_hosts.items[i].name,
                text_count(r->lost_hosts.items[i].round).text);
    if (o->hops && !verdict_knows_damage(&o->verdict))
        fputs("damage    unknown, because no verifier has looked for it at every place\n", out);
    else if (totals.farthest != GRAPH_NONE)
        fprintf(out, "damage    vertices: %s; edges: %s; most hops from a fault: %u\n",
                text_count(totals.vertices).text, text_count(totals.edges).text, totals.farthest);
}

static const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

static void summarise_rounds(FILE *out, const run_record *r) {
    fprintf(out, "rounds    %s LOCAL round%s: %s\n", text_count(r->local_rounds).text,
            plural(r->local_rounds),
            r->global_waits ? "not the time of a real network, as each global wait counts as one"
                            : "the time in a network with only a common clock");
    if (r->global_waits)
        fprintf(out,
                "          %s global wait%s: the coordinator said that all was quiet, which no "
                "vertex can know\n",
                text_count(r->global_waits).text, plural(r->global_waits));
    else
        fputs("          no global wait: no vertex had to be told that all was quiet\n", out);
    fprintf(out, "          %s executed: rounds in which every vertex sleeps are skipped\n",
            text_count(r->rounds).text);
}

static void summarise_arboricity(FILE *out, const task *t) {
    if (!t->problem || !t->problem->needs_arboricity || !t->arboricity) return;
    if (t->arboricity_unknown)
        fputs("given     no vertex was told a: the coordinator computed it only to verify\n", out);
    else if (t->arboricity_computed)
        fputs("given     a: the coordinator solved the problem by maximum flow and told the "
              "vertices\n"
              "          the optimum, which no real network has; see --arboricity unknown\n",
              out);
}

void summary_run(FILE *out, const outcome *o) {
    const run_record *r = &o->record;
    summary_verdict(out, o->task, &o->verdict);
    if (r->stuck_count) fprintf(out, "stuck     %s\n", run_record_describe_stuck(r, o->graph).text);
    if (r->stopped)
        fprintf(out, "stopped   at clock %s by --stop-at, with the outputs so far\n",
                text_count(r->local_rounds).text);
    summarise_arboricity(out, o->task);
    summarise_faults(out, o);
    summarise_rounds(out, r);
    fprintf(out, "messages  %s, with %s byte%s in all; the largest has %s byte%s\n",
            text_count(r->messages).text, text_count(r->bytes).text, plural(r->bytes),
            text_count(r->max_message_bytes).text, plural(r->max_message_bytes));
    if (r->recovery_log_bytes)
        fprintf(out, "recovery  its logs took %s bytes on all hosts together\n",
                text_count(r->recovery_log_bytes).text);
    if (r->hosts > 1)
        fprintf(out, "hosts     %s edges join vertices on different hosts\n",
                text_count(r->cross_host_edges).text);
    fprintf(out, "time      %.2f s (set-up %.2f, rounds %.2f) with %s process%s on %u host%s\n",
            o->total_seconds, r->setup_seconds, r->rounds_seconds, text_count(r->processes).text,
            r->processes == 1 ? "" : "es", r->hosts, r->hosts == 1 ? "" : "s");
}
