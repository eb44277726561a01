// SPDX-License-Identifier: GPL-2.0
/*
 * States with the same neighbour, kind, period and epoch form a cohort: a list
 * in order of their last refresh, with one timer for its head.
 *
 * The neighbour's table finds a state by its id. The filters of one Resv share
 * an id: the table holds the first, and the others follow it in the list. A
 * state that the table does not lead to is only slower to refresh, as its
 * Srefresh draws a NACK and so a full message.
 */
#include <linux/log2.h>
#include <linux/slab.h>

#include "proto/router.h"

/* With this many cohorts, periods are rounded; then ids are ignored as well. */
#define COHORTS_EXACT	16
#define COHORTS_WITH_ID	48
#define COHORTS_STALE	128
/* The longest lifetime stays below half the range of a stamp. */
#define PERIOD_MIN	10
#define PERIOD_MAX	0x10000000
#define NO_EPOCH	U32_MAX
/* The period of a cohort whose states never expire. */
#define PARKED		0

struct rsvp_cohort {
	struct list_head node;
	struct list_head states;
	struct rsvp_nbr *nbr;
	struct rsvp_timer timer;
	u32 period;
	u32 epoch;
	enum rsvp_rx_kind kind;
	enum rsvp_loss loss;	/* anything but TIMEOUT: all its states go now */
	u32 count;
	bool stale;		/* from before its neighbour's restart; takes no more */
	bool overdue;		/* and the recovery is over */
};

static_assert(sizeof(struct rsvp_rx) <= 40);

static const struct rhashtable_params id_params = {
	.head_offset = offsetof(struct rsvp_rx, by_id),
	.key_offset = offsetof(struct rsvp_rx, id),
	.key_len = sizeof(u32),
	.nelem_hint = 3,
	.automatic_shrinking = true,
};

/* RFC 2205 3.7: (K + 0.5) * 1.5 * R, with K = 3. */
static u32 lifetime(const struct rsvp_cohort *cohort)
{
	return ((u64)cohort->period * 21 + 3) / 4;
}

static bool is_lost(const struct rsvp_cohort *cohort)
{
	return cohort->loss != RSVP_LOSS_TIMEOUT;
}

u32 rsvp_rx_lifetime_left(const struct rsvp_rx *rx, u64 now)
{
	const struct rsvp_cohort *cohort = rx->cohort;
	u32 age = (u32)now - rx->refreshed;

	if (!cohort || is_lost(cohort) || cohort->overdue)
		return 0;
	/* RFC 3473 9.3: as if the refreshes had kept coming. */
	if (cohort->stale || cohort->nbr->grace.waiting)
		return lifetime(cohort);
	age = min_t(u64, age, now - cohort->nbr->grace.resumed);
	return lifetime(cohort) - min(age, lifetime(cohort));
}

u32 rsvp_rx_period(const struct rsvp_rx *rx)
{
	return rx->cohort->period;
}

bool rsvp_rx_is_stale(const struct rsvp_rx *rx)
{
	return rx->cohort && rx->cohort->stale;
}

struct rsvp_nbr *rsvp_rx_nbr(const struct rsvp_rx *rx)
{
	return rx->cohort ? rx->cohort->nbr : NULL;
}

static void cohort_free(struct rsvp_router *r, struct rsvp_cohort *cohort)
{
	rsvp_timer_stop(r, &cohort->timer);
	list_del(&cohort->node);
	cohort->nbr->n_cohorts--;
	rsvp_nbr_put(r, cohort->nbr);
	kfree(cohort);
}

static void cohort_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_cohort *cohort = container_of(timer, struct rsvp_cohort, timer);
	u32 budget = RSVP_BATCH;

	while (!list_empty(&cohort->states)) {
		struct rsvp_rx *rx;
		u32 left;

		if (cohort->period == PARKED)
			return;
		rx = list_first_entry(&cohort->states, struct rsvp_rx, node);
		left = rsvp_rx_lifetime_left(rx, r->now);
		if (!left && !is_lost(cohort) && !cohort->overdue &&
		    rsvp_grace_spares(r, cohort->nbr, cohort->period))
			left = cohort->period;
		if (left || !budget--) {
			rsvp_timer_in(r, timer, left);
			return;
		}
		r->transport.ops->expired[cohort->kind](r, rx, cohort->loss);
	}
	cohort_free(r, cohort);
}

static struct rsvp_cohort *cohort_find(struct rsvp_nbr *nbr,
				       enum rsvp_rx_kind kind, u32 period,
				       u32 epoch)
{
	struct rsvp_cohort *cohort;

	list_for_each_entry(cohort, &nbr->cohorts, node)
		if (cohort->period == period && cohort->epoch == epoch && !cohort->stale &&
		    cohort->kind == kind && (!is_lost(cohort) || period == PARKED))
			return cohort;
	return NULL;
}

static u32 period_of(const struct rsvp_in *in)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(&in->msg, RSVP_CLASS_TIME_VALUES);
	u32 period = obj ? rsvp_get_time_values(obj) : 0;

	return clamp_t(u32, period ?: in->nbr->link->config.refresh, PERIOD_MIN,
		       PERIOD_MAX);
}

static struct rsvp_cohort *cohort_new(struct rsvp_router *r, struct rsvp_nbr *nbr,
				      enum rsvp_rx_kind kind, u32 period, u32 epoch)
{
	struct rsvp_cohort *cohort = kzalloc(sizeof(*cohort), GFP_KERNEL);

	if (!cohort)
		return NULL;
	INIT_LIST_HEAD(&cohort->states);
	cohort->nbr = nbr;
	cohort->period = period;
	cohort->epoch = epoch;
	cohort->kind = kind;
	rsvp_nbr_hold(nbr);
	list_add(&cohort->node, &nbr->cohorts);
	nbr->n_cohorts++;
	rsvp_timer_init(&cohort->timer, cohort_due, RSVP_TIMER_BULK);
	/* A message that was kept for the agent can outlast its link. */
	if (!rsvp_link_usable(nbr->link))
		cohort->loss = RSVP_LOSS_LINK;
	rsvp_timer_in(r, &cohort->timer, is_lost(cohort) ? 0 : lifetime(cohort));
	return cohort;
}

static struct rsvp_cohort *cohort_get(struct rsvp_router *r,
				      enum rsvp_rx_kind kind,
				      const struct rsvp_in *in)
{
	u32 epoch = in->has_id ? in->epoch : NO_EPOCH;
	struct rsvp_nbr *nbr = in->nbr;
	u32 period = period_of(in);
	struct rsvp_cohort *cohort;

	cohort = cohort_find(nbr, kind, period, epoch);
	if (!cohort && nbr->n_cohorts >= COHORTS_EXACT) {
		period = roundup_pow_of_two(period);
		cohort = cohort_find(nbr, kind, period, epoch);
	}
	if (!cohort && nbr->n_cohorts >= COHORTS_WITH_ID) {
		epoch = NO_EPOCH;
		cohort = cohort_find(nbr, kind, period, epoch);
	}
	return cohort ?: cohort_new(r, nbr, kind, period, epoch);
}

static struct rsvp_rx *id_find(struct rsvp_nbr *nbr, u32 id)
{
	return rhashtable_lookup_fast(&nbr->rx_ids, &id, id_params);
}

/* The next state of the same message, or NULL. */
static struct rsvp_rx *follower(struct rsvp_rx *rx)
{
	struct rsvp_rx *next;

	if (list_is_last(&rx->node, &rx->cohort->states))
		return NULL;
	next = list_next_entry(rx, node);
	return next->id == rx->id ? next : NULL;
}

static void touch(struct rsvp_router *r, struct rsvp_rx *rx)
{
	while (rx && rx->refreshed != (u32)r->now) {
		struct rsvp_rx *next = follower(rx);

		rx->refreshed = r->now;
		list_move_tail(&rx->node, &rx->cohort->states);
		rx = next;
	}
}

/* Both table calls do nothing to a state that the table does not hold. */
static void detach(struct rsvp_router *r, struct rsvp_rx *rx)
{
	struct rsvp_cohort *cohort = rx->cohort;
	struct rhashtable *ids = &cohort->nbr->rx_ids;

	if (cohort->epoch != NO_EPOCH) {
		struct rsvp_rx *next = follower(rx);

		if (next)
			rhashtable_replace_fast(ids, &rx->by_id, &next->by_id,
						id_params);
		else
			rhashtable_remove_fast(ids, &rx->by_id, id_params);
	}
	list_del(&rx->node);
	cohort->nbr->states--;
	cohort->count--;
	if (unlikely(cohort->stale) && !cohort->overdue && !is_lost(cohort))
		rsvp_grace_progress(r, cohort->nbr);
	if (list_empty(&cohort->states))
		rsvp_timer_by(r, &cohort->timer, r->now);
}

static void attach(struct rsvp_router *r, struct rsvp_rx *rx,
		   struct rsvp_cohort *cohort, u32 id)
{
	struct rhashtable *ids = &cohort->nbr->rx_ids;
	struct list_head *after = cohort->states.prev;

	rx->cohort = cohort;
	rx->id = id;
	rx->refreshed = r->now;
	cohort->nbr->states++;
	cohort->count++;
	if (cohort->epoch != NO_EPOCH) {
		struct rsvp_rx *holder = id_find(cohort->nbr, id);

		if (!holder)
			rhashtable_insert_fast(ids, &rx->by_id, id_params);
		else if (holder->cohort == cohort &&
			 holder->refreshed == rx->refreshed)
			after = &holder->node;
		else
			rhashtable_replace_fast(ids, &holder->by_id, &rx->by_id,
						id_params);
	}
	list_add(&rx->node, after);
}

int rsvp_rx_refresh(struct rsvp_router *r, struct rsvp_rx *rx,
		    enum rsvp_rx_kind kind, const struct rsvp_in *in)
{
	struct rsvp_cohort *cohort = cohort_get(r, kind, in);

	if (!cohort)
		return -ENOMEM;
	if (rx->cohort == cohort && cohort->epoch != NO_EPOCH &&
	    rx->id == in->id && id_find(in->nbr, in->id) == rx) {
		touch(r, rx);
		return 0;
	}
	if (rx->cohort)
		detach(r, rx);
	attach(r, rx, cohort, in->id);
	return 0;
}

int rsvp_rx_park_beside(struct rsvp_router *r, struct rsvp_rx *rx, const struct rsvp_rx *model)
{
	enum rsvp_rx_kind kind = model->cohort->kind;
	struct rsvp_nbr *nbr = model->cohort->nbr;
	struct rsvp_cohort *cohort;

	cohort = cohort_find(nbr, kind, PARKED, NO_EPOCH) ?:
		 cohort_new(r, nbr, kind, PARKED, NO_EPOCH);
	if (!cohort)
		return -ENOMEM;
	if (rx == model)
		detach(r, rx);
	attach(r, rx, cohort, 0);
	return 0;
}

int rsvp_rx_park(struct rsvp_router *r, struct rsvp_rx *rx)
{
	return rsvp_rx_park_beside(r, rx, rx);
}

bool rsvp_rx_is_parked(const struct rsvp_rx *rx)
{
	return rx->cohort && rx->cohort->period == PARKED;
}

void rsvp_rx_stop(struct rsvp_router *r, struct rsvp_rx *rx)
{
	if (!rx->cohort)
		return;
	detach(r, rx);
	memset(rx, 0, sizeof(*rx));
}

/* RFC 2961 4.5 */
enum rsvp_order rsvp_rx_order(const struct rsvp_rx *rx, const struct rsvp_in *in)
{
	const struct rsvp_cohort *cohort = rx->cohort;

	if (cohort && cohort->stale && cohort->nbr == in->nbr)
		return RSVP_ORDER_NEWER;
	if (!cohort || cohort->nbr != in->nbr || !in->has_id)
		return RSVP_ORDER_UNKNOWN;
	if (is_lost(cohort) || cohort->epoch != in->epoch)
		return cohort->epoch == NO_EPOCH ? RSVP_ORDER_UNKNOWN :
						   RSVP_ORDER_NEWER;
	if (in->id == rx->id)
		return RSVP_ORDER_SAME;
	return (s32)(in->id - rx->id) < 0 ? RSVP_ORDER_STALE : RSVP_ORDER_NEWER;
}

static struct rsvp_rx *find_listed(struct rsvp_nbr *nbr, u32 epoch, u32 id)
{
	struct rsvp_rx *rx = nbr ? id_find(nbr, id) : NULL;

	return rx && rx->cohort->epoch == epoch && !is_lost(rx->cohort) && !rx->cohort->stale ?
	       rx : NULL;
}

bool rsvp_rx_renew(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id)
{
	struct rsvp_rx *rx = find_listed(nbr, epoch, id);

	touch(r, rx);
	return rx;
}

/* RFC 2961 5.3 and 5.4 */
void rsvp_rx_summary(struct rsvp_router *r, struct rsvp_nbr *nbr, struct rsvp_nbr *twin,
		     const struct rsvp_id_list *list)
{
	u32 i;

	for (i = 0; i < list->count; i++) {
		u32 id = be32_to_cpu(list->ids[i]);
		struct rsvp_rx *rx = find_listed(nbr, list->epoch, id) ?:
				     find_listed(twin, list->epoch, id);

		if (rx)
			touch(r, rx);
		else
			rsvp_nack(r, nbr, list->epoch, id, 0);
	}
	r->stats[RSVP_STAT_RX_SREFRESH_IDS] += list->count;
}

void rsvp_rx_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		  enum rsvp_loss loss)
{
	struct rsvp_cohort *cohort;

	list_for_each_entry(cohort, &nbr->cohorts, node) {
		cohort->loss = loss;
		rsvp_timer_by(r, &cohort->timer, r->now);
	}
}

bool rsvp_rx_make_stale(struct rsvp_nbr *nbr, u32 *count)
{
	struct rsvp_cohort *cohort;

	if (nbr->n_cohorts >= COHORTS_STALE)
		return false;
	*count = 0;
	list_for_each_entry(cohort, &nbr->cohorts, node) {
		if (is_lost(cohort) || cohort->overdue || cohort->period == PARKED)
			continue;
		cohort->stale = true;
		*count += cohort->count;
	}
	return true;
}

void rsvp_rx_review(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_cohort *cohort;

	list_for_each_entry(cohort, &nbr->cohorts, node)
		rsvp_timer_by(r, &cohort->timer, r->now);
}

void rsvp_rx_expire_stale(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_cohort *cohort;

	list_for_each_entry(cohort, &nbr->cohorts, node)
		cohort->overdue = cohort->stale;
	rsvp_rx_review(r, nbr);
}

int rsvp_rx_init(struct rsvp_nbr *nbr)
{
	INIT_LIST_HEAD(&nbr->cohorts);
	return rhashtable_init(&nbr->rx_ids, &id_params);
}

void rsvp_rx_exit(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_cohort *cohort, *next;

	WARN_ON_ONCE(nbr->states);
	list_for_each_entry_safe(cohort, next, &nbr->cohorts, node)
		cohort_free(r, cohort);
	rhashtable_destroy(&nbr->rx_ids);
}
