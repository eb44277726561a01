// SPDX-License-Identifier: GPL-2.0
/* LSPs with segments, as a case drives them. */
#include "internal.h"
#include "segment.h"

void sim_figure(const char *more)
{
	sim.link_config.hello = SECONDS(1);
	sim_topology("a-b-c-d-e-f c-g-i-e");
	if (more)
		sim_topology(more);
	sim_for_each_node(node)
		if (node->r)
			SIM_ROUTER_SET(node->name, wait_to_restore, WAIT_TO_RESTORE);
	sim_tail_add("f", "back", "a", "t1", 0);
}

struct rsvp_segment_config *sim_segment(struct rsvp_lsp_config *config, enum rsvp_recovery type,
					const char *hops)
{
	static struct rsvp_segment_config list[RSVP_SEGMENTS_MAX + 1];
	static struct rsvp_hop_config all[2 * RSVP_HOPS_MAX];
	struct rsvp_segments_config *segments = &config->segments;
	u32 count;

	if (segments->n)
		memmove(list, segments->list, segments->n * sizeof(*list));
	else
		segments->n_hops = 0;
	if (segments->n_hops)
		memmove(all, segments->hops, segments->n_hops * sizeof(*all));
	count = sim_parse_hops(all + segments->n_hops, hops ?: "");
	list[segments->n] = (struct rsvp_segment_config){ .type = type, .n_hops = count };
	*segments = (struct rsvp_segments_config){
		segments->n + 1, segments->n_hops + count, list, all
	};
	return &list[segments->n - 1];
}

struct rsvp_lsp_config *sim_line_lsp(const char *name, enum rsvp_recovery type, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "f", LINE_HOPS);

	config->bandwidth = MBIT(10);
	config->gmpls.bidirectional = true;
	if (type)
		sim_segment(config, type, hops);
	return config;
}

static void agent(struct sim_question *question)
{
	bool found = question->node == sim_node("c");

	sim_answer(question, found ? RSVP_VERDICT_ADMIT : RSVP_VERDICT_REFUSE,
		   found ? "g.c i.g e.i e" : NULL);
}

void sim_segment_agents(void)
{
	sim_for_each_node(node)
		if (node->r)
			sim_agent(node->name, BIT(RSVP_UPCALL_KIND_SEGMENT), agent);
}

static u32 count_srros(struct rsvp_objs objs, bool active)
{
	const struct rsvp_obj *obj;
	u32 count = 0;

	/* The O bit of the protection subobject, which follows the branch node. */
	rsvp_objs_for_each(obj, objs)
		count += obj->class_num == 201 && (!active || obj->body[obj->body[1] + 4] & 0x10);
	return count;
}

static u32 count_segments(const char *name, bool active)
{
	const struct rsvp_sender *sender = sim_lsp_info("a", name).active;
	struct rsvp_sender_info info;

	if (!sender)
		return 0;
	rsvp_sender_info(sim_node("a")->r, sender, &info);
	return count_srros(info.segments.branching, active) +
	       count_srros(info.segments.downstream, active);
}

u32 sim_segments(const char *name)
{
	return count_segments(name, false);
}

u32 sim_segments_active(const char *name)
{
	return count_segments(name, true);
}

void sim_add_segmented(const struct rsvp_lsp_config *config, u32 count)
{
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_segments(config->name) == count, SECONDS(2));
	sim_run(SECONDS(3));
	EXPECT_EQ(sim_segments(config->name), count);
}

static bool is_bidirectional(void)
{
	return sim_lsp_info("a", "t1").config->gmpls.bidirectional;
}

/* Every router's name is one letter. */
bool sim_t1_follows(const char *path)
{
	size_t len = strlen(path);
	char back[64] = {};

	for (size_t i = 0; i < len; i++)
		back[i] = path[len - 1 - i];
	return !strcmp(sim_trace("a", "t1")->path, path) &&
	       (!is_bidirectional() || !strcmp(sim_trace_back("f", "back")->path, back));
}

static void expect_delivery(const struct sim_trace *trace, const char *node)
{
	if (trace->copies != 1 || trace->egress != sim_node(node))
		FAIL("a packet to %s takes \"%s\"", node, trace->path);
}

void sim_run_whole_to(const char *egress, u64 duration)
{
	u64 deadline = sim.now + duration;

	sim_wake_all();
	do {
		expect_delivery(sim_trace("a", "t1"), egress);
		if (is_bidirectional())
			expect_delivery(sim_trace_back(egress, "back"), "a");
	} while (sim_step(deadline));
	sim_run(deadline - sim.now);
}

void sim_run_whole(u64 duration)
{
	sim_run_whole_to("f", duration);
}

struct rsvp_sender_info sim_sender_from(const char *node, const char *source)
{
	struct rsvp_addr addr = sim_addr(source);

	for (u32 i = 0; i < sim_senders(node); i++) {
		struct rsvp_sender_info info = sim_sender(node, i);

		if (rsvp_addr_equal(&info.path.sender.addr, &addr))
			return info;
	}
	FAIL("%s has no sender from %s", node, source);
}

u16 sim_t1_lsp_id(void)
{
	struct rsvp_sender_info info;

	EXPECT(sim_lsp_info("a", "t1").active);
	rsvp_sender_info(sim_node("a")->r, sim_lsp_info("a", "t1").active, &info);
	return info.path.sender.id;
}
