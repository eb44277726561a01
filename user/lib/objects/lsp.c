// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "lib/objects.h"

const struct choice reason_choices[] = {
	{ "added", RSVP_REASON_ADDED },
	{ "changed", RSVP_REASON_CHANGED },
	{ "signalled", RSVP_REASON_SIGNALLED },
	{ "up", RSVP_REASON_UP },
	{ "moved", RSVP_REASON_MOVED },
	{ "shutdown", RSVP_REASON_SHUTDOWN },
	{ "path-error", RSVP_REASON_PATH_ERROR },
	{ "local-error", RSVP_REASON_LOCAL_ERROR },
	{ "resv-tear", RSVP_REASON_RESV_TEAR },
	{ "resv-timeout", RSVP_REASON_RESV_TIMEOUT },
	{ "link-down", RSVP_REASON_LINK_DOWN },
	{ "neighbor-lost", RSVP_REASON_NEIGHBOR_LOST },
	{ "no-answer", RSVP_REASON_NO_ANSWER },
	{ "no-router-id", RSVP_REASON_NO_ROUTER_ID },
	{ "not-enabled", RSVP_REASON_NOT_ENABLED },
	{ "no-agent", RSVP_REASON_NO_AGENT },
	{ "agent-timeout", RSVP_REASON_AGENT_TIMEOUT },
	{ "no-path", RSVP_REASON_NO_PATH },
	{ "no-memory", RSVP_REASON_NO_MEMORY },
	{ "limit", RSVP_REASON_LIMIT },
	{ "notice", RSVP_REASON_NOTICE },
	{ "reroute-request", RSVP_REASON_REROUTE_REQUEST },
	{ "admin-request", RSVP_REASON_ADMIN_REQUEST },
	{ "deleted", RSVP_REASON_DELETED },
	{ "lsp-failed", RSVP_REASON_LSP_FAILED },
	{ "switched", RSVP_REASON_SWITCHED },
	{ "reverted", RSVP_REASON_REVERTED },
	{ "command", RSVP_REASON_COMMAND },
	{ "no-backup", RSVP_REASON_NO_BACKUP },
	{}
};

const struct choice repair_method_choices[] = {
	{ "any", RSVP_REPAIR_METHOD_ANY },
	{ "facility", RSVP_REPAIR_METHOD_FACILITY },
	{ "one-to-one", RSVP_REPAIR_METHOD_ONE_TO_ONE },
	{}
};

static const struct field event_fields[] = {
	FIELD(struct lsp_event, age, age, RSVP_A_RECORD_AGE, 0),
	FIELD(struct lsp_event, reason, choice, RSVP_A_RECORD_REASON, 0, .choices = reason_choices),
	FIELD(struct lsp_event, lsp_id, number, RSVP_A_RECORD_LSP_ID, 0),
	FIELD(struct lsp_event, code, number, RSVP_A_RECORD_CODE, 0),
	FIELD(struct lsp_event, value, number, RSVP_A_RECORD_VALUE, 0),
	FIELD(struct lsp_event, node, addr, RSVP_A_RECORD_NODE, 0),
	FIELD(struct lsp_event, link, addr, RSVP_A_RECORD_LINK, 0),
	FIELD(struct lsp_event, link_id, number, RSVP_A_RECORD_LINK_ID, 0),
};

const struct schema lsp_event_schema = SCHEMA(struct lsp_event, event_fields);

/* Hops and "dynamic" exclude each other, so either one undoes the other. */
static int path_parse(const struct field *field, struct words *words, void *record,
		      struct fault *fault)
{
	struct lsp *lsp = record;
	int err;

	lsp->dynamic = VAL_NUM(words->n && !strcmp(words_peek(words), "dynamic"));
	if (lsp->dynamic.v) {
		words_next(words);
		lsp->path.set = true;
		return 0;
	}
	err = field_parse(field, words, record, fault);
	if (err && lsp->path.n == 1)
		fault_append(fault, ", or dynamic");
	return err;
}

static void path_write(const struct field *field, const void *record, FILE *file)
{
	const struct lsp *lsp = record;

	if (lsp->dynamic.v)
		fputs("dynamic", file);
	else
		field_write(field, record, file);
}

static const struct phrase phrase_path = {
	.parse = path_parse,
	.write = path_write,
};

/* An address also turns it on, and "on" or "off" takes the address away. */
static int notify_parse(const struct field *field, struct words *words, void *record,
			struct fault *fault)
{
	const char *word = words_peek(words);
	struct lsp *lsp = record;
	struct val_addr node;
	int err;

	if (word && !addr_parse(word, &node)) {
		words_next(words);
		lsp->notify = VAL_NUM(1);
		lsp->notify_address = node;
		return 0;
	}
	field_head(field + 1, record)->reset = true;
	err = field_parse(field, words, record, fault);
	if (err)
		fault_append(fault, ", or an address");
	return err;
}

static void notify_write(const struct field *field, const void *record, FILE *file)
{
	const struct lsp *lsp = record;

	field_write(field + (lsp->notify.v && lsp->notify_address.set), record, file);
}

static const struct phrase phrase_notify = {
	.parse = notify_parse,
	.write = notify_write,
};

#define ROW(member, type, attr, ...) \
	FIELD(struct lsp, member, type, RSVP_A_LSP_##attr, __VA_ARGS__)
/* Most LSPs leave these alone, and text then leaves them out. */
#define OPTION(member, type, attr, keyword, value, text, ...)		\
	ROW(member, type, attr, F_SETTING | F_QUIET, .word = (keyword),	\
	    .initial = (value), .help = (text), __VA_ARGS__)

static const struct field lsp_fields[] = {
	ROW(name, text, NAME, F_KEY | F_BARE | F_COLUMN, .word = "name", .max = RSVP_LSP_NAME_MAX,
	    .help = "the name of the LSP and of its device"),
	ROW(state, choice, STATE, F_FILTER | F_COLUMN, .word = "state", .choices = state_choices,
	    .help = "how far signalling has come"),
	ROW(age, age, STATE_AGE, F_COLUMN),
	ROW(to, addr, TO, F_SETTING | F_REQUIRED | F_FILTER | F_COLUMN, .word = "to",
	    .help = "the endpoint: the router id of the egress"),
	OPTION(from, addr, FROM, "from", NULL, "the sender's address (default the router id)"),
	ROW(bandwidth, rate, BANDWIDTH, F_SETTING | F_COLUMN, .word = "bandwidth", .initial = "0",
	    .max = BANDWIDTH_MAX, .help = "what to reserve on each link"),
	ROW(setup_priority, number, SETUP_PRIORITY, F_SETTING | F_U8, .word = "priority",
	    .phrase = &phrase_pair, .syntax = "SETUP HOLD", .initial = "7", .max = PRIORITY_LOWEST,
	    .help = "whom it may preempt, and who may preempt it; 0 is strongest (default 7 0)"),
	ROW(hold_priority, number, HOLD_PRIORITY, F_SETTING | F_U8, .initial = "0",
	    .max = PRIORITY_LOWEST),
	ROW(path, hop, HOP, F_SETTING | F_LIST, .word = "path", .phrase = &phrase_path,
	    .syntax = "HOPS|dynamic|none", .schema = &hop_schema, .max_items = RSVP_HOPS_MAX,
	    .help = "hops are [loose] ADDR[/LEN] [interface N] [label L] [upstream-label L]"),
	ROW(dynamic, switch, DYNAMIC, F_SETTING | F_QUIET, .initial = "off"),
	ROW(nodev, flag, NODEV, F_FIXED, .word = "nodev", .help = "make no device for it"),

	OPTION(shutdown, switch, SHUTDOWN, "shutdown", "off", "keep it, but do not signal it"),
	OPTION(admin_status, choice, ADMIN_STATUS, "admin-status", "up",
	       "keep it signalled, but out of service; changes in place",
	       .choices = admin_status_choices),
	OPTION(notify, switch, NOTIFY, "notify", "off",
	       "have its failures reported by Notify, here or to that address",
	       .phrase = &phrase_notify, .syntax = "on|off|ADDR"),
	ROW(notify_address, addr, NOTIFY_ADDRESS, F_SETTING),
	ROW(graceful, option, GRACEFUL, F_ON_DEL | F_HIDDEN, .word = "graceful",
	    .help = "tell its routers before the tear (default for a circuit)"),
	OPTION(record_route, switch, RECORD_ROUTE, "record-route", "on",
	       "record the route and its labels"),
	OPTION(style, choice, STYLE, "style", "se", "the reservation style to ask for",
	       .choices = CHOICES({ "se", RSVP_RESV_STYLE_SE }, { "ff", RSVP_RESV_STYLE_FF })),
	OPTION(soft_preemption, switch, SOFT_PREEMPTION, "soft-preemption", "off",
	       "ask for time to move when preempted"),
	OPTION(police, switch, POLICE, "police", "off", "drop what exceeds the bandwidth"),
	OPTION(exclude_any, mask, EXCLUDE_ANY, "exclude-any", "0",
	       "use no link in any of these admin groups"),
	OPTION(include_any, mask, INCLUDE_ANY, "include-any", "0",
	       "use only links in one of these admin groups"),
	OPTION(include_all, mask, INCLUDE_ALL, "include-all", "0",
	       "use only links in all of these admin groups"),
	ROW(exclude_nodes, addr, EXCLUDE_NODE, F_SETTING | F_LIST, .word = "exclude-node",
	    .syntax = "ADDR...|none", .max_items = RSVP_HOPS_MAX,
	    .help = "routers that a dynamic path avoids"),
	ROW(exclude_links, addr, EXCLUDE_LINK, F_SETTING | F_LIST, .word = "exclude-link",
	    .syntax = "ADDR...|none", .max_items = RSVP_HOPS_MAX,
	    .help = "links that a dynamic path avoids, by the address of either end"),
	OPTION(hop_limit, number, HOP_LIMIT, "hop-limit", "off", "the most hops of a dynamic path",
	       .max = RSVP_HOPS_MAX, OR_OFF),
	OPTION(reoptimize, time, REOPTIMIZE, "reoptimize", "off",
	       "how often rsvpd looks for a better path", OR_OFF),
	OPTION(auto_bandwidth_min, rate, AUTO_BANDWIDTH_MIN, "auto-bandwidth", "0",
	       "let rsvpd fit the bandwidth to the traffic, within these rates (default off)",
	       .phrase = &phrase_range, .syntax = "MIN-MAX|off", .max = BANDWIDTH_MAX),
	OPTION(auto_bandwidth_max, rate, AUTO_BANDWIDTH_MAX, NULL, "off", NULL,
	       .max = BANDWIDTH_MAX, OR_OFF),
	OPTION(auto_bandwidth_interval, time, AUTO_BANDWIDTH_INTERVAL, "auto-bandwidth-interval",
	       "0", "how often it adjusts; 0 stands for 5min"),
	OPTION(auto_bandwidth_threshold, percent, AUTO_BANDWIDTH_THRESHOLD,
	       "auto-bandwidth-threshold", "0%", "the least change that it makes", .max = 100),
	OPTION(fast_reroute, choice, FAST_REROUTE, "fast-reroute", "off",
	       "have each router ready a way round its next link, or its next node",
	       .choices = CHOICES({ "link", RSVP_FAST_REROUTE_LINK },
				  { "node", RSVP_FAST_REROUTE_NODE },
				  { "off", RSVP_FAST_REROUTE_NONE })),
	OPTION(repair_method, choice, REPAIR_METHOD, "repair-method", "any",
	       "that way is a shared bypass, or a detour of its own",
	       .choices = repair_method_choices),
	OPTION(repair_bandwidth, rate, REPAIR_BANDWIDTH, "repair-bandwidth", "0",
	       "what that way is to guarantee", .max = BANDWIDTH_MAX),
	OPTION(repair_hop_limit, number, REPAIR_HOP_LIMIT, "repair-hop-limit", "off",
	       "the most routers between the ends of that way", .max = 254, OR_OFF),
	OPTION(bypass, dev, BYPASS, "bypass", NULL,
	       "carry the protected LSPs of this interface when it or its neighbour fails"),
	OPTION(bidirectional, option, BIDIRECTIONAL, "bidirectional", "off",
	       "carry traffic both ways; the far end needs a tail to send"),
	ROW(switching, choice, SWITCHING, F_SETTING | F_U8, .word = "switching",
	    .choices = switching_choices,
	    .help = "ask for generalized labels; any type but psc makes a circuit, with no device"),
	ROW(encoding, number, ENCODING, F_SETTING | F_U8, .word = "encoding", .min = 1,
	    .choices = encoding_choices, .help = "the encoding (default the switching type's own)"),
	ROW(gpid, number, GPID, F_SETTING | F_U16, .word = "gpid", .choices = gpid_choices,
	    .help = "the payload (default one that suits the switching type)"),
	ROW(link_protection, bits, LINK_PROTECTION, F_SETTING | F_QUIET | F_U8,
	    .word = "link-protection", .initial = "none", .choices = protection_choices,
	    .help = "use only links that offer one of these kinds"),
	ROW(label_set, ranges, LABEL_SET, F_SETTING | F_LIST, .word = "label-set",
	    .phrase = &phrase_label_set, .syntax = "[exclude] LABEL[-LABEL]...|none",
	    .schema = &label_range_schema, .max_items = RSVP_HOPS_MAX,
	    .help = "the labels that the first hop may choose from"),
	OPTION(suggested_label, label, SUGGESTED_LABEL, "suggested-label", NULL,
	       "the label to suggest to the first hop"),
	OPTION(port, dev, PORT, "port", NULL, "the device where a circuit begins"),
	ROW(width, number, WIDTH, F_SETTING | F_QUIET | F_U16, .word = "width", .initial = "1",
	    .min = 1, .max = CHANNELS_MAX, .help = "how many channels a circuit takes"),
	OPTION(waveband, option, WAVEBAND, "waveband", "off",
	       "those channels are neighbours, switched as one"),
	OPTION(signal, sonet, SONET, "signal", NULL,
	       "the SONET/SDH signal of a tdm circuit, such as vc-4 or sts-1-spe",
	       .schema = &sonet_schema),
	OPTION(recovery, choice, RECOVERY, "recovery", "none",
	       "how it recovers from a failure, end to end", .choices = recovery_choices),
	ROW(backup, hop, BACKUP_HOP, F_SETTING | F_LIST, .word = "backup", .phrase = &phrase_backup,
	    .syntax = "HOPS|dynamic", .schema = &hop_schema, .max_items = RSVP_HOPS_MAX,
	    .help = "the route of its backup (default dynamic, which needs rsvpd)"),
	OPTION(share, text, SHARE, "share", NULL, "for 1:n, the LSP whose backup it uses too",
	       .syntax = "NAME", .max = RSVP_LSP_NAME_MAX),
	OPTION(extra_traffic, option, EXTRA_TRAFFIC, "extra-traffic", "off",
	       "have no path, and use the shared backup while that is idle"),
	OPTION(non_revertive, option, NON_REVERTIVE, "non-revertive", "off",
	       "stay on the backup when the working path is back"),
	OPTION(hold_off, time, HOLD_OFF, "hold-off", NULL,
	       "how long a failure must last before it recovers (default the router's)",
	       .max = RECOVERY_TIME_MAX),
	OPTION(wait_to_restore, time, WAIT_TO_RESTORE, "wait-to-restore", NULL,
	       "how long the working path must be back (default the router's)",
	       .max = RECOVERY_TIME_MAX),
	ROW(command, choice, COMMAND, F_ORDER | F_BARE | F_HIDDEN, .word = "command",
	    .choices = recovery_command_choices, .help = "where its traffic may go"),
	ROW(segments, segment, SEGMENT, F_SETTING | F_LIST | F_HIDDEN, .word = "segment",
	    .schema = &segment_schema, .max_items = RSVP_SEGMENTS_MAX,
	    .help = "protect the part from the first of these hops to the last; may be repeated"),
	ROW(failed_segments, number, FAILED_SEGMENTS, F_HIDDEN),
	ROW(owner, choice, OWNER, F_FILTER, .word = "owner", .choices = owner_choices,
	    .help = "who made it"),

	ROW(tunnel_id, number, TUNNEL_ID, 0),
	ROW(ifindex, number, IFINDEX, 0),
	ROW(mtu, number, MTU, 0),
	ROW(admin_flags, bits, ADMIN_FLAGS, 0, .choices = admin_flag_choices),
	ROW(bypass_users, number, BYPASS_USERS, 0),
	ROW(retry_in, age, RETRY_IN, 0),
	ROW(computed_path, hop, COMPUTED_HOP, F_LIST, .schema = &hop_schema),
	ROW(packets, number, PACKETS, F_COUNTER),
	ROW(bytes, number, BYTES, F_COUNTER),
	/* The tool puts these into words. */
	ROW(active, record, ACTIVE, F_HIDDEN, .schema = &session_schema),
	ROW(pending, record, PENDING, F_HIDDEN, .schema = &session_schema),
	ROW(protection, record, PROTECTION, F_HIDDEN, .schema = &protection_schema),
	ROW(error, record, ERROR, F_HIDDEN, .schema = &lsp_event_schema),
	ROW(error_text, text, ERROR_TEXT, F_HIDDEN),
	ROW(history, record, HISTORY, F_HIDDEN | F_LIST, .schema = &lsp_event_schema),
};

static unsigned int lsp_switching(const void *record)
{
	return ((const struct lsp *)record)->switching.v;
}

const struct schema lsp_schema =
	SCHEMA(struct lsp, lsp_fields, .reset_attr = RSVP_A_LSP_RESET, .switching = lsp_switching);

static int check_family(const struct lsp *lsp, const struct val_addr *addr, struct fault *fault)
{
	char buf[VALUE_SIZE];

	if (!lsp->to.set || !addr->set || addr->family == lsp->to.family)
		return 0;
	return fault_set(fault, EINVAL, "\"%s\" is of another family than \"to\"; expected IPv%d",
			 addr_format(buf, addr), lsp->to.family == AF_INET ? 4 : 6);
}

static int check_hop(const struct lsp *lsp, const struct hop *hop, struct fault *fault)
{
	char buf[VALUE_SIZE];

	if (hop->loose.v && (hop->label.set || hop->upstream_label.set))
		return fault_set(fault, EINVAL, "\"%s\" is loose, so it cannot have a label",
				 addr_format(buf, &hop->address));
	if (!hop->interface.set)
		return check_family(lsp, &hop->address, fault);
	if (hop->address.family != AF_INET || hop->address.prefix_len != 32)
		return fault_set(fault, EINVAL,
				 "\"%s\" has an \"interface\"; expected an IPv4 router id",
				 addr_format(buf, &hop->address));
	return 0;
}

static int check_segment(const struct lsp *lsp, const struct segment *segment, struct fault *fault)
{
	const struct hop *hops = segment->hops.items;
	int err = 0;

	for (uint32_t i = 0; !err && i < segment->hops.n; i++)
		err = check_hop(lsp, &hops[i], fault);
	return err;
}

/* The kernel refuses these too, but a file has to be known good before it is applied. */
static int lsp_check(const struct command *command, struct fault *fault)
{
	struct lsp *lsp = command->record;
	const struct hop *hops = lsp->path.items, *backup = lsp->backup.items;
	int err = check_family(lsp, &lsp->from, fault);

	for (uint32_t i = 0; !err && i < lsp->path.n; i++)
		err = check_hop(lsp, &hops[i], fault);
	for (uint32_t i = 0; !err && i < lsp->backup.n; i++)
		err = check_hop(lsp, &backup[i], fault);
	for (uint32_t i = 0; !err && i < lsp->segments.n; i++)
		err = check_segment(lsp, (const struct segment *)lsp->segments.items + i, fault);
	if (!err && command->verb->action == ACTION_ADD)
		err = lsp_check_recovery(lsp, fault);
	if (err)
		return err;
	/* As the kernel will report it. */
	if (command->verb->action == ACTION_ADD && switching_is_circuit(lsp->switching.v))
		lsp->nodev = VAL_NUM(1);
	if (lsp->setup_priority.v < lsp->hold_priority.v)
		return fault_set(fault, EINVAL,
				 "bad priority \"%d %d\"; SETUP must not be stronger (lower) than HOLD",
				 (int)lsp->setup_priority.v, (int)lsp->hold_priority.v);
	if (command->verb->action == ACTION_ADD && !lsp->nodev.v && lsp->name.len >= IF_NAMESIZE)
		return fault_set(fault, EINVAL,
				 "\"%s\" is too long for a device; expected at most %d bytes, or nodev",
				 lsp->name.s, IF_NAMESIZE - 1);
	return 0;
}

const struct object lsp_object = {
	.name = "lsp",
	.help = "the LSPs that this router heads",
	.schema = &lsp_schema,
	.can_get = true,
	.check = lsp_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_LSP_GET, "list LSPs; -d adds route, history and advice"),
		VERB_ADD(RSVP_CMD_LSP_ADD, "make an LSP and its device, and signal it"),
		VERB_SET(RSVP_CMD_LSP_SET, "change what is named, by make-before-break"),
		{ "del", ACTION_DEL, F_KEY | F_ON_DEL, F_KEY, RSVP_CMD_LSP_DEL,
		  "tear an LSP down and delete its device" },
		{ "reoptimize", ACTION_OTHER, F_KEY, F_KEY, RSVP_CMD_LSP_REOPTIMIZE,
		  "move a dynamic LSP if there is a better path; signal any other anew" },
		{ "switchover", ACTION_OTHER, F_KEY | F_ORDER, F_KEY | F_ORDER,
		  RSVP_CMD_LSP_SWITCHOVER,
		  "move a protected LSP's traffic, or keep it from moving" },
		{}
	},
};
