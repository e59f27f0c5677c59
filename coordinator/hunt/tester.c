#include "hunt/tester.h"

#include <stdlib.h>
#include <uv.h>

#include "support/memory.h"

/* A batch is long enough to pay for its process, and short enough to share the work evenly. */
enum { BATCH_NS = 100000000, MOST_TRIALS = 512, FIRST_TRIALS = 2, WAIT_MS = 50 };

typedef struct {
    trial *trials;
    size_t count;
    uint32_t worker;
    uint64_t sent_ns;
    bool is_answered;
    buffer answers;
} batch;

/* The batches from `judged` up to `sent` are in the ring. */
typedef struct {
    tester *tester;
    trial_stream stream;
    batch *ring;
    size_t ring_size, judged, sent;
    size_t forced_size; /* Of a batch, or 0. */
    bool has_ended;     /* The stream makes no more trials. */
} flow;

static void empty_batch(batch *b) {
    for (size_t i = 0; i < b->count; i++) trial_free(&b->trials[i]);
    free(b->trials);
    buffer_free(&b->answers);
    *b = (batch){0};
}

/* ---- Handing out ---- */

static size_t batch_size(const flow *f) {
    const tester *t = f->tester;
    if (f->forced_size || t->isolates) return f->forced_size ? f->forced_size : 1;
    double by_time = t->trial_ns > 0 ? 1 + BATCH_NS / t->trial_ns : FIRST_TRIALS;
    size_t size = by_time < MOST_TRIALS ? (size_t)by_time : MOST_TRIALS;
    size_t share = 1 + f->stream.length / f->ring_size;
    return share < size ? share : size;
}

static bool send_batch(flow *f, uint32_t worker, error *err) {
    size_t size = batch_size(f);
    batch b = {memory_zeroed(size, sizeof(trial)), .worker = worker};
    buffer frame = {0};
    wire_put(&frame, f->tester->step_timeout_ms);
    while (b.count < size && (frame.size < BATCH_BYTES || f->forced_size)) {
        if ((f->has_ended = !f->stream.make(f->stream.context, &b.trials[b.count]))) break;
        trial_write(&b.trials[b.count++], &frame);
    }
    bool sent = !b.count || workers_send(&f->tester->workers, worker, buffer_view(&frame), err);
    buffer_free(&frame);
    b.sent_ns = uv_hrtime();
    if (b.count)
        f->ring[f->sent++ % f->ring_size] = b;
    else
        empty_batch(&b);
    return sent;
}

static bool feed_workers(flow *f, error *err) {
    const workers *w = &f->tester->workers;
    for (uint32_t i = 0; i < w->count && !f->has_ended && f->sent - f->judged < f->ring_size; i++)
        if (!workers_is_busy(w, i) && !send_batch(f, i, err)) return false;
    return true;
}

static bool take_answers(flow *f, int wait_ms, error *err) {
    tester *t = f->tester;
    workers_wait(&t->workers, wait_ms);
    for (size_t i = f->judged; i < f->sent; i++) {
        batch *b = &f->ring[i % f->ring_size];
        if (b->is_answered || !workers_has_answered(&t->workers, b->worker)) continue;
        if (!workers_receive(&t->workers, b->worker, &b->answers, err)) return false;
        b->is_answered = true;
        t->trial_ns = (double)(uv_hrtime() - b->sent_ns) / (double)b->count;
    }
    return true;
}

/* ---- Judging ---- */

static stream_end cut_by(tester *t, const error *cause) {
    progress_fail(t->progress, cause);
    return STREAM_CUT;
}

/* A user's checker may be slow, so the progress is asked now and then within a batch. */
static stream_end judge_batch(flow *f, batch *b, finding *found) {
    tester *t = f->tester;
    wire_reader answers = wire_read(buffer_view(&b->answers));
    for (trial *run = b->trials; run < b->trials + b->count; run++) {
        ruling r;
        error err;
        bool has_checker = t->judge.asks || run->setting->task.check;
        if (has_checker && !progress_goes_on(t->progress)) return STREAM_CUT;
        if (!judge_trial(&t->judge, run, wire_get_bytes(&answers), &r, &err))
            return cut_by(t, &err);
        if (r.status != STATUS_OK) {
            trial_free(&found->trial);
            *found = (finding){*run, r};
            *run = (trial){0};
            return STREAM_FAILED;
        }
        run->outcome = r.outcome;
        t->runs++;
        t->work += r.work;
        if (f->stream.take) f->stream.take(f->stream.context, run);
    }
    return STREAM_PASSED;
}

static stream_end pump(flow *f, finding *found) {
    for (error err;;) {
        if (!progress_goes_on(f->tester->progress)) return STREAM_CUT;
        if (!feed_workers(f, &err)) return cut_by(f->tester, &err);
        if (f->judged == f->sent) return STREAM_PASSED;
        batch *oldest = &f->ring[f->judged % f->ring_size];
        bool waits = !oldest->is_answered;
        if (!waits) {
            stream_end end = judge_batch(f, oldest, found);
            if (end != STREAM_PASSED) return end;
            empty_batch(oldest);
            f->judged++;
        }
        if (!take_answers(f, waits ? WAIT_MS : 0, &err)) return cut_by(f->tester, &err);
    }
}

static stream_end run_flow(flow f, finding *found) {
    f.ring_size = 2 * (size_t)f.tester->workers.count;
    f.ring = memory_zeroed(f.ring_size, sizeof *f.ring);
    stream_end end = pump(&f, found);
    workers_cancel(&f.tester->workers);
    for (size_t i = 0; i < f.ring_size; i++) empty_batch(&f.ring[i]);
    free(f.ring);
    return end;
}

stream_end tester_run(tester *t, trial_stream stream, finding *found) {
    return run_flow((flow){t, stream}, found);
}

/* ---- One trial, once or twice ---- */

typedef struct {
    const trial *first;
    size_t wanted, made, passed;
    trial twins[2];
} probe;

static bool make_twin(void *context, trial *t) {
    probe *p = context;
    if (p->made++ == p->wanted) return false;
    *t = trial_copy(p->first);
    if (p->wanted > 1) t->lists = LIST_STEPS | LIST_CONTENTS;
    return true;
}

static void take_twin(void *context, trial *t) {
    probe *p = context;
    p->twins[p->passed++] = *t;
    *t = (trial){0};
}

stream_end tester_run_one(tester *t, const trial *one, uint64_t *fingerprint, finding *found) {
    probe p = {one, 1};
    stream_end end = tester_run(t, (trial_stream){make_twin, take_twin, &p}, found);
    *fingerprint = p.twins[0].outcome;
    trial_free(&p.twins[0]);
    return end;
}

static stream_end run_twins(tester *t, const trial *first, bool *differ, finding *found) {
    probe p = {first, COUNT_OF(p.twins)};
    flow f = {t, {make_twin, take_twin, &p}, .forced_size = t->isolates ? 1 : COUNT_OF(p.twins)};
    stream_end end = run_flow(f, found);
    const trial *a = &p.twins[0], *b = &p.twins[1];
    *differ = end != STREAM_CUT && p.passed &&
              (a->outcome != b->outcome ||
               !bytes_equal(buffer_view(&a->listing), buffer_view(&b->listing)));
    trial_free(&p.twins[0]);
    trial_free(&p.twins[1]);
    return end;
}

stream_end tester_probe(tester *t, const trial *first, finding *found) {
    bool differ = false;
    stream_end end = run_twins(t, first, &differ, found);
    if (differ && !t->isolates) {
        t->isolates = true;
        trial_free(&found->trial);
        end = run_twins(t, first, &differ, found);
    }
    t->progress->is_erratic = differ;
    return end;
}
