#include "verify/task.h"

#include "support/number.h"

double task_eps(const task *t) { return (double)t->eps_e9 / (double)BILLION; }

const char *task_setting(const task *t, const char *key) {
    for (size_t i = t->setting_count; i-- > 0;)
        if (strcmp(t->settings[i].key, key) == 0) return t->settings[i].value;
    return NULL;
}

uint64_t task_number(const task *t, const char *key, uint64_t fallback) {
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++)
        if (strcmp(s->key, key) == 0) number_parse(s->value, 0, UINT64_MAX, &fallback);
    return fallback;
}
