// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/te/upcall.h"

/* Few enough to fit the agent's socket, and to be searched one by one. */
#define WINDOW	32
#define BATCH	64

struct rsvp_upcalls {
	u32 kinds;
	struct list_head waiting, asked;	/* both oldest first */
	u32 count, n_asked;
	u32 last_id;
	u64 last_answer;
	struct rsvp_timer timer;
};

static struct rsvp_upcall *first(struct list_head *list)
{
	return list_first_entry_or_null(list, struct rsvp_upcall, node);
}

void rsvp_upcall_cancel(struct rsvp_router *r, struct rsvp_upcall *upcall)
{
	struct rsvp_upcalls *upcalls = r->upcalls;

	if (!rsvp_upcall_open(upcall))
		return;
	list_del(&upcall->node);
	upcalls->count--;
	upcalls->n_asked -= !!upcall->id;
	*upcall = (struct rsvp_upcall){};
	if (!list_empty(&upcalls->waiting))
		rsvp_timer_by(r, &upcalls->timer, r->now);
}

static void finish(struct rsvp_router *r, struct rsvp_upcall *upcall,
		   const struct rsvp_answer *answer)
{
	const struct rsvp_upcall_ops *ops = upcall->ops;

	rsvp_upcall_cancel(r, upcall);
	ops->done(r, upcall, answer);
}

static void ask(struct rsvp_router *r, struct rsvp_upcall *upcall)
{
	struct rsvp_upcalls *upcalls = r->upcalls;
	struct rsvp_question question = {};

	upcalls->last_id = upcalls->last_id + 1 ?: 1;
	upcall->id = upcalls->last_id;
	upcall->since = r->now;
	list_move_tail(&upcall->node, &upcalls->asked);
	upcalls->n_asked++;
	rsvp_count(r, RSVP_STAT_UPCALLS);

	upcall->ops->describe(r, upcall, &question);
	question.id = upcall->id;
	question.kind = upcall->kind;
	/* One that the agent's socket does not take is left to time out. */
	rsvp_host_upcall(r->host, &question);
}

/* One that waits its turn is not late for as long as the agent is answering. */
static u64 deadline(const struct rsvp_router *r, const struct rsvp_upcall *upcall)
{
	if (!upcall)
		return RSVP_NEVER;
	if (!rsvp_agent_answers(r, upcall->kind))
		return 0;
	return max(upcall->since, upcall->id ? 0 : r->upcalls->last_answer) +
	       r->config.upcall_timeout;
}

static bool expire(struct rsvp_router *r, struct rsvp_upcall *upcall)
{
	if (deadline(r, upcall) > r->now)
		return false;
	rsvp_count(r, RSVP_STAT_UPCALL_TIMEOUTS);
	finish(r, upcall, NULL);
	return true;
}

static void upcall_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_upcalls *upcalls = r->upcalls;
	u64 next = r->now;
	int i;

	for (i = 0; i < BATCH; i++) {
		struct rsvp_upcall *waiting = first(&upcalls->waiting);
		struct rsvp_upcall *asked = first(&upcalls->asked);

		if (expire(r, waiting) || expire(r, asked))
			continue;
		if (!waiting || upcalls->n_asked == WINDOW) {
			next = min(deadline(r, waiting), deadline(r, asked));
			break;
		}
		ask(r, waiting);
	}
	if (next == RSVP_NEVER)
		rsvp_timer_stop(r, timer);
	else
		rsvp_timer_at(r, timer, next);
}

int rsvp_upcall_ask(struct rsvp_router *r, struct rsvp_upcall *upcall,
		    enum rsvp_upcall_kind kind, const struct rsvp_upcall_ops *ops)
{
	struct rsvp_upcalls *upcalls = r->upcalls;

	if (!rsvp_agent_answers(r, kind))
		return -ENOENT;
	if (upcalls->count >= r->config.max.upcalls) {
		rsvp_count(r, RSVP_STAT_LIMIT_UPCALLS);
		return -ENOSPC;
	}

	*upcall = (struct rsvp_upcall){ .ops = ops, .kind = kind, .since = r->now };
	list_add_tail(&upcall->node, &upcalls->waiting);
	upcalls->count++;
	rsvp_timer_by(r, &upcalls->timer, r->now);
	return 0;
}

static bool hops_valid(const struct rsvp_answer *answer)
{
	u32 i;

	for (i = 0; i < answer->n_hops; i++)
		if (answer->hops[i].prefix_len > rsvp_addr_bits(&answer->hops[i].addr))
			return false;
	return answer->n_hops && answer->n_hops <= RSVP_HOPS_MAX;
}

int rsvp_upcall_answer(struct rsvp_router *r, const struct rsvp_answer *answer,
		       struct rsvp_why *why)
{
	struct rsvp_upcall *upcall;

	rsvp_enter(r);
	r->upcalls->last_answer = r->now;
	list_for_each_entry(upcall, &r->upcalls->asked, node) {
		if (upcall->id != answer->id)
			continue;
		if ((upcall->kind == RSVP_UPCALL_KIND_LSP_PATH ||
		     upcall->kind == RSVP_UPCALL_KIND_DETOUR ||
		     upcall->kind == RSVP_UPCALL_KIND_LOOSE_HOP ||
		     upcall->kind == RSVP_UPCALL_KIND_SEGMENT) &&
		    answer->verdict == RSVP_VERDICT_ADMIT && !hops_valid(answer))
			return rsvp_refuse(why, -EINVAL, "a path is 1 to 255 valid hops");
		finish(r, upcall, answer);
		return 0;
	}
	return rsvp_refuse(why, -ENOENT, "no such question is open");
}

void rsvp_upcalls_attach(struct rsvp_router *r, u32 kinds)
{
	r->upcalls->kinds = kinds;
	rsvp_timer_by(r, &r->upcalls->timer, r->now);
}

u32 rsvp_upcalls_count(const struct rsvp_router *r)
{
	return r->upcalls->count;
}

u32 rsvp_agent_kinds(const struct rsvp_router *r)
{
	return r->upcalls->kinds;
}

int rsvp_upcalls_init(struct rsvp_router *r)
{
	r->upcalls = kzalloc(sizeof(*r->upcalls), GFP_KERNEL);
	if (!r->upcalls)
		return -ENOMEM;
	INIT_LIST_HEAD(&r->upcalls->waiting);
	INIT_LIST_HEAD(&r->upcalls->asked);
	rsvp_timer_init(&r->upcalls->timer, upcall_timer, RSVP_TIMER_BULK);
	return 0;
}

void rsvp_upcalls_exit(struct rsvp_router *r)
{
	WARN_ON(r->upcalls->count);
	rsvp_timer_stop(r, &r->upcalls->timer);
	kfree(r->upcalls);
}
