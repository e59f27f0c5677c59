/* Puts what a process tells of its own vertices and slots into the trace of the whole graph. */
#pragma once

#include "run/base/trace.h"
#include "run/plan/inputs.h"
#include "wire.h"

/* Reads the two lists of FRAME_DONE. */
void tracing_take(trace *t, const run_inputs *given, uint32_t process, wire_reader *in);
/* In a traced run, notes the same about every vertex of a process. */
void tracing_note_process(trace *t, const run_inputs *given, uint32_t process, trace_kind kind);
