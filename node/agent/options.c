/* The command line of cleave-node. */
#include <getopt.h>

#include "agent/state.h"

static const char usage[] =
    "usage: cleave-node --join ADDR:PORT --key-file FILE\n"
    "\n"
    "Joins a run of `cleave` and hosts some of its vertices. A local run starts it by itself.\n"
    "\n"
    "  --join ADDR:PORT   where the coordinator listens\n"
    "  --key-file FILE    the run's key, or - for standard input\n";

int options_parse(agent_options *options, int argc, char **argv) {
    static const struct option known[] = {{"join", required_argument, NULL, 'j'},
                                          {"key-file", required_argument, NULL, 'k'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {0}};
    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        if (option == 'j') options->join = optarg;
        if (option == 'k') options->key_file = optarg;
        if (option == 'h') fputs(usage, stdout);
        if (option == 'v') puts("cleave-node " CLEAVE_VERSION);
        if (option == 'h' || option == 'v') return STATUS_OK;
        if (option == '?') return STATUS_BAD_INPUT;
    }
    if (optind == argc && options->join && options->key_file) return -1;
    fputs(usage, stderr);
    return STATUS_BAD_INPUT;
}
