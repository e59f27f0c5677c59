#include "cli/sweep_variants.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "support/memory.h"
#include "support/number.h"
#include "text/text.h"

enum { MOST_VARIANTS = 100000 };

/* The list then owns the word. */
static char *copy_of(bytes text) { return memory_format("%.*s", (int)text.size, text.data); }

/* ---- Parsing ---- */

/* An item is a value, or a range of whole numbers such as 1..5. A range that is too long is cut
 * off just above the limit, which the caller checks. */
static bool add_item(word_list *values, bytes item) {
    char *text = copy_of(item), *dots = strstr(text, "..");
    uint64_t first = 0, last = 0;
    if (dots) *dots = '\0';
    bool is_range = dots && number_parse(text, 0, INT64_MAX, &first) &&
                    number_parse(dots + 2, 0, INT64_MAX, &last);
    free(text);
    if (!is_range) word_list_add(values, copy_of(item));
    for (uint64_t n = first; is_range && n <= last && values->count <= MOST_VARIANTS; n++)
        word_list_add(values, memory_format("%" PRIu64, n));
    return item.size && (!is_range || first <= last);
}

static bool add_values(word_list *values, const char *list) {
    bool valid = *list;
    for (bytes rest = text_view(list); valid && rest.size;)
        valid = add_item(values, text_trim(text_next_field(&rest, ',')));
    return valid;
}

static bool add_name(variant_set *set, const char *text, error *err) {
    size_t size = 0;
    while (isalnum((unsigned char)text[size]) || text[size] == '_') size++;
    set->values = memory_resize(set->values, set->names.count + 1, sizeof *set->values);
    word_list *values = &set->values[set->names.count];
    *values = (word_list){0};
    char *name = memory_format("%.*s", (int)size, text);
    word_list_add(&set->names, name);
    if (!size || text[size] != '=' || !add_values(values, text + size + 1))
        return error_set(err, "--vary takes NAME=LIST, such as k=1..4 or p=0.1,0.5, not %s",
                         text_quote(text_view(text)).text);
    for (size_t i = 0; i + 1 < set->names.count; i++)
        if (strcmp(set->names.items[i], name) == 0)
            return error_set(err, "--vary gives %s twice", name);
    if (values->count > MOST_VARIANTS / set->count)
        return error_set(err, "--vary gives more than %s combinations",
                         text_count(MOST_VARIANTS).text);
    set->count *= values->count;
    return true;
}

static bool starts_with_placeholder(const char *text, const char *name) {
    size_t size = strlen(name);
    return *text == '{' && strncmp(text + 1, name, size) == 0 && text[size + 1] == '}';
}

static bool check_used(const word_list *pattern, const char *name, error *err) {
    for (size_t i = 0; i < pattern->count; i++)
        for (const char *rest = pattern->items[i]; *rest; rest++)
            if (starts_with_placeholder(rest, name)) return true;
    return error_set(err, "--vary %s needs {%s} in another argument, as in --set rounds={%s}", name,
                     name, name);
}

bool variants_take(variant_set *set, char **argv, error *err) {
    const size_t size = strlen("--vary");
    bool only_operands = false, valid = true;
    set->count = 1;
    for (char **word = argv; valid && *word; word++) {
        only_operands |= strcmp(*word, "--") == 0;
        bool is_vary = !only_operands && strncasecmp(*word, "--vary", size) == 0;
        if (is_vary && (*word)[size] == '=')
            valid = add_name(set, *word + size + 1, err);
        else if (is_vary && !(*word)[size])
            valid = add_name(set, word[1] ? *++word : "", err);
        else
            word_list_add(&set->pattern, copy_of(text_view(*word)));
    }
    for (size_t i = 0; valid && i < set->names.count; i++)
        valid = check_used(&set->pattern, set->names.items[i], err);
    if (!valid || !set->names.count) return valid;
    variants_spell(set, 0, &set->first);
    memcpy(argv, set->first.items, (set->first.count + 1) * sizeof *argv);
    return true;
}

void variants_free(variant_set *set) {
    for (size_t i = 0; i < set->names.count; i++) word_list_free(&set->values[i]);
    free(set->values);
    word_list_free(&set->names);
    word_list_free(&set->pattern);
    word_list_free(&set->first);
}

/* ---- One variant ---- */

const char *variants_value(const variant_set *set, size_t variant, size_t name) {
    for (size_t later = name + 1; later < set->names.count; later++)
        variant /= set->values[later].count;
    return set->values[name].items[variant % set->values[name].count];
}

/* Braces around anything but a name stay, as {rate} and {host} have to. */
static char *fill(const variant_set *set, size_t variant, const char *pattern) {
    char *word = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&word, &size);
    while (*pattern) {
        size_t name = 0;
        while (name < set->names.count && !starts_with_placeholder(pattern, set->names.items[name]))
            name++;
        if (name == set->names.count) {
            putc(*pattern++, out);
            continue;
        }
        fputs(variants_value(set, variant, name), out);
        pattern += strlen(set->names.items[name]) + strlen("{}");
    }
    fclose(out);
    return word;
}

void variants_spell(const variant_set *set, size_t variant, word_list *words) {
    for (size_t i = 0; i < set->pattern.count; i++)
        word_list_add(words, fill(set, variant, set->pattern.items[i]));
}
