/* SPDX-License-Identifier: GPL-2.0 */
/* A flow's PathErr, ResvErr and ResvConf (RFC 2205 3.1.7 to 3.1.9). */
#ifndef _RSVP_FLOW_REPORT_H
#define _RSVP_FLOW_REPORT_H

#include "proto/flow/model.h"

/* Tells the sender of an error that we found. */
void rsvp_flow_path_report(struct rsvp_router *r, struct rsvp_flow_sender *sender, u8 code,
			   u16 value);
/* Sends NEW-AGGREGATE-NEEDED (RFC 3175 2.3). */
void rsvp_flow_path_ask_aggregate(struct rsvp_router *r, struct rsvp_flow_sender *sender, u8 dscp);
/* Tells the sender's receivers that @spec, which is merged from their requests, has failed here. */
void rsvp_flow_resv_report(struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			   const struct rsvp_fault *fault, const struct rsvp_tspec *spec);
/* Answers a Resv for one FF descriptor, or with a NULL @flow for all of it. */
void rsvp_flow_resv_refuse(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_flow *flow, const struct rsvp_fault *fault);
/* These tell whoever made the request, and free nothing. */
void rsvp_request_report(struct rsvp_router *r, const struct rsvp_request *request,
			 const struct rsvp_fault *fault);
void rsvp_request_confirm(struct rsvp_router *r, const struct rsvp_request *request,
			  const struct rsvp_set *senders);

void rsvp_flow_path_err_receive(struct rsvp_router *r, const struct rsvp_in *in);
void rsvp_flow_resv_err_receive(struct rsvp_router *r, const struct rsvp_in *in);
void rsvp_flow_resv_conf_receive(struct rsvp_router *r, const struct rsvp_in *in);

#endif
