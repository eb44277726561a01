// SPDX-License-Identifier: GPL-2.0
/* A packet's way: out of a router, over nets, and through a queue into the next. */
#include "internal.h"
#include "proto/group.h"
#include "wire/print/names.h"

/* Packets that a router takes between two runs of its engine. */
#define BATCH 64

static void arrive(struct sim_event *event);

struct sim_message *sim_message_new(const struct rsvp_packet *packet)
{
	struct sim_message *m = malloc(sizeof(*m) + packet->len);

	EXPECT(m);
	*m = (struct sim_message){ .packet = *packet };
	m->packet.data = memcpy(m->data, packet->data, packet->len);
	sim_event_init(&m->arrival, arrive);
	return m;
}

void sim_messages_free(struct list_head *list)
{
	struct sim_message *m, *next;

	list_for_each_entry_safe(m, next, list, list)
		free(m);
	INIT_LIST_HEAD(list);
}

static u32 fragments(const struct sim_message *m)
{
	u32 room = m->iface->net->mtu - sim_header_len(&m->packet);

	return m->packet.len <= room ? 1 : DIV_ROUND_UP(m->packet.len, room & ~7U);
}

static bool is_lost(const struct sim_message *m)
{
	for (u32 i = fragments(m); i; i--)
		if (sim_chance(m->iface->net->loss))
			return true;
	return !m->iface->net->up;
}

static void schedule_arrival(struct sim_message *m, struct sim_node *sender, struct sim_iface *to)
{
	struct sim_net *net = to->net;

	m->sender = sender;
	m->iface = to;
	sim_event_by(&m->arrival,
		     sim.now + net->delay + (net->jitter ? sim_random(net->jitter + 1) : 0));
}

static void transmit_to_all(struct sim_message *m)
{
	sim_for_each_iface(to, m->iface->net)
		if (to != m->iface && !is_lost(m))
			schedule_arrival(sim_message_new(&m->packet), m->sender, to);
	free(m);
}

void sim_transmit(struct sim_message *m)
{
	struct sim_iface *to = sim_net_owner(m->iface->net, &m->packet.via);

	if (rsvp_addr_is_multicast(&m->packet.dst)) {
		transmit_to_all(m);
		return;
	}
	if (!to || to == m->iface || is_lost(m)) {
		sim_log("  which is lost");
		free(m);
		return;
	}
	if (sim_chance(to->net->duplication))
		schedule_arrival(sim_message_new(&m->packet), m->sender, to);
	schedule_arrival(m, m->sender, to);
}

static int route(struct sim_node *node, struct rsvp_packet *packet)
{
	struct rsvp_route found;
	int err = rsvp_host_route(&node->host, &packet->dst, packet->ifindex, &found);

	if (err && packet->ifindex)
		err = rsvp_host_route(&node->host, &packet->dst, 0, &found);
	if (err)
		return err;
	packet->via = found.via;
	packet->ifindex = found.ifindex;
	return 0;
}

/* What holds for everything that a router sends, whatever it was sent. */
static void inspect(struct sim_message *m)
{
	const struct rsvp_packet *packet = &m->packet;
	enum rsvp_parse_result result = rsvp_msg_parse(&m->msg, m->data, packet->len);

	if (sim.verbose)
		sim_log("%s sends %s by net %u to %s: %s", m->sender->name,
			rsvp_msg_type_name(m->data[1]), m->iface->net->number,
			sim_addr_text(&packet->dst), sim_classes(m));
	if (result != RSVP_PARSE_OK) {
		sim_dump(m);
		FAIL("%s sent a bad message: %s", m->sender->name, rsvp_parse_result_name(result));
	}
	/* A Notify with Router Alert is another's, on its way. So may a hidden message be. */
	if ((m->msg.type != RSVP_MSG_NOTIFY || !packet->router_alert) &&
	    (!packet->level || m->msg.send_ttl == packet->ttl)) {
		EXPECT(m->msg.hdr->checksum || rsvp_msg_obj(&m->msg, RSVP_CLASS_INTEGRITY));
		EXPECT_EQ(m->msg.send_ttl, packet->ttl);
	}
	EXPECT(packet->ttl);
	EXPECT(rsvp_addr_same_family(&packet->src, &packet->dst));
	if (!sim.uncaptured)
		sim_capture(packet);
	sim_seed_message(m);
}

/* It arrives where the LSP ends, as if it had crossed only the last net. */
static bool tunnel(struct sim_node *node, struct sim_message *m)
{
	struct rsvp_output output = rsvp_group_output(m->packet.tunnel);
	const struct sim_trace *trace = sim_trace_output(node, &output);

	m->packet.tunnel = NULL;
	if (!trace->egress)
		return false;
	m->iface = trace->out[trace->n_hops - 1];
	sim_for_each_iface(iface, m->iface->net)
		if (iface->node == trace->egress)
			m->packet.via = iface->addrs.list[0].addr;
	m->packet.ttl -= min_t(u32, trace->n_hops, m->packet.ttl) - 1;
	return true;
}

int rsvp_host_send(struct rsvp_host *host, const struct rsvp_packet *given)
{
	struct rsvp_packet packet = *given;
	struct sim_node *node = host->node;
	struct sim_message *m;

	if (!node->alive)
		return -ENETDOWN;
	if (packet.len + sim_header_len(&packet) > U16_MAX)
		return -EMSGSIZE;
	if (packet.tunnel)
		packet.ifindex = node->ifaces[0]->ifindex;
	else if (rsvp_addr_is_zero(&packet.via) && !rsvp_addr_is_multicast(&packet.dst) &&
		 route(node, &packet))
		return -ENETUNREACH;
	if (shim_fault())
		return -ENOMEM;
	m = sim_message_new(&packet);
	m->sender = node;
	m->iface = sim_iface_at(node, packet.ifindex);
	m->arrival.when = sim.now;
	EXPECT(m->iface);
	sim.fragmented += fragments(m) > 1;
	if (!sim.unchecked)
		inspect(m);
	if ((sim.tap && !sim.tap(m)) || (packet.tunnel && !tunnel(node, m)))
		free(m);
	else
		sim_transmit(m);
	return 0;
}

static bool may_take(struct sim_node *node)
{
	if (node->taken_at != sim.now)
		node->taken = 0;
	node->taken_at = sim.now;
	return !node->speed || node->taken < node->speed;
}

static struct sim_message *first_queued(struct sim_node *node)
{
	struct list_head *queue = &node->input[list_empty(&node->input[0])];

	return list_first_entry_or_null(queue, struct sim_message, list);
}

static void dequeue(struct sim_message *m)
{
	m->iface->queued--;
	list_del(&m->list);
}

void sim_input_flush(struct sim_node *node)
{
	for (struct sim_message *m; (m = first_queued(node)); free(m))
		dequeue(m);
}

void sim_serve(struct sim_event *wake)
{
	struct sim_node *node = container_of(wake, struct sim_node, wake);
	struct sim_message *m;
	u64 next;

	if (node->away) {
		sim_input_flush(node);
		return;
	}
	for (u32 i = 0; i < BATCH && may_take(node) && (m = first_queued(node)); i++) {
		dequeue(m);
		node->taken++;
		rsvp_receive(node->r, &m->packet);
		free(m);
	}
	next = rsvp_run(node->r);
	if (first_queued(node))
		next = min(next, sim.now + !may_take(node));
	if (next != RSVP_NEVER)
		sim_event_by(wake, next);
}

static void enqueue(struct sim_node *node, struct sim_message *m)
{
	struct rsvp_addr from;
	bool urgent = rsvp_classify(&m->packet, &from);

	if (node->speed && !urgent && m->iface->queued >= node->config.max.input_queue) {
		node->input_drops++;
		free(m);
		return;
	}
	m->iface->queued++;
	m->packet.ifindex = m->iface->ifindex;
	m->packet.via = (struct rsvp_addr){};
	list_add_tail(&m->list, &node->input[!urgent]);
	sim_event_by(&node->wake, sim.now);
}

static void replicate(struct sim_node *node, const struct sim_message *m)
{
	struct rsvp_mroute tree;

	if (rsvp_host_mroute(&node->host, &m->packet.src, &m->packet.dst, &tree) ||
	    tree.ifindex_in != m->iface->ifindex || m->packet.ttl <= 1)
		return;
	for (u32 i = 0; i < tree.n_out; i++) {
		struct sim_message *copy = sim_message_new(&m->packet);

		copy->packet.ttl--;
		copy->sender = m->sender;
		copy->iface = sim_iface_at(node, tree.out[i].ifindex);
		sim_transmit(copy);
	}
}

static void forward(struct sim_node *node, struct sim_message *m)
{
	if (rsvp_addr_is_multicast(&m->packet.dst))
		replicate(node, m);
	m->packet.ifindex = 0;
	if (node->kind == SIM_PUPPET ||
	    (m->packet.level &&
	     rsvp_host_is_local(&node->host, &m->packet.dst, rsvp_addr_bits(&m->packet.dst))) ||
	    m->packet.ttl-- <= 1 || route(node, &m->packet)) {
		free(m);
		return;
	}
	m->iface = sim_iface_at(node, m->packet.ifindex);
	sim_transmit(m);
}

/* As in the module, the engine sees no hidden message whose route stays inside. */
static bool passes_hidden(struct sim_node *node, const struct sim_message *m)
{
	const struct rsvp_addr *dst = &m->packet.dst;
	struct rsvp_route route;

	if (!m->packet.level || !m->iface->level)
		return m->packet.level;
	return !rsvp_addr_is_multicast(dst) &&
	       !rsvp_host_is_local(&node->host, dst, rsvp_addr_bits(dst)) &&
	       !rsvp_host_route(&node->host, dst, 0, &route) &&
	       sim_iface_at(node, route.ifindex)->level >= m->packet.level;
}

static void arrive(struct sim_event *event)
{
	struct sim_message *m = container_of(event, struct sim_message, arrival);
	const struct rsvp_addr *dst = &m->packet.dst;
	struct sim_node *node = m->iface->node;

	if (!node->alive || !m->iface->net->up) {
		free(m);
		return;
	}
	if (node->listening)
		sim_record(node, m);
	if (m->iface->enabled && !passes_hidden(node, m) &&
	    (m->packet.router_alert || rsvp_host_is_local(&node->host, dst, rsvp_addr_bits(dst))))
		enqueue(node, m);
	else
		forward(node, m);
}
