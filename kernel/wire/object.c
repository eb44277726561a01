// SPDX-License-Identifier: GPL-2.0
/* The table of the objects that we implement: one row for each C-Type. */
#include "wire/check.h"

#define RSVP_MAX_FORMS	6

/**
 * struct rsvp_form - one C-Type of a class
 * @ctype: its number; 0 ends a class's rows
 * @len: the length of its body
 * @or_more: @len is only the minimum
 * @check: looks at the contents, if any are illegal
 */
struct rsvp_form {
	u8 ctype;
	u8 len;
	bool or_more;
	rsvp_check_fn *check;
};

#define FIXED(type, bytes, fn)		{ type, bytes, false, fn }
#define AT_LEAST(type, bytes, fn)	{ type, bytes, true, fn }

#define SENDER_FORMS {							\
	FIXED(RSVP_CTYPE_LSP_IPV4, 8, rsvp_check_endpoint),		\
	FIXED(RSVP_CTYPE_LSP_IPV6, 20, rsvp_check_endpoint),		\
	FIXED(RSVP_CTYPE_IPV4, 8, rsvp_check_endpoint),			\
	FIXED(RSVP_CTYPE_IPV6, 20, rsvp_check_endpoint),		\
	FIXED(RSVP_CTYPE_AGGREGATE_IPV4, 4, rsvp_check_endpoint),	\
	FIXED(RSVP_CTYPE_AGGREGATE_IPV6, 16, rsvp_check_endpoint),	\
}

#define LOCATION_FORMS {						\
	FIXED(RSVP_CTYPE_IPV4, 8, NULL),				\
	FIXED(RSVP_CTYPE_IPV6, 20, rsvp_check_addr),			\
	AT_LEAST(RSVP_CTYPE_IF_ID_IPV4, 8, rsvp_check_if_id),		\
	AT_LEAST(RSVP_CTYPE_IF_ID_IPV6, 20, rsvp_check_if_id),		\
}

#define LABEL_FORMS {							\
	FIXED(RSVP_CTYPE_LABEL_MPLS, 4, NULL),				\
	AT_LEAST(RSVP_CTYPE_LABEL_GENERALIZED, 4, NULL),		\
	FIXED(RSVP_CTYPE_LABEL_WAVEBAND, 12, NULL),			\
}

#define LABEL_SET_FORMS { AT_LEAST(RSVP_CTYPE_DEFAULT, 0, rsvp_check_label_set) }

static const struct rsvp_form rsvp_forms[RSVP_SLOTS][RSVP_MAX_FORMS] = {
	[RSVP_CLASS_SESSION] = {
		FIXED(RSVP_CTYPE_LSP_IPV4, 12, rsvp_check_endpoint),
		FIXED(RSVP_CTYPE_LSP_IPV6, 36, rsvp_check_endpoint),
		FIXED(RSVP_CTYPE_IPV4, 8, rsvp_check_endpoint),
		FIXED(RSVP_CTYPE_IPV6, 20, rsvp_check_endpoint),
		FIXED(RSVP_CTYPE_AGGREGATE_IPV4, 8, rsvp_check_endpoint),
		FIXED(RSVP_CTYPE_AGGREGATE_IPV6, 20, rsvp_check_endpoint),
	},
	[RSVP_CLASS_HOP] = LOCATION_FORMS,
	[RSVP_CLASS_INTEGRITY] = { AT_LEAST(RSVP_CTYPE_DEFAULT, 20, NULL) },
	[RSVP_CLASS_TIME_VALUES] = { FIXED(RSVP_CTYPE_DEFAULT, 4, NULL) },
	[RSVP_CLASS_ERROR_SPEC] = LOCATION_FORMS,
	[RSVP_CLASS_SCOPE] = {
		AT_LEAST(RSVP_CTYPE_IPV4, 0, NULL),
		AT_LEAST(RSVP_CTYPE_IPV6, 0, rsvp_check_scope),
	},
	[RSVP_CLASS_STYLE] = { FIXED(RSVP_CTYPE_DEFAULT, 4, rsvp_check_style) },
	[RSVP_CLASS_FLOWSPEC] = {
		AT_LEAST(RSVP_CTYPE_INTSERV, 0, rsvp_check_flowspec),
		FIXED(RSVP_CTYPE_SONET, 16, rsvp_check_sonet),
	},
	[RSVP_CLASS_FILTER_SPEC] = SENDER_FORMS,
	[RSVP_CLASS_SENDER_TEMPLATE] = SENDER_FORMS,
	[RSVP_CLASS_SENDER_TSPEC] = {
		AT_LEAST(RSVP_CTYPE_INTSERV, 0, rsvp_check_tspec),
		FIXED(RSVP_CTYPE_SONET, 16, rsvp_check_sonet),
	},
	[RSVP_CLASS_ADSPEC] = {
		AT_LEAST(RSVP_CTYPE_INTSERV, 0, rsvp_check_adspec),
	},
	[RSVP_CLASS_RESV_CONFIRM] = {
		FIXED(RSVP_CTYPE_IPV4, 4, NULL),
		FIXED(RSVP_CTYPE_IPV6, 16, rsvp_check_addr),
	},
	[RSVP_CLASS_LABEL] = LABEL_FORMS,
	[RSVP_CLASS_LABEL_REQUEST] = {
		FIXED(RSVP_CTYPE_REQUEST_GENERIC, 4, NULL),
		FIXED(RSVP_CTYPE_REQUEST_ATM, 12, NULL),
		FIXED(RSVP_CTYPE_REQUEST_FRAME_RELAY, 12, NULL),
		FIXED(RSVP_CTYPE_REQUEST_GENERALIZED, 4, NULL),
	},
	[RSVP_CLASS_ERO] = { AT_LEAST(RSVP_CTYPE_DEFAULT, 0, rsvp_check_ero) },
	[RSVP_CLASS_RRO] = { AT_LEAST(RSVP_CTYPE_DEFAULT, 0, rsvp_check_rro) },
	[RSVP_CLASS_HELLO] = {
		FIXED(RSVP_CTYPE_HELLO_REQUEST, 8, NULL),
		FIXED(RSVP_CTYPE_HELLO_ACK, 8, NULL),
	},
	[RSVP_CLASS_MESSAGE_ID] = { FIXED(RSVP_CTYPE_DEFAULT, 8, NULL) },
	[RSVP_CLASS_MESSAGE_ID_ACK] = {
		FIXED(RSVP_CTYPE_ACK, 8, NULL),
		FIXED(RSVP_CTYPE_NACK, 8, NULL),
	},
	[RSVP_CLASS_MESSAGE_ID_LIST] = {
		AT_LEAST(RSVP_CTYPE_ID_LIST, 4, NULL),
		AT_LEAST(RSVP_CTYPE_SRC_LIST_IPV4, 4, rsvp_check_tree_list),
		AT_LEAST(RSVP_CTYPE_SRC_LIST_IPV6, 4, rsvp_check_tree_list),
		AT_LEAST(RSVP_CTYPE_MCAST_LIST_IPV4, 4, rsvp_check_tree_list),
		AT_LEAST(RSVP_CTYPE_MCAST_LIST_IPV6, 4, rsvp_check_tree_list),
	},
	[RSVP_SLOT_RECOVERY_LABEL] = LABEL_FORMS,
	[RSVP_SLOT_UPSTREAM_LABEL] = LABEL_FORMS,
	[RSVP_SLOT_LABEL_SET] = LABEL_SET_FORMS,
	[RSVP_SLOT_PROTECTION] = {
		FIXED(RSVP_CTYPE_DEFAULT, 4, NULL),
		FIXED(RSVP_CTYPE_PROTECTION_RECOVERY, 8, NULL),
	},
	[RSVP_SLOT_PRIMARY_PATH_ROUTE] = { AT_LEAST(RSVP_CTYPE_DEFAULT, 0, rsvp_check_ppro) },
	[RSVP_SLOT_SUGGESTED_LABEL] = LABEL_FORMS,
	[RSVP_SLOT_ACCEPTABLE_LABEL_SET] = LABEL_SET_FORMS,
	[RSVP_SLOT_CHALLENGE] = { FIXED(RSVP_CTYPE_DEFAULT, 16, NULL) },
	[RSVP_SLOT_RESTART_CAP] = { FIXED(RSVP_CTYPE_DEFAULT, 8, NULL) },
	[RSVP_SLOT_CAPABILITY] = { FIXED(RSVP_CTYPE_DEFAULT, 4, NULL) },
	[RSVP_SLOT_NOTIFY_REQUEST] = {
		FIXED(RSVP_CTYPE_IPV4, 4, NULL),
		FIXED(RSVP_CTYPE_IPV6, 16, rsvp_check_addr),
	},
	[RSVP_SLOT_ADMIN_STATUS] = { FIXED(RSVP_CTYPE_DEFAULT, 4, NULL) },
	[RSVP_SLOT_FAST_REROUTE] = {
		FIXED(RSVP_CTYPE_DEFAULT, 20, rsvp_check_fast_reroute),
		FIXED(RSVP_CTYPE_FAST_REROUTE_LEGACY, 16, rsvp_check_fast_reroute),
	},
	[RSVP_SLOT_DETOUR] = {
		AT_LEAST(RSVP_CTYPE_LSP_IPV4, 8, rsvp_check_detour),
		AT_LEAST(RSVP_CTYPE_LSP_IPV6, 32, rsvp_check_detour),
	},
	[RSVP_SLOT_SESSION_ATTRIBUTE] = {
		AT_LEAST(RSVP_CTYPE_ATTR_PLAIN, 4, rsvp_check_session_attr),
		AT_LEAST(RSVP_CTYPE_ATTR_AFFINITIES, 16, rsvp_check_session_attr),
	},
};

static const struct rsvp_form *rsvp_form_find(u32 slot, u8 ctype)
{
	const struct rsvp_form *forms = rsvp_forms[slot];
	int i;

	for (i = 0; i < RSVP_MAX_FORMS && forms[i].ctype; i++)
		if (forms[i].ctype == ctype)
			return &forms[i];
	return NULL;
}

/* RFC 2205 3.10 */
enum rsvp_class_rule rsvp_class_rule(u8 class_num)
{
	if (rsvp_class_slot(class_num))
		return RSVP_RULE_KNOWN;
	if (class_num == RSVP_CLASS_NULL)
		return RSVP_RULE_IGNORE;
	if (!(class_num & 0x80))
		return RSVP_RULE_REJECT;
	return class_num & 0x40 ? RSVP_RULE_RELAY : RSVP_RULE_IGNORE;
}

static enum rsvp_obj_status rsvp_form_check(const struct rsvp_obj *obj, u32 slot,
					    struct rsvp_refusal *why)
{
	const struct rsvp_form *form = rsvp_form_find(slot, obj->ctype);
	u32 len = rsvp_obj_body_len(obj);

	if (!form)
		return rsvp_obj_refuse(why, RSVP_ERR_UNKNOWN_CTYPE,
				       rsvp_obj_id(obj));
	if (len < form->len || (len > form->len && !form->or_more))
		return RSVP_OBJ_MALFORMED;
	return form->check ? form->check(obj, why) : RSVP_OBJ_VALID;
}

/* The caller has made sure that the object's length is sane and all there. */
enum rsvp_obj_status rsvp_obj_check(const struct rsvp_obj *obj,
				    struct rsvp_refusal *why)
{
	u32 slot = rsvp_class_slot(obj->class_num);
	enum rsvp_obj_status status;

	if (unlikely(!slot)) {
		if (rsvp_class_rule(obj->class_num) != RSVP_RULE_REJECT)
			return RSVP_OBJ_SKIPPED;
		return rsvp_obj_refuse(why, RSVP_ERR_UNKNOWN_CLASS,
				       rsvp_obj_id(obj));
	}
	/* Its forms are the business of policy control, not ours. */
	if (obj->class_num == RSVP_CLASS_POLICY_DATA)
		return RSVP_OBJ_VALID;

	status = rsvp_form_check(obj, slot, why);
	/* RFC 3473 2.5 and 4.1: a hint that cannot be read is no hint. */
	if (status != RSVP_OBJ_VALID &&
	    (slot == RSVP_SLOT_SUGGESTED_LABEL || slot == RSVP_SLOT_ACCEPTABLE_LABEL_SET))
		return RSVP_OBJ_SKIPPED;
	return status;
}

bool rsvp_obj_is_valid(const struct rsvp_obj *obj)
{
	struct rsvp_refusal why;

	return rsvp_obj_check(obj, &why) == RSVP_OBJ_VALID;
}

bool rsvp_obj_equal(const struct rsvp_obj *a, const struct rsvp_obj *b)
{
	if (!a || !b)
		return a == b;
	return a->length == b->length && !memcmp(a, b, rsvp_obj_len(a));
}
