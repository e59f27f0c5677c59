#include "run/base/record.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"

void run_record_add_event(run_record *record, fault_event event) {
    record->events =
        memory_grow(record->events, &record->event_capacity, record->event_count + 1, sizeof event);
    record->events[record->event_count++] = event;
}

static int in_order(const void *a, const void *b) {
    const fault_event *x = a, *y = b;
    if (x->round != y->round) return order_u64(&x->round, &y->round);
    if (x->fault != y->fault) return order_u32(&x->fault, &y->fault);
    if (x->vertex != y->vertex) return order_u32(&x->vertex, &y->vertex);
    if (x->other != y->other) return order_u32(&x->other, &y->other);
    return x->copy != y->copy ? order_u32(&x->copy, &y->copy) : order_u32(&x->host, &y->host);
}

void run_record_sort(run_record *record) {
    order_sort(record->events, record->event_count, sizeof(fault_event), in_order);
    order_sort(record->stuck, record->stuck_count, sizeof *record->stuck, order_u32);
}

error run_record_describe_stuck(const run_record *record, const graph *g) {
    enum { MOST_NAMED = 5 };
    size_t count = record->stuck_count;
    error words;
    error_set(&words, count == 1 ? "vertex" : "vertices");
    for (size_t i = 0; i < count && i < MOST_NAMED; i++)
        error_append(&words, "%s %s",
                     i == 0           ? ""
                     : i + 1 == count ? " and"
                                      : ",",
                     graph_name(g, record->stuck[i]).text);
    if (count > MOST_NAMED)
        error_append(&words, " and %s more", text_count(count - MOST_NAMED).text);
    error_append(&words, " wait%s for ever, with no mail on the way and no timer set anywhere",
                 count == 1 ? "s" : "");
    return words;
}

void run_record_add_incident(incident_list *list, host_incident incident) {
    list->items = memory_grow(list->items, &list->capacity, list->count + 1, sizeof incident);
    list->items[list->count++] = incident;
}

static void free_incidents(incident_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        free(list->items[i].cause);
    }
    free(list->items);
}

void run_record_free(run_record *record) {
    free_incidents(&record->lost_hosts);
    free_incidents(&record->stalls);
    for (size_t i = 0; i < record->phase_count; i++) free(record->phases[i].name);
    for (size_t i = 0; i < record->counter_count; i++) free(record->counters[i].name);
    for (size_t i = 0; record->placement && i < record->hosts; i++) free(record->placement[i].name);
    free(record->placement);
    free(record->events);
    struck_free(&record->struck);
    free(record->stuck);
    trace_free(&record->trace);
    free(record->phases);
    free(record->counters);
    outputs_free(&record->outputs);
}
