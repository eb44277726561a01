// SPDX-License-Identifier: GPL-2.0
/*
 * What our own LSPs take of each link. With only topology lines this is all that
 * is known of other routers' links; with FRR it covers the time until a flood.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/lsp/lsps.h"
#include "rsvpd/network.h"
#include "rsvpd/values.h"

unsigned int hops_read(const struct val_list *list, struct in6_addr *hops, unsigned int max)
{
	unsigned int n = 0;

	for (uint32_t i = 0; i < list->n && n < max; i++) {
		const struct hop *hop = list_item(list, struct hop, i);

		if (hop->address.set)
			hops[n++] = ip_of(&hop->address);
	}
	return n;
}

static bool is_exact(const struct val_list *route)
{
	for (uint32_t i = 0; i < route->n; i++) {
		const struct hop *hop = list_item(route, struct hop, i);

		if (hop->loose.v || !is_whole_address(&hop->address))
			return false;
	}
	return route->n;
}

/* A strict route tells parallel links apart; a recorded one may give router ids. */
unsigned int sender_route(const struct session *sender, struct in6_addr hops[RSVP_HOPS_MAX])
{
	bool recorded = sender->downstream_route.n && !is_exact(&sender->explicit_route);

	if (!sender->next_hop.set)
		return 0;
	hops[0] = ip_of(&sender->next_hop);
	return 1 + hops_read(recorded ? &sender->downstream_route : &sender->explicit_route,
			     hops + 1, RSVP_HOPS_MAX - 1);
}

unsigned int path_route(const struct lsp_path *path, struct in6_addr hops[RSVP_HOPS_MAX])
{
	if (path->state.v == RSVP_STATE_UP && path->sender.next_hop.set)
		return sender_route(&path->sender, hops);
	return hops_read(&path->hops, hops, RSVP_HOPS_MAX);
}

struct lsp_path lsp_path_of(const struct lsp *lsp, bool backup)
{
	if (lsp->protection.head.set)
		return backup ? lsp->protection.backup : lsp->protection.working;
	return (struct lsp_path){
		.state = lsp->state,
		.hops = lsp->dynamic.v ? lsp->computed_path : lsp->path,
		.sender = lsp->active.head.set ? lsp->active : lsp->pending,
		.error = lsp->error,
	};
}

void claim_route(struct claim *claim, struct te_addresses hops)
{
	free(claim->hops);
	claim->hops = hops.n ? calloc(hops.n, sizeof(*hops.addrs)) : NULL;
	claim->n_hops = claim->hops ? hops.n : 0;
	if (claim->hops)
		memcpy(claim->hops, hops.addrs, hops.n * sizeof(*hops.addrs));
}

void claim_follow(const struct claim *claim, const struct network *network, struct te_path *path)
{
	network_follow(network, (struct te_addresses){ claim->hops, claim->n_hops }, path);
}

static uint64_t claimed_at(const struct claim *claim, unsigned int priority)
{
	return claim->hold_priority <= priority ? claim->bandwidth : 0;
}

/* Books what @claim needs beyond @under, which may be NULL. */
static void book_link(struct te_link *link, const struct claim *claim,
		      const struct claim *under, int sign)
{
	for (unsigned int i = 0; i < TE_PRIORITIES; i++) {
		uint64_t need = claimed_at(claim, i);

		link->booked[i] += sign * (need - (under ? MIN(need, claimed_at(under, i)) : 0));
	}
}

static void book_route(const struct route_view *route, bool shared, struct network *network,
		       int sign)
{
	struct te_path held, planned;

	claim_follow(&route->held, network, &held);
	claim_follow(&route->planned, network, &planned);
	for (int i = 0; i < held.n_links; i++)
		book_link(&network->ted->links[held.links[i]], &route->held, NULL, sign);
	for (int i = 0; i < planned.n_links; i++) {
		bool shares = false;

		for (int j = 0; j < held.n_links; j++)
			shares |= shared && held.links[j] == planned.links[i];
		book_link(&network->ted->links[planned.links[i]], &route->planned,
			  shares ? &route->held : NULL, sign);
	}
}

void lsp_book(const struct lsp_view *view, struct network *network, int sign)
{
	/* The next database will start from nothing. */
	if (!network->ted)
		return;
	book_route(&view->working, view->shared, network, sign);
	book_route(&view->backup, view->shared, network, sign);
}
