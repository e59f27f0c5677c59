/* Hands each frame from a vertex process to the module that it is for. */
#pragma once

#include "run/parts.h"

/* Returns the frame's type. */
uint64_t dispatch_frame(run_parts *r, uint32_t process, wire_reader *in);
