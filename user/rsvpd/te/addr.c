// SPDX-License-Identifier: GPL-2.0
#include "rsvpd/te/addr.h"

#define MAPPED_OFFSET (sizeof(struct in6_addr) - sizeof(struct in_addr))

struct in6_addr ip_from_bytes(const void *bytes, size_t len)
{
	struct in6_addr ip = {};

	if (len == sizeof(struct in_addr)) {
		memset(ip.s6_addr + MAPPED_OFFSET - 2, 0xff, 2);
		memcpy(ip.s6_addr + MAPPED_OFFSET, bytes, len);
	} else if (len == sizeof(ip)) {
		memcpy(&ip, bytes, len);
	}
	return ip;
}

const void *ip_bytes(const struct in6_addr *ip, size_t *len)
{
	size_t offset = ip_family(ip) == AF_INET ? MAPPED_OFFSET : 0;

	*len = sizeof(*ip) - offset;
	return ip->s6_addr + offset;
}

bool ip_parse(const char *text, struct in6_addr *ip)
{
	struct in_addr v4;

	if (inet_pton(AF_INET, text, &v4) != 1)
		return inet_pton(AF_INET6, text, ip) == 1;
	*ip = ip_from_bytes(&v4, sizeof(v4));
	return true;
}

struct ip_text ip_text(const struct in6_addr *ip)
{
	struct ip_text text;
	size_t len;

	inet_ntop(ip_family(ip), ip_bytes(ip, &len), text.s, sizeof(text.s));
	return text;
}
