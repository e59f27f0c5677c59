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

address_text address_format(const address *a);
socklen_t address_size(const address *a);
uint16_t address_port(const address *a);
void address_set_port(address *a, uint16_t port);
bool address_is_ipv4_loopback(const address *a);
