// SPDX-License-Identifier: GPL-2.0
/* Defaults, and the checks that a setting must pass. */
#include "proto/head/lsp.h"
#include "proto/label.h"
#include "proto/segment/segment.h"
#include "wire/wire.h"

#define SECONDS	1000
#define MINUTES	(60 * SECONDS)
/* In microseconds. */
#define DELAY_MAX	100000000

void rsvp_router_config_init(struct rsvp_router_config *config)
{
	*config = (struct rsvp_router_config){
		.label_min		= 100000,
		.label_max		= RSVP_LABEL_LAST,
		.egress_label		= RSVP_EGRESS_LABEL_IMPLICIT_NULL,
		.policy_default		= RSVP_VERDICT_ADMIT,
		.upcall_timeout		= 5 * SECONDS,
		.soft_preemption_time	= 30 * SECONDS,	/* RFC 5712 7 */
		.notify_interval	= 1,		/* RFC 3473 4.3.2 */
		.deletion_timeout	= 30 * SECONDS,	/* RFC 3473 7.2.2 */
		.wait_to_restore	= MINUTES,
		.blockade		= 10,
		.aggregate_block	= 1000000,
		.aggregate_turnaround	= true,
		.flow_priority		= RSVP_DEFAULT_FLOW_PRIORITY,
		.graceful_restart	= RSVP_RESTART_MODE_HELPER,
		.restart_time		= 2 * MINUTES,
		.recovery_time		= 2 * MINUTES,
		.notify_send		= true,
		.ttl_propagate		= true,
		.label_conversion	= true,
		.auto_bypass		= true,
		.max = {
			.states		= 2000000,
			.nbr_states	= 1500000,
			.nbrs		= 4096,
			.session_senders = 64,
			.input_queue	= 4096,
			.output_queue	= 4000000,
			.upcalls	= 16384,
			.message_size	= U16_MAX,
			.route_length	= 768,
			.error_rate	= 10000,
			.nack_rate	= 100000,
		},
	};
}

void rsvp_link_config_init(struct rsvp_link_config *config)
{
	*config = (struct rsvp_link_config){
		.subscription		= 100,
		.refresh		= RSVP_DEFAULT_REFRESH,
		.long_refresh		= RSVP_DEFAULT_LONG_REFRESH,
		.hello			= 9 * SECONDS,
		.retransmit_interval	= 500,
		.retransmit_increase	= 100,
		.retransmit_limit	= 7,
		.window			= 256,
		.summary_check		= 25,
		.summary_limit		= 100,
		.region_level		= 1,
		.refresh_reduction	= true,
		.bundle			= true,
		.can.protection		= RSVP_LINK_F_UNPROTECTED,
	};
}

void rsvp_lsp_config_init(struct rsvp_lsp_config *config)
{
	*config = (struct rsvp_lsp_config){
		.setup_priority	= RSVP_PRIORITY_LOWEST,
		.record_route	= true,
		.style		= RSVP_RESV_STYLE_SE,
		.recovery.hold_off = RSVP_TIME_DEFAULT,
		.recovery.wait_to_restore = RSVP_TIME_DEFAULT,
	};
}

static const u8 schemes[] = {
	[RSVP_RECOVERY_ONE_PLUS_ONE]		= RSVP_SCHEME_1_PLUS_1,
	[RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR]	= RSVP_SCHEME_1_PLUS_1_BIDIR,
	[RSVP_RECOVERY_ONE_TO_N]		= RSVP_SCHEME_1_TO_N,
	[RSVP_RECOVERY_REROUTE]			= RSVP_SCHEME_REROUTE,
	[RSVP_RECOVERY_SHARED_MESH]		= RSVP_SCHEME_REROUTE,
	[RSVP_RECOVERY_FULL_REROUTE]		= RSVP_SCHEME_FULL_REROUTE,
};

u8 rsvp_scheme_of(enum rsvp_recovery type)
{
	return schemes[type];
}

enum rsvp_recovery rsvp_recovery_of(u8 scheme)
{
	u32 type;

	for (type = 0; type < ARRAY_SIZE(schemes); type++)
		if (schemes[type] == scheme)
			return type;
	return RSVP_RECOVERY_NONE;
}

static bool between(u64 value, u64 least, u64 most)
{
	return value >= least && value <= most;
}

static bool names_a_node(const struct rsvp_addr *addr)
{
	return !rsvp_addr_is_multicast(addr) && !rsvp_addr_is_link_local(addr);
}

static const char *limits_problem(const struct rsvp_limits *max)
{
	if (!max->states || !max->nbr_states || !max->nbrs || !max->input_queue ||
	    !max->output_queue || !max->upcalls || !max->route_length ||
	    !max->error_rate || !max->nack_rate)
		return "a limit must be at least 1";
	if (!between(max->session_senders, 2, 1024))
		return "the limit of senders in a session must be 2 to 1024";
	if (!between(max->message_size, 512, U16_MAX))
		return "the limit of a message's size must be 512 to 65535";
	return NULL;
}

static const char *router_problem(const struct rsvp_router_config *config)
{
	if (!names_a_node(&config->id4) || !names_a_node(&config->id6))
		return "a router id must be a global unicast address";
	if (!rsvp_label_is_real(config->label_min) ||
	    !between(config->label_max, config->label_min, RSVP_LABEL_LAST))
		return "labels must be an ascending range within 16-1048575";
	if (config->policy_default == RSVP_VERDICT_ABSTAIN)
		return "the default policy must admit or refuse";
	if (!between(config->upcall_timeout, 10, 10 * MINUTES))
		return "the upcall timeout must be 10ms to 10min";
	if (config->notify_interval > 10 * SECONDS)
		return "the notify interval must be at most 10s";
	if (!between(config->deletion_timeout, 10, 60 * MINUTES))
		return "the deletion timeout must be 10ms to 60min";
	if (!between(config->blockade, 1, 1000))
		return "a blockade must last 1 to 1000 refresh periods";
	if (config->restart_time != RSVP_RESTART_FOREVER &&
	    !between(config->restart_time, 100, 1440 * MINUTES))
		return "the restart time must be 100ms to 1440min, or infinite";
	if (!between(config->recovery_time, 100, 1440 * MINUTES))
		return "the recovery time must be 100ms to 1440min";
	if (config->hold_off > 1440 * MINUTES || config->wait_to_restore > 1440 * MINUTES)
		return "hold-off and wait-to-restore must be at most 1440min";
	if (config->dscp_controlled_load >= RSVP_DSCPS || config->dscp_guaranteed >= RSVP_DSCPS)
		return "a DSCP must be at most 63";
	if (!between(config->aggregate_block, 8, RSVP_RATE_MAX))
		return "an aggregate's block must be 8bit to 320tbit";
	if (config->aggregate_hold > 1440 * MINUTES)
		return "an aggregate's hold time must be at most 1440min";
	return limits_problem(&config->max);
}

static const char *ends_problem(const struct rsvp_link_ends *ends)
{
	static const struct rsvp_link_ends none;
	bool numbered = !rsvp_addr_is_zero(&ends->address);

	if (rsvp_addr_is_zero(&ends->control))
		return memcmp(ends, &none, sizeof(none)) ?
		       "a TE link needs its neighbour's control address" : NULL;
	if (!names_a_node(&ends->control) || !names_a_node(&ends->address) ||
	    !names_a_node(&ends->remote_address) || !names_a_node(&ends->remote_router))
		return "a TE link's addresses must be global unicast addresses";
	if (!rsvp_addr_is_zero(&ends->remote_router) && !rsvp_addr_is_v4(&ends->remote_router))
		return "the remote router id of a TE link must be an IPv4 address";
	if (numbered == rsvp_addr_is_zero(&ends->remote_address))
		return "a numbered TE link needs both its address and the remote one";
	if (!numbered && (rsvp_addr_is_zero(&ends->remote_router) || !ends->remote_id))
		return "an unnumbered TE link needs the remote router id and interface id";
	if (!ends->component != !ends->remote_component)
		return "a component link needs both its id and the remote one";
	if (ends->component && !numbered && !ends->id)
		return "the components of an unnumbered bundle need the bundle's id";
	return NULL;
}

static const char *abilities_problem(const struct rsvp_link_abilities *can)
{
	u32 i;

	if (can->n_switching > RSVP_LINK_KINDS_MAX || can->n_encodings > RSVP_LINK_KINDS_MAX ||
	    can->n_gpids > RSVP_LINK_KINDS_MAX)
		return "a link has at most 16 switching types, encodings and G-PIDs";
	if (can->protection & ~RSVP_LINK_FLAGS)
		return "that is no kind of link protection";
	if (can->n_channels > RSVP_CHANNELS_MAX)
		return "a link has at most 1024 channels";
	for (i = 1; i < can->n_channels; i++)
		if (can->channels[i] <= can->channels[i - 1])
			return "channels must ascend, each given once";
	return NULL;
}

static const char *link_problem(const struct rsvp_link_config *config)
{
	if (config->bandwidth_set && config->bandwidth > RSVP_RATE_MAX &&
	    config->bandwidth != RSVP_RATE_UNLIMITED)
		return "bandwidth must be at most 320tbit";
	if (config->subscription > 10000)
		return "subscription must be at most 10000 per cent";
	if (!between(config->refresh, 10, 1440 * MINUTES))
		return "refresh must be 10ms to 1440min";
	if (config->long_refresh && !between(config->long_refresh, 10, 1440 * MINUTES))
		return "the long refresh must be off, or 10ms to 1440min";
	if (config->hello && !between(config->hello, 10, 60 * MINUTES))
		return "hello must be off, or 10ms to 60min";
	if (!between(config->retransmit_interval, 10, MINUTES))
		return "the retransmit interval must be 10ms to 60s";
	if (config->retransmit_increase > 1000)
		return "the retransmit increase must be at most 1000 per cent";
	if (!between(config->retransmit_limit, 1, 15))
		return "the retransmit limit must be 1 to 15";
	if (config->summary_check > U8_MAX || config->summary_limit > U8_MAX)
		return "a number of summary refreshes must be at most 255";
	if (!between(config->window, 1, U16_MAX))
		return "the window must be 1 to 65535 messages";
	if (config->latency > DELAY_MAX || config->guaranteed_delay > DELAY_MAX)
		return "a link's latency and delay must be at most 100s";
	if (!between(config->region_level, 1, RSVP_LEVELS))
		return "a region's level must be 1 to 32";
	return ends_problem(&config->ends) ?: abilities_problem(&config->can);
}

static const char *hops_problem(const struct rsvp_lsp_config *config)
{
	u32 i;

	if (config->n_hops > RSVP_HOPS_MAX || config->n_exclude_nodes > RSVP_HOPS_MAX ||
	    config->n_exclude_links > RSVP_HOPS_MAX)
		return "a path or a list of exclusions has at most 255 entries";
	if (config->dynamic && config->n_hops)
		return "a path is either dynamic or a list of hops";

	for (i = 0; i < config->n_hops; i++) {
		const struct rsvp_hop_config *hop = &config->hops[i];

		if (hop->unnumbered && !rsvp_addr_is_v4(&hop->addr))
			return "an unnumbered hop is named by an IPv4 router id";
		if (hop->loose && (hop->has_label || hop->has_upstream_label))
			return "a loose hop cannot have a label";
		if (hop->has_upstream_label && !config->gmpls.bidirectional)
			return "only a bidirectional LSP has upstream labels";
		if (!hop->unnumbered && !rsvp_addr_same_family(&hop->addr, &config->to))
			return "the hops must be of the destination's address family";
		if (!names_a_node(&hop->addr))
			return "a hop must be a global unicast address or prefix";
		if (hop->prefix_len > rsvp_addr_bits(&hop->addr))
			return "a hop's prefix is longer than its address";
	}
	return NULL;
}

static const char *gmpls_problem(const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_gmpls *gmpls = &config->gmpls;
	u32 i;

	if (!rsvp_lsp_is_circuit(config) && (gmpls->waveband || gmpls->width > 1 || gmpls->port))
		return "a waveband, a width and a port need a switching type other than psc";
	if (gmpls->width > RSVP_CHANNELS_MAX)
		return "a circuit is at most 1024 channels wide";
	if (gmpls->link_protection & ~RSVP_LINK_FLAGS)
		return "that is no kind of link protection";
	if (gmpls->sonet.signal && gmpls->switching != RSVP_SWITCH_TDM)
		return "a SONET/SDH signal needs the switching type tdm";
	if (gmpls->sonet.signal && !rsvp_sonet_rate(&gmpls->sonet))
		return "the signal type is unknown, or its multiplier is zero";
	if (config->n_label_set > RSVP_HOPS_MAX)
		return "a label set has at most 255 entries";
	for (i = 0; i < config->n_label_set; i++)
		if (config->label_set[i].first > config->label_set[i].last)
			return "a range of labels must ascend";
	return NULL;
}

static bool is_a_wait(u32 time)
{
	return time <= 1440 * MINUTES || time == RSVP_TIME_DEFAULT;
}

static const char *recovery_problem(const struct rsvp_lsp_config *config)
{
	const struct rsvp_recovery_config *recovery = &config->recovery;
	struct rsvp_lsp_config backup = *config;

	if (recovery->type > RSVP_RECOVERY_FULL_REROUTE)
		return "that is no type of recovery";
	if (!recovery->type && recovery->n_backup)
		return "a backup needs a type of recovery";
	if (recovery->type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR && !config->gmpls.bidirectional)
		return "1+1-bidir needs a bidirectional LSP";
	if (!is_a_wait(recovery->hold_off) || !is_a_wait(recovery->wait_to_restore))
		return "hold-off and wait-to-restore must be at most 1440min";
	if (recovery->share[0] && (recovery->type != RSVP_RECOVERY_ONE_TO_N || recovery->n_backup))
		return "only a 1:n LSP without a backup of its own can share another's";
	if (!strcmp(recovery->share, config->name))
		return "an LSP cannot share its own backup";
	if (recovery->extra_traffic && (!recovery->share[0] || config->n_hops || config->dynamic))
		return "extra traffic has no path, and needs the LSP whose backup it shares";
	backup.dynamic = false;
	backup.hops = recovery->backup;
	backup.n_hops = recovery->n_backup;
	return hops_problem(&backup);
}

static const char *segments_problem(const struct rsvp_lsp_config *config)
{
	struct rsvp_lsp_config all = *config;

	all.dynamic = false;
	all.hops = config->segments.hops;
	all.n_hops = config->segments.n_hops;
	return hops_problem(&all) ?: rsvp_segments_problem(config);
}

static const char *repair_problem(const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_repair *repair = &config->repair;

	if (repair->bandwidth > RSVP_RATE_MAX)
		return "bandwidth must be at most 320tbit";
	if (repair->hop_limit >= U8_MAX)
		return "the hop limit of backup paths must be at most 254";
	if ((repair->protect || repair->bypass) &&
	    (rsvp_lsp_is_circuit(config) || config->gmpls.bidirectional))
		return "fast reroute is for LSPs that carry packets one way";
	if (repair->protect && !config->record_route)
		return "fast reroute needs the route to be recorded";
	if (repair->bypass &&
	    (repair->protect || config->recovery.type || config->segments.n ||
	     rsvp_lsp_is_generalized(config)))
		return "a bypass must be a plain MPLS LSP, with no protection of its own";
	return NULL;
}

static const char *lsp_problem(const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_wishes *wishes = &config->wishes;

	if (!config->name[0])
		return "an LSP needs a name";
	if (rsvp_addr_is_zero(&config->to) || !names_a_node(&config->to))
		return "the destination must be a global unicast address";
	if (!rsvp_addr_is_zero(&config->from) &&
	    (!names_a_node(&config->from) || !rsvp_addr_same_family(&config->from, &config->to)))
		return "the source must be a global unicast address of the destination's family";
	if (!names_a_node(&config->notify_addr))
		return "the node to notify must have a global unicast address";
	if (config->bandwidth > RSVP_RATE_MAX || wishes->auto_bw_max > RSVP_RATE_MAX)
		return "bandwidth must be at most 320tbit";
	if (wishes->auto_bw_max && wishes->auto_bw_min > wishes->auto_bw_max)
		return "auto-bandwidth's minimum is above its maximum";
	if (config->setup_priority > RSVP_PRIORITY_LOWEST ||
	    config->hold_priority > RSVP_PRIORITY_LOWEST)
		return "priorities are 0 (strongest) to 7";
	/* RFC 3209 4.7.3: two such LSPs would preempt each other for ever. */
	if (config->setup_priority < config->hold_priority)
		return "the set-up priority must not be stronger (lower) than the holding priority";
	if (config->style == RSVP_RESV_STYLE_WF)
		return "an LSP's style is SE or FF";
	return gmpls_problem(config) ?: hops_problem(config) ?: repair_problem(config) ?:
	       recovery_problem(config) ?: segments_problem(config);
}

static int verdict(const char *problem, struct rsvp_why *why)
{
	return problem ? rsvp_refuse(why, -EINVAL, problem) : 0;
}

int rsvp_router_check(const struct rsvp_router_config *config, struct rsvp_why *why)
{
	return verdict(router_problem(config), why);
}

int rsvp_link_check(const struct rsvp_link_config *config, struct rsvp_why *why)
{
	return verdict(link_problem(config), why);
}

int rsvp_lsp_check(const struct rsvp_lsp_config *config, struct rsvp_why *why)
{
	return verdict(lsp_problem(config), why);
}
