// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "lsps.h"

#define FIRST_LABEL	16
#define LABELS		1000000
#define LSP_MTU		1500

static void put_session(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i)
{
	struct rsvp_session_key session = {
		.dst = plan->egress,
		.ext_id = rsvp_addr_from_v4(cpu_to_be32(i >> 16)),
		.tunnel_id = i,
		.ctype = RSVP_CTYPE_LSP_IPV4,
	};

	rsvp_put_session(w, &session);
}

u32 lsp_number(const struct rsvp_msg *msg)
{
	struct rsvp_session_key session;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &session);
	return be32_to_cpu(rsvp_addr_to_v4(&session.ext_id)) << 16 | session.tunnel_id;
}

static struct rsvp_sender_key sender_of(const struct lsp_plan *plan, u32 i)
{
	return (struct rsvp_sender_key){
		.addr = plan->ingress,
		.id = i % U16_MAX + 1,
		.ctype = RSVP_CTYPE_LSP_IPV4,
	};
}

static struct rsvp_tspec tspec_of(const struct lsp_plan *plan, u32 i)
{
	u64 rate = plan->distinct ? 8 * (i + 1ULL) : 0;

	return (struct rsvp_tspec){
		.rate = rate,
		.peak = rate,
		.bucket = 1000,
		.min_unit = 20,
		.max_size = LSP_MTU,
	};
}

static void put_sender_descriptor(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i)
{
	static const struct rsvp_adspec adspec = {
		.bandwidth = RSVP_RATE_INFINITE,
		.hops = 1,
		.mtu = LSP_MTU,
	};
	struct rsvp_sender_key sender = sender_of(plan, i);
	struct rsvp_tspec tspec = tspec_of(plan, i);

	rsvp_put_sender(w, &sender);
	rsvp_put_tspec(w, &tspec);
	rsvp_put_adspec(w, &adspec);
}

void put_path(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i)
{
	static const struct rsvp_label_request request = {
		.ctype = RSVP_CTYPE_REQUEST_GENERIC,
		.l3pid = 0x0800,
	};
	struct rsvp_hop hop = { .addr = plan->ingress };
	char name[32];
	struct rsvp_session_attr attr = {
		.setup_prio = RSVP_PRIORITY_LOWEST,
		.flags = RSVP_ATTR_F_SE_STYLE | RSVP_ATTR_F_RECORD_LABELS,
		.name = name,
		.name_len = sprintf(name, "load-%u", i),
	};
	u32 start;

	put_session(w, plan, i);
	rsvp_put_hop(w, &hop);
	rsvp_put_time_values(w, plan->refresh);
	start = rsvp_obj_begin(w, RSVP_CLASS_ERO, RSVP_CTYPE_DEFAULT);
	rsvp_put_ero_prefix(w, &plan->router, 32, false);
	rsvp_put_ero_prefix(w, &plan->egress, 32, false);
	rsvp_obj_end(w, start);
	rsvp_put_label_request(w, &request);
	rsvp_put_session_attr(w, &attr);
	put_sender_descriptor(w, plan, i);
	start = rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT);
	rsvp_put_rro_addr(w, &plan->ingress, 0);
	rsvp_obj_end(w, start);
}

void put_resv(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i, u32 lih)
{
	struct rsvp_sender_key sender = sender_of(plan, i);
	struct rsvp_hop hop = { plan->egress, lih };
	struct rsvp_tspec tspec = tspec_of(plan, i);
	u32 start, label = FIRST_LABEL + i % LABELS;

	put_session(w, plan, i);
	rsvp_put_hop(w, &hop);
	rsvp_put_time_values(w, plan->refresh);
	rsvp_put_style(w, RSVP_STYLE_SE);
	rsvp_put_flowspec(w, &tspec);
	rsvp_put_filter(w, &sender);
	rsvp_put_label(w, label);
	start = rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT);
	rsvp_put_rro_addr(w, &plan->egress, 0);
	rsvp_put_subobj_label(w, label, RSVP_LABEL_F_GLOBAL);
	rsvp_obj_end(w, start);
}

void put_path_tear(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i)
{
	struct rsvp_hop hop = { .addr = plan->ingress };

	put_session(w, plan, i);
	rsvp_put_hop(w, &hop);
	put_sender_descriptor(w, plan, i);
}
