// SPDX-License-Identifier: GPL-2.0
#include "wire/print/names.h"

#define LOOKUP(table, i) ((size_t)(i) < ARRAY_SIZE(table) ? (table)[i] : NULL)

static const char *const msg_types[] = {
	[RSVP_MSG_PATH]		= "Path",
	[RSVP_MSG_RESV]		= "Resv",
	[RSVP_MSG_PATH_ERR]	= "PathErr",
	[RSVP_MSG_RESV_ERR]	= "ResvErr",
	[RSVP_MSG_PATH_TEAR]	= "PathTear",
	[RSVP_MSG_RESV_TEAR]	= "ResvTear",
	[RSVP_MSG_RESV_CONF]	= "ResvConf",
	[RSVP_MSG_BUNDLE]	= "Bundle",
	[RSVP_MSG_ACK]		= "Ack",
	[RSVP_MSG_SREFRESH]	= "Srefresh",
	[RSVP_MSG_HELLO]	= "Hello",
	[RSVP_MSG_NOTIFY]	= "Notify",
	[RSVP_MSG_RECOVERY_PATH] = "RecoveryPath",
	[RSVP_MSG_CHALLENGE]	= "Challenge",
	[RSVP_MSG_RESPONSE]	= "Response",
	/* Named, though not implemented. */
	[8]			= "DREQ",
	[9]			= "DREP",
	[10]			= "ResvTearConf",
};

static const char *const classes[] = {
	[RSVP_CLASS_NULL]		= "NULL",
	[RSVP_CLASS_SESSION]		= "SESSION",
	[RSVP_CLASS_HOP]		= "RSVP_HOP",
	[RSVP_CLASS_INTEGRITY]		= "INTEGRITY",
	[RSVP_CLASS_TIME_VALUES]	= "TIME_VALUES",
	[RSVP_CLASS_ERROR_SPEC]		= "ERROR_SPEC",
	[RSVP_CLASS_SCOPE]		= "SCOPE",
	[RSVP_CLASS_STYLE]		= "STYLE",
	[RSVP_CLASS_FLOWSPEC]		= "FLOWSPEC",
	[RSVP_CLASS_FILTER_SPEC]	= "FILTER_SPEC",
	[RSVP_CLASS_SENDER_TEMPLATE]	= "SENDER_TEMPLATE",
	[RSVP_CLASS_SENDER_TSPEC]	= "SENDER_TSPEC",
	[RSVP_CLASS_ADSPEC]		= "ADSPEC",
	[RSVP_CLASS_POLICY_DATA]	= "POLICY_DATA",
	[RSVP_CLASS_RESV_CONFIRM]	= "RESV_CONFIRM",
	[RSVP_CLASS_LABEL]		= "LABEL",
	[RSVP_CLASS_LABEL_REQUEST]	= "LABEL_REQUEST",
	[RSVP_CLASS_ERO]		= "EXPLICIT_ROUTE",
	[RSVP_CLASS_RRO]		= "RECORD_ROUTE",
	[RSVP_CLASS_HELLO]		= "HELLO",
	[RSVP_CLASS_MESSAGE_ID]		= "MESSAGE_ID",
	[RSVP_CLASS_MESSAGE_ID_ACK]	= "MESSAGE_ID_ACK",
	[RSVP_CLASS_MESSAGE_ID_LIST]	= "MESSAGE_ID_LIST",
	[RSVP_CLASS_RECOVERY_LABEL]	= "RECOVERY_LABEL",
	[RSVP_CLASS_UPSTREAM_LABEL]	= "UPSTREAM_LABEL",
	[RSVP_CLASS_LABEL_SET]		= "LABEL_SET",
	[RSVP_CLASS_PROTECTION]		= "PROTECTION",
	[RSVP_CLASS_PRIMARY_PATH_ROUTE]	= "PRIMARY_PATH_ROUTE",
	[RSVP_CLASS_DETOUR]		= "DETOUR",
	[RSVP_CLASS_CHALLENGE]		= "CHALLENGE",
	[RSVP_CLASS_SUGGESTED_LABEL]	= "SUGGESTED_LABEL",
	[RSVP_CLASS_ACCEPTABLE_LABEL_SET] = "ACCEPTABLE_LABEL_SET",
	[RSVP_CLASS_RESTART_CAP]	= "RESTART_CAP",
	[RSVP_CLASS_CAPABILITY]		= "CAPABILITY",
	[RSVP_CLASS_NOTIFY_REQUEST]	= "NOTIFY_REQUEST",
	[RSVP_CLASS_ADMIN_STATUS]	= "ADMIN_STATUS",
	[RSVP_CLASS_ASSOCIATION]	= "ASSOCIATION",
	[RSVP_CLASS_FAST_REROUTE]	= "FAST_REROUTE",
	[RSVP_CLASS_SESSION_ATTRIBUTE]	= "SESSION_ATTRIBUTE",
	[RSVP_CLASS_DCLASS]		= "DCLASS",
	/* Named, though not implemented. */
	[50]	= "S2L_SUB_LSP",
	[65]	= "DIFFSERV",
	[66]	= "CLASSTYPE",
	[67]	= "LSP_REQUIRED_ATTRIBUTES",
	[193]	= "LSP_TUNNEL_INTERFACE_ID",
	[194]	= "USER_ERROR_SPEC",
	[197]	= "LSP_ATTRIBUTES",
	[198]	= "ALARM_SPEC",
	[200]	= "SECONDARY_EXPLICIT_ROUTE",
	[201]	= "SECONDARY_RECORD_ROUTE",
	[232]	= "EXCLUDE_ROUTE",
};

static const char *const parse_results[] = {
	[RSVP_PARSE_OK]			= "ok",
	[RSVP_PARSE_SHORT]		= "too short",
	[RSVP_PARSE_VERSION]		= "bad version",
	[RSVP_PARSE_LENGTH]		= "bad length",
	[RSVP_PARSE_CHECKSUM]		= "bad checksum",
	[RSVP_PARSE_UNKNOWN_TYPE]	= "unknown message type",
	[RSVP_PARSE_BAD_OBJECT]		= "malformed object",
	[RSVP_PARSE_MISSING_OBJECT]	= "missing object",
	[RSVP_PARSE_DUPLICATE_OBJECT]	= "duplicate object",
	[RSVP_PARSE_FAMILY]		= "object does not suit the session",
	[RSVP_PARSE_BAD_FLOWS]		= "bad flow descriptors",
	[RSVP_PARSE_BAD_BUNDLE]		= "bad bundle",
};

static_assert(ARRAY_SIZE(parse_results) == RSVP_PARSE_RESULTS);

static const char *const error_codes[] = {
	[RSVP_ERR_CONFIRMATION]		= "confirmation",
	[RSVP_ERR_ADMISSION]		= "admission control failure",
	[RSVP_ERR_POLICY]		= "policy control failure",
	[RSVP_ERR_NO_PATH]		= "no path state for the session",
	[RSVP_ERR_NO_SENDER]		= "no path state for the sender",
	[RSVP_ERR_STYLE_CONFLICT]	= "conflicting reservation style",
	[RSVP_ERR_UNKNOWN_STYLE]	= "unknown reservation style",
	[RSVP_ERR_DEST_PORT_CONFLICT]	= "conflicting destination ports",
	[RSVP_ERR_SENDER_PORT_CONFLICT]	= "conflicting sender ports",
	[RSVP_ERR_PREEMPTED]		= "service preempted",
	[RSVP_ERR_UNKNOWN_CLASS]	= "unknown object class",
	[RSVP_ERR_UNKNOWN_CTYPE]	= "unknown object C-Type",
	[RSVP_ERR_TRAFFIC]		= "traffic control error",
	[RSVP_ERR_TRAFFIC_SYSTEM]	= "traffic control system error",
	[RSVP_ERR_SYSTEM]		= "RSVP system error",
	[RSVP_ERR_ROUTING]		= "routing problem",
	[RSVP_ERR_NOTIFY]		= "notification",
	[RSVP_ERR_NEW_AGGREGATE]	= "new aggregate needed",
	[RSVP_ERR_REROUTE]		= "reroute request",
	[27]				= "Diffserv error",
	[28]				= "Diffserv-aware TE error",
	[29]				= "unknown attributes TLV",
	[30]				= "unknown attributes bit",
};

#define VALUE(code, value, text) { RSVP_ERR_##code, RSVP_##code##_##value, text }

static const struct {
	u8 code;
	u16 value;
	const char *text;
} error_values[] = {
	VALUE(ADMISSION, DELAY, "delay bound cannot be met"),
	VALUE(ADMISSION, BANDWIDTH, "requested bandwidth unavailable"),
	VALUE(ADMISSION, MTU, "packet size exceeds the interface's MTU"),
	VALUE(ADMISSION, LSP, "no room for the secondary LSP"),
	VALUE(ADMISSION, BAD_ASSOCIATION, "bad association type"),
	VALUE(POLICY, UNKNOWN, "refused by policy, with no reason given"),
	VALUE(POLICY, REJECTED, "rejected by policy"),
	VALUE(POLICY, QUOTA, "policy quota exceeded"),
	VALUE(POLICY, PREEMPTED, "preempted"),
	VALUE(POLICY, SERVER_DOWN, "policy server does not answer"),
	VALUE(POLICY, NO_RESOURCES, "no resources to apply policy"),
	VALUE(POLICY, HARD_PREEMPTED, "preempted by a protecting LSP"),
	VALUE(TRAFFIC, SERVICE_CONFLICT, "conflicting services"),
	VALUE(TRAFFIC, BAD_SERVICE, "unsupported service"),
	VALUE(TRAFFIC, BAD_FLOWSPEC, "bad FLOWSPEC"),
	VALUE(TRAFFIC, BAD_TSPEC, "bad SENDER_TSPEC"),
	VALUE(TRAFFIC, BAD_ADSPEC, "bad ADSPEC"),
	VALUE(ROUTING, BAD_ERO, "bad explicit route"),
	VALUE(ROUTING, BAD_STRICT, "bad strict node"),
	VALUE(ROUTING, BAD_LOOSE, "bad loose node"),
	VALUE(ROUTING, BAD_INITIAL, "bad initial subobject"),
	VALUE(ROUTING, NO_ROUTE, "no route to the destination"),
	VALUE(ROUTING, BAD_LABEL, "unacceptable label"),
	VALUE(ROUTING, LOOP, "routing loop"),
	VALUE(ROUTING, NON_RSVP_HOP, "a router on the path does not speak RSVP"),
	VALUE(ROUTING, NO_LABEL, "label allocation failure"),
	VALUE(ROUTING, BAD_L3PID, "unsupported payload protocol"),
	VALUE(ROUTING, LABEL_SET, "no label of the label set can be used"),
	VALUE(ROUTING, SWITCHING, "unsupported switching type"),
	VALUE(ROUTING, ENCODING, "unsupported encoding"),
	VALUE(ROUTING, LINK_PROTECTION, "unsupported link protection"),
	VALUE(ROUTING, UNKNOWN_INTERFACE, "unknown interface index"),
	VALUE(ROUTING, LSP_PROTECTION, "unsupported LSP protection"),
	VALUE(ROUTING, PROTECTION_MISUSED, "PROTECTION object not applicable"),
	VALUE(ROUTING, BAD_PPRO, "bad primary path route"),
	VALUE(ROUTING, PPRO_MISUSED, "primary path route not applicable"),
	VALUE(ROUTING, SEGMENT_FAILED, "segment protection failed"),
	VALUE(ROUTING, ERO_TOO_LARGE, "explicit route too large for the MTU"),
	VALUE(NOTIFY, RRO_TOO_LARGE, "recorded route too large for the MTU"),
	VALUE(NOTIFY, RRO, "route recording was given up"),
	VALUE(NOTIFY, REPAIRED, "tunnel locally repaired"),
	VALUE(NOTIFY, CHANNEL_ACTIVE, "control channel active"),
	VALUE(NOTIFY, CHANNEL_DEGRADED, "control channel degraded"),
	VALUE(NOTIFY, BETTER_PATH, "a better path exists"),
	VALUE(NOTIFY, LINK_MAINTENANCE, "link needs maintenance"),
	VALUE(NOTIFY, NODE_MAINTENANCE, "node needs maintenance"),
	VALUE(NOTIFY, LSP_FAILURE, "LSP failure"),
	VALUE(NOTIFY, LSP_RECOVERED, "LSP recovered"),
	VALUE(NOTIFY, LOCALLY_FAILED, "LSP locally failed"),
	VALUE(REROUTE, GENERIC, "reroute requested"),
	VALUE(REROUTE, SOFT_PREEMPTION, "soft preemption"),
	{ RSVP_ERR_SYSTEM, RSVP_CLASS_RRO << 8 | RSVP_CTYPE_DEFAULT,
	  "bad recorded route" },
};

const char *rsvp_msg_type_name(u8 type)
{
	return LOOKUP(msg_types, type);
}

const char *rsvp_class_name(u8 class_num)
{
	return LOOKUP(classes, class_num);
}

const char *rsvp_parse_result_name(enum rsvp_parse_result result)
{
	return LOOKUP(parse_results, result);
}

const char *rsvp_error_code_name(u8 code)
{
	return LOOKUP(error_codes, code);
}

const char *rsvp_error_value_name(u8 code, u16 value)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(error_values); i++)
		if (error_values[i].code == code && error_values[i].value == value)
			return error_values[i].text;
	return NULL;
}

const char *rsvp_error_text(u8 code, u16 value)
{
	const char *text = rsvp_error_value_name(code, value);

	if (!text)
		text = rsvp_error_code_name(code);
	return text ?: "unknown error";
}
