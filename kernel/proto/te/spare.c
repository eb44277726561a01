// SPDX-License-Identifier: GPL-2.0
#include <linux/jhash.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/state/sender.h"
#include "proto/te/evict.h"
#include "proto/te/spare.h"

/* A secondary whose primaries name more than this shares with nobody. */
#define RISKS_MAX	128
/* Secondaries that are looked at for one whose removal helps. */
#define SEARCH_MAX	64

/* Free of padding. */
struct risk_key {
	struct rsvp_addr addr;
	u32 if_id;
	u32 priority;
};

/* A link or a node, and the bandwidth that its failure would activate. */
struct risk {
	struct rb_node by_key, by_load;
	struct risk_key key;
	u64 load;
	u32 refs;
};

struct level {
	struct list_head holds;		/* newest first */
	struct rb_root by_load;
	u64 unshared;
};

struct rsvp_spares {
	struct rb_root risks;
	struct level levels[RSVP_PRIORITIES];
	u64 asked;			/* by all together, to keep the sums in range */
	u32 refs;
};

/* What one sender has on one link. */
struct hold {
	struct rsvp_ext ext;
	struct list_head node;
	struct rsvp_sender *sender;
	struct rsvp_link *link;
	u64 rate;
	u32 digest;			/* of its primary routes */
	u8 priority;
	u8 n_risks;
	struct risk *risks[];
};

/* The hops of all of a Path's PRIMARY_PATH_ROUTE objects. */
struct walk {
	const struct rsvp_path_info *path;
	u32 offset;
	struct rsvp_subobjs rest;
};

static bool next_risk(struct walk *walk, struct risk_key *key)
{
	const struct rsvp_obj *obj;
	struct rsvp_subobj hop;

	for (;;) {
		while (rsvp_subobjs_next(&walk->rest, &hop)) {
			if (!rsvp_subobj_is_addr(&hop) && hop.type != RSVP_SUBOBJ_UNNUMBERED)
				continue;
			*key = (struct risk_key){ hop.addr, hop.if_id, walk->path->hold_priority };
			return true;
		}
		obj = rsvp_objs_at(walk->path->objs, walk->offset);
		if (!obj)
			return false;
		walk->offset += rsvp_obj_len(obj);
		if (obj->class_num == RSVP_CLASS_PRIMARY_PATH_ROUTE)
			walk->rest = rsvp_get_subobjs(obj);
	}
}

#define for_each_risk(key, of) for (struct walk walk = { of }; next_risk(&walk, key);)

/* Zero if it does not share. */
static u32 count_risks(const struct rsvp_path_info *path, u32 *digest)
{
	struct risk_key key;
	u32 count = 0;

	*digest = path->hold_priority;
	for_each_risk(&key, path) {
		if (++count > RISKS_MAX)
			return 0;
		*digest = jhash(&key, sizeof(key), *digest);
	}
	return count;
}

static bool runs_risk(const struct rsvp_path_info *path, const struct risk_key *risk)
{
	struct risk_key key;

	for_each_risk(&key, path)
		if (!memcmp(&key, risk, sizeof(key)))
			return true;
	return false;
}

bool rsvp_spare_can_share(const struct rsvp_path_info *a, const struct rsvp_path_info *b)
{
	struct risk_key key;
	u32 digest;

	if (a->hold_priority != b->hold_priority || !count_risks(a, &digest) ||
	    !count_risks(b, &digest))
		return false;
	for_each_risk(&key, a)
		if (runs_risk(b, &key))
			return false;
	return true;
}

static int compare_key(const void *key, const struct rb_node *node)
{
	return memcmp(key, &rb_entry(node, struct risk, by_key)->key, sizeof(struct risk_key));
}

static bool key_is_less(struct rb_node *a, const struct rb_node *b)
{
	return compare_key(&rb_entry(a, struct risk, by_key)->key, b) < 0;
}

static bool load_is_less(struct rb_node *a, const struct rb_node *b)
{
	return rb_entry(a, struct risk, by_load)->load < rb_entry(b, struct risk, by_load)->load;
}

static struct risk *risk_find(const struct rsvp_spares *spares, const struct risk_key *key)
{
	struct rb_node *node = spares ? rb_find(key, &spares->risks, compare_key) : NULL;

	return node ? rb_entry(node, struct risk, by_key) : NULL;
}

static const struct risk *worst_risk(const struct level *level)
{
	struct rb_node *node = rb_last(&level->by_load);

	return node ? rb_entry(node, struct risk, by_load) : NULL;
}

static u64 worst_load(const struct rsvp_spares *spares, u8 priority)
{
	const struct risk *risk = spares ? worst_risk(&spares->levels[priority]) : NULL;

	return risk ? risk->load : 0;
}

/* RFC 4872 15.4 */
bool rsvp_spare_check(const struct rsvp_link *link, const struct rsvp_path_info *path, u64 rate,
		      struct rsvp_fault *fault)
{
	const struct rsvp_spares *spares = link->ledger.spares;
	u64 worst = worst_load(spares, path->hold_priority), more = rate, most = worst;
	u32 digest, n_risks = count_risks(path, &digest);
	const struct risk *risk;
	struct risk_key key;

	if (n_risks) {
		for_each_risk(&key, path) {
			risk = risk_find(spares, &key);
			most = max(most, (risk ? risk->load : 0) + rate);
		}
		more = most - worst;
	}
	if (rate <= U64_MAX / 2 - (spares ? spares->asked : 0) &&
	    rsvp_ledger_has_spare(&link->ledger, path->setup_priority, path->hold_priority, more))
		return true;
	*fault = rsvp_fault(RSVP_ERR_ADMISSION,
			    n_risks ? RSVP_ADMISSION_LSP : RSVP_ADMISSION_BANDWIDTH);
	fault->link = link;
	return false;
}

/* Counts a hold's bandwidth in, or out again. */
static void weigh(struct hold *hold, bool in)
{
	struct rsvp_ledger *ledger = &hold->link->ledger;
	struct level *level = &ledger->spares->levels[hold->priority];
	u64 change = in ? hold->rate : -hold->rate;
	u32 i;

	for (i = 0; i < hold->n_risks; i++) {
		struct risk *risk = hold->risks[i];

		rb_erase(&risk->by_load, &level->by_load);
		risk->load += change;
		rb_add(&risk->by_load, &level->by_load, load_is_less);
	}
	if (!hold->n_risks)
		level->unshared += change;
	ledger->spares->asked += change;
	ledger->spare[hold->priority] = level->unshared +
					worst_load(ledger->spares, hold->priority);
	if (in)
		list_add(&hold->node, &level->holds);
	else
		list_del(&hold->node);
}

static void hold_free(struct rsvp_router *r, struct hold *hold)
{
	struct rsvp_ledger *ledger = &hold->link->ledger;
	struct rsvp_spares *spares = ledger->spares;

	while (hold->n_risks--) {
		struct risk *risk = hold->risks[hold->n_risks];

		if (--risk->refs)
			continue;
		rb_erase(&risk->by_key, &spares->risks);
		rb_erase(&risk->by_load, &spares->levels[hold->priority].by_load);
		kfree(risk);
	}
	if (!--spares->refs) {
		kfree(spares);
		ledger->spares = NULL;
	}
	rsvp_link_report(r, hold->link);
	rsvp_link_put(r, hold->link);
	kfree(hold);
}

static void hold_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct hold *hold = container_of(ext, struct hold, ext);

	weigh(hold, false);
	hold_free(r, hold);
}

static bool has_risk(const struct hold *hold, const struct risk *risk)
{
	u32 i;

	for (i = 0; i < hold->n_risks; i++)
		if (hold->risks[i] == risk)
			return true;
	return false;
}

static int add_risk(struct rsvp_spares *spares, struct hold *hold, const struct risk_key *key)
{
	struct risk *risk = risk_find(spares, key);

	if (!risk) {
		risk = kzalloc(sizeof(*risk), GFP_KERNEL);
		if (!risk)
			return -ENOMEM;
		risk->key = *key;
		rb_add(&risk->by_key, &spares->risks, key_is_less);
		rb_add(&risk->by_load, &spares->levels[hold->priority].by_load, load_is_less);
	} else if (has_risk(hold, risk)) {
		return 0;
	}
	risk->refs++;
	hold->risks[hold->n_risks++] = risk;
	return 0;
}

static struct rsvp_spares *spares_get(struct rsvp_ledger *ledger)
{
	int i;

	if (!ledger->spares) {
		ledger->spares = kzalloc(sizeof(*ledger->spares), GFP_KERNEL);
		if (!ledger->spares)
			return NULL;
		for (i = 0; i < RSVP_PRIORITIES; i++)
			INIT_LIST_HEAD(&ledger->spares->levels[i].holds);
	}
	ledger->spares->refs++;
	return ledger->spares;
}

static struct hold *hold_new(struct rsvp_router *r, struct rsvp_link *link,
			     const struct rsvp_path_info *path, u32 n_risks)
{
	struct hold *hold = kzalloc(struct_size(hold, risks, n_risks), GFP_KERNEL);
	struct risk_key key;

	if (!hold || !spares_get(&link->ledger)) {
		kfree(hold);
		return NULL;
	}
	hold->ext.release = hold_release;
	hold->link = link;
	hold->priority = path->hold_priority;
	rsvp_link_hold(link);
	for_each_risk(&key, path) {
		if (!n_risks || !add_risk(link->ledger.spares, hold, &key))
			continue;
		hold_free(r, hold);
		return NULL;
	}
	return hold;
}

static struct hold *hold_of(const struct rsvp_link *link, const struct rsvp_sender *sender)
{
	struct rsvp_ext *ext;

	for (ext = link->ledger.spares ? sender->exts : NULL; ext; ext = ext->next)
		if (ext->release == hold_release &&
		    container_of(ext, struct hold, ext)->link == link)
			return container_of(ext, struct hold, ext);
	return NULL;
}

bool rsvp_spare_is_booked(const struct rsvp_link *link, const struct rsvp_sender *sender)
{
	return hold_of(link, sender);
}

void rsvp_spare_release(struct rsvp_router *r, const struct rsvp_link *link,
			struct rsvp_sender *sender)
{
	struct hold *hold = hold_of(link, sender);

	if (hold)
		rsvp_ext_release(r, sender, &hold->ext);
}

static bool fits_instead(struct hold *old, const struct rsvp_link *link,
			 const struct rsvp_path_info *path, u64 rate, struct rsvp_fault *fault)
{
	bool fits;

	if (old)
		weigh(old, false);
	fits = rsvp_spare_check(link, path, rate, fault);
	if (old)
		weigh(old, true);
	return fits;
}

int rsvp_spare_book(struct rsvp_router *r, struct rsvp_link *link, struct rsvp_sender *sender,
		    u64 rate, struct rsvp_fault *fault)
{
	struct hold *hold, *old = hold_of(link, sender);
	struct rsvp_path_info path;
	u32 digest, n_risks;

	rsvp_sender_path_info(sender, &path);
	n_risks = count_risks(&path, &digest);
	if (old && old->rate == rate && old->digest == digest &&
	    old->priority == path.hold_priority)
		return 0;
	if (!fits_instead(old, link, &path, rate, fault))
		return -ENOSPC;
	hold = hold_new(r, link, &path, n_risks);
	if (!hold) {
		*fault = rsvp_fault_of_errno(-ENOMEM);
		return -ENOMEM;
	}

	if (old)
		rsvp_ext_release(r, sender, &old->ext);
	hold->sender = sender;
	hold->rate = rate;
	hold->digest = digest;
	weigh(hold, true);
	rsvp_ext_attach(sender, &hold->ext);
	rsvp_link_report(r, link);
	return 0;
}

bool rsvp_spare_displace(struct rsvp_router *r, struct rsvp_link *link)
{
	int budget = SEARCH_MAX, priority = rsvp_ledger_overdrawn(&link->ledger);
	const struct level *level;
	struct hold *hold;

	if (priority < 0)
		return false;
	level = &link->ledger.spares->levels[priority];
	list_for_each_entry(hold, &level->holds, node)
		if (!hold->n_risks || has_risk(hold, worst_risk(level)) || !--budget ||
		    list_is_last(&hold->node, &level->holds))
			break;
	rsvp_evict_secondary(r, hold->sender, link);
	return true;
}
