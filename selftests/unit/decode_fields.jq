# SPDX-License-Identifier: GPL-2.0
# Turns the JSON of "rsvp decode" into tshark's fields: for each frame, an
# object that holds a list of values for each.

def messages: ., .messages[]?;
def objs: messages.objects[]?;
def of($class): objs | select(.class | test("^(\($class))$"));
def v4: select(contains(":") | not);
def v6: select(contains(":"));
def bit: if . then 1 else 0 end;
def bytes: if . then . / 8 else "inf" end;
def number: split(".") | reduce .[] as $byte (0; . * 256 + ($byte | tonumber));
def subobjects: of("EXPLICIT_ROUTE|RECORD_ROUTE").hops[];
def senders: of("SENDER_TEMPLATE|FILTER_SPEC");
def intserv($class): of($class) | select(.ctype == 2);
def sonet($class): of($class) | select(.ctype == 4);
def buckets($class): intserv($class) | select(.service != "null");
# tshark shows no flags in an explicit route.
def recorded: of("RECORD_ROUTE").hops[];

def fields: {
	"frame.number": [.frame],
	"rsvp.msg": [messages.type_num],
	"rsvp.flags": [messages.flags],
	"rsvp.sending_ttl": [messages.send_ttl],
	"rsvp.message_length": [messages.length],
	"rsvp.message_checksum": [messages.checksum],
	"rsvp.object": [objs.class_num],
	"rsvp.length": [objs.length],
	"rsvp.session.ip": [of("SESSION").destination | v4],
	"rsvp.session.tunnel_id": [of("SESSION").tunnel_id | values],
	"rsvp.extended_tunnel_id": [of("SESSION").extended_tunnel_id | values | number],
	"rsvp.session.proto": [of("SESSION") | select(.ctype == 1).protocol],
	"rsvp.session.port": [of("SESSION") | select(.ctype == 1).port],
	"rsvp.session.destination_port": [of("SESSION") | select(.ctype == 2).port],
	"rsvp.hop.neighbor_address_ipv4": [of("RSVP_HOP").address | v4],
	"rsvp.neighbor_address_ipv6": [of("RSVP_HOP").address | v6],
	"rsvp.hop.logical_interface": [of("RSVP_HOP").handle],
	"rsvp.fast_reroute.hop_limit": [of("FAST_REROUTE").hop_limit],
	"rsvp.fast_reroute.include_any": [of("FAST_REROUTE").include_any],
	"rsvp.fast_reroute.exclude_any": [of("FAST_REROUTE").exclude_any],
	"rsvp.fast_reroute.include_all": [of("FAST_REROUTE").include_all],
	# No field of a DETOUR: tshark 4.0 has their addresses backwards.
	"rsvp.refresh_interval": [of("TIME_VALUES").refresh_ms],
	"rsvp.error.error_node_ipv4": [of("ERROR_SPEC").node | v4],
	"rsvp.error.error_node_ipv6": [of("ERROR_SPEC").node | v6],
	"rsvp.error_flags": [of("ERROR_SPEC").flags],
	"rsvp.error.error_code": [of("ERROR_SPEC").code],
	"rsvp.error_value": [of("ERROR_SPEC").value],
	"rsvp.scope.ipv6_address": [of("SCOPE").senders[] | v6],
	"rsvp.style.style": [{ff: 10, wf: 17, se: 18}[of("STYLE").style]],
	"rsvp.confirm.receiver_address_ipv4": [of("RESV_CONFIRM").receiver | v4],
	"rsvp.sender.ip": [senders.source],
	"rsvp.sender.lsp_id": [senders.lsp_id | values],
	"rsvp.sender.port": [senders.port | values],
	"rsvp.tspec.token_bucket_rate": [buckets("SENDER_TSPEC").rate | bytes],
	"rsvp.tspec.token_bucket_size": [buckets("SENDER_TSPEC").bucket],
	"rsvp.tspec.peak_data_rate": [buckets("SENDER_TSPEC").peak | bytes],
	"rsvp.flowspec.service_header":
		[{guaranteed: 2, "controlled-load": 5, "null": 6}[intserv("FLOWSPEC").service]],
	"rsvp.flowspec.token_bucket_rate": [buckets("FLOWSPEC").rate | bytes],
	"rsvp.flowspec.token_bucket_size": [buckets("FLOWSPEC").bucket],
	"rsvp.flowspec.peak_data_rate": [buckets("FLOWSPEC").peak | bytes],
	"rsvp.flowspec.rate": [of("FLOWSPEC").guaranteed_rate | values | bytes],
	"rsvp.flowspec.slack_term": [of("FLOWSPEC").slack_us | values],
	"rsvp.minimum_policed_unit": [buckets("SENDER_TSPEC|FLOWSPEC").min_unit],
	"rsvp.maximum_packet_size": [intserv("SENDER_TSPEC|FLOWSPEC").max_size],
	"rsvp.adspec.break_bit": [of("ADSPEC")["break"] | bit],
	"rsvp.adspec.float": [of("ADSPEC").bandwidth | bytes],
	"rsvp.adspec.uint": [of("ADSPEC") | .hop_count, .latency_us, .mtu // 4294967295],
	"rsvp.label.label": [of("LABEL") | select(.ctype == 1).label],
	"rsvp.label_request.l3pid": [of("LABEL_REQUEST").l3pid | values],
	"rsvp.label_request.lsp_encoding_type": [of("LABEL_REQUEST").encoding | values],
	"rsvp.label_request.switching_type": [of("LABEL_REQUEST").switching | values],
	"rsvp.label_request.g_pid": [of("LABEL_REQUEST").gpid | values],
	"rsvp.label.generalized_label": [of("(SUGGESTED_|UPSTREAM_)?LABEL").labels[]?],
	"rsvp.label_set.subchannel": [of("LABEL_SET").labels[] | [.first, .last] | unique[]],
	"rsvp.ifid_tlv.interface_id": [of("RSVP_HOP|ERROR_SPEC") |
		.interface, .downstream_component, .upstream_component | values],
	"rsvp.tspec.signal_type": [sonet("SENDER_TSPEC").signal],
	"rsvp.tspec.number_of_virtual_components": [sonet("SENDER_TSPEC").virtual],
	"rsvp.tspec.multiplier": [sonet("SENDER_TSPEC").multiplier],
	"rsvp.flowspec.requested_concatenation": [sonet("FLOWSPEC").rcc],
	"rsvp.flowspec.number_of_contiguous_components": [sonet("FLOWSPEC").contiguous],
	"rsvp.label_request.m": [of("LABEL_REQUEST").merge | values | bit],
	"rsvp.label_request.min_vpi": [of("LABEL_REQUEST").min_vpi | values],
	"rsvp.label_request.min_vci": [of("LABEL_REQUEST").min_vci | values],
	"rsvp.label_request.max_vpi": [of("LABEL_REQUEST").max_vpi | values],
	"rsvp.label_request.max_vci": [of("LABEL_REQUEST").max_vci | values],
	"rsvp.loose_hop": [subobjects.loose | values | bit],
	"rsvp.ero_rro_subobjects.ipv4_hop": [subobjects.address | values | v4],
	"rsvp.ero_rro_subobjects.prefix_length": [subobjects.prefix_length | values],
	"rsvp.ero_rro_subobjects.flags": [recorded.flags | values],
	"rsvp.ero_rro_subobjects.label": [subobjects.label | values],
	"rsvp.ero_rro_subobjects.autonomous_system": [subobjects["as"] | values],
	"rsvp.session_attribute.setup_priority": [of("SESSION_ATTRIBUTE").setup_priority],
	"rsvp.session_attribute.hold_priority": [of("SESSION_ATTRIBUTE").hold_priority],
	"rsvp.session_attribute.flags": [of("SESSION_ATTRIBUTE").flags],
	"rsvp.session_attribute.name": [of("SESSION_ATTRIBUTE").name],
	"rsvp.session_attribute.exclude_any": [of("SESSION_ATTRIBUTE").exclude_any | values],
	"rsvp.session_attribute.include_any": [of("SESSION_ATTRIBUTE").include_any | values],
	"rsvp.session_attribute.include_all": [of("SESSION_ATTRIBUTE").include_all | values],
	"rsvp.hello.source_instance": [of("HELLO").source_instance],
	"rsvp.hello.destination_instance": [of("HELLO").destination_instance],
	"rsvp.restart_cap.restart_time": [of("RESTART_CAP").restart_ms],
	"rsvp.restart_cap.recovery_time": [of("RESTART_CAP").recovery_ms],
	"rsvp.message_id.flags": [of("MESSAGE_ID").ack_desired | bit],
	"rsvp.message_id.epoch": [of("MESSAGE_ID").epoch],
	"rsvp.message_id.message_id": [of("MESSAGE_ID").id],
	"rsvp.message_id_ack.epoch": [of("MESSAGE_ID_ACK").epoch],
	"rsvp.message_id_ack.message_id": [of("MESSAGE_ID_ACK").id],
	"rsvp.message_id_list.epoch": [of("MESSAGE_ID_LIST").epoch],
	"rsvp.message_id_list.message_id": [of("MESSAGE_ID_LIST").ids[]?],
	"rsvp.integrity.sequence_number": [of("INTEGRITY").sequence],
	"rsvp.integrity.hash": [of("INTEGRITY").digest]
};

# tshark prints some numbers in hex, and floats to six digits.
def agrees($theirs):
	if type != "number" then . == $theirs
	elif $theirs | startswith("0x") then
		. == ($theirs[2:] | explode |
		      reduce .[] as $c (0; . * 16 + $c - (if $c > 57 then 87 else 48 end)))
	else
		(. - ($theirs | tonumber) | fabs) <=
			(if $theirs | contains("e+") then . * 1e-5 else 0 end)
	end;

# Of an ADSPEC we show the general parameters, which come first.
def differences($layers):
	fields | to_entries[] | . as {key: $name, value: $ours} |
	($layers[$name] // []) |
	(if $name | startswith("rsvp.adspec") then .[:[($ours | length), 1] | max]
	 else . end) as $theirs |
	select(($ours | length) != ($theirs | length) or
	       any(range($ours | length); . as $i | $ours[$i] | agrees($theirs[$i]) | not)) |
	"frame \($layers["frame.number"][0]): \($name) is \($ours), not \($theirs)";
