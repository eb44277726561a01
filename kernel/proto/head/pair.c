// SPDX-License-Identifier: GPL-2.0
/* Giving an LSP its junction and its backup, and keeping the backup's Path in step. */
#include <linux/slab.h>

#include "proto/head/recovery.h"

/* After a failure for lack of memory. */
#define RETRY_TIME 100
/* After another router has had the backup deleted. */
#define RESPITE_TIME 10000

static struct rsvp_pair *pair_of(const struct rsvp_junction *junction)
{
	return container_of(junction, struct rsvp_pair, junction);
}

void rsvp_lsp_feed(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_lsp_recovery *recovery = lsp->recovery;
	u64 rate = lsp->config.police ? rsvp_rate_on_wire(lsp->config.bandwidth) : 0;

	if (rsvp_lsp_is_backup(lsp))
		return;
	rsvp_junction_feed(r, &recovery->pair->junction, recovery->leg, &recovery->feed,
			   lsp->tunnel, rate);
	lsp->mtu = recovery->feed.mtu;
}

static bool needs_backup(const struct rsvp_pair *pair)
{
	const struct rsvp_lsp_config *config = &pair->owner->config;
	const struct rsvp_leg *working = pair->owner->recovery->leg;

	if (config->recovery.type == RSVP_RECOVERY_FULL_REROUTE)
		return pair->junction.served && rsvp_recovery_has_backup(config);
	/* These depend on the working route (RFC 4872 9.3). */
	if (config->recovery.type == RSVP_RECOVERY_SHARED_MESH || !config->recovery.n_backup)
		return working->has_worked || working->has_failed || pair->junction.served;
	return true;
}

static void steer_backup(struct rsvp_router *r, struct rsvp_pair *pair)
{
	const struct rsvp_leg *working = pair->owner->recovery->leg;
	struct rsvp_lsp *backup = &pair->backup;
	u64 respite = backup->error.time + RESPITE_TIME;

	if (backup->has_error && backup->error.reason == RSVP_REASON_DELETED && r->now < respite) {
		rsvp_timer_by(r, &pair->junction.timer, respite);
	} else if (backup->config.shutdown == needs_backup(pair)) {
		backup->config.shutdown = !backup->config.shutdown;
		backup->backoff = 0;
		rsvp_lsp_stop(r, backup);
		rsvp_lsp_clear_error(backup);
		rsvp_lsp_restart(r, backup);
		rsvp_lsp_refresh(r, backup);
		pair->computed_for = working->key.id;
	} else if (backup->config.dynamic && working->sender && !pair->junction.served &&
		   pair->computed_for != working->key.id) {
		pair->computed_for = working->key.id;
		rsvp_lsp_reoptimize(r, backup);
	}
}

static void pair_changed(struct rsvp_router *r, struct rsvp_junction *junction)
{
	struct rsvp_pair *pair = pair_of(junction);
	struct rsvp_lsp_recovery *client;

	steer_backup(r, pair);
	rsvp_lsp_restate(r, &pair->backup);
	list_for_each_entry(client, &pair->clients, node) {
		/* Only the ASSOCIATION can differ, and nothing here depends on that. */
		if (rsvp_lsp_amend(r, client->lsp, client->lsp->active.sender) < 0 ||
		    rsvp_lsp_amend(r, client->lsp, client->lsp->pending.sender) < 0)
			rsvp_timer_by(r, &junction->timer, r->now + RETRY_TIME);
		rsvp_lsp_feed(r, client->lsp);
		rsvp_lsp_report_recovery(r, client->lsp);
	}
}

static u32 pair_port(const struct rsvp_junction *junction, const struct rsvp_leg *leg)
{
	const struct rsvp_lsp *lsp = pair_of(junction)->extra;

	if (leg)
		lsp = container_of(leg, struct rsvp_lsp_recovery, working)->lsp;
	return lsp->config.gmpls.port;
}

static const struct rsvp_junction_ops pair_ops = {
	.changed = pair_changed,
	.port = pair_port,
};

/* The backup's pointers lead into its owner's settings. */
static void copy_settings(struct rsvp_pair *pair, bool shutdown)
{
	const struct rsvp_recovery_config *wishes = &pair->owner->config.recovery;
	struct rsvp_lsp_config *config = &pair->backup.config;

	*config = pair->owner->config;
	config->hops = wishes->backup;
	config->n_hops = wishes->n_backup;
	config->dynamic = !wishes->n_backup;
	config->shutdown = shutdown;
	config->gmpls.port = 0;
	config->segments = (struct rsvp_segments_config){};
	pair->junction.config.non_revertive = wishes->non_revertive;
	pair->junction.config.hold_off = wishes->hold_off;
	pair->junction.config.wait_to_restore = wishes->wait_to_restore;
}

static struct rsvp_pair *pair_new(struct rsvp_router *r, struct rsvp_lsp *owner)
{
	struct rsvp_junction_config config = {
		.ops = &pair_ops,
		.side = RSVP_PART,
		.scheme = rsvp_scheme_of(owner->config.recovery.type),
		.circuit = rsvp_lsp_is_circuit(&owner->config),
		.end_to_end = true,
	};
	struct rsvp_pair *pair = kzalloc(sizeof(*pair), GFP_KERNEL);

	if (!pair || rsvp_junction_init(r, &pair->junction, &config)) {
		kfree(pair);
		return NULL;
	}
	pair->owner = owner;
	INIT_LIST_HEAD(&pair->clients);
	copy_settings(pair, true);
	pair->backup.state = RSVP_STATE_DOWN;
	pair->backup.recovery = &pair->backup_recovery;
	pair->backup_recovery.lsp = &pair->backup;
	pair->backup_recovery.pair = pair;
	pair->backup_recovery.leg = &pair->junction.protecting;
	rsvp_lsp_signal_init(&pair->backup);
	return pair;
}

static void pair_free(struct rsvp_router *r, struct rsvp_pair *pair)
{
	rsvp_junction_exit(r, &pair->junction);
	rsvp_lsp_clear_error(&pair->backup);
	kfree(pair->backup.computed);
	kfree(pair);
}

static int client_add(struct rsvp_router *r, struct rsvp_pair *pair, struct rsvp_lsp *lsp)
{
	struct rsvp_lsp_recovery *client = kzalloc(sizeof(*client), GFP_KERNEL);
	int err = client ? 0 : -ENOMEM;

	if (!err && !lsp->config.recovery.extra_traffic) {
		client->leg = &client->working;
		client->lsp = lsp;
		err = rsvp_leg_add(r, &pair->junction, client->leg);
	}
	if (err) {
		kfree(client);
		return err;
	}
	client->lsp = lsp;
	client->pair = pair;
	client->since = r->now;
	list_add_tail(&client->node, &pair->clients);
	lsp->recovery = client;
	if (!client->leg) {
		pair->extra = lsp;
		pair->junction.config.has_extra = true;
		rsvp_junction_update(r, &pair->junction);
	}
	return 0;
}

static bool same_ends(const struct rsvp_lsp_config *a, const struct rsvp_lsp_config *b)
{
	return rsvp_addr_equal(&a->to, &b->to) && rsvp_addr_equal(&a->from, &b->from) &&
	       a->gmpls.switching == b->gmpls.switching && a->style == b->style &&
	       a->gmpls.bidirectional == b->gmpls.bidirectional;
}

bool rsvp_recovery_carries_over(const struct rsvp_lsp_config *old,
				const struct rsvp_lsp_config *new)
{
	const struct rsvp_recovery_config *a = &old->recovery, *b = &new->recovery;

	return a->type == b->type && a->extra_traffic == b->extra_traffic &&
	       !strcmp(a->share, b->share) && (!a->type || same_ends(old, new));
}

/* RFC 4872 7.3 */
static const char *sharing_problem(const struct rsvp_lsp *lsp, const struct rsvp_lsp *owner)
{
	const struct rsvp_pair *pair = owner && owner->recovery ? owner->recovery->pair : NULL;

	if (!owner)
		return "the LSP whose backup it is to share does not exist";
	if (owner->config.recovery.type != RSVP_RECOVERY_ONE_TO_N ||
	    owner->config.recovery.share[0])
		return "the LSP whose backup it is to share has no 1:n backup of its own";
	if (!same_ends(&lsp->config, &owner->config))
		return "LSPs that share a backup need the same ends, style and kind";
	if (lsp->config.bandwidth > owner->config.bandwidth)
		return "it has more bandwidth than the backup that it is to share";
	if (!pair)
		return "the LSP whose backup it is to share is not being signalled";
	if (lsp->recovery)
		return NULL;
	if (lsp->config.recovery.extra_traffic)
		return pair->extra ? "that backup has extra traffic already" : NULL;
	if (pair->junction.n_working == RSVP_WORKING_LEGS_MAX)
		return "at most 16 LSPs can share a backup";
	return NULL;
}

bool rsvp_lsp_protect(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_fault *fault,
		      const char **text)
{
	const char *share = lsp->config.recovery.share;
	const struct rsvp_lsp *owner = share[0] ? rsvp_lsp_find(r, share) : NULL;
	struct rsvp_pair *pair;

	*fault = (struct rsvp_fault){ .reason = RSVP_REASON_NO_BACKUP };
	*text = share[0] ? sharing_problem(lsp, owner) : NULL;
	if (*text || lsp->recovery)
		return !*text;

	fault->reason = RSVP_REASON_NO_MEMORY;
	if (owner)
		return !client_add(r, owner->recovery->pair, lsp);
	pair = pair_new(r, lsp);
	if (pair && client_add(r, pair, lsp))
		pair_free(r, pair);
	return lsp->recovery;
}

static void client_del(struct rsvp_router *r, struct rsvp_lsp_recovery *client)
{
	struct rsvp_pair *pair = client->pair;

	if (client->lsp->tunnel)
		rsvp_host_tunnel_clear(r->host, client->lsp->tunnel);
	if (client->leg) {
		rsvp_leg_del(r, client->leg);
	} else {
		pair->extra = NULL;
		pair->junction.config.has_extra = false;
		rsvp_junction_update(r, &pair->junction);
	}
	list_del(&client->node);
	client->lsp->recovery = NULL;
	kfree(client);
}

/* Those that shared its backup were in its session, and wait for it to return. */
void rsvp_lsp_unprotect(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_pair *pair = lsp->recovery->pair;
	struct rsvp_lsp_recovery *client, *next;

	if (lsp == &pair->backup)
		return;
	if (lsp != pair->owner) {
		client_del(r, lsp->recovery);
		return;
	}
	rsvp_lsp_stop(r, &pair->backup);
	list_for_each_entry_safe(client, next, &pair->clients, node) {
		struct rsvp_lsp *sharer = client->lsp;

		if (sharer == lsp)
			continue;
		rsvp_lsp_stop(r, sharer);
		rsvp_lsp_restart(r, sharer);
		rsvp_lsp_refresh(r, sharer);
	}
	client_del(r, lsp->recovery);
	pair_free(r, pair);
}

void rsvp_lsp_reprotect(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_pair *pair = lsp->recovery->pair;
	struct rsvp_lsp_config old = pair->backup.config;

	if (lsp == pair->owner) {
		copy_settings(pair, old.shutdown);
		rsvp_lsp_follow_settings(r, &pair->backup, &old);
	}
	rsvp_junction_update(r, &pair->junction);
}

int rsvp_lsp_command(struct rsvp_router *r, struct rsvp_lsp *lsp,
		     enum rsvp_recovery_command command, struct rsvp_why *why)
{
	const struct rsvp_recovery_config *config = &lsp->config.recovery;
	struct rsvp_fault fault;
	const char *text;
	int err;

	if (command > RSVP_RECOVERY_COMMAND_REVERT)
		return rsvp_refuse(why, -EINVAL, "that is no recovery command");
	if (!config->type || config->extra_traffic || !rsvp_recovery_has_backup(&lsp->config))
		return rsvp_refuse(why, -EOPNOTSUPP, "the LSP has no backup");
	if (lsp->config.shutdown)
		return rsvp_refuse(why, -EBUSY, "the LSP is shut down");
	rsvp_enter(r);
	if (!rsvp_lsp_protect(r, lsp, &fault, &text))
		return rsvp_refuse(why, text ? -EBUSY : -ENOMEM, text ?: "out of memory");

	err = rsvp_junction_command(r, lsp->recovery->leg, command, why);
	if (!err)
		rsvp_lsp_note(r, lsp, RSVP_REASON_COMMAND, 0);
	return err;
}
