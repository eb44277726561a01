// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/state/resv.h"
#include "proto/state/sender.h"
#include "proto/te/admission.h"
#include "proto/te/evict.h"

#define PREEMPT_BATCH 64

/* What one reservation asks of a link, or several together. */
struct claim {
	u64 rate;
	u8 tier;
	u8 setup;
};

/* An LSP that sets up stronger than it holds could be its own victim. */
static u8 setup_priority(const struct rsvp_path_info *path)
{
	return max(path->setup_priority, path->hold_priority);
}

static struct claim claim_of(const struct rsvp_resv *resv)
{
	const struct rsvp_sender *sender = resv->branch->sender;
	struct claim claim = { .rate = sender->soft_preempted ? 0 : rsvp_resv_rate(resv) };
	struct rsvp_path_info path;

	if (claim.rate) {
		rsvp_sender_path_info(sender, &path);
		claim.tier = rsvp_tier(path.hold_priority,
				       path.flags & RSVP_ATTR_F_SOFT_PREEMPTION);
		claim.setup = setup_priority(&path);
	}
	return claim;
}

static void claim_merge(struct claim *sum, struct claim claim)
{
	sum->tier = sum->rate ? min(sum->tier, claim.tier) : claim.tier;
	sum->rate = max(sum->rate, claim.rate);
}

/* The first of a booking's reservations in @sender or after it, but @except. */
static struct rsvp_resv *member_from(const struct rsvp_sender *sender,
				     const struct rsvp_booking *booking,
				     const struct rsvp_resv *except)
{
	const struct rsvp_branch *branch;

	for (; sender; sender = sender->next)
		rsvp_for_each_branch(branch, sender)
			if (branch->resv && branch->resv != except &&
			    branch->resv->booking == booking)
				return branch->resv;
	return NULL;
}

static struct claim claim_of_members(const struct rsvp_booking *booking,
				     const struct rsvp_resv *except)
{
	const struct rsvp_sender *from = booking->session->senders;
	const struct rsvp_resv *member;
	struct claim sum = {};

	while ((member = member_from(from, booking, except))) {
		claim_merge(&sum, claim_of(member));
		from = member->branch->sender->next;
	}
	return sum;
}

/* A sender shares with itself and, in the SE style, with its whole session. */
static struct rsvp_booking *booking_to_share(const struct rsvp_link *link,
					     const struct rsvp_session *session,
					     const struct rsvp_sender_key *key)
{
	const struct rsvp_sender *sender;
	const struct rsvp_branch *branch;

	for (sender = session ? session->senders : NULL; sender; sender = sender->next) {
		rsvp_for_each_branch(branch, sender) {
			const struct rsvp_resv *resv = branch->resv;

			if (resv && resv->booking && rsvp_branch_link(branch) == link &&
			    (resv->style == RSVP_STYLE_SE ||
			     !memcmp(&sender->key, key, sizeof(*key))))
				return resv->booking;
		}
	}
	return NULL;
}

static bool fits(const struct rsvp_ledger *ledger, const struct rsvp_booking *shared,
		 u64 rate, u8 setup)
{
	u64 room = rsvp_ledger_unreserved(ledger, setup);

	if (shared && rate <= shared->rate)
		return true;
	if (shared && shared->tier <= rsvp_tier(setup, false))
		rate -= shared->rate;
	/* The sum stays in range while preemptions are still to come. */
	return rate <= room && rate <= U64_MAX - ledger->total;
}

/* RFC 3209 4.7.4 */
static bool affinities_pass(const struct rsvp_affinities *want, u32 groups)
{
	return !(groups & want->exclude_any) &&
	       (!want->include_any || groups & want->include_any) &&
	       (groups & want->include_all) == want->include_all;
}

bool rsvp_admission_check(const struct rsvp_link *link, const struct rsvp_session *session,
			  const struct rsvp_path_info *path, struct rsvp_fault *fault)
{
	if (!affinities_pass(&path->affinities, link->config.admin_group))
		*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	else if (path->bandwidth &&
		 !fits(&link->ledger, booking_to_share(link, session, &path->sender),
		       path->bandwidth, setup_priority(path)))
		*fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
	else
		return true;
	return false;
}

static void schedule_preemption(struct rsvp_router *r, struct rsvp_ledger *ledger)
{
	if (ledger->total > ledger->size)
		rsvp_timer_by(r, &ledger->preempt, r->now);
}

/* Gives a booking its new figures, or frees it if they are nothing. */
static void rebook(struct rsvp_router *r, struct rsvp_link *link,
		   struct rsvp_booking *booking, struct claim claim)
{
	if (booking->rate == claim.rate && booking->tier == claim.tier)
		return;
	if (booking->rate)
		rsvp_ledger_remove(&link->ledger, booking);
	booking->rate = claim.rate;
	booking->tier = claim.tier;
	if (booking->rate)
		rsvp_ledger_add(&link->ledger, booking);
	else
		kfree(booking);
	schedule_preemption(r, &link->ledger);
	rsvp_link_report(r, link);
}

void rsvp_admission_release(struct rsvp_router *r, struct rsvp_resv *resv)
{
	struct rsvp_booking *booking = resv->booking;

	if (!booking)
		return;
	resv->booking = NULL;
	rebook(r, rsvp_branch_link(resv->branch), booking, claim_of_members(booking, NULL));
}

int rsvp_admission_book(struct rsvp_router *r, struct rsvp_resv *resv,
			struct rsvp_resv *old, struct rsvp_fault *fault)
{
	struct rsvp_link *link = rsvp_branch_link(resv->branch);
	struct rsvp_sender *sender = resv->branch->sender;
	struct claim claim = claim_of(resv), sum = {};
	struct rsvp_booking *booking;

	if (!claim.rate) {
		if (old)
			rsvp_admission_release(r, old);
		return 0;
	}

	booking = old && old->booking ? old->booking :
					booking_to_share(link, sender->session, &sender->key);
	if (!fits(&link->ledger, booking, claim.rate, claim.setup)) {
		*fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
		return -ENOSPC;
	}
	if (booking) {
		sum = claim_of_members(booking, old);
	} else {
		booking = kzalloc(sizeof(*booking), GFP_KERNEL);
		if (!booking) {
			*fault = rsvp_fault_of_errno(-ENOMEM);
			return -ENOMEM;
		}
		booking->session = sender->session;
	}

	claim_merge(&sum, claim);
	resv->booking = booking;
	rebook(r, link, booking, sum);
	return 0;
}

/* One member of a booking at a time: what is left of it may then fit. */
static void preempt_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_ledger *ledger = container_of(timer, struct rsvp_ledger, preempt);
	struct rsvp_booking *booking;
	int i;

	for (i = 0; i < PREEMPT_BATCH; i++) {
		const struct rsvp_sender *from;
		struct rsvp_resv *member;

		booking = rsvp_ledger_victim(ledger);
		if (!booking)
			return;
		from = booking->session->senders;
		do {
			member = member_from(from, booking, NULL);
			from = member->branch->sender->next;
		} while (claim_of(member).rate < booking->rate && member_from(from, booking, NULL));
		rsvp_admission_release(r, member);
		rsvp_evict_preempted(r, member);
	}
	rsvp_timer_in(r, timer, 1);
}

void rsvp_admission_resize(struct rsvp_router *r, struct rsvp_link *link, u64 size)
{
	link->ledger.size = size;
	schedule_preemption(r, &link->ledger);
}

void rsvp_admission_link_init(struct rsvp_link *link)
{
	rsvp_timer_init(&link->ledger.preempt, preempt_timer, RSVP_TIMER_URGENT);
}

void rsvp_admission_link_exit(struct rsvp_router *r, struct rsvp_link *link)
{
	WARN_ON(link->ledger.total);
	rsvp_timer_stop(r, &link->ledger.preempt);
}
