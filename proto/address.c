#include "address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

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

address_text address_format(const address *a) {
    char host[INET6_ADDRSTRLEN] = "?";
    address_text result;
    inet_ntop(a->any.sa_family, is_v6(a) ? (const void *)&a->v6.sin6_addr : &a->v4.sin_addr, host,
              sizeof host);
    snprintf(result.text, sizeof result.text, is_v6(a) ? "[%s]:%u" : "%s:%u", host,
             address_port(a));
    return result;
}

socklen_t address_size(const address *a) { return is_v6(a) ? sizeof a->v6 : sizeof a->v4; }

uint16_t address_port(const address *a) {
    return ntohs(is_v6(a) ? a->v6.sin6_port : a->v4.sin_port);
}

void address_set_port(address *a, uint16_t port) {
    *(is_v6(a) ? &a->v6.sin6_port : &a->v4.sin_port) = htons(port);
}

bool address_is_ipv4_loopback(const address *a) {
    return !is_v6(a) && ntohl(a->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}
