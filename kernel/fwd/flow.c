// SPDX-License-Identifier: GPL-2.0
/* The table of reserved flows. */

#include <linux/slab.h>

#include "classify.h"

void rsvp_fwd_set_flow_treatment(struct net *net, u32 priority, bool drop_excess)
{
	struct fwd_net *fn = fwd_net(net);

	WRITE_ONCE(fn->flow_priority, priority);
	WRITE_ONCE(fn->drop_excess, drop_excess);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_set_flow_treatment);

static struct fwd_flows *flows_get(struct net *net)
{
	struct fwd_net *fn = fwd_net(net);
	struct fwd_flows *flows = fn->flows;

	if (flows)
		return flows;
	flows = kzalloc(sizeof(*flows), GFP_KERNEL);
	if (!flows || rhltable_init(&flows->filters, &fwd_filter_params)) {
		kfree(flows);
		return NULL;
	}
	flows->net = net;
	/* Registering the hooks publishes it. */
	fn->flows = flows;
	return flows;
}

static bool is_attached(const struct fwd_flows *flows)
{
	return flows->shapes || atomic64_read(&flows->guarded);
}

int rsvp_fwd_set_level(struct net *net, int ifindex, u8 level)
{
	return xa_err(xa_store(&fwd_net(net)->levels, ifindex, level ? xa_mk_value(level) : NULL,
			       GFP_KERNEL));
}
EXPORT_SYMBOL_GPL(rsvp_fwd_set_level);

u8 rsvp_fwd_level(struct net *net, int ifindex)
{
	return fwd_level(fwd_net(net), ifindex);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_level);

int rsvp_fwd_guard_dscps(struct net *net, u64 dscps)
{
	struct fwd_flows *flows = dscps ? flows_get(net) : fwd_net(net)->flows;
	bool was_attached;
	int err;

	if (!flows)
		return dscps ? -ENOMEM : 0;
	was_attached = is_attached(flows);
	err = dscps && !was_attached ? fwd_classifier_attach(net) : 0;
	if (err)
		return err;
	atomic64_set(&flows->guarded, dscps);
	if (was_attached && !is_attached(flows))
		fwd_classifier_detach(net);
	return 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_guard_dscps);

void fwd_flows_free(struct fwd_net *fn)
{
	xa_destroy(&fn->levels);
	if (!fn->flows)
		return;
	WARN_ON(is_attached(fn->flows));
	rhltable_destroy(&fn->flows->filters);
	kfree(fn->flows);
}

struct rsvp_fwd_flow *rsvp_fwd_flow_new(struct net *net)
{
	struct fwd_flows *flows = flows_get(net);
	struct rsvp_fwd_flow *flow;

	flow = flows ? kzalloc(sizeof(*flow), GFP_KERNEL) : NULL;
	if (flow)
		flow->flows = flows;
	return flow;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_flow_new);

/* @source may be NULL. A session without a port has none for its senders. */
static void make_key(struct fwd_flow_key *key, const struct rsvp_fwd_flow_config *config,
		     const struct rsvp_fwd_end *source)
{
	if (config->match_dscp) {
		fwd_class_key(key, &config->to.addr, min_t(u8, config->prefix_len, 128),
			      config->ifindex, config->match_dscp);
		return;
	}
	key->dst = config->to.addr;
	key->dport = config->to.port;
	key->ifindex = config->tunnel ? 0 : config->ifindex;
	key->proto = config->proto;
	if (source) {
		key->src = source->addr;
		key->sport = key->dport ? source->port : 0;
	}
	key->shape = (key->sport ? 0 : FWD_ANY_SOURCE_PORT) | (source ? 0 : FWD_ANY_SOURCE) |
		     (key->dport ? 0 : FWD_ANY_PORT) | (config->tunnel ? FWD_ANY_LINK : 0);
}

static struct fwd_rule *rule_new(struct rsvp_fwd_flow *flow,
				 const struct rsvp_fwd_flow_config *config)
{
	u32 i, n = config->n_sources ?: 1;
	struct fwd_rule *rule;

	rule = kvzalloc(struct_size(rule, filters, n), GFP_KERNEL);
	if (!rule)
		return NULL;
	rule->flow = flow;
	rule->rate = config->rate;
	rule->bucket = min_t(u64, config->bucket, FWD_BUCKET_MAX);
	rule->min_unit = config->min_unit;
	rule->dscp = config->dscp;
	rule->tunnel = config->tunnel;
	rule->max_size = config->max_size ?: U32_MAX;
	rule->n_filters = n;
	for (i = 0; i < n; i++) {
		rule->filters[i].rule = rule;
		make_key(&rule->filters[i].key, config,
			 config->n_sources ? &config->sources[i] : NULL);
	}
	return rule;
}

static int filter_insert(struct fwd_flows *flows, struct fwd_filter *filter)
{
	int err = rhltable_insert(&flows->filters, &filter->node, fwd_filter_params);

	if (!err && !flows->n_filters[filter->key.shape]++)
		set_bit(filter->key.shape, &flows->shapes);
	if (!err && filter->key.shape == FWD_BY_DSCP &&
	    !flows->n_classes[ntohs(filter->key.dport)]++)
		set_bit(ntohs(filter->key.dport), flows->lens);
	return err;
}

/* The first @inserted of its filters are in the table. */
static void rule_retire(struct fwd_flows *flows, struct fwd_rule *rule, u32 inserted)
{
	struct fwd_filter *filter;

	for (filter = rule->filters; filter < rule->filters + inserted; filter++) {
		rhltable_remove(&flows->filters, &filter->node, fwd_filter_params);
		if (!--flows->n_filters[filter->key.shape])
			clear_bit(filter->key.shape, &flows->shapes);
		if (filter->key.shape == FWD_BY_DSCP &&
		    !--flows->n_classes[ntohs(filter->key.dport)])
			clear_bit(ntohs(filter->key.dport), flows->lens);
	}
	kvfree_rcu(rule, rcu);
	if (!is_attached(flows))
		fwd_classifier_detach(flows->net);
}

/* Frees the rule if it fails. */
static int rule_install(struct fwd_flows *flows, struct fwd_rule *rule)
{
	int err = is_attached(flows) ? 0 : fwd_classifier_attach(flows->net);
	u32 i;

	if (err) {
		kvfree(rule);
		return err;
	}
	for (i = 0; i < rule->n_filters; i++) {
		err = filter_insert(flows, &rule->filters[i]);
		if (err) {
			rule_retire(flows, rule, i);
			return err;
		}
	}
	return 0;
}

int rsvp_fwd_flow_set(struct rsvp_fwd_flow *flow, const struct rsvp_fwd_flow_config *config)
{
	struct fwd_rule *rule = rule_new(flow, config), *old = flow->rule;
	int err = rule ? rule_install(flow->flows, rule) : -ENOMEM;

	if (err)
		return err;
	flow->rule = rule;
	if (!old)
		return 0;
	/* The meter counts in time, which means nothing at another rate. */
	if (old->rate != rule->rate)
		atomic64_set(&flow->meter, 0);
	rule_retire(flow->flows, old, old->n_filters);
	return 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_flow_set);

void rsvp_fwd_flow_free(struct rsvp_fwd_flow *flow)
{
	if (!flow)
		return;
	if (flow->rule)
		rule_retire(flow->flows, flow->rule, flow->rule->n_filters);
	kfree_rcu(flow, rcu);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_flow_free);

static struct rsvp_fwd_traffic count_read(const struct fwd_flow_count *count)
{
	return (struct rsvp_fwd_traffic) {
		.packets	= atomic64_read(&count->packets),
		.bytes		= atomic64_read(&count->bytes),
	};
}

void rsvp_fwd_flow_traffic(const struct rsvp_fwd_flow *flow,
			   struct rsvp_fwd_flow_traffic *traffic)
{
	traffic->conforming = count_read(&flow->conforming);
	traffic->excess = count_read(&flow->excess);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_flow_traffic);
