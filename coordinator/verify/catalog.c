/* The table of problems and methods. A row's program is in node/algorithms/programs.c. */
#include "verify/bounds.h"
#include "verify/verifiers.h"

#define SEARCH_KEYS "start=hash|worst copy_degree searches levels steps budget"
#define FLOW_KEYS "start=random|worst length phase_rounds"
#define PER_COLOR " edges of each colour at every vertex"
#define PER_DIRECTION "in- and out-degree at most "

const problem problems[] = {
    {"edge-color",
     SHAPE_COLORS,
     "colours",
     verify_coloring,
     {{"deterministic", "a proper colouring with at most (2+ε)Δ colours", bound_two_plus_eps,
       "depth " SEARCH_KEYS},
      {"randomized", "a proper colouring with at most (4+ε)Δ colours", bound_four_plus_eps,
       "x trial_degree depth " SEARCH_KEYS, .paper_needs = needs_eps_below_one},
      {"coarse", "a proper colouring within f(Δ) = (2x-1)·f(⌈Δ/x⌉), or 2Δ-1 for Δ ≤ x",
       bound_coarse, "x"},
      {"panconesi-rizzi", "a proper colouring with at most 2Δ-1 colours", bound_greedy, ""},
      {"trial", "a proper colouring with at most 2Δ-1 colours", bound_greedy, ""}}},
    {"split",
     SHAPE_COLORS,
     "edges of one colour at a vertex",
     verify_split,
     {{"deterministic", "at most ⌈(1+ε)d/2⌉" PER_COLOR, bound_half_own, SEARCH_KEYS,
       "at most ⌊(1+ε)Δ/2⌋" PER_COLOR, bound_half_down, needs_token_search},
      {"randomized", "at most ⌈(1+ε)d/2⌉" PER_COLOR, bound_half_own, FLOW_KEYS " searches",
       "at most ⌈(1+ε)Δ/2⌉" PER_COLOR, bound_half_up, needs_eps_below_one}}},
    {"orient",
     SHAPE_ORIENTATION,
     "largest in- or out-degree",
     verify_orientation,
     {{"deterministic", PER_DIRECTION "⌈(1+ε)d/2⌉", bound_half_own, SEARCH_KEYS,
       PER_DIRECTION "⌊(1+ε)Δ/2⌋", bound_half_down, needs_token_search},
      {"randomized", PER_DIRECTION "⌈(1+ε)d/2⌉", bound_half_own, FLOW_KEYS,
       PER_DIRECTION "⌈(1+ε)Δ/2⌉", bound_half_up, needs_eps_below_one}}},
    {"low-outdegree",
     SHAPE_ORIENTATION,
     "largest out-degree",
     verify_out_degree,
     {{"flow", "out-degree at most ⌈(1+ε)a⌉", bound_near_density, FLOW_KEYS,
       .paper_needs = needs_eps_below_one}},
     .needs_arboricity = true},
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
