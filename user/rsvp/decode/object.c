// SPDX-License-Identifier: GPL-2.0
/* The fields of each object, as the module's typed readers give them. */
#include "rsvp/decode/decoder.h"
#include "wire/print/names.h"

#include "lib/label.h"

/* The most bytes shown in hex. */
#define HEX_MAX	2040

void decode_addr(struct out *out, const char *key, const struct rsvp_addr *addr)
{
	out_addr(out, key, rsvp_addr_bytes(addr), rsvp_addr_len(addr));
}

static void show_hex(struct out *out, const char *key, const u8 *data, size_t len)
{
	char text[2 * HEX_MAX + sizeof("...")], *pos = text;
	static const char digits[] = "0123456789abcdef";

	for (size_t i = 0; i < len && i < HEX_MAX; i++) {
		*pos++ = digits[data[i] >> 4];
		*pos++ = digits[data[i] & 0x0f];
	}
	strcpy(pos, len > HEX_MAX ? "..." : "");
	out_str(out, key, text);
}

static void show_session(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_session_key key;

	/* A Resv does not say what is switched, but only a wavelength looks like one. */
	out_set_switching(out, SWITCHING_LSC);
	rsvp_get_session(obj, &key);
	decode_addr(out, "destination", &key.dst);
	if (rsvp_ctype_is_lsp(key.ctype)) {
		out_num(out, "tunnel_id", key.tunnel_id);
		decode_addr(out, "extended_tunnel_id", &key.ext_id);
	} else if (rsvp_ctype_is_aggregate(key.ctype)) {
		out_num(out, "dscp", key.dscp);
	} else {
		out_num(out, "protocol", key.proto);
		out_num(out, "port", key.port);
	}
}

static void show_sender(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_sender_key key;

	rsvp_get_sender(obj, &key);
	decode_addr(out, "source", &key.addr);
	if (!rsvp_ctype_is_aggregate(key.ctype))
		out_num(out, rsvp_ctype_is_lsp(key.ctype) ? "lsp_id" : "port", key.id);
}

static void show_hop(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_hop hop;

	rsvp_get_hop(obj, &hop);
	decode_addr(out, "address", &hop.addr);
	out_num(out, "handle", hop.lih);
	decode_if_id(out, obj);
}

static void show_time_values(struct out *out, const struct rsvp_obj *obj)
{
	out_time(out, out_is_json(out) ? "refresh_ms" : "refresh", rsvp_get_time_values(obj));
}

static void show_error_spec(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_error_spec error;

	rsvp_get_error_spec(obj, &error);
	decode_addr(out, "node", &error.node);
	out_hex(out, "flags", error.flags);
	out_num(out, "code", error.code);
	out_num(out, "value", error.value);
	out_str(out, "meaning", rsvp_error_text(error.code, error.value));
	decode_if_id(out, obj);
}

static void show_scope(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_addr addr;

	out_list(out, "senders", OUT_LINE);
	for (u32 i = 0; rsvp_get_scope(obj, i, &addr); i++)
		decode_addr(out, NULL, &addr);
	out_end(out);
}

static void show_style(struct out *out, const struct rsvp_obj *obj)
{
	enum rsvp_style style = rsvp_get_style(obj);

	out_str(out, "style", style == RSVP_STYLE_FF ? "ff" :
			      style == RSVP_STYLE_SE ? "se" : "wf");
}

static const char *service_name(u8 service)
{
	switch (service) {
	case RSVP_SERVICE_GUARANTEED:
		return "guaranteed";
	case RSVP_SERVICE_CONTROLLED_LOAD:
		return "controlled-load";
	case RSVP_SERVICE_NULL:
		return "null";
	default:
		return "general";
	}
}

static void show_tspec(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_tspec spec;

	if (obj->ctype == RSVP_CTYPE_SONET) {
		decode_sonet(out, obj);
		return;
	}
	rsvp_get_tspec(obj, &spec);
	out_str(out, "service", service_name(spec.service));
	if (spec.service != RSVP_SERVICE_NULL) {
		out_rate(out, "rate", spec.rate);
		if (spec.bucket == U64_MAX)
			out_null(out, "bucket", "unlimited");
		else
			out_num(out, "bucket", spec.bucket);
		out_rate(out, "peak", spec.peak);
		out_num(out, "min_unit", spec.min_unit);
	}
	out_num(out, "max_size", spec.max_size);
	if (spec.service == RSVP_SERVICE_GUARANTEED) {
		out_rate(out, "guaranteed_rate", spec.rspec_rate);
		out_num(out, "slack_us", spec.slack);
	}
}

static void show_adspec(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_adspec adspec;

	rsvp_get_adspec(obj, &adspec);
	out_num(out, "hop_count", adspec.hops);
	out_rate(out, "bandwidth", adspec.bandwidth);
	out_num(out, "latency_us", adspec.latency);
	if (adspec.mtu == U32_MAX)
		out_null(out, "mtu", "unknown");
	else
		out_num(out, "mtu", adspec.mtu);
	out_bool(out, "break", adspec.broken);
	out_bool(out, "controlled_load", adspec.controlled_load);
	out_bool(out, "guaranteed", adspec.guaranteed);
	if (!adspec.guaranteed)
		return;
	out_num(out, "c_total", adspec.terms.c_total);
	out_num(out, "d_total_us", adspec.terms.d_total);
	out_num(out, "c_sum", adspec.terms.c_sum);
	out_num(out, "d_sum_us", adspec.terms.d_sum);
}

static void show_resv_confirm(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_addr receiver;

	rsvp_get_resv_confirm(obj, &receiver);
	decode_addr(out, "receiver", &receiver);
}

static void show_label_request(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_label_request request;

	rsvp_get_label_request(obj, &request);
	if (request.ctype == RSVP_CTYPE_REQUEST_GENERALIZED) {
		decode_generalized_request(out, &request);
		return;
	}
	out_hex(out, "l3pid", request.l3pid);
	if (request.ctype == RSVP_CTYPE_REQUEST_ATM) {
		out_bool(out, "merge", request.merge);
		out_num(out, "min_vpi", request.min >> 16);
		out_num(out, "min_vci", request.min & 0xffff);
		out_num(out, "max_vpi", request.max >> 16);
		out_num(out, "max_vci", request.max & 0xffff);
	} else if (request.ctype == RSVP_CTYPE_REQUEST_FRAME_RELAY) {
		out_num(out, "dli", request.dli);
		out_num(out, "min_dlci", request.min);
		out_num(out, "max_dlci", request.max);
	}
}

static void show_subobj_label(struct out *out, const struct rsvp_subobj *sub)
{
	decode_label_words(out, sub->label_ctype, sub->raw + 4, sub->raw_len / 4 - 1);
}

static void show_subobj_json(struct out *out, const struct rsvp_subobj *sub, bool is_ero)
{
	out_record(out, NULL, OUT_LINE);
	out_num(out, "type", sub->type);
	if (is_ero || sub->loose)
		out_bool(out, "loose", sub->loose);
	if (rsvp_subobj_is_addr(sub)) {
		decode_addr(out, "address", &sub->addr);
		out_num(out, "prefix_length", sub->prefix_len);
		if (!is_ero)
			out_num(out, "flags", sub->flags);
	} else if (sub->type == RSVP_SUBOBJ_UNNUMBERED) {
		decode_addr(out, "router", &sub->addr);
		out_num(out, "interface", sub->if_id);
		if (!is_ero)
			out_num(out, "flags", sub->flags);
	} else if (sub->type == RSVP_SUBOBJ_LABEL) {
		show_subobj_label(out, sub);
		out_bool(out, "upstream", sub->flags & RSVP_LABEL_F_UPSTREAM);
		out_num(out, "flags", sub->flags);
	} else if (sub->type == RSVP_SUBOBJ_AS && is_ero) {
		out_num(out, "as", sub->asn);
	} else {
		show_hex(out, "data", sub->raw + 2, sub->raw_len - 2);
	}
	out_end(out);
}

/* Close to how a command spells a path. */
static void show_subobj_text(struct out *out, const struct rsvp_subobj *sub, bool is_ero)
{
	out_record(out, NULL, OUT_LINE);
	if (sub->loose)
		out_str(out, NULL, "loose");
	if (rsvp_subobj_is_addr(sub)) {
		decode_addr(out, NULL, &sub->addr);
		if (sub->prefix_len != rsvp_addr_bits(&sub->addr))
			out_num(out, "prefix_length", sub->prefix_len);
	} else if (sub->type == RSVP_SUBOBJ_UNNUMBERED) {
		decode_addr(out, NULL, &sub->addr);
		out_num(out, "interface", sub->if_id);
	} else if (sub->type == RSVP_SUBOBJ_LABEL) {
		if (sub->flags & RSVP_LABEL_F_UPSTREAM)
			out_str(out, NULL, "upstream");
		show_subobj_label(out, sub);
	} else if (sub->type == RSVP_SUBOBJ_AS && is_ero) {
		out_num(out, "as", sub->asn);
	} else {
		out_num(out, "type", sub->type);
		show_hex(out, "data", sub->raw + 2, sub->raw_len - 2);
	}
	if (sub->flags)
		out_hex(out, "flags", sub->flags);
	out_end(out);
}

static void show_route(struct out *out, const struct rsvp_obj *obj)
{
	bool is_ero = rsvp_get_subobjs(obj).is_ero;
	struct rsvp_subobj sub;

	out_list(out, "hops", OUT_LINE);
	rsvp_for_each_subobj(&sub, obj)
		(out_is_json(out) ? show_subobj_json : show_subobj_text)(out, &sub, is_ero);
	out_end(out);
}

static void show_secondary(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_secondary route;

	if (rsvp_get_secondary(obj, obj->class_num, &route)) {
		decode_addr(out, "branch", &route.branch.addr);
		decode_addr(out, "merge", &route.merge.addr);
		if (rsvp_secondary_protection(&route))
			decode_protection(out, rsvp_secondary_protection(&route));
	}
	show_route(out, obj);
}

static void show_session_attr(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_session_attr attr;

	rsvp_get_session_attr(obj, &attr);
	out_num(out, "setup_priority", attr.setup_prio);
	out_num(out, "hold_priority", attr.hold_prio);
	out_hex(out, "flags", attr.flags);
	if (attr.has_affinities) {
		out_hex(out, "exclude_any", attr.exclude_any);
		out_hex(out, "include_any", attr.include_any);
		out_hex(out, "include_all", attr.include_all);
	}
	/* Some routers count the padding as part of the name. */
	while (attr.name_len && !attr.name[attr.name_len - 1])
		attr.name_len--;
	out_bytes(out, "name", attr.name, attr.name_len);
}

static void show_hello(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_hello hello;

	rsvp_get_hello(obj, &hello);
	out_str(out, "kind", hello.ack ? "ack" : "request");
	out_hex(out, "source_instance", hello.src_instance);
	out_hex(out, "destination_instance", hello.dst_instance);
}

static void show_message_id(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_message_id id;

	rsvp_get_message_id(obj, &id);
	if (obj->class_num == RSVP_CLASS_MESSAGE_ID)
		out_bool(out, "ack_desired", id.flags & RSVP_MESSAGE_ID_F_ACK_DESIRED);
	else
		out_str(out, "kind", obj->ctype == RSVP_CTYPE_ACK ? "ack" : "nack");
	out_hex(out, "epoch", id.epoch);
	out_num(out, "id", id.id);
}

static void show_tree_ids(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_message_id id;
	struct rsvp_tree tree;

	out_list(out, "senders", OUT_BLOCK);
	for (u32 i = 0; rsvp_get_tree_id(obj, i, &id, &tree); i++) {
		out_record(out, NULL, OUT_LINE);
		out_num(out, "id", id.id);
		decode_addr(out, "source", &tree.source);
		if (rsvp_list_has_groups(obj->ctype))
			decode_addr(out, "group", &tree.group);
		out_end(out);
	}
	out_end(out);
}

static void show_id_list(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_id_list list;

	rsvp_get_id_list(obj, &list);
	out_hex(out, "epoch", list.epoch);
	if (obj->ctype != RSVP_CTYPE_ID_LIST) {
		show_tree_ids(out, obj);
		return;
	}
	out_list(out, "ids", OUT_LINE);
	for (u32 i = 0; i < list.count; i++)
		out_num(out, NULL, be32_to_cpu(list.ids[i]));
	out_end(out);
}

/* Values of 64 bits are strings: many readers of JSON would round a number. */
static void show_integrity(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_integrity integrity;

	rsvp_get_integrity(obj, &integrity);
	out_hex(out, "flags", integrity.flags);
	out_num(out, "key_id", integrity.key_id);
	out_fmt(out, "sequence", "%llu", integrity.seq);
	show_hex(out, "digest", integrity.digest, integrity.digest_len);
}

static void show_challenge(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_challenge challenge;

	rsvp_get_challenge(obj, &challenge);
	out_num(out, "key_id", challenge.key_id);
	out_fmt(out, "cookie", "%016llx", challenge.cookie);
}

static void show_restart_cap(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_restart_cap cap;

	rsvp_get_restart_cap(obj, &cap);
	out_num(out, "restart_ms", cap.restart_ms);
	out_num(out, "recovery_ms", cap.recovery_ms);
}

static void show_capability(struct out *out, const struct rsvp_obj *obj)
{
	out_hex(out, "flags", rsvp_get_capability(obj));
}

static void show_notify_request(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_addr node = rsvp_get_notify_request(obj);

	decode_addr(out, "node", &node);
}

static void show_admin_status(struct out *out, const struct rsvp_obj *obj)
{
	u32 status = rsvp_get_admin_status(obj);

	out_hex(out, "flags", status);
	out_bool(out, "reflect", status & RSVP_ADMIN_F_REFLECT);
	out_bool(out, "lockout", status & RSVP_ADMIN_F_LOCKOUT);
	out_bool(out, "testing", status & RSVP_ADMIN_F_TESTING);
	out_bool(out, "down", status & RSVP_ADMIN_F_DOWN);
	out_bool(out, "deleting", status & RSVP_ADMIN_F_DELETING);
}

static void show_fast_reroute(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_repair_request request;

	rsvp_get_fast_reroute(obj, &request);
	out_num(out, "setup_priority", request.setup_prio);
	out_num(out, "hold_priority", request.hold_prio);
	out_num(out, "hop_limit", request.hop_limit);
	out_bool(out, "one_to_one", request.flags & RSVP_REPAIR_F_ONE_TO_ONE);
	out_bool(out, "facility", request.flags & RSVP_REPAIR_F_FACILITY);
	out_rate(out, "bandwidth", request.bandwidth);
	out_hex(out, "include_any", request.include_any);
	out_hex(out, "exclude_any", request.exclude_any);
	out_hex(out, "include_all", request.include_all);
}

static void show_detour(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_detour_pair pair;

	out_list(out, "detours", OUT_LINE);
	for (u32 i = 0; rsvp_get_detour(obj, i, &pair); i++) {
		out_record(out, NULL, OUT_LINE);
		decode_addr(out, "plr", &pair.plr);
		decode_addr(out, "avoid", &pair.avoid);
		out_end(out);
	}
	out_end(out);
}

static void (*const printers[RSVP_SLOTS])(struct out *, const struct rsvp_obj *) = {
	[RSVP_CLASS_SESSION]		= show_session,
	[RSVP_CLASS_HOP]		= show_hop,
	[RSVP_CLASS_INTEGRITY]		= show_integrity,
	[RSVP_CLASS_TIME_VALUES]	= show_time_values,
	[RSVP_CLASS_ERROR_SPEC]		= show_error_spec,
	[RSVP_CLASS_SCOPE]		= show_scope,
	[RSVP_CLASS_STYLE]		= show_style,
	[RSVP_CLASS_FLOWSPEC]		= show_tspec,
	[RSVP_CLASS_FILTER_SPEC]	= show_sender,
	[RSVP_CLASS_SENDER_TEMPLATE]	= show_sender,
	[RSVP_CLASS_SENDER_TSPEC]	= show_tspec,
	[RSVP_CLASS_ADSPEC]		= show_adspec,
	[RSVP_CLASS_RESV_CONFIRM]	= show_resv_confirm,
	[RSVP_CLASS_LABEL]		= decode_label,
	[RSVP_CLASS_LABEL_REQUEST]	= show_label_request,
	[RSVP_CLASS_ERO]		= show_route,
	[RSVP_CLASS_RRO]		= show_route,
	[RSVP_CLASS_HELLO]		= show_hello,
	[RSVP_CLASS_MESSAGE_ID]		= show_message_id,
	[RSVP_CLASS_MESSAGE_ID_ACK]	= show_message_id,
	[RSVP_CLASS_MESSAGE_ID_LIST]	= show_id_list,
	[RSVP_SLOT_RECOVERY_LABEL]	= decode_label,
	[RSVP_SLOT_UPSTREAM_LABEL]	= decode_label,
	[RSVP_SLOT_LABEL_SET]		= decode_label_set,
	[RSVP_SLOT_PROTECTION]		= decode_protection,
	[RSVP_SLOT_PRIMARY_PATH_ROUTE]	= show_route,
	[RSVP_SLOT_SUGGESTED_LABEL]	= decode_label,
	[RSVP_SLOT_ACCEPTABLE_LABEL_SET] = decode_label_set,
	[RSVP_SLOT_CHALLENGE]		= show_challenge,
	[RSVP_SLOT_RESTART_CAP]		= show_restart_cap,
	[RSVP_SLOT_CAPABILITY]		= show_capability,
	[RSVP_SLOT_NOTIFY_REQUEST]	= show_notify_request,
	[RSVP_SLOT_ADMIN_STATUS]	= show_admin_status,
	[RSVP_SLOT_SESSION_ATTRIBUTE]	= show_session_attr,
	[RSVP_SLOT_FAST_REROUTE]	= show_fast_reroute,
	[RSVP_SLOT_DETOUR]		= show_detour,
};

static const char *status_name(const struct rsvp_obj *obj, enum rsvp_obj_status status)
{
	if (status == RSVP_OBJ_SKIPPED)
		return rsvp_class_rule(obj->class_num) == RSVP_RULE_RELAY ? "relayed" : "ignored";
	return status == RSVP_OBJ_REFUSED ? "refused" : "malformed";
}

void decode_object(struct decoder *dec, const struct rsvp_obj *obj)
{
	const char *name = rsvp_class_name(obj->class_num) ?: "unknown";
	u32 slot = rsvp_class_slot(obj->class_num);
	struct out *out = dec->out;
	struct rsvp_refusal why;
	enum rsvp_obj_status status = rsvp_obj_check(obj, &why);
	struct rsvp_association association;
	bool associates = rsvp_get_association(obj, &association);
	bool secondary = rsvp_secondary_is_valid(obj);
	bool readable = associates || secondary || rsvp_dclass_count(obj) ||
		 (status == RSVP_OBJ_VALID && printers[slot]);
	bool json = out_is_json(out);

	out_record(out, json ? NULL : name, OUT_LINE);
	if (json)
		out_str(out, "class", name);
	if (json || dec->details || !readable) {
		out_num(out, "class_num", obj->class_num);
		out_num(out, "ctype", obj->ctype);
		out_num(out, "length", rsvp_obj_len(obj));
	}
	if (associates)
		decode_association(out, &association);
	else if (secondary)
		show_secondary(out, obj);
	else if (rsvp_dclass_count(obj))
		out_num(out, "dscp", rsvp_get_dclass(obj, 0));
	else if (status != RSVP_OBJ_VALID)
		out_str(out, "status", status_name(obj, status));
	else if (readable)
		printers[slot](out, obj);
	if (dec->details || !readable)
		show_hex(out, "data", obj->body, rsvp_obj_body_len(obj));
	out_end(out);
}
