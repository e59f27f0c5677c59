/* Each end of an edge outputs a number of its own. */
#include "cleave.h"

static void disagree(cleave_vertex *v) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        cleave_output(v, port, cleave_id(v) + 2);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, disagree); }
