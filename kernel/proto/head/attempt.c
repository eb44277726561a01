// SPDX-License-Identifier: GPL-2.0
/* Turning an LSP's settings into a sender. */
#include <linux/bitmap.h>
#include <linux/err.h>
#include <linux/jhash.h>

#include "proto/head/recovery.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/restart/kept.h"
#include "proto/segment/segment.h"
#include "proto/state/association.h"
#include "proto/state/forward.h"
#include "proto/state/path.h"

#define PATH_TTL	255
/* What deployed routers put in an LSP's TSPEC, where it has no effect. */
#define BUCKET_BYTES	1000
#define MIN_UNIT	20

/*
 * RFC 3209 4.6.1 has the head-end's address here. Past 65535 LSPs the tunnel id
 * runs out, and the rest of the index goes into a value that is no address.
 */
static struct rsvp_addr extended_id(const struct rsvp_addr *source, u32 index)
{
	struct rsvp_addr id = *source;
	u32 page = index >> 16;

	if (!page)
		return id;
	if (rsvp_addr_is_v4(&id))
		return rsvp_addr_from_v4(cpu_to_be32(0xf0000000 | page << 20 |
						     jhash(id.bytes, sizeof(id), 0) >> 12));
	id.bytes[0] = 0xff;
	id.bytes[1] = page;
	return id;
}

bool rsvp_lsp_request(const struct rsvp_router *r, const struct rsvp_lsp *lsp,
		      struct rsvp_path_info *path)
{
	const struct rsvp_lsp_config *config = &lsp->config;
	const char *name = rsvp_lsp_carried(lsp)->config.name;
	const struct rsvp_addr *source = &config->from;

	if (rsvp_addr_is_zero(source))
		source = rsvp_router_id(r, &config->to);
	*path = (struct rsvp_path_info){
		.session = {
			.dst = config->to,
			.ext_id = extended_id(source, rsvp_lsp_session_index(lsp)),
			.tunnel_id = rsvp_lsp_session_index(lsp),
			.ctype = rsvp_lsp_ctype(&config->to),
		},
		.sender = { .addr = *source, .ctype = rsvp_lsp_ctype(&config->to) },
		.bandwidth = rsvp_rate_on_wire(config->bandwidth),
		.setup_priority = config->setup_priority,
		.hold_priority = config->hold_priority,
		.affinities = config->affinities,
		.name = (const u8 *)name,
		.name_len = strlen(name),
	};
	if (config->gmpls.sonet.signal)
		path->bandwidth = rsvp_sonet_rate(&config->gmpls.sonet);
	if (config->style == RSVP_RESV_STYLE_SE)
		path->flags |= RSVP_ATTR_F_SE_STYLE;
	if (config->record_route)
		path->flags |= RSVP_ATTR_F_RECORD_LABELS;
	path->flags |= rsvp_repair_attribute_flags(config);
	if (config->soft_preemption)
		path->flags |= RSVP_ATTR_F_SOFT_PREEMPTION;
	return !rsvp_addr_is_zero(source);
}

/* Some routers tell LSPs apart by sender and LSP id alone. Zero is not used. */
static bool take_lsp_id(struct rsvp_heads *heads, const struct rsvp_session *session,
			struct rsvp_sender_key *key)
{
	bool spare = heads->n_lsp_ids < RSVP_LSP_IDS - 1;

	/* It has one from before a restart. */
	if (key->id)
		spare = !test_bit(key->id, heads->lsp_ids);
	while (!key->id) {
		key->id = ++heads->last_lsp_id;
		if (spare ? test_bit(key->id, heads->lsp_ids) : !!rsvp_sender_find(session, key))
			key->id = 0;
	}
	if (spare) {
		__set_bit(key->id, heads->lsp_ids);
		heads->n_lsp_ids++;
	}
	return spare;
}

static void give_lsp_id(struct rsvp_heads *heads, u16 id)
{
	__clear_bit(id, heads->lsp_ids);
	heads->n_lsp_ids--;
}

static void put_request(struct rsvp_writer *w, const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_gmpls *gmpls = &config->gmpls;
	struct rsvp_label_request request = {
		.ctype = RSVP_CTYPE_REQUEST_GENERIC,
		.l3pid = rsvp_addr_is_v4(&config->to) ? RSVP_L3PID_IPV4 : RSVP_L3PID_IPV6,
	};

	if (rsvp_lsp_is_generalized(config)) {
		request.ctype = RSVP_CTYPE_REQUEST_GENERALIZED;
		request.switching = gmpls->switching ?: RSVP_SWITCH_PSC1;
		request.encoding = gmpls->encoding ?: rsvp_natural_encoding(request.switching);
		if (gmpls->has_gpid)
			request.l3pid = gmpls->gpid;
		else if (rsvp_lsp_is_circuit(config))
			request.l3pid = RSVP_GPID_ETHERNET;
	}
	rsvp_put_label_request(w, &request);
}

/* A label of the LSP's shape that starts at @first. */
static void put_pattern(struct rsvp_writer *w, u8 class_num, const struct rsvp_lsp_gmpls *gmpls,
			u32 first)
{
	u32 start, i, width = gmpls->sonet.signal ? rsvp_sonet_slots(&gmpls->sonet) : gmpls->width;

	width = clamp_t(u32, width, 1, RSVP_CHANNELS_MAX + 1);
	start = rsvp_obj_begin(w, class_num, gmpls->waveband ? RSVP_CTYPE_LABEL_WAVEBAND :
							       RSVP_CTYPE_LABEL_GENERALIZED);
	if (gmpls->waveband) {
		rsvp_put_u32(w, 0);
		rsvp_put_u32(w, first);
		rsvp_put_u32(w, first + width - 1);
	}
	for (i = 0; !gmpls->waveband && i < width; i++)
		rsvp_put_u32(w, first + i);
	rsvp_obj_end(w, start);
}

/* These say what the operator wants. The labels that we send are chosen from them. */
static void put_label_wishes(struct rsvp_writer *w, const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_gmpls *gmpls = &config->gmpls;
	struct rsvp_protection protection = {
		.link_flags = gmpls->link_protection,
		.segment_scheme = config->segments.n ? rsvp_segments_dynamic(config) : 0,
	};
	u32 i;

	if (protection.segment_scheme && !config->recovery.type)
		rsvp_put_recovery(w, &protection);
	else if (gmpls->link_protection && !config->recovery.type)
		rsvp_put_protection(w, gmpls->link_protection);
	for (i = 0; i < config->n_label_set; i++)
		rsvp_put_label_range(w, RSVP_CLASS_LABEL_SET, RSVP_CTYPE_LABEL_GENERALIZED,
				     &config->label_set[i]);
	if (gmpls->has_suggested || rsvp_lsp_is_circuit(config))
		put_pattern(w, RSVP_CLASS_SUGGESTED_LABEL, gmpls, gmpls->suggested);
	if (gmpls->bidirectional)
		put_pattern(w, RSVP_CLASS_UPSTREAM_LABEL, gmpls, 0);
}

static void put_shared(struct rsvp_writer *w, const struct rsvp_lsp *lsp)
{
	static const struct rsvp_adspec start = {
		.bandwidth = RSVP_RATE_INFINITE,
		.mtu = U16_MAX,
	};
	const struct rsvp_lsp_config *config = &lsp->config;
	u32 n_hops = config->dynamic ? lsp->n_computed : config->n_hops;
	struct rsvp_tspec tspec = {
		.rate = config->bandwidth,
		.peak = config->bandwidth,
		.bucket = BUCKET_BYTES,
		.min_unit = MIN_UNIT,
		.max_size = U16_MAX,
	};

	if (config->gmpls.sonet.signal)
		rsvp_put_sonet(w, RSVP_CLASS_SENDER_TSPEC, &config->gmpls.sonet);
	else
		rsvp_put_tspec(w, &tspec);
	put_request(w, config);
	put_label_wishes(w, config);
	rsvp_repair_put_request(w, config);
	if (n_hops)
		rsvp_route_put_hops(w, config->dynamic ? lsp->computed : config->hops, n_hops,
				    (struct rsvp_subobjs){});
	if (!rsvp_lsp_is_circuit(config))
		rsvp_put_adspec(w, &start);
	if (config->record_route && !lsp->rro_refused)
		rsvp_obj_end(w, rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT));
}

static struct rsvp_store *make_own(struct rsvp_router *r, const struct rsvp_path_info *path)
{
	struct rsvp_writer w;

	rsvp_store_draft(r, &w);
	rsvp_path_info_put(&w, path);
	return rsvp_store_copy(r, rsvp_writer_objs(&w));
}

/* The objects are in the scratch buffer, which make_own() takes over. */
static int fill_sender(struct rsvp_router *r, struct rsvp_sender *sender,
		       const struct rsvp_ask *ask, const struct rsvp_next *next)
{
	struct rsvp_store *store = rsvp_store_share(r, ask->objs);
	struct rsvp_branch *branch;

	rsvp_sender_describe(r, sender, store, make_own(r, ask->info));
	if (!sender->shared || !sender->own)
		return -ENOMEM;
	branch = rsvp_sender_prepare(r, sender, next);
	if (IS_ERR(branch))
		return PTR_ERR(branch);
	sender->ttl = PATH_TTL;
	sender->repair = !!(ask->info->flags & RSVP_ATTR_F_LOCAL_PROTECTION);
	sender->extended = ask->extended;
	rsvp_sender_steer(r, sender, next, branch);
	return 0;
}

static int make_pending(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_path_info *path,
			const struct rsvp_ask *ask, const struct rsvp_next *next)
{
	const struct rsvp_session *session = ask->session;
	struct rsvp_attempt *attempt = &lsp->pending;
	int err;

	if (r->n_senders >= r->config.max.states) {
		rsvp_count(r, RSVP_STAT_LIMIT_STATES);
		return -ENOSPC;
	}
	attempt->owns_id = take_lsp_id(r->heads, session, &path->sender);
	/* A neighbour may have sent a Path in our name. */
	if (!rsvp_sender_find(session, &path->sender))
		attempt->sender = rsvp_sender_alloc(r, &path->session, &path->sender,
						    RSVP_ROLE_INGRESS);
	if (!attempt->sender) {
		if (attempt->owns_id)
			give_lsp_id(r->heads, path->sender.id);
		return -ENOMEM;
	}

	attempt->sender->origin = &lsp->origin;
	attempt->sender->relays = rsvp_lsp_relays(lsp);
	err = fill_sender(r, attempt->sender, ask, next);
	if (err || !lsp->recovery)
		return err;
	/* The ASSOCIATION may need the LSP id. */
	return rsvp_leg_join(r, lsp->recovery->leg, attempt->sender) ?:
	       min(rsvp_lsp_amend(r, lsp, attempt->sender), 0);
}

bool rsvp_attempt_start(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_fault *fault)
{
	struct rsvp_path_info path;
	struct rsvp_ask ask = { .info = &path };
	bool has_source = rsvp_lsp_request(r, lsp, &path);
	const struct rsvp_kept *kept = rsvp_lsp_kept(r, lsp);
	struct rsvp_writer w;
	struct rsvp_next next;
	int err;

	rsvp_store_draft(r, &w);
	put_shared(&w, lsp);
	rsvp_lsp_put_status(&w, lsp, &path.sender.addr);
	if (lsp->recovery)
		rsvp_lsp_put_recovery(r, &w, lsp, NULL);
	if (rsvp_lsp_relays(lsp))
		rsvp_lsp_put_segments(&w, lsp, NULL, &path.sender.addr);
	ask.objs = kept ? kept->path : rsvp_writer_objs(&w);
	if (lsp->sharing_id)
		path.sharers = rsvp_circle_of_sharing(r, ask.objs);
	if (kept)
		path.sender.id = kept->key.id;
	rsvp_path_info_protect(&path, rsvp_objs_find(ask.objs, RSVP_CLASS_PROTECTION), ask.objs);
	ask.ero = rsvp_objs_find(ask.objs, RSVP_CLASS_ERO);
	ask.session = rsvp_session_find(r, &path.session);

	if (!rsvp_route_select(r, &ask, false, &next, fault))
		return false;
	if (!next.link)
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_ROUTE);
	if (!has_source) {
		*fault = (struct rsvp_fault){ .reason = RSVP_REASON_NO_ROUTER_ID };
		return false;
	}
	if (!rsvp_path_admit(r, &ask, &next, fault))
		return false;

	err = make_pending(r, lsp, &path, &ask, &next);
	if (err)
		*fault = rsvp_fault_of_errno(err);
	if (err || !rsvp_sender_accept(r, lsp->pending.sender, fault)) {
		rsvp_attempt_end(r, &lsp->pending);
		return false;
	}
	lsp->pending.resumed = kept;
	rsvp_sender_announce(r, lsp->pending.sender);
	return true;
}

void rsvp_attempt_end(struct rsvp_router *r, struct rsvp_attempt *attempt)
{
	struct rsvp_sender *sender = attempt->sender;

	if (!sender)
		return;
	if (attempt->owns_id)
		give_lsp_id(r->heads, sender->key.id);
	*attempt = (struct rsvp_attempt){};
	rsvp_sender_remove(r, sender, NULL);
}

bool rsvp_attempt_follows(const struct rsvp_attempt *attempt, const struct rsvp_lsp *lsp)
{
	struct rsvp_subobj hop;
	u32 i = 0;

	rsvp_for_each_subobj(&hop, rsvp_sender_obj(attempt->sender, RSVP_CLASS_ERO))
		if (i == lsp->n_computed || !rsvp_addr_equal(&hop.addr, &lsp->computed[i++].addr))
			return false;
	return i == lsp->n_computed;
}

int rsvp_attempt_amend(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_objs objs)
{
	struct rsvp_store *shared;

	if (rsvp_objs_equal(objs, rsvp_store_objs(sender->shared)))
		return 0;
	shared = rsvp_store_share(r, objs);
	if (!shared)
		return -ENOMEM;
	rsvp_store_unshare(r, sender->shared);
	sender->shared = shared;
	rsvp_tx_trigger(r, &sender->branches->tx);
	return 1;
}

int rsvp_attempt_rename(struct rsvp_router *r, const struct rsvp_lsp *lsp,
			struct rsvp_sender *sender)
{
	const char *name = rsvp_lsp_carried(lsp)->config.name;
	struct rsvp_path_info path;
	struct rsvp_store *own;

	rsvp_sender_path_info(sender, &path);
	if (path.name_len == strlen(name) && !memcmp(path.name, name, path.name_len))
		return 0;
	path.name = (const u8 *)name;
	path.name_len = strlen(name);
	own = make_own(r, &path);
	if (!own)
		return -ENOMEM;
	rsvp_store_free(r, sender->own);
	sender->own = own;
	rsvp_tx_trigger(r, &sender->branches->tx);
	return 1;
}

/* RFC 3209 4.4.3. Without memory it stays, and the error will come again. */
void rsvp_attempt_stop_recording(struct rsvp_router *r, struct rsvp_sender *sender)
{
	const struct rsvp_obj *obj;
	struct rsvp_writer w;

	rsvp_store_draft(r, &w);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (obj->class_num != RSVP_CLASS_RRO)
			rsvp_put_obj(&w, obj);
	rsvp_attempt_amend(r, sender, rsvp_writer_objs(&w));
}
