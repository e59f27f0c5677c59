/* How far a hunt has come, whether it may go on, and its progress line. */
#pragma once

#include <stdint.h>

#include "support/error.h"

typedef enum { CUT_NOT, CUT_MAX_RUNS, CUT_TIMEOUT, CUT_SIGNAL, CUT_ERROR } cut_reason;

typedef struct {
    /* `runs` includes the other two. The last are those of levels that had to begin again. */
    uint64_t runs, random_runs, repeated_runs;
    /* Every schedule with fewer faults than `level` has been run. Of those with that many, `done`
     * of `total` have. */
    uint64_t level;
    double done, total;
    bool exhaustive, lacks_lies; /* The latter: the levels lacked some message as a lie. */
    bool is_erratic;             /* Two runs of one schedule differed. */
    bool draws_faults;           /* The hunt has --fault, and so no levels. */
    uint64_t shrinking;          /* How many faults are left while a run is shrunk, or 0. */
    uint64_t shrunk_from;        /* How many that run had. */

    cut_reason cut; /* Why the hunt has to stop. */
    error failure;  /* For CUT_ERROR. */
    bool quiet, line_is_open;
    uint64_t started_ns, shown_ns, timeout_ms;
} progress;

/* From here on SIGINT, SIGTERM and SIGHUP only cut the hunt short. */
void progress_start(progress *p, uint64_t timeout_ms, bool quiet);
/* Call it several times a second. It shows the line, and tells whether the hunt may go on. The
 * timeout does not apply to shrinking. */
bool progress_goes_on(progress *p);
/* Records the error, which is a signal if there was one. Gives false. */
bool progress_fail(progress *p, const error *cause);
/* Takes the line off a terminal. */
void progress_erase(progress *p);

double progress_seconds(const progress *p);
/* As in "37% of the 60,000 schedules with 2 faults". */
error progress_describe_level(const progress *p);
/* A count that may be beyond 2^64, as "61,616" or "1.2e+30". */
error progress_count(double count);
