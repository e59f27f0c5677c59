#include "graph/labels.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "support/memory.h"
#include "text/text.h"

/* A label of up to 7 bytes is its own key, so finding it reads one cache line. The key of a longer
 * one is a hash with the top byte set. */
typedef struct {
    uint64_t key;
    uint32_t number_after; /* The label's number + 1, or 0 in a free slot. */
} slot;

/* A label that is a small integer has no slot: its value is an index. So is that of a label such
 * as "L/7" or "R7" in a two-sided graph, and each of those prefixes has an array of its own. */
typedef struct {
    uint32_t *number_after; /* By value: the label's number + 1, or 0. */
    size_t capacity;
} integer_labels;

enum { PREFIXES = 5 }; /* None, "L", "L/", "R" and "R/". */

struct labels {
    buffer text;
    size_t *offsets;
    size_t count, capacity;
    integer_labels integers[PREFIXES];
    size_t slots_used;
    slot *slots;
    unsigned slot_bits;
    uint64_t secret[2];   /* Random, so that no file can aim its labels at one slot. */
    labels *normal_forms; /* NFC of the labels that are written otherwise, or NULL. */
    uint32_t *owners;     /* By normal form: the number of its label. */
    size_t owner_capacity;
    uint32_t respelled_after; /* The number + 1 of a label that was added in a second form, or 0. */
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
static inline size_t small_value(bytes label) {
    size_t value = 0;
    if (label.size == 0 || label.size > 7 || (label.data[0] == '0' && label.size > 1))
        return SIZE_MAX;
    for (size_t i = 0; i < label.size; i++) {
        size_t digit = (size_t)label.data[i] - '0';
        if (digit > 9) return SIZE_MAX;
        value = 10 * value + digit;
    }
    return value;
}

/* Which of the PREFIXES the label starts with. `digits` gets the rest of it. */
static size_t split_prefix(bytes label, bytes *digits) {
    *digits = label;
    if (label.size == 0 || (label.data[0] != 'L' && label.data[0] != 'R')) return 0;
    size_t size = label.size > 1 && label.data[1] == '/' ? 2 : 1;
    *digits = (bytes){label.data + size, label.size - size};
    return label.data[0] == 'L' ? size : 2 + size;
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

static uint32_t add_value(labels *set, integer_labels *known, size_t value, bytes label) {
    if (value >= known->capacity)
        known->number_after =
            memory_grow_zeroed(known->number_after, &known->capacity, value + 1, sizeof(uint32_t));
    if (!known->number_after[value]) known->number_after[value] = append(set, label);
    return known->number_after[value] - 1;
}

static uint32_t find_exactly(const labels *set, bytes label) {
    bytes digits;
    const integer_labels *known = &set->integers[split_prefix(label, &digits)];
    size_t value = small_value(digits);
    if (value != SIZE_MAX) return (value < known->capacity ? known->number_after[value] : 0) - 1;
    return locate(set, key_of(set, label), label)->number_after - 1;
}

static uint32_t add_to_slot(labels *set, slot *s, uint64_t key, bytes label) {
    *s = (slot){key, append(set, label)};
    if (++set->slots_used * 4 > (size_t)3 << set->slot_bits) double_slots(set);
    return labels_count(set) - 1;
}

/* The label in Unicode's form NFC, which the caller frees, or NULL if it is in that form already.
 * NFC changes nothing below U+0300, whose first byte is 0xcc. */
static char *normal_form(bytes label) {
    size_t at = 0;
    uint8_t *form = NULL;
    while (at < label.size && label.data[at] < 0xcc) at++;
    if (at == label.size || utf8proc_map(label.data, (utf8proc_ssize_t)label.size, &form,
                                         UTF8PROC_STABLE | UTF8PROC_COMPOSE) < 0)
        return NULL;
    if (!bytes_equal(label, text_view((char *)form))) return (char *)form;
    free(form);
    return NULL;
}

/* Finds a label that is not there as it is written. `form` is what normal_form gives for it. */
static uint32_t find_in_another_form(const labels *set, bytes label, const char *form) {
    uint32_t number = form ? find_exactly(set, text_view(form)) : UINT32_MAX;
    if (number != UINT32_MAX || !set->normal_forms) return number;
    number = find_exactly(set->normal_forms, form ? text_view(form) : label);
    return number == UINT32_MAX ? number : set->owners[number];
}

static void keep_normal_form(labels *set, bytes form, uint32_t owner) {
    if (!set->normal_forms) set->normal_forms = labels_create();
    labels *forms = set->normal_forms;
    uint64_t key = key_of(forms, form);
    uint32_t number = add_to_slot(forms, locate(forms, key, form), key, form);
    set->owners = memory_grow(set->owners, &set->owner_capacity, (size_t)number + 1, sizeof owner);
    set->owners[number] = owner;
}

/* `s` is the free slot that the label would take. */
static uint32_t add_unseen(labels *set, slot *s, uint64_t key, bytes label) {
    char *form = normal_form(label);
    uint32_t number = find_in_another_form(set, label, form);
    if (number == UINT32_MAX) {
        number = add_to_slot(set, s, key, label);
        if (form) keep_normal_form(set, text_view(form), number);
    } else {
        set->respelled_after = number + 1;
    }
    free(form);
    return number;
}

uint32_t labels_add(labels *set, bytes label) {
    bytes digits;
    integer_labels *known = &set->integers[split_prefix(label, &digits)];
    size_t value = small_value(digits);
    if (value != SIZE_MAX) return add_value(set, known, value, label);
    uint64_t key = key_of(set, label);
    slot *s = locate(set, key, label);
    return s->number_after ? s->number_after - 1 : add_unseen(set, s, key, label);
}

uint32_t labels_respelled(const labels *set) { return set->respelled_after - 1; }

void labels_prefetch(const labels *set, bytes prefix, bytes label) {
    const integer_labels *known = &set->integers[split_prefix(prefix, &(bytes){0})];
    size_t value = small_value(label);
    if (value < known->capacity) __builtin_prefetch(&known->number_after[value]);
    if (value == SIZE_MAX && !prefix.size)
        __builtin_prefetch(&set->slots[home_of(set, key_of(set, label))]);
}

uint32_t labels_find(const labels *set, bytes label) {
    uint32_t number = find_exactly(set, label);
    if (number != UINT32_MAX) return number;
    char *form = normal_form(label);
    number = find_in_another_form(set, label, form);
    free(form);
    return number;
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
    labels_free(set->normal_forms);
    buffer_free(&set->text);
    free(set->offsets);
    free(set->slots);
    free(set->owners);
    for (size_t i = 0; i < PREFIXES; i++) free(set->integers[i].number_after);
    free(set);
}
