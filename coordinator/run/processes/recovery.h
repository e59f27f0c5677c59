/* Starts a dead vertex process again, and takes it through its past.
 *
 * The coordinator keeps every release, and each process every frame that it sent. The new process
 * gets its releases again, one at a time, and its neighbours send it their frames again. It is
 * deterministic, so it ends up in the same state, and it checks that by each step's receipt. The
 * barrier stays shut until then. */
#pragma once

#include "run/base/record.h"
#include "run/plan/barrier.h"
#include "run/processes/roster.h"
#include "support/spool.h"

typedef struct {
    roster *roster;
    run_status *status;
    const barrier *barrier;
    run_record *record;
    spool history;               /* Every release and receipt, under --recover. */
    struct recovery_case *cases; /* By process. */
    uint32_t recovering;         /* How many processes keep the barrier shut. */
} recovery;

void recovery_init(recovery *r, roster *processes, run_status *status, const barrier *b,
                   run_record *record);
void recovery_free(recovery *r);

/* Under --recover, opens the file for the history now, so that a bad TMPDIR shows at once. */
bool recovery_open_history(recovery *r, error *err);
/* These keep a FRAME_RELEASE, and the receipt in the answer to it, if the run has --recover. */
void recovery_remember_release(recovery *r, uint32_t process, bytes release);
void recovery_remember_receipt(recovery *r, uint32_t process, bytes receipt);
/* Fails if the releases cannot be kept. */
bool recovery_check_history(const recovery *r, error *err);

bool recovery_is_under_way(const recovery *r, uint32_t process);
/* Kills a process for a fault. If it is recovering already, that happens halfway through. */
void recovery_kill(recovery *r, uint32_t process);
/* Restarts a process that has died, or else records the failure of the run. */
void recovery_on_exit(recovery *r, uint32_t process, int exit_status, int signal);
/* Begins to recover a process whose host is lost. The caller has it started on another. */
void recovery_start_over(recovery *r, uint32_t process);
/* Sends the next past release to a process that is connected again, or has replayed a step.
 * Returns true once the process has caught up. */
bool recovery_replay_next(recovery *r, uint32_t process);
