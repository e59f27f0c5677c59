/* Let a node have at most D nodes near it, and let p be the least prime above 2D.
 *
 * 1. Linial's reduction turns the IDs into p² colours, in O(log* n) steps.
 * 2. The additive reduction of Barenboim, Elkin and Goldenberg turns those into p, in p steps.
 * 3. Colour by colour, each node joins the set unless one near it has, in p steps.
 *
 * In a step a node may announce one word to all nodes near it, which takes `radius` rounds. */
#include "sinkless/independent_set.h"

#include <stdlib.h>

#include "common/bitset.h"

#define NOTHING UINT64_MAX
#define LARGEST_ID UINT64_MAX

typedef struct {
    uint64_t word;
    uint32_t port;
} announcement;

typedef struct {
    cleave_vertex *v;
    const bool *live;
    uint32_t radius;
    announcement *heard; /* The announcements of the last step. */
    size_t heard_count;
} neighborhood;

/* ---- Steps ---- */

void send_live(cleave_vertex *v, const bool *live, uint32_t except, uint64_t word) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (live[port] && port != except) cleave_send(v, port, word);
}

static int by_word(const void *a, const void *b) {
    uint64_t x = ((const announcement *)a)->word, y = ((const announcement *)b)->word;
    return (x > y) - (x < y);
}

/* Adds the mail to what was heard. With `relay`, passes each distinct word on. */
static void read_announcements(neighborhood *n, bool relay) {
    size_t first = n->heard_count, most = first;
    for (cleave_message m; cleave_next_message(n->v, &m);) most += m.size;
    announcement *heard = cleave_alloc(n->v, most, sizeof *heard);
    for (size_t i = 0; i < first; i++) heard[i] = n->heard[i];
    cleave_free(n->heard);
    n->heard = heard;
    for (cleave_message m; cleave_next_message(n->v, &m);)
        while (m.size) heard[n->heard_count++] = (announcement){cleave_take(&m), m.port};
    qsort(heard + first, n->heard_count - first, sizeof *heard, by_word);
    for (size_t end = first; relay && first < n->heard_count; first = end) {
        while (end < n->heard_count && heard[end].word == heard[first].word) end++;
        send_live(n->v, n->live, end - first == 1 ? heard[first].port : CLEAVE_NONE,
                  heard[first].word);
    }
}

/* Takes part in the step that ends in round `end`. `word` may be NOTHING. */
static void take_step(neighborhood *n, uint64_t word, uint64_t end) {
    n->heard_count = 0;
    if (word != NOTHING) send_live(n->v, n->live, CLEAVE_NONE, word);
    do {
        if (cleave_has_mail(n->v)) read_announcements(n, cleave_round(n->v) < end);
    } while (cleave_wait(n->v, end));
    cleave_clear_inbox(n->v);
}

/* Relays the words of others until round `end`, where a step ends. Tells whether there were any. */
static bool relay_until(neighborhood *n, uint64_t end) {
    bool any = false;
    while (cleave_wait(n->v, end)) {
        take_step(n, NOTHING, cleave_round(n->v) + (end - cleave_round(n->v)) % n->radius);
        any = true;
    }
    return any;
}

/* ---- Sizes ---- */

static uint64_t count_near(power_graph graph) {
    uint64_t count = 0, at_distance = graph.degree;
    for (uint32_t i = 0; i < graph.radius; i++, at_distance *= graph.degree - 1)
        count += at_distance;
    return count;
}

static uint64_t prime_above(uint64_t x) {
    uint64_t candidate = x + 1;
    for (uint64_t divisor = 2; divisor * divisor <= candidate; divisor++)
        if (candidate % divisor == 0) candidate++, divisor = 1;
    return candidate;
}

static uint64_t digit_count(uint64_t number, uint64_t base) {
    uint64_t digits = 1;
    for (; number >= base; number /= base) digits++;
    return digits;
}

/* Linial's step reads a colour's digits in base q as a polynomial modulo q. Two polynomials of
 * degree k agree on at most k points, so a prime q > k·near leaves each node a point of its own.
 * Gives q, or 0 if the colours, from 0 to `largest`, are few enough. */
static uint64_t linial_prime(uint64_t near, uint64_t largest) {
    if (digit_count(largest, prime_above(2 * near)) <= 2) return 0;
    uint64_t k = 2;
    while (digit_count(largest, k * near + 1) > k + 1) k++;
    return prime_above(k * near);
}

uint64_t independent_set_rounds(power_graph graph) {
    uint64_t near = count_near(graph), steps = 2 * prime_above(2 * near);
    for (uint64_t q = linial_prime(near, LARGEST_ID); q; q = linial_prime(near, q * q - 1)) steps++;
    return steps * graph.radius;
}

/* ---- Colours ---- */

static uint64_t evaluate(uint64_t color, uint64_t q, uint64_t point) {
    uint64_t value = 0;
    for (uint64_t power = 1; color; color /= q, power = power * point % q)
        value = (value + color % q * power) % q;
    return value;
}

/* Whether the polynomial of a colour that was heard agrees with this one's at the point. */
static bool collides(const neighborhood *n, uint64_t color, uint64_t q, uint64_t point) {
    uint64_t value = evaluate(color, q, point);
    for (size_t i = 0; i < n->heard_count; i++)
        if (n->heard[i].word != color && evaluate(n->heard[i].word, q, point) == value) return true;
    return false;
}

static uint64_t reduce_to_square(neighborhood *n, uint64_t near) {
    uint64_t color = cleave_child_id(n->v);
    for (uint64_t q = linial_prime(near, LARGEST_ID); q; q = linial_prime(near, q * q - 1)) {
        uint64_t point = 0;
        take_step(n, color, cleave_round(n->v) + n->radius);
        while (point + 1 < q && collides(n, color, q, point)) point++;
        color = point * q + evaluate(color, q, point);
    }
    return color;
}

/* A colour below p² is a line modulo p, and one below p is a constant. In step t a node takes its
 * line's value at t as its final colour, if no line or constant near it has that value. Each node
 * near it can spoil one step as a line and one as a constant, so one of the p steps succeeds. */
static uint64_t reduce_to_prime(neighborhood *n, uint64_t color, uint64_t p) {
    uint64_t end = cleave_round(n->v) + p * n->radius, *constants = bitset(n->v, p);
    for (uint64_t step = 0; step < p; step++) {
        take_step(n, color, cleave_round(n->v) + n->radius);
        if (color < p) break;
        for (size_t i = 0; i < n->heard_count; i++)
            if (n->heard[i].word < p) bitset_add(constants, n->heard[i].word);
        uint64_t value = evaluate(color, p, step);
        if (!bitset_has(constants, value) && !collides(n, color, p, step)) color = value;
    }
    relay_until(n, end);
    return color < p ? color : 0; /* A line is left only if messages were lost. */
}

bool independent_set_join(cleave_vertex *v, const bool *live, power_graph graph) {
    neighborhood n = {v, live, graph.radius};
    uint64_t near = count_near(graph), p = prime_above(2 * near);
    cleave_clear_inbox(v);
    uint64_t color = reduce_to_prime(&n, reduce_to_square(&n, near), p), start = cleave_round(v);
    bool joins = !relay_until(&n, start + color * n.radius);
    if (joins) send_live(v, live, CLEAVE_NONE, 0);
    relay_until(&n, start + p * n.radius);
    return joins;
}
