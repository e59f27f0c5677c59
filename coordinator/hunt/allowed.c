#include "hunt/allowed.h"

#include <inttypes.h>

#include "text/spec.h"

static const struct {
    const char *name, *one, *several;
} kinds[ALLOW_KINDS] = {
    [ALLOW_REBOOT] = {"reboot", "reboot", "reboots"},
    [ALLOW_CRASH] = {"crash", "crash", "crashes"},
    [ALLOW_BYZANTINE] = {"byzantine", "traitor", "traitors"},
    [ALLOW_DROP] = {"drop", "lost message", "lost messages"},
    [ALLOW_LATE] = {"late", "late message", "late messages"},
    [ALLOW_DUPLICATE] = {"duplicate", "duplicated message", "duplicated messages"},
};

static bool take_number(spec *s, const char *key, const char *fallback, uint64_t least,
                        uint64_t *value, error *err) {
    bytes text = spec_take(s, text_view(key), text_view(fallback));
    return spec_number(text_view(key), text, least, INT32_MAX, value, err);
}

static bool read_lateness(allowed_faults *allowed, spec *s, error *err) {
    return take_number(s, "by", "3", 1, &allowed->longest_delay, err) &&
           spec_yes_or_no("overtake", spec_take(s, text_view("overtake"), (bytes){0}),
                          &allowed->overtakes, err);
}

static bool read_allowance(allowed_faults *allowed, bytes text, error *err) {
    spec s;
    allowed_kind kind = 0;
    if (!spec_parse(&s, text, err)) return false;
    while (kind < ALLOW_KINDS && !text_is(s.kind, kinds[kind].name)) kind++;
    if (kind == ALLOW_KINDS) {
        error_set(err, "a hunt cannot search for that kind. The kinds are:");
        for (kind = 0; kind < ALLOW_KINDS; kind++) error_append(err, " %s", kinds[kind].name);
        return false;
    }
    allowance *a = &allowed->kinds[kind];
    if (a->most) return error_set(err, "%s is allowed twice", kinds[kind].name);
    if (!take_number(&s, "max", "1", 0, &a->most, err)) return false;
    bytes at = spec_take(&s, text_view("at"), (bytes){0});
    a->last_clock = UINT64_MAX;
    return (!at.size || spec_span(at, &a->first_clock, &a->last_clock, err)) &&
           (kind != ALLOW_LATE || read_lateness(allowed, &s, err)) && spec_all_taken(&s, err);
}

bool allowed_add(allowed_faults *allowed, const char *text, error *err) {
    return read_allowance(allowed, text_view(text), err) ||
           error_context(err, "--allow %s", text_quote(text_view(text)).text);
}

uint64_t allowed_depth(const allowed_faults *allowed) {
    uint64_t depth = 0;
    for (allowed_kind kind = 0; kind < ALLOW_KINDS; kind++) depth += allowed->kinds[kind].most;
    return allowed->kinds[ALLOW_BYZANTINE].most ? UINT64_MAX : depth;
}

error allowed_describe(const allowed_faults *allowed) {
    error words = {""};
    for (allowed_kind kind = 0; kind < ALLOW_KINDS; kind++) {
        const allowance *a = &allowed->kinds[kind];
        if (!a->most) continue;
        error_append(&words, "%s %" PRIu64 " %s", *words.text ? " and" : "up to", a->most,
                     a->most == 1 ? kinds[kind].one : kinds[kind].several);
        if (kind == ALLOW_LATE)
            error_append(&words, " (by up to %" PRIu64 ", %s)", allowed->longest_delay,
                         allowed->overtakes ? "overtaken or not" : "never overtaken");
        if (kind == ALLOW_REBOOT)
            error_append(&words, " (in an executed round, before the vertex returns)");
        if (a->last_clock == UINT64_MAX) continue;
        if (kind == ALLOW_CRASH) error_append(&words, " in a step of the vertex");
        error_append(&words, " at clock %" PRIu64, a->first_clock);
        if (a->last_clock > a->first_clock) error_append(&words, "..%" PRIu64, a->last_clock);
    }
    if (!*words.text) error_set(&words, "no faults");
    return words;
}
