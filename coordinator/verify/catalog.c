/* The table of problems and methods. A row's program is in node/algorithms/programs.c. */
#include "verify/bounds.h"
#include "verify/verifiers.h"

#define SEARCH_KEYS "start copy_degree searches levels steps budget"

const problem problems[] = {
    {"edge-color",
     SHAPE_COLORS,
     "colours",
     verify_coloring,
     {{"deterministic", "a proper colouring with at most (2+ε)Δ colours", bound_two_plus_eps,
       "depth " SEARCH_KEYS},
      {"panconesi-rizzi", "a proper colouring with at most 2Δ-1 colours", bound_greedy, ""}}},
    {"split",
     SHAPE_COLORS,
     "edges of one colour at a vertex",
     verify_split,
     {{"deterministic", "at most ⌈(1+ε)d/2⌉ edges of each colour at every vertex", bound_half_own,
       SEARCH_KEYS, "at most ⌊(1+ε)Δ/2⌋ edges of each colour at every vertex", bound_half_down,
       needs_token_search}}},
    {"flood",
     SHAPE_VERTEX_VALUES,
     "messages received",
     verify_flood,
     {{"default", "16 bytes each way on every edge in every round", bound_flood, "rounds"}}},
    {"relay",
     SHAPE_VERTEX_VALUES,
     "messages received",
     verify_relay,
     {{"default", "one token on one edge in every round", bound_relay, "rounds"}}},
    {0},
};
