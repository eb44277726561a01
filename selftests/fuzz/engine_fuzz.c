// SPDX-License-Identifier: GPL-2.0
/*
 * A router in the simulator, under a script of messages, time, link events and
 * commands (sim/script.h). All the simulator's checks apply, its audit too.
 */
#include <net/checksum.h>

#include "flow_steps.h"
#include "protect.h"
#include "script.h"

#define STEPS_MAX 200

static const u8 *input;
static size_t input_left;

/* The third and the fourth share a LAN. */
static const char * const peers[] = { "up.r", "down.r", "other.r", "fourth.r" };
static const char * const links[] = { "r.up", "r.down", "r.other", "r.fourth" };

static struct sim_iface *link_of(u8 arg)
{
	return sim_iface(links[arg & SCRIPT_PEER_MASK]);
}

static void mend(u8 *data, u32 len)
{
	struct rsvp_hdr *hdr = (void *)data;
	u32 at = sizeof(*hdr), part;

	for (; hdr->type == RSVP_MSG_BUNDLE && at + sizeof(*hdr) <= len; at += part) {
		part = rsvp_hdr_len((void *)(data + at));
		if (!part || part % 4)
			break;
		((struct rsvp_hdr *)(data + at))->checksum = 0;
	}
	hdr->length = htons(len);
	hdr->checksum = 0;
	hdr->checksum = ip_compute_csum(data, len);
}

static void message(u8 arg)
{
	u32 len = input_left < 8 ? input_left : min_t(size_t, input[6] << 8 | input[7], input_left);
	struct sim_message *m = sim_raw(peers[arg & SCRIPT_PEER_MASK], input, len);

	input += len;
	input_left -= len;
	if (len >= 8 && !(arg & SCRIPT_AS_IT_IS))
		mend(m->data, len);
	if (len >= 8 && arg & SCRIPT_ALERT)
		sim_alert(m);
	if (!rsvp_addr_same_family(&m->packet.src, &m->packet.dst))
		return;
	if (m->packet.router_alert)
		m->packet.level = arg >> SCRIPT_LEVEL_SHIFT & 3;
	if (arg & SCRIPT_LOW_TTL)
		m->packet.ttl = 1;
	sim_inject(m);
}

static void wait(u8 arg)
{
	sim_run(script_wait(arg));
}

static void carrier(u8 arg)
{
	static const u32 mtus[] = { 68, 576, 1280, 9000 };
	struct sim_net *net = link_of(arg)->net;

	if (arg & 4)
		sim_mtu(net, mtus[arg >> 3 & 3]);
	else
		sim_carrier(net, !net->up);
}

/* The simulator's helpers expect their own calls to succeed. */
static void without_faults(void (*call)(struct sim_iface *iface), struct sim_iface *iface)
{
	shim_heap.fail_at = 0;
	call(iface);
}

static void enable(u8 arg)
{
	without_faults(link_of(arg)->enabled ? sim_disable : sim_enable, link_of(arg));
}

static void link_settings(u8 arg)
{
	struct sim_iface *iface = link_of(arg);

	iface->config.bandwidth_set = arg & 0x0c;
	iface->config.bandwidth = MBIT(arg >> 2 & 3);
	iface->config.drain = arg & 0x10;
	iface->config.refresh_reduction ^= !!(arg & 0x20);
	iface->config.hello = arg & 0x40 ? SECONDS(9) : 0;
	iface->config.hello_node_id = arg & 0x80;
	if (iface->enabled)
		without_faults(sim_link_apply, iface);
}

static void route(u8 arg)
{
	const char *via = peers[arg & SCRIPT_PEER_MASK];

	if (arg & 4)
		sim_routes_flush("r");
	else
		sim_route("r", "down", arg & 8 ? NULL : via);
}

/* The router id of up or down becomes one of r's addresses, or ceases to be. */
static void address(u8 arg)
{
	const char *name = arg & 1 ? "down" : "up";
	struct rsvp_addr addr = sim_addr(name);

	if (rsvp_host_is_local(&sim_node("r")->host, &addr, rsvp_addr_bits(&addr)))
		sim_addr_del("r", name);
	else
		sim_addr_add("r", name);
}

static void put_lsp(const struct rsvp_lsp_config *config)
{
	if (rsvp_lsp_find(sim_node("r")->r, config->name))
		sim_lsp_try_set("r", config);
	else
		sim_lsp_try_add("r", config);
}

static void lsp(u8 arg)
{
	static const char * const routes[] = { NULL, "down.r", "other.r loose down", NULL };
	const char *name = arg & 1 ? "t1" : "t0";
	struct rsvp_lsp_config *config = sim_lsp_config(name, "down", routes[arg >> 1 & 3]);

	config->dynamic = (arg >> 1 & 3) == 3;
	config->bandwidth = MBIT(arg >> 3 & 3);
	config->hold_priority = arg & 0x20 ? 1 : 7;
	config->setup_priority = config->hold_priority;
	config->soft_preemption = arg & 0x40;
	config->style = arg & 0x80 ? RSVP_RESV_STYLE_FF : RSVP_RESV_STYLE_SE;
	put_lsp(config);
}

static void lsp_del(u8 arg)
{
	const char *name = arg & 1 ? "t1" : "t0";
	struct rsvp_lsp *found = rsvp_lsp_find(sim_node("r")->r, name);

	if (found && arg & 2)
		rsvp_lsp_reoptimize(sim_node("r")->r, found);
	else if (found)
		sim_lsp_del("r", name);
}

static void agent(u8 arg)
{
	sim_agent("r", arg & 15, NULL);
}

static void answer(u8 arg)
{
	if (sim_node("r")->n_questions)
		sim_answer(sim_last_question("r"), (arg >> 2) % 3,
			   arg & 0x80 ? "other.r loose down.r" : peers[arg & SCRIPT_PEER_MASK]);
}

static void key(u8 arg)
{
	struct rsvp_router *r = sim_node("r")->r;
	struct rsvp_key_config config;
	struct rsvp_why why;

	rsvp_key_config_init(&config);
	config.name.id = arg >> 2 & 1;
	config.name.ifindex = link_of(arg)->ifindex;
	config.handshake = arg & 8;
	config.algo = (arg >> 4) % 3;
	if (rsvp_key_find(r, &config.name))
		rsvp_key_del(r, rsvp_key_find(r, &config.name));
	else
		rsvp_key_add(r, &config, (const u8 *)"secret", 6, &why);
}

static void fail(u8 arg)
{
	shim_fail_nth(1 + arg % 32);
}

static void fibres(u8 arg)
{
	shim_heap.fail_at = 0;
	if (sim_node("r")->n_ifaces < SIM_FIBRES)
		sim_fibres();
}

static void optics(u8 arg)
{
	shim_heap.fail_at = 0;
	SIM_ROUTER_SET("r", label_conversion, !(arg & SCRIPT_NO_CONVERSION));
	sim_driver("r", arg & SCRIPT_SLOW_DRIVER ? NULL : sim_connect_all);
	sim_for_each_iface(iface, sim_node("r")) {
		struct rsvp_link_config config = iface->config;

		config.can.n_switching = arg & SCRIPT_PACKETS_TOO ? 2 : 1;
		config.can.switching[0] = arg & SCRIPT_TDM ? RSVP_SWITCH_TDM : RSVP_SWITCH_LSC;
		config.can.switching[1] = RSVP_SWITCH_PSC1;
		config.can.mirror = arg & SCRIPT_MIRROR;
		sim_channel_count(&config, 8 - (arg >> SCRIPT_FEWER_SHIFT));
		sim_link_try(iface, &config);
	}
}

/* Something befalls any one link, be it a TE link or not. */
static void light(u8 arg)
{
	struct sim_node *node = sim_node("r");
	struct sim_iface *iface = node->ifaces[(arg & 15) % node->n_ifaces];
	struct rsvp_link_config config = iface->config;
	struct rsvp_link *link = sim_link(iface);
	u32 what = arg >> 4;

	if (!link) {
		without_faults(sim_enable, iface);
	} else if (what < 8) {
		rsvp_channel_lost(node->r, link, what + 1);
	} else if (what < 10) {
		rsvp_link_signal(node->r, link, what & 1);
	} else if (what < 12) {
		sim_carrier(iface->net, what & 1);
	} else if (what == 12) {
		without_faults(sim_disable, iface);
	} else {
		config.bandwidth_set = true;
		config.bandwidth = MBIT(what - 13);
		sim_link_try(iface, &config);
	}
}

static void tail(u8 arg)
{
	const char *name = arg & 2 ? "back1" : "back0";

	if (rsvp_tail_find(sim_node("r")->r, name))
		sim_tail_del("r", name);
	else
		sim_tail_try_add("r", name, "up", arg & 4 ? "t1" : "", arg & 1 ? 99 : 0);
}

static void generalized(u8 arg)
{
	static const u8 kinds[] = { 0, RSVP_SWITCH_LSC, RSVP_SWITCH_LSC, RSVP_SWITCH_TDM };
	struct rsvp_lsp_config *config = sim_lsp_config(arg & 1 ? "t1" : "t0", "down", NULL);
	struct rsvp_hop_config hop = {
		.addr = sim_addr("down.r"),
		.prefix_len = BY_FAMILY(32, 128),
		.has_label = arg & 0x20,
		.has_upstream_label = arg & 0x40,
		.label = arg & 6 ? 2 : 500,
		.upstream_label = arg & 6 ? 3 : 100001,
	};
	u32 kind = arg >> 1 & 3;

	config->gmpls.switching = kinds[kind];
	config->gmpls.waveband = kind == 2;
	config->gmpls.width = kind == 2 ? 3 : 0;
	if (kind == 3)
		config->gmpls.sonet = (struct rsvp_sonet){ .signal = 1, .multiplier = 2 };
	config->gmpls.bidirectional = arg & 8;
	config->bandwidth = MBIT(arg >> 7);
	config->hops = &hop;
	config->n_hops = !!(arg & 0x10);
	put_lsp(config);
}

/* Its working path goes by down, and its backup by other. t1 may share t0's. */
static void protected(u8 arg)
{
	struct rsvp_lsp_config *config = sim_lsp_config(arg & 1 ? "t1" : "t0", "down", "down.r");
	struct rsvp_recovery_config *recovery = &config->recovery;
	u32 type = arg >> 1 & 7;

	config->bandwidth = MBIT(1);
	config->gmpls.bidirectional = arg & 0x10;
	config->gmpls.switching = arg & 0x20 ? RSVP_SWITCH_LSC : 0;
	recovery->wait_to_restore = SECONDS(1);
	recovery->hold_off = arg & 0x40 ? 100 : 0;
	if (type && type <= RSVP_RECOVERY_FULL_REROUTE) {
		recovery->type = type;
		sim_backup_hops(config, arg & 0x80 ? NULL : "other.r");
	} else {
		recovery->type = RSVP_RECOVERY_ONE_TO_N;
		recovery->extra_traffic = type;
		config->n_hops = !type;
		strcpy(recovery->share, "t0");
	}
	put_lsp(config);
}

static void recovery_command(u8 arg)
{
	struct rsvp_lsp *found = rsvp_lsp_find(sim_node("r")->r, arg & 1 ? "t1" : "t0");
	struct rsvp_why why;

	if (found)
		rsvp_lsp_command(sim_node("r")->r, found, arg >> 1 & 7, &why);
}

/* Refuses the oldest Path that down holds, and names one label that would do. */
static void objection(u8 arg)
{
	static u8 buf[1024] __aligned(4);
	struct sim_message *path = sim_take("down", RSVP_MSG_PATH);
	u32 label = (arg >> 4) + (arg & 8 ? 100000 : 0);
	struct rsvp_error_spec error = {
		.node = sim_addr("down"),
		.flags = arg & RSVP_ERROR_F_STATE_REMOVED,
		.code = RSVP_ERR_ROUTING,
		.value = arg & 1 ? RSVP_ROUTING_NO_LABEL : RSVP_ROUTING_BAD_LABEL,
	};
	struct rsvp_writer w;

	if (!path)
		return;
	rsvp_writer_init(&w, buf, sizeof(buf));
	rsvp_msg_begin(&w, RSVP_MSG_PATH_ERR, path->msg.flags, 255);
	rsvp_put_obj(&w, rsvp_msg_obj(&path->msg, RSVP_CLASS_SESSION));
	rsvp_put_error_spec(&w, &error);
	rsvp_put_label_range(&w, RSVP_CLASS_ACCEPTABLE_LABEL_SET, RSVP_CTYPE_LABEL_GENERALIZED,
			     &(struct rsvp_label_range){ label, label, arg & 2 });
	rsvp_put_obj(&w, rsvp_msg_obj(&path->msg, RSVP_CLASS_SENDER_TEMPLATE));
	sim_inject(sim_raw("down.r", buf, rsvp_msg_finish(&w)));
}

static void put_flow(struct rsvp_writer *w, const struct rsvp_msg *path, u8 arg)
{
	const struct rsvp_obj *suggested = rsvp_msg_obj(path, RSVP_CLASS_SUGGESTED_LABEL);
	const struct rsvp_obj *request = rsvp_msg_obj(path, RSVP_CLASS_LABEL_REQUEST);
	const struct rsvp_obj *tspec = rsvp_msg_obj(path, RSVP_CLASS_SENDER_TSPEC);
	bool general = request && request->ctype == RSVP_CTYPE_REQUEST_GENERALIZED;
	struct rsvp_sender_key sender;
	struct rsvp_tspec spec;

	rsvp_get_sender(rsvp_msg_obj(path, RSVP_CLASS_SENDER_TEMPLATE), &sender);
	rsvp_get_tspec(tspec, &spec);
	if (tspec->ctype == RSVP_CTYPE_SONET)
		rsvp_put_label_as(w, RSVP_CLASS_FLOWSPEC, tspec);
	else
		rsvp_put_flowspec(w, &spec);
	rsvp_put_filter(w, &sender);
	if (suggested && rsvp_obj_len(suggested) < 256 && !(arg & 0x40))
		rsvp_put_label_as(w, RSVP_CLASS_LABEL, suggested);
	else
		rsvp_put_label_word(w, RSVP_CLASS_LABEL, 1 + general, arg & 0x40 ? 3 : 500);
}

/* Answers the oldest Path that a puppet holds, in ways that no mutation would find. */
static void reply(u8 arg)
{
	static u8 buf[1024] __aligned(4);
	const char *peer = peers[arg & SCRIPT_PEER_MASK];
	struct sim_message *path = sim_take(peer, RSVP_MSG_PATH);
	struct rsvp_hop hop = { .addr = sim_addr(peer) };
	const struct rsvp_obj *id_obj;
	struct rsvp_message_id id;
	struct rsvp_writer w;
	u32 start;

	if (!path)
		return;
	rsvp_writer_init(&w, buf, sizeof(buf));
	rsvp_msg_begin(&w, arg & 4 ? RSVP_MSG_RESV_TEAR : RSVP_MSG_RESV, path->msg.flags, 255);
	id_obj = rsvp_msg_obj(&path->msg, RSVP_CLASS_MESSAGE_ID);
	if (id_obj && arg & 0x18) {
		rsvp_get_message_id(id_obj, &id);
		(arg & 8 ? rsvp_put_ack : rsvp_put_nack)(&w, id.epoch, id.id);
	}
	rsvp_put_obj(&w, rsvp_msg_obj(&path->msg, RSVP_CLASS_SESSION));
	start = w.len;
	rsvp_put_hop(&w, &hop);
	rsvp_add_tlvs_of(&w, start, rsvp_msg_obj(&path->msg, RSVP_CLASS_HOP));
	rsvp_put_time_values(&w, SECONDS(30));
	rsvp_put_style(&w, arg & 0x20 ? RSVP_STYLE_FF : RSVP_STYLE_SE);
	put_flow(&w, &path->msg, arg);
	sim_inject(sim_raw(peer, buf, rsvp_msg_finish(&w)));
}

/* Takes a mode of graceful restart, and restarts if that is "on". */
static void restart(u8 arg)
{
	struct sim_node *node = sim_node("r");

	shim_heap.fail_at = 0;
	node->config.graceful_restart = (arg & SCRIPT_MODE_MASK) % 3;
	node->config.recovery_time = SECONDS(1 + (arg >> SCRIPT_RECOVERY_SHIFT));
	sim_router_apply(node);
	if (node->config.graceful_restart == RSVP_RESTART_MODE_ON)
		sim_restart(node);
}

/* A bypass round down, or an LSP that wants one; and an agent for what is lacking. */
static void repair(u8 arg)
{
	struct rsvp_lsp_config *config;

	config = arg & 1 ? sim_lsp_config("t1", "down", "down.r") :
			   sim_lsp_config("t0", "down", "other.r loose down");
	config->repair.bypass = arg & 1 ? 0 : sim_iface("r.down")->ifindex;
	config->repair.protect = arg & 1 ? 1 + (arg >> 1 & 1) : 0;
	config->repair.method = (arg >> 2 & 3) % 3;
	put_lsp(config);
	shim_heap.fail_at = 0;
	SIM_ROUTER_SET("r", detour, arg >> 4 & 1);
	if (arg & 0x20)
		sim_agent("r", BIT(RSVP_UPCALL_KIND_LSP_PATH) | BIT(RSVP_UPCALL_KIND_DETOUR), NULL);
}

static void (* const steps[SCRIPT_STEP_MASK + 1])(u8 arg) = {
	[SCRIPT_MESSAGE] = message,	[SCRIPT_WAIT] = wait,
	[SCRIPT_CARRIER] = carrier,	[SCRIPT_ENABLE] = enable,
	[SCRIPT_LINK] = link_settings,	[SCRIPT_ROUTE] = route,
	[SCRIPT_ADDRESS] = address,	[SCRIPT_LSP] = lsp,
	[SCRIPT_LSP_DEL] = lsp_del,	[SCRIPT_AGENT] = agent,
	[SCRIPT_ANSWER] = answer,	[SCRIPT_KEY] = key,
	[SCRIPT_FAIL] = fail,		[SCRIPT_REPLY] = reply,
	[SCRIPT_FIBRES] = fibres,	[SCRIPT_OPTICS] = optics,
	[SCRIPT_LIGHT] = light,		[SCRIPT_TAIL] = tail,
	[SCRIPT_GENERALIZED] = generalized, [SCRIPT_OBJECTION] = objection,
	[SCRIPT_PROTECTED] = protected,	[SCRIPT_RECOVERY_COMMAND] = recovery_command,
	[SCRIPT_FLOW] = flow_step,	[SCRIPT_MROUTE] = mroute_step,
	[SCRIPT_RESTART] = restart,
	[SCRIPT_REPAIR] = repair,
	[SCRIPT_REGION] = region_step,
};

static void start(u8 settings)
{
	struct rsvp_router_config *config;

	sim_start(1, settings & SCRIPT_IPV6);
	sim.link_config.refresh_reduction = settings & SCRIPT_REFRESH_REDUCTION;
	if (!(settings & SCRIPT_HELLO))
		sim.link_config.hello = 0;
	sim_topology("*up-r-*down");
	sim_lan("*other r *fourth");
	config = &sim_node("r")->config;
	config->resv_confirm = settings & SCRIPT_CONFIRM;
	config->egress_label = (settings >> SCRIPT_EGRESS_LABEL_SHIFT) % 3;
	config->drain_timeout = SECONDS(10);
	if (settings & SCRIPT_TIGHT_LIMITS) {
		config->label_max = config->label_min + 1;
		config->max = (struct rsvp_limits){
			.states = 4, .nbr_states = 3, .nbrs = 3, .session_senders = 2,
			.input_queue = 2, .output_queue = 2, .upcalls = 1, .message_size = 512,
			.route_length = 4, .error_rate = 2, .nack_rate = 2,
		};
	}
	sim_router_apply(sim_node("r"));
}

/* A dump reads every state, and so finds one that points at freed memory. */
static void dump(void)
{
	struct rsvp_router *r = sim_node("r")->r;
	struct rsvp_nbr_info info;
	struct rsvp_nbr *nbr;

	for (unsigned long at = 0, i = 0; rsvp_sender_next(r, &at); at++)
		sim_sender("r", i++);
	dump_flows(r);
	for (unsigned long at = 0; (nbr = rsvp_nbr_next(r, &at)); at++)
		rsvp_nbr_info(nbr, &info);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	if (!size)
		return 0;
	sim.verbose = getenv("SIM_VERBOSE");
	start(data[0]);
	input = data + 1;
	input_left = size - 1;
	for (int i = 0; i < STEPS_MAX && input_left >= 2; i++) {
		void (*step)(u8 arg) = steps[input[0] & SCRIPT_STEP_MASK];

		input += 2;
		input_left -= 2;
		if (step)
			step(input[-1]);
	}
	sim_run(SIM_MOMENT);
	dump();
	sim_finish();
	return 0;
}
