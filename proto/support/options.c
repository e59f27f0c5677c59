#include "support/options.h"

#include <ctype.h>
#include <stdlib.h>

#include "support/utf8.h"

static bool take_text(char *text, void *field) { return *(*(const char **)field = text); }
static bool take_flag(char *text, void *field) { return *(bool *)field = !text; }

const option_kind OPTION_TEXT = {take_text, "a value that is not empty"};
const option_kind OPTION_FLAG = {take_flag, "no value"};

char *options_variable(const char *name) {
    char variable[64];
    snprintf(variable, sizeof variable, "CLEAVE_%s", name + strlen("--"));
    for (char *c = variable; *c; c++) *c = (char)(*c == '-' ? '_' : toupper(*c));
    char *value = getenv(variable);
    return value && *value ? value : NULL;
}

/* A prefix has to fit only one option. */
static const option *find_option(option_set set, const char *name) {
    const option *found = NULL;
    size_t matches = 0;
    if (strcasecmp(name, "-h") == 0) name = "--help";
    if (strcasecmp(name, "--output") == 0) name = "-o";
    for (const option *o = set.table; o->name; o++) {
        if (!(o->commands & set.command) || strncasecmp(name, o->name, strlen(name)) != 0) continue;
        if (strcasecmp(name, o->name) == 0) return o;
        found = o;
        matches++;
    }
    return set.takes_prefixes && matches == 1 ? found : NULL;
}

/* Takes `--name=value` or `--name value` from the words at `*next`. */
static bool take_option(option_set set, char *target, char ***next, error *err) {
    char *word = *(*next)++, *equals = strchr(word, '='), *value = equals ? equals + 1 : NULL;
    char name[256];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const option *o = find_option(set, name);
    if (!o) return error_set(err, "there is no option %s here", text_quote(text_view(name)).text);
    if (o->placeholder && !value && !(value = *(*next)++))
        return error_set(err, "%s takes %s", o->name, o->kind->expected);
    if (set.note) set.note(target, o, value);
    return o->kind->take(value, target + o->offset) ||
           error_set(err, "%s takes %s, not %s", o->name, o->kind->expected,
                     text_quote(text_view(value ? value : "")).text);
}

bool options_parse(option_set set, void *target, char **words, int *operand_count, error *err) {
    for (const option *o = set.table; o->name; o++) {
        char *value =
            o->commands & set.command && o->has_variable ? options_variable(o->name) : NULL;
        if (value && !o->kind->take(value, (char *)target + o->offset))
            return error_set(err, "the variable for %s takes %s", o->name, o->kind->expected);
    }
    bool only_operands = false;
    for (char **next = words; *next;) {
        if (only_operands || (*next)[0] != '-' || !(*next)[1])
            words[(*operand_count)++] = *next++;
        else if ((only_operands = strcmp(*next, "--") == 0))
            next++;
        else if (!take_option(set, target, &next, err))
            return false;
    }
    return true;
}

void options_print(option_set set, FILE *out) {
    for (const option *o = set.table; o->name; o++)
        if (o->commands & set.command && o->help)
            fprintf(out, "  %s %-*s %s\n", o->name, 25 - (int)strlen(o->name),
                    o->placeholder ? o->placeholder : "", o->help);
}
