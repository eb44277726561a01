// SPDX-License-Identifier: GPL-2.0
/* What graceful restart adds to Hello (RFC 3473 9.1 to 9.3, RFC 5063 4.4). */
#include "proto/router.h"

/*
 * A peer that meets a new instance of ours takes a Recovery Time as the promise
 * that we have kept its LSPs. One that knows the instance only notes it.
 */
static u32 recovery_time(const struct rsvp_router *r, const struct rsvp_adjacency *adj)
{
	if ((adj && adj->confirmed) || (r->restart && !(adj && adj->was_reset)))
		return r->config.recovery_time;
	return 0;
}

void rsvp_hello_put_caps(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_adjacency *adj, u32 more)
{
	struct rsvp_restart_cap cap = {};

	if (r->config.graceful_restart == RSVP_RESTART_MODE_ON) {
		cap.restart_ms = r->config.restart_time;
		cap.recovery_ms = recovery_time(r, adj);
	}
	if (r->config.graceful_restart != RSVP_RESTART_MODE_OFF) {
		rsvp_put_restart_cap(w, &cap);
		more |= RSVP_CAP_F_RECOVERY_TRANSMIT;
	}
	if (cap.recovery_ms)
		more |= RSVP_CAP_F_RECOVERY_DESIRED;
	if (more)
		rsvp_put_capability(w, more);
}

bool rsvp_hello_would_wait(const struct rsvp_router *r, const struct rsvp_adjacency *adj)
{
	return adj->cap.restart_ms && r->config.graceful_restart != RSVP_RESTART_MODE_OFF;
}

void rsvp_hello_wait(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	rsvp_count(r, RSVP_STAT_NBR_WAITS);
	adj->waiting = true;
	adj->wait_until = adj->cap.restart_ms == RSVP_RESTART_FOREVER ?
			  RSVP_NEVER : r->now + adj->cap.restart_ms;
}

bool rsvp_hello_take_restart(struct rsvp_router *r, struct rsvp_adjacency *adj,
			     const struct rsvp_hello *hello, const struct rsvp_restart_cap *cap)
{
	struct rsvp_member *member;

	if (!cap->recovery_ms || r->config.graceful_restart == RSVP_RESTART_MODE_OFF ||
	    !adj->dst_instance || !hello->src_instance || hello->src_instance == adj->dst_instance)
		return false;
	list_for_each_entry(member, &adj->members, node)
		if (!rsvp_grace_help(r, member->nbr, cap->recovery_ms))
			return false;
	rsvp_count(r, RSVP_STAT_NBR_RESTARTS);
	adj->old_dst_instance = adj->dst_instance;
	adj->dst_instance = hello->src_instance;
	adj->succeeded = true;
	return true;
}
