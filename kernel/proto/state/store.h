/* SPDX-License-Identifier: GPL-2.0 */
/*
 * States keep objects in wire form, and read them again when they need to.
 *
 * LSPs that take one route ask for it in the same words: all that differs
 * between their Paths is who they are. So that part is kept once, and shared.
 */
#ifndef _RSVP_STATE_STORE_H
#define _RSVP_STATE_STORE_H

#include "proto/router.h"
#include "wire/wire.h"

/* Objects that one state passes on unread: POLICY_DATA and class 11bbbbbb. */
#define RSVP_OPAQUE_MAX 32

/* Never changed once it is made. */
struct rsvp_store {
	u32 len;
	u8 data[];
};

static inline struct rsvp_objs rsvp_store_objs(const struct rsvp_store *store)
{
	return store ? (struct rsvp_objs){ store->data, store->len } : (struct rsvp_objs){};
}

static inline bool rsvp_objs_equal(struct rsvp_objs a, struct rsvp_objs b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

static inline bool rsvp_obj_is_opaque(const struct rsvp_obj *obj)
{
	return obj->class_num == RSVP_CLASS_POLICY_DATA ||
	       rsvp_class_rule(obj->class_num) == RSVP_RULE_RELAY;
}

/* These are read, and passed on as they came. */
static inline bool rsvp_obj_is_status(const struct rsvp_obj *obj)
{
	return obj->class_num == RSVP_CLASS_NOTIFY_REQUEST ||
	       obj->class_num == RSVP_CLASS_ADMIN_STATUS;
}

int rsvp_store_init(struct rsvp_router *r);
void rsvp_store_exit(struct rsvp_router *r);
/*
 * Whether there is no room for a state of @len bytes. Small ones are bounded by
 * their number alone, so that a neighbour's large ones cannot keep them out.
 */
bool rsvp_store_full(const struct rsvp_router *r, u32 len);

struct rsvp_store *rsvp_store_copy(struct rsvp_router *r, struct rsvp_objs objs);
void rsvp_store_free(struct rsvp_router *r, struct rsvp_store *store);

struct rsvp_store *rsvp_store_share(struct rsvp_router *r, struct rsvp_objs objs);
void rsvp_store_unshare(struct rsvp_router *r, struct rsvp_store *store);

/* Starts writing in the router's scratch buffer. */
void rsvp_store_draft(struct rsvp_router *r, struct rsvp_writer *w);
/* Copies a message's NOTIFY_REQUESTs, up to the limit, and its ADMIN_STATUS. */
void rsvp_store_put_status(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_msg *msg);
/* Copies a message's opaque objects, up to the limit. */
void rsvp_store_put_opaque(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_msg *msg);

#endif
