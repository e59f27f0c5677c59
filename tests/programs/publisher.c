/* Publishes in round 1 as itself, and in round 2 as two children. In round 3 a guest publishes,
 * which must not show. With --set noisy_rounds=N it first sends random words for N rounds. */
#include <cleave.h>

static void as_guest(cleave_vertex *guest, const void *context, uint64_t *values) {
    (void)context, (void)values;
    cleave_publish(guest, 0, 9);
    cleave_publish_vertex(guest, 9);
    cleave_publish_role(guest, "guest");
}

static void as_grandchild(cleave_vertex *v, const void *is_first, uint64_t *values) {
    (void)values;
    cleave_publish_part(v, NULL, 2);
    cleave_publish_role(v, *(const bool *)is_first ? "first" : "second");
    if (*(const bool *)is_first)
        cleave_publish(v, 0, 3);
    else
        cleave_publish_text(v, 0, "word");
    cleave_next_round(v);
}

static void as_child(cleave_vertex *child, const void *context, uint64_t *values) {
    (void)context;
    cleave_publish_part(child, "part", 100);
    cleave_partition(child, NULL, as_grandchild, &(bool){cleave_group(child) == 0}, values);
}

static void make_noise(cleave_vertex *v) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        for (int word = 0; word < 8; word++) cleave_send(v, port, cleave_random(v));
    cleave_next_round(v);
}

static void publisher(cleave_vertex *v) {
    uint32_t *groups = cleave_alloc(v, cleave_degree(v), sizeof *groups);
    for (uint64_t left = cleave_setting_uint(v, "noisy_rounds", 0); left > 0; left--) make_noise(v);
    cleave_publish_vertex_text(v, "replaced in the same round");
    cleave_publish_vertex(v, cleave_id(v));
    cleave_publish_role(v, "parent");
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        cleave_publish_direction(v, port, cleave_edge_id(v, port) % 2);
        groups[port] = port % 2;
    }
    cleave_next_round(v);
    cleave_partition(v, groups, as_child, NULL, NULL);
    cleave_publish_role(v, NULL);
    cleave_output_vertex_label(v, 0);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output_real(v, port, -1.5);
    cleave_guest_run(cleave_guest_start(v, 1, &(uint64_t){0}, as_guest, NULL, NULL), 0, NULL, NULL);
    cleave_next_round(v);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, publisher); }
