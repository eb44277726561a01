/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A link's channels are the labels that circuits may have on it: wavelengths,
 * time slots or ports. A circuit's label is a list of them, or a waveband.
 */
#ifndef _RSVP_GMPLS_CHANNEL_H
#define _RSVP_GMPLS_CHANNEL_H

#include <linux/bitmap.h>

#include "proto/config.h"
#include "wire/wire.h"

/* Some of a link's channels. */
struct rsvp_channels {
	const struct rsvp_link_abilities *of;
	DECLARE_BITMAP(map, RSVP_CHANNELS_MAX);
};

struct rsvp_shape {
	u8 ctype;
	u32 width;
};

/* What to make of channels. Only a waveband has a way round. */
struct rsvp_label_form {
	u8 class_num;
	struct rsvp_shape shape;
	bool inverted;
};

struct rsvp_shape rsvp_shape_of(const struct rsvp_obj *label);
/* Whether a label, which may be NULL, is a waveband that runs downwards. */
bool rsvp_label_is_inverted(const struct rsvp_obj *label);

void rsvp_channels_all(struct rsvp_channels *set, const struct rsvp_link_abilities *of);
/* False if the label is not made of the link's channels, each once. */
bool rsvp_channels_of(struct rsvp_channels *set, const struct rsvp_link_abilities *of,
		      const struct rsvp_obj *label);
u32 rsvp_channels_count(const struct rsvp_channels *set);
bool rsvp_channels_have(const struct rsvp_channels *set, u32 channel);

/* @label may be NULL in these. */
bool rsvp_channels_hold(const struct rsvp_channels *set, const struct rsvp_obj *label,
			struct rsvp_shape shape);
bool rsvp_channels_meet(const struct rsvp_channels *set, const struct rsvp_obj *label);
void rsvp_channels_remove(struct rsvp_channels *set, const struct rsvp_obj *label);

/* Keep only what is also in a label set, or among another link's channels. */
void rsvp_channels_restrict(struct rsvp_channels *set, struct rsvp_label_set allowed);
void rsvp_channels_intersect(struct rsvp_channels *set, const struct rsvp_channels *other);

bool rsvp_channels_suffice(const struct rsvp_channels *set, struct rsvp_shape shape);
/* Writes a label of the same channels as @like, or else of the lowest in @set. */
void rsvp_put_channels_like(struct rsvp_writer *w, const struct rsvp_label_form *form,
			    const struct rsvp_obj *like);
void rsvp_put_channels_from(struct rsvp_writer *w, const struct rsvp_label_form *form,
			    const struct rsvp_channels *set);
/* As LABEL_SET or ACCEPTABLE_LABEL_SET objects. */
void rsvp_put_channel_set(struct rsvp_writer *w, u8 class_num, const struct rsvp_channels *set);

#endif
