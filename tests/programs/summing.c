/* Outputs three global sums, of which the vertices reach the second at different times. */
#include <cleave.h>
#include <inttypes.h>
#include <stdio.h>

static void summing(cleave_vertex *v) {
    int64_t first = cleave_global_sum(v, cleave_input_int(v, 0));
    cleave_sleep_until(v, cleave_round(v) + cleave_id(v));
    cleave_broadcast(v, 1);
    int64_t second = cleave_global_sum(v, -(int64_t)cleave_id(v));
    int64_t third = cleave_id(v) % 2 ? cleave_global_sum(v, 1) : 0;
    char text[96];
    snprintf(text, sizeof text, "%" PRId64 " %" PRId64 " %" PRId64, first, second, third);
    cleave_output_vertex_text(v, text);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, summing); }
