/* cleave.h: counters, phases, logs and failures. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "engine/vertex.h"
#include "support/memory.h"

enum { MAX_COUNTERS = 256 };

static void check_name(const cleave_vertex *v, const char *name) {
    size_t length = 0;
    while (name[length] >= ' ' && name[length] <= '~') length++;
    if (length == 0 || length >= MAX_NAME_BYTES || name[length])
        cleave_fail(v, "the name of a counter or a phase takes 1 to %d printable ASCII characters",
                    MAX_NAME_BYTES - 1);
}

static engine_counter *find_counter(cleave_vertex *v, const char *name) {
    engine *e = v->engine->root;
    for (uint32_t i = 0; i < e->counter_count; i++)
        if (strcmp(e->counters[i].name, name) == 0) return &e->counters[i];
    check_name(v, name);
    if (e->counter_count == MAX_COUNTERS) cleave_fail(v, "it has over %d counters", MAX_COUNTERS);
    e->counters = memory_resize(e->counters, e->counter_count + 1, sizeof *e->counters);
    engine_counter *counter = &e->counters[e->counter_count++];
    *counter = (engine_counter){0};
    memcpy(counter->name, name, strlen(name) + 1);
    return counter;
}

void cleave_count(cleave_vertex *v, const char *name, uint64_t amount) {
    find_counter(v, name)->sum += amount;
}

void cleave_phase(cleave_vertex *v, const char *name) {
    char *phase = v->engine->root->phase;
    check_name(v, name);
    if (!*phase || strcmp(name, phase) < 0) memcpy(phase, name, strlen(name) + 1);
}

static void take_note(const cleave_vertex *v, engine_note *note, const char *format,
                      va_list arguments) {
    if (note->text) return;
    char text[512];
    vsnprintf(text, sizeof text, format, arguments);
    *note =
        (engine_note){memory_format("%s", text), (uint32_t)(v->real - v->engine->root->vertices)};
}

void cleave_log(cleave_vertex *v, const char *format, ...) {
    engine *e = v->engine->root;
    error line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    uint32_t vertex = (uint32_t)(v->real - e->vertices);
    if (e->on_log) e->on_log(e, vertex, line.text);
    if (e->recorder)
        recorder_note(e->recorder, TRACE_LOG, vertex,
                      (bytes){(uint8_t *)line.text, strlen(line.text)});
}

void cleave_shortfall(cleave_vertex *v, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    take_note(v, &v->engine->root->shortfall, format, arguments);
    va_end(arguments);
}

void cleave_fail(const cleave_vertex *v, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    take_note(v, &v->engine->root->failure, format, arguments);
    va_end(arguments);
    fiber_exit();
}
