/* Applies the placement to the hosts that have joined. */
#pragma once

#include "run/base/record.h"
#include "run/fleet/fleet.h"

/* Gives every process a host, and writes that into the record. Fails if the run does not fit. */
bool hosting_place(const run_inputs *given, fleet *f, run_record *record, error *err);
