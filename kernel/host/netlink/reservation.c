// SPDX-License-Identifier: GPL-2.0
/* The commands for the reservations that this host makes as a receiver. */

#include <linux/slab.h>

#include "host/netlink/flow.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_FLOW_##attr, struct rsvp_reservation_config, member, how)

static const struct rsvp_nl_field settings[] = {
	FIELD(OWNER, by.owner, PLAIN),
	FIELD(RATE, flowspec.rate, PLAIN),
	FIELD(BUCKET, flowspec.bucket, OPTIONAL),
	FIELD(PEAK_RATE, flowspec.peak, OPTIONAL),
	FIELD(MIN_UNIT, flowspec.min_unit, OPTIONAL),
	FIELD(MAX_SIZE, flowspec.max_size, OPTIONAL),
	FIELD(POLICY_DATA, policy_len, RESET_ONLY),
	FIELD(GUARANTEED_RATE, flowspec.rspec_rate, OPTIONAL),
	FIELD(SLACK, flowspec.slack, OPTIONAL),
	FIELD(CONFIRM, confirm, PLAIN),
	FIELD(SERVICE, flowspec.service, RESET_ONLY),
	FIELD(STYLE, style, RESET_ONLY),
	FIELD(FILTER, n_senders, RESET_ONLY),
	{}
};

static const struct rsvp_reservation_config defaults = {
	.style			= RSVP_STYLE_FF,
	.flowspec.service	= RSVP_SERVICE_CONTROLLED_LOAD,
};

static void put_reservation(struct rsvp_nl_out *out, const void *reservation)
{
	const struct rsvp_reservation_config *config;
	struct rsvp_reservation_info info;
	struct nlattr *nest;
	u32 i;

	rsvp_reservation_info(reservation, &info);
	config = info.config;
	rsvp_nl_put_flow_session(out, &config->session, config->by.portid);
	for (i = 0; i < config->n_senders; i++) {
		nest = rsvp_nl_nest(out, RSVP_A_FLOW_FILTER);
		rsvp_nl_put_addr(out, RSVP_A_FLOW_FILTER_ADDRESS, &config->senders[i].addr);
		rsvp_nl_put_u16(out, RSVP_A_FLOW_FILTER_PORT, config->senders[i].id);
		rsvp_nl_nest_end(out, nest);
	}
	rsvp_nl_put_style(out, RSVP_A_FLOW_STYLE, config->style);
	rsvp_nl_put_service(out, RSVP_A_FLOW_SERVICE, config->flowspec.service);
	rsvp_nl_put_fields(out, settings, config);
	if (config->policy_len)
		rsvp_nl_put(out, RSVP_A_FLOW_POLICY_DATA, config->policy, config->policy_len);
	rsvp_nl_put_flow_status(out, info.state, info.error);
	rsvp_nl_put_flag(out, RSVP_A_FLOW_CONFIRMED, info.confirmed);
	rsvp_nl_put_u32(out, RSVP_A_FLOW_SENDERS, info.n_senders);
}

static const void *next_reservation(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_reservation_next(host->router, cursor);
}

const struct rsvp_nl_object rsvp_nl_reservations = {
	.next	= next_reservation,
	.put	= put_reservation,
	.get	= RSVP_CMD_RESERVATION_GET,
	.group	= RSVP_NLGRP_RESERVATION,
	.ntf	= { RSVP_CMD_RESERVATION_ADD_NTF, RSVP_CMD_RESERVATION_CHANGE_NTF,
		    RSVP_CMD_RESERVATION_DEL_NTF },
};

int rsvp_nl_reservation_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_reservations);
}

/* What tells a request's reservation from the others. */
struct keys {
	struct rsvp_session_key session;
	struct rsvp_sender_key *senders;
	u32 n_senders;
	u32 portid;
};

/* The caller frees @keys->senders, also after a failure. */
static int get_keys(struct genl_info *info, struct keys *keys)
{
	const struct nlattr *nest;
	u32 n = 0;

	*keys = (struct keys) { .portid = rsvp_nl_socket_of(info, RSVP_A_FLOW_SOCKET) };
	if (rsvp_nl_get_flow_session(info, &keys->session))
		return -EINVAL;
	rsvp_nl_for_each(nest, info, RSVP_A_FLOW_FILTER)
		if (++n > RSVP_FLOW_SENDERS_MAX)
			return rsvp_nl_refuse(info, -EINVAL, nest,
					      "A reservation can name at most 256 senders");
	keys->senders = kcalloc(n, sizeof(*keys->senders), GFP_KERNEL);
	if (!keys->senders)
		return -ENOMEM;
	rsvp_nl_for_each(nest, info, RSVP_A_FLOW_FILTER)
		if (rsvp_nl_get_flow_sender(nla_find_nested(nest, RSVP_A_FLOW_FILTER_ADDRESS),
					    nla_find_nested(nest, RSVP_A_FLOW_FILTER_PORT),
					    &keys->senders[keys->n_senders++], info->extack))
			return -EINVAL;
	return 0;
}

static int get_settings(struct genl_info *info, const struct keys *keys,
			struct rsvp_reservation_config *config)
{
	int err = rsvp_nl_get_fields(info, settings, config, &defaults);

	if (keys->n_senders) {
		config->senders = keys->senders;
		config->n_senders = keys->n_senders;
	}
	if (info->attrs[RSVP_A_FLOW_STYLE])
		config->style = rsvp_nl_get_style(info->attrs[RSVP_A_FLOW_STYLE]);
	if (info->attrs[RSVP_A_FLOW_SERVICE])
		config->flowspec.service = rsvp_nl_get_service(info->attrs[RSVP_A_FLOW_SERVICE]);
	rsvp_nl_get_policy_data(info, &config->policy, &config->policy_len);
	return err;
}

static int add_reservation(struct genl_info *info, const struct keys *keys, struct rsvp_why *why)
{
	struct rsvp_reservation_config config = defaults;
	struct rsvp_host *host;
	int err;

	config.session = keys->session;
	config.by.portid = keys->portid;
	err = rsvp_nl_require(info, RSVP_A_FLOW_RATE, "A reservation needs a rate") ?:
	      get_settings(info, keys, &config);
	if (err)
		return err;
	host = rsvp_nl_lock_for_add(info, keys->portid);
	if (IS_ERR(host))
		return PTR_ERR(host);
	err = rsvp_reservation_add(host->router, &config, why);
	rsvp_host_commit(host);
	return err;
}

/* Returns the reservation with the mutex held, or NULL without. */
static struct rsvp_reservation *lock_reservation(struct rsvp_host *host, const struct keys *keys,
						 struct rsvp_why *why)
{
	struct rsvp_reservation *reservation;

	if (host) {
		mutex_lock(&host->lock);
		reservation = rsvp_reservation_find(host->router, &keys->session, keys->portid,
						    keys->n_senders ? keys->senders : NULL);
		if (reservation)
			return reservation;
		mutex_unlock(&host->lock);
	}
	why->text = "There is no such reservation";
	return NULL;
}

static int set_reservation(struct genl_info *info, const struct keys *keys, struct rsvp_why *why)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_reservation *reservation = lock_reservation(host, keys, why);
	struct rsvp_reservation_config config;
	struct rsvp_reservation_info present;
	int err;

	if (!reservation)
		return -ENOENT;
	rsvp_reservation_info(reservation, &present);
	config = *present.config;
	err = get_settings(info, keys, &config) ?:
	      rsvp_reservation_set(host->router, reservation, &config, why);
	/* Ahead of the ack, so that the program does not take the old state for the new. */
	if (!err)
		rsvp_nl_notify_socket(host, keys->portid, &rsvp_nl_reservations, reservation,
				      RSVP_CHANGE_SET);
	rsvp_host_commit(host);
	return err;
}

static int del_reservation(struct genl_info *info, const struct keys *keys, struct rsvp_why *why)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_reservation *reservation = lock_reservation(host, keys, why);

	if (!reservation)
		return -ENOENT;
	rsvp_reservation_del(host->router, reservation);
	rsvp_host_commit(host);
	return 0;
}

static int with_keys(struct genl_info *info,
		     int (*handler)(struct genl_info *info, const struct keys *keys,
				    struct rsvp_why *why))
{
	struct rsvp_why why = {};
	struct keys keys;
	int err;

	err = get_keys(info, &keys) ?: handler(info, &keys, &why);
	kfree(keys.senders);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_reservation_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	return with_keys(info, add_reservation);
}

int rsvp_nl_reservation_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	return with_keys(info, set_reservation);
}

int rsvp_nl_reservation_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	return with_keys(info, del_reservation);
}
