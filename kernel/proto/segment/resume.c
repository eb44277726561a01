// SPDX-License-Identifier: GPL-2.0
/*
 * A branch node's segments across a graceful restart. Each comes back with the ids
 * and the route that it had, so that the merge node sees no change.
 */
#include <linux/jhash.h>

#include "proto/restart/kept.h"
#include "proto/restart/record.h"
#include "proto/segment/model.h"
#include "wire/check.h"

/* Of an SERO that only a record has. The segment's route follows it. */
#define CTYPE_MEMO 255

enum { WORD_ASKED, WORD_TUNNEL_ID, WORD_LSP_ID, WORD_SHARING_ID, WORDS };

static u32 digest(const struct rsvp_obj *sero)
{
	return sero ? jhash(sero, rsvp_obj_len(sero), 0) : 0;
}

static void put_memo(struct rsvp_writer *w, const struct rsvp_segment *segment)
{
	u32 words[WORDS] = {
		[WORD_ASKED] = digest(rsvp_store_obj(segment->asked)),
		[WORD_TUNNEL_ID] = segment->tunnel_id,
		[WORD_LSP_ID] = segment->alias->lsp_id,
		[WORD_SHARING_ID] = segment->alias->sharing_id,
	};

	rsvp_put_words(w, RSVP_CLASS_SERO, CTYPE_MEMO, words, WORDS);
	rsvp_put_objs(w, rsvp_store_objs(segment->route));
}

void rsvp_segments_save(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	const struct rsvp_protected *protected = rsvp_protected_of(sender);
	const struct rsvp_segment *segment;
	const struct rsvp_cover *cover;

	if (!protected)
		return;
	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		if (segment && segment->route && !cover->retired)
			put_memo(w, segment);
	}
}

static bool is_memo_of(const struct rsvp_obj *obj, const struct rsvp_obj *sero)
{
	return obj && obj->class_num == RSVP_CLASS_SERO && obj->ctype == CTYPE_MEMO &&
	       rsvp_obj_len(obj) == sizeof(*obj) + WORDS * sizeof(u32) &&
	       rsvp_obj_word(obj, WORD_ASKED) == digest(sero);
}

void rsvp_segment_recall(const struct rsvp_sender *sender, const struct rsvp_obj *sero,
			 struct rsvp_segment_plan *plan)
{
	const struct rsvp_kept *kept = rsvp_kept_of(sender);
	const struct rsvp_obj *obj, *memo = NULL;
	struct rsvp_secondary route;
	struct rsvp_record record;

	if (!kept || !rsvp_record_parse(&record, kept->record, kept->len))
		return;
	rsvp_objs_for_each(obj, record.objs) {
		if (is_memo_of(memo, sero) && rsvp_get_secondary(obj, RSVP_CLASS_SERO, &route))
			*plan = (struct rsvp_segment_plan){
				.tunnel_id = rsvp_obj_word(memo, WORD_TUNNEL_ID),
				.lsp_id = rsvp_obj_word(memo, WORD_LSP_ID),
				.sharing_id = rsvp_obj_word(memo, WORD_SHARING_ID),
				.route = obj,
			};
		memo = obj;
	}
}
