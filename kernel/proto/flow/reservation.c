// SPDX-License-Identifier: GPL-2.0
/*
 * Reservations that start here: the RESERVE call of RFC 2205 3.11.1.
 *
 * No message says that an error is over. So after one, a reservation asks for a
 * confirmation each refresh period, and holds the error until that comes.
 */
#include <linux/slab.h>

#include "proto/flow/local.h"
#include "proto/flow/merge.h"
#include "proto/flow/request.h"

struct rsvp_reservation {
	struct rsvp_reservation_config config;
	struct rsvp_request *request;
	u32 index;
	struct rsvp_error_spec error;	/* no code if there is none */
	struct rsvp_set awaited;	/* senders whose confirmation has not come */
	struct rsvp_set failed;		/* since they were last asked */
	u64 ask_at;			/* or zero */
	bool confirmed;
	/* What the host last heard. */
	bool news;
	u32 n_senders;
};

static bool names(const struct rsvp_reservation_config *config, const struct rsvp_sender_key *key)
{
	u32 i;

	for (i = 0; i < config->n_senders; i++)
		if (rsvp_sender_key_equal(&config->senders[i], key))
			return true;
	return false;
}

/* A Path that only passes through is not ours to answer. */
static struct rsvp_set covered(const struct rsvp_flow_session *session,
			       const struct rsvp_reservation_config *config, u32 *period)
{
	const struct rsvp_flow_sender *sender;
	struct rsvp_set set = {};

	*period = RSVP_DEFAULT_REFRESH;
	rsvp_flow_for_each_sender(sender, session) {
		if (sender->shadowed || (config->n_senders && !names(config, &sender->base.key)))
			continue;
		if (rsvp_flow_is_multicast(session) || sender->base.role == RSVP_ROLE_EGRESS ||
		    (sender->local && !sender->base.branches && !sender->unrouted)) {
			rsvp_set_add(&set, sender);
			*period = rsvp_flow_period(sender);
		}
	}
	return set;
}

static void ask(struct rsvp_reservation *reservation, const struct rsvp_set *senders)
{
	struct rsvp_request *request = reservation->request;

	reservation->awaited = rsvp_set_either(reservation->awaited, senders);
	reservation->failed = rsvp_set_without(reservation->failed, senders);
	request->unconfirmed = rsvp_set_either(request->unconfirmed, senders);
}

void rsvp_reservation_follow(struct rsvp_router *r, struct rsvp_reservation *reservation)
{
	struct rsvp_request *request = reservation->request;
	struct rsvp_flow_session *session = request->session;
	struct rsvp_set now, fresh;
	u32 period;

	now = covered(session, &reservation->config, &period);
	fresh = rsvp_set_without(now, &request->senders);
	request->senders = now;
	reservation->awaited = rsvp_set_both(reservation->awaited, &now);
	if (reservation->config.confirm && !rsvp_set_empty(&fresh)) {
		ask(reservation, &fresh);
		reservation->confirmed = false;
		reservation->news = true;
	}
	if (rsvp_set_empty(&reservation->awaited)) {
		reservation->news |= reservation->error.code;
		reservation->error.code = 0;
		reservation->ask_at = 0;
		return;
	}
	if (rsvp_flow_due(r, session, &reservation->ask_at))
		ask(reservation, &reservation->awaited);
	if (!reservation->ask_at)
		rsvp_flow_defer(r, session, &reservation->ask_at, period);
}

void rsvp_reservation_announce(struct rsvp_router *r, struct rsvp_reservation *reservation)
{
	u32 n_senders = bitmap_weight(reservation->request->senders.slots, RSVP_FLOW_SENDERS_MAX);

	if (!reservation->news && n_senders == reservation->n_senders)
		return;
	reservation->news = false;
	reservation->n_senders = n_senders;
	rsvp_host_reservation_event(r->host, reservation, RSVP_CHANGE_SET);
}

void rsvp_reservation_failed(struct rsvp_router *r, struct rsvp_reservation *reservation,
			     const struct rsvp_error_spec *error, const struct rsvp_tspec *spec,
			     const struct rsvp_set *senders)
{
	reservation->error = *error;
	reservation->error.code = error->code ?: RSVP_ERR_SYSTEM;
	reservation->awaited = rsvp_set_either(reservation->awaited, senders);
	reservation->failed = rsvp_set_either(reservation->failed, senders);
	reservation->confirmed = false;
	reservation->news = true;
	if (rsvp_spec_bandwidth(spec) <= rsvp_spec_bandwidth(&reservation->request->spec))
		return;
	reservation->error.flags |= RSVP_ERROR_F_NOT_GUILTY;
	/* The larger request is blockaded now, so ours has its own try at once. */
	if (error->code == RSVP_ERR_ADMISSION)
		ask(reservation, senders);
}

/* A wildcard's confirmation names no sender, and so none that has failed either. */
void rsvp_reservation_confirmed(struct rsvp_reservation *reservation,
				const struct rsvp_set *senders)
{
	struct rsvp_set sound = rsvp_set_without(*senders, &reservation->failed);
	const struct rsvp_flow_sender *sender;

	rsvp_flow_for_each_sender(sender, reservation->request->session)
		if (rsvp_flow_blockades(sender, reservation->request))
			rsvp_set_del(&sound, sender);
	if (!rsvp_set_meets(&reservation->awaited, &sound))
		return;
	reservation->awaited = rsvp_set_without(reservation->awaited, &sound);
	if (!rsvp_set_empty(&reservation->awaited))
		return;
	reservation->error.code = 0;
	reservation->confirmed = true;
	reservation->news = true;
}

static const char *problem(const struct rsvp_reservation_config *config,
			   const struct rsvp_tspec *spec)
{
	const char *text = rsvp_local_key_problem(&config->session, NULL);
	u32 i;

	if (config->style != RSVP_STYLE_FF && config->style != RSVP_STYLE_SE &&
	    config->style != RSVP_STYLE_WF)
		return "the style must be FF, SE or WF";
	if (spec->service != RSVP_SERVICE_CONTROLLED_LOAD &&
	    spec->service != RSVP_SERVICE_GUARANTEED)
		return "the service must be controlled load or guaranteed";
	if (config->style == RSVP_STYLE_WF && config->n_senders)
		return "a wildcard reservation names no sender";
	if (config->n_senders > RSVP_FLOW_SENDERS_MAX)
		return "a reservation names at most 256 senders";
	if (config->policy_len > RSVP_FLOW_POLICY_MAX)
		return "policy data must be at most 1024 bytes";
	for (i = 0; i < config->n_senders && !text; i++)
		text = rsvp_local_key_problem(&config->session, &config->senders[i]);
	return text ?: rsvp_spec_problem(spec);
}

static bool overlaps(const struct rsvp_reservation_config *a,
		     const struct rsvp_reservation_config *b)
{
	u32 i;

	for (i = 0; i < a->n_senders; i++)
		if (names(b, &a->senders[i]))
			return true;
	return !a->n_senders || !b->n_senders;
}

static int check_others(const struct rsvp_flow_session *session,
			const struct rsvp_reservation *reservation,
			const struct rsvp_reservation_config *config, const struct rsvp_wish *wish,
			struct rsvp_why *why)
{
	const struct rsvp_request *request;
	struct rsvp_fault fault;

	rsvp_flow_for_each_request(request, session) {
		const struct rsvp_reservation *other = request->reservation;

		if (other && other != reservation && other->config.by.portid == config->by.portid &&
		    overlaps(&other->config, config))
			return rsvp_refuse(why, -EEXIST, "a reservation for that flow exists");
	}
	if (!rsvp_wish_fits(session, wish, reservation->request, &fault))
		return rsvp_refuse(why, -EBUSY, fault.spec.code == RSVP_ERR_STYLE_CONFLICT ?
				   "the session is reserved in another style" :
				   "the session is reserved for another service");
	if (!reservation->request && session->n_requests >= RSVP_FLOW_REQUESTS_MAX)
		return rsvp_refuse(why, -ENOSPC, "a session has at most 1024 reservations");
	return 0;
}

static int apply(struct rsvp_router *r, struct rsvp_flow_session *session,
		 struct rsvp_reservation *reservation, const struct rsvp_reservation_config *config,
		 struct rsvp_why *why)
{
	struct rsvp_wish wish = { .style = config->style, .spec = config->flowspec };
	struct rsvp_sender_key *senders = NULL;
	struct rsvp_request *request;
	struct rsvp_fault fault;
	struct rsvp_writer w;
	u32 period;
	int err;

	rsvp_spec_complete(&wish.spec);
	why->text = problem(config, &wish.spec);
	if (why->text)
		return -EINVAL;
	wish.senders = covered(session, config, &period);
	err = check_others(session, reservation, config, &wish, why);
	if (err)
		return err;

	rsvp_store_draft(r, &w);
	rsvp_local_put_policy(&w, config->policy, config->policy_len);
	wish.objs = rsvp_writer_objs(&w);
	if (config->n_senders)
		senders = kmemdup(config->senders, config->n_senders * sizeof(*senders),
				  GFP_KERNEL);
	request = senders || !config->n_senders ?
		  rsvp_request_set(r, session, reservation->request, &wish, &fault) : NULL;
	if (IS_ERR_OR_NULL(request)) {
		kfree(senders);
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	}

	kfree(reservation->config.senders);
	*reservation = (struct rsvp_reservation){
		.config = *config,
		.request = request,
		.index = reservation->index,
		.news = true,
	};
	reservation->config.senders = senders;
	reservation->config.policy = rsvp_local_policy(request->objs);
	request->reservation = reservation;
	if (config->confirm)
		ask(reservation, &request->senders);
	return 0;
}

int rsvp_reservation_add(struct rsvp_router *r, const struct rsvp_reservation_config *config,
			 struct rsvp_why *why)
{
	struct rsvp_flows *flows = r->flows;
	struct rsvp_reservation *reservation;
	struct rsvp_flow_session *session;
	int err = rsvp_refuse(why, -ENOMEM, "out of memory");

	if (flows->n_reservations >= r->config.max.states)
		return rsvp_refuse(why, -ENOSPC, "the limit of states is reached");
	rsvp_enter(r);
	reservation = kzalloc(sizeof(*reservation), GFP_KERNEL);
	if (!reservation ||
	    xa_alloc(&flows->reservations, &reservation->index, reservation, xa_limit_31b,
		     GFP_KERNEL))
		goto free;
	if (rsvp_flow_receiver_add(r, &config->session.dst))
		goto erase;
	session = rsvp_flow_session_get(r, &config->session);
	if (session) {
		err = apply(r, session, reservation, config, why);
		rsvp_flow_changed(r, session);
	}
	if (!err) {
		flows->n_reservations++;
		reservation->news = false;
		rsvp_host_reservation_event(r->host, reservation, RSVP_CHANGE_NEW);
		return 0;
	}
	rsvp_flow_receiver_del(r, &config->session.dst);
erase:
	xa_erase(&flows->reservations, reservation->index);
free:
	kfree(reservation);
	return err;
}

int rsvp_reservation_set(struct rsvp_router *r, struct rsvp_reservation *reservation,
			 const struct rsvp_reservation_config *config, struct rsvp_why *why)
{
	struct rsvp_flow_session *session = reservation->request->session;
	struct rsvp_reservation_config wanted = *config;
	bool failed = reservation->error.code;
	int err;

	wanted.session = reservation->config.session;
	rsvp_enter(r);
	err = apply(r, session, reservation, &wanted, why);
	/* The question makes a Resv go out even if nothing in it has changed. */
	if (!err && failed)
		ask(reservation, &reservation->request->senders);
	rsvp_flow_changed(r, session);
	return err;
}

void rsvp_reservation_del(struct rsvp_router *r, struct rsvp_reservation *reservation)
{
	struct rsvp_flow_session *session = reservation->request->session;

	rsvp_enter(r);
	rsvp_host_reservation_event(r->host, reservation, RSVP_CHANGE_GONE);
	rsvp_request_free(r, reservation->request);
	rsvp_flow_changed(r, session);
	rsvp_flow_receiver_del(r, &reservation->config.session.dst);
	xa_erase(&r->flows->reservations, reservation->index);
	r->flows->n_reservations--;
	kfree(reservation->config.senders);
	kfree(reservation);
}

struct rsvp_reservation *rsvp_reservation_find(struct rsvp_router *r,
					       const struct rsvp_session_key *key, u32 portid,
					       const struct rsvp_sender_key *sender)
{
	const struct rsvp_flow_session *session = rsvp_flow_session_find(r, key);
	const struct rsvp_request *request;

	if (!session)
		return NULL;
	rsvp_flow_for_each_request(request, session) {
		struct rsvp_reservation *reservation = request->reservation;

		if (reservation && reservation->config.by.portid == portid &&
		    (!sender || names(&reservation->config, sender)))
			return reservation;
	}
	return NULL;
}

struct rsvp_reservation *rsvp_reservation_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->flows->reservations, cursor, ULONG_MAX, XA_PRESENT);
}

void rsvp_reservation_info(const struct rsvp_reservation *reservation,
			   struct rsvp_reservation_info *info)
{
	const struct rsvp_error_spec *error = &reservation->error;

	*info = (struct rsvp_reservation_info){
		.config = &reservation->config,
		.n_senders = bitmap_weight(reservation->request->senders.slots,
					   RSVP_FLOW_SENDERS_MAX),
		.error = error->code ? error : NULL,
	};
	if (error->code && !(error->flags & RSVP_ERROR_F_NOT_GUILTY))
		info->state = RSVP_STATE_DOWN;
	else if (info->n_senders && rsvp_set_empty(&reservation->awaited))
		info->state = RSVP_STATE_UP;
	else
		info->state = RSVP_STATE_SIGNALLING;
	info->confirmed = reservation->confirmed && info->state == RSVP_STATE_UP;
}
