/* SPDX-License-Identifier: GPL-2.0 */
/* Generalized labels and what goes with them (RFC 3471, RFC 3473, RFC 4606). */
#ifndef RSVP_WIRE_GMPLS_H
#define RSVP_WIRE_GMPLS_H

#include "wire/addr.h"
#include "wire/writer.h"

/* RFC 3471 3.1.1 */
enum rsvp_switching_type {
	RSVP_SWITCH_PSC1	= 1,
	RSVP_SWITCH_PSC4	= 4,
	RSVP_SWITCH_L2SC	= 51,
	RSVP_SWITCH_TDM		= 100,
	RSVP_SWITCH_LSC		= 150,
	RSVP_SWITCH_FSC		= 200,
};

enum rsvp_encoding_type {
	RSVP_ENCODE_PACKET	= 1,
	RSVP_ENCODE_ETHERNET	= 2,
	RSVP_ENCODE_SDH		= 5,
	RSVP_ENCODE_LAMBDA	= 8,
	RSVP_ENCODE_FIBER	= 9,
};

#define RSVP_GPID_UNKNOWN	0
#define RSVP_GPID_ETHERNET	33

static inline bool rsvp_switches_packets(u8 switching)
{
	return switching >= RSVP_SWITCH_PSC1 && switching <= RSVP_SWITCH_PSC4;
}

/* The encoding that goes with a switching type unless another is named. */
static inline u8 rsvp_natural_encoding(u8 switching)
{
	switch (switching) {
	case RSVP_SWITCH_L2SC:
		return RSVP_ENCODE_ETHERNET;
	case RSVP_SWITCH_TDM:
		return RSVP_ENCODE_SDH;
	case RSVP_SWITCH_LSC:
		return RSVP_ENCODE_LAMBDA;
	case RSVP_SWITCH_FSC:
		return RSVP_ENCODE_FIBER;
	default:
		return RSVP_ENCODE_PACKET;
	}
}

/* RFC 3471 7.1 */
#define RSVP_LINK_F_UNPROTECTED	0x02
#define RSVP_LINK_FLAGS		0x3f

u8 rsvp_get_link_flags(const struct rsvp_obj *protection);
void rsvp_put_protection(struct rsvp_writer *w, u8 link_flags);

/*
 * LABEL, UPSTREAM_LABEL and SUGGESTED_LABEL have the same forms. A waveband is
 * these three words, and any other label as many as its link needs.
 */
enum { RSVP_BAND_ID, RSVP_BAND_START, RSVP_BAND_END, RSVP_BAND_WORDS };

static inline u32 rsvp_label_words(const struct rsvp_obj *label)
{
	return rsvp_obj_body_len(label) / 4;
}

/* Whether two labels are the same, whatever their classes. Either may be NULL. */
bool rsvp_label_equal(const struct rsvp_obj *a, const struct rsvp_obj *b);
void rsvp_put_label_word(struct rsvp_writer *w, u8 class_num, u8 ctype, u32 word);
/* Copies a label under another class. NULL writes nothing. */
void rsvp_put_label_as(struct rsvp_writer *w, u8 class_num, const struct rsvp_obj *label);
/* As a subobject of an RRO. One that is too long for that is left out. */
void rsvp_put_label_record(struct rsvp_writer *w, const struct rsvp_obj *label, u8 flags);

/* RFC 3471 3.5.1 */
enum rsvp_set_action {
	RSVP_SET_INCLUDE_LIST,
	RSVP_SET_EXCLUDE_LIST,
	RSVP_SET_INCLUDE_RANGE,
	RSVP_SET_EXCLUDE_RANGE,
};

struct rsvp_label_range {
	u32 first, last;
	bool exclude;
};

/* The LABEL_SET or ACCEPTABLE_LABEL_SET objects of a span, as one set. */
struct rsvp_label_set {
	struct rsvp_objs objs;
	u8 class_num;
	/* Where a walk has got to. */
	u32 offset, word;
};

static inline struct rsvp_label_set rsvp_label_set_in(struct rsvp_objs objs, u8 class_num)
{
	return (struct rsvp_label_set){ .objs = objs, .class_num = class_num };
}

/* Takes the next entry: a label of a list is a range of one, a waveband its span. */
bool rsvp_label_set_next(struct rsvp_label_set *set, struct rsvp_label_range *range);
/* If not, it holds all that it does not exclude. */
bool rsvp_label_set_includes(struct rsvp_label_set set);
bool rsvp_label_set_has(struct rsvp_label_set set, u32 label);

/* Add the labels with rsvp_put_u32(), then call rsvp_obj_end(). */
u32 rsvp_label_set_begin(struct rsvp_writer *w, u8 class_num, enum rsvp_set_action action,
			 u8 label_ctype);
/* One object: a list if the range is a single label. */
void rsvp_put_label_range(struct rsvp_writer *w, u8 class_num, u8 label_ctype,
			  const struct rsvp_label_range *range);

/* RFC 3471 9.1.1 */
enum rsvp_if_id_type {
	RSVP_IF_ID_IPV4 = 1,
	RSVP_IF_ID_IPV6,
	RSVP_IF_ID_INDEX,
	RSVP_IF_ID_DOWNSTREAM,
	RSVP_IF_ID_UPSTREAM,
};

/* The TLVs of an IF_ID RSVP_HOP or ERROR_SPEC, in the terms of their sender. */
struct rsvp_if_id {
	struct rsvp_addr addr;		/* of a numbered link */
	struct rsvp_addr router;	/* what the ids belong to */
	u32 index, downstream, upstream;
	u8 types;			/* a bit for each rsvp_if_id_type */
};

static inline bool rsvp_ctype_is_if_id(u8 ctype)
{
	return ctype == RSVP_CTYPE_IF_ID_IPV4 || ctype == RSVP_CTYPE_IF_ID_IPV6;
}

/* Gives no types for NULL, or for an object without TLVs. */
void rsvp_get_if_id(const struct rsvp_obj *obj, struct rsvp_if_id *id);
/*
 * Both turn the RSVP_HOP or ERROR_SPEC that was written last, from @start on,
 * into its IF_ID form, if there is any TLV to add.
 */
void rsvp_add_if_id(struct rsvp_writer *w, u32 start, const struct rsvp_if_id *id);
void rsvp_add_tlvs_of(struct rsvp_writer *w, u32 start, const struct rsvp_obj *obj);

/* RFC 4606 2.1 */
struct rsvp_sonet {
	u8 signal;		/* zero stands for no SONET/SDH parameters */
	u8 rcc;
	u16 ncc, nvc, multiplier;
	u32 transparency, profile;
};

void rsvp_get_sonet(const struct rsvp_obj *obj, struct rsvp_sonet *sonet);
void rsvp_put_sonet(struct rsvp_writer *w, u8 class_num, const struct rsvp_sonet *sonet);
/* Bits a second; zero for a signal type that we do not know. */
u64 rsvp_sonet_rate(const struct rsvp_sonet *sonet);
/* The number of time slots that its label lists (RFC 4606 3). */
u32 rsvp_sonet_slots(const struct rsvp_sonet *sonet);

#endif
