/* SPDX-License-Identifier: GPL-2.0 */
/* Objects that go no further than a neighbour: ids, Hello and INTEGRITY. */
#ifndef RSVP_WIRE_LINK_H
#define RSVP_WIRE_LINK_H

#include "wire/addr.h"
#include "wire/writer.h"

#define RSVP_EPOCH_MASK		0xffffff
#define RSVP_KEY_ID_MASK	0xffffffffffffULL

/* Sizes on the wire, object header included. */
#define RSVP_MESSAGE_ID_LEN	12	/* an ACK and a NACK too */
#define RSVP_ID_LIST_HDR_LEN	8
#define RSVP_INTEGRITY_HDR_LEN	20	/* the digest follows */

struct rsvp_message_id {
	u32 epoch;
	u32 id;
	u8 flags;
};

struct rsvp_id_list {
	const __be32 *ids;
	u32 count;
	u32 epoch;
};

/* Where a multicast Path comes from and goes. */
struct rsvp_tree {
	struct rsvp_addr source, group;
};

struct rsvp_hello {
	u32 src_instance;
	u32 dst_instance;
	bool ack;
};

struct rsvp_restart_cap {
	u32 restart_ms;
	u32 recovery_ms;
};

struct rsvp_integrity {
	u64 key_id;
	u64 seq;
	const u8 *digest;	/* points into the object; unused in writing */
	u32 digest_len;		/* a multiple of 4, and not 0 */
	u8 flags;
};

struct rsvp_challenge {
	u64 key_id;
	u64 cookie;
};

/* Also reads a MESSAGE_ID_ACK, whose C-Type tells an ACK from a NACK. */
void rsvp_get_message_id(const struct rsvp_obj *obj, struct rsvp_message_id *id);
void rsvp_put_message_id(struct rsvp_writer *w, const struct rsvp_message_id *id);
void rsvp_put_ack(struct rsvp_writer *w, u32 epoch, u32 id);
void rsvp_put_nack(struct rsvp_writer *w, u32 epoch, u32 id);

void rsvp_get_id_list(const struct rsvp_obj *obj, struct rsvp_id_list *list);
/* Add the ids with rsvp_put_u32(), then call rsvp_obj_end(). */
u32 rsvp_id_list_begin(struct rsvp_writer *w, u32 epoch);

static inline bool rsvp_list_has_groups(u8 ctype)
{
	return ctype >= RSVP_CTYPE_MCAST_LIST_IPV4;
}

/*
 * Reads tuple number @i of a SRC_LIST or an MCAST_LIST, or returns false past the
 * last. The first has no group, and leaves that of @tree alone.
 */
bool rsvp_get_tree_id(const struct rsvp_obj *obj, u32 i, struct rsvp_message_id *id,
		      struct rsvp_tree *tree);
/* Add the tuples, all of that family and kind, then call rsvp_obj_end(). */
u32 rsvp_tree_list_begin(struct rsvp_writer *w, u32 epoch, bool v4, bool with_groups);
void rsvp_put_tree_id(struct rsvp_writer *w, u32 id, const struct rsvp_tree *tree, bool with_group);

void rsvp_get_hello(const struct rsvp_obj *obj, struct rsvp_hello *hello);
void rsvp_put_hello(struct rsvp_writer *w, const struct rsvp_hello *hello);

/* RSVP_CAP_F_* */
u32 rsvp_get_capability(const struct rsvp_obj *obj);
void rsvp_put_capability(struct rsvp_writer *w, u32 flags);

void rsvp_get_restart_cap(const struct rsvp_obj *obj,
			  struct rsvp_restart_cap *cap);
void rsvp_put_restart_cap(struct rsvp_writer *w,
			  const struct rsvp_restart_cap *cap);

void rsvp_get_integrity(const struct rsvp_obj *obj,
			struct rsvp_integrity *integrity);
/* Returns the digest field, zeroed, or NULL after an overflow. */
u8 *rsvp_put_integrity(struct rsvp_writer *w,
		       const struct rsvp_integrity *integrity);

void rsvp_get_challenge(const struct rsvp_obj *obj,
			struct rsvp_challenge *challenge);
void rsvp_put_challenge(struct rsvp_writer *w,
			const struct rsvp_challenge *challenge);

#endif
