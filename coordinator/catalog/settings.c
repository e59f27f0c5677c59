/* Checks the keys of --set against those of the method. */
#include <inttypes.h>

#include "catalog/catalog.h"
#include "support/memory.h"
#include "support/number.h"

typedef struct {
    const char *key;
    uint64_t least, most;
} setting_range;

/* Any other number runs from 0 to 2^32 - 1. */
static const setting_range ranges[] = {
    {"copy_degree", 2, UINT32_MAX},
    {"searches", 1, UINT32_MAX},
    {"levels", 1, 64},
    {"steps", 1, UINT32_MAX},
    {"depth", 0, 31},
    {"x", 2, UINT32_MAX},
    {"part_degree", 1, UINT32_MAX},
    {"length", 1, UINT32_MAX},
    {"phase_rounds", 2, UINT32_MAX},
    {"degree", 3, UINT32_MAX},
    {"radius", 1, 64},
    {"reach", 1, UINT32_MAX},
    {"high_degree", 5, UINT32_MAX},
};

static bool check_word(const setting *s, bytes words, error *err) {
    if (text_is(words, "LABEL")) return true;
    for (bytes rest = words; rest.size;)
        if (bytes_equal(text_next_field(&rest, '|'), text_view(s->value))) return true;
    return error_set(err, "--set %s takes %.*s", s->key, (int)words.size, words.data);
}

static bool check_number(const setting *s, error *err) {
    setting_range range = {s->key, 0, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (strcmp(ranges[i].key, s->key) == 0) range = ranges[i];
    return number_parse(s->value, range.least, range.most, &(uint64_t){0}) ||
           error_set(err, "--set %s takes a whole number from %" PRIu64 " to %" PRIu64, s->key,
                     range.least, range.most);
}

/* Sets `words` to the values that the key takes, which is empty for a number. */
static bool find_key(const method *m, const char *key, bytes *words) {
    for (bytes keys = text_view(m->keys); (*words = text_next_word(&keys)).size;)
        if (bytes_equal(text_next_field(words, '='), text_view(key))) return true;
    return false;
}

bool task_knows_setting(const task *t, const char *key) {
    return t->program || find_key(t->method, key, &(bytes){0});
}

static bool check_setting(const task *t, const setting *s, error *err) {
    bytes words;
    if (find_key(t->method, s->key, &words))
        return words.size ? check_word(s, words, err) : check_number(s, err);
    return error_set(err, "%s --method %s has no setting %s. It has: %s", t->problem->name,
                     t->method->name, text_quote(text_view(s->key)).text,
                     *t->method->keys ? t->method->keys : "none");
}

bool task_check_settings(const task *t, error *err) {
    for (size_t i = 0; !t->program && i < t->setting_count; i++)
        if (!check_setting(t, &t->settings[i], err)) return false;
    return true;
}
