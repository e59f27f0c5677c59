#include "run/fleet/join.h"

#include <ctype.h>
#include <stdlib.h>

#include "support/memory.h"

enum { SPARE_STRANGERS = 64, MOST_NAMED = 8 };

typedef struct applicant {
    host host;
    join_listener *owner;
    struct applicant *next;
} applicant;

static bool read_join(host *h, wire_reader *in, error *err) {
    char version[MAX_NAME_BYTES];
    address_text advertised;
    if (wire_get(in) != FRAME_JOIN) wire_fail(in);
    wire_get_text(in, version, sizeof version);
    wire_get_text(in, h->offer.name, MAX_NAME_BYTES);
    for (char *c = h->offer.name; *c; c++)
        if (!isgraph((unsigned char)*c)) *c = '?';
    if (!in->failed && strcmp(version, CLEAVE_VERSION) != 0)
        return error_set(err,
                         "host %s runs cleave %s, and the coordinator " CLEAVE_VERSION
                         ": rebuild or reinstall its program with the coordinator's release",
                         h->offer.name, text_quote(text_view(version)).text);
    h->offer.max_processes = wire_get(in);
    wire_get_text(in, h->offer.process_limit, sizeof h->offer.process_limit);
    h->offer.max_tasks = wire_get(in);
    wire_get_text(in, h->offer.task_limit, sizeof h->offer.task_limit);
    h->offer.max_files = wire_get(in);
    h->offer.memory_kib = wire_get(in);
    h->offer.cores = wire_get_u32(in);
    wire_get_text(in, advertised.text, sizeof advertised.text);
    h->advertises = address_parse(advertised.text, &h->advertised);
    return wire_done(in) || error_set(err, "it sent a malformed frame");
}

/* An agent that tries again gets no second note, and neither does anyone once there are many. */
static void note_refusal(join_listener *d, const address *from, const char *cause) {
    error refusal;
    error_set(&refusal, "turned away %s: %s", address_format_host(from).text, cause);
    if (strstr(d->refusals.text, refusal.text) ||
        strlen(d->refusals.text) > sizeof refusal.text / 3)
        return;
    error_append(&d->refusals, "; %s", refusal.text);
    console_note(d->console, "%s", refusal.text);
}

/* A stranger without the key is of interest only while a host is missing. */
static void on_refused(listener *l, const address *from, const char *cause) {
    join_listener *d = CONTAINER_OF(l, join_listener, listener);
    if (d->fleet->status->stage == STAGE_JOIN) note_refusal(d, from, cause);
}

static void turn_away(join_listener *d, const host *joining, const char *cause) {
    if (!status_is_ending(d->fleet->status)) note_refusal(d, &joining->seen_at, cause);
    fleet_turn_away(d->fleet, joining->channel, cause);
}

static bool is_wanted(const join_listener *d, const host *joining, error *err) {
    const fleet *f = d->fleet;
    if (status_is_ending(f->status)) return error_set(err, "the run is over");
    if (fleet_is_complete(f) && !d->takes_spares)
        return error_set(err,
                         "the run has all its hosts already, and takes spares only with --recover");
    return f->status->stage == STAGE_JOIN || f->exposed || address_is_loopback(&joining->seen_at) ||
           error_set(
               err,
               "the run's processes listen on loopback, so a spare has to join by loopback too");
}

static void admit(join_listener *d, const host *joining) {
    fleet *f = d->fleet;
    fleet_add(f, joining);
    if (f->host_count > f->cluster->host_count && !cluster_is_local(f->cluster))
        console_note(d->console, "host %s has joined as a spare",
                     f->hosts[f->host_count - 1]->offer.name);
}

static void forget(applicant *a) {
    applicant **link = &a->owner->applicants;
    while (*link != a) link = &(*link)->next;
    *link = a->next;
    free(a);
}

static void decide(applicant *a, wire_reader *fitness) {
    join_listener *d = a->owner;
    const char *name = a->host.offer.name;
    error err;
    if (is_wanted(d, &a->host, &err) &&
        (builds_accept(&d->builds, name, fitness, &err) || error_context(&err, "host %s", name)))
        admit(d, &a->host);
    else
        turn_away(d, &a->host, err.text);
    forget(a);
}

/* Only heartbeats can come before the answer. */
static void on_applicant_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) {
        if (wire_get(&in) != FRAME_FITNESS) continue;
        decide(channel_owner(ch), &in);
        return;
    }
}

static void on_applicant_failed(channel *ch, const char *cause) {
    (void)cause;
    forget(channel_owner(ch));
}

static void ask_about_task(join_listener *d, const host *joining) {
    static const channel_events events = {.on_readable = on_applicant_readable,
                                          .on_failed = on_applicant_failed};
    applicant *a = memory_zeroed(1, sizeof *a);
    *a = (applicant){*joining, d, d->applicants};
    d->applicants = a;
    channel_adopt(joining->channel, &events, a);
    buffer frame = {0};
    builds_ask(&d->builds, &frame);
    channel_send(joining->channel, buffer_view(&frame));
    buffer_free(&frame);
}

static void on_accepted(listener *l, channel *ch, uint32_t claim, wire_reader *in) {
    (void)claim;
    join_listener *d = CONTAINER_OF(l, join_listener, listener);
    host joining = {.channel = ch,
                    .seen_at = channel_peer_address(ch),
                    .reached_at = channel_local_address(ch)};
    error err;
    if (read_join(&joining, in, &err))
        ask_about_task(d, &joining);
    else
        turn_away(d, &joining, err.text);
}

static const credentials *find_credentials(listener *l, uint32_t claim) {
    (void)claim;
    return &CONTAINER_OF(l, join_listener, listener)->credentials;
}

bool join_open(join_listener *d, fleet *f, console *out, const run_inputs *given, error *err) {
    static const listener_events events = {
        .find_credentials = find_credentials, .on_accepted = on_accepted, .on_refused = on_refused};
    const cluster_options *c = f->cluster;
    *d = (join_listener){
        f, out, given->options->recover, c->listen_address, {c->key, .exchange = true}};
    builds_init(&d->builds, given, out);
    int fd = listener_bind(&d->listen_address);
    if (fd < 0)
        return error_set(err, "cannot listen at %s: %s", address_format(&c->listen_address).text,
                         uv_strerror(fd));
    if (c->listen && !c->launcher)
        console_note(out, "listening at %s for hosts: %u", address_format(&d->listen_address).text,
                     c->host_count);
    return listener_start(&d->listener, f->status->loop, fd, c->host_count + SPARE_STRANGERS,
                          &events, err);
}

phrase join_missing(const join_listener *d) {
    const fleet *f = d->fleet;
    const cluster_options *c = f->cluster;
    phrase p = {""};
    if (cluster_is_local(c)) return (phrase){"the host agent to join"};
    error_append(&p, "%u of %u hosts to join (", c->host_count - fleet_initial_hosts(f),
                 c->host_count);
    for (uint32_t i = 0, named = 0; cluster_launches_each(c) && i < c->host_count; i++)
        if (fleet_find(f, cluster_host_name(c, i).text) == GRAPH_NONE && named++ < MOST_NAMED)
            error_append(&p, "missing: %s; ", cluster_host_name(c, i).text);
    error_append(&p, "joined: %s", f->host_count ? "" : "none");
    for (uint32_t i = 0; i < f->host_count && i <= MOST_NAMED; i++)
        error_append(&p, "%s%s", i ? ", " : "", i < MOST_NAMED ? f->hosts[i]->offer.name : "...");
    error_append(&p, "%s)", d->refusals.text);
    return p;
}

void join_close(join_listener *d) {
    listener_close(&d->listener);
    for (applicant *a = d->applicants, *next; a; a = next) {
        next = a->next;
        fleet_turn_away(d->fleet, a->host.channel, "the run is over");
        free(a);
    }
    builds_free(&d->builds);
}
