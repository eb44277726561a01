/* SPDX-License-Identifier: GPL-2.0 */
/* Validating a whole message, and finding its parts. */
#ifndef RSVP_WIRE_MESSAGE_H
#define RSVP_WIRE_MESSAGE_H

#include "wire/object.h"

/* The common header, RFC 2205 3.1.1. */
struct rsvp_hdr {
	u8 version_flags;
	u8 type;
	__sum16 checksum;
	u8 send_ttl;
	u8 reserved;
	__be16 length;
} __aligned(4);

/* The largest multiple of 4 that a length field holds. */
#define RSVP_MAX_LEN	65532

/* Every value but the first is a reason to drop the message unanswered. */
enum rsvp_parse_result {
	RSVP_PARSE_OK,
	RSVP_PARSE_SHORT,		/* less than a common header */
	RSVP_PARSE_VERSION,
	RSVP_PARSE_LENGTH,		/* not the length of what arrived */
	RSVP_PARSE_CHECKSUM,
	RSVP_PARSE_UNKNOWN_TYPE,
	RSVP_PARSE_BAD_OBJECT,		/* a wrong length or illegal contents */
	RSVP_PARSE_MISSING_OBJECT,
	RSVP_PARSE_DUPLICATE_OBJECT,
	RSVP_PARSE_FAMILY,		/* an object does not suit the SESSION */
	RSVP_PARSE_BAD_FLOWS,		/* descriptors do not suit the STYLE */
	RSVP_PARSE_BAD_BUNDLE,		/* empty, nested or badly framed */
	RSVP_PARSE_RESULTS
};

/**
 * struct rsvp_msg - a validated message; it points into the caller's buffer
 * @hdr: the first byte of the message
 * @objs: every object, those left out of the index too; empty for a Bundle
 * @len: the length, header included
 * @refusal: if its code is set, the message must have no effect but an error.
 *	The offending objects are not in the index, even mandatory ones.
 * @type: an enum rsvp_msg_type
 * @flags: RSVP_MSG_F_*
 * @send_ttl: the IP TTL that the message was sent with
 * @has_relayed: some object falls under RSVP_RULE_RELAY
 * @has_invalid: some object of a known class failed its check. Errors, tears
 *	and confirmations only echo traffic, label and route objects, so there a
 *	bad one is left out of the index and causes no refusal.
 * @nr_filters: the number of FILTER_SPECs
 * @index: by slot, the offset from @hdr of the class's first object, or 0
 */
struct rsvp_msg {
	const struct rsvp_hdr *hdr;
	struct rsvp_objs objs;
	u32 len;
	struct rsvp_refusal refusal;
	u8 type;
	u8 flags;
	u8 send_ttl;
	bool has_relayed;
	bool has_invalid;
	u16 nr_filters;
	u16 index[RSVP_SLOTS];
};

/*
 * @data is 4-aligned. Without a refusal, a message that parses has:
 *
 *   Path	SESSION HOP TIME_VALUES SENDER_TEMPLATE SENDER_TSPEC
 *   Resv	SESSION HOP TIME_VALUES STYLE, and a FLOWSPEC for each flow
 *   PathErr	SESSION ERROR_SPEC
 *   ResvErr	SESSION HOP ERROR_SPEC STYLE
 *   PathTear	SESSION HOP
 *   ResvTear	SESSION HOP STYLE
 *   ResvConf	SESSION ERROR_SPEC RESV_CONFIRM STYLE
 *   Ack	MESSAGE_ID_ACK		Srefresh	MESSAGE_ID_LIST
 *   Hello	HELLO			Challenge	CHALLENGE
 *   Response	INTEGRITY CHALLENGE	Notify		ERROR_SPEC SESSION
 *   RecoveryPath	what a Path has, and RECOVERY_LABEL
 *
 * Senders and filters have the SESSION's C-Type. HOP, SCOPE and RESV_CONFIRM
 * have its family; ERROR_SPEC and route subobjects may have either.
 */
enum rsvp_parse_result rsvp_msg_parse(struct rsvp_msg *msg, const void *data,
				      u32 len);

/* The first object of a known class, fit for its typed reader; or NULL. */
static inline const struct rsvp_obj *rsvp_msg_obj(const struct rsvp_msg *msg,
						  u8 class_num)
{
	u32 offset = msg->index[rsvp_class_slot(class_num)];

	return offset ? (const void *)((const u8 *)msg->hdr + offset) : NULL;
}

/*
 * Steps through a parsed Bundle: pass NULL first, and stop at NULL. Each
 * sub-message still needs rsvp_msg_parse(&sub, hdr, rsvp_hdr_len(hdr)).
 */
const struct rsvp_hdr *rsvp_bundle_next(const struct rsvp_msg *bundle,
					const struct rsvp_hdr *prev);

#define rsvp_bundle_for_each(hdr, bundle) \
	for (hdr = NULL; (hdr = rsvp_bundle_next(bundle, hdr));)

static inline u32 rsvp_hdr_len(const struct rsvp_hdr *hdr)
{
	return be16_to_cpu(hdr->length);
}

/* What the checksum field should hold, whatever it holds now. Never zero. */
__sum16 rsvp_hdr_checksum(const struct rsvp_hdr *hdr);

#endif
