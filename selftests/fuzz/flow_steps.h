/* SPDX-License-Identifier: GPL-2.0 */
/* The steps of engine_fuzz.c for IP flows: their local ends, and multicast routes. */
#ifndef FUZZ_FLOW_STEPS_H
#define FUZZ_FLOW_STEPS_H

#include "region.h"
#include "script.h"

/* Each of these adds its object, or else changes or deletes it. */

static void flow_sender_step(struct rsvp_router *r, u8 arg)
{
	struct rsvp_local_sender_config config;
	struct rsvp_local_sender *local;
	struct rsvp_why why;

	config = sim_source_config("r", arg & 1 ? "group1" : "down", MBIT(1 + (arg >> 1 & 3)));
	config.sender = sim_flow_key(arg & 8 ? "up" : "r");
	local = rsvp_local_sender_find(r, &config.session, &config.sender);
	if (!local)
		rsvp_local_sender_add(r, &config, &why);
	else if (arg & 0x10)
		rsvp_local_sender_set(r, local, &config, &why);
	else
		rsvp_local_sender_del(r, local);
}

static void reservation_step(struct rsvp_router *r, u8 arg, u32 portid)
{
	static const enum rsvp_style styles[] = { RSVP_STYLE_FF, RSVP_STYLE_SE, RSVP_STYLE_WF };
	enum rsvp_style style = styles[(arg >> 1 & 3) % 3];
	struct rsvp_reservation_config config;
	struct rsvp_reservation *reservation;
	struct rsvp_why why;

	config = sim_receiver_config(arg & 1 ? "group1" : "down", style,
				     (arg & 6) < 4 ? "up" : "", arg & 8 ? MBIT(2) : KBIT(64));
	config.by.portid = portid;
	if (arg & 0x20)
		config.flowspec.service = RSVP_SERVICE_GUARANTEED;
	reservation = rsvp_reservation_find(r, &config.session, portid, NULL);
	if (!reservation)
		rsvp_reservation_add(r, &config, &why);
	else if (arg & 0x10)
		rsvp_reservation_set(r, reservation, &config, &why);
	else
		rsvp_reservation_del(r, reservation);
}

static void proxy_step(struct rsvp_router *r, u8 arg)
{
	struct rsvp_proxy_config config = {
		.prefix = sim_addr("down"),
		.prefix_len = arg & 1 ? 0 : 32,
		.service = arg & 2 ? RSVP_SERVICE_GUARANTEED : RSVP_SERVICE_CONTROLLED_LOAD,
	};
	struct rsvp_proxy *proxy = rsvp_proxy_find(r, &config.prefix, config.prefix_len);
	struct rsvp_why why;

	if (proxy)
		rsvp_proxy_del(r, proxy);
	else
		rsvp_proxy_add(r, &config, &why);
}

static void flow_step(u8 arg)
{
	struct rsvp_router *r = sim_node("r")->r;

	if (arg >> 6 == 0)
		flow_sender_step(r, arg);
	else if (arg >> 6 == 1)
		proxy_step(r, arg);
	else
		reservation_step(r, arg, arg >> 6);
}

static void mroute_step(u8 arg)
{
	struct rsvp_tree tree = {
		sim_addr(arg & SCRIPT_FROM_DOWN ? "down" : "up"), sim_flow_addr("group1"),
	};
	struct sim_node *node = sim_node("r");
	struct rsvp_mroute route = {};

	for (u32 i = 0; i < 3; i++) {
		if (i == (arg & SCRIPT_PEER_MASK))
			route.ifindex_in = node->ifaces[i]->ifindex;
		if (arg >> SCRIPT_OUT_SHIFT & BIT(i))
			route.out[route.n_out++].ifindex = node->ifaces[i]->ifindex;
	}
	sim_mroute_set(node, &tree, &route);
}

static void region_step(u8 arg)
{
	struct rsvp_static_config config = {
		.to = sim_addr("down"),
		.dscp = EF,
		.bandwidth = arg & SCRIPT_FIXED ? MBIT(2) : 0,
	};
	struct sim_node *node = sim_node("r");
	struct rsvp_aggregate *aggregate = rsvp_static_find(node->r, &config.to, EF);
	struct rsvp_lsp *lsp = rsvp_lsp_next(node->r, &(unsigned long){ 0 });
	struct rsvp_router_config router = *rsvp_router_config(node->r);
	struct rsvp_lsp_info info;
	struct rsvp_why why;

	for (u32 i = 0; i < 3; i++) {
		struct sim_iface *iface = node->ifaces[i];

		iface->config.region = arg & BIT(i) ? RSVP_REGION_INTERIOR : RSVP_REGION_EXTERIOR;
		iface->config.region_level = i == 1 && arg & SCRIPT_NESTED ? 2 : 1;
		if (sim_link(iface))
			rsvp_link_set(node->r, sim_link(iface), &iface->config, &why);
	}
	router.dscp_controlled_load = arg & SCRIPT_MAPPED ? EF : 0;
	rsvp_router_set(node->r, &router, &why);

	if (lsp && arg & SCRIPT_RIDING) {
		rsvp_lsp_info(lsp, &info);
		strcpy(config.lsp, info.config->name);
	}
	if (aggregate && arg & SCRIPT_STATIC)
		rsvp_static_set(node->r, aggregate, &config, &why);
	else if (aggregate)
		rsvp_static_del(node->r, aggregate);
	else if (arg & SCRIPT_STATIC)
		rsvp_static_add(node->r, &config, &why);
}

static void dump_flows(struct rsvp_router *r)
{
	struct rsvp_reservation *reservation;
	struct rsvp_aggregate *aggregate;
	struct rsvp_aggregate_info info;
	struct rsvp_flow_sender *sender;

	for (unsigned long at = 0; (aggregate = rsvp_aggregate_next(r, &at)); at++)
		rsvp_aggregate_info(aggregate, &info);
	for (unsigned long at = 0; (sender = rsvp_flow_sender_next(r, &at)); at++)
		rsvp_host_flow_sender_event(&sim_node("r")->host, sender, RSVP_CHANGE_SET);
	for (unsigned long at = 0; (reservation = rsvp_reservation_next(r, &at)); at++)
		sim_receiver_info(reservation);
}

#endif
