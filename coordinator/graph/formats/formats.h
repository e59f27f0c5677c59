/* The readers of graph files. Each has a file of its own and a row in graph/read.c. */
#pragma once

#include "graph/builder.h"
#include "text/source.h"

typedef bool format_reader(source *in, builder *out);

format_reader read_edge_list;
