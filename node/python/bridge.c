/* The vertex program behind Python's generators. cleave/_agent.py loads this library with ctypes,
 * and its interpreter becomes the host agent. So the vertex processes are forks of one interpreter
 * that has loaded the program already, and share its memory.
 *
 * The vertices of a process take turns on one stack, so no Python frame may be on it while a vertex
 * waits. Python therefore runs one step and returns, and the waiting is done here. */
#include <string.h>

#include "agent/agent.h"
#include "engine/api/outputs.h"
#include "engine/stacks.h"
#include "known.h"

/* As much as a main thread usually has, which is what Python and its extensions count on. */
enum { PYTHON_STACK_BYTES = 8 << 20 };

/* What a vertex does after a step. cleave/_library.py has the same numbers. */
typedef enum { THEN_RETURN, THEN_SLEEP, THEN_WAIT, THEN_WAIT_QUIET, THEN_SUM } next_action;

/* Runs the vertex's generator up to its next yield. It sets `*until` for a wait that has a round.
 * For a global sum it puts the term there, and finds the sum there in its next call. */
typedef next_action python_step(cleave_vertex *v, bool is_first, uint64_t *until);

static struct {
    python_step *step;
    void (*after_fork)(void); /* NULL once this process has called it. */
} python;

static void run_generator(cleave_vertex *v) {
    if (python.after_fork) python.after_fork();
    python.after_fork = NULL;
    uint64_t until = 0;
    for (bool is_first = true;; is_first = false) {
        next_action next = python.step(v, is_first, &until);
        if (next == THEN_RETURN) return;
        if (next == THEN_SLEEP) cleave_sleep_until(v, until);
        if (next == THEN_WAIT) cleave_wait(v, until);
        if (next == THEN_WAIT_QUIET) cleave_wait_quiet(v);
        if (next == THEN_SUM) until = (uint64_t)cleave_global_sum(v, (int64_t)until);
    }
}

/* These two spare Python the layout of a struct. A fraction comes in billionths. */
uint64_t cleave_python_known(const cleave_vertex *v, const char *wanted) {
#define WORD_COUNT(x) x
#define WORD_FLAG(x) x
#define WORD_BILLIONTHS(x) (x).numerator
#define FIND(name, kind, value)                                                                    \
    if (strcmp(wanted, #name) == 0) return WORD_##kind(cleave_known(v)->name);
    KNOWN_GLOBALS(FIND)
    cleave_fail(v, "there is no global called %s", wanted);
}

/* Gives the next message's bytes, and its port and size in `found`. After the last it gives NULL.
 */
const void *cleave_python_next_message(cleave_vertex *v, uint64_t found[2]) {
    cleave_message m = {0};
    cleave_next_message(v, &m);
    found[0] = m.port;
    found[1] = m.size;
    return m.data;
}

void cleave_output_literal(cleave_vertex *v, uint32_t port, const char *text) {
    outputs_set_port_literal(v, port, text);
}

void cleave_output_vertex_literal(cleave_vertex *v, const char *text) {
    outputs_set_vertex_literal(v, text);
}

/* Like cleave_main. Each vertex process calls `after_fork` before it runs any Python. `files` is as
 * in program_set. */
int cleave_python_main(char **argv, python_step *step, void (*after_fork)(void),
                       const char *const *files) {
    python.step = step;
    python.after_fork = after_fork;
    stacks_set_size(PYTHON_STACK_BYTES);
    return agent_main(
        argv, &(program_set){.own = run_generator, .sharing = STACKS_BY_ANCESTRY, .files = files});
}
