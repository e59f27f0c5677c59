#include "graph/labels.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

/* A label of up to 7 bytes is its own key, so finding it reads one cache line. The key of a longer
 * one is a hash with the top byte set. */
typedef struct {
    uint64_t key;
    uint32_t number_after; /* The label's number + 1, or 0 in a free slot. */
} slot;

struct labels {
    buffer text;
    size_t *offsets;
    size_t count, capacity;
    uint32_t
        *by_value; /* The number + 1 of each label that is a small integer, which has no slot. */
    size_t value_capacity, slots_used;
    slot *slots;
    unsigned slot_bits;
    uint64_t secret[2]; /* Random, so that no file can aim its labels at one slot. */
};

static uint64_t key_of(const labels *set, bytes label) {
    uint64_t key = 0;
    if (label.size < sizeof key) {
        for (size_t i = 0; i < label.size; i++) key = key << 8 | label.data[i];
        return key;
    }
    crypto_shorthash((uint8_t *)&key, label.data, label.size, (const uint8_t *)set->secret);
    return key | UINT64_C(0xff) << 56;
}

/* The value of up to 7 digits with no 0 in front, or else SIZE_MAX. */
static size_t small_value(bytes label) {
    size_t value = 0;
    if (label.size == 0 || label.size > 7 || (label.data[0] == '0' && label.size > 1))
        return SIZE_MAX;
    for (size_t i = 0; i < label.size; i++) {
        if (label.data[i] < '0' || label.data[i] > '9') return SIZE_MAX;
        value = 10 * value + label.data[i] - '0';
    }
    return value;
}

static size_t home_of(const labels *set, uint64_t key) {
    uint64_t mixed = (key ^ set->secret[0]) * 0x9e3779b97f4a7c15;
    return (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93 >> (64 - set->slot_bits);
}

static size_t next_slot(const labels *set, size_t at) {
    return (at + 1) & (((size_t)1 << set->slot_bits) - 1);
}

static bool holds(const labels *set, const slot *s, uint64_t key, bytes label) {
    if (s->key != key || label.size < sizeof key) return s->key == key;
    const char *text = labels_text(set, s->number_after - 1);
    return strncmp(text, (const char *)label.data, label.size) == 0 && !text[label.size];
}

static slot *locate(const labels *set, uint64_t key, bytes label) {
    size_t at = home_of(set, key);
    while (set->slots[at].number_after && !holds(set, &set->slots[at], key, label))
        at = next_slot(set, at);
    return &set->slots[at];
}

static void double_slots(labels *set) {
    slot *old = set->slots;
    size_t old_count = (size_t)1 << set->slot_bits++;
    set->slots = memory_zeroed(2 * old_count, sizeof(slot));
    for (const slot *s = old; s < old + old_count; s++) {
        if (!s->number_after) continue;
        size_t at = home_of(set, s->key);
        while (set->slots[at].number_after) at = next_slot(set, at);
        set->slots[at] = *s;
    }
    free(old);
}

labels *labels_create(void) {
    labels *set = memory_zeroed(1, sizeof *set);
    set->slot_bits = 6;
    set->slots = memory_zeroed((size_t)1 << set->slot_bits, sizeof(slot));
    randombytes_buf(set->secret, sizeof set->secret);
    return set;
}

uint32_t labels_count(const labels *set) { return (uint32_t)set->count; }

static uint32_t append(labels *set, bytes label) {
    set->offsets = memory_grow(set->offsets, &set->capacity, set->count + 1, sizeof(size_t));
    set->offsets[set->count++] = set->text.size;
    buffer_append(&set->text, label.data, label.size);
    buffer_append(&set->text, "", 1);
    return labels_count(set);
}

static uint32_t add_value(labels *set, size_t value, bytes label) {
    if (value >= set->value_capacity)
        set->by_value =
            memory_grow_zeroed(set->by_value, &set->value_capacity, value + 1, sizeof(uint32_t));
    if (!set->by_value[value]) set->by_value[value] = append(set, label);
    return set->by_value[value] - 1;
}

uint32_t labels_add(labels *set, bytes label) {
    size_t value = small_value(label);
    if (value != SIZE_MAX) return add_value(set, value, label);
    uint64_t key = key_of(set, label);
    slot *s = locate(set, key, label);
    if (s->number_after) return s->number_after - 1;
    *s = (slot){key, append(set, label)};
    if (++set->slots_used * 4 > (size_t)3 << set->slot_bits) double_slots(set);
    return labels_count(set) - 1;
}

void labels_prefetch(const labels *set, bytes label) {
    size_t value = small_value(label);
    if (value < set->value_capacity) __builtin_prefetch(&set->by_value[value]);
    if (value == SIZE_MAX) __builtin_prefetch(&set->slots[home_of(set, key_of(set, label))]);
}

uint32_t labels_find(const labels *set, bytes label) {
    size_t value = small_value(label);
    if (value != SIZE_MAX) return (value < set->value_capacity ? set->by_value[value] : 0) - 1;
    return locate(set, key_of(set, label), label)->number_after - 1;
}

const char *labels_text(const labels *set, uint32_t number) {
    return (const char *)set->text.data + set->offsets[number];
}

void labels_prefetch_text(const labels *set, uint32_t soon, uint32_t later) {
    __builtin_prefetch(labels_text(set, soon));
    __builtin_prefetch(&set->offsets[later]);
}

void labels_free(labels *set) {
    if (!set) return;
    buffer_free(&set->text);
    free(set->offsets);
    free(set->slots);
    free(set->by_value);
    free(set);
}
