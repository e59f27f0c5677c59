/* Waits for the host agents, and starts the processes once all have joined. */
#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "run/state.h"
#include "support/memory.h"

enum { SPARE_STRANGERS = 64, MOST_NAMED = 8 };

static int in_order(const void *a, const void *b) {
    const host *x = a, *y = b;
    int order = strverscmp(x->name, y->name);
    if (!order)
        order = strverscmp(address_format_host(&x->seen_at).text,
                           address_format_host(&y->seen_at).text);
    return order ? order
                 : (x->max_processes > y->max_processes) - (x->max_processes < y->max_processes);
}

/* Sorted hosts make the placement independent of who joined first. Those that share a name, as
 * network namespaces do, get their place in that order added to it. */
static void order_hosts(run *r) {
    qsort(r->hosts, r->host_count, sizeof *r->hosts, in_order);
    bool like_previous = false;
    for (uint32_t i = 0; i < r->host_count; i++) {
        char *name = r->hosts[i].name;
        bool like_next = i + 1 < r->host_count && strcmp(name, r->hosts[i + 1].name) == 0;
        if (like_previous || like_next) snprintf(name + strlen(name), MAX_NAME_BYTES, "#%u", i + 1);
        like_previous = like_next;
        hosts_adopt(&r->hosts[i]);
    }
}

static bool all_on_loopback(const run *r) {
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++)
        if (!address_is_loopback(&h->seen_at)) return false;
    return true;
}

static void start_processes(run *r) {
    error err;
    order_hosts(r);
    if (!placement_assign(r, &err) || !injection_aim(r, &err)) {
        run_fail(r, "%s", err.text);
        return;
    }
    bool exposed = !all_on_loopback(r);
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        wire_begin(&r->frame, FRAME_SPAWN);
        wire_put(&r->frame, h->process_count);
        wire_put(&r->frame, exposed);
        hosts_send(h);
    }
    r->record->processes = r->plan.process_count;
    run_enter(r, STAGE_CONNECT);
    run_go_on(r);
}

static const host *find_host(const run *r, const char *name) {
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++)
        if (strcmp(h->name, name) == 0) return h;
    return NULL;
}

static bool read_join(const run *r, host *h, wire_reader *in, error *err) {
    char version[MAX_NAME_BYTES];
    address_text advertised;
    if (wire_get(in) != FRAME_JOIN) wire_fail(in);
    wire_get_text(in, version, sizeof version);
    wire_get_text(in, h->name, MAX_NAME_BYTES);
    for (char *c = h->name; *c; c++)
        if (!isgraph((unsigned char)*c)) *c = '?';
    if (!in->failed && strcmp(version, CLEAVE_VERSION) != 0)
        return error_set(err,
                         "host %s runs cleave %s, and the coordinator " CLEAVE_VERSION
                         ": rebuild or reinstall its program with the coordinator's release",
                         h->name, text_quote(text_view(version)).text);
    h->max_processes = wire_get(in);
    wire_get_text(in, h->process_limit, sizeof h->process_limit);
    h->max_files = wire_get(in);
    h->memory_kib = wire_get(in);
    wire_get_text(in, advertised.text, sizeof advertised.text);
    h->advertises = address_parse(advertised.text, &h->advertised);
    if (!wire_done(in)) return error_set(err, "it sent a malformed frame");
    return r->stage == STAGE_JOIN || error_set(err, "the run has all its hosts already");
}

static void on_refused(listener *l, const address *from, const char *cause) {
    run *r = CONTAINER_OF(l, run, listener);
    error refusal;
    error_set(&refusal, "turned away %s: %s", address_format_host(from).text, cause);
    if (r->stage != STAGE_JOIN || strstr(r->refusals.text, refusal.text)) return;
    if (strlen(r->refusals.text) + strlen(refusal.text) > sizeof refusal.text / 2) return;
    error_append(&r->refusals, "; %s", refusal.text);
    status_note(r, refusal.text);
}

static void on_accepted(listener *l, channel *ch, uint32_t claim, wire_reader *in) {
    (void)claim;
    run *r = CONTAINER_OF(l, run, listener);
    host joining = {.run = r, .channel = ch, .seen_at = channel_peer_address(ch)};
    error err;
    if (!read_join(r, &joining, in, &err)) {
        on_refused(l, &joining.seen_at, err.text);
        hosts_send_stop(&joining, err.text);
        channel_close(ch);
        return;
    }
    host *h = &r->hosts[r->host_count++];
    *h = joining;
    h->heard_ms = uv_now(&r->loop);
    r->record->hosts = r->host_count;
    hosts_adopt(h);
    wire_begin(&r->frame, FRAME_WELCOME);
    wire_put(&r->frame,
             cluster_is_local(&r->options->cluster) ? 0 : r->options->cluster.host_timeout_ms);
    hosts_send(h);
    if (r->host_count == r->options->cluster.host_count) start_processes(r);
}

static const credentials *find_credentials(listener *l, uint32_t claim) {
    (void)claim;
    return &CONTAINER_OF(l, run, listener)->cluster;
}

bool join_listen(run *r, error *err) {
    static const listener_events events = {
        .find_credentials = find_credentials, .on_accepted = on_accepted, .on_refused = on_refused};
    const cluster_options *c = &r->options->cluster;
    r->hosts = memory_zeroed(c->host_count, sizeof *r->hosts);
    r->cluster = (credentials){c->key, .exchange = true};
    r->listen_address = c->address;
    int fd = listener_bind(&r->listen_address);
    if (fd < 0)
        return error_set(err, "cannot listen at %s: %s", address_format(&c->address).text,
                         uv_strerror(fd));
    error waiting;
    error_set(&waiting, "listening at %s for hosts: %u", address_format(&r->listen_address).text,
              c->host_count);
    if (c->listen && !c->launcher) status_note(r, waiting.text);
    return listener_start(&r->listener, &r->loop, fd, c->host_count + SPARE_STRANGERS, &events,
                          err);
}

phrase join_missing(const run *r) {
    const cluster_options *c = &r->options->cluster;
    phrase p = {""};
    if (cluster_is_local(c)) return (phrase){"the host agent to join"};
    error_append(&p, "%u of %u hosts to join (", c->host_count - r->host_count, c->host_count);
    for (uint32_t i = 0, named = 0; cluster_launches_each(c) && i < c->host_count; i++)
        if (!find_host(r, cluster_host_name(c, i).text) && named++ < MOST_NAMED)
            error_append(&p, "missing: %s; ", cluster_host_name(c, i).text);
    error_append(&p, "joined: %s", r->host_count ? "" : "none");
    for (uint32_t i = 0; i < r->host_count && i <= MOST_NAMED; i++)
        error_append(&p, "%s%s", i ? ", " : "", i < MOST_NAMED ? r->hosts[i].name : "...");
    error_append(&p, "%s)", r->refusals.text);
    return p;
}
