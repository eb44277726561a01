// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <sys/param.h>

#include "lib/agent_objects.h"
#include "rsvpd/agent.h"

void network_outdate(struct network *network)
{
	ted_free(network->ted);
	network->ted = NULL;
}

static void feed_changed(struct frr_feed *feed)
{
	struct agent *agent = agent_of(feed, network.feed);

	network_outdate(&agent->network);
	lsps_retry_pathless(&agent->lsps);
}

void network_configure(struct network *network, const struct config *config,
		       struct ted *stated)
{
	static const enum te_origin origins[] = {
		[TOPOLOGY_SOURCE_STATIC] = TE_ORIGIN_STATIC,
		[TOPOLOGY_SOURCE_OSPF] = TE_ORIGIN_OSPF,
		[TOPOLOGY_SOURCE_ISIS] = TE_ORIGIN_ISIS,
	};
	const struct statement *line = TAILQ_FIRST(&config->statements[SUBJECT_TOPOLOGY]);
	struct topology settings = {};

	/* The copy borrows the pathspace, and only numbers have defaults. */
	if (line)
		settings = *(const struct topology *)line->record;
	record_fill_defaults(topology_object.schema, &settings);

	ted_free(network->stated);
	network->stated = stated;
	network->avoid_time = settings.avoid_time.v;
	network->feed.changed = feed_changed;
	network->advert.ports = &agent_of(network, network)->ports;
	frr_feed_set(&network->feed, origins[settings.source.v], settings.pathspace.s,
		     settings.interval.v);
	frr_advert_set(&network->advert, settings.source.v != TOPOLOGY_SOURCE_STATIC,
		       settings.pathspace.s, settings.threshold.v);
	network_outdate(network);
}

void network_close(struct network *network)
{
	frr_feed_set(&network->feed, TE_ORIGIN_STATIC, NULL, 0);
	network_outdate(network);
	ted_free(network->stated);
}

static void recognise_self(const struct in6_addr *addr, uint32_t ifindex, void *arg)
{
	struct network *network = arg;

	if (network->self == TE_NONE)
		network->self = ted_find_node(network->ted, addr);
}

static void attach_links(const struct in6_addr *addr, uint32_t ifindex, void *arg)
{
	struct network *network = arg;

	ted_for_each_link_of(network->ted, network->self, i)
		if (ip_equal(&network->ted->links[i].local, addr))
			network->ted->links[i].ifindex = ifindex;
}

static int rebuild(struct network *network)
{
	struct agent *agent = agent_of(network, network);
	int err;

	network->ted = ted_new();
	err = network->ted ? ted_merge(network->ted, network->stated) : -ENOMEM;
	if (!err && network->feed.ted)
		err = ted_merge(network->ted, network->feed.ted);
	if (err) {
		network_outdate(network);
		return err;
	}
	ted_seal(network->ted);

	network->self = TE_NONE;
	for (size_t i = 0; i < ARRAY_SIZE(network->ids); i++)
		recognise_self(&network->ids[i], 0, network);
	system_addresses(&agent->system, recognise_self, network);
	if (network->self != TE_NONE)
		system_addresses(&agent->system, attach_links, network);
	lsps_book_all(&agent->lsps);
	return 0;
}

/* FRR only repeats what we told it, but a topology line may state less. */
static void overlay(struct te_link *link, const struct port *port)
{
	link->down = !port || !port->up;
	if (!port)
		return;
	link->drain = port->offer.drain;
	link->rounded = false;
	link->reservable = port->offer.reservable;
	if (link->origin == TE_ORIGIN_STATIC)
		link->reservable = MIN(link->reservable, link->stated);
	for (int i = 0; i < TE_PRIORITIES; i++)
		link->unreserved[i] = MIN(port->offer.unreserved[i], link->reservable);
}

int network_refresh(struct network *network, struct fault *fault)
{
	const struct ports *ports = &agent_of(network, network)->ports;
	int err = network->ted ? 0 : rebuild(network);

	if (err)
		return fault_set(fault, -err, "topology: %s",
				 err == -E2BIG ? "too many routers or links" : strerror(-err));
	if (network->self == TE_NONE)
		return 0;
	ted_for_each_link_of(network->ted, network->self, i) {
		struct te_link *link = &network->ted->links[i];

		overlay(link, ports_find(ports, link->ifindex));
	}
	return 0;
}

int network_find_ends(const struct network *network, const struct in6_addr *from,
		      const struct in6_addr *to, struct te_request *req,
		      struct fault *fault)
{
	req->from = from ? ted_find_node(network->ted, from) : network->self;
	req->to = ted_find_node(network->ted, to);
	req->family = ip_family(to);
	if (!network->ted->n_nodes)
		return fault_set(fault, ENOENT, "topology: the TE database is empty; %s",
				 network->feed.origin ? "FRR has given none yet" :
				 "add topology links, or set its source to ospf or isis");
	if (req->from == TE_NONE || req->to == TE_NONE)
		return fault_set(fault, ENOENT, "topology: %s is not in the TE database",
				 req->to == TE_NONE ? ip_str(to) :
				 from ? ip_str(from) : "this router");
	if (req->from == req->to)
		return fault_set(fault, EINVAL, "topology: %s is the head-end itself", ip_str(to));
	return 0;
}

int network_compute(const struct network *network, const struct te_request *req,
		    struct te_path *path, struct fault *fault)
{
	int err = te_cspf(network->ted, req, path);
	char why[TE_WHY_MAX];

	if (err != -ENETUNREACH)
		return err ? fault_no_memory(fault) : 0;
	te_explain(network->ted, req, why);
	return fault_set(fault, ENETUNREACH, "%s", why);
}

/* A hop that is not the far end of a link stands for any link to its router. */
static int link_towards(const struct ted *ted, int from, const struct in6_addr *hop)
{
	int link = ted_find_link(ted, from, hop), to = ted_find_node(ted, hop);

	ted_for_each_link_of(ted, from, i)
		if (link == TE_NONE && ted->links[i].to == to &&
		    ted->links[i].family == ip_family(hop))
			link = i;
	return link;
}

void network_follow(const struct network *network, struct te_addresses hops,
		    struct te_path *path)
{
	const struct ted *ted = network->ted;
	int node = network->self;

	path->metric = 0;
	path->n_links = 0;
	for (unsigned int i = 0; i < hops.n && node != TE_NONE; i++) {
		int link;

		if (ted_find_node(ted, &hops.addrs[i]) == node)
			continue;
		link = link_towards(ted, node, &hops.addrs[i]);
		if (link == TE_NONE || path->n_links == TE_HOPS_MAX)
			break;
		path->links[path->n_links++] = link;
		path->metric += ted->links[link].metric;
		node = ted->links[link].to;
	}
}
