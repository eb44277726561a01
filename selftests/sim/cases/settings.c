// SPDX-License-Identifier: GPL-2.0
/* A bad setting is refused with its reason, and changes nothing. */
#include "sim.h"

static void expect_refusal(int err, const struct rsvp_why *why, const char *word)
{
	EXPECT_EQ(err, -EINVAL);
	if (!strstr(why->text, word))
		FAIL("\"%s\" does not mention \"%s\"", why->text, word);
}

#define EXPECT_ROUTER_REFUSES(field, value, word) do {				\
	struct rsvp_router_config bad = sim_node("a")->config;			\
	struct rsvp_why why;							\
										\
	bad.field = value;							\
	expect_refusal(rsvp_router_set(sim_node("a")->r, &bad, &why), &why, word); \
} while (0)

SIM_CASE(router)
{
	sim_topology("a-b");
	EXPECT_ROUTER_REFUSES(id4, sim_addr("224.0.0.1"), "router id");
	EXPECT_ROUTER_REFUSES(id6, sim_addr("fe80::1"), "router id");
	EXPECT_ROUTER_REFUSES(label_min, 15, "labels");
	EXPECT_ROUTER_REFUSES(label_max, 1 << 20, "labels");
	EXPECT_ROUTER_REFUSES(label_max, 99999, "labels");
	EXPECT_ROUTER_REFUSES(policy_default, RSVP_VERDICT_ABSTAIN, "policy");
	EXPECT_ROUTER_REFUSES(upcall_timeout, 0, "upcall");
	EXPECT_ROUTER_REFUSES(max.states, 0, "limit");
	EXPECT_ROUTER_REFUSES(max.session_senders, 1, "senders");
	EXPECT_ROUTER_REFUSES(max.message_size, 100, "size");
	EXPECT_EQ(rsvp_router_config(sim_node("a")->r)->label_min, 100000);
	EXPECT_EQ(rsvp_router_config(sim_node("a")->r)->label_max, 1048575);
	EXPECT_ADDR(sim_router_info("a").id4, "a");
}

#define EXPECT_LINK_REFUSES(field, value, word) do {				\
	struct rsvp_link_config bad = sim.link_config;				\
	struct rsvp_why why;							\
										\
	bad.field = value;							\
	expect_refusal(rsvp_link_set(r, rsvp_link_find(r, 2), &bad, &why), &why, word); \
} while (0)

SIM_CASE(link)
{
	struct rsvp_router *r;

	sim.link_config.bandwidth_set = true;
	sim_topology("a-b");
	r = sim_node("a")->r;
	EXPECT_LINK_REFUSES(bandwidth, RSVP_RATE_MAX + 1, "bandwidth");
	EXPECT_LINK_REFUSES(subscription, 10001, "subscription");
	EXPECT_LINK_REFUSES(refresh, 0, "refresh");
	EXPECT_LINK_REFUSES(long_refresh, 1, "long refresh");
	EXPECT_LINK_REFUSES(hello, 9, "hello");
	EXPECT_LINK_REFUSES(retransmit_interval, 0, "interval");
	EXPECT_LINK_REFUSES(retransmit_increase, 1001, "increase");
	EXPECT_LINK_REFUSES(retransmit_limit, 0, "retransmit limit");
	EXPECT_LINK_REFUSES(summary_limit, 256, "summary");
	EXPECT_LINK_REFUSES(window, 0, "window");
	EXPECT_EQ(sim_link_info("a.b").config->refresh, SECONDS(30));
	EXPECT_EQ(sim_link_info("a.b").config->hello, SECONDS(9));
}

SIM_CASE(number_of_links)
{
	struct rsvp_link_status status = { .mtu = 1500 };
	struct rsvp_why why;
	u32 ifindex = 100;
	int err;

	sim_topology("a-b");
	EXPECT_EQ(rsvp_link_add(sim_node("a")->r, 2, &sim.link_config, &status, &why), -EEXIST);
	do
		err = rsvp_link_add(sim_node("a")->r, ifindex++, &sim.link_config, &status, &why);
	while (!err);
	EXPECT_EQ(err, -ENOSPC);
	EXPECT_EQ(sim_router_info("a").links, 4096);
}

#define EXPECT_LSP_REFUSES(field, value, word) do {				\
	struct rsvp_lsp_config bad = *sim_lsp_edit("a", "t1");			\
	struct rsvp_why why;							\
										\
	bad.field = value;							\
	expect_refusal(rsvp_lsp_set(sim_node("a")->r, sim_lsp_find("a", "t1"), &bad, &why), \
		       &why, word);						\
} while (0)

SIM_CASE(lsp)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b");
	config = sim_lsp_config("t1", "b", "b.a");
	config->hold_priority = 3;
	config->wishes.auto_bw_max = MBIT(10);
	sim_lsp_add("a", config);
	sim_await_path("a", "t1", "a b", SIM_MOMENT);
	sim_guard("a", "t1");
	EXPECT_LSP_REFUSES(to, sim_addr("0.0.0.0"), "destination");
	EXPECT_LSP_REFUSES(to, sim_addr("2001:db8::1"), "family");
	EXPECT_LSP_REFUSES(from, sim_addr("2001:db8::1"), "source");
	EXPECT_LSP_REFUSES(bandwidth, RSVP_RATE_MAX + 1, "bandwidth");
	EXPECT_LSP_REFUSES(wishes.auto_bw_min, MBIT(11), "minimum");
	EXPECT_LSP_REFUSES(setup_priority, 8, "priorities");
	EXPECT_LSP_REFUSES(setup_priority, 2, "holding");
	EXPECT_LSP_REFUSES(style, RSVP_RESV_STYLE_WF, "style");
	EXPECT_LSP_REFUSES(dynamic, true, "dynamic");
	EXPECT_LSP_REFUSES(n_hops, RSVP_HOPS_MAX + 1, "255");
	EXPECT_EQ(sim_lsp_try_add("a", sim_lsp_config("", "b", NULL)), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_lsp_config("t2", "b", "224.0.0.1")), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_lsp_config("t2", "b", "b.a/33")), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_lsp_config("t1", "b", NULL)), -EEXIST);
	sim_run(MINUTES(1));
	EXPECT_EQ(sim_node("b")->sender_events[RSVP_CHANGE_NEW], 1);
}

SIM_CASE(counters_have_distinct_names)
{
	for (int i = 0; i < RSVP_STAT_COUNT; i++)
		for (int j = 0; j < i; j++)
			EXPECT(strcmp(rsvp_stat_name(i), rsvp_stat_name(j)));
}
