#include "agent/options.h"

#include <string.h>

#include "support/number.h"
#include "support/options.h"
#include "support/output.h"

/* The values stay text until all are there, so that an option can override a bad variable. */
typedef struct {
    agent_options options;
    const char *advertise, *ports, *capacity, *wait;
    bool help, version;
} command_line;

#define VALUE(field) 1, &OPTION_TEXT, offsetof(command_line, field)
#define FLAG(field) NULL, 1, &OPTION_FLAG, offsetof(command_line, field)

static const option table[] = {
    {"--join", "ADDR:PORT", VALUE(options.join),
     "where the coordinator listens: a name, 10.0.0.1 or [::1]", true},
    {"--key-file", "FILE", VALUE(options.key_file), "from `cleave keygen`, or - for standard input",
     true},
    {"--advertise", "ADDR", VALUE(advertise),
     "where other hosts reach this one; default the address that joins", true},
    {"--ports", "FIRST-LAST", VALUE(ports), "for the vertex processes, one each; default any",
     true},
    {"--name", "NAME", VALUE(options.name), "for messages and reports; default the host name",
     true},
    {"--capacity", "N", VALUE(capacity),
     "the most vertex processes to take; default what the limits allow", true},
    {"--wait", "SECONDS", VALUE(wait), "for the coordinator to appear; default 300", true},
    {"--allow-exec", FLAG(options.allows_exec),
     "lets the coordinator run any command here, for --exec"},
    {"--trust-build", FLAG(options.trusts_build),
     "joins even if the program here is another build than the coordinator's"},
    {"--launched", FLAG(options.launched)},
    {"--batches", FLAG(options.is_worker)},
    {"--help", FLAG(help)},
    {"--version", FLAG(version)},
    {0},
};
static const option_set all_options = {table, 1, .takes_prefixes = true};

static void print_usage(FILE *out) {
    fputs("usage: cleave-node --join ADDR:PORT --key-file FILE [OPTION...]\n\n"
          "Joins a run of `cleave` and hosts some of its vertices. A local run starts it by "
          "itself.\n\n",
          out);
    options_print(all_options, out);
    fputs(
        "\nEach option with a value has a variable too: CLEAVE_JOIN, CLEAVE_KEY_FILE and so on.\n",
        out);
}

static bool parse_ports(const char *text, agent_options *options) {
    char first[8];
    const char *dash = strchr(text, '-');
    snprintf(first, sizeof first, "%.*s", (int)(dash ? (size_t)(dash - text) : strlen(text)), text);
    return number_parse(first, 1, UINT16_MAX, &options->first_port) &&
           number_parse(dash ? dash + 1 : text, options->first_port, UINT16_MAX,
                        &options->last_port);
}

static bool check_values(agent_options *options, const command_line *given, error *err) {
    uint64_t wait_ns = options->launched ? 0 : 300 * BILLION;
    address_list found;
    options->allows_exec |= options->launched;
    options->capacity = UINT64_MAX;
    if (!address_is_well_formed(options->join))
        return error_set(err, "--join takes ADDR:PORT, with an IPv6 address in brackets");
    if (given->ports && !parse_ports(given->ports, options))
        return error_set(err, "--ports takes FIRST-LAST, from 1 to 65535");
    if (given->capacity && !number_parse(given->capacity, 0, UINT32_MAX, &options->capacity))
        return error_set(err, "--capacity takes a whole number");
    if (given->wait && !number_parse_e9(given->wait, &wait_ns))
        return error_set(err, "--wait takes a number of seconds");
    options->wait_ms = wait_ns / 1000000;
    if (!given->advertise) return true;
    if (!address_resolve_host(given->advertise, &found, err))
        return error_context(err, "--advertise");
    options->advertised = found.items[0];
    return true;
}

int agent_options_parse(agent_options *options, char **argv, error *err) {
    command_line given = {0};
    int operands = 0;
    if (!options_parse(all_options, &given, argv + 1, &operands, err)) return STATUS_BAD_INPUT;
    *options = given.options;
    if (given.help) print_usage(stdout);
    if (given.version) puts("cleave-node " CLEAVE_VERSION);
    if (given.help || given.version) return output_finish(err);
    if (options->is_worker) return -1;
    if (!operands && options->join && options->key_file)
        return check_values(options, &given, err) ? -1 : STATUS_BAD_INPUT;
    print_usage(stderr);
    return STATUS_BAD_INPUT;
}
