// SPDX-License-Identifier: GPL-2.0
/* The home's side of IP flows: multicast routes, meters that check their use, and events. */
#include "flow.h"
#include "internal.h"

struct mroute {
	struct list_head list;
	struct rsvp_tree tree;
	struct rsvp_mroute route;
};

struct rsvp_host_flow {
	struct list_head list;
	u32 ifindex;
	u8 dscp;
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_session_key session;
	struct rsvp_tspec spec;
	u32 n_senders;
	struct rsvp_sender_key *senders;
};

struct rsvp_addr sim_flow_addr(const char *name)
{
	struct rsvp_addr group;

	if (strncmp(name, "group", 5))
		return sim_addr(name);
	group = sim_addr(sim.v6 ? "ff3e::100" : "232.1.1.0");
	group.bytes[15] = atoi(name + 5);
	return group;
}

static u8 ctype_of(struct rsvp_addr addr)
{
	return rsvp_addr_is_v4(&addr) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6;
}

struct rsvp_session_key sim_flow_session(const char *to)
{
	struct rsvp_addr dst = sim_flow_addr(to);

	return (struct rsvp_session_key){
		.dst = dst, .port = SIM_DPORT, .ctype = ctype_of(dst), .proto = IPPROTO_UDP,
	};
}

struct rsvp_sender_key sim_flow_key(const char *from)
{
	return (struct rsvp_sender_key){ sim_addr(from), SIM_SPORT, ctype_of(sim_addr(from)) };
}

static struct mroute *find_mroute(const struct sim_node *node, const struct rsvp_tree *tree)
{
	struct mroute *entry;

	list_for_each_entry(entry, &node->mroutes, list)
		if (!memcmp(&entry->tree, tree, sizeof(*tree)))
			return entry;
	return NULL;
}

int rsvp_host_mroute(struct rsvp_host *host, const struct rsvp_addr *source,
		     const struct rsvp_addr *group, struct rsvp_mroute *route)
{
	struct rsvp_tree tree = { *source, *group };
	const struct mroute *entry = find_mroute(host->node, &tree);

	if (!entry || !entry->route.ifindex_in)
		return -ENOENT;
	*route = entry->route;
	return 0;
}

void sim_mroute_set(struct sim_node *node, const struct rsvp_tree *tree,
		    const struct rsvp_mroute *route)
{
	struct mroute *entry = find_mroute(node, tree);

	if (!entry) {
		entry = sim_alloc(sizeof(*entry));
		entry->tree = *tree;
		list_add(&entry->list, &node->mroutes);
	}
	entry->route = *route;
	if (node->r)
		rsvp_routes_changed(node->r);
}

static u32 ifindex_towards(const char *node, const char *peer)
{
	char name[2 * SIM_NAME_SIZE];

	snprintf(name, sizeof(name), "%s.%s", node, peer);
	return sim_iface(name)->ifindex;
}

void sim_mroute(const char *node, const char *source, const char *group, const char *in,
		const char *out)
{
	struct rsvp_mroute route = { .ifindex_in = ifindex_towards(node, in) };
	struct rsvp_tree tree = { sim_addr(source), sim_flow_addr(group) };

	sim_for_each_word(peer, out, " ") {
		route.out[route.n_out].ifindex = ifindex_towards(node, peer);
		route.out[route.n_out++].threshold = 1;
	}
	sim_mroute_set(sim_node(node), &tree, &route);
}

void sim_mroutes_free(struct sim_node *node)
{
	struct mroute *entry, *next;

	list_for_each_entry_safe(entry, next, &node->mroutes, list)
		free(entry);
}

struct rsvp_host_flow *rsvp_host_flow_new(struct rsvp_host *host)
{
	struct rsvp_host_flow *flow;

	if (shim_fault())
		return NULL;
	flow = sim_alloc(sizeof(*flow));
	list_add(&flow->list, &host->node->meters);
	return flow;
}

/* A NULL @sender is any. */
static bool matches(const struct rsvp_host_flow *flow, u32 ifindex,
		    const struct rsvp_session_key *session, const struct rsvp_sender_key *sender)
{
	if (flow->ifindex != ifindex || memcmp(&flow->session, session, sizeof(*session)))
		return false;
	for (u32 i = 0; sender && i < flow->n_senders; i++)
		if (!memcmp(&flow->senders[i], sender, sizeof(*sender)))
			return true;
	return !sender || !flow->n_senders;
}

int rsvp_host_flow_set(struct rsvp_host *host, struct rsvp_host_flow *flow,
		       const struct rsvp_flow_filter *filter, const struct rsvp_tspec *spec)
{
	bool by_dscp = rsvp_ctype_is_aggregate(filter->session->ctype);
	const struct rsvp_host_flow *other;

	EXPECT(!flow->ifindex || matches(flow, filter->ifindex, filter->session, NULL));
	EXPECT((spec->rate || by_dscp) && filter->n_senders <= RSVP_FLOW_SENDERS_MAX);
	list_for_each_entry(other, &host->node->meters, list) {
		if (by_dscp || sim.unchecked)
			break;
		for (u32 i = 0; other != flow && i < max(filter->n_senders, 1U); i++)
			EXPECT(!matches(other, filter->ifindex, filter->session,
					filter->n_senders ? &filter->senders[i] : NULL));
	}
	if (shim_fault())
		return -ENOMEM;
	flow->ifindex = filter->ifindex;
	flow->session = *filter->session;
	flow->spec = *spec;
	flow->n_senders = filter->n_senders;
	flow->dscp = filter->dscp;
	flow->tunnel = filter->tunnel;
	free(flow->senders);
	flow->senders = sim_alloc((filter->n_senders + 1) * sizeof(*flow->senders));
	for (u32 i = 0; i < filter->n_senders; i++)
		flow->senders[i] = filter->senders[i];
	return 0;
}

void rsvp_host_flow_free(struct rsvp_host *host, struct rsvp_host_flow *flow)
{
	list_del(&flow->list);
	free(flow->senders);
	free(flow);
}

int rsvp_host_region_link(struct rsvp_host *host, u32 ifindex, u8 level)
{
	if (level && shim_fault())
		return -ENOMEM;
	sim_iface_at(host->node, ifindex)->level = level;
	return 0;
}

int rsvp_host_region_guard(struct rsvp_host *host, u64 dscps)
{
	if (dscps && shim_fault())
		return -ENOMEM;
	host->node->guarded = dscps;
	return 0;
}

struct sim_treatment sim_treatment(const struct sim_node *node, u32 ifindex,
				   const struct rsvp_session_key *session)
{
	const struct rsvp_host_flow *flow;

	list_for_each_entry(flow, &node->meters, list)
		if (matches(flow, ifindex, session, NULL))
			return (struct sim_treatment){
				true, flow->dscp, flow->spec.rate, flow->tunnel,
			};
	return (struct sim_treatment){};
}

u64 sim_meter_rate(const struct sim_iface *iface, const struct rsvp_session_key *session,
		   const struct rsvp_sender_key *sender)
{
	const struct rsvp_host_flow *flow;

	list_for_each_entry(flow, &iface->node->meters, list)
		if (matches(flow, iface->ifindex, session, sender))
			return flow->spec.rate;
	return 0;
}

u64 sim_metered(const char *iface, const char *to, const char *from)
{
	struct rsvp_session_key session = sim_flow_session(to);
	struct rsvp_sender_key sender = sim_flow_key(from);

	return sim_meter_rate(sim_iface(iface), &session, &sender);
}

u64 sim_meters_total(const struct sim_iface *iface)
{
	const struct rsvp_host_flow *flow;
	u64 total = 0;

	list_for_each_entry(flow, &iface->node->meters, list)
		if (flow->ifindex == iface->ifindex)
			total += max(flow->spec.rate, flow->spec.rspec_rate);
	return total;
}

/* Like the module, these read each object, so that ASan sees a stale one. */

void rsvp_host_flow_sender_event(struct rsvp_host *host, const struct rsvp_flow_sender *sender,
				 enum rsvp_change change)
{
	struct rsvp_flow_branch_info branch;
	struct rsvp_flow_sender_info info;

	host->node->sender_events[change]++;
	if (sim.unchecked)
		return;
	rsvp_flow_sender_info(host->node->r, sender, &info);
	for (u32 i = 0; i < info.n_branches; i++)
		EXPECT(rsvp_flow_branch_info(sender, i, &branch));
	sim_log("%s flow from %s: change %d, state %d, %u branches, asked %llu", host->node->name,
		sim_addr_text(&info.common.path.sender.addr), change, info.common.state,
		info.n_branches, info.flowspec.rate);
}

void rsvp_host_local_sender_event(struct rsvp_host *host, const struct rsvp_local_sender *local,
				  enum rsvp_change change)
{
	sim_log("%s local sender: state %d", host->node->name, sim_source_info(local).state);
}

void rsvp_host_reservation_event(struct rsvp_host *host,
				 const struct rsvp_reservation *reservation,
				 enum rsvp_change change)
{
	sim_log("%s reservation: state %d", host->node->name, sim_receiver_info(reservation).state);
}

struct rsvp_local_sender_config sim_source_config(const char *node, const char *to, u64 rate)
{
	return (struct rsvp_local_sender_config){
		.session = sim_flow_session(to),
		.sender = sim_flow_key(node),
		.tspec.rate = rate,
		/* The id is on no link, so a group needs one named. */
		.ifindex = strncmp(to, "group", 5) ? 0 : sim_node(node)->ifaces[0]->ifindex,
	};
}

struct rsvp_local_sender *sim_source_add(const char *node, struct rsvp_local_sender_config config)
{
	struct rsvp_why why = { "" };

	if (rsvp_local_sender_add(sim_node(node)->r, &config, &why))
		FAIL("%s refuses a sender: %s", node, why.text);
	return rsvp_local_sender_find(sim_node(node)->r, &config.session, &config.sender);
}

struct rsvp_local_sender_info sim_source_info(const struct rsvp_local_sender *local)
{
	struct rsvp_local_sender_info info;

	rsvp_local_sender_info(local, &info);
	return info;
}

struct rsvp_reservation_config sim_receiver_config(const char *to, enum rsvp_style style,
						   const char *senders, u64 rate)
{
	static struct rsvp_sender_key keys[SIM_PORTS_MAX];
	struct rsvp_reservation_config config = {
		.session = sim_flow_session(to),
		.style = style,
		.flowspec = { .service = RSVP_SERVICE_CONTROLLED_LOAD, .rate = rate },
		.confirm = true,
		.senders = keys,
	};

	sim_for_each_word(name, senders, " ")
		keys[config.n_senders++] = sim_flow_key(name);
	return config;
}

struct rsvp_reservation *sim_receiver_add(const char *node, struct rsvp_reservation_config config)
{
	struct rsvp_why why = { "" };

	if (rsvp_reservation_add(sim_node(node)->r, &config, &why))
		FAIL("%s refuses a reservation: %s", node, why.text);
	return rsvp_reservation_find(sim_node(node)->r, &config.session, config.by.portid,
				     config.n_senders ? config.senders : NULL);
}

struct rsvp_reservation_info sim_receiver_info(const struct rsvp_reservation *reservation)
{
	struct rsvp_reservation_info info;

	rsvp_reservation_info(reservation, &info);
	return info;
}

struct rsvp_flow_sender_info sim_flow_info(const char *node, const char *from)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_addr addr = sim_addr(from);
	struct rsvp_flow_sender_info info;
	struct rsvp_flow_sender *sender;

	for (unsigned long at = 0; (sender = rsvp_flow_sender_next(r, &at)); at++) {
		rsvp_flow_sender_info(r, sender, &info);
		if (!info.local_only && rsvp_addr_equal(&info.common.path.sender.addr, &addr))
			return info;
	}
	FAIL("%s has no Path state of %s", node, from);
}
