// SPDX-License-Identifier: GPL-2.0
#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct session, member, type, RSVP_A_SESSION_##attr, __VA_ARGS__)
#define FILTER(member, type, attr, flags, keyword, text, ...) \
	ROW(member, type, attr, F_FILTER | (flags), .word = (keyword), .help = (text), __VA_ARGS__)

static const struct field session_fields[] = {
	FILTER(destination, addr, DESTINATION, F_COLUMN, "to", "the endpoint"),
	FILTER(source, addr, SOURCE, F_COLUMN, "from", "the sender"),
	FILTER(tunnel_id, number, TUNNEL_ID, F_COLUMN, "tunnel-id", "the tunnel id", .max = 65535),
	FILTER(lsp_id, number, LSP_ID, F_COLUMN, "lsp-id", "the LSP id", .max = 65535),
	FILTER(role, choice, ROLE, F_COLUMN, "role", "what this router is to it",
	       .choices = CHOICES({ "ingress", RSVP_ROLE_INGRESS },
				  { "transit", RSVP_ROLE_TRANSIT },
				  { "egress", RSVP_ROLE_EGRESS })),
	FILTER(state, choice, STATE, F_COLUMN, "state", "how far signalling has come",
	       .choices = state_choices),
	ROW(label_in, label, LABEL_IN, F_COLUMN),
	ROW(label_out, label, LABEL_OUT, F_COLUMN),
	ROW(bandwidth, rate, BANDWIDTH, F_COLUMN),
	FILTER(name, text, NAME, F_COLUMN | F_BINARY, "name", "the name that the head-end gave",
	       .max = 255),
	FILTER(proto, protocol, PROTOCOL, 0, "proto", "a flow's IP protocol",
	       .choices = protocol_choices),
	FILTER(dport, number, PORT, F_U16, "dport", "its destination port", .max = 65535),
	FILTER(sport, number, SOURCE_PORT, F_U16, "sport", "its source port", .max = 65535),
	FILTER(dev, dev, IFINDEX, F_HIDDEN, "dev", "the interface on either side"),
	FILTER(neighbor, addr, NEIGHBOR, F_HIDDEN, "neighbor", "the neighbour on either side"),
	FILTER(label, label, LABEL, F_HIDDEN, "label", "the label on either side, in either way"),

	ROW(extended_tunnel_id, addr, EXTENDED_TUNNEL_ID, 0),
	ROW(age, age, AGE, 0),
	ROW(ifname_in, dev, IFINDEX_IN, 0),
	ROW(previous_hop, addr, PREVIOUS_HOP, 0),
	ROW(ifname_out, dev, IFINDEX_OUT, 0),
	ROW(next_hop, addr, NEXT_HOP, 0),
	ROW(reserved, rate, RESERVED, 0),
	ROW(style, choice, STYLE, 0,
	    .choices = CHOICES({ "se", RSVP_RESV_STYLE_SE }, { "ff", RSVP_RESV_STYLE_FF },
			       { "wf", RSVP_RESV_STYLE_WF })),
	ROW(setup_priority, number, SETUP_PRIORITY, 0),
	ROW(hold_priority, number, HOLD_PRIORITY, 0),
	ROW(attribute_flags, mask, ATTRIBUTE_FLAGS, 0),
	ROW(exclude_any, mask, EXCLUDE_ANY, F_QUIET, .initial = "0"),
	ROW(include_any, mask, INCLUDE_ANY, F_QUIET, .initial = "0"),
	ROW(include_all, mask, INCLUDE_ALL, F_QUIET, .initial = "0"),
	ROW(mtu, number, MTU, 0),
	ROW(path_lifetime, age, PATH_LIFETIME, 0),
	ROW(resv_lifetime, age, RESV_LIFETIME, 0),
	ROW(confirmed, flag, CONFIRMED, 0, YES_NO),
	ROW(soft_preempted, flag, SOFT_PREEMPTED, 0, YES_NO),
	ROW(admin_status, choice, ADMIN_STATUS, F_SETTING | F_REQUIRED | F_HIDDEN,
	    .word = "admin-status", .choices = admin_status_choices, .help = "what to ask for"),
	ROW(admin_flags, bits, ADMIN_FLAGS, 0, .choices = admin_flag_choices),
	ROW(notify_upstream, addr, NOTIFY_UPSTREAM, 0),
	ROW(notify_downstream, addr, NOTIFY_DOWNSTREAM, 0),
	ROW(notified_by, addr, NOTIFIED_BY, 0),
	ROW(notified_code, number, NOTIFIED_CODE, 0),
	ROW(notified_value, number, NOTIFIED_VALUE, 0),
	ROW(recovery, choice, RECOVERY_SCHEME, 0, .choices = recovery_scheme_choices),
	ROW(recovery_flags, bits, RECOVERY_FLAGS, 0, .choices = recovery_flag_choices),
	ROW(association_id, number, ASSOCIATION_ID, 0),
	ROW(switch_cause, choice, SWITCH_CAUSE, 0, .choices = switch_cause_choices),
	ROW(switching, choice, SWITCHING, 0, .choices = switching_choices),
	ROW(encoding, number, ENCODING, 0, .choices = encoding_choices),
	ROW(gpid, number, GPID, 0, .choices = gpid_choices),
	ROW(bidirectional, flag, BIDIRECTIONAL, 0, YES_NO),
	ROW(link_protection, bits, LINK_PROTECTION, 0, .choices = protection_choices),
	ROW(signal, sonet, SONET, 0, .schema = &sonet_schema),
	ROW(forward, way, FORWARD, 0, .schema = &way_schema),
	ROW(reverse, way, REVERSE, 0, .schema = &way_schema),
	ROW(tail, text, TAIL, 0),
	ROW(suggested_label_in, long_label, SUGGESTED_LABEL_IN, 0, .schema = &long_label_schema),
	ROW(suggested_label_out, long_label, SUGGESTED_LABEL_OUT, 0, .schema = &long_label_schema),
	ROW(label_set_in, ranges, LABEL_SET_IN, F_LIST, .schema = &label_range_schema),
	ROW(label_set_out, ranges, LABEL_SET_OUT, F_LIST, .schema = &label_range_schema),
	ROW(tspec, record, TSPEC, 0, .schema = &traffic_schema),
	ROW(flowspec, record, FLOWSPEC, 0, .schema = &traffic_schema),
	ROW(adspec, record, ADSPEC, 0, .schema = &adspec_schema),
	ROW(non_rsvp_hop, flag, NON_RSVP_HOP, 0, YES_NO),
	ROW(blockaded, flag, BLOCKADED, 0, YES_NO),
	ROW(proxied, flag, PROXIED, 0, YES_NO),
	ROW(local_only, flag, LOCAL_ONLY, 0, YES_NO),
	ROW(branches, record, BRANCH, F_LIST, .schema = &branch_schema),
	ROW(policy_data, hex, POLICY_DATA, F_LIST | F_BINARY),
	ROW(truncated, flag, TRUNCATED, 0, YES_NO),
	ROW(explicit_route, hop, EXPLICIT_HOP, F_LIST, .schema = &hop_schema),
	ROW(upstream_route, hop, UPSTREAM_HOP, F_LIST, .schema = &hop_schema),
	ROW(downstream_route, hop, DOWNSTREAM_HOP, F_LIST, .schema = &hop_schema),
	ROW(upstream_segments, record, UPSTREAM_SEGMENT, F_LIST, .schema = &recorded_segment_schema),
	ROW(downstream_segments, record, DOWNSTREAM_SEGMENT, F_LIST,
	    .schema = &recorded_segment_schema),
	ROW(kept_alive, flag, KEPT_ALIVE, 0),
	ROW(segment_error, record, SEGMENT_ERROR, 0, .schema = &lsp_event_schema),
	ROW(packets, number, PACKETS, F_COUNTER),
	ROW(bytes, number, BYTES, F_COUNTER),
};

static unsigned int session_switching(const void *record)
{
	return ((const struct session *)record)->switching.v;
}

const struct schema session_schema =
	SCHEMA(struct session, session_fields, .switching = session_switching);

const struct object session_object = {
	.name = "session",
	.help = "every sender that this router knows, in any role",
	.schema = &session_schema,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_SESSION_GET, "list the senders that match all that is given"),
		{ "set", ACTION_OTHER, F_FILTER | F_SETTING, F_REQUIRED, RSVP_CMD_SESSION_SET,
		  "ask the head-end of the one sender that matches for a status, by Notify" },
		{ "del", ACTION_OTHER, F_FILTER, 0, RSVP_CMD_SESSION_DEL,
		  "ask the head-end of the one sender that matches to delete its LSP" },
		{}
	},
};
