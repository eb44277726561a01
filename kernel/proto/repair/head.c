// SPDX-License-Identifier: GPL-2.0
/* What a head-end asks for, and what it learns (RFC 4090 5). */
#include "proto/repair/repair.h"

u8 rsvp_repair_attribute_flags(const struct rsvp_lsp_config *config)
{
	u8 flags = RSVP_ATTR_F_LOCAL_PROTECTION | RSVP_ATTR_F_RECORD_LABELS;

	if (!config->repair.protect)
		return 0;
	if (config->repair.protect == RSVP_FAST_REROUTE_NODE)
		flags |= RSVP_ATTR_F_NODE_PROTECTION;
	if (config->repair.bandwidth)
		flags |= RSVP_ATTR_F_BW_PROTECTION;
	return flags;
}

void rsvp_repair_put_request(struct rsvp_writer *w, const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_repair *repair = &config->repair;
	struct rsvp_repair_request request = {
		.bandwidth = repair->bandwidth,
		.include_any = config->affinities.include_any,
		.exclude_any = config->affinities.exclude_any,
		.include_all = config->affinities.include_all,
		.setup_prio = config->setup_priority,
		.hold_prio = config->hold_priority,
		.hop_limit = repair->hop_limit ?: U8_MAX,
	};

	if (repair->method == RSVP_REPAIR_METHOD_FACILITY)
		request.flags = RSVP_REPAIR_F_FACILITY;
	else if (repair->method == RSVP_REPAIR_METHOD_ONE_TO_ONE)
		request.flags = RSVP_REPAIR_F_ONE_TO_ONE;
	if (repair->protect && (request.flags || repair->bandwidth || repair->hop_limit))
		rsvp_put_fast_reroute(w, &request);
}

bool rsvp_repair_is_recorded(const struct rsvp_sender *sender, struct rsvp_addr *node)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_subobj sub;

	rsvp_for_each_subobj(&sub, resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL) {
		/* The node id, as an interface's address would name the wrong link. */
		if (rsvp_subobj_is_addr(&sub) && sub.flags & RSVP_RRO_F_PROTECTION_IN_USE &&
		    sub.flags & RSVP_RRO_F_NODE_ID) {
			*node = sub.addr;
			return true;
		}
	}
	return false;
}
