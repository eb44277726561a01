// SPDX-License-Identifier: GPL-2.0
/*
 * An LSP across a restart. It gets its tunnel id back, and its first attempt is
 * the sender that was active, with the same LSP id and the same Path. Until that
 * is up or has failed, the tunnel forwards as it did.
 */
#include <linux/sched.h>
#include <linux/slab.h>

#include "proto/head/recovery.h"
#include "proto/restart/kept.h"
#include "proto/restart/record.h"

/* NULL unless it is the LSP's own. */
static struct rsvp_lsp *backup_of(const struct rsvp_lsp *lsp)
{
	struct rsvp_pair *pair = lsp->recovery ? lsp->recovery->pair : NULL;

	return pair && pair->owner == lsp ? &pair->backup : NULL;
}

static void put_protection(u32 *words, const struct rsvp_lsp *lsp)
{
	const struct rsvp_lsp *backup = backup_of(lsp);

	words[RSVP_LSP_WORD_MEMO] = lsp->recovery->leg ? rsvp_leg_memo(lsp->recovery->leg) : 0;
	if (!backup)
		return;
	words[RSVP_LSP_WORD_BACKUP_ID] = backup->active.sender ? backup->active.sender->key.id :
								 backup->kept_id;
	words[RSVP_LSP_WORD_BACKUP_OUTDATED] = backup->outdated;
}

int rsvp_lsp_save(struct rsvp_saver *saver, const struct rsvp_lsp *lsp)
{
	const struct rsvp_sender *active = lsp->active.sender;
	const struct rsvp_kept *kept = rsvp_lsp_kept(saver->r, lsp);
	u32 words[RSVP_LSP_WORDS] = {
		[RSVP_LSP_WORD_INDEX]		= lsp->index,
		[RSVP_LSP_WORD_OUTDATED]	= lsp->outdated,
		[RSVP_LSP_WORD_RRO_REFUSED]	= lsp->rro_refused,
		[RSVP_LSP_WORD_REFLECTING]	= lsp->reflecting,
		[RSVP_LSP_WORD_REQUESTED]	= lsp->requested,
	};
	struct rsvp_writer *w = &saver->w;
	u32 start;

	if (lsp->recovery)
		put_protection(words, lsp);
	rsvp_record_begin(saver, RSVP_RECORD_LSP, words, ARRAY_SIZE(words));
	if (active || kept) {
		rsvp_put_session(w, active ? &active->session->key : &kept->session);
		rsvp_put_sender(w, active ? &active->key : &kept->key);
	}
	start = rsvp_obj_begin(w, RSVP_CLASS_NULL, 0);
	rsvp_put_bytes(w, lsp->config.name, strlen(lsp->config.name));
	rsvp_obj_end(w, start);
	return rsvp_record_end(saver);
}

/* An LSP that is in the way has yet to be given its own index. */
static int renumber(struct rsvp_heads *heads, struct rsvp_lsp *lsp, u32 index)
{
	struct rsvp_lsp *other = xa_load(&heads->by_index, index);

	if (!index || index > RSVP_LSPS_MAX || (other && other->kept_id))
		return -EINVAL;
	if (other == lsp)
		return 0;
	if (xa_is_err(xa_store(&heads->by_index, index, lsp, GFP_KERNEL)))
		return -ENOMEM;
	if (other) {
		other->index = lsp->index;
		xa_store(&heads->by_index, other->index, other, GFP_KERNEL);
	} else {
		xa_erase(&heads->by_index, lsp->index);
	}
	lsp->index = index;
	return 0;
}

/* Its device was deleted meanwhile, and so is the LSP. */
static void abandon(struct rsvp_router *r, const struct rsvp_session_key *session,
		    const struct rsvp_sender_key *key, bool owns_session)
{
	struct rsvp_kept *kept, *next;

	for (kept = rsvp_kept_next(r, session, NULL); kept; kept = next) {
		next = rsvp_kept_next(r, session, kept);
		if (kept->role == RSVP_ROLE_INGRESS && (owns_session || kept->key.id == key->id))
			rsvp_kept_abandon(r, kept);
	}
}

/* If this fails, it starts afresh. The owner of a shared backup may be loaded later. */
static void resume_protection(struct rsvp_router *r, struct rsvp_lsp *lsp,
			      const struct rsvp_record *record)
{
	struct rsvp_lsp *backup, *owner = rsvp_lsp_find(r, lsp->config.recovery.share);
	struct rsvp_fault fault;
	const char *text;

	if (owner && owner->config.recovery.type && !owner->config.shutdown)
		rsvp_lsp_protect(r, owner, &fault, &text);
	if (!rsvp_lsp_protect(r, lsp, &fault, &text) || !lsp->recovery->leg)
		return;
	rsvp_leg_recall(r, lsp->recovery->leg, rsvp_record_word(record, RSVP_LSP_WORD_MEMO));
	rsvp_junction_update(r, &lsp->recovery->pair->junction);
	lsp->recovery->on_backup = rsvp_leg_is_switched(lsp->recovery->leg);

	backup = backup_of(lsp);
	if (!backup)
		return;
	backup->kept_id = rsvp_record_word(record, RSVP_LSP_WORD_BACKUP_ID);
	backup->outdated = rsvp_record_word(record, RSVP_LSP_WORD_BACKUP_OUTDATED);
	backup->config.shutdown = !backup->kept_id;
	lsp->recovery->pair->computed_for = lsp->kept_id;
	rsvp_lsp_restart(r, backup);
}

int rsvp_lsp_load(struct rsvp_router *r, const struct rsvp_record *record)
{
	u32 index = rsvp_record_word(record, RSVP_LSP_WORD_INDEX);
	char name[RSVP_LSP_NAME_MAX + 1] = {};
	struct rsvp_session_key session;
	struct rsvp_sender_key key;
	struct rsvp_lsp *lsp;
	bool was_up;
	int err;

	if (!record->mark)
		return -EINVAL;
	memcpy(name, record->mark->body,
	       min_t(u32, rsvp_obj_body_len(record->mark), RSVP_LSP_NAME_MAX));
	was_up = rsvp_record_keys(record, &session, &key);
	lsp = rsvp_lsp_find(r, name);
	if (!lsp && was_up)
		abandon(r, &session, &key, session.tunnel_id == (u16)index);
	if (!lsp || lsp->pending.sender || lsp->active.sender)
		return 0;

	err = renumber(r->heads, lsp, index);
	if (err)
		return err;
	lsp->outdated = rsvp_record_word(record, RSVP_LSP_WORD_OUTDATED);
	lsp->rro_refused = rsvp_record_word(record, RSVP_LSP_WORD_RRO_REFUSED);
	lsp->reflecting = rsvp_record_word(record, RSVP_LSP_WORD_REFLECTING);
	lsp->requested = rsvp_record_word(record, RSVP_LSP_WORD_REQUESTED);
	lsp->kept_id = was_up ? key.id : 0;
	if (lsp->config.recovery.type && !lsp->config.shutdown)
		resume_protection(r, lsp, record);
	return 0;
}

struct rsvp_kept *rsvp_lsp_kept(struct rsvp_router *r, const struct rsvp_lsp *lsp)
{
	struct rsvp_path_info path;
	struct rsvp_kept *kept;

	if (!lsp->kept_id)
		return NULL;
	rsvp_lsp_request(r, lsp, &path);
	path.sender.id = lsp->kept_id;
	kept = rsvp_kept_for(r, &path);
	return kept && kept->role == RSVP_ROLE_INGRESS ? kept : NULL;
}

void rsvp_lsp_disinherit(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_kept *kept = rsvp_lsp_kept(r, lsp);

	if (!lsp->kept_id)
		return;
	lsp->kept_id = 0;
	if (kept && !kept->sender)
		rsvp_kept_abandon(r, kept);
	if (lsp->tunnel && !lsp->recovery)
		rsvp_host_tunnel_clear(r->host, lsp->tunnel);
}

/* The agent is not asked again. Without memory, the route is only not shown. */
static void recall_route(struct rsvp_lsp *lsp, const struct rsvp_obj *ero)
{
	struct rsvp_hop_config *hops;
	struct rsvp_subobj hop;
	u32 count = 0;

	rsvp_for_each_subobj(&hop, ero)
		count += hop.type != RSVP_SUBOBJ_LABEL;
	hops = count && count <= RSVP_HOPS_MAX ? kcalloc(count, sizeof(*hops), GFP_KERNEL) : NULL;
	if (!hops)
		return;
	kfree(lsp->computed);
	lsp->computed = hops;
	lsp->n_computed = count;
	rsvp_for_each_subobj(&hop, ero)
		if (hop.type != RSVP_SUBOBJ_LABEL)
			*hops++ = (struct rsvp_hop_config){
				.addr = hop.addr,
				.prefix_len = hop.prefix_len,
				.loose = hop.loose,
				.unnumbered = hop.type == RSVP_SUBOBJ_UNNUMBERED,
				.if_id = hop.type == RSVP_SUBOBJ_UNNUMBERED ? hop.if_id : 0,
			};
}

bool rsvp_lsp_resumes(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	const struct rsvp_kept *kept = rsvp_lsp_kept(r, lsp);

	if (!kept) {
		rsvp_lsp_disinherit(r, lsp);
		return false;
	}
	if (lsp->config.dynamic)
		recall_route(lsp, rsvp_objs_find(kept->path, RSVP_CLASS_ERO));
	return true;
}

void rsvp_heads_clear_idle(struct rsvp_router *r)
{
	struct rsvp_lsp *lsp;
	unsigned long at;

	for (at = 0; (lsp = rsvp_lsp_next(r, &at)); at++) {
		if (lsp->tunnel && !lsp->kept_id && !lsp->active.sender && !lsp->recovery)
			rsvp_host_tunnel_clear(r->host, lsp->tunnel);
		cond_resched();
	}
}
