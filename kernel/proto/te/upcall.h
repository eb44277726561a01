/* SPDX-License-Identifier: GPL-2.0 */
/* Questions to the agent. Each ends exactly once: by done(), or by a cancel. */
#ifndef _RSVP_TE_UPCALL_H
#define _RSVP_TE_UPCALL_H

#include "proto/router.h"

struct rsvp_upcall;

struct rsvp_upcall_ops {
	/* Fills in all but the id and the kind, as the question leaves. */
	void (*describe)(struct rsvp_router *r, struct rsvp_upcall *upcall,
			 struct rsvp_question *question);
	/* @answer is NULL if the agent was silent, or has gone. */
	void (*done)(struct rsvp_router *r, struct rsvp_upcall *upcall,
		     const struct rsvp_answer *answer);
};

/* All zeroes is an idle one. */
struct rsvp_upcall {
	struct list_head node;
	const struct rsvp_upcall_ops *ops;	/* set while it is open */
	enum rsvp_upcall_kind kind;
	u32 id;					/* zero until it has left */
	u64 since;
};

int rsvp_upcalls_init(struct rsvp_router *r);
void rsvp_upcalls_exit(struct rsvp_router *r);
void rsvp_upcalls_attach(struct rsvp_router *r, u32 kinds);
u32 rsvp_upcalls_count(const struct rsvp_router *r);
u32 rsvp_agent_kinds(const struct rsvp_router *r);

static inline bool rsvp_agent_answers(const struct rsvp_router *r, enum rsvp_upcall_kind kind)
{
	return rsvp_agent_kinds(r) & BIT(kind);
}

/* Fails with -ENOENT if nobody answers that kind, or -ENOSPC at the limit. */
int rsvp_upcall_ask(struct rsvp_router *r, struct rsvp_upcall *upcall,
		    enum rsvp_upcall_kind kind, const struct rsvp_upcall_ops *ops);
void rsvp_upcall_cancel(struct rsvp_router *r, struct rsvp_upcall *upcall);

static inline bool rsvp_upcall_open(const struct rsvp_upcall *upcall)
{
	return upcall->ops;
}

#endif
