#include "report/warnings.h"

#include "report/damage.h"

void warnings_add(warning_tally *tally, const char *text) {
    if (!tally->counts) tally->counts = json_object();
    json_t *earlier = json_object_get(tally->counts, text);
    json_int_t count = json_integer_value(earlier) + 1;
    json_object_set_new_nocheck(tally->counts, text, json_integer(count));
}

void warnings_add_run(warning_tally *tally, const outcome *o, bool ignores_zero_chance) {
    tally->runs++;
    if (o->status > STATUS_UNVERIFIED) return;
    for (size_t i = 0; i < o->faults->count; i++) {
        const fault *f = &o->faults->items[i];
        if (o->faults->items[i].has_fired || (!f->p_e9 && ignores_zero_chance)) continue;
        error warning;
        error_set(&warning, "the fault %s never fired", text_quote(text_view(f->text)).text);
        warnings_add(tally, warning.text);
    }
}

void warnings_finish(warning_tally *tally, FILE *out) {
    const char *text = NULL;
    json_t *count = NULL;
    json_object_foreach(tally->counts, text, count) {
        fprintf(out, "warning   %s", text);
        if (tally->runs > 1)
            fprintf(out, " (in %s of %s runs)",
                    text_count((uint64_t)json_integer_value(count)).text,
                    text_count(tally->runs).text);
        putc('\n', out);
    }
    json_decref(tally->counts);
}
