#include "programs.h"

#include <string.h>

static const struct {
    const char *name;
    cleave_program *program;
} programs[] = {
    {"edge-color/deterministic", program_color_deterministic},
    {"edge-color/panconesi-rizzi", program_color_panconesi_rizzi},
    {"split/deterministic", program_split_deterministic},
    {"flood/default", program_flood},
    {"relay/default", program_relay},
};

cleave_program *cleave_find_program(const char *name) {
    for (size_t i = 0; i < sizeof programs / sizeof programs[0]; i++)
        if (strcmp(programs[i].name, name) == 0) return programs[i].program;
    return NULL;
}
