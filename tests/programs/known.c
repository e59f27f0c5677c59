/* Outputs all that cleave_known gives, as a JSON object of numbers. */
#include <stdio.h>

#include "cleave.h"
#include "known.h"

#define REAL_COUNT(x) x
#define REAL_FLAG(x) x
#define REAL_BILLIONTHS(x) ((double)(x).numerator / (double)(x).denominator)
#define PRINT(name, kind, value)                                                                   \
    print_global(&at, #name, (double)REAL_##kind(cleave_known(v)->name));

static void print_global(char **at, const char *name, double value) {
    *at += sprintf(*at, "\"%s\": %g,", name, value);
}

static void known(cleave_vertex *v) {
    char text[4096] = "{", *at = text + 1;
    KNOWN_GLOBALS(PRINT)
    at[-1] = '}';
    cleave_output_vertex_text(v, text);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, known); }
