// SPDX-License-Identifier: GPL-2.0
/* Hard and soft preemption (RFC 5711, RFC 5712), and draining (RFC 5710). */
#include <linux/slab.h>

#include "proto/state/error.h"
#include "proto/state/plane.h"
#include "proto/state/sender.h"
#include "proto/te/evict.h"
#include "proto/te_link.h"

/* The time that a head-end has to move its LSP. */
struct notice {
	struct rsvp_ext ext;
	struct rsvp_sender *sender;
	struct rsvp_timer timer;
};

static void preempt_hard(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_POLICY, RSVP_POLICY_PREEMPTED);
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	rsvp_count(r, RSVP_STAT_PREEMPTIONS);
	if (resv)
		rsvp_resv_report(r, resv, &fault);
	rsvp_sender_fail(r, sender, &fault);
}

/* RFC 5710 2.1: the error's address, or its TLVs, name what is to be avoided. */
static void name_link(struct rsvp_fault *request, const struct rsvp_sender *sender,
		      const struct rsvp_link *link)
{
	const struct rsvp_branch *branch;

	request->link = link;
	if (rsvp_link_is_te(link))
		return;
	rsvp_for_each_branch(branch, sender)
		if (branch->link == link)
			break;
	request->spec.node = (branch ? branch->via : rsvp_sender_phop(sender))->local;
}

static bool is_drained(const struct rsvp_router *r, const struct rsvp_sender *sender,
		       struct rsvp_fault *request)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_link *link = rsvp_sender_in_link(sender);

	if (r->config.drain && sender->role == RSVP_ROLE_TRANSIT) {
		*request = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_NODE_MAINTENANCE);
		return true;
	}
	if (!link || !link->config.drain)
		link = resv ? resv->branch->link : NULL;
	if (!link || !link->config.drain)
		return false;
	*request = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_LINK_MAINTENANCE);
	name_link(request, sender, link);
	return true;
}

static void notice_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct notice *notice = container_of(ext, struct notice, ext);

	rsvp_timer_stop(r, &notice->timer);
	kfree(notice);
}

static void notice_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct notice *notice = container_of(timer, struct notice, timer);
	struct rsvp_sender *sender = notice->sender;
	struct rsvp_fault fault;

	rsvp_ext_release(r, sender, &notice->ext);
	if (sender->soft_preempted) {
		preempt_hard(r, sender);
	} else if (r->config.drain_timeout && is_drained(r, sender, &fault)) {
		/* RFC 5710 2.1.1 */
		fault = rsvp_fault(RSVP_ERR_PREEMPTED, 0);
		rsvp_sender_fail(r, sender, &fault);
	}
}

static bool give_notice(struct rsvp_router *r, struct rsvp_sender *sender, u32 time)
{
	struct rsvp_ext *ext = rsvp_ext_find(sender, notice_release);
	struct notice *notice;

	if (ext) {
		notice = container_of(ext, struct notice, ext);
	} else {
		notice = kzalloc(sizeof(*notice), GFP_KERNEL);
		if (!notice)
			return false;
		notice->ext.release = notice_release;
		notice->sender = sender;
		rsvp_timer_init(&notice->timer, notice_timer, RSVP_TIMER_BULK);
		rsvp_ext_attach(sender, &notice->ext);
	}
	rsvp_timer_by(r, &notice->timer, r->now + time);
	return true;
}

/* RFC 4872 10: the traffic that takes its place cannot wait. */
void rsvp_evict_borrower(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_POLICY, RSVP_POLICY_HARD_PREEMPTED);

	fault.spec.flags = RSVP_ERROR_F_STATE_REMOVED;
	rsvp_count(r, RSVP_STAT_PREEMPTIONS);
	rsvp_sender_fail(r, sender, &fault);
}

/* RFC 4872 9: the error tells its head-end that the primary is no longer protected. */
void rsvp_evict_secondary(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_link *link)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_LSP);

	fault.link = link;
	rsvp_count(r, RSVP_STAT_SECONDARIES_DISPLACED);
	rsvp_sender_fail(r, sender, &fault);
}

void rsvp_evict_preempted(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_link *link)
{
	struct rsvp_fault request = rsvp_fault(RSVP_ERR_REROUTE, RSVP_REROUTE_SOFT_PREEMPTION);
	u32 time = r->config.soft_preemption_time;
	struct rsvp_path_info path;

	if (link->ledger.activating) {
		rsvp_evict_borrower(r, sender);
		return;
	}
	rsvp_sender_path_info(sender, &path);
	if (!(path.flags & RSVP_ATTR_F_SOFT_PREEMPTION) || !time || !give_notice(r, sender, time)) {
		preempt_hard(r, sender);
		return;
	}

	rsvp_count(r, RSVP_STAT_SOFT_PREEMPTIONS);
	sender->soft_preempted = true;
	rsvp_sender_announce(r, sender);
	name_link(&request, sender, link);
	rsvp_sender_report(r, sender, &request);
}

void rsvp_drain_check(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault request;

	if (!sender->up || !is_drained(r, sender, &request))
		return;
	rsvp_count(r, RSVP_STAT_REROUTE_REQUESTS);
	if (r->config.drain_timeout && !give_notice(r, sender, r->config.drain_timeout))
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
	rsvp_sender_report(r, sender, &request);
}
