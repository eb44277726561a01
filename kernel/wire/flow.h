/* SPDX-License-Identifier: GPL-2.0 */
/* The flow descriptors of Resv, ResvErr, ResvTear and ResvConf. */
#ifndef RSVP_WIRE_FLOW_H
#define RSVP_WIRE_FLOW_H

#include "wire/message.h"

/**
 * struct rsvp_flow - one descriptor; each object is valid or NULL
 * @flowspec: the one in force; NULL only outside a Resv, or with a refusal
 * @filter: NULL only in the WF style
 * @label: the LABEL bound to @filter
 * @rro: the first RECORD_ROUTE bound to @filter
 * @offset: private, where the walk resumes
 * @next_flowspec: private
 */
struct rsvp_flow {
	const struct rsvp_obj *flowspec;
	const struct rsvp_obj *filter;
	const struct rsvp_obj *label;
	const struct rsvp_obj *rro;
	u32 offset;
	const struct rsvp_obj *next_flowspec;
};

/* Part of rsvp_msg_parse(). */
bool rsvp_flows_suit_style(const struct rsvp_msg *msg);

/* Start from a zeroed @flow. Safe with a refusal too. */
bool rsvp_flow_next(const struct rsvp_msg *msg, struct rsvp_flow *flow);

/* @flow is a struct rsvp_flow *. */
#define rsvp_msg_for_each_flow(flow, msg) \
	for (*(flow) = (struct rsvp_flow){}; rsvp_flow_next(msg, flow);)

#endif
