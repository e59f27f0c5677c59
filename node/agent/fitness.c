#include "agent/fitness.h"

#include <stdlib.h>

#include "frames.h"
#include "support/spool.h"

/* An executable may be run without being readable. Then it keeps the fingerprint of no file. */
fitness fitness_measure(const program_set *programs) {
    fitness f = {programs};
    error ignored;
    for (size_t i = 0; programs->files && programs->files[i]; i++) {
        fingerprint_add(&f.of_all, programs->files[i], &ignored);
        if (i == 0) f.of_file = f.of_all;
    }
    return f;
}

static bool can_keep_logs(error *err) {
    spool trial = {0};
    bool opened =
        spool_open_file(&trial, err) || error_context(err, "it cannot keep its logs for --recover");
    spool_free(&trial);
    return opened;
}

void fitness_answer(const fitness *f, const agent_options *options, wire_reader *in, buffer *out) {
    char program[MAX_NAME_BYTES];
    wire_get_text(in, program, sizeof program);
    bool recovers = wire_get(in);
    char *script = wire_get_string(in);
    fingerprint of_file = f->of_file;
    error cause = {""};
    if (program_find(f->programs, program, options->allows_exec, &cause) &&
        (!recovers || can_keep_logs(&cause)) && *script && options->allows_exec &&
        !options->trusts_build)
        fingerprint_add(&of_file, script, &cause);
    free(script);
    wire_begin(out, FRAME_FITNESS);
    wire_put_text(out, cause.text);
    wire_put(out, options->trusts_build);
    wire_put_bytes(out, fingerprint_view(&of_file));
    wire_put_bytes(out, fingerprint_view(&f->of_all));
}
