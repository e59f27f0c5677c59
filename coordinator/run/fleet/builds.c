#include "run/fleet/builds.h"

#include <elf.h>
#include <stdio.h>
#include <stdlib.h>

#include "run/fleet/python.h"
#include "run/plan/setup.h"
#include "support/memory.h"

static bool is_machine_code(const char *path) {
    char start[SELFMAG] = "";
    FILE *in = fopen(path, "re");
    bool matches = in && fread(start, sizeof start, 1, in) && !memcmp(start, ELFMAG, SELFMAG);
    if (in) fclose(in);
    return matches;
}

/* The agent of a local run is the user's file by construction, even if that only starts another. */
void builds_init(build_check *b, const run_inputs *given, console *out) {
    const task *t = given->task;
    *b = (build_check){given};
    if (!t->program || cluster_is_local(&given->options->cluster)) return;
    if (t->exec) b->command = command_words_find(t->program);
    if (t->exec || python_is_program(t->program) || is_machine_code(t->program))
        b->file = t->exec ? b->command.script : t->program;
    if (b->file && !fingerprint_add(&b->of_file, b->file, &(error){0})) b->file = NULL;
    if (t->exec && !b->file)
        console_note(out, "the command of --exec names no script that is here, so cleave cannot "
                          "check that all hosts have the same program");
}

void builds_free(build_check *b) {
    free(b->command.executable);
    free(b->command.script);
    free(b->first_host);
}

void builds_ask(const build_check *b, buffer *out) {
    wire_begin(out, FRAME_TASK);
    setup_put_program_name(out, b->given->task);
    wire_put(out, b->given->options->recover);
    wire_put_text(out, b->command.executable ? b->command.executable : "");
    wire_put_text(out, b->given->task->exec && b->file ? b->file : "");
}

static fingerprint take_fingerprint(wire_reader *in) {
    fingerprint print = {0};
    bytes field = wire_get_bytes(in);
    if (field.size == sizeof print.bytes)
        memcpy(print.bytes, field.data, field.size);
    else
        wire_fail(in);
    return print;
}

static bool compare(build_check *b, const char *name, fingerprint of_file, fingerprint of_all,
                    error *err) {
    if (b->file && memcmp(&of_file, &b->of_file, sizeof of_file) != 0)
        return error_set(err, "its program is not the coordinator's %s, or is another build of it",
                         b->file);
    if (b->first_host && memcmp(&of_all, &b->of_all, sizeof of_all) != 0)
        return error_set(err, "its program, or a module that it loads, is not that of host %s",
                         b->first_host);
    if (!b->first_host) b->first_host = memory_format("%s", name);
    b->of_all = of_all;
    return true;
}

bool builds_accept(build_check *b, const char *name, wire_reader *in, error *err) {
    wire_get_text(in, err->text, sizeof err->text);
    bool trusted = wire_get(in);
    fingerprint of_file = take_fingerprint(in), of_all = take_fingerprint(in);
    if (!wire_done(in)) return error_set(err, "it sent a malformed frame");
    if (*err->text) return false;
    return trusted || compare(b, name, of_file, of_all, err) ||
           error_append(
               err, ": copy the same files to every host, or start this agent with --trust-build");
}
