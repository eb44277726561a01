// SPDX-License-Identifier: GPL-2.0
/* The table of configured LSPs, and changes to their settings. */
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/head/recovery.h"
#include "proto/repair/repair.h"
#include "proto/segment/segment.h"

static const struct rhashtable_params name_params = {
	.head_offset		= offsetof(struct rsvp_lsp, by_name),
	.key_offset		= offsetof(struct rsvp_lsp, config.name),
	.key_len		= RSVP_LSP_NAME_MAX + 1,
	.automatic_shrinking	= true,
};

int rsvp_heads_init(struct rsvp_router *r)
{
	struct rsvp_heads *heads = kzalloc(sizeof(*heads), GFP_KERNEL);

	if (!heads || rhashtable_init(&heads->by_name, &name_params)) {
		kfree(heads);
		return -ENOMEM;
	}
	xa_init_flags(&heads->by_index, XA_FLAGS_ALLOC1);
	INIT_LIST_HEAD(&heads->ready);
	INIT_LIST_HEAD(&heads->failed_here);
	INIT_LIST_HEAD(&heads->failed_there);
	rsvp_timer_init(&heads->timer, rsvp_heads_timer, RSVP_TIMER_BULK);
	r->heads = heads;
	return 0;
}

void rsvp_heads_exit(struct rsvp_router *r)
{
	struct rsvp_heads *heads = r->heads;

	rsvp_timer_stop(r, &heads->timer);
	rhashtable_destroy(&heads->by_name);
	xa_destroy(&heads->by_index);
	kfree(heads->lsp_ids);
	kfree(heads);
}

u32 rsvp_heads_count(const struct rsvp_router *r)
{
	return r->heads->count;
}

/* The key is the name padded with zeros. */
static void set_name(char key[RSVP_LSP_NAME_MAX + 1], const char *name)
{
	size_t len = strnlen(name, RSVP_LSP_NAME_MAX);

	memcpy(key, name, len);
	memset(key + len, 0, RSVP_LSP_NAME_MAX + 1 - len);
}

struct rsvp_lsp *rsvp_lsp_find(struct rsvp_router *r, const char *name)
{
	char key[RSVP_LSP_NAME_MAX + 1] __aligned(4);

	set_name(key, name);
	return rhashtable_lookup_fast(&r->heads->by_name, key, name_params);
}

struct rsvp_lsp *rsvp_lsp_next(struct rsvp_router *r, unsigned long *cursor)
{
	struct xarray *table = &r->heads->by_index;
	void *entry = xa_find(table, cursor, ULONG_MAX, XA_PRESENT);

	while (xa_is_value(entry))
		entry = xa_find_after(table, cursor, ULONG_MAX, XA_PRESENT);
	return entry;
}

static void config_free(struct rsvp_lsp_config *config)
{
	kfree(config->hops);
	kfree(config->exclude_nodes);
	kfree(config->exclude_links);
	kfree(config->label_set);
	kfree(config->recovery.backup);
	kfree(config->segments.list);
	kfree(config->segments.hops);
}

static void *copy_array(const void *array, u32 count, size_t size, bool *failed)
{
	void *copy = count ? kmemdup(array, count * size, GFP_KERNEL) : NULL;

	*failed |= count && !copy;
	return copy;
}

static int config_copy(struct rsvp_lsp_config *to, const struct rsvp_lsp_config *from,
		       const char *name)
{
	bool failed = false;

	*to = *from;
	set_name(to->name, name);
	to->hops = copy_array(from->hops, from->n_hops, sizeof(*from->hops), &failed);
	to->exclude_nodes = copy_array(from->exclude_nodes, from->n_exclude_nodes,
				       sizeof(struct rsvp_addr), &failed);
	to->exclude_links = copy_array(from->exclude_links, from->n_exclude_links,
				       sizeof(struct rsvp_addr), &failed);
	to->label_set = copy_array(from->label_set, from->n_label_set, sizeof(*from->label_set),
				   &failed);
	to->recovery.backup = copy_array(from->recovery.backup, from->recovery.n_backup,
					 sizeof(*from->hops), &failed);
	to->segments.list = copy_array(from->segments.list, from->segments.n,
				       sizeof(*from->segments.list), &failed);
	to->segments.hops = copy_array(from->segments.hops, from->segments.n_hops,
				       sizeof(*from->hops), &failed);
	if (!failed)
		return 0;
	config_free(to);
	return -ENOMEM;
}

/*
 * The index gives the tunnel id. A freed one comes round late, so that a new
 * LSP does not share its session with what is left of an old one.
 */
static int alloc_index(struct rsvp_heads *heads, struct rsvp_lsp *lsp)
{
	int err = xa_alloc_cyclic(&heads->by_index, &lsp->index, lsp, XA_LIMIT(1, U16_MAX),
				  &heads->next_index, GFP_KERNEL);

	if (err == -EBUSY)
		err = xa_alloc(&heads->by_index, &lsp->index, lsp,
			       XA_LIMIT(U16_MAX + 1, RSVP_LSPS_MAX), GFP_KERNEL);
	return min(err, 0);
}

static int publish(struct rsvp_heads *heads, struct rsvp_lsp *lsp)
{
	int err;

	if (!heads->lsp_ids)
		heads->lsp_ids = kzalloc(RSVP_LSP_IDS / BITS_PER_BYTE, GFP_KERNEL);
	err = heads->lsp_ids ? alloc_index(heads, lsp) : -ENOMEM;
	if (err)
		return err;
	err = rhashtable_insert_fast(&heads->by_name, &lsp->by_name, name_params);
	if (err)
		xa_erase(&heads->by_index, lsp->index);
	else
		heads->count++;
	return err;
}

int rsvp_lsp_add(struct rsvp_router *r, const struct rsvp_lsp_config *config,
		 struct rsvp_host_tunnel *tunnel, struct rsvp_why *why)
{
	int err = rsvp_lsp_check(config, why);
	struct rsvp_lsp *lsp;

	if (err)
		return err;
	if (rsvp_lsp_find(r, config->name))
		return rsvp_refuse(why, -EEXIST, "an LSP of that name exists");
	if (r->heads->count >= min_t(u32, r->config.max.states, RSVP_LSPS_MAX)) {
		rsvp_count(r, RSVP_STAT_LIMIT_STATES);
		return rsvp_refuse(why, -ENOSPC, "the limit of states (max-states) is reached");
	}

	rsvp_enter(r);
	lsp = kzalloc(sizeof(*lsp), GFP_KERNEL);
	if (!lsp || config_copy(&lsp->config, config, config->name))
		goto free;
	if (publish(r->heads, lsp)) {
		config_free(&lsp->config);
		goto free;
	}

	lsp->tunnel = tunnel;
	lsp->since = r->now;
	rsvp_lsp_signal_init(lsp);
	rsvp_lsp_restart(r, lsp);
	rsvp_lsp_note(r, lsp, RSVP_REASON_ADDED, 0);
	return 0;

free:
	kfree(lsp);
	return rsvp_refuse(why, -ENOMEM, "out of memory");
}

static bool same_addrs(const struct rsvp_addr *a, u32 n_a, const struct rsvp_addr *b, u32 n_b)
{
	return n_a == n_b && (!n_a || !memcmp(a, b, n_a * sizeof(*a)));
}

static bool same_hop(const struct rsvp_hop_config *a, const struct rsvp_hop_config *b)
{
	return rsvp_addr_equal(&a->addr, &b->addr) && a->prefix_len == b->prefix_len &&
	       a->loose == b->loose && a->unnumbered == b->unnumbered && a->if_id == b->if_id &&
	       a->has_label == b->has_label && a->label == b->label &&
	       a->has_upstream_label == b->has_upstream_label &&
	       a->upstream_label == b->upstream_label;
}

static bool same_gmpls(const struct rsvp_lsp_config *one, const struct rsvp_lsp_config *other)
{
	const struct rsvp_lsp_gmpls *a = &one->gmpls, *b = &other->gmpls;
	u32 i;

	if (one->n_label_set != other->n_label_set)
		return false;
	for (i = 0; i < one->n_label_set; i++)
		if (one->label_set[i].first != other->label_set[i].first ||
		    one->label_set[i].last != other->label_set[i].last ||
		    one->label_set[i].exclude != other->label_set[i].exclude)
			return false;
	return a->switching == b->switching && a->encoding == b->encoding &&
	       a->link_protection == b->link_protection && a->bidirectional == b->bidirectional &&
	       a->waveband == b->waveband && a->has_gpid == b->has_gpid && a->gpid == b->gpid &&
	       a->has_suggested == b->has_suggested && a->suggested == b->suggested &&
	       a->width == b->width && a->port == b->port &&
	       !memcmp(&a->sonet, &b->sonet, sizeof(a->sonet));
}

static bool names_labels(const struct rsvp_lsp_config *config)
{
	u32 i;

	for (i = 0; i < config->n_hops; i++)
		if (config->hops[i].has_label || config->hops[i].has_upstream_label)
			return true;
	return config->n_label_set;
}

bool rsvp_lsp_is_generalized(const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_gmpls *gmpls = &config->gmpls;

	return gmpls->switching || gmpls->encoding || gmpls->link_protection ||
	       gmpls->bidirectional || gmpls->has_gpid || gmpls->has_suggested ||
	       config->recovery.type || names_labels(config);
}

/*
 * A session has one style and one kind of label. A port, or a label that the
 * operator names, can be in only one LSP at a time.
 */
static bool can_overlap(const struct rsvp_lsp_config *old, const struct rsvp_lsp_config *new)
{
	return old->style == new->style && !rsvp_lsp_is_circuit(old) &&
	       rsvp_lsp_is_generalized(old) == rsvp_lsp_is_generalized(new) &&
	       !(names_labels(old) && names_labels(new)) && rsvp_recovery_carries_over(old, new);
}

static bool same_hops(const struct rsvp_lsp_config *a, const struct rsvp_lsp_config *b)
{
	u32 i;

	if (a->dynamic != b->dynamic || a->n_hops != b->n_hops)
		return false;
	for (i = 0; i < a->n_hops; i++)
		if (!same_hop(&a->hops[i], &b->hops[i]))
			return false;
	return true;
}

static bool same_segments(const struct rsvp_lsp_config *one, const struct rsvp_lsp_config *other)
{
	const struct rsvp_segments_config *a = &one->segments, *b = &other->segments;
	u32 i;

	if (a->n != b->n || a->n_hops != b->n_hops)
		return false;
	for (i = 0; i < a->n_hops; i++)
		if (!same_hop(&a->hops[i], &b->hops[i]))
			return false;
	return true;
}

/* Whether both would be signalled with the same Path. */
static bool same_request(const struct rsvp_lsp_config *a, const struct rsvp_lsp_config *b)
{
	return rsvp_addr_equal(&a->to, &b->to) && rsvp_addr_equal(&a->from, &b->from) &&
	       a->bandwidth == b->bandwidth && a->setup_priority == b->setup_priority &&
	       a->hold_priority == b->hold_priority && a->record_route == b->record_route &&
	       a->soft_preemption == b->soft_preemption && a->shutdown == b->shutdown &&
	       a->style == b->style && same_gmpls(a, b) && rsvp_recovery_carries_over(a, b) &&
	       rsvp_segments_dynamic(a) == rsvp_segments_dynamic(b) &&
	       !memcmp(&a->repair, &b->repair, offsetof(struct rsvp_lsp_repair, bypass)) &&
	       !memcmp(&a->affinities, &b->affinities, sizeof(a->affinities)) &&
	       a->wishes.hop_limit == b->wishes.hop_limit && same_hops(a, b) &&
	       same_addrs(a->exclude_nodes, a->n_exclude_nodes,
			  b->exclude_nodes, b->n_exclude_nodes) &&
	       same_addrs(a->exclude_links, a->n_exclude_links,
			  b->exclude_links, b->n_exclude_links);
}

void rsvp_lsp_follow_settings(struct rsvp_router *r, struct rsvp_lsp *lsp,
			      const struct rsvp_lsp_config *old)
{
	if (same_request(old, &lsp->config))
		return;
	if (lsp->config.shutdown || !can_overlap(old, &lsp->config))
		rsvp_lsp_stop(r, lsp);
	rsvp_lsp_prepare_move(r, lsp, old);
	lsp->outdated = true;
	lsp->rro_refused = false;
	lsp->backoff = 0;
	rsvp_lsp_clear_error(lsp);
	rsvp_lsp_restart(r, lsp);
}

int rsvp_lsp_set(struct rsvp_router *r, struct rsvp_lsp *lsp,
		 const struct rsvp_lsp_config *config, struct rsvp_why *why)
{
	struct rsvp_lsp_config old = lsp->config, copy;
	int err = rsvp_lsp_check(config, why);

	if (err)
		return err;
	if (rsvp_lsp_is_circuit(config) != rsvp_lsp_is_circuit(&old))
		return rsvp_refuse(why, -EINVAL, "packets and circuits take different LSPs");
	if (config_copy(&copy, config, old.name))
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	rsvp_enter(r);
	lsp->config = copy;
	if (copy.police != old.police && lsp->active.sender && rsvp_lsp_connect(r, lsp)) {
		lsp->config = old;
		config_free(&copy);
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	}

	lsp->failed_segments = same_segments(&old, &copy) ? lsp->failed_segments : 0;
	rsvp_lsp_follow_settings(r, lsp, &old);
	if (lsp->recovery)
		rsvp_lsp_reprotect(r, lsp);
	config_free(&old);
	rsvp_lsp_note(r, lsp, copy.shutdown ? RSVP_REASON_SHUTDOWN : RSVP_REASON_CHANGED, 0);
	if (copy.admin_status != old.admin_status)
		rsvp_lsp_forget_requests(r, lsp);
	else
		rsvp_lsp_restate(r, lsp);
	return 0;
}

void rsvp_lsp_reoptimize(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	rsvp_enter(r);
	/* An attempt under way is at least as fresh as a new one would be. */
	if (lsp->pending.sender && !lsp->nudges)
		return;
	if (lsp->active.sender && !can_overlap(&lsp->config, &lsp->config))
		return;
	lsp->asked_to_move = true;
	rsvp_lsp_restart(r, lsp);
}

void rsvp_lsp_del(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_heads *heads = r->heads;

	rsvp_lsp_wind_up(r, lsp, rsvp_lsp_is_circuit(&lsp->config));
	lsp->state = RSVP_STATE_DOWN;
	rsvp_host_lsp_event(r->host, lsp, RSVP_CHANGE_GONE);
	rsvp_statics_follow_lsps(r);

	rsvp_bypass_remove(r, lsp);
	rhashtable_remove_fast(&heads->by_name, &lsp->by_name, name_params);
	xa_erase(&heads->by_index, lsp->index);
	heads->count--;
	rsvp_lsp_clear_error(lsp);
	config_free(&lsp->config);
	kfree(lsp->computed);
	kfree(lsp);
}
