// SPDX-License-Identifier: GPL-2.0
/* Senders that start here: the SENDER call of RFC 2205 3.11.1. */
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/path.h"

#define DEFAULT_TTL	64
/* In flows->senders. */
#define MARK_LOCAL	XA_MARK_1

static bool has_ctype(const struct rsvp_addr *addr, u8 ctype)
{
	return !rsvp_addr_is_zero(addr) &&
	       ctype == (rsvp_addr_is_v4(addr) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6);
}

const char *rsvp_local_key_problem(const struct rsvp_session_key *session,
				   const struct rsvp_sender_key *sender)
{
	/* Only the engine makes these. */
	if (rsvp_ctype_is_aggregate(session->ctype))
		return NULL;
	if (!has_ctype(&session->dst, session->ctype) || !session->proto)
		return "a flow needs a destination and a protocol";
	if (!sender)
		return NULL;
	if (!has_ctype(&sender->addr, session->ctype) || sender->ctype != session->ctype ||
	    rsvp_addr_is_multicast(&sender->addr))
		return "a sender must be a unicast address of the destination's family";
	if (sender->id && !session->port)
		return "a source port needs a destination port";
	return NULL;
}

void rsvp_local_put_policy(struct rsvp_writer *w, const u8 *policy, u32 len)
{
	u32 start;

	if (!len)
		return;
	start = rsvp_obj_begin(w, RSVP_CLASS_POLICY_DATA, RSVP_CTYPE_DEFAULT);
	rsvp_put_bytes(w, policy, len);
	rsvp_obj_end(w, start);
}

const u8 *rsvp_local_policy(const struct rsvp_store *store)
{
	const struct rsvp_obj *obj = rsvp_objs_find(rsvp_store_objs(store), RSVP_CLASS_POLICY_DATA);

	return obj ? obj->body : NULL;
}

static struct rsvp_tspec tspec_of(const struct rsvp_local_sender_config *config)
{
	struct rsvp_tspec tspec = config->tspec;

	tspec.service = RSVP_SERVICE_GENERAL;
	rsvp_spec_complete(&tspec);
	return tspec;
}

static int check(const struct rsvp_local_sender_config *config, struct rsvp_why *why)
{
	struct rsvp_tspec tspec = tspec_of(config);

	why->text = rsvp_local_key_problem(&config->session, &config->sender) ?:
		    rsvp_spec_problem(&tspec);
	if (config->policy_len > RSVP_FLOW_POLICY_MAX)
		why->text = "policy data must be at most 1024 bytes";
	if (config->ifindex && !rsvp_addr_is_multicast(&config->session.dst))
		why->text = "only a sender to a group can name its interface";
	return why->text ? -EINVAL : 0;
}

static struct rsvp_store *describe(struct rsvp_router *r,
				   const struct rsvp_local_sender_config *config)
{
	struct rsvp_tspec tspec = tspec_of(config);
	struct rsvp_writer w;

	rsvp_store_draft(r, &w);
	rsvp_put_tspec(&w, &tspec);
	rsvp_put_adspec(&w, &rsvp_adspec_of_no_hop);
	rsvp_local_put_policy(&w, config->policy, config->policy_len);
	return rsvp_store_share(r, rsvp_writer_objs(&w));
}

static void apply(struct rsvp_router *r, struct rsvp_local_sender *local,
		  const struct rsvp_local_sender_config *config, struct rsvp_store *objs)
{
	struct rsvp_flow_sender *sender = local->sender;

	local->config = *config;
	local->config.policy = rsvp_local_policy(objs);
	local->error.code = 0;
	local->no_route = (struct rsvp_error_spec){
		.node = *rsvp_router_id(r, &config->session.dst),
		.code = RSVP_ERR_ROUTING,
		.value = RSVP_ROUTING_NO_ROUTE,
	};
	sender->refused = false;
	rsvp_flow_sender_describe(r, sender, objs, config->ttl ?: DEFAULT_TTL);
	rsvp_flow_route(r, sender);
	rsvp_flow_changed(r, rsvp_flow_session(sender));
}

void rsvp_local_sender_announce(struct rsvp_router *r, const struct rsvp_local_sender *local,
				enum rsvp_change change)
{
	if (!local->sender->aggregate)
		rsvp_host_local_sender_event(r->host, local, change);
}

static int check_new(struct rsvp_router *r, const struct rsvp_local_sender_config *config,
		     struct rsvp_why *why)
{
	const struct rsvp_flow_session *session = rsvp_flow_session_find(r, &config->session);
	const struct rsvp_flow_sender *sender = rsvp_flow_sender_find(session, &config->sender);

	if (sender)
		return rsvp_refuse(why, -EEXIST, sender->local ? "that sender exists" :
				   "a neighbour announces that sender");
	if (rsvp_flow_port_conflict(r, &config->session, &config->sender))
		return rsvp_refuse(why, -EADDRINUSE, "flows with and without ports would conflict");
	if (rsvp_flow_sender_limit(r, session) != RSVP_STAT_COUNT)
		return rsvp_refuse(why, -ENOSPC,
				   "the limit of states or of a session's senders is reached");
	return 0;
}

int rsvp_local_sender_add(struct rsvp_router *r, const struct rsvp_local_sender_config *config,
			  struct rsvp_why *why)
{
	int err = check(config, why) ?: check_new(r, config, why);
	struct rsvp_flow_session *session;
	struct rsvp_local_sender *local;
	struct rsvp_store *objs;

	if (err)
		return err;
	rsvp_enter(r);
	session = rsvp_flow_session_get(r, &config->session);
	local = kzalloc(sizeof(*local), GFP_KERNEL);
	objs = describe(r, config);
	if (session && local && objs)
		local->sender = rsvp_flow_sender_alloc(r, session, &config->sender,
						       RSVP_ROLE_INGRESS);
	if (local && local->sender && rsvp_ctype_is_aggregate(config->session.ctype) &&
	    rsvp_aggregate_attach(r, local->sender, NULL)) {
		rsvp_flow_sender_free(r, local->sender);
		local->sender = NULL;
	}
	if (!local || !local->sender) {
		rsvp_store_unshare(r, objs);
		kfree(local);
		if (session)
			rsvp_flow_changed(r, session);
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	}
	local->sender->local = local;
	if (!local->sender->aggregate)
		xa_set_mark(&r->flows->senders, local->sender->base.index, MARK_LOCAL);
	apply(r, local, config, objs);
	rsvp_local_sender_announce(r, local, RSVP_CHANGE_NEW);
	return 0;
}

int rsvp_local_sender_set(struct rsvp_router *r, struct rsvp_local_sender *local,
			  const struct rsvp_local_sender_config *config, struct rsvp_why *why)
{
	struct rsvp_local_sender_config wanted = *config;
	struct rsvp_store *objs;
	int err;

	wanted.session = local->config.session;
	wanted.sender = local->config.sender;
	err = check(&wanted, why);
	if (err)
		return err;
	rsvp_enter(r);
	objs = describe(r, &wanted);
	if (!objs)
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	apply(r, local, &wanted, objs);
	return 0;
}

void rsvp_local_sender_del(struct rsvp_router *r, struct rsvp_local_sender *local)
{
	rsvp_enter(r);
	rsvp_local_sender_announce(r, local, RSVP_CHANGE_GONE);
	rsvp_flow_sender_remove(r, local->sender, NULL);
	kfree(local);
}

struct rsvp_local_sender *rsvp_local_sender_find(struct rsvp_router *r,
						 const struct rsvp_session_key *session,
						 const struct rsvp_sender_key *key)
{
	struct rsvp_flow_sender *sender;

	sender = rsvp_flow_sender_find(rsvp_flow_session_find(r, session), key);
	return sender ? sender->local : NULL;
}

struct rsvp_local_sender *rsvp_local_sender_next(struct rsvp_router *r, unsigned long *cursor)
{
	struct rsvp_flow_sender *sender;

	sender = xa_find(&r->flows->senders, cursor, ULONG_MAX, MARK_LOCAL);
	return sender ? sender->local : NULL;
}

void rsvp_local_sender_info(const struct rsvp_local_sender *local,
			    struct rsvp_local_sender_info *info)
{
	const struct rsvp_flow_sender *sender = local->sender;

	*info = (struct rsvp_local_sender_info){ .config = &local->config, .sender = sender };
	if (sender->unrouted)
		info->error = &local->no_route;
	else if (local->error.code)
		info->error = &local->error;
	info->state = sender->base.up ? RSVP_STATE_UP :
		      info->error ? RSVP_STATE_DOWN : RSVP_STATE_SIGNALLING;
}

void rsvp_local_sender_failed(struct rsvp_router *r, struct rsvp_local_sender *local,
			      const struct rsvp_error_spec *error)
{
	struct rsvp_flow_sender *sender = local->sender;

	local->error = *error;
	sender->news = true;
	rsvp_flow_defer(r, rsvp_flow_session(sender), &sender->retry_at, rsvp_flow_period(sender));
}

/* A refused Path is acknowledged too, and its next refresh may be far off. */
void rsvp_local_sender_retry(struct rsvp_router *r, struct rsvp_local_sender *local)
{
	local->error.code = 0;
	local->sender->refused = false;
	local->sender->news = true;
	rsvp_flow_branches_trigger(r, local->sender, true);
}
