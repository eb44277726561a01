// SPDX-License-Identifier: GPL-2.0
/* The words and records of end-to-end recovery. */
#include <errno.h>
#include <string.h>

#include "lib/objects.h"

const struct choice recovery_choices[] = {
	{ "none", RSVP_RECOVERY_NONE },
	{ "1+1", RSVP_RECOVERY_ONE_PLUS_ONE },
	{ "1+1-bidir", RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR },
	{ "1:n", RSVP_RECOVERY_ONE_TO_N },
	{ "reroute", RSVP_RECOVERY_REROUTE },
	{ "shared-mesh", RSVP_RECOVERY_SHARED_MESH },
	{ "full-reroute", RSVP_RECOVERY_FULL_REROUTE },
	{}
};

const struct choice recovery_command_choices[] = {
	{ "request", RSVP_RECOVERY_COMMAND_SWITCH },
	{ "force", RSVP_RECOVERY_COMMAND_FORCE },
	{ "revert", RSVP_RECOVERY_COMMAND_REVERT },
	{ "lockout-normal", RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL },
	{ "lockout-backup", RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP },
	{ "clear", RSVP_RECOVERY_COMMAND_CLEAR },
	{}
};

const struct choice switch_cause_choices[] = {
	{ "none", RSVP_SWITCH_CAUSE_NONE },
	{ "failure", RSVP_SWITCH_CAUSE_FAILURE },
	{ "wait-to-restore", RSVP_SWITCH_CAUSE_WAIT_TO_RESTORE },
	{ "non-revertive", RSVP_SWITCH_CAUSE_NON_REVERTIVE },
	{ "command", RSVP_SWITCH_CAUSE_COMMAND },
	{ "restored", RSVP_SWITCH_CAUSE_RESTORED },
	{ "backup-failure", RSVP_SWITCH_CAUSE_BACKUP_FAILURE },
	{ "displaced", RSVP_SWITCH_CAUSE_DISPLACED },
	{ "peer", RSVP_SWITCH_CAUSE_PEER },
	{}
};

const struct choice recovery_scheme_choices[] = {
	{ "1+1", SCHEME_1_PLUS_1 },
	{ "1+1-bidir", SCHEME_1_PLUS_1_BIDIR },
	{ "1:n", SCHEME_1_TO_N },
	{ "reroute", SCHEME_REROUTE },
	{ "full-reroute", SCHEME_FULL_REROUTE },
	{}
};

/* The numbers of the bits of enum rsvp_recovery_flag. */
const struct choice recovery_flag_choices[] = {
	{ "secondary", 0 }, { "protecting", 1 }, { "notification", 2 }, { "operational", 3 },
	{ "dormant", 4 }, { "junction", 5 }, { "selected", 6 }, { "failed", 7 },
	{}
};

#define PATH(member, type, attr, ...) \
	FIELD(struct lsp_path, member, type, RSVP_A_LSP_PATH_##attr, __VA_ARGS__)

static const struct field path_fields[] = {
	PATH(state, choice, STATE, 0, .choices = state_choices),
	PATH(hops, hop, HOP, F_LIST, .schema = &hop_schema),
	PATH(sender, record, SENDER, F_HIDDEN, .schema = &session_schema),
	PATH(error, record, ERROR, F_HIDDEN, .schema = &lsp_event_schema),
	PATH(error_text, text, ERROR_TEXT, F_HIDDEN),
};

const struct schema lsp_path_schema = SCHEMA(struct lsp_path, path_fields);

#define ROW(member, type, attr, ...) \
	FIELD(struct protection, member, type, RSVP_A_PROTECTION_##attr, __VA_ARGS__)

static const struct field protection_fields[] = {
	ROW(on_backup, flag, ON_BACKUP, F_HIDDEN),
	ROW(cause, choice, CAUSE, 0, .choices = switch_cause_choices),
	ROW(age, age, AGE, 0),
	ROW(revert_in, age, REVERT_IN, 0),
	ROW(ready, flag, READY, 0, YES_NO),
	ROW(switches, number, SWITCHES, 0),
	ROW(command, choice, COMMAND, 0, .choices = recovery_command_choices),
	ROW(working, record, WORKING, F_HIDDEN, .schema = &lsp_path_schema),
	ROW(backup, record, BACKUP, F_HIDDEN, .schema = &lsp_path_schema),
};

const struct schema protection_schema = SCHEMA(struct protection, protection_fields);

/* A backup without hops is dynamic. */
static int backup_parse(const struct field *field, struct words *words, void *record,
			struct fault *fault)
{
	struct lsp *lsp = record;
	int err;

	if (words->n && !strcmp(words_peek(words), "dynamic")) {
		words_next(words);
		lsp->backup.set = true;
		return 0;
	}
	err = field_parse(field, words, record, fault);
	if (err && lsp->backup.n == 1)
		fault_append(fault, ", or dynamic");
	return err;
}

const struct phrase phrase_backup = {
	.one_row = true,
	.parse = backup_parse,
	.write = field_write,
};

bool lsp_has_dynamic_backup(const struct lsp *lsp)
{
	return lsp->recovery.v && !lsp->backup.n && !lsp->share.set;
}

int lsp_check_recovery(const struct lsp *lsp, struct fault *fault)
{
	if (lsp->backup.n && !lsp->recovery.v)
		return fault_set(fault, EINVAL, "\"backup\" needs \"recovery TYPE\"");
	if (lsp->share.set && lsp->recovery.v != RSVP_RECOVERY_ONE_TO_N)
		return fault_set(fault, EINVAL, "\"share\" needs \"recovery 1:n\"");
	if (lsp->share.set && lsp->backup.n)
		return fault_set(fault, EINVAL,
				 "\"share\" uses the backup of \"%s\"; drop \"backup\"",
				 lsp->share.s);
	if (lsp->extra_traffic.v && !lsp->share.set)
		return fault_set(fault, EINVAL, "\"extra-traffic\" needs \"share NAME\"");
	return 0;
}
