#include "agent/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/number.h"
#include "support/output.h"
#include "support/system.h"

static const char usage[] =
    "usage: cleave-node --join ADDR:PORT --key-file FILE [OPTION...]\n"
    "\n"
    "Joins a run of `cleave` and hosts some of its vertices. A local run starts it by itself.\n"
    "\n"
    "  --join ADDR:PORT     where the coordinator listens: a name, 10.0.0.1 or [::1]\n"
    "  --key-file FILE      from `cleave keygen`, or - for standard input\n"
    "  --advertise ADDR     where other hosts reach this one; default the address that joins\n"
    "  --ports FIRST-LAST   for the vertex processes, one each; default any\n"
    "  --name NAME          for messages and reports; default the host name\n"
    "  --capacity N         the most vertex processes to take; default what the limits allow\n"
    "  --wait SECONDS       for the coordinator to appear; default 300\n"
    "  --allow-exec         lets the coordinator run any command here, for --exec\n"
    "  --trust-build        joins even if the program here is another build than the "
    "coordinator's\n"
    "\n"
    "Each option with a value has a variable too: CLEAVE_JOIN, CLEAVE_KEY_FILE and so on.\n";

enum {
    JOIN,
    KEY_FILE,
    ADVERTISE,
    PORTS,
    NAME,
    CAPACITY,
    WAIT,
    VALUES,
    ALLOW_EXEC,
    TRUST_BUILD,
    LAUNCHED,
    HELP,
    VERSION
};

static const struct option known[] = {{"join", required_argument, NULL, JOIN},
                                      {"key-file", required_argument, NULL, KEY_FILE},
                                      {"advertise", required_argument, NULL, ADVERTISE},
                                      {"ports", required_argument, NULL, PORTS},
                                      {"name", required_argument, NULL, NAME},
                                      {"capacity", required_argument, NULL, CAPACITY},
                                      {"wait", required_argument, NULL, WAIT},
                                      {"allow-exec", no_argument, NULL, ALLOW_EXEC},
                                      {"trust-build", no_argument, NULL, TRUST_BUILD},
                                      {"launched", no_argument, NULL, LAUNCHED},
                                      {"help", no_argument, NULL, HELP},
                                      {"version", no_argument, NULL, VERSION},
                                      {0}};

static bool parse_ports(const char *text, agent_options *options) {
    char first[8];
    const char *dash = strchr(text, '-');
    snprintf(first, sizeof first, "%.*s", (int)(dash ? (size_t)(dash - text) : strlen(text)), text);
    return number_parse(first, 1, UINT16_MAX, &options->first_port) &&
           number_parse(dash ? dash + 1 : text, options->first_port, UINT16_MAX,
                        &options->last_port);
}

static bool check_values(agent_options *options, const char *const *values, error *err) {
    uint64_t wait_ns = options->launched ? 0 : 300 * BILLION;
    address_list found;
    options->join = values[JOIN];
    options->key_file = values[KEY_FILE];
    options->name = values[NAME];
    options->capacity = UINT64_MAX;
    if (!address_is_well_formed(options->join))
        return error_set(err, "--join takes ADDR:PORT, with an IPv6 address in brackets");
    if (values[PORTS] && !parse_ports(values[PORTS], options))
        return error_set(err, "--ports takes FIRST-LAST, from 1 to 65535");
    if (values[CAPACITY] && !number_parse(values[CAPACITY], 0, UINT32_MAX, &options->capacity))
        return error_set(err, "--capacity takes a whole number");
    if (values[WAIT] && !number_parse_e9(values[WAIT], &wait_ns))
        return error_set(err, "--wait takes a number of seconds");
    options->wait_ms = wait_ns / 1000000;
    if (!values[ADVERTISE]) return true;
    if (!address_resolve_host(values[ADVERTISE], &found, err))
        return error_context(err, "--advertise");
    options->advertised = found.items[0];
    return true;
}

/* Gives the exit status. */
static int print(const char *text, error *err) {
    fputs(text, stdout);
    return output_flush(err) || !*err->text ? STATUS_OK : STATUS_FAILED;
}

int options_parse(agent_options *options, int argc, char **argv, error *err) {
    const char *values[VALUES];
    for (int i = 0; i < VALUES; i++) values[i] = system_option_variable(known[i].name);
    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        if (option < VALUES) values[option] = optarg;
        options->launched |= option == LAUNCHED;
        options->allows_exec |= option == LAUNCHED || option == ALLOW_EXEC;
        options->trusts_build |= option == TRUST_BUILD;
        if (option == HELP || option == 'h') return print(usage, err);
        if (option == VERSION) return print("cleave-node " CLEAVE_VERSION "\n", err);
        if (option == '?') return STATUS_BAD_INPUT;
    }
    if (optind == argc && values[JOIN] && values[KEY_FILE])
        return check_values(options, values, err) ? -1 : STATUS_BAD_INPUT;
    fputs(usage, stderr);
    return STATUS_BAD_INPUT;
}
