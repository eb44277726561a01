// SPDX-License-Identifier: GPL-2.0
/* Following a packet, and each copy of it, through the forwarding model. */
#include <linux/mpls.h>

#include "internal.h"

#define STACK_MAX	16
/* The module's limit on the labels that one router puts on. */
#define GATHERED_MAX	4
/* Copies in a loop double at each turn. */
#define STEPS_MAX	4096

struct stack {
	u32 depth, gathered;
	u32 label[STACK_MAX];
};

/* Of several copies, the one whose end ranks highest is reported. */
enum end {
	END_NONE,
	END_DISCARDED,
	END_LOST,
	END_DELIVERED,
};

static struct sim_trace copy, result;
static enum end best;
static u32 steps;

static void note(struct sim_trace *trace, const char *word)
{
	size_t len = strlen(trace->path);

	snprintf(trace->path + len, sizeof(trace->path) - len, "%s%s", len ? " " : "", word);
}

static void finish(enum end end, struct sim_node *egress, const char *fault)
{
	u32 copies = result.copies + (end == END_DELIVERED);

	if (end > best) {
		best = end;
		result = copy;
		result.egress = egress;
		if (fault)
			note(&result, fault);
	}
	result.copies = copies;
}

static void follow(struct sim_node *node, const struct rsvp_output *output, struct stack stack);

static void receive(struct sim_node *node, struct stack stack)
{
	const struct rsvp_output *entry;

	while (stack.depth && sim_label_is_null(stack.label[stack.depth - 1]))
		stack.depth--;
	if (!stack.depth || node->kind == SIM_PUPPET) {
		finish(END_DELIVERED, node, NULL);
		return;
	}
	entry = sim_label(node, stack.label[--stack.depth]);
	stack.gathered = 0;
	if (entry)
		follow(node, entry, stack);
	else
		finish(END_LOST, NULL, "(no such label)");
}

static void transmit(const struct rsvp_host_nexthop *nexthop, struct stack stack)
{
	struct sim_iface *out = nexthop->iface, *in = sim_net_owner(out->net, &nexthop->addr);
	size_t len = strlen(copy.path);
	u32 hop = copy.n_hops;

	if (hop == ARRAY_SIZE(copy.out) || ++steps > STEPS_MAX) {
		finish(END_LOST, NULL, "(loop)");
		return;
	}
	copy.out[hop] = out;
	copy.label[hop] = stack.depth ? stack.label[stack.depth - 1] : MPLS_LABEL_IMPLNULL;
	copy.depth[hop] = stack.depth;
	copy.bottom[hop] = stack.depth ? stack.label[0] : MPLS_LABEL_IMPLNULL;
	copy.n_hops++;
	if (nexthop->dead || !out->net->up || !in || !in->node->alive) {
		finish(END_LOST, NULL, "(link down)");
	} else {
		note(&copy, in->node->name);
		if (stack.depth && in->node->kind != SIM_PUPPET && !in->enabled)
			finish(END_LOST, NULL, "(not enabled)");
		else
			receive(in->node, stack);
	}
	copy.n_hops = hop;
	copy.path[len] = '\0';
}

static void follow(struct sim_node *node, const struct rsvp_output *output, struct stack stack)
{
	const struct rsvp_host_nexthop *nexthop = output->nexthop;

	if (!nexthop) {
		stack.depth -= stack.gathered;
		if (output->label == RSVP_LABEL_DISCARD)
			finish(END_DISCARDED, NULL, "(not selected)");
		else
			receive(node, stack);
		return;
	}
	if (output->label != MPLS_LABEL_IMPLNULL) {
		EXPECT(++stack.gathered <= GATHERED_MAX);
		if (stack.depth == STACK_MAX) {
			finish(END_LOST, NULL, "(loop)");
			return;
		}
		stack.label[stack.depth++] = output->label;
	}
	if (nexthop->iface) {
		transmit(nexthop, stack);
	} else if (nexthop->config.mode == RSVP_GROUP_ALL) {
		follow(node, &nexthop->config.leg[0], stack);
		follow(node, &nexthop->config.leg[1], stack);
	} else {
		follow(node, &nexthop->config.leg[sim_group_choice(nexthop)], stack);
	}
}

const struct sim_trace *sim_trace_output(struct sim_node *node, const struct rsvp_output *output)
{
	best = END_NONE;
	steps = 0;
	result.copies = 0;
	strcpy(copy.path, node->name);
	if (output->nexthop)
		follow(node, output, (struct stack){});
	else
		finish(END_LOST, NULL, "(tunnel down)");
	if (result.copies > 1)
		note(&result, "(doubled)");
	return &result;
}

const struct sim_trace *sim_trace_tunnel(const struct rsvp_host_tunnel *tunnel)
{
	return sim_trace_output(tunnel->node, &tunnel->output);
}

const struct sim_trace *sim_trace(const char *node, const char *name)
{
	return sim_trace_tunnel(sim_lsp_info(node, name).tunnel);
}

void sim_guard(const char *node, const char *name)
{
	list_move(&sim_lsp_info(node, name).tunnel->guard, &sim.guarded);
	sim_check_guards();
}

void sim_check_guards(void)
{
	struct rsvp_host_tunnel *tunnel;

	list_for_each_entry(tunnel, &sim.guarded, guard)
		if (!sim_trace_tunnel(tunnel)->egress)
			FAIL("a guarded LSP loses packets: %s", sim_trace_tunnel(tunnel)->path);
}
