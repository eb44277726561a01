// SPDX-License-Identifier: GPL-2.0
/* Making, finding and freeing the model's objects. Nothing here sends. */
#include <linux/math64.h>
#include <linux/slab.h>

#include "proto/state/model.h"

/* These sizes fall between kmalloc's, which would waste a third. */
static struct kmem_cache *sender_cache, *branch_cache;

static const struct rhashtable_params session_params = {
	.head_offset		= offsetof(struct rsvp_session, node),
	.key_offset		= offsetof(struct rsvp_session, key),
	.key_len		= sizeof(struct rsvp_session_key),
	.automatic_shrinking	= true,
};

int rsvp_state_caches_init(void)
{
	sender_cache = KMEM_CACHE(rsvp_sender, 0);
	branch_cache = KMEM_CACHE(rsvp_branch, 0);
	if (sender_cache && branch_cache)
		return 0;
	rsvp_state_caches_exit();
	return -ENOMEM;
}

void rsvp_state_caches_exit(void)
{
	kmem_cache_destroy(branch_cache);
	kmem_cache_destroy(sender_cache);
}

int rsvp_state_init(struct rsvp_router *r)
{
	xa_init_flags(&r->senders, XA_FLAGS_ALLOC);
	return rhashtable_init(&r->sessions, &session_params);
}

void rsvp_state_exit(struct rsvp_router *r)
{
	WARN_ON(r->n_senders);
	rhashtable_destroy(&r->sessions);
	xa_destroy(&r->senders);
}

struct rsvp_session *rsvp_session_find(struct rsvp_router *r,
				       const struct rsvp_session_key *key)
{
	return rhashtable_lookup_fast(&r->sessions, key, session_params);
}

struct rsvp_session *rsvp_session_of(struct rsvp_router *r, const struct rsvp_msg *msg)
{
	struct rsvp_session_key key;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &key);
	return rsvp_session_find(r, &key);
}

static struct rsvp_session *session_get(struct rsvp_router *r,
					const struct rsvp_session_key *key)
{
	struct rsvp_session *session = rsvp_session_find(r, key);

	if (!session) {
		session = kzalloc(sizeof(*session), GFP_KERNEL);
		if (!session)
			return NULL;
		session->key = *key;
		if (rhashtable_insert_fast(&r->sessions, &session->node, session_params)) {
			kfree(session);
			return NULL;
		}
	}
	session->n_senders++;
	return session;
}

static void session_put(struct rsvp_router *r, struct rsvp_session *session)
{
	if (--session->n_senders)
		return;
	rhashtable_remove_fast(&r->sessions, &session->node, session_params);
	kfree(session);
}

struct rsvp_sender *rsvp_sender_find(const struct rsvp_session *session,
				     const struct rsvp_sender_key *key)
{
	struct rsvp_sender *sender;

	if (!session)
		return NULL;
	rsvp_for_each_sender(sender, session)
		if (!memcmp(&sender->key, key, sizeof(*key)))
			break;
	return sender;
}

bool rsvp_sender_matches(const struct rsvp_sender *sender, const struct rsvp_obj *obj)
{
	struct rsvp_sender_key key;

	if (!obj)
		return true;
	rsvp_get_sender(obj, &key);
	return !memcmp(&sender->key, &key, sizeof(key));
}

struct rsvp_sender *rsvp_sender_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->senders, cursor, ULONG_MAX, XA_PRESENT);
}

/* The pointer that leads to @sender, or with NULL the end of the list. */
static struct rsvp_sender **sender_slot(struct rsvp_session *session,
					const struct rsvp_sender *sender)
{
	struct rsvp_sender **slot = &session->senders;

	while (*slot != sender)
		slot = &(*slot)->next;
	return slot;
}

struct rsvp_sender *rsvp_sender_alloc(struct rsvp_router *r,
				      const struct rsvp_session_key *session,
				      const struct rsvp_sender_key *key,
				      enum rsvp_role role)
{
	struct rsvp_sender *sender = kmem_cache_zalloc(sender_cache, GFP_KERNEL);

	if (!sender)
		return NULL;
	sender->session = session_get(r, session);
	if (!sender->session)
		goto free;
	if (xa_alloc(&r->senders, &sender->index, sender, xa_limit_31b, GFP_KERNEL))
		goto put;

	*sender_slot(sender->session, NULL) = sender;
	r->n_senders++;
	sender->key = *key;
	sender->role = role;
	sender->label_in = RSVP_NO_LABEL;
	sender->born = div_u64(r->now, 1000);
	return sender;

put:
	session_put(r, sender->session);
free:
	kmem_cache_free(sender_cache, sender);
	return NULL;
}

void rsvp_sender_free(struct rsvp_router *r, struct rsvp_sender *sender)
{
	while (sender->exts)
		rsvp_ext_release(r, sender, sender->exts);
	if (sender->role != RSVP_ROLE_INGRESS)
		rsvp_rx_stop(r, &sender->rx);
	rsvp_store_unshare(r, sender->shared);
	rsvp_store_free(r, sender->own);

	*sender_slot(sender->session, sender) = sender->next;
	session_put(r, sender->session);
	xa_erase(&r->senders, sender->index);
	r->n_senders--;
	kmem_cache_free(sender_cache, sender);
}

struct rsvp_branch *rsvp_branch_alloc(struct rsvp_sender *sender, struct rsvp_link *link,
				      struct rsvp_nbr *via)
{
	struct rsvp_branch *branch = kmem_cache_zalloc(branch_cache, GFP_KERNEL);

	if (branch) {
		branch->sender = sender;
		branch->link = link;
		branch->via = via;
		rsvp_link_hold(link);
	}
	return branch;
}

void rsvp_branch_free(struct rsvp_router *r, struct rsvp_branch *branch)
{
	rsvp_tx_stop(r, &branch->tx);
	rsvp_nbr_put(r, branch->via);
	rsvp_link_put(r, branch->link);
	kmem_cache_free(branch_cache, branch);
}

void rsvp_ext_attach(struct rsvp_sender *sender, struct rsvp_ext *ext)
{
	ext->next = sender->exts;
	sender->exts = ext;
}

struct rsvp_ext *rsvp_ext_find(const struct rsvp_sender *sender,
			       void (*release)(struct rsvp_router *, struct rsvp_ext *))
{
	struct rsvp_ext *ext = sender->exts;

	while (ext && ext->release != release)
		ext = ext->next;
	return ext;
}

void rsvp_ext_release(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_ext *ext)
{
	struct rsvp_ext **slot = &sender->exts;

	while (*slot != ext)
		slot = &(*slot)->next;
	*slot = ext->next;
	ext->release(r, ext);
}
