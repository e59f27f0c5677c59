/* The one list of methods. The coordinator, cleave-node and the functions of cleave_algorithms.h
 * are all made from it: a file defines three macros, and then includes the list.
 *
 * METHOD(problem, name, function, graphs, ...) runs `function` of node/algorithms, and offers it to
 * users' programs as cleave_FUNCTION. `graphs` is SIMPLE_GRAPH if it cannot handle parallel edges.
 *
 * BENCHMARK takes the same arguments. It runs the function, but does not offer it.
 *
 * GUARANTEE(problem, name, ...) has no function: it is only checked, or it chooses another method.
 *
 * The further arguments are for the coordinator alone. They are the guarantee in words, its bound,
 * the keys for --set, and then any other fields of `method` in coordinator/catalog/methods.h. The
 * first method of a problem is its default. */
#define ANY_GRAPH true
#define SIMPLE_GRAPH false
#define SEARCH_KEYS "start=hash|worst copy_degree searches levels steps budget"
#define FLOW_KEYS "start=random|worst length phase_rounds"
#define PER_COLOR " edges of each colour at every vertex"
#define PER_DIRECTION "in- and out-degree at most "
#define NO_SINK "an outgoing edge at every vertex of degree 3 or more"

METHOD("edge-color", "deterministic", color_deterministic, ANY_GRAPH,
       "a proper colouring with at most (2+ε)Δ colours", bound_two_plus_eps,
       "depth level_searches " SEARCH_KEYS, .paper_schedule = schedule_coloring,
       .run_caveat = caveat_no_splits)
METHOD("edge-color", "randomized", color_randomized, ANY_GRAPH,
       "a proper colouring with at most (4+ε)Δ colours", bound_four_plus_eps,
       "x trial_degree part_degree depth level_searches " SEARCH_KEYS,
       .paper_needs = needs_eps_below_one)
METHOD("edge-color", "coarse", color_coarse, ANY_GRAPH,
       "a proper colouring within f(Δ) = (2x-1)·f(⌈Δ/x⌉), or 2Δ-1 for Δ ≤ x", bound_coarse, "x")
METHOD("edge-color", "panconesi-rizzi", color_panconesi_rizzi, ANY_GRAPH,
       "a proper colouring with at most 2Δ-1 colours", bound_greedy, "")
METHOD("edge-color", "trial", color_trial, ANY_GRAPH,
       "a proper colouring with at most 2Δ-1 colours", bound_greedy, "")
METHOD("edge-color", "kempe", color_kempe, ANY_GRAPH,
       "a proper colouring with at most Δ+1 colours, or Δ if the graph is bipartite", bound_kempe,
       "patience spare", .restate = restate_with_spare, .run_caveat = caveat_slow_kempe,
       .parallel_guarantee = "a proper colouring with Δ colours if the graph is bipartite, or else "
                             "at most min(Δ+μ, ⌊3Δ/2⌋) for multiplicity μ")

METHOD("split", "deterministic", split_deterministic, ANY_GRAPH, "at most ⌈(1+ε)d/2⌉" PER_COLOR,
       bound_half_own, SEARCH_KEYS, .paper_guarantee = "at most ⌊(1+ε)Δ/2⌋" PER_COLOR,
       .paper_bound = bound_half_down, .paper_needs = needs_token_search,
       .paper_schedule = schedule_split, .caveat = caveat_upper_bound)
METHOD("split", "randomized", split_randomized, ANY_GRAPH, "at most ⌈(1+ε)d/2⌉" PER_COLOR,
       bound_half_own, FLOW_KEYS " searches", .paper_guarantee = "at most ⌈(1+ε)Δ/2⌉" PER_COLOR,
       .paper_bound = bound_half_up, .paper_needs = needs_eps_below_one,
       .paper_schedule = schedule_random_split, .caveat = caveat_upper_bound)

METHOD("orient", "deterministic", orient_deterministic, ANY_GRAPH, PER_DIRECTION "⌈(1+ε)d/2⌉",
       bound_half_own, SEARCH_KEYS, .paper_guarantee = PER_DIRECTION "⌊(1+ε)Δ/2⌋",
       .paper_bound = bound_half_down, .paper_needs = needs_token_search,
       .paper_schedule = schedule_orient, .caveat = caveat_upper_bound)
METHOD("orient", "randomized", orient_randomized, ANY_GRAPH, PER_DIRECTION "⌈(1+ε)d/2⌉",
       bound_half_own, FLOW_KEYS, .paper_guarantee = PER_DIRECTION "⌈(1+ε)Δ/2⌉",
       .paper_bound = bound_half_up, .paper_needs = needs_eps_below_one,
       .paper_schedule = schedule_random_orient, .caveat = caveat_upper_bound)

METHOD("sinkless", "deterministic", sinkless_deterministic, SIMPLE_GRAPH, NO_SINK, bound_zero,
       "degree", .caveat = caveat_sinkless)
METHOD("sinkless", "randomized", sinkless_randomized, SIMPLE_GRAPH, NO_SINK, bound_zero,
       "degree high_degree radius", .caveat = caveat_sinkless)
METHOD("sinkless", "donor", sinkless_donor, SIMPLE_GRAPH, NO_SINK, bound_zero, "",
       .caveat = caveat_sinkless)

METHOD("balanced", "deterministic", balanced_deterministic, SIMPLE_GRAPH,
       "in- and out-degree at least ⌊d/4⌋", bound_quarter, "degree", .caveat = caveat_balanced)
METHOD("balanced", "randomized", balanced_randomized, SIMPLE_GRAPH,
       "in- and out-degree at least ⌊(1/6-ε)d⌋", bound_sixth, "degree", .caveat = caveat_balanced)

METHOD("low-outdegree", "flow", low_outdegree_flow, ANY_GRAPH, "out-degree at most ⌈(1+ε)a⌉",
       bound_near_density, FLOW_KEYS, .paper_needs = needs_eps_below_one,
       .paper_schedule = schedule_flow, .caveat = caveat_upper_bound, .allows_zero_eps = true)
METHOD("low-outdegree", "peel", low_outdegree_peel, ANY_GRAPH,
       "no directed cycle, and out-degree at most ⌊(2+ε)a⌋", bound_peel, "",
       .verify = verify_acyclic, .allows_zero_eps = true)

METHOD("pseudoforests", "flow", pseudoforests_flow, ANY_GRAPH, "at most ⌈(1+ε)a⌉ pseudoforests",
       bound_near_density, FLOW_KEYS, .paper_needs = needs_eps_below_one,
       .paper_schedule = schedule_flow, .allows_zero_eps = true)

GUARANTEE("forests", "auto", "at most ⌊(2+ε)a⌋ forests, or for a large a the (1+8ε)a of stars",
          bound_any_forests, "", .allows_zero_eps = true, .choose = choose_forests)
METHOD("forests", "stars", forests_stars, SIMPLE_GRAPH,
       "forests, and for a large a at most (1+8ε)a of them", bound_stars, FLOW_KEYS,
       .paper_needs = needs_eps_below_one, .paper_schedule = schedule_flow, .caveat = caveat_stars,
       .needs_known_arboricity = true)
METHOD("forests", "peel", forests_peel, ANY_GRAPH, "at most ⌊(2+ε)a⌋ forests", bound_peel, "",
       .allows_zero_eps = true)
METHOD("forests", "cycles", forests_cycles, ANY_GRAPH,
       "at most 2k forests and usually k plus a few, where k is about (1+ε/2)a", bound_cycles,
       FLOW_KEYS " reach peel_cap", .paper_guarantee = "at most 2⌈(1+ε)a⌉ forests",
       .paper_bound = bound_twice_near_density, .paper_needs = needs_eps_below_one,
       .paper_schedule = schedule_flow, .allows_zero_eps = true, .needs_known_arboricity = true)

BENCHMARK("flood", "default", benchmark_flood, ANY_GRAPH,
          "16 bytes each way on every edge in every round", bound_flood, "rounds",
          .anonymous = true)
BENCHMARK("relay", "default", benchmark_relay, ANY_GRAPH, "one token on one edge in every round",
          bound_relay, "rounds", .needs_dense_ids = true)

GUARANTEE("mis", "default", "1 on the vertices of a maximal independent set, and 0 on the others",
          NULL, "")
GUARANTEE("matching", "default", "1 on the edges of a maximal matching, and 0 on the others", NULL,
          "")
GUARANTEE("vertex-color", "default", "a proper colouring of the vertices", NULL, "")
GUARANTEE("vertex-color", "greedy", "a proper colouring of the vertices with at most Δ+1 colours",
          bound_greedy_vertices, "")
GUARANTEE("spanning-tree", "default",
          "1 on the edges of a spanning tree of each component, and 0 on the others", NULL, "")
GUARANTEE("mst", "default",
          "1 on the edges of a lightest spanning tree of each component, and 0 on the others", NULL,
          "")
GUARANTEE("shortest-paths", "default",
          "each vertex's distance from the root, and inf or no value where it has none", NULL,
          "root=LABEL source=LABEL")
GUARANTEE("consensus", "default",
          "one value on all that are not faulty, which is an input and not only a traitor's", NULL,
          "")
GUARANTEE("leader", "default", "1 on one vertex that is not faulty, and 0 on the others", NULL, "")

#undef METHOD
#undef BENCHMARK
#undef GUARANTEE
