// SPDX-License-Identifier: GPL-2.0
#include <linux/jhash.h>
#include <linux/slab.h>

#include "proto/flow/flow.h"
#include "proto/recovery/recovery.h"
#include "proto/state/association.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"
#include "proto/te/admission.h"
#include "proto/te/evict.h"
#include "proto/te/spare.h"

#define PREEMPT_BATCH 64

/* What one reservation asks of a link, or several together. */
struct claim {
	u64 rate;
	u8 tier;
	u8 setup, hold;
	bool secondary;
};

struct reverse {
	struct rsvp_ext ext;
	struct rsvp_link *link;
	const struct rsvp_session *session;
	struct rsvp_booking *booking;
	struct claim claim;
};

static void reverse_release(struct rsvp_router *r, struct rsvp_ext *ext);

static struct reverse *reverse_of(const struct rsvp_sender *sender)
{
	struct rsvp_ext *ext = rsvp_ext_find(sender, reverse_release);

	return ext ? container_of(ext, struct reverse, ext) : NULL;
}

/* An LSP that sets up stronger than it holds could be its own victim. */
static u8 setup_priority(const struct rsvp_path_info *path)
{
	return max(path->setup_priority, path->hold_priority);
}

static struct claim claim_for(const struct rsvp_sender *sender, u64 rate)
{
	struct claim claim = { .rate = sender->soft_preempted || sender->rides ? 0 : rate };
	struct rsvp_path_info path;

	if (claim.rate) {
		rsvp_sender_path_info(sender, &path);
		claim.tier = rsvp_tier(path.hold_priority,
				       path.flags & RSVP_ATTR_F_SOFT_PREEMPTION);
		claim.setup = setup_priority(&path);
		claim.hold = path.hold_priority;
		claim.secondary = path.protection.secondary;
	}
	return claim;
}

static struct claim claim_of(const struct rsvp_resv *resv)
{
	return claim_for(resv->branch->sender, rsvp_resv_rate(resv));
}

static void claim_merge(struct claim *sum, struct claim claim)
{
	if (!claim.rate)
		return;
	sum->tier = sum->rate ? min(sum->tier, claim.tier) : claim.tier;
	sum->rate = max(sum->rate, claim.rate);
}

/* A sender's part in a booking, leaving out what @except points to it for. */
static struct claim claim_in(const struct rsvp_sender *sender, const struct rsvp_booking *booking,
			     struct rsvp_booking * const *except)
{
	const struct reverse *reverse = reverse_of(sender);
	const struct rsvp_branch *branch;
	struct claim sum = {};

	rsvp_for_each_branch(branch, sender)
		if (branch->resv && &branch->resv->booking != except &&
		    branch->resv->booking == booking)
			claim_merge(&sum, claim_of(branch->resv));
	if (reverse && &reverse->booking != except && reverse->booking == booking)
		claim_merge(&sum, reverse->claim);
	return sum;
}

#define for_each_user(sender, tenant, booking)					\
	for (tenant = &(booking)->first; tenant; tenant = tenant->next)		\
		rsvp_for_each_sender(sender, tenant->session)

static struct claim claim_of_members(const struct rsvp_booking *booking,
				     struct rsvp_booking * const *except)
{
	const struct rsvp_sender *sender;
	const struct rsvp_tenant *tenant;
	struct claim sum = {};

	for_each_user(sender, tenant, booking)
		claim_merge(&sum, claim_in(sender, booking, except));
	return sum;
}

/*
 * The LSPs of a recovery scheme have one session, but may all carry traffic at once.
 * Only those of one lane are each other's replacements.
 */
static u32 lane_of(const struct rsvp_path_info *path)
{
	if (path->protection.protecting)
		return 1;
	if (path->protection.scheme != RSVP_SCHEME_1_TO_N)
		return 0;
	return path->name_len ? jhash(path->name, path->name_len, 0) | 2 : 2;
}

static u32 sender_lane(const struct rsvp_sender *sender)
{
	struct rsvp_path_info path;

	if (!rsvp_sender_protection_obj(sender))
		return 0;
	rsvp_sender_path_info(sender, &path);
	return lane_of(&path);
}

/* A sender shares with itself and, in the SE style, with its whole session. */
static struct rsvp_booking *booking_to_share(const struct rsvp_link *link,
					     const struct rsvp_session *session,
					     const struct rsvp_sender_key *key, u32 lane)
{
	const struct rsvp_sender *sender;
	const struct rsvp_branch *branch;

	for (sender = session ? session->senders : NULL; sender; sender = sender->next) {
		const struct reverse *reverse = reverse_of(sender);
		bool itself = !memcmp(&sender->key, key, sizeof(*key));

		if (!itself && sender_lane(sender) != lane)
			continue;
		if (reverse && reverse->booking && reverse->link == link &&
		    (sender->style == RSVP_STYLE_SE || itself))
			return reverse->booking;
		rsvp_for_each_branch(branch, sender) {
			const struct rsvp_resv *resv = branch->resv;

			if (resv && resv->booking && branch->link == link &&
			    (resv->style == RSVP_STYLE_SE || itself))
				return resv->booking;
		}
	}
	return NULL;
}

static struct rsvp_booking *booking_of_sharers(const struct rsvp_link *link,
					       const struct rsvp_circle *sharers, u32 lane)
{
	struct rsvp_booking *booking = NULL;
	const struct rsvp_tie *tie;

	if (!sharers)
		return NULL;
	list_for_each_entry(tie, &sharers->ties, node)
		booking = booking ?: booking_to_share(link, tie->sender->session, &tie->sender->key,
						      lane);
	return booking;
}

static struct rsvp_tenant *tenant_of(struct rsvp_booking *booking,
				     const struct rsvp_session *session)
{
	struct rsvp_tenant *tenant = &booking->first;

	while (tenant && tenant->session != session)
		tenant = tenant->next;
	return tenant;
}

/* Counts one more user, of a new booking if @booking is NULL. NULL without memory. */
static struct rsvp_booking *move_in(struct rsvp_booking *booking, struct rsvp_session *session)
{
	struct rsvp_tenant *tenant;

	if (!booking) {
		booking = kzalloc(sizeof(*booking), GFP_KERNEL);
		if (booking)
			booking->first = (struct rsvp_tenant){ .session = session, .users = 1 };
		return booking;
	}
	tenant = tenant_of(booking, session);
	if (!tenant) {
		tenant = kmalloc(sizeof(*tenant), GFP_KERNEL);
		if (!tenant)
			return NULL;
		*tenant = (struct rsvp_tenant){ .next = booking->first.next, .session = session };
		booking->first.next = tenant;
	}
	tenant->users++;
	return booking;
}

static void move_out(struct rsvp_booking *booking, const struct rsvp_session *session)
{
	struct rsvp_tenant *tenant = tenant_of(booking, session), *second = booking->first.next;

	if (--tenant->users)
		return;
	if (!second) {
		kfree(booking);
		return;
	}
	tenant->session = second->session;
	tenant->users = second->users;
	booking->first.next = second->next;
	kfree(second);
}

static bool fits(const struct rsvp_ledger *ledger, const struct rsvp_booking *shared,
		 u64 rate, u8 setup, u8 hold, u64 spoken_for)
{
	u64 room = rsvp_ledger_room(ledger, setup, hold);

	room -= min(room, spoken_for);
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

/* A secondary that stands is judged as it is booked again, against all but itself. */
static bool is_booked_later(const struct rsvp_link *link, const struct rsvp_session *session,
			    const struct rsvp_path_info *path)
{
	const struct rsvp_sender *sender = rsvp_sender_find(session, &path->sender);

	return sender && (rsvp_spare_is_booked(link, sender) ||
			  (path->protection.secondary && sender->up));
}

bool rsvp_admission_check(const struct rsvp_link *link, const struct rsvp_session *session,
			  const struct rsvp_path_info *path, struct rsvp_fault *fault)
{
	if (!affinities_pass(&path->affinities, link->config.admin_group))
		*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	else if (!path->bandwidth ||
		 (path->protection.protecting && is_booked_later(link, session, path)))
		return true;
	else if (path->protection.secondary)
		return rsvp_spare_check(link, path, path->bandwidth, fault);
	else if (!fits(&link->ledger,
		       booking_to_share(link, session, &path->sender, lane_of(path)) ?:
		       booking_of_sharers(link, path->sharers, lane_of(path)),
		       path->bandwidth, setup_priority(path), path->hold_priority,
		       link->ledger.kept))
		*fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
	else
		return true;
	fault->link = link;
	return false;
}

static bool is_overbooked(const struct rsvp_ledger *ledger)
{
	return ledger->total > ledger->size ||
	       (ledger->spares && rsvp_ledger_overdrawn(ledger) >= 0);
}

static void schedule_preemption(struct rsvp_router *r, struct rsvp_ledger *ledger)
{
	if (is_overbooked(ledger))
		rsvp_timer_by(r, &ledger->preempt, r->now);
}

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
	schedule_preemption(r, &link->ledger);
	rsvp_link_report(r, link);
}

bool rsvp_admission_has_room(const struct rsvp_link *link, const struct rsvp_booking *booking,
			     u64 rate)
{
	return fits(&link->ledger, booking, rate, RSVP_PRIORITY_LOWEST, 0, link->ledger.kept);
}

void rsvp_admission_book_rate(struct rsvp_router *r, struct rsvp_link *link,
			      struct rsvp_booking *booking, u64 rate)
{
	rebook(r, link, booking, (struct claim){ .rate = rate, .tier = rsvp_tier(0, false) });
}

static void unbook(struct rsvp_router *r, struct rsvp_link *link,
		   const struct rsvp_session *session, struct rsvp_booking **held)
{
	struct rsvp_booking *booking = *held;

	if (!booking)
		return;
	*held = NULL;
	rebook(r, link, booking, claim_of_members(booking, NULL));
	/* A user whose TSPEC has just gone to zero claims nothing, and is still here. */
	move_out(booking, session);
}

static int book_spare(struct rsvp_router *r, struct rsvp_link *link, struct rsvp_sender *sender,
		      struct claim claim, struct rsvp_booking **old, struct rsvp_fault *fault)
{
	int err;

	unbook(r, link, sender->session, old);
	err = rsvp_spare_book(r, link, sender, claim.rate, fault);
	schedule_preemption(r, &link->ledger);
	return err;
}

/* Points @held at a booking that covers @claim, in place of what @old held. */
static int book(struct rsvp_router *r, struct rsvp_link *link, struct rsvp_sender *sender,
		struct claim claim, struct rsvp_booking **held, struct rsvp_booking **old,
		struct rsvp_fault *fault)
{
	bool activating = link->ledger.spares && rsvp_spare_is_booked(link, sender);
	struct rsvp_booking *booking;
	struct claim sum = {};

	if (!claim.rate) {
		unbook(r, link, sender->session, old);
		if (activating)
			rsvp_spare_release(r, link, sender);
		return 0;
	}
	if (claim.secondary)
		return book_spare(r, link, sender, claim, old, fault);
	/* RFC 4872 10: it takes its bandwidth back, from borrowers and from other secondaries. */
	if (activating) {
		claim.setup = claim.hold;
		claim.hold = RSVP_PRIORITIES;
	}

	booking = *old ?: booking_to_share(link, sender->session, &sender->key,
					   sender_lane(sender));
	if (!booking && sender->relays)
		booking = booking_of_sharers(link, rsvp_sender_sharers(sender),
					     sender_lane(sender));
	if (!fits(&link->ledger, booking, claim.rate, claim.setup, claim.hold, 0)) {
		*fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
		fault->link = link;
		return -ENOSPC;
	}
	if (booking)
		sum = claim_of_members(booking, old);
	if (!*old)
		booking = move_in(booking, sender->session);
	if (!booking) {
		*fault = rsvp_fault_of_errno(-ENOMEM);
		return -ENOMEM;
	}

	claim_merge(&sum, claim);
	*held = booking;
	rebook(r, link, booking, sum);
	if (activating) {
		rsvp_spare_release(r, link, sender);
		rsvp_count(r, RSVP_STAT_ACTIVATIONS);
		link->ledger.activating |= link->ledger.total > link->ledger.size;
	}
	return 0;
}

void rsvp_admission_release(struct rsvp_router *r, struct rsvp_resv *resv)
{
	struct rsvp_link *link = resv->branch->link;

	unbook(r, link, resv->branch->sender->session, &resv->booking);
	if (link->ledger.spares)
		rsvp_spare_release(r, link, resv->branch->sender);
}

int rsvp_admission_book(struct rsvp_router *r, struct rsvp_resv *resv,
			struct rsvp_resv *old, struct rsvp_fault *fault)
{
	return book(r, resv->branch->link, resv->branch->sender, claim_of(resv), &resv->booking,
		    &(old ?: resv)->booking, fault);
}

static void reverse_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct reverse *reverse = container_of(ext, struct reverse, ext);

	unbook(r, reverse->link, reverse->session, &reverse->booking);
	rsvp_link_put(r, reverse->link);
	kfree(reverse);
}

int rsvp_admission_book_reverse(struct rsvp_router *r, struct rsvp_sender *sender,
				struct rsvp_link *link, struct rsvp_fault *fault)
{
	const struct rsvp_obj *tspec = rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC);
	struct reverse *reverse = reverse_of(sender);
	struct claim claim = {};
	int err;

	if (link)
		claim = claim_for(sender, rsvp_sender_rate(sender, tspec));
	if (reverse && (reverse->link != link || !claim.rate)) {
		rsvp_spare_release(r, reverse->link, sender);
		rsvp_ext_release(r, sender, &reverse->ext);
		reverse = NULL;
	}
	if (!claim.rate)
		return 0;

	if (!reverse) {
		reverse = kzalloc(sizeof(*reverse), GFP_KERNEL);
		if (!reverse) {
			*fault = rsvp_fault_of_errno(-ENOMEM);
			return -ENOMEM;
		}
		reverse->ext.release = reverse_release;
		reverse->link = link;
		reverse->session = sender->session;
		rsvp_link_hold(link);
		rsvp_ext_attach(sender, &reverse->ext);
	}
	err = book(r, link, sender, claim, &reverse->booking, &reverse->booking, fault);
	if (!err)
		reverse->claim = claim;
	return err;
}

/* Of those that share a booking only the largest goes: the rest may then fit. */
static void preempt(struct rsvp_router *r, struct rsvp_link *link, struct rsvp_booking *booking)
{
	struct rsvp_sender *sender, *victim = booking->first.session->senders;
	const struct rsvp_tenant *tenant;
	struct rsvp_branch *branch;

	if (!rsvp_ctype_is_lsp(booking->first.session->key.ctype)) {
		rsvp_flow_preempt(r, booking);
		return;
	}
	for_each_user(sender, tenant, booking)
		if (claim_in(sender, booking, NULL).rate > claim_in(victim, booking, NULL).rate)
			victim = sender;

	rsvp_for_each_branch(branch, victim)
		if (branch->resv)
			rsvp_admission_release(r, branch->resv);
	rsvp_admission_book_reverse(r, victim, NULL, NULL);
	rsvp_evict_preempted(r, victim, link);
}

static void preempt_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_link *link = container_of(timer, struct rsvp_link, ledger.preempt);
	struct rsvp_booking *booking;
	int budget = PREEMPT_BATCH;

	/* A link that was deleted lasts only as long as its LSPs. */
	rsvp_link_hold(link);
	for (; budget && (booking = rsvp_ledger_victim(&link->ledger)); budget--)
		preempt(r, link, booking);
	link->ledger.activating &= link->ledger.total > link->ledger.size;
	while (budget && rsvp_spare_displace(r, link))
		budget--;
	if (is_overbooked(&link->ledger))
		rsvp_timer_in(r, timer, 1);
	rsvp_link_put(r, link);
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
