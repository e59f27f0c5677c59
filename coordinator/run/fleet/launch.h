/* Starts the local agent or the user's launcher, and makes sure that nothing of them is left.
 *
 * Each gets the key on its standard input and no other descriptor of ours. It has a session of its
 * own, so Ctrl-C reaches only the coordinator, which then stops the run in order. */
#pragma once

#include <sys/types.h>

#include "run/base/cluster.h"
#include "verify/task.h"

typedef struct {
    pid_t pid;
    bool exited;
} launched_process;

typedef struct {
    const cluster_options *cluster;
    const task *task;
    address coordinator_address;
    launched_process *processes;
    uint32_t count;
} launch;

/* Starts nothing if the user starts the agents. */
bool launch_agents(launch *l, const cluster_options *c, const task *t, const address *coordinator,
                   error *err);
/* Starts one more agent in a local run. */
bool launch_local_agent_again(launch *l, error *err);
/* Starts a worker of `cleave hunt` in place of an agent. `l` needs only its cluster, which is
 * local, and its task. The caller closes `*fd`, its socket to the worker. */
bool launch_worker(launch *l, int *fd, error *err);
/* Looks for launched processes that have exited, after a SIGCHLD. If one ended badly it returns
 * false, with words such as "the launcher for host a exited with status 255". */
bool launch_check_exits(launch *l, error *err);
bool launch_all_exited(const launch *l);
void launch_signal(const launch *l, int signal);
/* Kills and reaps whatever is left. */
void launch_clean_up(launch *l);
