#include "run/fleet/long_work.h"

#include <pthread.h>
#include <time.h>

typedef struct {
    void (*work)(void *context);
    void *context;
} job;

static void *do_job(void *argument) {
    const job *j = argument;
    j->work(j->context);
    return NULL;
}

static bool join_within_a_beat(pthread_t worker) {
    enum { SECOND_NS = 1000000000 };
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_nsec += HEARTBEAT_MS * 1000000L / 2;
    end.tv_sec += end.tv_nsec / SECOND_NS;
    end.tv_nsec %= SECOND_NS;
    return pthread_timedjoin_np(worker, NULL, &end) == 0;
}

/* A local run has no heartbeats. A run that is out of threads does without them. */
void long_work_do(fleet *f, void (*work)(void *context), void *context) {
    job j = {work, context};
    pthread_t worker;
    if (cluster_is_local(f->cluster) || pthread_create(&worker, NULL, do_job, &j) != 0)
        work(context);
    else
        while (!join_within_a_beat(worker)) fleet_beat(f);
    uv_update_time(f->status->loop);
    status_mark_progress(f->status);
}
