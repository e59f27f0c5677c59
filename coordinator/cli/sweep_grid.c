#include "cli/sweep_grid.h"

#include <stdlib.h>

#include "cli/experiment.h"
#include "support/memory.h"
#include "support/number.h"

/* Removes the first item from a list with commas. The caller frees the item. */
static char *next_item(bytes *list) {
    bytes field = text_trim(text_next_field(list, ','));
    return memory_format("%.*s", (int)field.size, field.data);
}

static grid_fraction *add_fraction(fraction_list *list, char *text) {
    list->items = memory_resize(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count] = (grid_fraction){.text = text};
    return &list->items[list->count++];
}

static bool parse_fractions(const char *option, const char *text, fraction_list *list, error *err) {
    for (bytes rest = text_view(text); rest.size;) {
        grid_fraction *f = add_fraction(list, next_item(&rest));
        if (!number_parse_e9(f->text, &f->billionths) || f->billionths > BILLION)
            return error_set(err,
                             "%s takes numbers from 0 to 1, with commas between them and at most 9 "
                             "decimals, not %s",
                             option, text_quote(text_view(f->text)).text);
    }
    return true;
}

static bool parse_rates(const request *r, fraction_list *rates, error *err) {
    bool has_placeholder = false;
    for (size_t i = 0; i < r->faults.count; i++)
        has_placeholder |= strstr(r->faults.items[i], "{rate}") != NULL;
    if (has_placeholder != (r->rates != NULL))
        return error_set(err,
                         "--rates goes with a fault that has {rate} in it, such as drop:p={rate}");
    if (r->rates) return parse_fractions("--rates", r->rates, rates, err);
    add_fraction(rates, NULL);
    return true;
}

/* ---- Methods ---- */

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

static bool add_method(request *r, const char *name, sweep_grid *grid, error *err) {
    grid->tasks = memory_resize(grid->tasks, grid->task_count + 1, sizeof *grid->tasks);
    task *t = &grid->tasks[grid->task_count++];
    if (t == grid->tasks) return prepare_first(r, name, t, err);
    *t = grid->tasks[0];
    return problem_choose(t, t->problem->name, name, err);
}

static bool add_methods(request *r, sweep_grid *grid, error *err) {
    if (!r->method) return add_method(r, NULL, grid, err);
    bool added = true;
    for (bytes rest = text_view(r->method); added && rest.size;) {
        char *name = next_item(&rest);
        added = add_method(r, name, grid, err);
        free(name);
    }
    return added;
}

/* A single method gets even an unknown key, so that task_check_settings can list its own keys. */
static bool assign_setting(const setting *s, sweep_grid *grid, error *err) {
    bool known = false;
    for (task *t = grid->tasks; t < grid->tasks + grid->task_count; t++) {
        if (grid->task_count > 1 && !task_knows_setting(t, s->key)) continue;
        t->settings[t->setting_count++] = *s;
        known = true;
    }
    return known || error_set(err, "none of these methods has a setting %s (see `cleave list`)",
                              text_quote(text_view(s->key)).text);
}

/* A user who repeats a key may expect the sweep to go through its values. */
void sweep_grid_warn_of_overridden_settings(const task *t) {
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++)
        if (strcmp(task_setting(t, s->key), s->value) != 0)
            fprintf(stderr,
                    "warning   no run has --set %s=%s: a sweep takes a key's last value, and "
                    "--vary goes through several\n",
                    s->key, s->value);
}

static bool prepare_methods(request *r, sweep_grid *grid, error *err) {
    if (!add_methods(r, grid, err)) return false;
    for (size_t i = 0; i < r->task.setting_count; i++)
        if (!assign_setting(&r->task.settings[i], grid, err)) return false;
    for (const task *t = grid->tasks; t < grid->tasks + grid->task_count; t++)
        if (!task_check_settings(t, err))
            return grid->task_count > 1 && error_context(err, "for --method %s", t->method->name);
    return true;
}

/* ---- The whole grid ---- */

static bool check_eps(const sweep_grid *grid, error *err) {
    for (size_t i = 0; i < grid->task_count; i++) {
        task t = grid->tasks[i];
        for (size_t j = 0; j < grid->eps.count; j++) {
            t.eps_e9 = grid->eps.items[j].billionths;
            if (!problem_check_parameters(&t, err)) return false;
        }
    }
    return true;
}

bool sweep_grid_prepare(request *r, sweep_grid *grid, error *err) {
    return seeds_parse(r->seeds, &grid->seeds, err) && parse_rates(r, &grid->rates, err) &&
           parse_fractions("--eps", r->eps_list, &grid->eps, err) &&
           prepare_methods(r, grid, err) && check_eps(grid, err);
}

static void free_fractions(fraction_list *list) {
    for (size_t i = 0; i < list->count; i++) free(list->items[i].text);
    free(list->items);
}

void sweep_grid_free(sweep_grid *grid) {
    free(grid->tasks);
    free(grid->seeds.ranges);
    free_fractions(&grid->eps);
    free_fractions(&grid->rates);
}
