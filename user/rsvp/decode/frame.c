// SPDX-License-Identifier: GPL-2.0
/* From a frame to the payload of protocol 46 or 134. Anything else is passed over. */
#include <linux/if_ether.h>
#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <pcap/dlt.h>

#include "rsvp/decode/decoder.h"

#define NO_ETHERTYPE	-1

static const struct link {
	int type;
	u8 header_len;
	s8 ethertype_at;
} links[] = {
	{ DLT_EN10MB,		14, 12 },
	{ DLT_LINUX_SLL,	16, 14 },
	{ DLT_LINUX_SLL2,	20, 0 },
	{ DLT_C_HDLC,		4, 2 },
	{ DLT_RAW,		0, NO_ETHERTYPE },
	{ DLT_IPV4,		0, NO_ETHERTYPE },
	{ DLT_IPV6,		0, NO_ETHERTYPE },
	{ DLT_NULL,		4, NO_ETHERTYPE },
	{ DLT_LOOP,		4, NO_ETHERTYPE },
};

static const struct link *find_link(int type)
{
	for (size_t i = 0; i < ARRAY_SIZE(links); i++)
		if (links[i].type == type)
			return &links[i];
	return NULL;
}

bool decode_knows_link(int link_type)
{
	return find_link(link_type);
}

static u16 be16_at(const u8 *data)
{
	return data[0] << 8 | data[1];
}

/* Takes @len bytes off the front, or returns NULL if there are fewer. */
static const u8 *take(struct bytes *rest, size_t len)
{
	if (len > rest->len)
		return NULL;
	rest->data += len;
	rest->len -= len;
	return rest->data - len;
}

/* Returns whether IP may follow. Under MPLS only its version tells. */
static bool strip_link(const struct link *link, struct bytes *rest)
{
	const u8 *header = take(rest, link->header_len);
	u16 type;

	if (!header || link->ethertype_at == NO_ETHERTYPE)
		return header;

	type = be16_at(header + link->ethertype_at);
	while (type == ETH_P_8021Q || type == ETH_P_8021AD || type == ETH_P_QINQ1) {
		header = take(rest, 4);
		if (!header)
			return false;
		type = be16_at(header + 2);
	}
	if (type != ETH_P_MPLS_UC && type != ETH_P_MPLS_MC)
		return type == ETH_P_IP || type == ETH_P_IPV6;

	do {
		header = take(rest, 4);
	} while (header && !(header[2] & 1));
	return header;
}

/* Drops the link's padding, or notes that the capture was cut. */
static void trim(struct envelope *envelope, struct bytes *rest, size_t len)
{
	envelope->cut = len > rest->len;
	rest->len = min(rest->len, len);
}

static bool ip4_has_alert(const u8 *option, const u8 *end)
{
	while (end - option >= 2 && *option != IPOPT_EOL) {
		if (*option == IPOPT_RA)
			return true;
		option += *option == IPOPT_NOP ? 1 : min_t(long, max(option[1], 2), end - option);
	}
	return false;
}

static bool is_rsvp(u8 protocol)
{
	return protocol == IPPROTO_RSVP || protocol == RSVP_IPPROTO_E2E_IGNORE;
}

static bool strip_ip4(struct envelope *envelope, struct fragment *fragment,
		      struct bytes *rest)
{
	size_t len = (rest->data[0] & 0x0f) * 4;
	const u8 *ip = take(rest, len);

	if (!ip || len < sizeof(struct ip) || !is_rsvp(ip[9]) ||
	    be16_at(ip + 2) < len)
		return false;

	trim(envelope, rest, be16_at(ip + 2) - len);
	envelope->ttl = ip[8];
	envelope->hidden = ip[9] != IPPROTO_RSVP;
	envelope->src = rsvp_addr_from_bytes(ip + 12, 4);
	envelope->dst = rsvp_addr_from_bytes(ip + 16, 4);
	envelope->router_alert = ip4_has_alert(ip + sizeof(struct ip), ip + len);
	fragment->id = be16_at(ip + 4);
	fragment->offset = (be16_at(ip + 6) & IP_OFFMASK) * 8;
	fragment->more = be16_at(ip + 6) & IP_MF;
	return true;
}

static bool ip6_has_alert(const u8 *option, const u8 *end)
{
	while (end - option >= 2) {
		if (*option == IP6OPT_ROUTER_ALERT)
			return true;
		option += *option == IP6OPT_PAD1 ? 1 : min_t(long, option[1] + 2, end - option);
	}
	return false;
}

/* The length of an extension header, or 0 for anything else. */
static size_t ip6_extension_len(u8 type, struct bytes rest)
{
	if (rest.len < 8)
		return 0;
	switch (type) {
	case IPPROTO_HOPOPTS:
	case IPPROTO_ROUTING:
	case IPPROTO_DSTOPTS:
		return (rest.data[1] + 1) * 8;
	case IPPROTO_AH:
		return (rest.data[1] + 2) * 4;
	case IPPROTO_FRAGMENT:
		return 8;
	default:
		return 0;
	}
}

static bool strip_ip6(struct envelope *envelope, struct fragment *fragment,
		      struct bytes *rest)
{
	const u8 *ip = take(rest, sizeof(struct ip6_hdr));
	u8 next;

	if (!ip)
		return false;
	trim(envelope, rest, be16_at(ip + 4));
	envelope->ttl = ip[7];
	envelope->src = rsvp_addr_from_bytes(ip + 8, 16);
	envelope->dst = rsvp_addr_from_bytes(ip + 24, 16);

	for (next = ip[6]; !is_rsvp(next);) {
		size_t len = ip6_extension_len(next, *rest);
		const u8 *header = take(rest, len);

		if (!len || !header || fragment->offset || fragment->more)
			return false;
		if (next == IPPROTO_HOPOPTS)
			envelope->router_alert = ip6_has_alert(header + 2, header + len);
		if (next == IPPROTO_FRAGMENT) {
			fragment->offset = be16_at(header + 2) & ~7;
			fragment->more = header[3] & 1;
			fragment->id = (u32)be16_at(header + 4) << 16 | be16_at(header + 6);
		}
		next = header[0];
	}
	envelope->hidden = next != IPPROTO_RSVP;
	return true;
}

static bool strip_ip(struct envelope *envelope, struct fragment *fragment,
		     struct bytes *rest)
{
	switch (rest->len ? rest->data[0] >> 4 : 0) {
	case 4:
		return strip_ip4(envelope, fragment, rest);
	case 6:
		return strip_ip6(envelope, fragment, rest);
	default:
		return false;
	}
}

int decode_frame(struct decoder *dec, struct envelope *envelope, int link_type,
		 struct bytes frame)
{
	const struct link *link = find_link(link_type);
	struct fragment fragment = {};

	if (!link || !strip_link(link, &frame) || !strip_ip(envelope, &fragment, &frame))
		return 0;
	if (fragment.offset || fragment.more)
		return decode_fragment(dec, envelope, &fragment, frame);
	return decode_message(dec, envelope, frame);
}
