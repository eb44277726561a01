// SPDX-License-Identifier: GPL-2.0
/* Path computation: drawn cases, then random graphs against brute force. */
#include <errno.h>
#include <stdlib.h>

#include "rsvpd/te/cspf.h"
#include "test.h"

#define MBIT		1000000ULL
#define SEEDS		4000
#define WALKS_MAX	20000

static struct ted *ted;
static struct te_request req;
static int n_wires;

static struct in6_addr address(int network, int host)
{
	return ip_from_bytes((uint8_t[]){ 10, network >> 8, network, host }, 4);
}

static struct in6_addr router_id(int node)
{
	return address(0xff00 + (node >> 8), node);
}

/* The request runs from the first node to the last. */
static void begin(int nodes)
{
	ted_free(ted);
	ted = ted_new();
	n_wires = 0;
	for (int i = 0; i < nodes; i++) {
		struct in6_addr id = router_id(i);

		EXPECT_EQ(ted_add_node(ted, &id), i);
	}
	req = (struct te_request){ .to = nodes - 1, .family = AF_INET, .priority = 7 };
}

/* Returns the way there, until the next change. The way back comes before it. */
static struct te_link *wire(int a, int b, uint32_t metric)
{
	struct te_link link = { .metric = metric };

	te_link_set_bandwidth(&link, 100 * MBIT);
	for (int end = 0; end < 2; end++) {
		link.from = end ? a : b;
		link.to = end ? b : a;
		link.local = address(n_wires, 1 + end);
		link.remote = address(n_wires, 2 - end);
		EXPECT_EQ(ted_add_link(ted, &link), 0);
	}
	n_wires++;
	return &ted->links[ted->n_links - 1];
}

static void join_srlg(struct te_link *there, uint32_t srlg)
{
	for (struct te_link *link = there - 1; link <= there; link++)
		link->srlgs[link->n_srlgs++] = srlg;
}

static struct te_link *link_between(int from, int to)
{
	ted_for_each_link_of(ted, from, i)
		if (ted->links[i].to == to)
			return &ted->links[i];
	FAIL("no link from %d to %d", from, to);
}

static const char *nodes_of(const struct te_path *path)
{
	static char text[TE_HOPS_MAX + 1];

	for (int i = 0; i < path->n_links; i++)
		text[i] = '0' + ted->links[path->links[i]].to;
	text[path->n_links] = 0;
	return text;
}

/* The nodes after the first, or else why there is no path. */
static const char *outcome(void)
{
	static char why[TE_WHY_MAX];
	struct te_path path;

	if (!te_cspf(ted, &req, &path))
		return nodes_of(&path);
	te_explain(ted, &req, why);
	return why;
}

static const char *blamed(void)
{
	static char word[TE_WHY_MAX];

	strcpy(word, outcome());
	return strtok(word, ":");
}

/* 0 - 1 - 3 costs 2, and 0 - 2 - 3 costs 1 + @last. */
static void diamond(uint32_t last)
{
	begin(4);
	wire(0, 1, 1);
	wire(1, 3, 1);
	wire(0, 2, 1);
	wire(2, 3, last);
	ted_seal(ted);
}

TEST(bandwidth_counts_at_the_setup_priority)
{
	diamond(5);
	link_between(1, 3)->unreserved[7] = 20 * MBIT;
	link_between(2, 3)->unreserved[7] = 30 * MBIT;
	req.bandwidth = 30 * MBIT;
	EXPECT_STR(outcome(), "23");
	req.bandwidth = 50 * MBIT;
	EXPECT_STR(outcome(),
		   "bandwidth: needs 50mbit at priority 7, the widest path has 30mbit");
	req.priority = 6;
	EXPECT_STR(outcome(), "13");
}

TEST(bookings_and_advertisements_are_not_added_up)
{
	diamond(5);
	link_between(1, 3)->unreserved[7] = 60 * MBIT;
	link_between(1, 3)->booked[7] = 40 * MBIT;
	req.bandwidth = 60 * MBIT;
	EXPECT_STR(outcome(), "13");
	link_between(1, 3)->booked[7]++;
	EXPECT_STR(outcome(), "23");
}

TEST(present_route_wins_ties_and_lends_its_reservation)
{
	struct te_path present;

	for (int via = 1; via <= 2; via++) {
		diamond(1);
		present = (struct te_path){ .n_links = 2, .links = {
			link_between(0, via) - ted->links,
			link_between(via, 3) - ted->links,
		} };
		req.present = &present;
		EXPECT_EQ(outcome()[0], '0' + via);
	}
	link_between(2, 3)->unreserved[7] = 10 * MBIT;
	req.bandwidth = 100 * MBIT;
	EXPECT_STR(outcome(), "13");
	req.credit = 90 * MBIT;
	EXPECT_STR(outcome(), "23");
	link_between(2, 3)->metric++;
	EXPECT_STR(outcome(), "13");
}

TEST(each_constraint_is_named)
{
	struct in6_addr node = router_id(1), link;

	begin(3);
	wire(0, 1, 1);
	link = wire(1, 2, 1)->remote;
	ted_seal(ted);
	EXPECT_STR(blamed(), "12");
	req.hop_limit = 1;
	EXPECT_STR(blamed(), "hop-limit");
	req.bandwidth = 101 * MBIT;
	EXPECT_STR(blamed(), "bandwidth");
	req.include_any = 4;
	EXPECT_STR(blamed(), "affinities");
	req.exclude_links = (struct te_addresses){ &link, 1 };
	EXPECT_STR(blamed(), "exclude-link");
	req.exclude_nodes = (struct te_addresses){ &node, 1 };
	EXPECT_STR(blamed(), "exclude-node");
	link_between(0, 1)->drain = true;
	EXPECT_STR(blamed(), "drain");
	link_between(0, 1)->down = true;
	EXPECT_STR(blamed(), "link down");
	req.family = AF_INET6;
	EXPECT_STR(blamed(), "topology");
}

TEST(longest_path_and_largest_metrics)
{
	struct te_path path;

	begin(TE_HOPS_MAX + 2);
	for (int i = 0; i <= TE_HOPS_MAX; i++)
		wire(i, i + 1, UINT32_MAX);
	ted_seal(ted);
	EXPECT_STR(blamed(), "hop-limit");
	req.to--;
	EXPECT_EQ(te_cspf(ted, &req, &path), 0);
	EXPECT_EQ(path.metric, (uint64_t)UINT32_MAX * TE_HOPS_MAX);
}

/* Taking out the shortest path, 0 1 2 3, would leave no second one. */
TEST(pair_escapes_the_trap)
{
	struct te_pair pair;

	begin(4);
	wire(0, 1, 1);
	wire(1, 2, 1);
	wire(2, 3, 1);
	wire(0, 2, 5);
	wire(1, 3, 4);
	ted_seal(ted);
	EXPECT_STR(outcome(), "123");
	EXPECT_EQ(te_disjoint(ted, &req, TE_DISJOINT_NODES, &pair), 0);
	EXPECT_STR(nodes_of(&pair.paths[0]), "13");
	EXPECT_STR(nodes_of(&pair.paths[1]), "23");
}

/* Both wires of the last stage share an SRLG, but 2^20 branches come first. */
TEST(srlg_search_is_bounded)
{
	struct te_pair pair;

	begin(22);
	for (int i = 0; i < 21; i++) {
		join_srlg(wire(i, i + 1, 1), i);
		join_srlg(wire(i, i + 1, 2), i < 20 ? 100 + i : i);
	}
	ted_seal(ted);
	EXPECT_EQ(te_disjoint(ted, &req, TE_DISJOINT_SRLGS, &pair), -ETIME);
}

static struct te_path walks[WALKS_MAX];
static int n_walks;

static bool is_excluded(struct te_addresses list, const struct in6_addr *addr)
{
	return list.n && ip_equal(list.addrs, addr);
}

static bool is_allowed(const struct te_link *link)
{
	uint32_t group = link->admin_group;

	if (req.include_any && !(group & req.include_any))
		return false;
	return link->unreserved[req.priority] >= req.bandwidth &&
	       !(group & req.exclude_any) && !(~group & req.include_all) &&
	       !is_excluded(req.exclude_nodes, &ted->nodes[link->from].id) &&
	       !is_excluded(req.exclude_nodes, &ted->nodes[link->to].id) &&
	       !is_excluded(req.exclude_links, &link->local) &&
	       !is_excluded(req.exclude_links, &link->remote);
}

/* Lists every loop-free path that meets the request. */
static void walk(struct te_path path, int node, unsigned int seen)
{
	if (node == req.to) {
		EXPECT(n_walks < WALKS_MAX);
		walks[n_walks++] = path;
		return;
	}
	if (req.hop_limit && path.n_links == (int)req.hop_limit)
		return;
	for (int i = 0; i < ted->n_links; i++) {
		const struct te_link *link = &ted->links[i];
		struct te_path longer = path;

		if (link->from != node || seen & 1U << link->to || !is_allowed(link))
			continue;
		longer.links[longer.n_links++] = i;
		longer.metric += link->metric;
		walk(longer, link->to, seen | 1U << link->to);
	}
}

static uint32_t sometimes(uint32_t below)
{
	return random() % 4 ? 0 : random() % below;
}

static void random_case(int seed)
{
	static struct in6_addr node, link;
	int nodes;

	srandom(seed);
	nodes = 4 + random() % 5;
	begin(nodes);
	for (int i = 6 + random() % 12; i; i--) {
		int a = random() % nodes;
		struct te_link *there = wire(a, (a + 1 + random() % (nodes - 1)) % nodes,
					     random() % 10);

		there->metric += sometimes(20);
		there->admin_group = random() % 8 | 8 * !sometimes(2);
		there->unreserved[random() % 2] = random() % 100 * MBIT;
		for (int n = random() % 3; n; n--)
			join_srlg(there, random() % 10);
	}
	ted_seal(ted);
	node = router_id(random() % nodes);
	link = address(random() % n_wires, 1 + random() % 2);
	req.priority = random() % 2;
	req.bandwidth = sometimes(100) * MBIT;
	req.exclude_any = sometimes(2);
	req.include_any = sometimes(8);
	req.include_all = 8 * sometimes(2);
	req.hop_limit = random() % 5;
	req.exclude_nodes = (struct te_addresses){ &node, sometimes(2) };
	req.exclude_links = (struct te_addresses){ &link, sometimes(2) };
	n_walks = 0;
	walk((struct te_path){}, req.from, 1U << req.from);
}

static bool was_walked(const struct te_path *path)
{
	for (int i = 0; i < n_walks; i++)
		if (walks[i].n_links == path->n_links && walks[i].metric == path->metric &&
		    !memcmp(walks[i].links, path->links, path->n_links * sizeof(int)))
			return true;
	return false;
}

TEST(paths_match_brute_force)
{
	int found = 0;

	for (int seed = 0; seed < SEEDS; seed++) {
		uint64_t best = UINT64_MAX;
		struct te_path path;
		int err;

		random_case(seed);
		for (int i = 0; i < n_walks; i++)
			if (walks[i].metric < best)
				best = walks[i].metric;
		err = te_cspf(ted, &req, &path);
		if (err ? n_walks : path.metric != best || !was_walked(&path))
			FAIL("seed %d: wrong path, or error %d", seed, err);
		found += !err;
	}
	EXPECT(found > SEEDS / 4 && found < SEEDS);
}

struct risks {
	uint32_t wires, nodes, srlgs;
};

static struct risks risks_of(const struct te_path *path)
{
	struct risks risks = {};

	for (int i = 0; i < path->n_links; i++) {
		const struct te_link *link = &ted->links[path->links[i]];

		risks.wires |= 1U << link->local.s6_addr[14];
		risks.nodes |= i ? 1U << link->from : 0;
		for (unsigned int j = 0; j < link->n_srlgs; j++)
			risks.srlgs |= 1U << link->srlgs[j];
	}
	return risks;
}

static bool are_disjoint(struct risks a, struct risks b, unsigned int disjoint)
{
	return !(a.wires & b.wires) &&
	       !(disjoint & TE_DISJOINT_NODES && a.nodes & b.nodes) &&
	       !(disjoint & TE_DISJOINT_SRLGS && a.srlgs & b.srlgs);
}

static uint64_t cheapest_pair(unsigned int disjoint)
{
	static struct risks risks[WALKS_MAX];
	uint64_t best = UINT64_MAX;

	for (int i = 0; i < n_walks; i++) {
		risks[i] = risks_of(&walks[i]);
		for (int j = 0; j < i; j++)
			if (walks[i].metric + walks[j].metric < best &&
			    are_disjoint(risks[i], risks[j], disjoint))
				best = walks[i].metric + walks[j].metric;
	}
	return best;
}

static bool check_pair(int seed, unsigned int disjoint)
{
	uint64_t best = cheapest_pair(disjoint);
	struct te_pair pair;
	const struct te_path *a = &pair.paths[0], *b = &pair.paths[1];
	int err = te_disjoint(ted, &req, disjoint, &pair);

	if (err != (best == UINT64_MAX ? -ENETUNREACH : 0))
		FAIL("seed %d, kind %u: error %d", seed, disjoint, err);
	if (!err && (!was_walked(a) || !was_walked(b) || a->metric > b->metric ||
		     a->metric + b->metric != best ||
		     !are_disjoint(risks_of(a), risks_of(b), disjoint)))
		FAIL("seed %d, kind %u: wrong pair", seed, disjoint);
	return !err;
}

TEST(pairs_match_brute_force)
{
	int found[4] = {};

	for (int seed = 0; seed < SEEDS; seed++) {
		random_case(seed);
		for (int disjoint = 0; disjoint < 4; disjoint++)
			found[disjoint] += check_pair(seed, disjoint);
	}
	/* The graphs must tell the kinds apart. */
	EXPECT(found[TE_DISJOINT_NODES | TE_DISJOINT_SRLGS] > SEEDS / 8);
	EXPECT(found[TE_DISJOINT_NODES] < found[0]);
	EXPECT(found[TE_DISJOINT_SRLGS] < found[0]);
}

static void check_apart(int seed, const struct te_path *other, unsigned int disjoint)
{
	uint64_t best = UINT64_MAX;
	struct te_path path;
	int err = te_apart(ted, &req, other, disjoint, &path);

	for (int i = 0; i < n_walks; i++)
		if (walks[i].metric < best &&
		    are_disjoint(risks_of(&walks[i]), risks_of(other), disjoint))
			best = walks[i].metric;
	if (err != (best == UINT64_MAX ? -ENETUNREACH : 0))
		FAIL("seed %d, kind %u: error %d", seed, disjoint, err);
	if (!err && (!was_walked(&path) || path.metric != best ||
		     !are_disjoint(risks_of(&path), risks_of(other), disjoint)))
		FAIL("seed %d, kind %u: wrong path", seed, disjoint);
}

TEST(path_apart_from_another_matches_brute_force)
{
	for (int seed = 0; seed < SEEDS / 4; seed++) {
		random_case(seed);
		for (int disjoint = 0; n_walks && disjoint < 4; disjoint++)
			check_apart(seed, &walks[seed % n_walks], disjoint);
	}
}
