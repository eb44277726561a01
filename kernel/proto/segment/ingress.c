// SPDX-License-Identifier: GPL-2.0
/* What an ingress asks for: an SERO for each explicit segment, or the segment flags. */
#include "proto/segment/model.h"

static const char *segment_problem(const struct rsvp_lsp_config *config,
				   const struct rsvp_segment_config *segment,
				   const struct rsvp_hop_config *hops)
{
	const struct rsvp_hop_config *merge;

	if (!segment->type || segment->type > RSVP_RECOVERY_FULL_REROUTE)
		return "a segment needs a type of recovery";
	if (segment->type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR && !config->gmpls.bidirectional)
		return "1+1-bidir needs a bidirectional LSP";
	if (!segment->n_hops)
		return segment->required ? "a dynamic segment cannot be required" : NULL;
	if (segment->n_hops < 2)
		return "a segment needs at least its branch node and its merge node";
	merge = &hops[segment->n_hops - 1];
	if (hops->loose || hops->has_label || hops->has_upstream_label)
		return "a segment's branch node cannot be loose or have a label";
	if (hops->prefix_len != rsvp_addr_bits(&hops->addr) ||
	    merge->prefix_len != rsvp_addr_bits(&merge->addr) ||
	    !rsvp_addr_same_family(&merge->addr, &config->to))
		return "a segment starts and ends at whole addresses of the LSP's family";
	if (rsvp_addr_equal(&hops->addr, &merge->addr))
		return "a segment's branch node and merge node must differ";
	return NULL;
}

const char *rsvp_segments_problem(const struct rsvp_lsp_config *config)
{
	const struct rsvp_segments_config *segments = &config->segments;
	u32 i, used = 0, dynamic = 0;
	const char *problem = NULL;

	if (segments->n > RSVP_SEGMENTS_MAX)
		return "an LSP has at most 16 segments";
	if (segments->n && config->recovery.extra_traffic)
		return "extra traffic has no path to protect";
	for (i = 0; i < segments->n && !problem; i++) {
		const struct rsvp_segment_config *segment = &segments->list[i];

		if (segment->n_hops > segments->n_hops - used)
			return "a segment lacks its hops";
		problem = segment_problem(config, segment,
					  segment->n_hops ? segments->hops + used : NULL);
		used += segment->n_hops;
		dynamic += !segment->n_hops;
	}
	return dynamic > 1 ? "an LSP has at most one dynamic segment" : problem;
}

u8 rsvp_segments_dynamic(const struct rsvp_lsp_config *config)
{
	u32 i;

	for (i = 0; i < config->segments.n; i++)
		if (!config->segments.list[i].n_hops)
			return rsvp_scheme_of(config->segments.list[i].type);
	return 0;
}

u32 rsvp_segments_required(const struct rsvp_lsp_config *config)
{
	u32 i, required = 0;

	for (i = 0; i < config->segments.n; i++)
		required |= config->segments.list[i].required << i;
	return required;
}

/* Shared mesh has the flag of pre-planned rerouting, and only the S bit tells them apart. */
static void put_sero(struct rsvp_writer *w, const struct rsvp_lsp_config *config, u32 nth)
{
	const struct rsvp_segment_config *segment = config->segments.list;
	const struct rsvp_hop_config *hops = config->segments.hops;
	struct rsvp_protection protection = {
		.scheme = rsvp_scheme_of(segment[nth].type),
		.link_flags = config->gmpls.link_protection,
		.secondary = segment[nth].type == RSVP_RECOVERY_SHARED_MESH,
		.protecting = true,
		.required = segment[nth].required,
	};
	u32 start;

	if (!segment[nth].n_hops)
		return;
	for (; nth; nth--)
		hops += segment++->n_hops;
	start = rsvp_obj_begin(w, RSVP_CLASS_SERO, RSVP_CTYPE_DEFAULT);
	rsvp_route_put_subobjs(w, hops, 1);
	rsvp_put_subobj_protection(w, &protection);
	rsvp_route_put_subobjs(w, hops + 1, segment->n_hops - 1);
	rsvp_obj_end(w, start);
}

void rsvp_segments_put(struct rsvp_writer *w, const struct rsvp_lsp_config *config)
{
	u32 i;

	for (i = 0; i < config->segments.n; i++)
		put_sero(w, config, i);
}

u32 rsvp_segments_blamed(struct rsvp_router *r, const struct rsvp_lsp_config *config,
			 const struct rsvp_fault *fault)
{
	const struct rsvp_obj *obj;
	struct rsvp_writer w;
	u32 i, blamed = 0;

	for (i = 0; i < config->segments.n; i++) {
		rsvp_store_draft(r, &w);
		put_sero(&w, config, i);
		rsvp_objs_for_each(obj, fault->seros)
			if (rsvp_objs_equal(rsvp_writer_objs(&w), rsvp_obj_alone(obj)))
				blamed |= BIT(i);
	}
	return blamed;
}

static u32 count_switched(struct rsvp_objs objs)
{
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;
	u32 count = 0;

	rsvp_objs_for_each(obj, objs)
		count += rsvp_get_secondary(obj, RSVP_CLASS_SRRO, &route) &&
			 rsvp_get_protection(rsvp_secondary_protection(&route)).operational;
	return count;
}

u32 rsvp_segments_switched(const struct rsvp_sender *sender)
{
	struct rsvp_segments_info info = {};

	rsvp_segments_describe(sender, &info);
	return count_switched(info.branching) + count_switched(info.downstream);
}
