#include "verify/task.h"

#include <inttypes.h>

#include "support/memory.h"
#include "support/number.h"
#include "verify/problem.h"

typedef struct {
    const char *key;
    uint64_t least, most;
    const char *words; /* In place of a number. */
} setting_rule;

static const setting_rule rules[] = {
    {"start", .words = "hash worst"},
    {"copy_degree", 2, UINT32_MAX},
    {"searches", 1, UINT32_MAX},
    {"levels", 1, 64},
    {"steps", 1, UINT32_MAX},
    {"budget", 0, UINT32_MAX},
    {"depth", 0, 31},
    {"rounds", 0, UINT32_MAX},
};

double task_eps(const task *t) { return (double)t->eps_e9 / (double)BILLION; }

uint64_t task_number(const task *t, const char *key, uint64_t fallback) {
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++)
        if (strcmp(s->key, key) == 0) number_parse(s->value, 0, UINT64_MAX, &fallback);
    return fallback;
}

static bool is_listed(const char *word, const char *list) {
    bytes rest = text_view(list);
    for (bytes item; (item = text_next_word(&rest)).size;)
        if (item.size == strlen(word) && memcmp(item.data, word, item.size) == 0) return true;
    return false;
}

static bool check_value(const setting_rule *rule, const char *value, error *err) {
    if (rule->words)
        return is_listed(value, rule->words) ||
               error_set(err, "--set %s takes one of: %s", rule->key, rule->words);
    return number_parse(value, rule->least, rule->most, &(uint64_t){0}) ||
           error_set(err, "--set %s takes a whole number from %" PRIu64 " to %" PRIu64, rule->key,
                     rule->least, rule->most);
}

bool task_check_settings(const task *t, error *err) {
    if (t->program) return true;
    const char *keys = t->method->keys;
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++) {
        if (!is_listed(s->key, keys))
            return error_set(err, "%s --method %s has no setting %s. It has: %s", t->problem->name,
                             t->method->name, text_quote(text_view(s->key)).text,
                             *keys ? keys : "none");
        for (const setting_rule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
            if (strcmp(rule->key, s->key) == 0 && !check_value(rule, s->value, err)) return false;
    }
    return true;
}
