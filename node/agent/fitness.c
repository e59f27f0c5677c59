#include "agent/fitness.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* The shell is asked, because the word may be one of its own, such as `cd`. */
static bool shell_finds(char *word, error *err) {
    char *argv[] = {"sh", "-c", "command -v -- \"$0\" >/dev/null", word, NULL};
    pid_t pid = 0;
    int status = 1;
    if (posix_spawn(&pid, "/bin/sh", NULL, NULL, argv, environ) == 0)
        TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
    return status == 0 || error_set(err, "its shell cannot find %s", word);
}

static bool has_script(const char *script, fingerprint *print, error *err) {
    return fingerprint_add(print, script, err) ||
           error_append(
               err,
               ". If the command does not need that file, start this agent with --trust-build");
}

void fitness_answer(const fitness *f, const agent_options *options, wire_reader *in, buffer *out) {
    char program[MAX_NAME_BYTES];
    wire_get_text(in, program, sizeof program);
    bool recovers = wire_get(in);
    char *executable = wire_get_string(in), *script = wire_get_string(in);
    fingerprint of_file = f->of_file;
    error cause = {""};
    bool fit = program_find(f->programs, program, options->allows_exec, &cause) &&
               (!recovers || can_keep_logs(&cause));
    if (fit && options->allows_exec && *executable) fit = shell_finds(executable, &cause);
    if (fit && options->allows_exec && *script && !options->trusts_build)
        has_script(script, &of_file, &cause);
    free(executable);
    free(script);
    wire_begin(out, FRAME_FITNESS);
    wire_put_text(out, cause.text);
    wire_put(out, options->trusts_build);
    wire_put_bytes(out, fingerprint_view(&of_file));
    wire_put_bytes(out, fingerprint_view(&f->of_all));
}
