// SPDX-License-Identifier: GPL-2.0
/* The messages that a router gets after its restart (RFC 3473 9.5.2, RFC 5063 4.5.2). */
#include "proto/restart/period.h"
#include "proto/restart/restart.h"
#include "proto/state/path.h"

static bool comes_by(struct rsvp_router *r, const struct rsvp_nbr *nbr, u32 ifindex)
{
	const struct rsvp_link *link = rsvp_link_find(r, ifindex);

	return link &&
	       (link == nbr->link || rsvp_addr_equal(&link->config.ends.control, &nbr->addr));
}

/*
 * The sender is known by its name, so a Path without the label will do as well:
 * a neighbour that cannot help then costs no packet either.
 */
struct rsvp_kept *rsvp_restart_take_path(struct rsvp_router *r, const struct rsvp_in *in,
					 const struct rsvp_path_info *info)
{
	const struct rsvp_obj *label = rsvp_msg_obj(&in->msg, RSVP_CLASS_RECOVERY_LABEL);
	struct rsvp_kept *kept = rsvp_kept_find(r, &info->session, &info->sender);

	if (!kept || kept->sender || kept->role == RSVP_ROLE_INGRESS ||
	    rsvp_msg_obj(&in->msg, RSVP_CLASS_DETOUR))
		return NULL;
	if (!label || rsvp_label_equal(label, kept->ways[RSVP_FORWARD].label_in))
		return kept;
	/* Only the link that the packets come by can say that they have another label. */
	if (!comes_by(r, in->nbr, kept->ways[RSVP_FORWARD].ifindex_in))
		return NULL;
	rsvp_count(r, RSVP_STAT_RESTART_MISMATCHES);
	kept->disowned = true;
	return NULL;
}

bool rsvp_restart_was_admitted(struct rsvp_router *r, const struct rsvp_kept *kept,
			       const struct rsvp_in *in)
{
	return comes_by(r, in->nbr, kept->ways[RSVP_FORWARD].ifindex_in) &&
	       rsvp_obj_equal(rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_objs_find(kept->path, RSVP_CLASS_SENDER_TSPEC));
}

bool rsvp_restart_take_tear(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_session_key session;
	struct rsvp_kept *kept, *next;
	struct rsvp_sender_key key;
	bool taken = false;

	rsvp_get_session(rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION), &session);
	if (template)
		rsvp_get_sender(template, &key);
	for (kept = rsvp_kept_next(r, &session, NULL); kept; kept = next) {
		next = rsvp_kept_next(r, &session, kept);
		if (kept->sender || kept->role == RSVP_ROLE_INGRESS ||
		    (template && memcmp(&key, &kept->key, sizeof(key))) ||
		    !comes_by(r, in->nbr, kept->ways[RSVP_FORWARD].ifindex_in))
			continue;
		rsvp_kept_abandon(r, kept);
		taken = true;
	}
	return taken;
}

/*
 * A transit router is paced by the Paths that it gets. A head-end lets the
 * RecoveryPaths do that, from a neighbour that is going to send them.
 */
bool rsvp_restart_withholds(struct rsvp_router *r, const struct rsvp_branch *branch)
{
	struct rsvp_kept *kept = rsvp_kept_of(branch->sender);
	const struct rsvp_nbr *nbr = branch->via;

	if (!kept || kept->role != RSVP_ROLE_INGRESS || kept->echoed || r->restart->impatient ||
	    !rsvp_addr_equal(&nbr->addr, &kept->next_hop) || !rsvp_grace_is_intact(nbr) ||
	    !(rsvp_hello_session(nbr)->capabilities & RSVP_CAP_F_RECOVERY_TRANSMIT))
		return false;
	list_move_tail(&kept->node, &r->restart->withheld);
	return true;
}

static void take_echo(struct rsvp_router *r, struct rsvp_kept *kept, const struct rsvp_in *in)
{
	const struct rsvp_obj *label = rsvp_msg_obj(&in->msg, RSVP_CLASS_RECOVERY_LABEL);
	const struct rsvp_kept_way *forward = &kept->ways[RSVP_FORWARD];

	if (kept->echoed || !comes_by(r, in->nbr, forward->ifindex_out))
		return;
	kept->echoed = true;
	/* Its Resv will have the last word, so there is no use in suggesting ours. */
	kept->disputed = !rsvp_label_equal(label, forward->label_out);
	if (kept->disputed)
		rsvp_count(r, RSVP_STAT_RESTART_MISMATCHES);
	list_move_tail(&kept->node, &r->restart->kept);
	if (kept->sender && kept->role == RSVP_ROLE_INGRESS)
		rsvp_tx_trigger(r, &kept->sender->branches->tx);
}

/* RFC 5063 4.5.2: the neighbour holds an LSP that is no more. */
static void tear_echoed(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *echoed = rsvp_msg_obj(&in->msg, RSVP_CLASS_HOP);
	struct rsvp_out out;
	struct rsvp_hop hop;
	u32 start;

	rsvp_get_hop(echoed, &hop);
	hop.addr = in->nbr->local;
	rsvp_once_begin(r, in->nbr, &out);
	rsvp_put_obj(&out.w, rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION));
	start = out.w.len;
	rsvp_put_hop(&out.w, &hop);
	rsvp_add_tlvs_of(&out.w, start, echoed);
	rsvp_put_obj(&out.w, rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE));
	rsvp_path_put_traffic(&out.w, rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_msg_obj(&in->msg, RSVP_CLASS_ADSPEC));
	rsvp_once_send(r, in->nbr, RSVP_MSG_PATH_TEAR, &out);
}

int rsvp_recovery_path_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_path_info path;
	struct rsvp_sender *sender;
	struct rsvp_branch *branch;
	struct rsvp_kept *kept;

	rsvp_get_session(rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION), &path.session);
	rsvp_get_sender(rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE), &path.sender);
	sender = rsvp_sender_find(rsvp_session_find(r, &path.session), &path.sender);
	branch = sender ? rsvp_sender_branch(sender, in->nbr) : NULL;
	kept = rsvp_kept_for(r, &path);

	if (kept)
		take_echo(r, kept, in);
	if (branch)
		rsvp_tx_nudge(r, &branch->tx);
	else if (kept)
		return 0;
	else if (r->config.graceful_restart == RSVP_RESTART_MODE_ON && !r->restart)
		tear_echoed(r, in);
	else
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
	return 0;
}
