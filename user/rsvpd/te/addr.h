/* SPDX-License-Identifier: GPL-2.0 */
/* The agent keeps IPv4 addresses mapped into IPv6, so one type serves both. */
#ifndef RSVPD_TE_ADDR_H
#define RSVPD_TE_ADDR_H

#include <arpa/inet.h>
#include <stdbool.h>
#include <string.h>

struct ip_text {
	char s[INET6_ADDRSTRLEN];
};

static inline bool ip_equal(const struct in6_addr *a, const struct in6_addr *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static inline bool ip_is_set(const struct in6_addr *ip)
{
	return !IN6_IS_ADDR_UNSPECIFIED(ip);
}

static inline int ip_family(const struct in6_addr *ip)
{
	return IN6_IS_ADDR_V4MAPPED(ip) ? AF_INET : AF_INET6;
}

/* @len is 4 or 16; any other gives the unspecified address. */
struct in6_addr ip_from_bytes(const void *bytes, size_t len);
/* The address as it is on the wire. */
const void *ip_bytes(const struct in6_addr *ip, size_t *len);
bool ip_parse(const char *text, struct in6_addr *ip);
struct ip_text ip_text(const struct in6_addr *ip);

/* The text lasts to the end of the statement. */
#define ip_str(ip) (ip_text(ip).s)

#endif
