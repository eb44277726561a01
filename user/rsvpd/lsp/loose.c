// SPDX-License-Identifier: GPL-2.0
/* The strict hops that lead from a transit router to a loose one (RFC 3209 4.3.4.1). */
#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

/* The sender that a make-before-break replaces. */
struct predecessor {
	const struct network *network;
	const struct session *path;
	struct te_request *req;
	struct te_path route;
};

static int consider(void *record, void *arg)
{
	struct predecessor *old = arg;
	const struct session *sender = record;
	struct in6_addr hops[RSVP_HOPS_MAX];

	if (sender->style.v != RSVP_RESV_STYLE_SE || sender->reserved.v <= old->req->credit ||
	    sender->hold_priority.v > old->req->priority ||
	    !addr_equal(&sender->extended_tunnel_id, &old->path->extended_tunnel_id))
		return 0;
	network_follow(old->network, (struct te_addresses){ hops, sender_route(sender, hops) },
		       &old->route);
	old->req->present = &old->route;
	old->req->credit = sender->reserved.v;
	return 0;
}

/* The dump walks every sender, so ask only if bandwidth has made a difference. */
static bool bandwidth_matters(const struct ted *ted, const struct te_request *req)
{
	struct te_request free_ride = *req;
	struct te_path best, path;

	free_ride.bandwidth = 0;
	return req->bandwidth && !te_cspf(ted, &free_ride, &best) &&
	       (te_cspf(ted, req, &path) || path.metric > best.metric);
}

static void credit_predecessor(struct agent *agent, struct predecessor *old)
{
	struct session filter = {
		.destination = old->path->destination,
		.tunnel_id = old->path->tunnel_id,
		.source = old->path->source,
	};
	struct fault fault;

	if (bandwidth_matters(agent->network.ted, old->req) &&
	    client_get(agent->kernel.requests, &session_object, &filter, consider, old, &fault))
		log_warn("%s", fault.text);
}

void answer_loose_hop(struct agent *agent, const struct question *question, struct answer *answer)
{
	const struct session *asked = &question->path;
	struct in6_addr hop = ip_of(&question->loose_hop.address);
	/* Going back to either would be a loop. */
	struct in6_addr behind[] = { ip_of(&asked->previous_hop), ip_of(&asked->source) };
	struct te_request req = { .exclude_nodes = { behind, ARRAY_SIZE(behind) } };
	struct network *network = &agent->network;
	struct predecessor old = { network, asked, &req };
	struct te_path path;

	kernel_catch_up(&agent->kernel);
	if (!is_whole_address(&question->loose_hop.address) ||
	    network_refresh(network, &answer->why) ||
	    network_find_ends(network, NULL, &hop, &req, &answer->why)) {
		answer->verdict = RSVP_VERDICT_ABSTAIN;
		return;
	}
	request_from_path(&req, asked);
	credit_predecessor(agent, &old);
	if (network_compute(network, &req, &path, &answer->why)) {
		log_limited("loose hop %s of a Path from %s: %s", ip_str(&hop), ip_str(&behind[1]),
			    answer->why.text);
		return;
	}
	answer_with_path(answer, network->ted, &path);
	if (!ip_equal(&answer->hops[answer->n_hops - 1], &hop))
		answer->hops[answer->n_hops++] = hop;
}
