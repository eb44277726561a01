// SPDX-License-Identifier: GPL-2.0
/*
 * A receiver proxy stands in for hosts without RSVP. It ends their Paths, and
 * reserves what each sender offers: on the link towards the host, and upstream.
 */
#include <linux/slab.h>

#include "proto/flow/local.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"

struct rsvp_proxy {
	struct rsvp_proxy_config config;
	u32 index;
};

static struct rsvp_request *request_of(const struct rsvp_flow_sender *sender)
{
	struct rsvp_request *request;

	rsvp_flow_for_each_request(request, rsvp_flow_session(sender))
		if (!request->reservation && !rsvp_request_nhop(request) &&
		    rsvp_set_has(&request->senders, sender))
			return request;
	return NULL;
}

void rsvp_proxy_choose(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	const struct rsvp_proxy_config *best = NULL;
	struct rsvp_request *request;
	struct rsvp_proxy *proxy;
	unsigned long index;
	u8 service;

	xa_for_each(&r->flows->proxies, index, proxy) {
		const struct rsvp_proxy_config *config = &proxy->config;

		if ((!best || config->prefix_len > best->prefix_len) &&
		    rsvp_addr_in_prefix(&sender->base.session->key.dst, &config->prefix,
					config->prefix_len))
			best = config;
	}
	service = best ? best->service : 0;
	if (service == sender->proxy)
		return;
	request = service ? NULL : request_of(sender);
	if (request)
		rsvp_request_free(r, request);
	sender->proxy = service;
	sender->retry_at = sender->local ? sender->retry_at : 0;
	sender->news = true;
}

static void wish_for(const struct rsvp_flow_sender *sender, struct rsvp_wish *wish)
{
	*wish = (struct rsvp_wish){
		.style = RSVP_STYLE_FF,
		.link = sender->base.branches ? sender->base.branches->link : NULL,
	};
	rsvp_set_add(&wish->senders, sender);
	rsvp_flow_sender_tspec(sender, &wish->spec);
	if (wish->spec.service != RSVP_SERVICE_NULL)
		wish->spec.service = sender->proxy;
	wish->spec.rspec_rate = wish->spec.service == RSVP_SERVICE_GUARANTEED ? wish->spec.rate : 0;
	if (wish->link)
		rsvp_spec_limit_size(&wish->spec, wish->link->status.mtu);
}

void rsvp_proxy_answer(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_request *request = request_of(sender);
	struct rsvp_fault fault = rsvp_fault_of_errno(-ENOSPC);
	struct rsvp_wish wish;
	int err = -ENOSPC;

	wish_for(sender, &wish);
	if (request && rsvp_request_link(request) != wish.link) {
		rsvp_request_free(r, request);
		request = NULL;
	}
	if (sender->retry_at || sender->unrouted ||
	    (request && rsvp_spec_equal(&request->spec, &wish.spec)))
		return;
	if ((request || session->n_requests < RSVP_FLOW_REQUESTS_MAX) &&
	    rsvp_wish_fits(session, &wish, request, &fault))
		err = PTR_ERR_OR_ZERO(rsvp_request_set(r, session, request, &wish, &fault));
	if (!err)
		return;
	if (err == -ENOSPC) {
		rsvp_drop(r, fault.spec.code == RSVP_ERR_ADMISSION ? RSVP_STAT_REFUSED_BANDWIDTH :
								     RSVP_STAT_REFUSED_STYLE);
		rsvp_flow_path_report(r, sender, fault.spec.code, fault.spec.value);
	}
	rsvp_flow_defer(r, session, &sender->retry_at,
			err == -ENOMEM ? RSVP_FLOW_RETRY_MS : rsvp_flow_period(sender));
}

struct rsvp_proxy *rsvp_proxy_find(struct rsvp_router *r, const struct rsvp_addr *prefix,
				   u8 prefix_len)
{
	struct rsvp_proxy *proxy;
	unsigned long index;

	xa_for_each(&r->flows->proxies, index, proxy)
		if (proxy->config.prefix_len == prefix_len &&
		    rsvp_addr_in_prefix(prefix, &proxy->config.prefix, prefix_len))
			return proxy;
	return NULL;
}

struct rsvp_proxy *rsvp_proxy_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->flows->proxies, cursor, ULONG_MAX, XA_PRESENT);
}

const struct rsvp_proxy_config *rsvp_proxy_config(const struct rsvp_proxy *proxy)
{
	return &proxy->config;
}

int rsvp_proxy_set(struct rsvp_router *r, struct rsvp_proxy *proxy,
		   const struct rsvp_proxy_config *config, struct rsvp_why *why)
{
	if (config->service != RSVP_SERVICE_CONTROLLED_LOAD &&
	    config->service != RSVP_SERVICE_GUARANTEED)
		return rsvp_refuse(why, -EINVAL,
				   "the service must be controlled load or guaranteed");
	proxy->config.service = config->service;
	proxy->config.owner = config->owner;
	rsvp_enter(r);
	rsvp_flows_review(r);
	return 0;
}

int rsvp_proxy_add(struct rsvp_router *r, const struct rsvp_proxy_config *config,
		   struct rsvp_why *why)
{
	struct rsvp_proxy *proxy;
	int err;

	if (rsvp_addr_is_multicast(&config->prefix) ||
	    config->prefix_len > rsvp_addr_bits(&config->prefix))
		return rsvp_refuse(why, -EINVAL, "a proxy is for a unicast prefix");
	if (rsvp_proxy_find(r, &config->prefix, config->prefix_len))
		return rsvp_refuse(why, -EEXIST, "that prefix has a proxy");
	proxy = kzalloc(sizeof(*proxy), GFP_KERNEL);
	if (!proxy)
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	proxy->config = *config;
	err = rsvp_proxy_set(r, proxy, config, why);
	if (!err) {
		err = xa_alloc(&r->flows->proxies, &proxy->index, proxy,
			       XA_LIMIT(0, RSVP_PROXIES_MAX - 1), GFP_KERNEL);
		if (err == -EBUSY)
			err = rsvp_refuse(why, -ENOSPC, "there are at most 256 proxies");
		else if (err)
			why->text = "out of memory";
	}
	if (err)
		kfree(proxy);
	return err;
}

void rsvp_proxy_del(struct rsvp_router *r, struct rsvp_proxy *proxy)
{
	xa_erase(&r->flows->proxies, proxy->index);
	kfree(proxy);
	rsvp_enter(r);
	rsvp_flows_review(r);
}
