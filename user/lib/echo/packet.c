// SPDX-License-Identifier: GPL-2.0
/* The IP and UDP headers of a request, which no socket would send or deliver. */
#include "lib/echo/message.h"

#define IP4_LEN		20
#define IP6_LEN		40
#define UDP_LEN		8
#define IP4_DONT_FRAGMENT	0x4000
#define IP4_FRAGMENT		0x3fff

/* RFC 2113, and RFC 2711 with the value for MPLS OAM. */
static const uint8_t alert4[] = { 148, 4, 0, 0 };
static const uint8_t alert6[] = { IPPROTO_UDP, 0, 5, 2, 0, 69, 1, 0 };

static uint32_t add_up(uint32_t sum, const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++)
		sum += i % 2 ? data[i] : data[i] << 8;
	return sum;
}

static uint16_t checksum(uint32_t sum, const uint8_t *data, size_t len)
{
	sum = add_up(sum, data, len);
	while (sum >> 16)
		sum = (sum & 0xffff) + (sum >> 16);
	return ~sum;
}

/* In both families the two addresses lie side by side. */
static uint16_t udp_checksum(const uint8_t *ip, const uint8_t *udp, size_t len)
{
	uint32_t sum = IPPROTO_UDP + len;

	sum = *ip >> 4 == 4 ? add_up(sum, ip + 12, 8) : add_up(sum, ip + 8, 32);
	return checksum(sum, udp, len);
}

size_t echo_packet_overhead(int family)
{
	return UDP_LEN + (family == AF_INET ? IP4_LEN + sizeof(alert4) : IP6_LEN + sizeof(alert6));
}

static void write_ip4(struct sink *sink, const struct echo_packet *packet, size_t udp_len)
{
	size_t len = IP4_LEN + sizeof(alert4);

	sink_number(sink, 0x40 | len / 4, 1);
	sink_number(sink, packet->tos, 1);
	sink_number(sink, len + udp_len, 2);
	sink_number(sink, IP4_DONT_FRAGMENT, 4);
	sink_bytes(sink, (uint8_t[]){ 1, IPPROTO_UDP, 0, 0 }, 4);
	sink_addr(sink, &packet->source);
	sink_number(sink, INADDR_LOOPBACK, 4);
	sink_bytes(sink, alert4, sizeof(alert4));
	sink_patch(sink, 10, checksum(0, sink->data, sink->len));
}

static void write_ip6(struct sink *sink, const struct echo_packet *packet, size_t udp_len)
{
	sink_number(sink, 6 << 28 | packet->tos << 20, 4);
	sink_number(sink, sizeof(alert6) + udp_len, 2);
	sink_bytes(sink, (uint8_t[]){ IPPROTO_HOPOPTS, 1 }, 2);
	sink_addr(sink, &packet->source);
	sink_number(sink, 0, 8);
	sink_number(sink, 0xffff, 4);
	sink_number(sink, INADDR_LOOPBACK, 4);
	sink_bytes(sink, alert6, sizeof(alert6));
}

void echo_packet_write(struct sink *sink, const struct echo_packet *packet)
{
	size_t len = UDP_LEN + packet->payload.len, udp;

	(packet->source.family == AF_INET ? write_ip4 : write_ip6)(sink, packet, len);
	udp = sink->len;
	sink_number(sink, packet->port, 2);
	sink_number(sink, ECHO_PORT, 2);
	sink_number(sink, len, 2);
	sink_number(sink, 0, 2);
	sink_bytes(sink, packet->payload.data, packet->payload.len);
	if (!sink->overrun)
		sink_patch(sink, udp + 6,
			   udp_checksum(sink->data, sink->data + udp, len) ?: 0xffff);
}

/* These two return the UDP datagram, or nothing. */
static struct span read_ip4(struct echo_packet *packet, struct span bytes)
{
	struct span header = span_take(&bytes, 4 * (*bytes.data & 0x0f));
	size_t header_len = header.len, len;
	bool whole;

	if (header_len < IP4_LEN || checksum(0, header.data, header_len))
		return (struct span){};
	packet->tos = span_number(&header, 2);
	len = span_number(&header, 2);
	whole = !(span_number(&header, 4) & IP4_FRAGMENT);
	if (!whole || (uint8_t)span_number(&header, 2) != IPPROTO_UDP || len < header_len)
		return (struct span){};
	span_take(&header, 2);
	packet->source = span_addr(&header, 4);
	return span_take(&bytes, len - header_len);
}

static struct span read_ip6(struct echo_packet *packet, struct span bytes)
{
	uint8_t next;
	size_t len;

	packet->tos = span_number(&bytes, 4) >> 20;
	len = span_number(&bytes, 2);
	next = span_number(&bytes, 2) >> 8;
	packet->source = span_addr(&bytes, 16);
	span_take(&bytes, 16);
	bytes = span_take(&bytes, len);
	if (next == IPPROTO_HOPOPTS) {
		next = span_number(&bytes, 1);
		span_take(&bytes, 6 + 8 * span_number(&bytes, 1));
	}
	return next == IPPROTO_UDP ? bytes : (struct span){};
}

bool echo_packet_read(struct echo_packet *packet, struct span bytes)
{
	unsigned int version = bytes.len ? *bytes.data >> 4 : 0;
	struct span udp;
	bool has_sum;

	*packet = (struct echo_packet){};
	if (version != 4 && version != 6)
		return false;
	udp = (version == 4 ? read_ip4 : read_ip6)(packet, bytes);
	if (udp.len < UDP_LEN)
		return false;

	packet->payload = udp;
	packet->port = span_number(&packet->payload, 2);
	if (span_number(&packet->payload, 2) != ECHO_PORT ||
	    span_number(&packet->payload, 2) != udp.len)
		return false;
	has_sum = span_number(&packet->payload, 2);
	return has_sum ? !udp_checksum(bytes.data, udp.data, udp.len) : version == 4;
}

union echo_sockaddr echo_sockaddr(const struct val_addr *addr, uint16_t port)
{
	union echo_sockaddr to = {
		.v6 = { .sin6_family = addr->family, .sin6_port = htons(port) },
	};

	memcpy(addr->family == AF_INET ? (void *)&to.v4.sin_addr : &to.v6.sin6_addr, addr->bytes,
	       addr_size(addr));
	return to;
}
