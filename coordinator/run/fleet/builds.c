#include "run/fleet/builds.h"

#include <elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "run/fleet/python.h"
#include "run/plan/setup.h"
#include "support/memory.h"

/* The first word of a command that names a file, such as mine.py in `python3 mine.py`. A file in a
 * folder called bin counts as an interpreter, which may differ between hosts. After an operator of
 * the shell, a name may mean another file or an output, so the search ends there. */
static char *find_script(const char *command) {
    for (const char *at = command; *at && !strchr(";&|<>$`(\n", *at);) {
        size_t size = strcspn(at, " \t'\";&|<>$`(\n");
        char *word = memory_format("%.*s", (int)size, at);
        struct stat info;
        if (!strstr(word, "bin/") && stat(word, &info) == 0 && S_ISREG(info.st_mode)) return word;
        free(word);
        at += size ? size : 1;
    }
    return NULL;
}

static bool is_machine_code(const char *path) {
    char start[SELFMAG] = "";
    FILE *in = fopen(path, "re");
    bool matches = in && fread(start, sizeof start, 1, in) && !memcmp(start, ELFMAG, SELFMAG);
    if (in) fclose(in);
    return matches;
}

/* The agent of a local run is the user's file by construction, even if that only starts another. */
void builds_init(build_check *b, const run_inputs *given) {
    const task *t = given->task;
    *b = (build_check){given};
    if (t->exec)
        b->file = find_script(t->program);
    else if (t->program && (python_is_program(t->program) || is_machine_code(t->program)))
        b->file = memory_format("%s", t->program);
    b->has_own_copy = b->file && !cluster_is_local(&given->options->cluster) &&
                      fingerprint_add(&b->of_file, b->file, &(error){0});
}

void builds_free(build_check *b) {
    free(b->file);
    free(b->first_host);
}

void builds_ask(const build_check *b, buffer *out) {
    wire_begin(out, FRAME_TASK);
    setup_put_program_name(out, b->given->task);
    wire_put(out, b->given->options->recover);
    wire_put_text(out, b->given->task->exec && b->has_own_copy ? b->file : "");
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
    if (b->has_own_copy && memcmp(&of_file, &b->of_file, sizeof of_file) != 0)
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
