/* cleave: finds the command, parses its options, and turns its error into a message. */
#include "cli/commands.h"
#include "support/memory.h"
#include "support/output.h"
#include "support/system.h"

typedef struct {
    const char *name, *operands;
    int least_operands, most_operands;
    command_flag flag;
    command_function *carry_out;
    const char *purpose, *examples;
} command;

static const command commands[] = {
    {"run", "PROBLEM GRAPH", 2, 2, FOR_RUN, command_run,
     "Solves a problem with one process per vertex, and verifies the answer.",
     "  cleave run edge-color graph.txt -o colors.tsv --report report.json\n"
     "  cleave run split graph.txt --eps 0.01 --set start=worst\n"
     "  cleave run ./my-algorithm graph.txt --verify-as sinkless --html run.html\n"
     "  cleave run --exec 'python3 my_algorithm.py' graph.txt\n"},
    {"sweep", "PROBLEM GRAPH...", 2, INT32_MAX, FOR_SWEEP, command_sweep,
     "Runs over a grid of graphs, ε, fault rates, methods and seeds: a table, or CSV in a pipe.",
     "  cleave sweep forests graph.txt --method peel,stars,cycles\n"
     "  cleave sweep sinkless graph.txt --seeds 0..9 --fault drop:p={rate} --rates 0,0.01\n"
     "  cleave sweep ./mine.py graph.txt --set rounds={k} --vary k=1..4\n"},
    {"hunt", "PROBLEM GRAPH...", 2, INT32_MAX, FOR_HUNT, command_hunt,
     "Finds the fewest faults, and the inputs and IDs, that break a program, or shows that none "
     "do.",
     "  cleave hunt ./floodset.py complete:n=4 --verify-as consensus --inputs 0,1 --allow "
     "crash:max=2\n"
     "  cleave hunt ./mine.py small-graphs.g6 --verify-as mis --ids all --seeds 0..9\n"
     "  cleave hunt edge-color graph.txt --fault drop:p=0.01 -o found\n"},
    {"verify", "PROBLEM GRAPH RESULT", 3, 3, FOR_VERIFY, command_verify,
     "Checks a result file against a method's guarantee.",
     "  cleave verify edge-color graph.txt colors.tsv\n"},
    {"info", "GRAPH", 1, 1, FOR_INFO, command_info, "Describes a graph file.",
     "  cleave info graph.txt\n"},
    {"gen", "FAMILY KEY=VALUE...", 1, 16, FOR_GEN, command_gen,
     "Writes a seeded graph as an edge list.",
     "  cleave gen regular n=1000 d=8 seed=1 -o graph.txt\n"
     "  cleave run sinkless regular:n=1000,d=3\n"},
    {"keygen", "", 0, 0, FOR_KEYGEN, command_keygen, "Writes a key for a run on several hosts.",
     "  cleave keygen -o cluster.key\n"},
    {"list", "", 0, 0, FOR_LIST, command_list, "Lists the problems, methods and guarantees.",
     "  cleave list\n"},
};

static void print_overview(FILE *out) {
    fputs("usage: cleave COMMAND [OPTION...]\n\n"
          "Runs LOCAL-model graph algorithms with a process per vertex and TCP per edge.\n\n",
          out);
    for (const command *c = commands; c < commands + COUNT_OF(commands); c++)
        fprintf(out, "  %s %s\n      %s\n", c->name, c->operands, c->purpose);
    fputs("\nExamples:\n", out);
    for (const command *c = commands; c < commands + COUNT_OF(commands); c++)
        fputs(c->examples, out);
    fputs(
        "\n`cleave COMMAND --help` lists a command's options. GRAPH may be - for standard input.\n"
        "Exit status: 0 verified, 1 guarantee broken, 2 bad usage or input, 3 the run failed.\n",
        out);
}

static int print_help(const command *c, error *err) {
    printf("usage: cleave %s %s [OPTION...]\n\n%s\n\n", c->name, c->operands, c->purpose);
    request_print_options(stdout, c->flag);
    if (c->flag == FOR_GEN) command_gen_help(stdout);
    printf("\nExamples:\n%s", c->examples);
    return output_finish(err);
}

static int run_command(const command *c, char **argv, error *err) {
    request r;
    int status = STATUS_BAD_INPUT;
    if (!request_parse(&r, c->flag, argv, err))
        error_append(err, " (see `cleave %s --help`)", c->name);
    else if (r.help)
        status = print_help(c, err);
    else if (r.operand_count < c->least_operands || r.operand_count > c->most_operands)
        error_set(err, "usage: cleave %s %s [OPTION...]", c->name, c->operands);
    else
        status = system_prepare(err) ? c->carry_out(&r, err) : STATUS_FAILED;
    request_free(&r);
    return status;
}

static int dispatch(int argc, char **argv, error *err) {
    bytes word = text_view(argc > 1 ? argv[1] : "");
    for (const command *c = commands; c < commands + COUNT_OF(commands); c++)
        if (text_is(word, c->name)) return run_command(c, argv + 2, err);
    if (text_is(word, "--version")) {
        puts("cleave " CLEAVE_VERSION);
        return output_finish(err);
    }
    bool asked = text_is(word, "--help") || text_is(word, "-h") || text_is(word, "help");
    if (asked || argc < 2)
        print_overview(asked ? stdout : stderr);
    else
        error_set(err, "there is no command %s (see `cleave --help`)", text_quote(word).text);
    return asked ? output_finish(err) : STATUS_BAD_INPUT;
}

int main(int argc, char **argv) {
    error err = {""};
    int status = dispatch(argc, argv, &err);
    if (*err.text) fprintf(stderr, "cleave: %s\n", err.text);
    return status;
}
