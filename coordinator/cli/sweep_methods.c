#include "cli/sweep_methods.h"

#include <stdlib.h>

#include "cli/experiment.h"
#include "support/memory.h"

/* Prepares the request as if it named just this method and had no settings. */
static bool prepare_first(request *r, const char *name, task *t, error *err) {
    request alone = *r;
    alone.method = name;
    alone.task.setting_count = 0;
    bool prepared = experiment_prepare(&alone, err);
    r->run = alone.run;
    r->input = alone.input;
    *t = alone.task;
    return prepared;
}

static bool add_method(request *r, const char *name, sweep_methods *methods, error *err) {
    methods->tasks = memory_resize(methods->tasks, methods->count + 1, sizeof *methods->tasks);
    task *t = &methods->tasks[methods->count++];
    if (t == methods->tasks) return prepare_first(r, name, t, err);
    *t = methods->tasks[0];
    return problem_choose(t, t->problem->name, name, err);
}

static bool add_methods(request *r, sweep_methods *methods, error *err) {
    if (!r->method) return add_method(r, NULL, methods, err);
    bool added = true;
    for (bytes rest = text_view(r->method); added && rest.size;) {
        bytes item = text_trim(text_next_field(&rest, ','));
        char *name = memory_format("%.*s", (int)item.size, item.data);
        added = add_method(r, name, methods, err);
        free(name);
    }
    return added;
}

/* A lone method takes every key, so that its own check can list those that it has. */
static bool hand_out(const setting *s, sweep_methods *methods, error *err) {
    bool known = false;
    for (task *t = methods->tasks; t < methods->tasks + methods->count; t++) {
        if (methods->count > 1 && !task_knows_setting(t, s->key)) continue;
        t->settings[t->setting_count++] = *s;
        known = true;
    }
    return known || error_set(err, "none of these methods has a setting %s (see `cleave list`)",
                              text_quote(text_view(s->key)).text);
}

/* It may be meant as a list of values to go through. */
static void warn_of_overridden_settings(const task *t) {
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++)
        if (strcmp(task_setting(t, s->key), s->value) != 0)
            fprintf(stderr, "warning   no run has --set %s=%s: a sweep takes a key's last value\n",
                    s->key, s->value);
}

bool sweep_methods_prepare(request *r, sweep_methods *methods, error *err) {
    if (!add_methods(r, methods, err)) return false;
    warn_of_overridden_settings(&r->task);
    for (size_t i = 0; i < r->task.setting_count; i++)
        if (!hand_out(&r->task.settings[i], methods, err)) return false;
    for (const task *t = methods->tasks; t < methods->tasks + methods->count; t++)
        if (!task_check_settings(t, err))
            return methods->count > 1 && error_context(err, "for --method %s", t->method->name);
    return true;
}
