// SPDX-License-Identifier: GPL-2.0
/*
 * Protected LSPs of every type, whose two paths go opposite ways round a ring, and
 * borrowers of their spare bandwidth. It has a storm of its own, as the others'
 * checks know one path for each LSP.
 */
#include "chaos.h"
#include "protect.h"

#define LSPS		16
#define RATE		MBIT(10)
#define SETTLE_LIMIT	MINUTES(15)

struct lsp {
	char name[8];
	struct sim_node *head, *egress;
	u32 step;			/* of its working path */
	enum rsvp_recovery type;
	bool two_way, extra, circuit;
	const struct lsp *owner;	/* of the backup that it shares */
};

static struct lsp lsps[LSPS];
/* A router that has crashed gives out labels that its neighbours still use for others. */
static bool crashes;

static bool exists(const struct lsp *lsp)
{
	return lsp->head && lsp->head->r && rsvp_lsp_find(lsp->head->r, lsp->name);
}

static struct lsp *existing_from(struct lsp *lsp)
{
	while (lsp < lsps + LSPS && !exists(lsp))
		lsp++;
	return lsp < lsps + LSPS ? lsp : NULL;
}

#define for_each_lsp(it) \
	for (struct lsp *(it) = existing_from(lsps); (it); (it) = existing_from((it) + 1))

static struct sim_node *beside(const struct sim_node *node, u32 step)
{
	u32 i = 0;

	while (sim.nodes[i] != node)
		i++;
	return sim.nodes[(i + step) % sim.n_nodes];
}

/* As hops for the settings, or else as the routers of a trace. */
static const char *way_round(const struct sim_node *from, const struct sim_node *to, u32 step,
			     bool as_hops)
{
	static char text[128];

	strcpy(text, as_hops ? "" : from->name);
	for (; from != to; from = beside(from, step)) {
		sprintf(strchr(text, 0), " %s", beside(from, step)->name);
		if (as_hops)
			sprintf(strchr(text, 0), ".%s", from->name);
	}
	return text;
}

static void give_tail(const struct lsp *lsp)
{
	struct rsvp_router *r = lsp->egress->r;

	if (r && rsvp_tail_find(r, lsp->name))
		sim_tail_del(lsp->egress->name, lsp->name);
	if (r && lsp->two_way && !lsp->extra)
		sim_tail_add(lsp->egress->name, lsp->name, lsp->head->name, lsp->name,
			     lsp->circuit ? 100 + lsp - lsps : 0);
}

static void invent(struct lsp *lsp)
{
	const struct lsp *other = &lsps[sim_random(LSPS)];
	u32 number = lsp - lsps;

	if (lsp->egress && lsp->egress->r && rsvp_tail_find(lsp->egress->r, lsp->name))
		sim_tail_del(lsp->egress->name, lsp->name);
	if (exists(other) && other->type == RSVP_RECOVERY_ONE_TO_N && !other->owner) {
		*lsp = *other;
		lsp->owner = other;
		lsp->extra = sim_chance(40);
	} else {
		*lsp = (struct lsp){ .head = chaos_node(), .type = sim_random(7) };
		lsp->egress = beside(lsp->head, 1 + sim_random(sim.n_nodes - 1));
		lsp->circuit = sim_chance(30);
		lsp->step = sim_chance(50) ? 1 : sim.n_nodes - 1;
		lsp->two_way = lsp->type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR || sim_chance(60);
	}
	sprintf(lsp->name, "t%u", (u8)number);
}

static void add(struct lsp *lsp)
{
	struct rsvp_lsp_config *config;

	invent(lsp);
	if (!lsp->head->r)
		return;
	config = sim_lsp_config(lsp->name, lsp->egress->name, NULL);
	if (!lsp->extra)
		sim_lsp_hops(config, way_round(lsp->head, lsp->egress, lsp->step, true));
	config->bandwidth = RATE;
	config->hold_priority = lsp->type ? sim_random(2) : 7;
	config->gmpls.bidirectional = lsp->two_way;
	config->gmpls.switching = lsp->circuit ? RSVP_SWITCH_LSC : 0;
	config->gmpls.port = lsp->circuit ? 200 + lsp - lsps : 0;
	config->recovery.type = lsp->type;
	config->recovery.extra_traffic = lsp->extra;
	config->recovery.hold_off = CHAOS_PICK(0, 0, 0, 300);
	config->recovery.wait_to_restore = CHAOS_PICK(0, 100, SECONDS(5));
	if (lsp->owner)
		strcpy(config->recovery.share, lsp->owner->name);
	else if (lsp->type)
		sim_backup_hops(config, way_round(lsp->head, lsp->egress, sim.n_nodes - lsp->step,
						  true));
	sim_lsp_add(lsp->head->name, config);
	give_tail(lsp);
}

static void del(const struct lsp *gone)
{
	rsvp_lsp_wind_up(gone->head->r, sim_lsp_find(gone->head->name, gone->name), sim_chance(30));
	sim_lsp_del(gone->head->name, gone->name);
	for_each_lsp(lsp)
		if (lsp->owner == gone)
			del(lsp);
}

static void command(const struct lsp *lsp, enum rsvp_recovery_command command)
{
	struct rsvp_why why;

	sim_log("chaos: %s is told %d", lsp->name, command);
	rsvp_lsp_command(lsp->head->r, sim_lsp_find(lsp->head->name, lsp->name), command, &why);
}

static void change(const struct lsp *lsp)
{
	struct rsvp_lsp_config *config = sim_lsp_edit(lsp->head->name, lsp->name);

	config->soft_preemption ^= true;
	sim_lsp_set(lsp->head->name, config);
}

static void resize(struct sim_iface *iface, u64 size)
{
	iface->config.bandwidth_set = true;
	iface->config.bandwidth = size;
	if (chaos_has_link(iface))
		sim_link_apply(iface);
}

static void disturb(u32 what)
{
	struct sim_iface *iface = chaos_iface();

	if (what < 4) {
		sim_carrier(iface->net, what > 0);
	} else if (what < 6) {
		iface->net->loss = CHAOS_PICK(0, 0, 30);
		iface->net->jitter = CHAOS_PICK(0, 30);
	} else if (what == 6) {
		resize(iface, RATE * CHAOS_PICK(2, 4, 8, 100));
	} else if (what == 7 && crashes) {
		sim_crash(iface->node);
		sim_boot(iface->node);
	} else if (what == 8) {
		sim_restart(iface->node);
	} else {
		chaos_fail_one_in = CHAOS_PICK(0, 0, 50);
	}
	sim_driver(iface->node->name, sim_connect_all);
}

static void act(void)
{
	struct lsp *lsp = &lsps[sim_random(LSPS)];

	if (sim_chance(35))
		disturb(sim_random(10));
	else if (!exists(lsp))
		add(lsp);
	else if (sim_chance(60))
		command(lsp, sim_random(RSVP_RECOVERY_COMMAND_REVERT + 1));
	else if (sim_chance(60))
		change(lsp);
	else
		del(lsp);
}

static void storm(void)
{
	for (int i = 0; i < 120; i++) {
		act();
		chaos_run(sim_random(CHAOS_PICK(1, 5, 20, 300, 3000)));
		for_each_lsp(lsp)
			if (!crashes && sim_trace(lsp->head->name, lsp->name)->copies > 1)
				FAIL("%s doubles its packets", lsp->name);
	}
}

static bool is_whole(const struct lsp *lsp, u32 step)
{
	const struct sim_node *node;
	char name[2 * SIM_NAME_SIZE];

	for (node = lsp->head; node != lsp->egress; node = beside(node, step)) {
		sprintf(name, "%s.%s", node->name, beside(node, step)->name);
		if (!sim_net(name)->up)
			return false;
	}
	return true;
}

/* By the cross-connect that the head-end's port receives from, or else sends into. */
static bool circuit_takes(const struct lsp *lsp, u32 step)
{
	struct rsvp_recovery_info info = sim_recovery(lsp->head->name, lsp->name);
	const struct rsvp_sender *sender = sim_lsp_info(lsp->head->name, lsp->name).active;
	bool backup = step != lsp->step;
	struct rsvp_sender_info head;
	struct rsvp_way_info *way;

	if (!sender || !sim_lsp_is_up(lsp->head->name, lsp->name) ||
	    info.on_backup != backup)
		return false;
	rsvp_sender_info(lsp->head->r, sender, &head);
	way = &head.gmpls.ways[lsp->two_way ? RSVP_REVERSE : RSVP_FORWARD];
	return way->connected &&
	       (lsp->two_way ? way->ifindex_out : way->ifindex_in) == 200 + lsp - lsps;
}

static bool takes(const struct lsp *lsp, u32 step)
{
	if (lsp->circuit)
		return circuit_takes(lsp, step);
	return !strcmp(sim_trace(lsp->head->name, lsp->name)->path,
		       way_round(lsp->head, lsp->egress, step, false)) &&
	       (!lsp->two_way || lsp->extra ||
		!strcmp(sim_trace_back(lsp->egress->name, lsp->name)->path,
			way_round(lsp->egress, lsp->head, sim.n_nodes - step, false)));
}

/* Of the LSPs that need one backup, exactly one has it. */
static bool backup_is_used_once(const struct lsp *owner, bool by_extra)
{
	u32 users = 0;

	for_each_lsp(lsp)
		if ((lsp == owner || lsp->owner == owner) && takes(lsp, sim.n_nodes - lsp->step))
			users += lsp->extra == by_extra ? 1 : 2;
	return users == 1;
}

static bool is_right(const struct lsp *lsp)
{
	struct rsvp_lsp_info info = sim_lsp_info(lsp->head->name, lsp->name);
	bool working = is_whole(lsp, lsp->step), backup = is_whole(lsp, sim.n_nodes - lsp->step);

	if (working && !lsp->extra)
		return takes(lsp, lsp->step) &&
		       info.recovery.ready == (backup && lsp->type &&
					       lsp->type != RSVP_RECOVERY_FULL_REROUTE);
	if (!backup || !lsp->type)
		return info.state != RSVP_STATE_UP;
	return backup_is_used_once(lsp->owner ?: lsp, working);
}

static const struct lsp *problem(void)
{
	for_each_lsp(lsp)
		if (!is_right(lsp))
			return lsp;
	return NULL;
}

static void give_up(const struct lsp *lsp)
{
	struct rsvp_recovery_info info = sim_recovery(lsp->head->name, lsp->name);

	if (lsp->two_way && !lsp->extra && !lsp->circuit)
		printf("# it comes back by %s\n",
		       sim_trace_back(lsp->egress->name, lsp->name)->path);
	printf("# its paths are in states %d and %d; on the backup: %d, for cause %d\n",
	       info.working.state, info.backup.state, info.on_backup, info.cause);
	FAIL("%s, of type %d and with the backup of %s, takes %s", lsp->name, lsp->type,
	     (lsp->owner ?: lsp)->name, sim_trace(lsp->head->name, lsp->name)->path);
}

/* One link may stay down, which leaves every LSP a way. */
static void settle(void)
{
	u64 deadline = sim.now + SETTLE_LIMIT;
	u32 cut = sim_random(sim.n_nets + 1);

	sim_log("chaos: calm");
	for (u32 i = 0; i < sim.n_nets; i++) {
		sim.nets[i]->loss = 0;
		sim.nets[i]->jitter = 0;
		sim_carrier(sim.nets[i], i != cut);
		sim_for_each_iface(iface, sim.nets[i])
			resize(iface, 100 * RATE);
	}
	for_each_lsp(lsp) {
		command(lsp, RSVP_RECOVERY_COMMAND_CLEAR);
		if (!rsvp_tail_find(lsp->egress->r, lsp->name))
			give_tail(lsp);
	}
	for (u32 passes = 0; passes < 2;) {
		sim_run(SECONDS(11));
		passes = problem() ? 0 : passes + 1;
		if (!passes && sim.now > deadline)
			give_up(problem());
	}
}

SIM_CASE_SEEDS(ring_of_protected_lsps, 5)
{
	u32 routers = 3 + sim_random(5);
	char text[32];

	sim.v6 = sim_chance(50);
	sim.routing_delay = CHAOS_PICK(0, 100, SECONDS(20));
	sim.link_config.long_refresh = 0;
	sim.link_config.hello = CHAOS_PICK(SECONDS(1), SECONDS(9));
	sim.link_config.refresh_reduction = sim_chance(70);
	sim.link_config.can.n_switching = 2;
	sim.link_config.can.switching[0] = RSVP_SWITCH_PSC1;
	sim.link_config.can.switching[1] = RSVP_SWITCH_LSC;
	sim_channel_count(&sim.link_config, 2 * LSPS);
	for (u32 i = 0; i < routers; i++) {
		sprintf(text, "n%u-n%u", i, (i + 1) % routers);
		sim_topology(text);
		sim.nets[i]->delay = 1 + sim_random(10);
	}
	sim_for_each_node(node) {
		sim_graceful(node->name);
		sim_driver(node->name, sim_connect_all);
	}
	for (int i = 0; i < 2; i++) {
		crashes = i;
		storm();
		settle();
	}
	sim_for_each_node(node)
		sim_lsps_del(node->name);
	SIM_UNTIL(sim_is_empty(), SETTLE_LIMIT);
}
