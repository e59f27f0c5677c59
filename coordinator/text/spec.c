#include "text/spec.h"

#include <inttypes.h>
#include <stdio.h>

#include "support/memory.h"
#include "support/number.h"

static bytes next_pair(bytes *rest) {
    size_t size = 0;
    while (size < rest->size && rest->data[size] != ',')
        size += rest->data[size] == '\\' && size + 1 < rest->size ? 2 : 1;
    bytes pair = {rest->data, size};
    *rest = text_after(*rest, size + (size < rest->size));
    return pair;
}

bool spec_parse(spec *s, bytes text, error *err) {
    s->kind = text_trim(text_next_field(&text, ':'));
    s->count = s->asked_count = 0;
    while (text.size) {
        bytes pair = next_pair(&text), value = pair, key = text_trim(text_next_field(&value, '='));
        if (!key.size || !text_trim(value).size)
            return error_set(err, "%s should be KEY=VALUE", text_quote(pair).text);
        if (s->count == SPEC_MAX_PAIRS) return error_set(err, "there are too many keys");
        for (size_t i = 0; i < s->count; i++)
            if (bytes_equal(s->pairs[i].key, key))
                return error_set(err, "%s is given twice", text_quote(key).text);
        s->pairs[s->count].key = key;
        s->pairs[s->count].taken = false;
        s->pairs[s->count++].value = text_trim(value);
    }
    return true;
}

bytes spec_take(spec *s, bytes key, bytes fallback) {
    if (s->asked_count < COUNT_OF(s->asked)) s->asked[s->asked_count++] = key;
    for (size_t i = 0; i < s->count; i++) {
        if (!bytes_equal(s->pairs[i].key, key)) continue;
        s->pairs[i].taken = true;
        return s->pairs[i].value;
    }
    return fallback;
}

static bool refuse_key(const spec *s, bytes key, error *err) {
    error_set(err, "it has no key %s. Its keys are:", text_quote(key).text);
    for (size_t i = 0; i < s->asked_count; i++) {
        size_t first = 0;
        while (!bytes_equal(s->asked[first], s->asked[i])) first++;
        if (first == i) error_append(err, " %.*s", (int)s->asked[i].size, s->asked[i].data);
    }
    return false;
}

bool spec_all_taken(const spec *s, error *err) {
    for (size_t i = 0; i < s->count; i++)
        if (!s->pairs[i].taken) return refuse_key(s, s->pairs[i].key, err);
    return true;
}

bool spec_number(bytes key, bytes text, uint64_t least, uint64_t most, uint64_t *value,
                 error *err) {
    return (text_to_number(text, value) && *value >= least && *value <= most) ||
           error_set(err, "%.*s takes a whole number from %" PRIu64 " to %" PRIu64 ", not %s",
                     (int)key.size, key.data, least, most, text_quote(text).text);
}

bool spec_probability(bytes key, bytes text, uint64_t *billionths, error *err) {
    char copy[32];
    return (snprintf(copy, sizeof copy, "%.*s", (int)text.size, text.data) < (int)sizeof copy &&
            number_parse_e9(copy, billionths) && *billionths <= BILLION) ||
           error_set(err, "%.*s takes a number from 0 to 1 with at most 9 decimals, not %s",
                     (int)key.size, key.data, text_quote(text).text);
}

bool spec_span(bytes text, uint64_t *first, uint64_t *last, error *err) {
    const uint8_t *dots = memmem(text.data, text.size, "..", 2);
    bytes start = {text.data, dots ? (size_t)(dots - text.data) : text.size};
    return (text_to_number(start, first) &&
            text_to_number(dots ? text_after(text, start.size + 2) : start, last) &&
            *first <= *last && *last <= INT64_MAX) ||
           error_set(err, "at takes a time such as 0, or a span such as 2..5, not %s",
                     text_quote(text).text);
}

bool spec_yes_or_no(const char *key, bytes text, bool *value, error *err) {
    *value = text.size && text_is(text, "yes");
    return *value || !text.size || text_is(text, "no") ||
           error_set(err, "%s takes yes or no, not %s", key, text_quote(text).text);
}
