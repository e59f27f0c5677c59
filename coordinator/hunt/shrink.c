/* Zeller and Hildebrandt's delta debugging. The faults are cut into parts, and each part is tried
 * alone and then left out. If all those runs pass, the parts are halved. */
#include "hunt/shrink.h"

/* To try each of many small parts alone costs more than it gains. */
enum { MOST_PARTS_ALONE = 16 };

typedef struct {
    const trial *whole;
    size_t parts, next,
        alone; /* The first `alone` attempts keep a part, and the others drop one. */
} attempts;

/* With its last fault, a run also loses the word to the vertices that faults may strike. */
static bool make_attempt(void *context, trial *t) {
    attempts *a = context;
    if (a->next == a->alone + a->parts) return false;
    size_t count = a->whole->faults.count, part = a->next % a->parts;
    t->faults = struck_copy(&a->whole->faults, count * part / a->parts,
                            count * (part + 1) / a->parts, a->next++ < a->alone);
    hunt_case *c = a->whole->setting;
    t->setting = t->faults.count ? case_hold(c) : case_open(&c->key, false);
    return true;
}

static stream_end try_parts(tester *t, finding *found, size_t parts) {
    attempts a = {&found->trial, parts,
                  .alone = parts > 2 && parts <= MOST_PARTS_ALONE ? parts : 0};
    return tester_run(t, (trial_stream){make_attempt, NULL, &a, a.alone + parts}, found);
}

void shrink(tester *t, finding *found) {
    t->progress->shrunk_from = found->trial.faults.count;
    for (size_t parts = 2; found->trial.setting->task.lossy;) {
        size_t count = found->trial.faults.count ? found->trial.faults.count : 1;
        if (parts > count) parts = count;
        t->progress->shrinking = count;
        stream_end end = try_parts(t, found, parts);
        if (end == STREAM_CUT || (end == STREAM_PASSED && parts == count)) break;
        bool kept_one_part = 2 * found->trial.faults.count <= count;
        parts = end == STREAM_PASSED ? 2 * parts : kept_one_part || parts <= 2 ? 2 : parts - 1;
    }
    t->progress->shrinking = 0;
}

void shrink_as_trial(tester *t, finding *found) {
    size_t count = found->trial.faults.count;
    t->progress->shrinking = t->progress->shrunk_from = count ? count : 1;
    if (tester_run_one(t, &found->trial, &(uint64_t){0}, found) == STREAM_FAILED) shrink(t, found);
    t->progress->shrinking = 0;
}
