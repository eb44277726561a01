// SPDX-License-Identifier: GPL-2.0
/* IP routing: connected, static and shortest-path routes, and source addresses. */
#include "internal.h"

#define FAR U8_MAX

struct static_route {
	struct list_head list;
	struct sim_prefix prefix;
	struct rsvp_addr via;
	struct sim_iface *iface;	/* NULL: unreachable */
};

static struct sim_event convergence;

static void converge(struct sim_event *event)
{
	for (u32 i = 0; i < sim.n_nets; i++)
		sim.nets[i]->routed = sim.nets[i]->up;
	sim_for_each_node(node) {
		node->routed = node->alive;
		free(node->distance);
		node->distance = NULL;
	}
	sim_for_each_node(node)
		if (node->r)
			rsvp_routes_changed(node->r);
	sim_wake_all();
}

void sim_routes_init(void)
{
	sim_event_init(&convergence, converge);
}

void sim_reroute(void)
{
	if (sim.routing_delay)
		sim_event_by(&convergence, sim.now + sim.routing_delay);
	else
		converge(NULL);
}

static bool carries(const struct sim_iface *iface)
{
	return iface->net->routed && iface->node->routed;
}

static u32 distance(const struct sim_node *from, struct sim_node *to)
{
	struct sim_node *queue[SIM_NODES_MAX];
	u32 head = 0, tail = 0;

	if (to->distance)
		return to->distance[from->number];
	to->distance = memset(sim_alloc(SIM_NODES_MAX), FAR, SIM_NODES_MAX);
	to->distance[to->number] = 0;
	for (queue[tail++] = to; head < tail; head++) {
		sim_for_each_iface(iface, queue[head]) {
			sim_for_each_iface(peer, iface->net) {
				u8 *known = &to->distance[peer->node->number];

				if (*known != FAR || !carries(iface) || !carries(peer))
					continue;
				*known = to->distance[queue[head]->number] + 1;
				queue[tail++] = peer->node;
			}
		}
	}
	return to->distance[from->number];
}

static struct sim_node *nearest_on(const struct sim_node *from, const struct sim_net *net)
{
	struct sim_node *best = NULL;

	sim_for_each_iface(iface, net)
		if (carries(iface) && (!best || distance(from, iface->node) < distance(from, best)))
			best = iface->node;
	return best;
}

static bool find_shortest(struct sim_node *node, const struct rsvp_addr *dst, u32 ifindex,
			  struct rsvp_route *route)
{
	struct sim_net *net = sim_planned_net(dst);
	struct sim_node *to = net ? nearest_on(node, net) : sim_planned_node(dst);
	bool v4 = rsvp_addr_is_v4(dst);

	if (!to || node->no_auto_routes)
		return false;
	sim_for_each_iface(iface, node) {
		if (!carries(iface) || (ifindex && iface->ifindex != ifindex))
			continue;
		sim_for_each_iface(peer, iface->net) {
			const struct rsvp_addr *via;

			via = sim_addrs_first(&peer->addrs, v4, !v4 && sim.link_local_gateways);
			if (!via || distance(peer->node, to) >= distance(node, to))
				continue;
			*route = (struct rsvp_route){
				.via = *via,
				.ifindex = iface->ifindex,
				.prefix_len = !net ? rsvp_addr_bits(dst) : v4 ? 24 : 64,
			};
			return true;
		}
	}
	return false;
}

static bool find_connected(struct sim_node *node, const struct rsvp_addr *dst, u32 ifindex,
			   struct rsvp_route *route)
{
	sim_for_each_iface(iface, node) {
		if (ifindex && iface->ifindex != ifindex)
			continue;
		for (u32 i = 0; i < iface->addrs.count; i++) {
			const struct sim_prefix *prefix = &iface->addrs.list[i];

			if (rsvp_addr_in_prefix(dst, &prefix->addr, prefix->len)) {
				*route = (struct rsvp_route){ *dst, iface->ifindex, prefix->len,
							      .on_link = true };
				return true;
			}
		}
	}
	return false;
}

int rsvp_host_route(struct rsvp_host *host, const struct rsvp_addr *dst, u32 ifindex,
		    struct rsvp_route *route)
{
	struct sim_node *node = host->node;
	struct static_route *fixed;

	if (rsvp_addr_is_multicast(dst) ||
	    (!rsvp_addr_is_link_local(dst) && rsvp_host_is_local(host, dst, rsvp_addr_bits(dst))))
		return -ENETUNREACH;
	if (!find_connected(node, dst, ifindex, route) && !find_shortest(node, dst, ifindex, route))
		*route = (struct rsvp_route){};
	list_for_each_entry(fixed, &node->routes, list) {
		u32 out = fixed->iface ? fixed->iface->ifindex : 0;

		if (fixed->prefix.len >= route->prefix_len &&
		    (!ifindex || !out || out == ifindex) &&
		    rsvp_addr_in_prefix(dst, &fixed->prefix.addr, fixed->prefix.len))
			*route = (struct rsvp_route){ fixed->via, out, fixed->prefix.len };
	}
	return route->ifindex ? 0 : -ENETUNREACH;
}

void sim_route(const char *node, const char *prefix, const char *via)
{
	struct static_route *fixed = sim_alloc(sizeof(*fixed));
	struct sim_node *owner = sim_node(node);
	struct rsvp_route gateway;

	fixed->prefix = sim_prefix(prefix);
	if (via) {
		fixed->via = sim_addr(via);
		EXPECT(find_connected(owner, &fixed->via, 0, &gateway));
		fixed->iface = sim_iface_at(owner, gateway.ifindex);
	}
	list_add_tail(&fixed->list, &owner->routes);
	if (owner->r)
		rsvp_routes_changed(owner->r);
}

void sim_routes_free(struct sim_node *node)
{
	struct static_route *fixed, *next;

	list_for_each_entry_safe(fixed, next, &node->routes, list)
		free(fixed);
	INIT_LIST_HEAD(&node->routes);
	free(node->distance);
	node->distance = NULL;
}

void sim_routes_flush(const char *node)
{
	sim_routes_free(sim_node(node));
	sim_reroute();
}

bool rsvp_host_is_local(struct rsvp_host *host, const struct rsvp_addr *prefix, u8 prefix_len)
{
	sim_for_each_iface(iface, host->node)
		if (sim_addrs_within(&iface->addrs, prefix, prefix_len))
			return true;
	return sim_addrs_within(&host->node->loopback, prefix, prefix_len);
}

static int give(struct rsvp_addr *to, const struct rsvp_addr *addr)
{
	if (!addr)
		return -EADDRNOTAVAIL;
	*to = *addr;
	return 0;
}

int rsvp_host_loopback(struct rsvp_host *host, bool v4, struct rsvp_addr *addr)
{
	return give(addr, sim_addrs_first(&host->node->loopback, v4, false));
}

int rsvp_host_source(struct rsvp_host *host, u32 ifindex, const struct rsvp_addr *peer,
		     struct rsvp_addr *source)
{
	struct sim_iface *iface = sim_iface_at(host->node, ifindex);
	bool v4 = rsvp_addr_is_v4(peer);

	if (!iface)
		return -ENODEV;
	for (u32 i = 0; i < iface->addrs.count && !rsvp_addr_is_link_local(peer); i++) {
		const struct sim_prefix *prefix = &iface->addrs.list[i];

		if (rsvp_addr_in_prefix(peer, &prefix->addr, prefix->len))
			return give(source, &prefix->addr);
	}
	return give(source, sim_addrs_first(&iface->addrs, v4, false) ?:
			    sim_addrs_first(&host->node->loopback, v4, false) ?:
			    sim_addrs_first(&iface->addrs, v4, true));
}
