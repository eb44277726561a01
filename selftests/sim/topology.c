// SPDX-License-Identifier: GPL-2.0
/*
 * Nodes, nets, their names and their addresses.
 *
 * Node N is 10.255.0.N and 2001:db8:ffff::N. The Pth interface on net K is
 * 10.0.K.P/24, 2001:db8:K::P/64 and fe80::P/64. All count from 1.
 */
#include <arpa/inet.h>

#include "internal.h"

#define LOOPBACK_V4	0xff00
#define LOOPBACK_V6	0xffff
#define FIRST_IFINDEX	2

static struct rsvp_addr planned(bool v4, u32 subnet, u32 host)
{
	if (v4)
		return rsvp_addr_from_v4(htonl(10 << 24 | subnet << 8 | host));
	return (struct rsvp_addr){
		.words = { htonl(0x20010db8), htonl(subnet << 16), 0, htonl(host) },
	};
}

static u32 subnet_of(const struct rsvp_addr *addr)
{
	if (rsvp_addr_is_v4(addr))
		return addr->bytes[13] << 8 | addr->bytes[14];
	return ntohl(addr->words[1]) >> 16;
}

struct sim_node *sim_planned_node(const struct rsvp_addr *addr)
{
	bool v4 = rsvp_addr_is_v4(addr);
	u32 number = addr->bytes[15];
	struct rsvp_addr id = planned(v4, v4 ? LOOPBACK_V4 : LOOPBACK_V6, number);

	return number && rsvp_addr_equal(addr, &id) ? sim.nodes[number - 1] : NULL;
}

struct sim_net *sim_planned_net(const struct rsvp_addr *addr)
{
	bool v4 = rsvp_addr_is_v4(addr);
	u32 number = subnet_of(addr);
	struct rsvp_addr prefix = planned(v4, number, 0);

	if (!number || number > sim.n_nets || !rsvp_addr_in_prefix(addr, &prefix, v4 ? 24 : 64))
		return NULL;
	return sim.nets[number - 1];
}

static void addrs_add(struct sim_addrs *addrs, struct rsvp_addr addr, u8 len)
{
	EXPECT(addrs->count < SIM_ADDRS_MAX);
	addrs->list[addrs->count++] = (struct sim_prefix){ addr, len };
}

const struct rsvp_addr *sim_addrs_first(const struct sim_addrs *addrs, bool v4, bool link_local)
{
	for (u32 i = 0; i < addrs->count; i++) {
		const struct rsvp_addr *addr = &addrs->list[i].addr;

		if (rsvp_addr_is_v4(addr) == v4 && rsvp_addr_is_link_local(addr) == link_local)
			return addr;
	}
	return NULL;
}

bool sim_addrs_within(const struct sim_addrs *addrs, const struct rsvp_addr *prefix, u8 len)
{
	for (u32 i = 0; i < addrs->count; i++)
		if (rsvp_addr_in_prefix(&addrs->list[i].addr, prefix, len))
			return true;
	return false;
}

struct sim_iface *sim_net_owner(const struct sim_net *net, const struct rsvp_addr *addr)
{
	sim_for_each_iface(iface, net)
		if (sim_addrs_within(&iface->addrs, addr, rsvp_addr_bits(addr)))
			return iface;
	return NULL;
}

struct sim_iface *sim_iface_at(const struct sim_node *node, u32 ifindex)
{
	return ifindex - FIRST_IFINDEX < node->n_ifaces ? node->ifaces[ifindex - FIRST_IFINDEX] :
							  NULL;
}

static struct sim_node *find_node(const char *name, size_t len)
{
	sim_for_each_node(node)
		if (len < SIM_NAME_SIZE && !node->name[len] && !memcmp(node->name, name, len))
			return node;
	return NULL;
}

struct sim_node *sim_node(const char *name)
{
	struct sim_node *node = find_node(name, strcspn(name, "."));

	if (!node)
		FAIL("no node \"%s\"", name);
	return node;
}

struct sim_iface *sim_iface(const char *name)
{
	const char *dot = strchr(name, '.');
	struct sim_node *peer = sim_node(dot ? dot + 1 : "");

	sim_for_each_iface(iface, sim_node(name))
		sim_for_each_iface(other, iface->net)
			if (other->node == peer && other != iface)
				return iface;
	FAIL("no interface \"%s\"", name);
}

struct sim_net *sim_net(const char *iface)
{
	return sim_iface(iface)->net;
}

static struct sim_addrs *addrs_named(const char *name)
{
	return strchr(name, '.') ? &sim_iface(name)->addrs : &sim_node(name)->loopback;
}

struct rsvp_addr sim_addr(const char *name)
{
	const struct rsvp_addr *first;
	struct rsvp_addr addr;

	if (inet_pton(AF_INET, name, addr.bytes) == 1)
		return rsvp_addr_from_bytes(addr.bytes, 4);
	if (inet_pton(AF_INET6, name, addr.bytes) == 1)
		return addr;
	first = sim_addrs_first(addrs_named(name), !sim.v6, false);
	if (!first)
		FAIL("\"%s\" has no address", name);
	return *first;
}

struct sim_prefix sim_prefix(const char *name)
{
	const char *slash = strchrnul(name, '/');
	struct sim_prefix prefix = { .addr = sim_addr(strndupa(name, slash - name)) };

	prefix.len = *slash ? atoi(slash + 1) : rsvp_addr_bits(&prefix.addr);
	return prefix;
}

const char *sim_addr_text(const struct rsvp_addr *addr)
{
	static char texts[8][INET6_ADDRSTRLEN];
	static u32 turn;

	return inet_ntop(rsvp_addr_is_v4(addr) ? AF_INET : AF_INET6, rsvp_addr_bytes(addr),
			 texts[turn++ % ARRAY_SIZE(texts)], sizeof(*texts));
}

static void addresses_changed(struct sim_node *node)
{
	if (node->r)
		rsvp_addresses_changed(node->r);
	sim_reroute();
}

void sim_addr_add(const char *where, const char *prefix)
{
	struct sim_prefix added = sim_prefix(prefix);

	addrs_add(addrs_named(where), added.addr, added.len);
	addresses_changed(sim_node(where));
}

void sim_addr_del(const char *where, const char *addr)
{
	struct sim_addrs *addrs = addrs_named(where);
	struct rsvp_addr gone = sim_addr(addr);
	u32 kept = 0;

	for (u32 i = 0; i < addrs->count; i++)
		if (!rsvp_addr_equal(&addrs->list[i].addr, &gone))
			addrs->list[kept++] = addrs->list[i];
	EXPECT(kept < addrs->count);
	addrs->count = kept;
	addresses_changed(sim_node(where));
}

static struct sim_node *node_new(const char *name, enum sim_kind kind)
{
	struct sim_node *node = sim_alloc(sizeof(*node));

	EXPECT(sim.n_nodes < SIM_NODES_MAX - 1 && strlen(name) < SIM_NAME_SIZE);
	sim.nodes[sim.n_nodes++] = node;
	strcpy(node->name, name);
	node->number = sim.n_nodes;
	node->kind = kind;
	node->listening = kind == SIM_PUPPET;
	node->host.node = node;
	addrs_add(&node->loopback, planned(true, LOOPBACK_V4, node->number), 32);
	addrs_add(&node->loopback, planned(false, LOOPBACK_V6, node->number), 128);
	sim_event_init(&node->wake, sim_serve);
	INIT_LIST_HEAD(&node->input[0]);
	INIT_LIST_HEAD(&node->input[1]);
	INIT_LIST_HEAD(&node->inbox);
	INIT_LIST_HEAD(&node->routes);
	INIT_LIST_HEAD(&node->mroutes);
	INIT_LIST_HEAD(&node->meters);
	INIT_LIST_HEAD(&node->tunnels);
	INIT_LIST_HEAD(&node->questions);
	sim_boot(node);
	return node;
}

static struct sim_node *node_mentioned(const char *word)
{
	enum sim_kind kind = *word == '*' ? SIM_PUPPET : *word == '~' ? SIM_PLAIN : SIM_ROUTER;
	const char *name = word + (kind != SIM_ROUTER);

	return find_node(name, strlen(name)) ?: node_new(name, kind);
}

static struct sim_net *net_new(void)
{
	struct sim_net *net = sim_alloc(sizeof(*net));

	EXPECT(sim.n_nets < SIM_NETS_MAX);
	sim.nets[sim.n_nets++] = net;
	*net = (struct sim_net){ .number = sim.n_nets, .delay = 1, .mtu = 1500, .up = true };
	return net;
}

static void attach(struct sim_node *node, struct sim_net *net)
{
	struct sim_iface *iface = sim_alloc(sizeof(*iface));
	u32 port = net->n_ifaces + 1;
	struct rsvp_addr link_local = { .words = { htonl(0xfe800000), 0, 0, htonl(port) } };

	EXPECT(node->n_ifaces < SIM_PORTS_MAX - 1 && port < SIM_PORTS_MAX);
	iface->node = node;
	iface->net = net;
	iface->ifindex = FIRST_IFINDEX + node->n_ifaces;
	iface->config = sim.link_config;
	iface->speed = RSVP_RATE_UNLIMITED;
	INIT_LIST_HEAD(&iface->nexthops);
	addrs_add(&iface->addrs, planned(true, net->number, port), 24);
	addrs_add(&iface->addrs, planned(false, net->number, port), 64);
	addrs_add(&iface->addrs, link_local, 64);
	node->ifaces[node->n_ifaces++] = iface;
	net->ifaces[net->n_ifaces++] = iface;
	if (node->r)
		sim_enable(iface);
}

void sim_topology(const char *chains)
{
	sim_for_each_word(chain, chains, " ") {
		struct sim_node *last = NULL;

		sim_for_each_word(word, chain, "-") {
			struct sim_node *node = node_mentioned(word);

			if (last) {
				struct sim_net *net = net_new();

				attach(last, net);
				attach(node, net);
			}
			last = node;
		}
	}
	sim_reroute();
}

struct sim_net *sim_lan(const char *nodes)
{
	struct sim_net *net = net_new();

	sim_for_each_word(word, nodes, " ")
		attach(node_mentioned(word), net);
	sim_reroute();
	return net;
}

void sim_topology_free(void)
{
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node)
			free(iface);
		sim_messages_free(&node->inbox);
		sim_routes_free(node);
		sim_mroutes_free(node);
		sim_questions_free(node);
		free(node);
	}
	while (sim.n_nets)
		free(sim.nets[--sim.n_nets]);
}
