/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_NET_CHECKSUM_H
#define SHIM_NET_CHECKSUM_H

#include <linux/types.h>
#include <string.h>

/* The Internet checksum (RFC 1071), in network order. */
static inline __sum16 ip_compute_csum(const void *data, int len)
{
	const u8 *pos = data;
	u64 sum = 0;
	u32 word;

	for (; len >= 4; len -= 4, pos += 4) {
		memcpy(&word, pos, 4);
		sum += word;
	}
	word = 0;
	memcpy(&word, pos, len);
	sum += word;
	while (sum >> 16)
		sum = (sum & 0xffff) + (sum >> 16);
	return ~sum;
}

#endif
