/* TCP addresses, written as 10.0.0.1:4100, [::1]:4100 or name:4100. */
#pragma once

#include <netinet/in.h>
#include <stddef.h>

#include "support/error.h"

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} address;

typedef struct {
    char text[INET6_ADDRSTRLEN + 8];
} address_text;

/* Parses HOST:PORT where HOST is numeric. It never asks a name server. */
bool address_parse(const char *text, address *result);

typedef struct {
    address items[8];
    size_t count;
} address_list;

bool address_is_well_formed(const char *text);
/* Both may block on a name server. An empty HOST is every address of this machine. */
bool address_resolve(const char *text, address_list *found, error *err);
bool address_resolve_host(const char *host, address_list *found, error *err);

/* The wildcard of IPv6, which serves both families, or of IPv4 where there is no IPv6. */
address address_everywhere(void);
/* An IPv4 address that an IPv6 socket reports becomes a plain one. */
address address_unmapped(const address *a);

address_text address_format(const address *a);
address_text address_format_host(const address *a);
socklen_t address_size(const address *a);
uint16_t address_port(const address *a);
void address_set_port(address *a, uint16_t port);
bool address_is_wildcard(const address *a);
bool address_is_loopback(const address *a);
bool address_is_ipv4_loopback(const address *a);
