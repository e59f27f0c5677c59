#include "run/base/cluster.h"

#include <ctype.h>
#include <stdio.h>

#include "support/number.h"
#include "support/options.h"
#include "text/text.h"

enum { MAX_HOSTS = 100000 };

static bool is_count(const char *hosts) { return !hosts[strspn(hosts, "-0123456789")]; }

/* A name goes into a shell command, so it holds nothing that a shell would read. */
static bool is_plain(bytes name) {
    for (size_t i = 0; i < name.size; i++)
        if (!isalnum(name.data[i]) && (i == 0 || !strchr("._-:@", name.data[i]))) return false;
    return name.size > 0 && name.size < MAX_NAME_BYTES;
}

static bool count_hosts(cluster_options *c, error *err) {
    uint64_t count = 0;
    if (is_count(c->hosts) && !number_parse(c->hosts, 1, MAX_HOSTS, &count))
        return error_set(err, "--hosts takes a number from 1 to %d, or names", MAX_HOSTS);
    if (!is_count(c->hosts) && !cluster_launches_each(c))
        return error_set(err, "--hosts takes names only for a --launcher that has {host} in it");
    for (bytes rest = text_view(c->hosts); !is_count(c->hosts) && rest.size; count++) {
        bytes name = text_next_field(&rest, ',');
        if (!is_plain(name))
            return error_set(err, "--hosts: %s is no host name", text_quote(name).text);
    }
    c->host_count = (uint32_t)count;
    return true;
}

bool cluster_settle(cluster_options *c, error *err) {
    c->host_count = 1;
    c->key = key_generate();
    if (cluster_is_local(c))
        return (!c->hosts || c->hosts == options_variable("--hosts") ||
                error_set(err, "--hosts needs --listen or --launcher")) &&
               address_parse("127.0.0.1:0", &c->listen_address);
    if (!c->hosts) return error_set(err, "--listen and --launcher need --hosts");
    if (!c->launcher && !c->key_file)
        return error_set(err, "--listen needs --key-file; `cleave keygen -o FILE` makes one");
    address_list found;
    if (!address_resolve(c->listen ? c->listen : ":0", &found, err))
        return error_context(err, "--listen");
    c->listen_address = found.items[0];
    return count_hosts(c, err) && (!c->key_file || key_read_file(c->key_file, &c->key, err));
}

bool cluster_launches_each(const cluster_options *c) {
    return c->launcher && strstr(c->launcher, "{host}");
}

host_name cluster_host_name(const cluster_options *c, uint32_t index) {
    host_name name;
    bytes rest = text_view(c->hosts), field = rest;
    for (uint32_t i = 0; i <= index && rest.size; i++) field = text_next_field(&rest, ',');
    if (is_count(c->hosts))
        snprintf(name.text, sizeof name.text, "%u", index + 1);
    else
        snprintf(name.text, sizeof name.text, "%.*s", (int)field.size, field.data);
    return name;
}
