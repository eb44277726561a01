/* SPDX-License-Identifier: GPL-2.0 */
/* The MPLS echo request and reply of RFC 8029 3, and the IP packet around a request. */
#ifndef RSVP_LIB_ECHO_MESSAGE_H
#define RSVP_LIB_ECHO_MESSAGE_H

#include <netinet/in.h>

#include "lib/echo/bytes.h"

#define ECHO_PORT	3503
#define ECHO_HEADER_LEN	32
#define ECHO_PACKET_MAX	16000
/* Labels or FECs in a stack, and TLVs that are told as not understood. */
#define ECHO_DEPTH_MAX	16

#define ECHO_F_VALIDATE		0x0001
#define ECHO_F_ONLY_IF_EXPIRED	0x0002
#define ECHO_DS_F_ARRIVAL	0x02

enum echo_type {
	ECHO_REQUEST = 1,
	ECHO_REPLY,
};

enum echo_reply_mode {
	ECHO_MODE_NONE = 1,
	ECHO_MODE_UDP,
	ECHO_MODE_ROUTER_ALERT,
};

enum echo_code {
	ECHO_OK,
	ECHO_MALFORMED,
	ECHO_NOT_UNDERSTOOD,
	ECHO_EGRESS,
	ECHO_NO_MAPPING,
	ECHO_MISMATCH,
	ECHO_UNKNOWN_UPSTREAM,
	ECHO_SWITCHED = 8,
	ECHO_NO_FORWARDING,
	ECHO_WRONG_LABEL,
	ECHO_NO_ENTRY,
	ECHO_WRONG_PROTOCOL,
	ECHO_PREMATURE,
	ECHO_SEE_MAPPING,
	ECHO_FEC_CHANGE,
};

enum echo_fec_type {
	ECHO_FEC_RSVP4 = 3,
	ECHO_FEC_RSVP6,
	ECHO_FEC_NIL = 16,
};

enum echo_pad_action {
	ECHO_PAD_DROP = 1,
	ECHO_PAD_COPY,
};

#define ECHO_PROTOCOL_RSVP 4

/* Of any other kind than RSVP's, only the type is kept. */
struct echo_fec {
	uint16_t type;
	struct val_addr endpoint, extended_id, sender;
	uint16_t tunnel_id, lsp_id;
};

/* One end of a link. Without an @interface address it is unnumbered, and has an @index. */
struct echo_end {
	struct val_addr router, interface;
	uint32_t index;
};

/* Label stack entries. In a mapping, the TTL's place holds the protocol. */
struct echo_stack {
	unsigned int depth;
	uint32_t entries[ECHO_DEPTH_MAX];	/* the top one first */
};

#define ECHO_LABEL(entry)	((entry) >> 12)
#define ECHO_ENTRY_BOTTOM	0x100
#define ECHO_ENTRY_TTL		0xff

/* The values are the types of the TLVs. */
enum echo_mapping_form {
	ECHO_MAPPING_NONE,
	ECHO_MAPPING_LEGACY = 2,
	ECHO_MAPPING_DETAILED = 20,
};

struct echo_mapping {
	enum echo_mapping_form form;
	uint16_t mtu;
	uint8_t flags;
	uint8_t code, subcode;
	bool multipath;		/* it has such a sub-TLV; ours always says "one path" */
	struct echo_end end;
	struct echo_stack stack;
};

/* Spans point into the bytes that were read. */
struct echo_message {
	uint16_t flags;
	uint8_t type, reply_mode, code, subcode;
	uint32_t handle, sequence;
	uint64_t sent, received;		/* NTP's format */

	unsigned int n_fecs;
	struct echo_fec fecs[ECHO_DEPTH_MAX];	/* the top one first */
	struct echo_mapping mapping;		/* a reply's first */
	struct echo_end arrival;		/* Interface and Label Stack, if it has a router */
	struct echo_stack arrival_stack;
	struct span pad;
	bool has_tos;
	uint8_t tos;
	/* Whole TLVs: those that reading did not understand, or those to tell as errored. */
	unsigned int n_unknown;
	struct span unknown[ECHO_DEPTH_MAX];
};

/* Returns ECHO_OK, ECHO_NOT_UNDERSTOOD or ECHO_MALFORMED. The header is read in any case. */
enum echo_code echo_read(struct echo_message *message, struct span bytes);
void echo_write(struct sink *sink, const struct echo_message *message);
uint64_t echo_timestamp(void);

/* What stands in a mapping for a neighbour, or also a label stack, that is not known. */
struct echo_end echo_end_unknown(int family);
struct echo_end echo_end_any(int family);
/* Adds a label at the bottom of a mapping's stack. */
void echo_stack_add(struct echo_stack *stack, uint32_t label, uint8_t protocol);

/* packet.c */

struct echo_packet {
	struct val_addr source;
	uint16_t port;		/* of the source */
	uint8_t tos;
	struct span payload;
};

/* The bytes in front of the payload. */
size_t echo_packet_overhead(int family);
/* Writes the packet of RFC 8029 4.3 to an empty sink. */
void echo_packet_write(struct sink *sink, const struct echo_packet *packet);
/* False unless it is UDP to our port, with true lengths and checksums. */
bool echo_packet_read(struct echo_packet *packet, struct span bytes);

union echo_sockaddr {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

union echo_sockaddr echo_sockaddr(const struct val_addr *addr, uint16_t port);

#endif
