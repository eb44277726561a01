// SPDX-License-Identifier: GPL-2.0
/*
 * Message validation. One pass frames, checks and indexes the objects, which
 * may come in any order; the rules that relate objects to each other follow.
 */
#include <linux/bitops.h>
#include <net/checksum.h>

#include "wire/base.h"
#include "wire/flow.h"

#define HAS(name)	BIT_ULL(RSVP_CLASS_##name)
#define HAS_SLOT(name)	BIT_ULL(RSVP_SLOT_##name)

static_assert(RSVP_SLOTS <= 64);

/* RFC 3209 has later copies of an ERO, RRO or SESSION_ATTRIBUTE ignored. */
#define RSVP_REPEATABLE	(HAS(FLOWSPEC) | HAS(FILTER_SPEC) | HAS(LABEL) |	\
			 HAS(POLICY_DATA) | HAS(MESSAGE_ID_ACK) |		\
			 HAS(MESSAGE_ID_LIST) | HAS(ERO) | HAS(RRO) |		\
			 HAS_SLOT(SESSION_ATTRIBUTE) | HAS_SLOT(LABEL_SET) |	\
			 HAS_SLOT(SUGGESTED_LABEL) | HAS_SLOT(ACCEPTABLE_LABEL_SET) | \
			 HAS_SLOT(NOTIFY_REQUEST) | HAS_SLOT(PRIMARY_PATH_ROUTE))

/* A Notify has these once for each of its sessions. */
#define RSVP_PER_SESSION (HAS(SESSION) | HAS(SENDER_TEMPLATE) | HAS(SENDER_TSPEC) |	\
			  HAS(ADSPEC) | HAS(STYLE) | HAS_SLOT(ADMIN_STATUS) |		\
			  HAS_SLOT(UPSTREAM_LABEL) | HAS_SLOT(RECOVERY_LABEL))

/* An error may quote the very object that it complains of. */
#define RSVP_ECHOED	(HAS(SENDER_TSPEC) | HAS(ADSPEC) | HAS(FLOWSPEC) |	\
			 HAS(ERO) | HAS(RRO) | HAS(LABEL))

/* The mandatory objects of each type that we know, Bundle apart. */
static const u64 rsvp_mandatory[] = {
	[RSVP_MSG_PATH]		= HAS(SESSION) | HAS(HOP) | HAS(TIME_VALUES) |
				  HAS(SENDER_TEMPLATE) | HAS(SENDER_TSPEC),
	[RSVP_MSG_RESV]		= HAS(SESSION) | HAS(HOP) | HAS(TIME_VALUES) |
				  HAS(STYLE),
	[RSVP_MSG_PATH_ERR]	= HAS(SESSION) | HAS(ERROR_SPEC),
	[RSVP_MSG_RESV_ERR]	= HAS(SESSION) | HAS(HOP) | HAS(ERROR_SPEC) |
				  HAS(STYLE),
	[RSVP_MSG_PATH_TEAR]	= HAS(SESSION) | HAS(HOP),
	[RSVP_MSG_RESV_TEAR]	= HAS(SESSION) | HAS(HOP) | HAS(STYLE),
	[RSVP_MSG_RESV_CONF]	= HAS(SESSION) | HAS(ERROR_SPEC) |
				  HAS(RESV_CONFIRM) | HAS(STYLE),
	[RSVP_MSG_ACK]		= HAS(MESSAGE_ID_ACK),
	[RSVP_MSG_SREFRESH]	= HAS(MESSAGE_ID_LIST),
	[RSVP_MSG_HELLO]	= HAS(HELLO),
	[RSVP_MSG_NOTIFY]	= HAS(ERROR_SPEC) | HAS(SESSION),
	[RSVP_MSG_CHALLENGE]	= HAS_SLOT(CHALLENGE),
	[RSVP_MSG_RESPONSE]	= HAS(INTEGRITY) | HAS_SLOT(CHALLENGE),
	[RSVP_MSG_RECOVERY_PATH] = HAS(SESSION) | HAS(HOP) | HAS(TIME_VALUES) |
				   HAS(SENDER_TEMPLATE) | HAS(SENDER_TSPEC) |
				   HAS_SLOT(RECOVERY_LABEL),
};

__sum16 rsvp_hdr_checksum(const struct rsvp_hdr *hdr)
{
	u32 sum = (__force u16)ip_compute_csum(hdr, rsvp_hdr_len(hdr));

	/* Adding the field to the complement takes it out of the sum. */
	sum += (__force u16)hdr->checksum;
	sum = (sum & 0xffff) + (sum >> 16);
	/* Zero would say that there is no checksum; all ones is its equal. */
	return (__force __sum16)(sum ?: 0xffff);
}

static enum rsvp_parse_result rsvp_parse_header(struct rsvp_msg *msg,
						const struct rsvp_hdr *hdr,
						u32 len)
{
	if (len < sizeof(*hdr))
		return RSVP_PARSE_SHORT;
	if (hdr->version_flags >> 4 != RSVP_VERSION)
		return RSVP_PARSE_VERSION;
	if (rsvp_hdr_len(hdr) != len || len % 4)
		return RSVP_PARSE_LENGTH;
	if (hdr->checksum && ip_compute_csum(hdr, len))
		return RSVP_PARSE_CHECKSUM;

	msg->hdr = hdr;
	msg->len = len;
	msg->type = hdr->type;
	msg->flags = hdr->version_flags & 0x0f;
	msg->send_ttl = hdr->send_ttl;
	return RSVP_PARSE_OK;
}

/* RFC 2961 3.2 */
static enum rsvp_parse_result rsvp_parse_bundle(const struct rsvp_msg *msg)
{
	u32 offset = sizeof(struct rsvp_hdr);

	do {
		const struct rsvp_hdr *sub = (const void *)msg->hdr + offset;
		u32 len;

		if (msg->len - offset < sizeof(*sub))
			return RSVP_PARSE_BAD_BUNDLE;
		len = rsvp_hdr_len(sub);
		if (len < sizeof(*sub) || len % 4 || len > msg->len - offset ||
		    sub->type == RSVP_MSG_BUNDLE)
			return RSVP_PARSE_BAD_BUNDLE;
		offset += len;
	} while (offset < msg->len);
	return RSVP_PARSE_OK;
}

const struct rsvp_hdr *rsvp_bundle_next(const struct rsvp_msg *bundle,
					const struct rsvp_hdr *prev)
{
	const void *end = (const void *)bundle->hdr + bundle->len;
	const void *next = bundle->hdr + 1;

	if (prev)
		next = (const void *)prev + rsvp_hdr_len(prev);
	return next < end ? next : NULL;
}

static void rsvp_note_refusal(struct rsvp_msg *msg, u32 slot,
			      const struct rsvp_refusal *why)
{
	bool sets_state = msg->type == RSVP_MSG_PATH ||
			  msg->type == RSVP_MSG_RESV;

	if (slot)
		msg->has_invalid = true;
	if (!msg->refusal.code && (sets_state || !(RSVP_ECHOED & BIT_ULL(slot))))
		msg->refusal = *why;
}

static enum rsvp_parse_result rsvp_parse_object(struct rsvp_msg *msg,
						const struct rsvp_obj *obj,
						u64 *seen)
{
	u32 slot = rsvp_class_slot(obj->class_num);
	bool first = !(*seen & BIT_ULL(slot));
	struct rsvp_refusal why;

	if (slot && !first && !(RSVP_REPEATABLE & BIT_ULL(slot)) &&
	    !(msg->type == RSVP_MSG_NOTIFY && RSVP_PER_SESSION & BIT_ULL(slot)))
		return RSVP_PARSE_DUPLICATE_OBJECT;
	*seen |= BIT_ULL(slot);
	if (obj->class_num == RSVP_CLASS_FILTER_SPEC)
		msg->nr_filters++;

	switch (rsvp_obj_check(obj, &why)) {
	case RSVP_OBJ_VALID:
		if (first)
			msg->index[slot] = (const u8 *)obj - (const u8 *)msg->hdr;
		break;
	case RSVP_OBJ_SKIPPED:
		if (rsvp_class_rule(obj->class_num) == RSVP_RULE_RELAY)
			msg->has_relayed = true;
		break;
	case RSVP_OBJ_REFUSED:
		rsvp_note_refusal(msg, slot, &why);
		break;
	case RSVP_OBJ_MALFORMED:
		return RSVP_PARSE_BAD_OBJECT;
	}
	return RSVP_PARSE_OK;
}

static enum rsvp_parse_result rsvp_parse_objects(struct rsvp_msg *msg,
						 u64 mandatory)
{
	const u8 *pos = (const u8 *)(msg->hdr + 1);
	u32 left = msg->len - sizeof(*msg->hdr);
	u64 seen = 0;

	msg->objs = (struct rsvp_objs){ pos, left };
	while (left) {
		const struct rsvp_obj *obj = (const void *)pos;
		u32 len = rsvp_obj_len(obj);
		enum rsvp_parse_result result;

		if (!len || len % 4 || len > left)
			return RSVP_PARSE_BAD_OBJECT;
		result = rsvp_parse_object(msg, obj, &seen);
		if (result)
			return result;
		pos += len;
		left -= len;
	}
	if (msg->type == RSVP_MSG_RESV && msg->nr_filters)
		mandatory |= HAS(FLOWSPEC);
	return mandatory & ~seen ? RSVP_PARSE_MISSING_OBJECT : RSVP_PARSE_OK;
}

static bool rsvp_suits_session(const struct rsvp_obj *obj, u8 session_ctype)
{
	switch (obj->class_num) {
	case RSVP_CLASS_SENDER_TEMPLATE:
	case RSVP_CLASS_FILTER_SPEC:
		return obj->ctype == session_ctype || !rsvp_obj_is_valid(obj);
	case RSVP_CLASS_HOP:
	case RSVP_CLASS_SCOPE:
	case RSVP_CLASS_RESV_CONFIRM:
		return rsvp_ctype_is_v4(obj->ctype) == rsvp_ctype_is_v4(session_ctype) ||
		       !rsvp_obj_is_valid(obj);
	default:
		return true;
	}
}

/* A C-Type that we do not know has no family, and is refused instead. */
static bool rsvp_families_agree(const struct rsvp_msg *msg)
{
	const struct rsvp_obj *session = rsvp_msg_obj(msg, RSVP_CLASS_SESSION);
	const struct rsvp_obj *obj;

	if (!session)
		return true;
	rsvp_objs_for_each(obj, msg->objs) {
		if (obj->class_num == RSVP_CLASS_SESSION)
			session = obj;
		else if (!rsvp_suits_session(obj, session->ctype))
			return false;
	}
	return true;
}

enum rsvp_parse_result rsvp_msg_parse(struct rsvp_msg *msg, const void *data,
				      u32 len)
{
	enum rsvp_parse_result result;

	memset(msg, 0, sizeof(*msg));
	result = rsvp_parse_header(msg, data, len);
	if (result)
		return result;
	if (msg->type == RSVP_MSG_BUNDLE)
		return rsvp_parse_bundle(msg);
	if (msg->type >= ARRAY_SIZE(rsvp_mandatory) || !rsvp_mandatory[msg->type])
		return RSVP_PARSE_UNKNOWN_TYPE;

	result = rsvp_parse_objects(msg, rsvp_mandatory[msg->type]);
	if (result)
		return result;
	if (!rsvp_families_agree(msg))
		return RSVP_PARSE_FAMILY;
	if (rsvp_mandatory[msg->type] & HAS(STYLE) && !rsvp_flows_suit_style(msg))
		return RSVP_PARSE_BAD_FLOWS;
	return RSVP_PARSE_OK;
}
