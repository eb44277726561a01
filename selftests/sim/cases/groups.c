// SPDX-License-Identifier: GPL-2.0
/* What the engine tells the forwarding plane of failures, seen through groups. */
#include "peers.h"
#include "proto/group.h"
#include "proto/link.h"

static struct rsvp_host_nexthop *hop(const char *from, const char *to)
{
	struct rsvp_addr addr = sim_addr(to);

	return rsvp_host_nexthop_get(&sim_node(from)->host, sim_iface(from)->ifindex, &addr);
}

/* From a, to b for as long as that is sound, and then to c. */
static struct rsvp_output failover(void)
{
	struct rsvp_host_nexthop *b = hop("a.b", "b.a"), *c = hop("a.c", "c.a");
	struct rsvp_host *host = &sim_node("a")->host;
	struct rsvp_host_nexthop *group = rsvp_host_group_new(host);

	rsvp_host_group_set(host, group, &(struct rsvp_group){
		.mode = RSVP_GROUP_SELECT,
		.leg = { { b, RSVP_LABEL_IMPLICIT_NULL }, { c, RSVP_LABEL_IMPLICIT_NULL } },
		.watch = { b, c },
	});
	rsvp_host_group_select(host, group, 0, true);
	rsvp_host_nexthop_put(host, b);
	rsvp_host_nexthop_put(host, c);
	return rsvp_group_output(group);
}

SIM_CASE(silent_neighbor_fails_its_leg)
{
	struct rsvp_output output;

	sim_topology("b-a-c");
	sim_lsp("a", "t1", "b", NULL);
	sim_run(MINUTES(1));
	output = failover();
	EXPECT_STR(sim_trace_output(sim_node("a"), &output)->path, "a b");

	sim_crash(sim_node("b"));
	EXPECT_STR(sim_trace_output(sim_node("a"), &output)->path, "a (link down)");
	SIM_UNTIL(sim_trace_output(sim_node("a"), &output)->egress, MINUTES(1));
	sim_boot(sim_node("b"));
	sim_run(MINUTES(1));
	EXPECT_STR(sim_trace_output(sim_node("a"), &output)->path, "a c");

	rsvp_host_group_select(&sim_node("a")->host, output.nexthop, 0, true);
	EXPECT_STR(sim_trace_output(sim_node("a"), &output)->path, "a b");
	rsvp_host_nexthop_put(&sim_node("a")->host, output.nexthop);
}

SIM_CASE(link_is_polled_while_anyone_watches)
{
	struct rsvp_router *r;
	struct rsvp_link *link;

	sim_topology("a-b");
	r = sim_node("a")->r;
	link = sim_link(sim_iface("a.b"));
	rsvp_link_watch(r, link);
	rsvp_link_watch(r, link);
	rsvp_link_unwatch(r, link);
	EXPECT(sim_iface("a.b")->watched);

	/* The same device may be enabled again before the last watcher has gone. */
	sim_disable(sim_iface("a.b"));
	EXPECT(!sim_iface("a.b")->watched);
	sim_enable(sim_iface("a.b"));
	rsvp_link_watch(r, sim_link(sim_iface("a.b")));
	rsvp_link_unwatch(r, link);
	EXPECT(sim_iface("a.b")->watched);
	rsvp_link_unwatch(r, sim_link(sim_iface("a.b")));
	EXPECT(!sim_iface("a.b")->watched);
}
