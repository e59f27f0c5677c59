/* The commands of `cleave`. Each returns the exit status, and sets `err` unless that is 0. */
#pragma once

#include "cli/request.h"

typedef int command_function(request *r, error *err);

command_function command_run, command_verify, command_info, command_list, command_gen,
    command_keygen, command_sweep, command_hunt;

void command_gen_help(FILE *out);
