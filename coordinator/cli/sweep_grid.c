#include "cli/sweep_grid.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"

/* The caller frees it. */
static char *next_item(bytes *list) {
    bytes field = text_trim(text_next_field(list, ','));
    return memory_format("%.*s", (int)field.size, field.data);
}

/* A seed, or FIRST..LAST. */
static bool parse_range(char *item, seed_range *range) {
    char *dots = strstr(item, "..");
    if (dots) *dots = '\0';
    return number_parse(item, 0, INT64_MAX, &range->first) &&
           number_parse(dots ? dots + 2 : item, range->first, INT64_MAX, &range->last);
}

static bool parse_seeds(const char *list, sweep_grid *grid, error *err) {
    bool valid = true;
    for (bytes rest = text_view(list); valid && rest.size;) {
        char *item = next_item(&rest);
        grid->seeds = memory_resize(grid->seeds, grid->seed_range_count + 1, sizeof *grid->seeds);
        valid = parse_range(item, &grid->seeds[grid->seed_range_count++]);
        free(item);
    }
    return valid || error_set(err, "--seeds takes seeds and ranges, such as 0..9 or 1,5,7");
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
    bool marked = false;
    for (size_t i = 0; i < r->faults.count; i++)
        marked |= strstr(r->faults.items[i], "{rate}") != NULL;
    if (marked != (r->rates != NULL))
        return error_set(err,
                         "--rates goes with a fault that has {rate} in it, such as drop:p={rate}");
    if (r->rates) return parse_fractions("--rates", r->rates, rates, err);
    add_fraction(rates, NULL);
    return true;
}

bool sweep_grid_parse(const request *r, sweep_grid *grid, error *err) {
    return parse_seeds(r->seeds, grid, err) && parse_rates(r, &grid->rates, err) &&
           parse_fractions("--eps", r->eps_list, &grid->eps, err);
}

static void free_fractions(fraction_list *list) {
    for (size_t i = 0; i < list->count; i++) free(list->items[i].text);
    free(list->items);
}

void sweep_grid_free(sweep_grid *grid) {
    free(grid->seeds);
    free_fractions(&grid->eps);
    free_fractions(&grid->rates);
}
