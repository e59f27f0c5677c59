#include "run/fleet/python.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool starts(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static bool is_script_of_its_own(FILE *file) {
    char *line = NULL;
    size_t capacity = 0;
    bool own = getline(&line, &capacity, file) > 0 && starts(line, "#!");
    while (own && getline(&line, &capacity, file) > 0)
        own = !starts(line, "import cleave") && !starts(line, "from cleave ");
    free(line);
    return own;
}

bool python_is_program(const char *path) {
    const char *extension = strrchr(path, '.');
    if (!extension || strcmp(extension, ".py") != 0) return false;
    FILE *file = access(path, X_OK) == 0 ? fopen(path, "re") : NULL;
    bool own = file && is_script_of_its_own(file);
    if (file) fclose(file);
    return !own;
}
