/* An output is published too, so that a program's state ends as its result. */
#pragma once

#include "engine/state.h"

/* `kind` and `place` are as for recorder_set. */
void publish_output(trace_recorder *r, trace_kind kind, uint32_t place, output_value value);
