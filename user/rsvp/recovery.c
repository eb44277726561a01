// SPDX-License-Identifier: GPL-2.0
/* The two paths of a protected LSP: which carries the traffic, why, and since when. */
#include <string.h>

#include "rsvp/lsp.h"

static const char *cause_words(const struct protection *protection)
{
	static const char * const words[] = {
		[RSVP_SWITCH_CAUSE_FAILURE] = "the working path failed",
		[RSVP_SWITCH_CAUSE_WAIT_TO_RESTORE] = "waiting to restore",
		[RSVP_SWITCH_CAUSE_NON_REVERTIVE] = "it is non-revertive",
		[RSVP_SWITCH_CAUSE_COMMAND] = "by command",
		[RSVP_SWITCH_CAUSE_RESTORED] = "restored",
		[RSVP_SWITCH_CAUSE_BACKUP_FAILURE] = "the backup failed",
		[RSVP_SWITCH_CAUSE_DISPLACED] = "another LSP took the backup",
		[RSVP_SWITCH_CAUSE_PEER] = "the far end asked for it",
	};

	return protection->cause.v < ARRAY_SIZE(words) ? words[protection->cause.v] : NULL;
}

static void write_path(FILE *file, const char *name, const struct lsp_path *path)
{
	char hop[VALUE_SIZE];

	fputs(name, file);
	if (path->sender.next_hop.set)
		fprintf(file, " via %s", addr_format(hop, &path->sender.next_hop));
}

static const char *state_words(const struct lsp_path *path)
{
	return choice_word(state_choices, path->state.v) ?: "unknown";
}

static void write_standby(FILE *file, const struct lsp *lsp)
{
	const struct protection *protection = &lsp->protection;

	if (protection->on_backup.v) {
		write_path(file, "; working path", &protection->working);
		fprintf(file, " %s", state_words(&protection->working));
	} else if (protection->backup.head.set &&
		   (lsp->recovery.v != RSVP_RECOVERY_FULL_REROUTE ||
		    protection->backup.error.head.set)) {
		write_path(file, "; backup", &protection->backup);
		if (protection->ready.v)
			fputs(" ready", file);
		else if (protection->backup.state.v == RSVP_STATE_UP)
			fputs(" not available", file);
		else
			fprintf(file, " %s", state_words(&protection->backup));
	}
}

static void write_sentence(FILE *file, const struct lsp *lsp)
{
	const struct protection *protection = &lsp->protection;
	char age[VALUE_SIZE];

	if (lsp->extra_traffic.v) {
		fprintf(file, "extra traffic on the backup of %s%s", lsp->share.s ?: "",
			lsp->state.v == RSVP_STATE_UP ? "" : ", which is not free");
		return;
	}
	if (protection->on_backup.v)
		write_path(file, "on backup", &protection->backup);
	else
		write_path(file, "on working path", &protection->working);
	fprintf(file, " for %s", age_format(age, protection->age.v));
	if (cause_words(protection))
		fprintf(file, " (%s)", cause_words(protection));
	write_standby(file, lsp);
	if (protection->command.v)
		fprintf(file, "; %s in effect",
			choice_word(recovery_command_choices, protection->command.v) ?:
			"a command");
}

char *protection_describe(char buf[SENTENCE_SIZE], const struct lsp *lsp)
{
	FILE *file = fmemopen(memset(buf, 0, SENTENCE_SIZE), SENTENCE_SIZE - 1, "w");

	if (file) {
		write_sentence(file, lsp);
		fclose(file);
	}
	return buf;
}

static void show_path(struct out *out, const char *key, const struct lsp_path *path)
{
	if (!path->head.set)
		return;
	out_record(out, key, OUT_BLOCK);
	record_show(&lsp_path_schema, path, 0, 0, out);
	lsp_show_error(out, &path->error, path->error_text.s);
	lsp_show_sender(out, "sender", &path->sender);
	out_end(out);
}

void protection_show(struct out *out, const struct lsp *lsp)
{
	const struct protection *protection = &lsp->protection;
	bool on_backup = protection->on_backup.v || lsp->extra_traffic.v;
	const char *carrier = on_backup ? "backup" : "working";

	if (!protection->head.set)
		return;
	out_record(out, "protection", OUT_BLOCK);
	out_str(out, "traffic", lsp->state.v == RSVP_STATE_UP ? carrier : "none");
	record_show(&protection_schema, protection, 0, 0, out);
	show_path(out, "working", &protection->working);
	show_path(out, "backup", &protection->backup);
	out_end(out);
}
