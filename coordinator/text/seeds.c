#include "text/seeds.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"
#include "text/text.h"

/* A seed, or FIRST..LAST. */
static bool parse_range(bytes field, seed_range *range) {
    char *item = memory_format("%.*s", (int)field.size, field.data), *dots = strstr(item, "..");
    if (dots) *dots = '\0';
    bool valid = number_parse(item, 0, INT64_MAX, &range->first) &&
                 number_parse(dots ? dots + 2 : item, range->first, INT64_MAX, &range->last);
    free(item);
    return valid;
}

bool seeds_parse(const char *text, seed_list *seeds, error *err) {
    for (bytes rest = text_view(text); rest.size;) {
        seeds->ranges = memory_resize(seeds->ranges, seeds->count + 1, sizeof *seeds->ranges);
        if (!parse_range(text_trim(text_next_field(&rest, ',')), &seeds->ranges[seeds->count++]))
            return error_set(err, "--seeds takes seeds and ranges, such as 0..9 or 1,5,7");
    }
    return true;
}
