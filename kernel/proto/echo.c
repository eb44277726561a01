// SPDX-License-Identifier: GPL-2.0
/* What LSP ping asks of the engine. */
#include "proto/head/lsp.h"
#include "proto/state/forward.h"

const struct rsvp_sender *rsvp_sender_lookup(struct rsvp_router *r,
					     const struct rsvp_session_key *session,
					     const struct rsvp_sender_key *key)
{
	return rsvp_sender_find(rsvp_session_find(r, session), key);
}

bool rsvp_lsp_output(struct rsvp_router *r, const struct rsvp_lsp *lsp, struct rsvp_output *output)
{
	const struct rsvp_sender *sender = lsp->active.sender;
	const struct rsvp_resv *resv = sender ? rsvp_sender_resv(sender) : NULL;

	if (!resv || rsvp_lsp_is_circuit(&lsp->config))
		return false;
	rsvp_forward_output(r, resv, output);
	return output->nexthop;
}
