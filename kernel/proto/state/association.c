// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/recovery/recovery.h"
#include "proto/state/association.h"

/* A neighbour can take every id in our name, and must not have us try them all. */
#define SHARING_TRIES 256

static const struct rhashtable_params params = {
	.head_offset		= offsetof(struct rsvp_circle, node),
	.key_offset		= offsetof(struct rsvp_circle, key),
	.key_len		= sizeof(struct rsvp_association),
	.automatic_shrinking	= true,
};

int rsvp_circles_init(struct rsvp_router *r)
{
	return rhashtable_init(&r->circles, &params);
}

void rsvp_circles_exit(struct rsvp_router *r)
{
	rhashtable_destroy(&r->circles);
}

struct rsvp_circle *rsvp_circle_find(struct rsvp_router *r, const struct rsvp_association *key)
{
	return rhashtable_lookup_fast(&r->circles, key, params);
}

struct rsvp_circle *rsvp_circle_of_sharing(struct rsvp_router *r, struct rsvp_objs objs)
{
	struct rsvp_association key;
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, objs)
		if (rsvp_get_association(obj, &key) && key.type == RSVP_ASSOCIATION_SHARING)
			return rsvp_circle_find(r, &key);
	return NULL;
}

u16 rsvp_sharing_id_unused(struct rsvp_router *r, const struct rsvp_addr *source, u16 hint)
{
	struct rsvp_association key = { *source, RSVP_ASSOCIATION_SHARING, hint };

	for (; key.id != (u16)(hint + SHARING_TRIES); key.id++)
		if (key.id && !rsvp_circle_find(r, &key))
			return key.id;
	return 0;
}

static void tie_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct rsvp_tie *tie = container_of(ext, struct rsvp_tie, ext);
	struct rsvp_circle *circle = tie->circle;

	list_del(&tie->node);
	kfree(tie);
	if (--circle->n_ties)
		return;
	rhashtable_remove_fast(&r->circles, &circle->node, params);
	kfree(circle);
}

struct rsvp_tie *rsvp_tie_from(struct rsvp_ext *ext)
{
	while (ext && ext->release != tie_release)
		ext = ext->next;
	return ext ? container_of(ext, struct rsvp_tie, ext) : NULL;
}

/* The oldest tie, which is the last in the list. */
const struct rsvp_circle *rsvp_sender_sharers(const struct rsvp_sender *sender)
{
	const struct rsvp_circle *circle = NULL;
	const struct rsvp_tie *tie;

	rsvp_for_each_tie(tie, sender)
		if (tie->circle->key.type == RSVP_ASSOCIATION_SHARING)
			circle = tie->circle;
	return circle;
}

static struct rsvp_circle *circle_new(struct rsvp_router *r, const struct rsvp_association *key)
{
	struct rsvp_circle *circle = kzalloc(sizeof(*circle), GFP_KERNEL);

	if (!circle)
		return NULL;
	circle->key = *key;
	INIT_LIST_HEAD(&circle->ties);
	if (!rhashtable_insert_fast(&r->circles, &circle->node, params))
		return circle;
	kfree(circle);
	return NULL;
}

static int tie_add(struct rsvp_router *r, struct rsvp_sender *sender,
		   const struct rsvp_association *key, bool named)
{
	struct rsvp_circle *circle = rsvp_circle_find(r, key);
	struct rsvp_tie *tie;

	if (circle && circle->n_ties == RSVP_CIRCLE_MAX) {
		rsvp_count(r, RSVP_STAT_LIMIT_ASSOCIATIONS);
		return 0;
	}
	tie = kzalloc(sizeof(*tie), GFP_KERNEL);
	if (tie && !circle)
		circle = circle_new(r, key);
	if (!tie || !circle) {
		kfree(tie);
		return -ENOMEM;
	}
	*tie = (struct rsvp_tie){
		.ext.release = tie_release,
		.circle = circle,
		.sender = sender,
		.named = named,
	};
	list_add_tail(&tie->node, &circle->ties);
	circle->n_ties++;
	rsvp_ext_attach(sender, &tie->ext);
	return 0;
}

struct wanted {
	struct rsvp_association keys[RSVP_TIES_MAX];
	u32 n;
	u32 named;	/* a bit for the one that is */
};

static u32 index_of(const struct wanted *wanted, const struct rsvp_association *key)
{
	u32 i = 0;

	while (i < wanted->n && memcmp(&wanted->keys[i], key, sizeof(*key)))
		i++;
	return i;
}

/* An LSP that takes part in a scheme names its partner last, with its own source. */
static const struct rsvp_obj *partner_of(const struct rsvp_sender *sender)
{
	const struct rsvp_obj *obj, *last = NULL;
	struct rsvp_association key;

	if (!rsvp_sender_protection(sender).scheme)
		return NULL;
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_get_association(obj, &key) && key.type == RSVP_ASSOCIATION_RECOVERY &&
		    rsvp_addr_equal(&key.source, &sender->key.addr))
			last = obj;
	return last;
}

/* That partner names it back, so a protecting LSP waits in the circle of its own id. */
static void read_wanted(struct rsvp_router *r, const struct rsvp_sender *sender,
			struct wanted *wanted)
{
	const struct rsvp_obj *obj, *partner = partner_of(sender);
	struct rsvp_association key;

	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared)) {
		if (!rsvp_get_association(obj, &key) ||
		    (key.type != RSVP_ASSOCIATION_RECOVERY && key.type != RSVP_ASSOCIATION_SHARING))
			continue;
		if (obj == partner) {
			key.id = sender->key.id;
			if (!rsvp_sender_protection(sender).protecting ||
			    sender->role != RSVP_ROLE_EGRESS)
				continue;
		}
		if (index_of(wanted, &key) < wanted->n)
			continue;
		if (wanted->n == RSVP_TIES_MAX) {
			rsvp_count(r, RSVP_STAT_LIMIT_ASSOCIATIONS);
			return;
		}
		wanted->named |= (obj == partner) << wanted->n;
		wanted->keys[wanted->n++] = key;
	}
}

int rsvp_ties_update(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct wanted wanted = {};
	struct rsvp_tie *tie, *next;
	u32 i, present = 0;
	int err = 0;

	read_wanted(r, sender, &wanted);
	for (tie = rsvp_tie_from(sender->exts); tie; tie = next) {
		next = rsvp_tie_from(tie->ext.next);
		i = index_of(&wanted, &tie->circle->key);
		if (i < wanted.n && tie->named == !!(wanted.named & BIT(i)))
			present |= BIT(i);
		else
			rsvp_ext_release(r, sender, &tie->ext);
	}
	for (i = 0; i < wanted.n && !err; i++)
		if (!(present & BIT(i)))
			err = tie_add(r, sender, &wanted.keys[i], wanted.named & BIT(i));
	return err;
}
