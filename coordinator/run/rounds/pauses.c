#include "run/rounds/pauses.h"

#include <stdlib.h>

#include "support/memory.h"

typedef struct process_pause {
    timer end;
    uint64_t until_ms;
} process_pause;

void pauses_init(pauses *p, fleet *f, uint32_t process_count) {
    *p = (pauses){f, memory_zeroed(process_count, sizeof *p->by_process)};
    uv_timer_init(f->status->loop, &p->alarm);
}

static void on_alarm(uv_timer_t *alarm) {
    pauses *p = CONTAINER_OF(alarm, pauses, alarm);
    uint64_t now_ms = status_now_ms(p->fleet->status);
    if (status_is_ending(p->fleet->status)) return;
    for (timer *t; (t = timers_pop(&p->queue, now_ms));)
        fleet_signal(p->fleet, (uint32_t)(CONTAINER_OF(t, process_pause, end) - p->by_process),
                     SIGNAL_CONTINUE);
    if (p->queue.count) uv_timer_start(alarm, on_alarm, timers_next_due(&p->queue) - now_ms, 0);
}

void pauses_add(pauses *p, uint32_t process, uint64_t ms) {
    process_pause *pause = &p->by_process[process];
    uint64_t end_ms = status_now_ms(p->fleet->status) + ms;
    fleet_signal(p->fleet, process, SIGNAL_STOP);
    if (end_ms > pause->until_ms) pause->until_ms = end_ms;
    timers_set(&p->queue, &pause->end, pause->until_ms, process);
    uv_timer_start(&p->alarm, on_alarm, 0, 0);
}

void pauses_free(pauses *p) {
    timers_free(&p->queue);
    free(p->by_process);
}
