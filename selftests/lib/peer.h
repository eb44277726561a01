/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of rsvp_peer. None of them shares code with the modules. */
#ifndef RSVP_TEST_PEER_H
#define RSVP_TEST_PEER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

struct bytes {
	size_t len;
	uint8_t data[65535];
};

struct address {
	size_t len;	/* 4 or 16 */
	uint8_t data[16];
};

/* An RSVP message, and what its IP header says. */
struct datagram {
	struct address src, dst;
	unsigned int ttl;
	bool router_alert;
	unsigned int mtu;	/* in sending: fragment to fit this */
	unsigned int fragments;	/* in receiving: how many it came in */
	struct bytes msg;
};

/* peer_words.c */
void bytes_add(struct bytes *bytes, const void *data, size_t len);
void bytes_add_number(struct bytes *bytes, uint64_t number, size_t len);
bool bytes_add_hex(struct bytes *bytes, const char *hex);
uint64_t number_at(const uint8_t *data, size_t len);
void number_set(uint8_t *data, uint64_t number, size_t len);
uint16_t checksum(const uint8_t *data, size_t len);
bool address_parse(struct address *addr, const char *text);
void address_print(FILE *out, const uint8_t *data, size_t len);
bool object_add(struct bytes *msg, const char *name, const char *values);
void object_print(FILE *out, const uint8_t *obj, size_t len);

/* peer_link.c. link_open() returns the descriptor to poll. */
int link_open(const char *dev, const struct address *router);
void link_send(const struct datagram *datagram);
void link_send_packet(const uint8_t *packet, size_t len);
/* Returns NULL when no whole message is waiting. */
const struct datagram *link_receive(void);

#endif
