/* cleave-node: the host agent, with the built-in algorithms. */
#include "agent/agent.h"
#include "programs.h"

int main(int argc, char **argv) { return agent_main(argc, argv, programs_find); }
