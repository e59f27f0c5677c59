/* A command line, parsed. */
#pragma once

#include <stdio.h>

#include "cli/sweep_variants.h"
#include "graph/input/read.h"
#include "run/run.h"

/* Each option names the commands that take it. */
typedef enum {
    FOR_RUN = 1,
    FOR_VERIFY = 2,
    FOR_INFO = 4,
    FOR_LIST = 8,
    FOR_GEN = 16,
    FOR_KEYGEN = 32,
    FOR_SWEEP = 64,
    FOR_HUNT = 128
} command_flag;

typedef struct {
    const char **items;
    size_t count;
} text_list;

/* What only `cleave hunt` takes. */
typedef struct {
    text_list allowed;
    const char *inputs, *ids, *directory;
    uint64_t max_runs, timeout_ms;
    bool asks;
    word_list run_words; /* The options that go to `cleave run` as they are. */
} hunt_request;

typedef struct {
    char **operands;
    int operand_count;
    task task;
    run_options run;
    const char *method, *output, *report, *html, *verify_as, *command;
    read_options input;
    text_list faults;
    const char *faults_file;
    const char *seeds, *eps_list, *rates; /* The grid of a sweep. */
    bool outputs;
    variant_set variants; /* The other fields hold the first of these. */
    hunt_request hunt;
    bool json, quiet, help;
} request;

/* `argv` holds the words after the command, and then NULL. Operands are moved to its front. */
bool request_parse(request *r, command_flag command, char **argv, error *err);
void request_free(request *r);
void request_print_options(FILE *out, command_flag command);
