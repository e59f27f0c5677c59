#include "address.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/memory.h"
#include "support/number.h"

enum { MAX_HOST_BYTES = 256 };

static bool split(const char *text, char host[MAX_HOST_BYTES], uint16_t *port) {
    const char *colon = strrchr(text, ':');
    uint64_t number = 0;
    if (!colon || !number_parse(colon + 1, 0, UINT16_MAX, &number)) return false;
    size_t size = (size_t)(colon - text);
    if (size >= 2 && text[0] == '[' && colon[-1] == ']') {
        text++;
        size -= 2;
    } else if (memchr(text, ':', size)) {
        return false;
    }
    *port = (uint16_t)number;
    return snprintf(host, MAX_HOST_BYTES, "%.*s", (int)size, text) < MAX_HOST_BYTES;
}

bool address_parse(const char *text, address *result) {
    char host[MAX_HOST_BYTES];
    uint16_t port = 0;
    memset(result, 0, sizeof *result);
    if (!split(text, host, &port)) return false;
    if (inet_pton(AF_INET, host, &result->v4.sin_addr) == 1)
        result->any.sa_family = AF_INET;
    else if (inet_pton(AF_INET6, host, &result->v6.sin6_addr) == 1)
        result->any.sa_family = AF_INET6;
    else
        return false;
    address_set_port(result, port);
    return true;
}

static bool is_v6(const address *a) { return a->any.sa_family == AF_INET6; }

bool address_is_well_formed(const char *text) {
    char host[MAX_HOST_BYTES];
    return split(text, host, &(uint16_t){0});
}

address address_everywhere(void) {
    int fd = socket(AF_INET6, SOCK_STREAM, 0);
    if (fd >= 0) close(fd);
    address all = {0};
    all.any.sa_family = fd >= 0 ? AF_INET6 : AF_INET;
    return all;
}

bool address_resolve_host(const char *host, address_list *found, error *err) {
    char bare[MAX_HOST_BYTES];
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *first = NULL;
    *found = (address_list){0};
    if (!*host) {
        *found = (address_list){{address_everywhere()}, 1};
        return true;
    }
    host += *host == '[';
    snprintf(bare, sizeof bare, "%.*s", (int)strcspn(host, "]"), host);
    int status = getaddrinfo(bare, NULL, &hints, &first);
    if (status != 0) return error_set(err, "cannot resolve %s: %s", bare, gai_strerror(status));
    for (struct addrinfo *a = first; a && found->count < COUNT_OF(found->items); a = a->ai_next)
        memcpy(&found->items[found->count++], a->ai_addr, a->ai_addrlen);
    freeaddrinfo(first);
    return true;
}

bool address_resolve(const char *text, address_list *found, error *err) {
    char host[MAX_HOST_BYTES];
    uint16_t port = 0;
    if (!split(text, host, &port))
        return error_set(err, "it takes ADDR:PORT, with an IPv6 address in brackets");
    if (!address_resolve_host(host, found, err)) return false;
    for (size_t i = 0; i < found->count; i++) address_set_port(&found->items[i], port);
    return true;
}

address address_unmapped(const address *a) {
    if (!is_v6(a) || !IN6_IS_ADDR_V4MAPPED(&a->v6.sin6_addr)) return *a;
    address plain = {.v4 = {.sin_family = AF_INET, .sin_port = a->v6.sin6_port}};
    memcpy(&plain.v4.sin_addr, a->v6.sin6_addr.s6_addr + 12, sizeof plain.v4.sin_addr);
    return plain;
}

address_text address_format_host(const address *a) {
    address_text host = {"?"};
    inet_ntop(a->any.sa_family, is_v6(a) ? (const void *)&a->v6.sin6_addr : &a->v4.sin_addr,
              host.text, INET6_ADDRSTRLEN);
    return host;
}

address_text address_format(const address *a) {
    address_text result;
    snprintf(result.text, sizeof result.text, is_v6(a) ? "[%.45s]:%u" : "%.45s:%u",
             address_format_host(a).text, address_port(a));
    return result;
}

socklen_t address_size(const address *a) { return is_v6(a) ? sizeof a->v6 : sizeof a->v4; }

uint16_t address_port(const address *a) {
    return ntohs(is_v6(a) ? a->v6.sin6_port : a->v4.sin_port);
}

void address_set_port(address *a, uint16_t port) {
    *(is_v6(a) ? &a->v6.sin6_port : &a->v4.sin_port) = htons(port);
}

bool address_is_wildcard(const address *a) {
    return is_v6(a) ? IN6_IS_ADDR_UNSPECIFIED(&a->v6.sin6_addr)
                    : a->v4.sin_addr.s_addr == INADDR_ANY;
}

bool address_is_loopback(const address *a) {
    return is_v6(a) ? IN6_IS_ADDR_LOOPBACK(&a->v6.sin6_addr) : address_is_ipv4_loopback(a);
}

bool address_is_ipv4_loopback(const address *a) {
    return !is_v6(a) && ntohl(a->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}
