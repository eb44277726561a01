// SPDX-License-Identifier: GPL-2.0
/*
 * A secondary circuit has no cross-connects, so its channels can be another's too
 * (RFC 4872 8 to 10). Both ends of a link apply the same rule, and so agree.
 */
#include "proto/gmpls/channel.h"
#include "proto/gmpls/lsp.h"
#include "proto/recovery/recovery.h"
#include "proto/state/sender.h"
#include "proto/te/evict.h"
#include "proto/te/spare.h"

bool rsvp_circuit_admits(const struct rsvp_glsp *holder, const struct rsvp_path_info *path,
			 const struct rsvp_glsp *lsp, bool lends)
{
	bool secondary = path->protection.secondary || (lsp && lsp->secondary);
	struct rsvp_path_info its;

	if (!holder->secondary && !secondary)
		return false;
	rsvp_sender_path_info(holder->sender, &its);
	if (!holder->secondary)
		return lends && its.hold_priority > path->hold_priority;
	if (!secondary)
		return lends && path->hold_priority > its.hold_priority;
	/* One that is being activated is about to remove the other. */
	return !path->protection.secondary || rsvp_spare_can_share(path, &its);
}

static struct rsvp_glsp *rival_on(const struct rsvp_port *mine, const struct rsvp_path_info *path)
{
	const struct rsvp_port *port;
	struct rsvp_channels taken;

	if (!mine->link || !mine->label)
		return NULL;
	rsvp_channels_of(&taken, &mine->link->config.can, rsvp_port_label(mine));
	list_for_each_entry(port, &mine->link->ports.circuits, node)
		if (port->receives == mine->receives && port->lsp != mine->lsp &&
		    rsvp_channels_meet(&taken, rsvp_port_label(port)) &&
		    !rsvp_circuit_admits(port->lsp, path, NULL, true))
			return port->lsp;
	return NULL;
}

static void clear_port(struct rsvp_router *r, const struct rsvp_port *mine,
		       const struct rsvp_path_info *path)
{
	struct rsvp_glsp *rival;

	while ((rival = rival_on(mine, path))) {
		if (rival->secondary)
			rsvp_evict_secondary(r, rival->sender, mine->link);
		else
			rsvp_evict_borrower(r, rival->sender);
	}
}

/* Steps 1 and 2 of RFC 4872 10. */
void rsvp_circuit_take_back(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	struct rsvp_path_info path;
	int way;

	rsvp_sender_path_info(lsp->sender, &path);
	if (path.protection.secondary)
		return;
	lsp->secondary = false;
	for (way = 0; way < RSVP_WAYS; way++) {
		clear_port(r, &lsp->ways[way].in, &path);
		clear_port(r, &lsp->ways[way].out, &path);
	}
}
