/* The outputs that only Python has: text that is a literal, such as that of a tuple. */
#pragma once

#include "cleave.h"

void outputs_set_port_literal(cleave_vertex *v, uint32_t port, const char *text);
void outputs_set_vertex_literal(cleave_vertex *v, const char *text);
