/* Edge colouring by coarse degree splitting (Lemma B.1).
 *
 * Copy-nodes of x edges each are coloured with 2x - 1 colours. Each colour is then a subgraph with
 * an x-th of the degree, and all of them recurse at once.
 *
 * Guarantees: a proper colouring below f(Δ), which is 2Δ - 1 up to x and (2x - 1)·f(⌈Δ/x⌉) above.
 * Rounds: O((x + log* n)·log Δ / log x). */
#include <stdio.h>

#include "coloring/coloring.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

typedef struct {
    uint32_t x, max_degree, level;
} coarse_job;

static coarse_job one_level_down(coarse_job job) {
    return (coarse_job){job.x, (uint32_t)divide_up(job.max_degree, job.x), job.level + 1};
}

static uint64_t palette_size(coarse_job job) {
    if (job.max_degree <= job.x) return panconesi_rizzi_colors(job.max_degree);
    return panconesi_rizzi_colors(job.x) * palette_size(one_level_down(job));
}

static uint64_t schedule_rounds(const cleave_vertex *v, coarse_job job) {
    if (job.max_degree <= job.x) return panconesi_rizzi_rounds(v, job.max_degree);
    return panconesi_rizzi_rounds(v, job.x) + schedule_rounds(v, one_level_down(job));
}

static void color_copy(cleave_vertex *copy, const void *context, uint64_t *color) {
    panconesi_rizzi(copy, ((const coarse_job *)context)->x, HALT_TOGETHER, color);
}

static void color_subgraph(cleave_vertex *v, coarse_job job, uint64_t *color);

static void color_class(cleave_vertex *part, const void *context, uint64_t *color) {
    const coarse_job *job = context;
    uint64_t offset = cleave_group(part) * palette_size(*job);
    publish_numbered_part(part, offset);
    color_subgraph(part, *job, color);
    shift_colors(part, color, offset);
}

static void color_subgraph(cleave_vertex *v, coarse_job job, uint64_t *color) {
    char counter[32];
    snprintf(counter, sizeof counter, "coarse_level_%u", job.level);
    cleave_count(v, counter, 1);
    if (job.max_degree <= job.x) {
        panconesi_rizzi(v, job.max_degree, HALT_EARLY, color);
        return;
    }
    cleave_partition(v, copy_groups(v, NULL, job.x), color_copy, &job, color);
    coarse_job below = one_level_down(job);
    cleave_partition(v, groups_from(v, color), color_class, &below, color);
}

void color_coarse(cleave_vertex *v, halting halt, uint64_t *color) {
    uint32_t max_degree = cleave_known(v)->max_degree;
    uint64_t x = larger(2, cleave_setting_uint(v, "x", round_up(sqrt(max_degree))));
    coarse_job job = {(uint32_t)x, max_degree, 1};
    uint64_t end = cleave_add(v, cleave_round(v), schedule_rounds(v, job));
    color_subgraph(v, job, color);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, end);
}
