// SPDX-License-Identifier: GPL-2.0
/*
 * The far end of an LSP gets a tunnel device or a port only where its operator
 * has said so. A tail serves one session at a time, and of that the newest LSP,
 * so that make-before-break works in the reverse direction too.
 */
#include <linux/slab.h>

#include "proto/gmpls/lsp.h"
#include "proto/notify/admin.h"
#include "proto/recovery/recovery.h"
#include "proto/restart/kept.h"
#include "proto/state/forward.h"
#include "proto/state/sender.h"
#include "proto/sweep.h"

#define TAILS_MAX 4096

struct rsvp_tail {
	struct rsvp_tail_config config;
	u32 index;
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_glsp *lsp;
	struct rsvp_tail_claim *claim;	/* instead of that */
	bool wanted;		/* by another LSP too */
};

const struct rsvp_tail_config *rsvp_tail_config(const struct rsvp_tail *tail)
{
	return &tail->config;
}

struct rsvp_tail *rsvp_tail_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->gmpls->tails, cursor, ULONG_MAX, XA_PRESENT);
}

struct rsvp_tail *rsvp_tail_find(struct rsvp_router *r, const char *name)
{
	struct rsvp_tail *tail;
	unsigned long index;

	xa_for_each(&r->gmpls->tails, index, tail)
		if (!strcmp(tail->config.name, name))
			return tail;
	return NULL;
}

void rsvp_tail_info(const struct rsvp_tail *tail, struct rsvp_tail_info *info)
{
	*info = (struct rsvp_tail_info){
		.config = &tail->config,
		.tunnel = tail->tunnel,
		.sender = tail->lsp ? tail->lsp->sender : NULL,
	};
	if (tail->claim)
		info->sender = tail->claim->sender(tail->claim);
}

static bool grants(const struct rsvp_tail *tail, const struct rsvp_tail_wish *wish)
{
	const char *name = tail->config.lsp;

	if (!rsvp_addr_equal(&tail->config.from, &wish->from) ||
	    tail->config.extra_traffic != wish->extra_traffic ||
	    (wish->circuit ? !tail->config.port : !tail->tunnel))
		return false;
	return !name[0] ||
	       (strlen(name) == wish->name_len && !memcmp(name, wish->name, wish->name_len));
}

static bool is_meant_for(const struct rsvp_tail *tail, const struct rsvp_glsp *lsp)
{
	struct rsvp_tail_wish wish = { .from = lsp->sender->key.addr, .circuit = lsp->circuit };
	struct rsvp_path_info path;

	if (lsp->sender->role != RSVP_ROLE_EGRESS ||
	    !rsvp_addr_equal(&tail->config.from, &wish.from) ||
	    (!lsp->circuit && !rsvp_glsp_is_bidirectional(lsp)) ||
	    rsvp_recovery_has_tail(lsp->sender))
		return false;
	rsvp_sender_path_info(lsp->sender, &path);
	wish.name = path.name;
	wish.name_len = path.name_len;
	return grants(tail, &wish);
}

static void set_tunnel(struct rsvp_router *r, struct rsvp_tail *tail)
{
	struct rsvp_output output = {};
	u32 mtu;

	if (!tail->tunnel)
		return;
	if (tail->lsp && rsvp_admin_in_service(tail->lsp->sender))
		rsvp_reverse_output(r, tail->lsp, &output);
	if (output.nexthop) {
		mtu = rsvp_forward_payload_mtu(rsvp_forward_mtu(tail->lsp->sender), output.label);
		rsvp_recovery_divert(tail->lsp->sender, RSVP_REVERSE, &output);
		if (!rsvp_host_tunnel_set(r->host, tail->tunnel, &output, mtu, 0))
			return;
		/* To try again. */
		if (!r->stopping)
			rsvp_sweep_start(r, RSVP_SWEEP_TAILS);
	}
	rsvp_host_tunnel_clear(r->host, tail->tunnel);
}

static void hand_over(struct rsvp_router *r, struct rsvp_tail *tail, struct rsvp_glsp *lsp)
{
	if (tail->lsp)
		tail->lsp->tail = NULL;
	tail->lsp = lsp;
	if (lsp)
		lsp->tail = tail;
	set_tunnel(r, tail);
}

/* A port is in one cross-connect at a time, so it stays with the LSP that has it. */
static bool may_take(const struct rsvp_tail *tail, const struct rsvp_glsp *lsp)
{
	const struct rsvp_sender *holder = tail->lsp ? tail->lsp->sender : NULL;

	while (holder && !lsp->circuit && holder != lsp->sender)
		holder = holder->next;
	return !tail->claim && (!tail->lsp || holder == lsp->sender);
}

/* Whether it has given its tail to a newer LSP of its session. */
static bool is_superseded(const struct rsvp_glsp *lsp)
{
	const struct rsvp_sender *newer;
	const struct rsvp_glsp *other;

	for (newer = lsp->sender->next; newer && !lsp->circuit; newer = newer->next) {
		other = rsvp_glsp_of(newer);
		if (other && other->tail && is_meant_for(other->tail, lsp))
			return true;
	}
	return false;
}

void rsvp_tail_attach(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	const struct rsvp_kept *kept = rsvp_kept_of(lsp->sender);
	struct rsvp_tail *tail, *best = NULL;
	unsigned long index;

	if (lsp->tail && !is_meant_for(lsp->tail, lsp))
		rsvp_tail_detach(r, lsp);
	if (lsp->tail)
		set_tunnel(r, lsp->tail);
	if (lsp->tail || lsp->sender->role != RSVP_ROLE_EGRESS || is_superseded(lsp))
		return;

	/* Best is its own from before a restart, the session's, then one that names the LSP. */
	xa_for_each(&r->gmpls->tails, index, tail) {
		if (!is_meant_for(tail, lsp))
			continue;
		if (kept && kept->tail == rsvp_kept_tail(tail->config.name) &&
		    may_take(tail, lsp)) {
			best = tail;
			break;
		}
		if (!may_take(tail, lsp))
			tail->wanted = true;
		else if (!best || tail->lsp ||
			 (!best->lsp && !best->config.lsp[0] && tail->config.lsp[0]))
			best = tail;
	}
	if (best)
		hand_over(r, best, lsp);
}

static void offer_again(struct rsvp_router *r, struct rsvp_tail *tail)
{
	if (!tail->wanted || r->stopping)
		return;
	tail->wanted = false;
	rsvp_sweep_start(r, RSVP_SWEEP_TAILS);
}

void rsvp_tail_detach(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	struct rsvp_tail *tail = lsp->tail;
	struct rsvp_glsp *other, *heir = NULL;
	const struct rsvp_sender *sender;

	if (!tail)
		return;
	rsvp_for_each_sender(sender, lsp->sender->session) {
		other = rsvp_glsp_of(sender);
		if (other && other != lsp && !other->tail && !other->circuit &&
		    is_meant_for(tail, other))
			heir = other;
	}
	hand_over(r, tail, heir);
	if (!heir)
		offer_again(r, tail);
}

void rsvp_tail_claim(struct rsvp_router *r, struct rsvp_tail_claim *claim,
		     const struct rsvp_tail_wish *wish)
{
	struct rsvp_tail *tail, *best = NULL;
	unsigned long index;

	xa_for_each(&r->gmpls->tails, index, tail) {
		if (!grants(tail, wish))
			continue;
		if (tail->lsp || tail->claim)
			tail->wanted = true;
		else if (!best || (!best->config.lsp[0] && tail->config.lsp[0]))
			best = tail;
		if (!tail->lsp && !tail->claim && wish->kept == rsvp_kept_tail(tail->config.name)) {
			best = tail;
			break;
		}
	}
	claim->tail = best;
	if (best)
		best->claim = claim;
}

void rsvp_tail_unclaim(struct rsvp_router *r, struct rsvp_tail_claim *claim)
{
	struct rsvp_tail *tail = claim->tail;

	if (!tail)
		return;
	claim->tail = NULL;
	tail->claim = NULL;
	set_tunnel(r, tail);
	offer_again(r, tail);
}

/* Returns false if it removed the sender. */
static bool reconnect(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	struct rsvp_fault fault;

	if (!rsvp_reconnect(r, lsp, &fault)) {
		rsvp_sender_fail(r, lsp->sender, &fault);
		return false;
	}
	rsvp_sender_announce(r, lsp->sender);
	return true;
}

bool rsvp_tail_recheck(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	const struct rsvp_tail *tail;

	if (!lsp)
		return true;
	rsvp_recovery_review(r, sender);
	tail = lsp->tail;
	rsvp_tail_attach(r, lsp);
	return lsp->tail == tail || reconnect(r, lsp);
}

void rsvp_tails_clear_idle(struct rsvp_router *r)
{
	struct rsvp_tail *tail;
	unsigned long index;

	xa_for_each(&r->gmpls->tails, index, tail)
		if (!tail->lsp && !tail->claim)
			set_tunnel(r, tail);
}

int rsvp_tail_add(struct rsvp_router *r, const struct rsvp_tail_config *config,
		  struct rsvp_host_tunnel *tunnel, struct rsvp_why *why)
{
	struct rsvp_tail *tail;
	int err = -ENOMEM;

	if (!config->name[0] || rsvp_addr_is_zero(&config->from))
		return rsvp_refuse(why, -EINVAL, "a tail needs a name and its head-end's address");
	if (rsvp_tail_find(r, config->name))
		return rsvp_refuse(why, -EEXIST, "a tail of that name exists");

	rsvp_enter(r);
	tail = kzalloc(sizeof(*tail), GFP_KERNEL);
	if (tail) {
		tail->config = *config;
		tail->tunnel = tunnel;
		err = xa_alloc(&r->gmpls->tails, &tail->index, tail, XA_LIMIT(0, TAILS_MAX - 1),
			       GFP_KERNEL);
	}
	if (err) {
		kfree(tail);
		if (err == -EBUSY)
			return rsvp_refuse(why, -ENOSPC, "there can be at most 4096 tails");
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	}
	rsvp_sweep_start(r, RSVP_SWEEP_TAILS);
	return 0;
}

void rsvp_tail_del(struct rsvp_router *r, struct rsvp_tail *tail)
{
	struct rsvp_tail_claim *claim = tail->claim;
	struct rsvp_glsp *lsp = tail->lsp;

	rsvp_enter(r);
	xa_erase(&r->gmpls->tails, tail->index);
	hand_over(r, tail, NULL);
	kfree(tail);
	if (claim) {
		claim->tail = NULL;
		claim->lost(r, claim);
	}
	if (!lsp)
		return;
	rsvp_tail_attach(r, lsp);
	reconnect(r, lsp);
}
