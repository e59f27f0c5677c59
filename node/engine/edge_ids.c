#include "engine/edge_ids.h"

/* An edge is a cell of a square table: its row is the smaller ID, and its column the larger. The
 * rows from 2^31 on would not fit in 63 bits, so they are mirrored into the unused cells below the
 * diagonal. */
uint64_t engine_edge_id(const engine *e, uint64_t own_id, uint64_t neighbor_id, uint64_t copy) {
    uint64_t side = e->globals.id_limit;
    bool is_larger = own_id >= neighbor_id;
    uint64_t row = is_larger ? neighbor_id : own_id, column = is_larger ? own_id : neighbor_id;
    if (row >> 31) row = side - row, column = side - 1 - column;
    return 2 * ((copy * side + row) * side + column) + is_larger;
}

uint32_t engine_neighbor_id(const engine *e, uint64_t edge_id) {
    uint64_t side = e->globals.id_limit, row = edge_id / 2 / side % side,
             column = edge_id / 2 % side;
    if (column < row) row = side - row, column = side - 1 - column;
    return (uint32_t)(edge_id % 2 ? row : column);
}
