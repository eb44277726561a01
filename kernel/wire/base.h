/* SPDX-License-Identifier: GPL-2.0 */
/* The objects of RFC 2205, with the C-Types that RFC 3209 adds to them. */
#ifndef RSVP_WIRE_BASE_H
#define RSVP_WIRE_BASE_H

#include "wire/addr.h"
#include "wire/writer.h"

/* Both keys are free of padding: hash and compare them as bytes. */
struct rsvp_session_key {
	struct rsvp_addr dst;
	/* In the family of @dst for a tunnel, all zeros for a plain session. */
	struct rsvp_addr ext_id;
	union {
		u16 tunnel_id;
		u16 port;
		u16 dscp;	/* of an aggregate */
	};
	u8 ctype;
	u8 proto;	/* 0 for a tunnel and for an aggregate */
};

struct rsvp_sender_key {
	struct rsvp_addr addr;
	u16 id;		/* the LSP id, or the source port */
	u8 ctype;
	u8 pad;		/* always 0 */
};

static_assert(sizeof(struct rsvp_session_key) == 36);
static_assert(sizeof(struct rsvp_sender_key) == 20);

struct rsvp_hop {
	struct rsvp_addr addr;
	u32 lih;
};

struct rsvp_error_spec {
	struct rsvp_addr node;
	u8 flags;
	u8 code;
	u16 value;
};

static inline bool rsvp_ctype_is_lsp(u8 ctype)
{
	return ctype == RSVP_CTYPE_LSP_IPV4 || ctype == RSVP_CTYPE_LSP_IPV6;
}

/* For the classes that hold an address. */
static inline bool rsvp_ctype_is_v4(u8 ctype)
{
	return ctype == RSVP_CTYPE_IPV4 || ctype == RSVP_CTYPE_LSP_IPV4 ||
	       ctype == RSVP_CTYPE_IF_ID_IPV4 || ctype == RSVP_CTYPE_AGGREGATE_IPV4;
}

static inline bool rsvp_ctype_is_aggregate(u8 ctype)
{
	return ctype == RSVP_CTYPE_AGGREGATE_IPV4 || ctype == RSVP_CTYPE_AGGREGATE_IPV6;
}

static inline u8 rsvp_aggregate_ctype(const struct rsvp_addr *addr)
{
	return rsvp_addr_is_v4(addr) ? RSVP_CTYPE_AGGREGATE_IPV4 : RSVP_CTYPE_AGGREGATE_IPV6;
}

static inline u8 rsvp_lsp_ctype(const struct rsvp_addr *addr)
{
	return rsvp_addr_is_v4(addr) ? RSVP_CTYPE_LSP_IPV4 : RSVP_CTYPE_LSP_IPV6;
}

/* Readers take an object that has passed validation, and cannot fail. */
void rsvp_get_session(const struct rsvp_obj *obj, struct rsvp_session_key *key);
void rsvp_put_session(struct rsvp_writer *w, const struct rsvp_session_key *key);

/* Reads a SENDER_TEMPLATE or a FILTER_SPEC. */
void rsvp_get_sender(const struct rsvp_obj *obj, struct rsvp_sender_key *key);
void rsvp_put_sender(struct rsvp_writer *w, const struct rsvp_sender_key *key);
void rsvp_put_filter(struct rsvp_writer *w, const struct rsvp_sender_key *key);

void rsvp_get_hop(const struct rsvp_obj *obj, struct rsvp_hop *hop);
void rsvp_put_hop(struct rsvp_writer *w, const struct rsvp_hop *hop);

/* The refresh period in milliseconds. A peer may send any value, 0 too. */
u32 rsvp_get_time_values(const struct rsvp_obj *obj);
void rsvp_put_time_values(struct rsvp_writer *w, u32 refresh_ms);

void rsvp_get_error_spec(const struct rsvp_obj *obj,
			 struct rsvp_error_spec *error);
void rsvp_put_error_spec(struct rsvp_writer *w,
			 const struct rsvp_error_spec *error);

enum rsvp_style rsvp_get_style(const struct rsvp_obj *obj);
void rsvp_put_style(struct rsvp_writer *w, enum rsvp_style style);

void rsvp_get_resv_confirm(const struct rsvp_obj *obj,
			   struct rsvp_addr *receiver);
void rsvp_put_resv_confirm(struct rsvp_writer *w,
			   const struct rsvp_addr *receiver);

/* Reads address number @i, or returns false past the last. */
bool rsvp_get_scope(const struct rsvp_obj *obj, u32 i, struct rsvp_addr *addr);
/* @addrs are at least one, of one family, in ascending order. */
void rsvp_put_scope(struct rsvp_writer *w, const struct rsvp_addr *addrs,
		    u32 count);

#endif
