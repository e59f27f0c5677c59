#include "process/program.h"

#include <string.h>

cleave_program *program_find(const program_set *programs, const char *name, bool allows_exec,
                             error *err) {
    cleave_program *found = !*name                    ? programs->own
                            : programs->find_built_in ? programs->find_built_in(name)
                                                      : NULL;
    if (!found)
        error_set(err, "its agent is the wrong executable: start %s on each host",
                  *name ? "cleave-node" : "your own program");
    else if (strcmp(name, "exec") == 0 && !allows_exec)
        error_set(err, "its agent runs the command of --exec only if it has --allow-exec");
    else
        return found;
    return NULL;
}
