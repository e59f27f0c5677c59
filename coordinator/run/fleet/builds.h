/* Sees to it that every host can run the task, and runs the same build of the user's program.
 *
 * The program's file on a host has to equal the coordinator's. What the coordinator cannot know has
 * to equal that of the first host: the modules that a Python program loads, and the executable
 * behind a script. */
#pragma once

#include "fingerprint.h"
#include "run/base/console.h"
#include "run/fleet/command_words.h"
#include "run/plan/inputs.h"
#include "wire.h"

typedef struct {
    const run_inputs *given;
    command_words command; /* What the command of --exec needs. */
    const char *file; /* The hosts are held to the coordinator's copy of this, unless it is NULL. */
    fingerprint of_file; /* The fingerprint of the coordinator's copy. */
    fingerprint of_all;  /* The fingerprint of the first host's file and modules. */
    char *first_host;    /* The name of the first host that was compared, or NULL. */
} build_check;

void builds_init(build_check *b, const run_inputs *given, console *out);
void builds_free(build_check *b);

/* Writes FRAME_TASK. */
void builds_ask(const build_check *b, buffer *out);
/* Takes the fields of FRAME_FITNESS, and says why the host cannot take part if that is so. */
bool builds_accept(build_check *b, const char *name, wire_reader *in, error *err);
