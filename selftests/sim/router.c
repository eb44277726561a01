// SPDX-License-Identifier: GPL-2.0
/* A router's life, settings and events, and views of its state. */
#include "internal.h"

struct rsvp_link *sim_link(const struct sim_iface *iface)
{
	struct rsvp_router *r = iface->node->r;

	return r && iface->enabled ? rsvp_link_find(r, iface->ifindex) : NULL;
}

struct rsvp_link_status sim_link_status(const struct sim_iface *iface)
{
	return (struct rsvp_link_status){
		.speed = iface->speed,
		.mtu = iface->net->mtu,
		.up = iface->net->up,
		.point_to_point = iface->point_to_point,
	};
}

static void net_changed(struct sim_net *net)
{
	sim_for_each_iface(iface, net) {
		struct rsvp_link_status status = sim_link_status(iface);

		if (sim_link(iface))
			rsvp_link_update(iface->node->r, sim_link(iface), &status);
	}
}

void sim_carrier_unnoticed(struct sim_net *net)
{
	net->downs += net->up;
	net->up = false;
}

void sim_carrier(struct sim_net *net, bool up)
{
	sim_log("net %u goes %s", net->number, up ? "up" : "down");
	net->downs += net->up && !up;
	net->up = up;
	net_changed(net);
	sim_reroute();
}

void sim_mtu(struct sim_net *net, u32 mtu)
{
	net->mtu = mtu;
	net_changed(net);
}

void sim_enable(struct sim_iface *iface)
{
	struct rsvp_link_status status = sim_link_status(iface);
	struct rsvp_why why = { "" };

	iface->enabled = true;
	if (rsvp_link_add(iface->node->r, iface->ifindex, &iface->config, &status, &why))
		FAIL("%s refuses a link: %s", iface->node->name, why.text);
}

void sim_disable(struct sim_iface *iface)
{
	rsvp_link_del(iface->node->r, sim_link(iface));
	iface->enabled = false;
	sim_nexthops_kill(iface);
}

void sim_link_apply(struct sim_iface *iface)
{
	struct rsvp_why why = { "" };

	if (rsvp_link_set(iface->node->r, sim_link(iface), &iface->config, &why))
		FAIL("%s refuses a link's settings: %s", iface->node->name, why.text);
}

void sim_router_apply(struct sim_node *node)
{
	struct rsvp_why why = { "" };

	if (rsvp_router_set(node->r, &node->config, &why))
		FAIL("%s refuses its settings: %s", node->name, why.text);
}

static void engine_start(struct sim_node *node)
{
	node->r = rsvp_router_create(&node->host);
	EXPECT(node->r);
	if (node->config.label_max)
		sim_router_apply(node);
	node->config = *rsvp_router_config(node->r);
	sim_for_each_iface(iface, node)
		if (iface->enabled)
			sim_enable(iface);
}

static void engine_stop(struct sim_node *node)
{
	if (node->away)
		sim_return(node);
	rsvp_router_destroy(node->r);
	node->r = NULL;
	sim_event_cancel(&node->wake);
	sim_input_flush(node);
	sim_questions_cancel(node);
	EXPECT(list_empty(&node->meters));
	sim_forwarding_free(node);
}

void sim_boot(struct sim_node *node)
{
	EXPECT(!node->alive);
	node->alive = true;
	if (node->kind == SIM_ROUTER)
		engine_start(node);
	sim_reroute();
}

void sim_stop(struct sim_node *node)
{
	if (node->r)
		engine_stop(node);
	node->alive = false;
	sim_reroute();
}

void sim_crash(struct sim_node *node)
{
	sim_log("%s crashes", node->name);
	node->alive = false;
	sim_stop(node);
}

/* Like the module, these read each object, so that ASan sees a stale one. */

void rsvp_host_router_event(struct rsvp_host *host)
{
	sim_log("%s changes its restart phase", host->node->name);
}

void rsvp_host_link_event(struct rsvp_host *host, const struct rsvp_link *link,
			  enum rsvp_change change)
{
	struct rsvp_link_info info;

	host->node->link_events[change]++;
	rsvp_link_info(link, &info);
}

void rsvp_host_nbr_event(struct rsvp_host *host, const struct rsvp_nbr *nbr,
			 enum rsvp_change change)
{
	struct rsvp_nbr_info info;

	host->node->nbr_events[change]++;
	rsvp_nbr_info(nbr, &info);
}

void rsvp_host_sender_event(struct rsvp_host *host, const struct rsvp_sender *sender,
			    enum rsvp_change change)
{
	static const char * const verbs[] = { "makes", "changes", "removes" };
	struct rsvp_sender_info info;

	host->node->sender_events[change]++;
	if (sim.unchecked)
		return;
	rsvp_sender_info(host->node->r, sender, &info);
	sim_log("%s %s sender %u/%u: state %d, labels %d to %d", host->node->name, verbs[change],
		info.path.session.tunnel_id, info.path.sender.id, info.state, info.label_in,
		info.label_out);
}

void rsvp_host_lsp_event(struct rsvp_host *host, const struct rsvp_lsp *lsp,
			 enum rsvp_change change)
{
	struct rsvp_lsp_info info;

	host->node->lsp_events[change]++;
	if (sim.unchecked)
		return;
	rsvp_lsp_info(lsp, &info);
	if (info.n_history) {
		const struct rsvp_lsp_record *last = info.history[info.n_history - 1];

		sim_log("%s LSP %s: state %d, reason %d, error %u/%u", host->node->name,
			info.config->name, info.state, last->reason, last->code, last->value);
	}
}

void rsvp_host_drop_event(struct rsvp_host *host, enum rsvp_stat reason)
{
	host->node->drop_events++;
	sim_log("%s counts %s", host->node->name, rsvp_stat_name(reason));
}

struct rsvp_router_info sim_router_info(const char *node)
{
	struct rsvp_router_info info;

	rsvp_router_info(sim_node(node)->r, &info);
	return info;
}

struct rsvp_link_info sim_link_info(const char *iface)
{
	struct rsvp_link_info info;

	rsvp_link_info(sim_link(sim_iface(iface)), &info);
	return info;
}

struct rsvp_nbr_info sim_nbr_info(const char *iface, const char *addr)
{
	struct rsvp_addr wanted = sim_addr(addr);
	struct sim_iface *where = sim_iface(iface);
	struct rsvp_nbr_info info;
	struct rsvp_nbr *nbr;

	for (unsigned long at = 0; (nbr = rsvp_nbr_next(where->node->r, &at)); at++) {
		rsvp_nbr_info(nbr, &info);
		if (info.ifindex == where->ifindex && rsvp_addr_equal(&info.addr, &wanted))
			return info;
	}
	FAIL("%s has no neighbour %s", iface, addr);
}

struct rsvp_sender_info sim_sender(const char *node, u32 nth)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_sender_info info;
	struct rsvp_sender *sender;

	for (unsigned long at = 0; (sender = rsvp_sender_next(r, &at)); at++) {
		if (!nth--) {
			rsvp_sender_info(r, sender, &info);
			return info;
		}
	}
	FAIL("%s has too few senders", node);
}

u32 sim_senders(const char *node)
{
	return sim_router_info(node).senders;
}

static bool router_is_empty(const struct sim_node *node)
{
	struct rsvp_router_info info;

	rsvp_router_info(node->r, &info);
	sim_for_each_iface(iface, node) {
		struct rsvp_link_info link = {};

		if (sim_link(iface))
			rsvp_link_info(sim_link(iface), &link);
		if (link.reserved)
			return false;
	}
	return !info.senders && !info.labels && !node->n_labels;
}

bool sim_is_empty(void)
{
	sim_for_each_node(node)
		if (node->r && !router_is_empty(node))
			return false;
	return true;
}
