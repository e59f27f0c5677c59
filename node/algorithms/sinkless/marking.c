/* The pre-shattering step (Algorithm 1): random edges are marked and get random directions. */
#include "common/ports.h"
#include "sinkless/sinkless.h"

enum { UNMARKED, TO_LARGER_ID, TO_SMALLER_ID, KINDS_OF_MARK };

static void draw_marks(cleave_vertex *v, cleave_ratio probability, uint64_t *direction) {
    uint64_t *mark = port_values(v, UNMARKED);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (leads_to_larger_id(v, port) &&
            cleave_random_below(v, probability.denominator) < probability.numerator)
            mark[port] = TO_LARGER_ID + cleave_random_below(v, 2);
    share_per_edge(v, KINDS_OF_MARK, mark);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (mark[port] != UNMARKED)
            direction[port] = (mark[port] == TO_LARGER_ID) == leads_to_larger_id(v, port);
}

bool mark_edges(cleave_vertex *v, const marking *plan, uint64_t *direction) {
    draw_marks(v, plan->probability, direction);
    publish_directions(v, direction);
    uint32_t out = count_ports(v, direction, OUTGOING), in = count_ports(v, direction, INCOMING);
    bool needy = plan->needs_out || plan->needs_in, type_1 = needy && out + in > plan->most_marked;
    if (type_1) cleave_broadcast(v, 1);
    if (needy)
        cleave_publish_role(v, type_1                                         ? "bad, Type I"
                               : out < plan->needs_out || in < plan->needs_in ? "bad, Type III"
                                                                              : "good");
    cleave_next_round(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (type_1 || cleave_receive(v, port).data) direction[port] = CLEAVE_UNDECIDED;
    bool type_2 = needy && cleave_has_mail(v);
    publish_directions(v, direction);
    if (type_2 && !type_1) cleave_publish_role(v, "bad, Type II");
    if (!type_1 && !type_2 && out >= plan->needs_out && in >= plan->needs_in) return false;
    cleave_count(v, "bad_vertices", 1);
    cleave_count(v, type_1 ? "bad_type_1" : type_2 ? "bad_type_2" : "bad_type_3", 1);
    return true;
}
