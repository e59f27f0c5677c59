/* cleave-node: the host agent, with the built-in algorithms and the bridge to other languages. */
#include <string.h>

#include "agent/agent.h"
#include "built_in.h"
#include "exec/exec.h"

static cleave_program *find(const char *name) {
    return strcmp(name, "exec") == 0 ? exec_program : built_in_find(name);
}

int main(int argc, char **argv) {
    (void)argc;
    return agent_main(argv, &(program_set){.find_built_in = find, .sharing = STACKS_BY_ANCESTRY});
}
