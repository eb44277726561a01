// SPDX-License-Identifier: GPL-2.0
/* rsvp path get: a computation that reserves nothing. */
#include <errno.h>
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/values.h"

static void show_one(struct call *call, const struct te_request *req, const struct te_path *path,
		     const struct te_pair *pair)
{
	const struct ted *ted = call->agent->network.ted;
	uint64_t room = TE_UNLIMITED;
	struct out *out = call->out;

	for (int i = 0; i < path->n_links; i++)
		room = MIN(room, te_link_unreserved(&ted->links[path->links[i]], req->priority));
	out_record(out, NULL, OUT_BLOCK);
	out_num(out, "metric", path->metric);
	out_rate(out, "unreserved", room);
	if (pair)
		out_bool(out, "cheapest", pair->cheapest);
	out_list(out, "nodes", OUT_LINE);
	show_node_name(out, NULL, ted, req->from);
	for (int i = 0; i < path->n_links; i++)
		show_node_name(out, NULL, ted, ted->links[path->links[i]].to);
	out_end(out);
	out_list(out, "hops", OUT_LINE);
	for (int i = 0; i < path->n_links; i++)
		out_str(out, NULL, ip_str(&ted->links[path->links[i]].remote));
	out_end(out);
	out_end(out);
}

static int find_pair(struct call *call, const struct te_request *req, enum path_disjoint kind,
		     struct te_pair *pair)
{
	static const char * const risks[] = {
		[PATH_DISJOINT_LINK] = "a link",
		[PATH_DISJOINT_NODE] = "a link or a router",
		[PATH_DISJOINT_SRLG] = "a link or an SRLG",
		[PATH_DISJOINT_NODE | PATH_DISJOINT_SRLG] = "a link, a router or an SRLG",
	};
	unsigned int disjoint = (kind & PATH_DISJOINT_NODE ? TE_DISJOINT_NODES : 0) |
				(kind & PATH_DISJOINT_SRLG ? TE_DISJOINT_SRLGS : 0);
	int err = te_disjoint(call->agent->network.ted, req, disjoint, pair);

	if (err == -ENETUNREACH)
		return fault_set(&call->fault, -err, "disjoint: any two paths that fit share %s",
				 risks[kind]);
	if (err == -ETIME)
		return fault_set(&call->fault, -err,
				 "disjoint: no pair was found in %d searches, though one may exist",
				 TE_PAIR_SEARCHES);
	return err ? fault_no_memory(&call->fault) : 0;
}

int show_path(struct call *call)
{
	const struct path_query *query = call->command.record;
	const struct network *network = &call->agent->network;
	struct in6_addr from = ip_of(&query->from), to = ip_of(&query->to);
	struct te_request req = {
		.bandwidth = query->bandwidth.v,
		.priority = query->setup_priority.set ? query->setup_priority.v : PRIORITY_LOWEST,
		.exclude_any = query->exclude_any.v,
		.include_any = query->include_any.v,
		.include_all = query->include_all.v,
		.hop_limit = query->hop_limit.v,
	};
	struct exclusions room;
	struct te_pair pair;
	int err;

	request_exclude(&req, &room, &query->exclude_nodes, &query->exclude_links);
	err = call_freshen(call) ?:
	      network_find_ends(network, query->from.set ? &from : NULL, &to, &req, &call->fault) ?:
	      network_compute(network, &req, pair.paths, &call->fault);
	if (!err && query->disjoint.set)
		err = find_pair(call, &req, query->disjoint.v, &pair);
	if (err)
		return fault_prefix(&call->fault, -err, "no path: ");

	call_begin_list(call);
	for (int i = 0; i <= query->disjoint.set; i++)
		show_one(call, &req, &pair.paths[i], query->disjoint.set ? &pair : NULL);
	out_end(call->out);
	return 0;
}
