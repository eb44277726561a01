// SPDX-License-Identifier: GPL-2.0
/* The attributes of end-to-end recovery. */

#include "host/netlink/netlink.h"

/* A time that the LSP leaves to the router is left out. */
static void put_time(struct rsvp_nl_out *out, int type, u32 time)
{
	if (time != RSVP_TIME_DEFAULT)
		rsvp_nl_put_u32(out, type, time);
}

void rsvp_nl_put_recovery_config(struct rsvp_nl_out *out, const struct rsvp_recovery_config *config)
{
	rsvp_nl_put_hops(out, RSVP_A_LSP_BACKUP_HOP, config->backup, config->n_backup);
	if (config->share[0])
		rsvp_nl_put_string(out, RSVP_A_LSP_SHARE, config->share);
	put_time(out, RSVP_A_LSP_HOLD_OFF, config->hold_off);
	put_time(out, RSVP_A_LSP_WAIT_TO_RESTORE, config->wait_to_restore);
}

int rsvp_nl_get_recovery_config(struct genl_info *info, struct rsvp_recovery_config *config,
				struct rsvp_hop_config **backup)
{
	struct nlattr **attrs = info->attrs;
	int err;

	if (attrs[RSVP_A_LSP_SHARE])
		strscpy_pad(config->share, nla_data(attrs[RSVP_A_LSP_SHARE]),
			    sizeof(config->share));
	if (attrs[RSVP_A_LSP_HOLD_OFF])
		config->hold_off = nla_get_u32(attrs[RSVP_A_LSP_HOLD_OFF]);
	if (attrs[RSVP_A_LSP_WAIT_TO_RESTORE])
		config->wait_to_restore = nla_get_u32(attrs[RSVP_A_LSP_WAIT_TO_RESTORE]);
	if (!attrs[RSVP_A_LSP_BACKUP_HOP])
		return 0;
	err = rsvp_nl_get_hops(info, RSVP_A_LSP_BACKUP_HOP, backup, &config->n_backup);
	config->backup = *backup;
	return err;
}

static void put_path(struct rsvp_nl_out *out, int type, const struct rsvp_route_info *route)
{
	const struct rsvp_sender *sender = route->active ?: route->pending;
	struct nlattr *nest = rsvp_nl_nest(out, type), *inner;

	rsvp_nl_put_u32(out, RSVP_A_LSP_PATH_STATE, route->state);
	if (rsvp_nl_may_list(out))
		rsvp_nl_put_hops(out, RSVP_A_LSP_PATH_HOP, route->hops, route->n_hops);
	if (route->error)
		rsvp_nl_put_record(out, RSVP_A_LSP_PATH_ERROR, route->error);
	if (route->error_text)
		rsvp_nl_put_string(out, RSVP_A_LSP_PATH_ERROR_TEXT, route->error_text);
	if (sender) {
		inner = rsvp_nl_nest(out, RSVP_A_LSP_PATH_SENDER);
		rsvp_nl_put_sender(out, sender, route->active);
		rsvp_nl_nest_end(out, inner);
	}
	rsvp_nl_nest_end(out, nest);
}

void rsvp_nl_put_lsp_protection(struct rsvp_nl_out *out, const struct rsvp_lsp_info *lsp)
{
	const struct rsvp_recovery_info *info = &lsp->recovery;
	u64 now = rsvp_host_now(out->host);
	struct nlattr *nest;

	if (lsp->config->recovery.type == RSVP_RECOVERY_NONE)
		return;
	nest = rsvp_nl_nest(out, RSVP_A_LSP_PROTECTION);
	rsvp_nl_put_flag(out, RSVP_A_PROTECTION_ON_BACKUP, info->on_backup);
	rsvp_nl_put_flag(out, RSVP_A_PROTECTION_READY, info->ready);
	rsvp_nl_put_u32(out, RSVP_A_PROTECTION_CAUSE, info->cause);
	rsvp_nl_put_age(out, RSVP_A_PROTECTION_AGE, info->since ?: lsp->since);
	if (info->revert_at)
		rsvp_nl_put_u64(out, RSVP_A_PROTECTION_REVERT_IN, max(info->revert_at, now) - now);
	rsvp_nl_put_u32(out, RSVP_A_PROTECTION_SWITCHES, info->switches);
	rsvp_nl_put_nonzero(out, RSVP_A_PROTECTION_COMMAND, info->command);
	if (!lsp->config->recovery.extra_traffic)
		put_path(out, RSVP_A_PROTECTION_WORKING, &info->working);
	if (info->has_backup)
		put_path(out, RSVP_A_PROTECTION_BACKUP, &info->backup);
	rsvp_nl_nest_end(out, nest);
}

static u32 sender_flags(const struct rsvp_sender_recovery *info)
{
	const struct rsvp_protection *protection = &info->protection;

	return (protection->secondary ? RSVP_RECOVERY_FLAG_SECONDARY : 0) |
	       (protection->protecting ? RSVP_RECOVERY_FLAG_PROTECTING : 0) |
	       (protection->notification ? RSVP_RECOVERY_FLAG_NOTIFICATION : 0) |
	       (protection->operational ? RSVP_RECOVERY_FLAG_OPERATIONAL : 0) |
	       (info->dormant ? RSVP_RECOVERY_FLAG_DORMANT : 0) |
	       (info->at_junction ? RSVP_RECOVERY_FLAG_JUNCTION : 0) |
	       (info->selected ? RSVP_RECOVERY_FLAG_SELECTED : 0) |
	       (info->failed ? RSVP_RECOVERY_FLAG_FAILED : 0);
}

void rsvp_nl_put_sender_recovery(struct rsvp_nl_out *out, const struct rsvp_sender_recovery *info)
{
	rsvp_nl_put_nonzero(out, RSVP_A_SESSION_RECOVERY_SCHEME, info->protection.scheme);
	rsvp_nl_put_nonzero(out, RSVP_A_SESSION_RECOVERY_FLAGS, sender_flags(info));
	if (info->has_association)
		rsvp_nl_put_u32(out, RSVP_A_SESSION_ASSOCIATION_ID, info->association_id);
	if (info->at_junction)
		rsvp_nl_put_u32(out, RSVP_A_SESSION_SWITCH_CAUSE, info->cause);
}
