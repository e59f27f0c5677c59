/* Listens for host agents, and adds to the fleet those that may take part. */
#pragma once

#include "listener.h"
#include "run/base/console.h"
#include "run/fleet/builds.h"
#include "run/fleet/fleet.h"

typedef struct {
    fleet *fleet;
    console *console;
    bool takes_spares;
    address listen_address; /* With the real port, once it listens. */
    credentials credentials;
    listener listener;
    build_check builds;
    struct applicant
        *applicants; /* The agents that have not said yet whether they can run the task. */
    phrase refusals; /* "; turned away ADDRESS: CAUSE" for each, to explain a missing host. */
} join_listener;

bool join_open(join_listener *d, fleet *f, console *out, const run_inputs *given, error *err);
/* Whom the run still waits for, as in "1 of 3 hosts to join (joined: a, b)". */
phrase join_missing(const join_listener *d);
void join_close(join_listener *d);
