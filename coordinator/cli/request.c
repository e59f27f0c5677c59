/* The table of options, from which both the parser and the help are made. */
#include "cli/request.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"
#include "support/options.h"

/* ---- Kinds of value. Each fills `field`, and tells whether the text was right. ---- */

static bool take_texts(char *text, void *field) {
    text_list *list = field;
    list->items = memory_resize(list->items, list->count + 1, sizeof *list->items);
    return OPTION_TEXT.take(text, &list->items[list->count++]);
}

static bool take_path(char *text, void *field) {
    return *(*(const char **)field = strcmp(text, "-") == 0 ? "/dev/stdout" : text);
}

static bool take_seed(char *text, void *field) { return number_parse(text, 0, INT64_MAX, field); }

static bool take_runs(char *text, void *field) { return number_parse(text, 1, INT64_MAX, field); }

static bool take_count(char *text, void *field) {
    uint64_t count = 0;
    bool valid = number_parse(text, 1, INT32_MAX, &count);
    *(uint32_t *)field = (uint32_t)count;
    return valid;
}

static bool take_packing(char *text, void *field) {
    *(uint32_t *)field = PACKING_AUTO;
    return strcmp(text, "auto") == 0 || take_count(text, field);
}

static bool take_arboricity(char *text, void *field) {
    task *t = field;
    t->arboricity = 0;
    t->arboricity_unknown = strcmp(text, "unknown") == 0;
    return t->arboricity_unknown || take_count(text, &t->arboricity);
}

static bool take_eps(char *text, void *field) {
    uint64_t *eps_e9 = field;
    return number_parse_e9(text, eps_e9) && *eps_e9 <= BILLION;
}

static bool take_seconds(char *text, void *field) {
    uint64_t ns = 0;
    return number_parse_e9(text, &ns) && (*(uint64_t *)field = ns / 1000000) > 0;
}

static bool take_constants(char *text, void *field) {
    return (*(bool *)field = strcmp(text, "paper") == 0) || strcmp(text, "practical") == 0;
}

static bool take_judge(char *text, void *field) {
    return (*(bool *)field = strcmp(text, "survivors") == 0) || strcmp(text, "all") == 0;
}

/* Sets an enum to the place of the word among `words`. */
static bool take_word(const char *text, const char *words, void *field) {
    bytes rest = text_view(words), word = text_next_word(&rest);
    for (*(unsigned *)field = 0; word.size && !text_is(word, text); word = text_next_word(&rest))
        ++*(unsigned *)field;
    return word.size;
}

static bool take_ids(char *text, void *field) { return ids_parse(text, field); }

static bool take_header(char *text, void *field) { return take_word(text, "auto yes no", field); }

static bool take_merge(char *text, void *field) {
    bool known = take_word(text, "min max sum", field);
    *(weight_merge *)field += MERGE_MIN;
    return known;
}

static bool take_setting(char *text, void *field) {
    task *t = field;
    char *equals = strchr(text, '=');
    if (!equals || equals == text || t->setting_count == TASK_MAX_SETTINGS) return false;
    *equals = '\0';
    t->settings[t->setting_count++] = (setting){text, equals + 1};
    return true;
}

/* variants_take has removed each --vary, so the parser meets one only after a "--" that is a value.
 */
static bool refuse(char *text, void *field) {
    (void)text, (void)field;
    return false;
}

static const option_kind VARY = {refuse, "its place before any --"};
static const option_kind TEXTS = {take_texts, "a value that is not empty"};
static const option_kind PATH = {take_path, "a path, or - for standard output"};
static const option_kind SEED = {take_seed, "a whole number from 0 to 2^63 - 1"};
static const option_kind RUNS = {take_runs, "a whole number from 1 to 2^63 - 1"};
static const option_kind COUNT = {take_count, "a whole number from 1 to 2^31 - 1"};
static const option_kind PACKING = {take_packing, "auto, or a whole number from 1 to 2^31 - 1"};
static const option_kind ARBORICITY = {take_arboricity,
                                       "unknown, or a whole number from 1 to 2^31 - 1"};
static const option_kind EPS = {take_eps, "a number from 0 to 1, with at most 9 decimals"};
static const option_kind SECONDS = {take_seconds, "a number of seconds, 0.001 or more"};
static const option_kind CONSTANTS = {take_constants, "practical or paper"};
static const option_kind JUDGE = {take_judge, "all or survivors"};
static const option_kind HEADER = {take_header, "auto, yes or no"};
static const option_kind MERGE = {take_merge, "min, max or sum"};
static const option_kind IDS = {
    take_ids, "input, random or reverse, or none, or a file that exists, or a list such as 2,0,1"};
static const option_kind SETTING = {take_setting, "KEY=VALUE, up to 32 times"};

/* ---- Options ---- */

#define AT(field) offsetof(request, field)
#define MORE_HELP "\n                             " /* Goes on below, in the same column. */
enum {
    FOR_REAL_RUNS = FOR_RUN | FOR_SWEEP,
    FOR_RUNS = FOR_REAL_RUNS | FOR_HUNT,
    FOR_TASKS = FOR_RUNS | FOR_VERIFY,
    FOR_GRAPHS = FOR_TASKS | FOR_INFO,
    FOR_ALL = 0xffff
};

/* Only the options of the cluster have variables, so no variable can change a result. */
static const option options[] = {
    {"--allow", "KIND:max=K", FOR_HUNT, &TEXTS, AT(hunt.allowed),
     "crash, drop, late, duplicate, reboot or byzantine; repeatable"},
    {"--fault", "SPEC", FOR_HUNT, &TEXTS, AT(faults),
     "in place of --allow: random faults, of which the first that fail are shrunk"},
    {"--faults", "FILE", FOR_HUNT, &OPTION_TEXT, AT(faults_file), "a SPEC on each line"},
    {"--inputs", "V,V...", FOR_HUNT, &OPTION_TEXT, AT(hunt.inputs),
     "tries every way to give the vertices these inputs"},
    {"--ids", "all|ORDER|FILE", FOR_HUNT, &OPTION_TEXT, AT(hunt.ids),
     "all tries every order of IDs; the others are as for a run"},
    {"--seed", "S", FOR_HUNT, &OPTION_TEXT, AT(seeds)},
    {"--max-runs", "N", FOR_HUNT, &RUNS, AT(hunt.max_runs),
     "stops looking after that many; default no limit"},
    {"--timeout", "SECONDS", FOR_HUNT, &SECONDS, AT(hunt.timeout_ms),
     "stops looking after that time; default no limit"},
    {"--round-timeout", "SECONDS", FOR_HUNT, &SECONDS, AT(run.round_timeout_ms),
     "a step that takes longer counts as a hang; default 5"},
    {"--max-rounds", "N", FOR_HUNT, &COUNT, AT(run.max_rounds),
     "fails a run that executes more; default 10,000 for a program of your own"},
    {"-o", "DIR", FOR_HUNT, &OPTION_TEXT, AT(hunt.directory),
     "for the counterexample: its faults, inputs, IDs and page"},
    {"--report", "FILE", FOR_HUNT, &PATH, AT(report),
     "a JSON report of what was found and what was covered"},
    {"--save-faults", "FILE", FOR_HUNT, &PATH, AT(run.struck_path),
     "the counterexample's SPECs, for --faults"},
    {"--ask", NULL, FOR_HUNT, &OPTION_FLAG, AT(hunt.asks)},
    {"--method", "M", FOR_RUN | FOR_VERIFY | FOR_HUNT, &OPTION_TEXT, AT(method),
     "one of those in `cleave list`; default the first"},
    {"--eps", "E", FOR_RUN | FOR_VERIFY | FOR_HUNT, &EPS, AT(task.eps_e9),
     "the ε of the guarantee; default 0.1"},
    {"--constants", "C", FOR_TASKS, &CONSTANTS, AT(task.paper_constants),
     "practical (default) or paper"},
    {"--set", "KEY=VALUE", FOR_TASKS, &SETTING, AT(task), "a threshold of the method; repeatable"},
    {"--arboricity", "A|unknown", FOR_TASKS, &ARBORICITY, AT(task),
     "the a of the guarantee. By default the coordinator solves the problem by" MORE_HELP
     "maximum flow and tells the vertices the optimum, which no real network has"},
    {"--seed", "S", FOR_RUN | FOR_GEN, &SEED, AT(task.seed),
     "decides every random choice; default 0"},
    {"--method", "LIST", FOR_SWEEP, &OPTION_TEXT, AT(method),
     "such as peel,cycles; default the first in `cleave list`"},
    {"--seeds", "LIST", FOR_SWEEP | FOR_HUNT, &OPTION_TEXT, AT(seeds),
     "such as 0..9 or 1,5,7; default 0"},
    {"--eps", "LIST", FOR_SWEEP, &OPTION_TEXT, AT(eps_list), "such as 0.1,0.5; default 0.1"},
    {"--rates", "LIST", FOR_SWEEP, &OPTION_TEXT, AT(rates), "the values for {rate} in a --fault"},
    {"--vary", "NAME=LIST", FOR_SWEEP, &VARY, 0,
     "the values for {NAME} in any other argument, such as k=1..4; repeatable"},
    {"--outputs", NULL, FOR_SWEEP, &OPTION_FLAG, AT(outputs),
     "adds each run's result, report and saved faults to its row of CSV"},
    {"--ids", "ORDER|FILE", FOR_REAL_RUNS, &IDS, AT(run.ids),
     "input (default), random, reverse, none, a list, or rows of a label and its ID"},
    {"--format", "F", FOR_GRAPHS, &OPTION_TEXT, AT(input.format),
     "edgelist, csv, tsv, adjlist, matrix, sif, metis...; default by content"},
    {"--encoding", "NAME", FOR_GRAPHS, &OPTION_TEXT, AT(input.encoding),
     "of GRAPH, if it is not Unicode"},
    {"--columns", "A,B", FOR_GRAPHS, &OPTION_TEXT, AT(input.columns),
     "the two ends in a table, by name or from 1"},
    {"--header", "yes|no", FOR_GRAPHS, &HEADER, AT(input.header),
     "whether a table has one; default by content"},
    {"--graph", "N", FOR_GRAPHS, &COUNT, AT(input.graph_number),
     "which of several graphs in the file, from 1"},
    {"--member", "NAME", FOR_GRAPHS, &OPTION_TEXT, AT(input.member),
     "which of several files in a zip or tar archive"},
    {"--keep-repeats", NULL, FOR_GRAPHS, &OPTION_FLAG, AT(input.keep_repeats),
     "repeated edges are parallel edges; default merged"},
    {"--bipartite", NULL, FOR_GRAPHS, &OPTION_FLAG, AT(input.bipartite),
     "the two columns name different vertices, even where labels agree"},
    {"--weights", "COLUMN", FOR_GRAPHS, &OPTION_TEXT, AT(input.weights),
     "the edges' weights in GRAPH, by name or from 1; often `weight`"},
    {"--merge-weights", "HOW", FOR_GRAPHS, &MERGE, AT(input.merge_weights),
     "min, max or sum, for repeats whose weights differ"},
    {"--vertex-input", "FILE", FOR_TASKS, &OPTION_TEXT, AT(input.vertex_input),
     "rows of a label and that vertex's input, for a program of your own"},
    {"--input-column", "COLUMN", FOR_TASKS, &OPTION_TEXT, AT(input.input_column),
     "the inputs in that file, by name or from 1; default the one after the label"},
    {"--inputs", "V,V...", FOR_REAL_RUNS | FOR_VERIFY, &OPTION_TEXT, AT(input.input_list),
     "in place of that file: an input for each vertex, in order"},
    {"-o", "FILE", FOR_REAL_RUNS | FOR_GEN | FOR_KEYGEN, &PATH, AT(output),
     "the file to write, or - for standard output"},
    {"--report", "FILE", FOR_RUN, &PATH, AT(report), "a JSON report, written for failed runs too"},
    {"--html", "FILE", FOR_RUN, &PATH, AT(html),
     "a page that shows the result and plays the rounds"},
    {"--exec", "COMMAND", FOR_RUNS, &OPTION_TEXT, AT(command),
     "in place of PROBLEM: a program per vertex, in JSON lines"},
    {"--verify-as", "PROBLEM", FOR_RUNS, &OPTION_TEXT, AT(verify_as),
     "checks the result of a program of your own"},
    {"--check", "COMMAND", FOR_RUNS, &OPTION_TEXT, AT(task.check),
     "a verifier of your own: reads JSON, and exits with 0 or 1"},
    {"--judge", "WHOM", FOR_RUNS, &JUDGE, AT(task.judges_survivors),
     "all (default), or survivors to leave faulty vertices out"},
    {"--congest", "BITS", FOR_RUNS, &COUNT, AT(run.congest_bits),
     "fails a run at the first larger message"},
    {"--pids", "FILE", FOR_RUN, &PATH, AT(run.pids_path),
     "lists each vertex's process once all are connected"},
    {"--vertices-per-process", "K", FOR_REAL_RUNS, &PACKING, AT(run.vertices_per_process),
     "or auto, for a process per core; default 1"},
    {"--timeout", "SECONDS", FOR_REAL_RUNS, &SECONDS, AT(run.timeout_ms),
     "for the whole run; default none"},
    {"--round-timeout", "SECONDS", FOR_REAL_RUNS, &SECONDS, AT(run.round_timeout_ms),
     "for set-up and for each round; default 300"},
    {"--max-rounds", "N", FOR_REAL_RUNS, &COUNT, AT(run.max_rounds),
     "fails a run that executes more"},
    {"--fault", "SPEC", FOR_REAL_RUNS, &TEXTS, AT(faults),
     "such as kill:vertex=17,round=40 or drop:p=0.01; repeatable"},
    {"--faults", "FILE", FOR_REAL_RUNS, &OPTION_TEXT, AT(faults_file), "a SPEC on each line"},
    {"--save-faults", "FILE", FOR_RUN, &PATH, AT(run.struck_path),
     "the exact SPECs of what struck, for --faults"},
    {"--stop-at", "T", FOR_RUNS, &SEED, AT(run.stop_at),
     "ends the run at that clock, and checks the outputs so far"},
    {"--recover", NULL, FOR_REAL_RUNS, &OPTION_FLAG, AT(run.recover),
     "rebuilds processes and hosts that die; implied by kill and lose"},
    {"--listen", "ADDR:PORT", FOR_REAL_RUNS, &OPTION_TEXT, AT(run.cluster.listen),
     "waits there for the hosts' agents", true},
    {"--hosts", "N|NAME,...", FOR_REAL_RUNS, &OPTION_TEXT, AT(run.cluster.hosts),
     "how many agents take part, or their names", true},
    {"--key-file", "FILE", FOR_REAL_RUNS, &OPTION_TEXT, AT(run.cluster.key_file),
     "from `cleave keygen`", true},
    {"--launcher", "COMMAND", FOR_REAL_RUNS, &OPTION_TEXT, AT(run.cluster.launcher),
     "starts the agents: srun, or 'ssh {host}'", true},
    {"--join-timeout", "SECONDS", FOR_REAL_RUNS, &SECONDS, AT(run.cluster.join_timeout_ms),
     "for all hosts to join; default 60", true},
    {"--host-timeout", "SECONDS", FOR_REAL_RUNS, &SECONDS, AT(run.cluster.host_timeout_ms),
     "of silence after which a host is lost; default 20", true},
    {"--json", NULL, FOR_INFO, &OPTION_FLAG, AT(json), "prints the report's graph object"},
    {"--quiet", NULL, FOR_TASKS, &OPTION_FLAG, AT(quiet), "prints only errors and warnings"},
    {"--help", NULL, FOR_ALL, &OPTION_FLAG, AT(help), "prints this"},
    {0},
};

/* An option that a run and a hunt share has the same meaning for both. */
static void note_run_option(void *target, const option *o, const char *value) {
    word_list *words = &((request *)target)->hunt.run_words;
    if (!(o->commands & FOR_RUN) || o->offset == AT(quiet)) return;
    word_list_add_copy(words, text_view(o->name));
    if (value) word_list_add_copy(words, text_view(value));
}

bool request_parse(request *r, command_flag command, char **argv, error *err) {
    *r = (request){.operands = argv,
                   .task.eps_e9 = BILLION / 10,
                   .seeds = "0",
                   .eps_list = "0.1",
                   .run = {.vertices_per_process = 1,
                           .stop_at = UINT64_MAX,
                           .round_timeout_ms = command == FOR_HUNT ? 0 : ROUND_TIMEOUT_MS,
                           .cluster = {.join_timeout_ms = 60000, .host_timeout_ms = 20000}}};
    if (command == FOR_SWEEP && !variants_take(&r->variants, argv, err)) return false;
    option_set set = {options, command, .note = command == FOR_HUNT ? note_run_option : NULL};
    if (!options_parse(set, r, argv, &r->operand_count, err)) return false;
    if (r->command) { /* It stands for the first operand, and its option has left room for that. */
        memmove(argv + 1, argv, (size_t)r->operand_count++ * sizeof *argv);
        argv[0] = (char *)r->command;
        r->task.exec = true;
    }
    return true;
}

void request_free(request *r) {
    free(r->faults.items);
    free(r->hunt.allowed.items);
    word_list_free(&r->hunt.run_words);
    variants_free(&r->variants);
}

void request_print_options(FILE *out, command_flag command) {
    options_print((option_set){options, command}, out);
}
