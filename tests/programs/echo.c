/* Outputs what it was given. `--set what=` chooses which, and as what kind of value. */
#include <cleave.h>
#include <math.h>
#include <string.h>

static void output_weights(cleave_vertex *v, const void *context, uint64_t *values) {
    (void)context, (void)values;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        cleave_output_real(v, port, cleave_weight(v, port));
}

/* Each edge has a child vertex of its own, whose only port is 0. */
static void output_weights_in_children(cleave_vertex *v) {
    uint32_t *groups = cleave_alloc(v, cleave_degree(v), sizeof *groups);
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = port;
    cleave_partition(v, groups, output_weights, NULL, NULL);
}

static void weigh_in_guest(cleave_vertex *v) {
    uint64_t edge_id = 2;
    cleave_guest_run(cleave_guest_start(v, 1, &edge_id, output_weights, NULL, NULL), 0, NULL, NULL);
}

/* Every kind in turn, each in place of an earlier text. */
static void output_kinds(cleave_vertex *v) {
    uint32_t id = cleave_id(v);
    cleave_output_vertex_text(v, "replaced");
    if (id == 0) cleave_output_vertex_int(v, -1);
    if (id == 1) cleave_output_vertex_real(v, 0.1);
    if (id == 2) cleave_output_vertex_text(v, "=a, \"b\"\t<ä>\xff");
    if (id == 3) cleave_output_vertex_real(v, -INFINITY);
    if (id == 4) cleave_output_vertex_int(v, INT64_MIN);
    if (id == 5) cleave_output_vertex(v, (uint64_t)-1);
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        uint32_t other = cleave_neighbor_id(v, port), low = id < other ? id : other;
        if (low == 0) cleave_output_int(v, port, -7);
        if (low == 1) cleave_output_text(v, port, "red");
        if (low == 2) cleave_output_label(v, port, 0);
        if (low == 3) cleave_output_real(v, port, 2);
        if (low == 4) cleave_output(v, port, 2);
    }
}

static void echo(cleave_vertex *v) {
    const char *what = cleave_setting(v, "what", "weights");
    cleave_next_round(v); /* So that a fault has a round to strike in. */
    cleave_count(v, "weighted", cleave_has_weights(v));
    if (strcmp(what, "weights") == 0) output_weights_in_children(v);
    if (strcmp(what, "guest") == 0) weigh_in_guest(v);
    if (strcmp(what, "kinds") == 0) output_kinds(v);
    if (strcmp(what, "text") == 0 && cleave_input(v)) cleave_output_vertex_text(v, cleave_input(v));
    if (strcmp(what, "int") == 0) cleave_output_vertex_int(v, cleave_input_int(v, -9));
    if (strcmp(what, "real") == 0) cleave_output_vertex_real(v, cleave_input_real(v, 0.5));
    if (strcmp(what, "root") == 0)
        cleave_output_vertex_label(v, cleave_setting_vertex(v, "root", 0));
    if (strcmp(what, "nan") == 0) cleave_output_vertex_real(v, NAN);
    if (strcmp(what, "null") == 0) cleave_output_vertex_text(v, NULL);
    if (strcmp(what, "nobody") == 0) cleave_output_vertex_label(v, cleave_known(v)->vertices);
    if (strcmp(what, "long") == 0)
        cleave_output_vertex_text(v, memset(cleave_alloc(v, CLEAVE_MAX_TEXT_BYTES + 2, 1), 'x',
                                            CLEAVE_MAX_TEXT_BYTES + 1));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, echo); }
