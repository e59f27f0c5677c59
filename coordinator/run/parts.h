/* The modules of one run, from the lowest layer up. Only the files of this folder see them all. */
#pragma once

#include "run/fleet/join.h"
#include "run/fleet/launch.h"
#include "run/processes/collect.h"
#include "run/rounds/injection.h"
#include "run/rounds/rounds.h"

typedef struct {
    run_record *record;
    run_status status;
    console console;

    plan plan;
    run_inputs given;
    barrier barrier;

    fleet fleet;
    join_listener joins;
    launch launch;

    roster roster;
    link_table links;
    recovery recovery;
    hosting hosting;
    collection collection;

    rounds rounds;
    pauses pauses;
    injector injector;
} run_parts;
