// SPDX-License-Identifier: GPL-2.0
/* A model of rsvp_fwd.ko that checks how it is used. */
#include <linux/mpls.h>

#include "internal.h"

#define LABELS		(1U << 20)
#define PAGE_LABELS	1024
#define PAGES		(LABELS / PAGE_LABELS)

struct rsvp_host_nexthop *rsvp_host_nexthop_get(struct rsvp_host *host, u32 ifindex,
						const struct rsvp_addr *addr)
{
	struct sim_iface *iface = sim_iface_at(host->node, ifindex);
	struct rsvp_host_nexthop *nexthop;

	if (!iface || !iface->enabled || shim_fault())
		return NULL;
	/* One for each call, so that a put of the wrong one shows. */
	nexthop = sim_alloc(sizeof(*nexthop));
	nexthop->node = host->node;
	nexthop->iface = iface;
	nexthop->addr = *addr;
	nexthop->engine_refs = 1;
	list_add(&nexthop->list, &iface->nexthops);
	return nexthop;
}

static void nexthop_release(struct rsvp_host_nexthop *nexthop)
{
	if (nexthop->engine_refs || nexthop->entry_refs)
		return;
	if (!nexthop->iface)
		sim_group_release(nexthop);
	list_del(&nexthop->list);
	free(nexthop);
}

void sim_nexthop_hold(struct rsvp_host_nexthop *nexthop)
{
	if (nexthop)
		nexthop->entry_refs++;
}

void sim_nexthop_drop(struct rsvp_host_nexthop *nexthop)
{
	if (!nexthop)
		return;
	nexthop->entry_refs--;
	nexthop_release(nexthop);
}

void rsvp_host_nexthop_put(struct rsvp_host *host, struct rsvp_host_nexthop *nexthop)
{
	if (!nexthop)
		return;
	EXPECT(nexthop->engine_refs && nexthop->node == host->node);
	nexthop->engine_refs--;
	nexthop_release(nexthop);
}

void sim_nexthops_kill(struct sim_iface *iface)
{
	struct rsvp_host_nexthop *nexthop;

	list_for_each_entry(nexthop, &iface->nexthops, list)
		nexthop->dead = true;
}

bool sim_label_is_null(u32 label)
{
	return label == MPLS_LABEL_IMPLNULL || label == MPLS_LABEL_IPV4NULL ||
	       label == MPLS_LABEL_IPV6NULL;
}

void sim_output_check(const struct rsvp_output *output)
{
	EXPECT(!output->nexthop || sim_label_is_null(output->label) ||
	       (output->label >= MPLS_LABEL_FIRST_UNRESERVED && output->label < LABELS));
}

static void output_set(struct rsvp_output *entry, struct rsvp_output output)
{
	EXPECT(!output.nexthop || output.nexthop->engine_refs);
	sim_output_check(&output);
	sim_nexthop_hold(output.nexthop);
	sim_nexthop_drop(entry->nexthop);
	*entry = output;
}

/* An entry that pops has no next hop either, so the label tells it from none. */
static bool in_use(const struct rsvp_output *entry)
{
	return entry && (entry->nexthop || entry->label);
}

static struct rsvp_output *slot(const struct sim_node *node, u32 label)
{
	struct rsvp_output *page = node->labels ? node->labels[label / PAGE_LABELS] : NULL;

	return page ? &page[label % PAGE_LABELS] : NULL;
}

const struct rsvp_output *sim_label(const struct sim_node *node, u32 label)
{
	return label < LABELS && in_use(slot(node, label)) ? slot(node, label) : NULL;
}

int rsvp_host_label_set(struct rsvp_host *host, u32 label, const struct rsvp_output *output)
{
	static const struct rsvp_output pop = { .label = RSVP_NO_LABEL };
	struct sim_node *node = host->node;

	EXPECT_RANGE(label, MPLS_LABEL_FIRST_UNRESERVED, LABELS - 1);
	if (node->frozen)
		return 0;
	if (shim_fault())
		return -ENOMEM;
	if (!node->labels)
		node->labels = sim_alloc(PAGES * sizeof(*node->labels));
	if (!slot(node, label))
		node->labels[label / PAGE_LABELS] = sim_alloc(PAGE_LABELS * sizeof(*output));
	node->n_labels += !in_use(slot(node, label));
	output_set(slot(node, label),
		   output->nexthop || output->label == RSVP_LABEL_DISCARD ? *output : pop);
	return 0;
}

void rsvp_host_label_clear(struct rsvp_host *host, u32 label)
{
	EXPECT_RANGE(label, MPLS_LABEL_FIRST_UNRESERVED, LABELS - 1);
	if (!sim_label(host->node, label) || host->node->frozen)
		return;
	host->node->n_labels--;
	output_set(slot(host->node, label), (struct rsvp_output){});
}

struct rsvp_host_tunnel *sim_tunnel_new(struct sim_node *node)
{
	struct rsvp_host_tunnel *tunnel = sim_alloc(sizeof(*tunnel));

	tunnel->node = node;
	INIT_LIST_HEAD(&tunnel->guard);
	list_add(&tunnel->list, &node->tunnels);
	return tunnel;
}

void sim_tunnel_free(struct rsvp_host_tunnel *tunnel)
{
	if (tunnel->output.nexthop)
		FAIL("%s left a tunnel up", tunnel->node->name);
	list_del(&tunnel->list);
	list_del(&tunnel->guard);
	free(tunnel);
}

int rsvp_host_tunnel_set(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel,
			 const struct rsvp_output *output, u32 mtu, u64 police_rate)
{
	EXPECT(tunnel->node == host->node && output->nexthop);
	EXPECT_RANGE(mtu, 1, U16_MAX);
	if (host->node->frozen)
		return 0;
	if (shim_fault())
		return -ENOMEM;
	output_set(&tunnel->output, *output);
	tunnel->mtu = mtu;
	tunnel->police_rate = police_rate;
	return 0;
}

void rsvp_host_tunnel_clear(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel)
{
	if (host->node->frozen)
		return;
	tunnel->downs += !!tunnel->output.nexthop;
	output_set(&tunnel->output, (struct rsvp_output){});
}

void sim_forwarding_free(struct sim_node *node)
{
	struct rsvp_host_tunnel *tunnel, *next;

	list_for_each_entry_safe(tunnel, next, &node->tunnels, list)
		sim_tunnel_free(tunnel);
	if (node->n_labels)
		FAIL("%s left %u label entries", node->name, node->n_labels);
	if (node->n_groups)
		FAIL("%s left %u next-hop groups", node->name, node->n_groups);
	sim_for_each_iface(iface, node) {
		if (!list_empty(&iface->nexthops))
			FAIL("%s left a reference to a next hop", node->name);
		if (iface->watched)
			FAIL("%s left a link polled", node->name);
	}
	for (u32 i = 0; node->labels && i < PAGES; i++)
		free(node->labels[i]);
	free(node->labels);
	node->labels = NULL;
}
