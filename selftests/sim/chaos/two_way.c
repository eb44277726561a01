// SPDX-License-Identifier: GPL-2.0
/*
 * Circuits and bidirectional packet LSPs, both ways round a ring with too few
 * channels, some of whose links are TE links with a control network that fails
 * by itself. It has a storm of its own, as the others' checks know one direction.
 */
#include "chaos.h"
#include "optics.h"

#define LSPS		24
#define CHANNELS	5
#define SETTLE_LIMIT	MINUTES(10)

struct lsp {
	char name[8];
	u32 head, step, n_hops;
	bool circuit, two_way;
};

static struct lsp lsps[LSPS];
static u32 bad_answers;		/* per cent */

static struct sim_node *node_at(const struct lsp *lsp, u32 hop)
{
	return sim.nodes[(lsp->head + hop * lsp->step) % sim.n_nodes];
}

static const char *end_name(const struct sim_node *near, const struct sim_node *far)
{
	static char name[2 * SIM_NAME_SIZE];

	sprintf(name, "%s.%s", near->name, far->name);
	return name;
}

static bool exists(const struct lsp *lsp)
{
	return lsp->n_hops && rsvp_lsp_find(node_at(lsp, 0)->r, lsp->name);
}

static void driver(struct sim_question *question)
{
	if (!sim_chance(bad_answers))
		sim_connect_all(question);
	else if (sim_chance(50))
		sim_answer(question, RSVP_VERDICT_REFUSE, NULL);
}

static struct rsvp_addr addr_in(const struct sim_addrs *addrs)
{
	return *sim_addrs_first(addrs, !sim.v6, false);
}

/* The neighbour is signalled on the LAN: at its address there, or at its routed id. */
static void make_te_end(struct sim_iface *near, const struct sim_iface *far, bool routed)
{
	struct rsvp_addr on_lan = addr_in(&far->node->ifaces[far->node->n_ifaces - 1]->addrs);

	near->config.ends = (struct rsvp_link_ends){
		.control = routed ? addr_in(&far->node->loopback) : on_lan,
		.address = addr_in(&near->addrs),
		.remote_address = addr_in(&far->addrs),
	};
	sim_link_apply(near);
	if (routed)
		sim_route(near->node->name, far->node->name, sim_addr_text(&on_lan));
}

static void add_control_network(u32 te_per_cent)
{
	char names[64] = "";

	sim_for_each_node(node)
		sprintf(strchr(names, 0), "%s ", node->name);
	sim_lan(names);
	for (u32 i = 0; i < sim.n_nodes; i++) {
		struct sim_iface **ends = sim.nets[i]->ifaces;
		bool routed = sim_chance(50);

		if (!sim_chance(te_per_cent))
			continue;
		make_te_end(ends[0], ends[1], routed);
		make_te_end(ends[1], ends[0], routed);
	}
}

static void build_ring(u32 routers)
{
	struct rsvp_link_abilities *can = &sim.link_config.can;
	char text[32];

	sim.v6 = sim_chance(50);
	sim.link_config.long_refresh = 0;
	sim.link_config.refresh_reduction = sim_chance(70);
	can->n_switching = 2;
	can->switching[0] = RSVP_SWITCH_PSC1;
	can->switching[1] = RSVP_SWITCH_LSC;
	sim_channel_count(&sim.link_config, CHANNELS);
	for (u32 i = 0; i < routers; i++) {
		sprintf(text, "n%u-n%u", i, (i + 1) % routers);
		sim_topology(text);
		sim.nets[i]->delay = 1 + sim_random(10);
	}
	sim_for_each_node(node) {
		SIM_ROUTER_SET(node->name, label_conversion, sim_chance(40));
		SIM_ROUTER_SET(node->name, notify_egress, sim_chance(30));
		sim_driver(node->name, driver);
	}
	add_control_network(CHAOS_PICK(0, 50, 50, 100));
}

static void give_tail(const struct lsp *lsp)
{
	struct sim_node *egress = node_at(lsp, lsp->n_hops);

	if (rsvp_tail_find(egress->r, lsp->name))
		sim_tail_del(egress->name, lsp->name);
	sim_tail_add(egress->name, lsp->name, node_at(lsp, 0)->name, lsp->name,
		     lsp->circuit ? 100 + lsp - lsps : 0);
}

static void add(struct lsp *lsp)
{
	struct rsvp_lsp_config *config;
	char hops[128] = "";

	*lsp = (struct lsp){ .head = sim_random(sim.n_nodes), .circuit = sim_chance(70) };
	sprintf(lsp->name, "t%u", (u8)(lsp - lsps));
	lsp->step = sim_chance(50) ? 1 : sim.n_nodes - 1;
	lsp->n_hops = 1 + sim_random(sim.n_nodes - 1);
	lsp->two_way = !lsp->circuit || sim_chance(70);
	for (u32 i = 0; i < lsp->n_hops; i++)
		sprintf(strchr(hops, 0), "%s ", end_name(node_at(lsp, i + 1), node_at(lsp, i)));
	config = sim_lsp_config(lsp->name, node_at(lsp, lsp->n_hops)->name, hops);
	config->gmpls.switching = lsp->circuit ? RSVP_SWITCH_LSC : 0;
	config->gmpls.bidirectional = lsp->two_way;
	config->gmpls.waveband = lsp->circuit && sim_chance(15);
	config->gmpls.width = lsp->circuit && sim_chance(25) ? 2 : 0;
	config->bandwidth = MBIT(sim_random(4));
	config->notify = sim_chance(50);
	sim_lsp_add(node_at(lsp, 0)->name, config);
	give_tail(lsp);
}

static void change(const struct lsp *lsp)
{
	struct rsvp_lsp_config *config = sim_lsp_edit(node_at(lsp, 0)->name, lsp->name);

	config->bandwidth = MBIT(sim_random(4));
	sim_lsp_set(node_at(lsp, 0)->name, config);
}

static void disturb(u32 what)
{
	struct sim_iface *iface = chaos_iface();

	if (what < 2) {
		sim_carrier(iface->net, !iface->net->up || what);
	} else if (what < 4) {
		iface->net->loss = CHAOS_PICK(0, 0, 30);
		iface->net->jitter = CHAOS_PICK(0, 30);
	} else if (what == 4) {
		rsvp_channel_lost(iface->node->r, sim_link(iface), 1 + sim_random(CHANNELS));
	} else if (what == 5) {
		sim_crash(iface->node);
		sim_boot(iface->node);
		sim_driver(iface->node->name, driver);
	} else {
		bad_answers = CHAOS_PICK(0, 0, 20);
		chaos_fail_one_in = CHAOS_PICK(0, 0, 50);
	}
}

static void act(void)
{
	struct lsp *lsp = &lsps[sim_random(LSPS)];

	if (sim_chance(25))
		disturb(sim_random(7));
	else if (!exists(lsp))
		add(lsp);
	else if (sim_chance(50))
		change(lsp);
	else
		sim_lsp_del(node_at(lsp, 0)->name, lsp->name);
}

/* A bit for each channel of a label. */
static u32 channels_of(const struct rsvp_obj *label)
{
	u32 bits = 0;

	if (label && label->ctype == RSVP_CTYPE_LABEL_WAVEBAND)
		return 2 * BIT(rsvp_obj_word(label, 2)) - BIT(rsvp_obj_word(label, 1));
	for (u32 i = 0; label && i < rsvp_label_words(label); i++)
		bits |= BIT(rsvp_obj_word(label, i));
	return bits;
}

/* The channels that an interface's cross-connects send or receive on, each once. */
static u32 channels_used(const struct sim_iface *iface, bool sent)
{
	struct rsvp_sender_info *senders;
	u32 used = 0;

	for (u32 i = RSVP_WAYS * chaos_senders(iface->node, &senders); i--;) {
		const struct rsvp_way_info *way = &senders[i / RSVP_WAYS].gmpls.ways[i % RSVP_WAYS];
		u32 ifindex = sent ? way->ifindex_out : way->ifindex_in, bits;

		if (!way->connect_id || ifindex != iface->ifindex)
			continue;
		bits = channels_of(sent ? way->label_out : way->label_in);
		if (used & bits)
			FAIL("%s uses a channel of net %u twice", iface->node->name,
			     iface->net->number);
		used |= bits;
	}
	return used;
}

static u32 channels_taken(const struct sim_iface *iface)
{
	return channels_used(iface, true) | channels_used(iface, false);
}

static bool find_sender(const struct lsp *lsp, u32 hop, struct rsvp_sender_info *found)
{
	struct rsvp_sender_info *senders, head;

	rsvp_sender_info(node_at(lsp, 0)->r, sim_lsp_info(node_at(lsp, 0)->name, lsp->name).active,
			 &head);
	for (u32 i = chaos_senders(node_at(lsp, hop), &senders); i--;) {
		*found = senders[i];
		if (!memcmp(&found->path.sender, &head.path.sender, sizeof(head.path.sender)))
			return true;
	}
	return false;
}

static bool ways_join(const struct rsvp_way_info *from, const struct rsvp_way_info *to,
		      const struct sim_node *at)
{
	return from->connected && to->connected &&
	       rsvp_label_equal(from->label_out, to->label_in) &&
	       (at->config.label_conversion || !to->label_out ||
		channels_of(to->label_in) == channels_of(to->label_out));
}

static bool circuit_is_whole(const struct lsp *lsp)
{
	struct rsvp_sender_info near, far;

	for (u32 i = 0; i < lsp->n_hops; i++)
		if (!find_sender(lsp, i, &near) || !find_sender(lsp, i + 1, &far) ||
		    !ways_join(near.gmpls.ways, far.gmpls.ways, node_at(lsp, i + 1)) ||
		    (lsp->two_way && !ways_join(&far.gmpls.ways[RSVP_REVERSE],
						&near.gmpls.ways[RSVP_REVERSE], node_at(lsp, i))))
			return false;
	return true;
}

/* Two neighbouring channels, free all the way in both directions, suit any circuit. */
static bool has_room(const struct lsp *lsp)
{
	u32 free = 2 * BIT(CHANNELS) - 2;

	for (u32 i = 0; i < lsp->n_hops; i++)
		free &= ~channels_taken(sim_iface(end_name(node_at(lsp, i), node_at(lsp, i + 1))));
	return free & (free >> 1);
}

static bool lsp_is_right(const struct lsp *lsp)
{
	struct sim_node *head = node_at(lsp, 0), *egress = node_at(lsp, lsp->n_hops);

	if (lsp->circuit && !sim_lsp_is_up(head->name, lsp->name))
		return !has_room(lsp);
	if (lsp->circuit)
		return circuit_is_whole(lsp);
	return sim_trace(head->name, lsp->name)->egress == egress &&
	       sim_trace_back(egress->name, lsp->name)->egress == head;
}

static u64 bandwidth_due(const struct sim_iface *iface)
{
	u64 sum = 0;

	for (const struct lsp *lsp = lsps; lsp < lsps + LSPS; lsp++) {
		if (!exists(lsp) || !sim_lsp_is_up(node_at(lsp, 0)->name, lsp->name))
			continue;
		for (u32 i = 0; i < lsp->n_hops; i++) {
			struct sim_iface *out = sim_iface(end_name(node_at(lsp, i),
								   node_at(lsp, i + 1)));

			if (out == iface || (lsp->two_way && out->net == iface->net))
				sum += sim_lsp_edit(node_at(lsp, 0)->name, lsp->name)->bandwidth;
		}
	}
	return sum;
}

static const char *problem(void)
{
	for (const struct lsp *lsp = lsps; lsp < lsps + LSPS; lsp++)
		if (exists(lsp) && !lsp_is_right(lsp))
			return lsp->name;
	sim_for_each_node(node)
		sim_for_each_iface(iface, node)
			if (chaos_link_info(iface).reserved != bandwidth_due(iface))
				return "a link's sum";
	return NULL;
}

static void storm(void)
{
	for (int i = 0; i < 150; i++) {
		act();
		chaos_run(sim_random(CHAOS_PICK(1, 1, 5, 20, 1000)));
		sim_for_each_node(node)
			sim_for_each_iface(iface, node)
				channels_taken(iface);
	}
}

static void settle(void)
{
	u64 deadline = sim.now + SETTLE_LIMIT;

	bad_answers = 0;
	chaos_mend_nets();
	/* A router that crashed has forgotten its tails. */
	for (const struct lsp *lsp = lsps; lsp < lsps + LSPS; lsp++)
		if (exists(lsp) && !rsvp_tail_find(node_at(lsp, lsp->n_hops)->r, lsp->name))
			give_tail(lsp);
	for (u32 passes = 0; passes < 2;) {
		sim_run(SECONDS(7));
		passes = problem() ? 0 : passes + 1;
		if (!passes && sim.now > deadline)
			FAIL("%s is not as it should be", problem());
	}
}

SIM_CASE_SEEDS(ring_of_circuits_and_two_way_lsps, 6)
{
	build_ring(3 + sim_random(4));
	storm();
	settle();
	sim_for_each_node(node)
		sim_lsps_del(node->name);
	SIM_UNTIL(sim_is_empty(), SETTLE_LIMIT);
	sim_for_each_node(node)
		sim_for_each_iface(iface, node)
			EXPECT(!chaos_link_info(iface).channels_in &&
			       !chaos_link_info(iface).channels_out);
}
