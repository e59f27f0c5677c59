#include "faults/struck.h"

#include <inttypes.h>
#include <stdlib.h>

#include "faults/spec_labels.h"
#include "faults/targets.h"
#include "support/memory.h"

void struck_add(struck_list *list, struck_fault deed, bytes detail) {
    list->items = memory_grow(list->items, &list->capacity, list->count + 1, sizeof deed);
    deed.detail_offset = list->details.size;
    deed.detail_bytes = detail.size;
    deed.number = list->count;
    list->items[list->count++] = deed;
    buffer_append(&list->details, detail.data, detail.size);
}

/* The deeds to one vertex or one message stay in the order in which they were done. */
static int in_order(const void *a, const void *b) {
    const struck_fault *x = a, *y = b;
    const uint64_t left[] = {x->clock, x->effect != EFFECT_NONE, x->place, x->number};
    const uint64_t right[] = {y->clock, y->effect != EFFECT_NONE, y->place, y->number};
    for (size_t i = 0; i < COUNT_OF(left); i++)
        if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
    return 0;
}

void struck_finish(struck_list *list, uint64_t unfinished_clock) {
    if (list->count) qsort(list->items, list->count, sizeof *list->items, in_order);
    while (list->count && list->items[list->count - 1].effect &&
           list->items[list->count - 1].clock == unfinished_clock)
        list->count--;
}

struck_list struck_copy(const struck_list *list, size_t first, size_t end, bool inside) {
    struck_list copy = {0};
    for (size_t i = 0; i < list->count; i++)
        if ((i >= first && i < end) == inside)
            struck_add(&copy, list->items[i], struck_detail(list, &list->items[i]));
    return copy;
}

static void write_vertex_deed(FILE *out, const struck_list *list, const struck_fault *deed,
                              const graph *g) {
    fputs(deed->order == ORDER_REBOOT ? "reboot:vertex=" : "crash:vertex=", out);
    spec_write_label(out, graph_label(g, deed->place));
    fprintf(out, ",at=%" PRIu64, deed->clock);
    if (deed->order == ORDER_LAST_STEP && !deed->detail_bytes) fputs(",partial=0", out);
    for (size_t at = 0; at < deed->detail_bytes; at += sizeof(uint32_t)) {
        uint32_t neighbor = 0;
        memcpy(&neighbor, list->details.data + deed->detail_offset + at, sizeof neighbor);
        fputs(at ? "+" : ",reach=", out);
        spec_write_label(out, graph_label(g, neighbor));
    }
}

static void write_message_deed(FILE *out, const struck_list *list, const struck_fault *deed,
                               const graph *g) {
    static const char *const kinds[] = {[EFFECT_FORGE] = "forge:from=",
                                        [EFFECT_LOSE] = "drop:from=",
                                        [EFFECT_LATE] = "late:from=",
                                        [EFFECT_DUPLICATE] = "duplicate:from="};
    uint32_t copy = graph_copy_number(g, deed->place / 2);
    fputs(kinds[deed->effect], out);
    spec_write_label(out, graph_label(g, fault_sender(g, deed->place)));
    fputs(",to=", out);
    spec_write_label(out, graph_label(g, fault_sender(g, deed->place ^ 1)));
    if (copy) fprintf(out, ",copy=%u", copy);
    fprintf(out, ",at=%" PRIu64, deed->clock);
    if (deed->effect == EFFECT_LATE)
        fprintf(out, ",by=%u%s", deed->delay, deed->overtake ? ",overtake=yes" : "");
    if (deed->effect == EFFECT_FORGE)
        fprintf(out, ",message=%s", deed->silences ? "none" : deed->detail_bytes ? "" : "-");
    for (size_t at = 0; at < deed->detail_bytes; at++)
        fprintf(out, "%02x", list->details.data[deed->detail_offset + at]);
}

void struck_write(FILE *out, const struck_list *list, const graph *g, bool lossy) {
    if (lossy && !list->count)
        fprintf(out,
                "# No fault struck. This one never does, and only tells the vertices that faults "
                "may.\ndrop:at=%" PRIu64 "\n",
                FAULT_LAST_CLOCK);
    for (size_t i = 0; i < list->count; i++) {
        (list->items[i].effect ? write_message_deed : write_vertex_deed)(out, list, &list->items[i],
                                                                         g);
        putc('\n', out);
    }
}

void struck_free(struck_list *list) {
    free(list->items);
    buffer_free(&list->details);
}
