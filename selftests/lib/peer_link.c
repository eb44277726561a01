// SPDX-License-Identifier: GPL-2.0
/*
 * rsvp_peer's IP layer. All that it sends goes to one router, whatever the
 * destination, and it hears all that arrives on its device.
 */
#include <err.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

#include "peer.h"

#define IP4_MORE	0x2000
#define IP4_OFFSET	0x1fff

static struct sockaddr_storage next_hop;
static int sender, listener;

struct piece {
	size_t offset, len;
	bool more;
};

static int open_socket(int family, int type, int protocol)
{
	int fd = socket(family, type, protocol);

	if (fd < 0)
		err(1, "socket");
	return fd;
}

int link_open(const char *dev, const struct address *router)
{
	struct sockaddr_in6 *six = (void *)&next_hop;
	struct sockaddr_in *four = (void *)&next_hop;
	int family = router->len == 4 ? AF_INET : AF_INET6;
	struct sockaddr_ll device = {
		.sll_family = AF_PACKET,
		.sll_protocol = htons(family == AF_INET ? ETH_P_IP : ETH_P_IPV6),
		.sll_ifindex = if_nametoindex(dev),
	};
	int room = 16 << 20;

	if (!device.sll_ifindex)
		err(1, "%s", dev);
	next_hop.ss_family = family;
	if (family == AF_INET) {
		memcpy(&four->sin_addr, router->data, router->len);
	} else {
		memcpy(&six->sin6_addr, router->data, router->len);
		six->sin6_scope_id = device.sll_ifindex;
	}

	/* Never read: it keeps the kernel from answering with ICMP errors. */
	open_socket(family, SOCK_RAW, IPPROTO_RSVP);
	sender = open_socket(family, SOCK_RAW, IPPROTO_RAW);
	listener = open_socket(AF_PACKET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
	if (setsockopt(sender, SOL_SOCKET, SO_BINDTODEVICE, dev, strlen(dev)) ||
	    setsockopt(listener, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    bind(listener, (void *)&device, sizeof(device)))
		err(1, "%s", dev);
	return listener;
}

void link_send_packet(const uint8_t *packet, size_t len)
{
	if (sendto(sender, packet, len, 0, (void *)&next_hop, sizeof(next_hop)) < 0)
		err(1, "sendto");
}

/* The kernel fills in the length and the checksum. */
static void add_ip4_header(struct bytes *packet, const struct datagram *datagram,
			   const struct piece *piece, unsigned int id)
{
	bytes_add_hex(packet, datagram->router_alert ? "46c00000" : "45c00000");
	bytes_add_number(packet, id, 2);
	bytes_add_number(packet, piece->offset / 8 | (piece->more ? IP4_MORE : 0), 2);
	bytes_add_number(packet, datagram->ttl << 24 | IPPROTO_RSVP << 16, 4);
	bytes_add(packet, datagram->src.data, 4);
	bytes_add(packet, datagram->dst.data, 4);
	if (datagram->router_alert)
		bytes_add_hex(packet, "94040000");
}

static void add_ip6_header(struct bytes *packet, const struct datagram *datagram,
			   const struct piece *piece, unsigned int id)
{
	bool split = piece->offset || piece->more;
	int next = split ? IPPROTO_FRAGMENT : IPPROTO_RSVP;

	bytes_add_hex(packet, "6c000000");
	bytes_add_number(packet, piece->len + 8 * (datagram->router_alert + split), 2);
	bytes_add_number(packet, datagram->router_alert ? IPPROTO_HOPOPTS : next, 1);
	bytes_add_number(packet, datagram->ttl, 1);
	bytes_add(packet, datagram->src.data, 16);
	bytes_add(packet, datagram->dst.data, 16);
	if (datagram->router_alert) {
		bytes_add_number(packet, next, 1);
		bytes_add_hex(packet, "00050200010100");
	}
	if (split) {
		bytes_add_number(packet, IPPROTO_RSVP << 24 | piece->offset | piece->more, 4);
		bytes_add_number(packet, id, 4);
	}
}

void link_send(const struct datagram *datagram)
{
	bool four = next_hop.ss_family == AF_INET;
	size_t room = (datagram->mtu - (four ? 24 : 56)) / 8 * 8;
	static struct bytes packet;
	static unsigned int serial;
	unsigned int id = (getpid() * 1000 + serial++) % 0xffff + 1;
	struct piece piece = {};

	do {
		piece.len = datagram->msg.len - piece.offset;
		piece.more = piece.len > room;
		if (piece.more)
			piece.len = room;
		packet.len = 0;
		(four ? add_ip4_header : add_ip6_header)(&packet, datagram, &piece, id);
		bytes_add(&packet, datagram->msg.data + piece.offset, piece.len);
		link_send_packet(packet.data, packet.len);
		piece.offset += piece.len;
	} while (piece.more);
}

static void read_addresses(struct datagram *datagram, const uint8_t *data, size_t len)
{
	datagram->src.len = len;
	datagram->dst.len = len;
	memcpy(datagram->src.data, data, len);
	memcpy(datagram->dst.data, data + len, len);
}

/* These two return the length of the headers, or 0 if no RSVP follows. */
static size_t read_ip4_header(struct datagram *datagram, const uint8_t *packet,
			      struct piece *piece)
{
	size_t len = (packet[0] & 0x0f) * 4;

	if (packet[9] != IPPROTO_RSVP)
		return 0;
	piece->len = number_at(packet + 2, 2) - len;
	piece->offset = (number_at(packet + 6, 2) & IP4_OFFSET) * 8;
	piece->more = number_at(packet + 6, 2) & IP4_MORE;
	datagram->ttl = packet[8];
	datagram->router_alert = len > 20 && number_at(packet + 20, 4) == 0x94040000;
	read_addresses(datagram, packet + 12, 4);
	return len;
}

static size_t read_ip6_header(struct datagram *datagram, const uint8_t *packet,
			      struct piece *piece)
{
	bool router_alert = false;
	int next = packet[6];
	size_t len = 40;

	if (next == IPPROTO_HOPOPTS) {
		router_alert = number_at(packet + len + 2, 4) == 0x05020001;
		next = packet[len];
		len += 8 + 8 * packet[len + 1];
	}
	if (next == IPPROTO_FRAGMENT) {
		piece->offset = number_at(packet + len + 2, 2) & ~7;
		piece->more = packet[len + 3] & 1;
		next = packet[len];
		len += 8;
	}
	if (next != IPPROTO_RSVP)
		return 0;
	piece->len = number_at(packet + 4, 2) + 40 - len;
	datagram->ttl = packet[7];
	datagram->router_alert = router_alert;
	read_addresses(datagram, packet + 8, 16);
	return len;
}

/* One router's fragments come in order over a veth, which makes this simple. */
const struct datagram *link_receive(void)
{
	static struct datagram datagram;
	static uint8_t packet[65536];
	ssize_t got;

	while ((got = recv(listener, packet, sizeof(packet), 0)) > 0) {
		struct piece piece = {};
		size_t start = packet[0] >> 4 == 4 ?
			       read_ip4_header(&datagram, packet, &piece) :
			       read_ip6_header(&datagram, packet, &piece);

		if (!start || start > (size_t)got || piece.len > got - start)
			continue;
		if (!piece.offset) {
			datagram.msg.len = 0;
			datagram.fragments = 0;
		}
		if (piece.offset != datagram.msg.len)
			continue;
		bytes_add(&datagram.msg, packet + start, piece.len);
		datagram.fragments++;
		if (!piece.more)
			return &datagram;
	}
	return NULL;
}
