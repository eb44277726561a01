/* SPDX-License-Identifier: GPL-2.0 */
/* Resv, ResvTear and ResvConf (RFC 2205 3.1.4, 3.1.6 and 3.1.9, RFC 3209 4.1). */
#ifndef _RSVP_STATE_RESV_H
#define _RSVP_STATE_RESV_H

#include "proto/state/model.h"

int rsvp_resv_receive(struct rsvp_router *r, const struct rsvp_in *in);
int rsvp_resv_tear_receive(struct rsvp_router *r, const struct rsvp_in *in);
void rsvp_resv_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss);
void rsvp_resv_phop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss);
/* Frees the branch's reservation, if it has one, and tells nobody. */
void rsvp_resv_release(struct rsvp_router *r, struct rsvp_branch *branch);

/* The bandwidth that a reservation takes for its own sender. */
u64 rsvp_resv_rate(const struct rsvp_resv *resv);
enum rsvp_style rsvp_resv_egress_style(const struct rsvp_sender *sender);

/* SESSION and RSVP_HOP, for the sender's previous hop. */
void rsvp_resv_put_head(struct rsvp_writer *w, const struct rsvp_sender *sender);
void rsvp_resv_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out);
void rsvp_resv_tear_send(struct rsvp_router *r, const struct rsvp_sender *sender,
			 const struct rsvp_msg *cause);
/* STYLE and the flow descriptor of an error or a confirmation. */
void rsvp_resv_put_flow(struct rsvp_writer *w, const struct rsvp_resv *resv);

int rsvp_resv_conf_receive(struct rsvp_router *r, const struct rsvp_in *in);
/* The reservation asks to be confirmed, and has reached the ingress. */
void rsvp_resv_confirm(struct rsvp_router *r, struct rsvp_resv *resv);

#endif
