#include "exec/exec.h"

#include <jansson.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "engine/vertex.h"
#include "exec/compact.h"
#include "exec/peer.h"
#include "known.h"
#include "process/crash_reporter.h"
#include "support/memory.h"

enum { SHOWN_BYTES = 60 };

/* ---- To the program ---- */

/* A whole weight is an integer, so that a program can add such weights exactly. */
static json_t *weights(const cleave_vertex *v) {
    json_t *list = json_array();
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        double weight = cleave_weight(v, port);
        bool whole = fabs(weight) <= 0x1p53 && weight == floor(weight);
        json_array_append_new(list, whole ? json_integer((json_int_t)weight) : json_real(weight));
    }
    return list;
}

/* A number if JSON would read the text as one, and else the text. */
static json_t *input(const cleave_vertex *v) {
    const char *text = cleave_input(v);
    if (!text) return json_null();
    json_t *number = json_loads(text, JSON_DECODE_ANY, NULL);
    if (json_is_number(number)) return number;
    json_decref(number);
    json_t *string = json_string(text);
    return string ? string : json_null();
}

/* The settings whose values are labels, with the IDs of those vertices. */
static json_t *named_vertices(const engine *e) {
    json_t *ids = json_object();
    for (const engine_setting *s = e->settings; s < e->settings + e->setting_count; s++) {
        json_object_del(ids, s->key);
        if (s->named_id != CLEAVE_NONE) json_object_set_new(ids, s->key, json_integer(s->named_id));
    }
    return ids;
}

#define JSON_COUNT json_integer
#define JSON_FLAG json_boolean
#define JSON_BILLIONTHS(x) json_real((double)(x).numerator / (double)(x).denominator)
#define ADD_GLOBAL(name, kind, value)                                                              \
    json_object_set_new(all, #name, JSON_##kind(cleave_known(v)->name));

static json_t *identity(const cleave_vertex *v) {
    json_t *neighbors = json_array(), *edge_ids = json_array();
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        json_array_append_new(neighbors, json_integer(cleave_neighbor_id(v, port)));
        json_array_append_new(edge_ids, json_integer((json_int_t)(cleave_edge_id(v, port) / 2)));
    }
    return json_pack("{sI ss so so}", "id", (json_int_t)cleave_id(v), "label", cleave_label(v),
                     "neighbors", neighbors, "edge_ids", edge_ids);
}

static json_t *introduction(cleave_vertex *v) {
    const engine *e = v->engine;
    json_t *all = e->globals.id_limit ? identity(v) : json_object(), *settings = json_object();
    for (uint32_t i = 0; i < e->setting_count; i++)
        json_object_set_new(settings, e->settings[i].key, json_string(e->settings[i].value));
    json_object_set_new(all, "degree", json_integer(cleave_degree(v)));
    KNOWN_GLOBALS(ADD_GLOBAL)
    json_object_set_new(all, "seed", json_integer((json_int_t)(cleave_random(v) >> 11)));
    json_object_set_new(all, "settings", settings);
    if (e->globals.id_limit) json_object_set_new(all, "setting_vertices", named_vertices(e));
    json_object_set_new(all, "weights", weights(v));
    json_object_set_new(all, "input", input(v));
    return all;
}

/* `sum` is NULL unless the program asked for one. The caller frees the line. */
static char *question(cleave_vertex *v, bool is_first, const int64_t *sum) {
    json_t *all = is_first ? introduction(v) : json_object(), *inbox = json_array();
    for (cleave_message m; cleave_next_message(v, &m);)
        json_array_append_new(inbox, json_pack("[io?]", m.port,
                                               json_loadb((const char *)m.data, m.size,
                                                          JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL)));
    json_object_set_new(all, "round", json_integer((json_int_t)cleave_round(v)));
    json_object_set_new(all, "inbox", inbox);
    if (sum) json_object_set_new(all, "global_sum", json_integer(*sum));
    buffer line = {0};
    compact_append(&line, all);
    buffer_append(&line, "\n", sizeof "\n");
    json_decref(all);
    return (char *)line.data;
}

/* ---- From the program ---- */

typedef struct {
    cleave_vertex *v;
    const char *key;
    uint64_t wake;
    bool done, awaits_quiet, has_wait, sums;
    int64_t sum; /* First the term, and then the sum. */
} turn;

static void expect(const turn *t, bool holds, const char *what) {
    if (!holds) cleave_fail(t->v, "its program's \"%s\" should be %s", t->key, what);
}

static uint64_t whole_number(const turn *t, const json_t *value) {
    expect(t, json_is_integer(value) && json_integer_value(value) >= 0,
           "made of whole numbers from 0");
    return (uint64_t)json_integer_value(value);
}

static void send_one(const turn *t, uint32_t port, json_t *message) {
    expect(t, !post_is_sending(&t->v->engine->post, vertex_slot(t->v, port)),
           "one message per port and round");
    buffer text = {0};
    compact_append(&text, message);
    cleave_send_bytes(t->v, port, text.data, text.size);
    buffer_free(&text);
}

static uint32_t small_number(const turn *t, const json_t *value) {
    uint64_t number = whole_number(t, value);
    return number < UINT32_MAX ? (uint32_t)number : UINT32_MAX;
}

static const char *text_of(const turn *t, const json_t *value) {
    expect(t, json_is_string(value), "a string");
    return json_string_value(value);
}

static const char *output_text(const turn *t, const json_t *value) {
    expect(t, strlen(json_string_value(value)) == json_string_length(value), "text without a NUL");
    return json_string_value(value);
}

static uint32_t output_id(const turn *t, const json_t *value) {
    expect(t, json_object_size(value) == 1 && json_object_get(value, "label"),
           "a number, a string, true, false, null or {\"label\": ID}");
    return small_number(t, json_object_get(value, "label"));
}

static void output_one(const turn *t, uint32_t port, json_t *value) {
    if (json_is_integer(value))
        cleave_output_int(t->v, port, json_integer_value(value));
    else if (json_is_real(value))
        cleave_output_real(t->v, port, json_real_value(value));
    else if (json_is_string(value))
        cleave_output_text(t->v, port, output_text(t, value));
    else if (json_is_boolean(value) || json_is_null(value))
        cleave_output(t->v, port, json_is_null(value) ? CLEAVE_UNDECIDED : json_is_true(value));
    else
        cleave_output_label(t->v, port, output_id(t, value));
}

static void take_output(turn *t, json_t *value) {
    if (json_is_integer(value))
        cleave_output_vertex_int(t->v, json_integer_value(value));
    else if (json_is_real(value))
        cleave_output_vertex_real(t->v, json_real_value(value));
    else if (json_is_string(value))
        cleave_output_vertex_text(t->v, output_text(t, value));
    else if (json_is_boolean(value) || json_is_null(value))
        cleave_output_vertex(t->v, json_is_null(value) ? CLEAVE_UNDECIDED : json_is_true(value));
    else
        cleave_output_vertex_label(t->v, output_id(t, value));
}

static void for_each_pair(const turn *t, const json_t *list,
                          void (*take)(const turn *t, uint32_t port, json_t *value)) {
    expect(t, json_is_array(list), "a list of [port, value]");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *pair = json_array_get(list, i);
        expect(t, json_array_size(pair) == 2, "a list of [port, value]");
        take(t, small_number(t, json_array_get(pair, 0)), json_array_get(pair, 1));
    }
}

static void take_send(turn *t, json_t *value) { for_each_pair(t, value, send_one); }
static void take_edge_outputs(turn *t, json_t *value) { for_each_pair(t, value, output_one); }

static void take_broadcast(turn *t, json_t *value) {
    for (uint32_t port = 0; port < cleave_degree(t->v); port++) send_one(t, port, value);
}

static void take_wait(turn *t, json_t *value) {
    const char *word = json_string_value(value);
    t->has_wait = true;
    t->awaits_quiet = word && strcmp(word, "quiet") == 0;
    bool known = !word || t->awaits_quiet || strcmp(word, "mail") == 0;
    t->wake = word ? CLEAVE_NEVER : whole_number(t, value);
    expect(t, known && t->wake > cleave_round(t->v), "a later round, \"mail\" or \"quiet\"");
}

static void take_global_sum(turn *t, json_t *value) {
    expect(t, json_is_integer(value), "a whole number");
    t->sums = true;
    t->sum = json_integer_value(value);
}

static void take_done(turn *t, json_t *value) {
    expect(t, json_is_boolean(value), "true or false");
    t->done = json_is_true(value);
}

static void take_count(turn *t, json_t *value) {
    expect(t, json_is_object(value), "an object of names and amounts");
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        cleave_count(t->v, json_object_iter_key(at), whole_number(t, json_object_iter_value(at)));
}

static void take_phase(turn *t, json_t *value) { cleave_phase(t->v, text_of(t, value)); }
static void take_log(turn *t, json_t *value) { cleave_log(t->v, "%s", text_of(t, value)); }

/* Any JSON value can be published. A string goes without its quotes, and null as no text. */
static buffer published_text(json_t *value) {
    buffer text = {0};
    if (json_is_string(value))
        buffer_append(&text, json_string_value(value), json_string_length(value));
    else if (!json_is_null(value))
        compact_append(&text, value);
    buffer_append(&text, "", 1);
    return text;
}

static void publish_one(const turn *t, uint32_t port, json_t *value) {
    buffer text = published_text(value);
    cleave_publish_text(t->v, port, (char *)text.data);
    buffer_free(&text);
}

static void publish_direction(const turn *t, uint32_t port, json_t *value) {
    expect(t, json_is_boolean(value) || json_is_null(value),
           "a list of [port, true, false or null]");
    cleave_publish_direction(t->v, port,
                             json_is_null(value) ? CLEAVE_UNDECIDED : json_is_true(value));
}

static void take_publish(turn *t, json_t *value) {
    buffer text = published_text(value);
    cleave_publish_vertex_text(t->v, (char *)text.data);
    buffer_free(&text);
}

static void take_publish_edges(turn *t, json_t *value) { for_each_pair(t, value, publish_one); }
static void take_publish_directions(turn *t, json_t *value) {
    for_each_pair(t, value, publish_direction);
}
static void take_role(turn *t, json_t *value) {
    cleave_publish_role(t->v, json_is_null(value) ? NULL : text_of(t, value));
}

static void obey(turn *t, json_t *answer) {
    static const struct {
        const char *key;
        void (*take)(turn *t, json_t *value);
    } keys[] = {{"send", take_send},
                {"broadcast", take_broadcast},
                {"wait", take_wait},
                {"global_sum", take_global_sum},
                {"output", take_output},
                {"edge_outputs", take_edge_outputs},
                {"done", take_done},
                {"count", take_count},
                {"phase", take_phase},
                {"publish", take_publish},
                {"publish_edges", take_publish_edges},
                {"publish_directions", take_publish_directions},
                {"role", take_role},
                {"log", take_log}};
    for (void *at = json_object_iter(answer); at; at = json_object_iter_next(answer, at)) {
        size_t i = 0;
        t->key = json_object_iter_key(at);
        while (i < COUNT_OF(keys) && strcmp(keys[i].key, t->key) != 0) i++;
        if (i == COUNT_OF(keys))
            cleave_fail(t->v, "its program printed the unknown key \"%s\"", t->key);
        keys[i].take(t, json_object_iter_value(at));
    }
}

static json_t *parse(const cleave_vertex *v, bytes line) {
    json_error_t problem;
    json_t *answer = json_loadb((const char *)line.data, line.size, JSON_ALLOW_NUL, &problem);
    if (!json_is_object(answer))
        cleave_fail(v, "its program should print one JSON object per round, and printed: %.*s (%s)",
                    line.size > SHOWN_BYTES ? SHOWN_BYTES : (int)line.size - 1, line.data,
                    answer ? "not an object" : problem.text);
    return answer;
}

/* The program of a vertex that has rebooted is still there, and is ended first. */
static peer *own_peer(const cleave_vertex *v) {
    static peer *by_vertex;
    if (!by_vertex) by_vertex = memory_zeroed(v->engine->vertex_count, sizeof *by_vertex);
    peer *own = &by_vertex[v->vertex_index];
    if (own->pid > 0 && kill(own->pid, SIGKILL) == 0) peer_finish(own);
    return own;
}

/* A program that ends too soon takes its vertex process with it, so that recovery replays both. Its
 * status cannot tell a kill from a mistake, since a wrapper may hide the signal. */
void exec_program(cleave_vertex *v) {
    peer *program = own_peer(v);
    error err;
    if (!peer_start(program, v->engine->command, &err)) cleave_fail(v, "%s", err.text);
    for (turn t = {v}; !t.done;) {
        char *line = question(v, !t.wake, t.sums ? &t.sum : NULL);
        bool answered = peer_ask(program, line, &err);
        free(line);
        if (program->ended && v->engine->recovers) crash_reporter_exit(program->status);
        if (!answered) cleave_fail(v, "%s", err.text);
        json_t *answer = parse(v, buffer_view(&program->answer));
        t = (turn){.v = v, .wake = cleave_round(v) + 1};
        obey(&t, answer);
        json_decref(answer);
        if (t.sums && (t.has_wait || t.done))
            cleave_fail(v, "its program's \"global_sum\" is a wait, so it cannot go with \"wait\" "
                           "or \"done\"");
        if (t.done) break;
        if (t.sums)
            t.sum = cleave_global_sum(v, t.sum);
        else if (t.awaits_quiet)
            cleave_wait_quiet(v);
        else
            cleave_wait(v, t.wake);
    }
    peer_finish(program);
}
