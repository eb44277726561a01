// SPDX-License-Identifier: GPL-2.0
/* The head-end's part in segment recovery and in resource sharing (RFC 4873). */
#include <linux/bitmap.h>
#include <linux/slab.h>

#include "proto/head/lsp.h"
#include "proto/segment/segment.h"
#include "proto/state/association.h"

void rsvp_lsp_put_segments(struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender, const struct rsvp_addr *source)
{
	if (lsp->sharing_id)
		rsvp_put_association(w, &(struct rsvp_association){
			*source, RSVP_ASSOCIATION_SHARING, lsp->sharing_id
		});
	/* New segments may be meant for a new route, which the old sender does not take. */
	if (sender && sender == lsp->active.sender && lsp->outdated)
		rsvp_put_class(w, rsvp_store_objs(sender->shared), RSVP_CLASS_SERO);
	else
		rsvp_segments_put(w, &lsp->config);
}

bool rsvp_obj_is_of_segments(const struct rsvp_obj *obj)
{
	struct rsvp_association association;

	return obj->class_num == RSVP_CLASS_SERO ||
	       (rsvp_get_association(obj, &association) &&
		association.type == RSVP_ASSOCIATION_SHARING);
}

/* RFC 4873 3.2.2: a new endpoint means a new session, so the style cannot do it. */
void rsvp_lsp_prepare_move(struct rsvp_router *r, struct rsvp_lsp *lsp,
			   const struct rsvp_lsp_config *old)
{
	const struct rsvp_sender *sender = lsp->active.sender;

	if (sender && !lsp->sharing_id && old->bandwidth && sender->style == RSVP_STYLE_SE &&
	    !rsvp_addr_equal(&old->to, &lsp->config.to))
		lsp->sharing_id = rsvp_sharing_id_unused(r, &sender->key.addr, sender->key.id);
}

bool rsvp_lsp_blame_segments(struct rsvp_router *r, struct rsvp_lsp *lsp,
			     const struct rsvp_fault *fault)
{
	u32 blamed = rsvp_segments_blamed(r, &lsp->config, fault);

	lsp->failed_segments |= blamed;
	return blamed & rsvp_segments_required(&lsp->config);
}

void rsvp_lsp_watch_segments(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	u8 before = lsp->switched_segments;

	lsp->switched_segments = rsvp_segments_switched(lsp->active.sender);
	if (lsp->switched_segments != before)
		rsvp_lsp_note(r, lsp, lsp->switched_segments > before ? RSVP_REASON_SWITCHED :
									 RSVP_REASON_REVERTED,
			      lsp->active.sender->key.id);
	else
		rsvp_host_lsp_event(r->host, lsp, RSVP_CHANGE_SET);
}

/* The table of LSPs holds a value in place of one, so that no LSP takes the index. */
int rsvp_heads_borrow_tunnel_id(struct rsvp_router *r, u32 hint)
{
	struct xarray *table = &r->heads->by_index;
	u32 id, first = (u16)hint ?: 1;
	int err = xa_alloc(table, &id, xa_mk_value(0), XA_LIMIT(first, U16_MAX), GFP_KERNEL);

	if (err == -EBUSY)
		err = xa_alloc(table, &id, xa_mk_value(0), XA_LIMIT(1, first), GFP_KERNEL);
	return err == -EBUSY ? -ENOSPC : err ?: id;
}

void rsvp_heads_return_tunnel_id(struct rsvp_router *r, u16 id)
{
	xa_erase(&r->heads->by_index, id);
}

int rsvp_heads_borrow_lsp_id(struct rsvp_router *r, u32 hint, u16 unwanted)
{
	struct rsvp_heads *heads = r->heads;
	u16 id = hint;

	if (!heads->lsp_ids)
		heads->lsp_ids = kzalloc(RSVP_LSP_IDS / BITS_PER_BYTE, GFP_KERNEL);
	if (!heads->lsp_ids)
		return -ENOMEM;
	if (heads->n_lsp_ids >= RSVP_LSP_IDS - 2)
		return -ENOSPC;
	while (!id || id == unwanted || test_bit(id, heads->lsp_ids))
		id++;
	__set_bit(id, heads->lsp_ids);
	heads->n_lsp_ids++;
	return id;
}

void rsvp_heads_return_lsp_id(struct rsvp_router *r, u16 id)
{
	__clear_bit(id, r->heads->lsp_ids);
	r->heads->n_lsp_ids--;
}
