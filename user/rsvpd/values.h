/* SPDX-License-Identifier: GPL-2.0 */
/* Between the values of records and the agent's own types. */
#ifndef RSVPD_VALUES_H
#define RSVPD_VALUES_H

#include "lib/value.h"
#include "rsvpd/te/addr.h"

#define list_item(list, type, i) ((const type *)(list)->items + (i))

/* Unspecified if @val is not set. */
static inline struct in6_addr ip_of(const struct val_addr *val)
{
	return ip_from_bytes(val->bytes, val->set ? addr_size(val) : 0);
}

static inline struct val_addr val_of(const struct in6_addr *ip)
{
	struct val_addr val = {};
	size_t len;
	const void *bytes = ip_bytes(ip, &len);

	addr_from_bytes(&val, bytes, len);
	return val;
}

static inline bool is_whole_address(const struct val_addr *val)
{
	return val->set && val->prefix_len == 8 * addr_size(val);
}

#endif
