// SPDX-License-Identifier: GPL-2.0
/* The ports of a link: which LSPs it carries, on which channels, and their loss. */
#include "proto/gmpls/channel.h"
#include "proto/gmpls/lsp.h"
#include "proto/state/guard.h"
#include "proto/state/sender.h"

#define LOSS_BATCH 64

int rsvp_port_set(struct rsvp_router *r, struct rsvp_port *port, struct rsvp_link *link,
		  const struct rsvp_obj *label)
{
	struct rsvp_link *old = port->link;
	struct rsvp_store *copy = NULL;

	if (link == old && rsvp_label_equal(label, rsvp_port_label(port)))
		return 0;
	if (label) {
		struct rsvp_objs one = { (const u8 *)label, rsvp_obj_len(label) };

		copy = rsvp_store_copy(r, one);
		if (!copy)
			return -ENOMEM;
	}
	rsvp_store_free(r, port->label);
	port->label = copy;
	if (port->lsp->circuit && (link || old))
		rsvp_link_report(r, link ?: old);
	if (link == old)
		return 1;

	if (old) {
		list_del(&port->node);
		rsvp_link_put(r, old);
	}
	port->link = link;
	if (link) {
		rsvp_link_hold(link);
		list_add_tail(&port->node, port->lsp->circuit ? &link->ports.circuits :
								&link->ports.packets);
	}
	return 1;
}

/* A port whose LSP is kept alive goes back among the link's others. */
static void lose_port(struct rsvp_router *r, struct rsvp_port *port, const struct rsvp_fault *fault)
{
	struct rsvp_glsp *lsp = port->lsp;
	bool upstream = port == &lsp->ways[RSVP_FORWARD].in || port == &lsp->ways[RSVP_REVERSE].out;
	struct rsvp_link_ports *ports = &port->link->ports;

	list_move_tail(&port->node, lsp->circuit ? &ports->circuits : &ports->packets);
	if (!rsvp_sender_survives(r, lsp->sender, upstream ? RSVP_UPSTREAM : RSVP_DOWNSTREAM,
				  fault))
		rsvp_sender_fail(r, lsp->sender, fault);
}

static void loss_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_link *link = container_of(timer, struct rsvp_link, ports.timer);
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct list_head *doomed = &link->ports.doomed;
	int budget = LOSS_BATCH;

	fault.reason = RSVP_REASON_LINK_DOWN;
	fault.link = link;
	rsvp_link_hold(link);
	while (budget-- && !list_empty(doomed))
		lose_port(r, list_first_entry(doomed, struct rsvp_port, node), &fault);
	if (!list_empty(doomed))
		rsvp_timer_in(r, timer, 0);
	rsvp_link_put(r, link);
}

void rsvp_ports_init(struct rsvp_link *link)
{
	INIT_LIST_HEAD(&link->ports.circuits);
	INIT_LIST_HEAD(&link->ports.packets);
	INIT_LIST_HEAD(&link->ports.doomed);
	rsvp_timer_init(&link->ports.timer, loss_timer, RSVP_TIMER_BULK);
}

void rsvp_ports_exit(struct rsvp_router *r, struct rsvp_link *link)
{
	rsvp_timer_stop(r, &link->ports.timer);
}

bool rsvp_ports_used(const struct rsvp_link *link)
{
	return !list_empty(&link->ports.circuits) || !list_empty(&link->ports.packets) ||
	       !list_empty(&link->ports.doomed);
}

void rsvp_ports_lost(struct rsvp_router *r, struct rsvp_link *link)
{
	if (!rsvp_ports_used(link))
		return;
	list_splice_tail_init(&link->ports.circuits, &link->ports.doomed);
	list_splice_tail_init(&link->ports.packets, &link->ports.doomed);
	rsvp_timer_by(r, &link->ports.timer, r->now);
}

void rsvp_channel_lost(struct rsvp_router *r, struct rsvp_link *link, u32 channel)
{
	struct rsvp_channels used;
	struct rsvp_port *port;

	rsvp_enter(r);
	list_for_each_entry(port, &link->ports.circuits, node) {
		if (!port->receives || !port->label ||
		    !rsvp_channels_of(&used, &link->config.can, rsvp_port_label(port)) ||
		    !rsvp_channels_have(&used, channel))
			continue;
		list_move_tail(&port->node, &link->ports.doomed);
		rsvp_timer_by(r, &link->ports.timer, r->now);
		return;
	}
}

bool rsvp_ports_fit(const struct rsvp_link *link, const struct rsvp_link_abilities *can)
{
	const struct rsvp_port *port;
	struct rsvp_channels used;

	list_for_each_entry(port, &link->ports.circuits, node)
		if (port->label && !rsvp_channels_of(&used, can, rsvp_port_label(port)))
			return false;
	return true;
}

void rsvp_ports_count(const struct rsvp_link *link, u32 *in, u32 *out)
{
	struct rsvp_channels free_in, free_out;
	const struct rsvp_port *port;

	rsvp_channels_all(&free_in, &link->config.can);
	free_out = free_in;
	list_for_each_entry(port, &link->ports.circuits, node)
		rsvp_channels_remove(port->receives ? &free_in : &free_out, rsvp_port_label(port));
	*in = link->config.can.n_channels - rsvp_channels_count(&free_in);
	*out = link->config.can.n_channels - rsvp_channels_count(&free_out);
}
