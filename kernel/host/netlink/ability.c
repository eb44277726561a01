// SPDX-License-Identifier: GPL-2.0
/* The lists of what a link can carry. */

#include "host/netlink/netlink.h"

/* Switching types and encodings travel as u8, and G-PIDs as u16. */
static int get_kinds(struct genl_info *info, int type, u16 *kinds, u8 *n)
{
	const struct nlattr *attr;

	if (!info->attrs[type])
		return 0;
	*n = 0;
	rsvp_nl_for_each(attr, info, type) {
		if (*n == RSVP_LINK_KINDS_MAX)
			return rsvp_nl_refuse(info, -E2BIG, attr,
					      "That list has at most 16 entries");
		kinds[(*n)++] = type == RSVP_A_INTERFACE_GPID ? nla_get_u16(attr) :
								nla_get_u8(attr);
	}
	return 0;
}

static int get_channels(struct genl_info *info, u32 *channels, u32 *n)
{
	struct rsvp_label_range range;
	const struct nlattr *attr;
	int err;

	*n = 0;
	rsvp_nl_for_each(attr, info, RSVP_A_INTERFACE_CHANNELS) {
		err = rsvp_nl_get_range(attr, &range, info->extack);
		if (err)
			return err;
		if (range.exclude)
			return rsvp_nl_refuse(info, -EINVAL, attr,
					      "Only a label set can exclude labels");
		if (range.last - range.first >= RSVP_CHANNELS_MAX - *n)
			return rsvp_nl_refuse(info, -E2BIG, attr,
					      "A link has at most 1024 channels");
		do {
			channels[(*n)++] = range.first;
		} while (range.first++ != range.last);
	}
	return 0;
}

int rsvp_nl_get_abilities(struct genl_info *info, struct rsvp_link_abilities *can,
			  u32 **channels)
{
	int err;

	err = get_kinds(info, RSVP_A_INTERFACE_SWITCHING, can->switching, &can->n_switching) ?:
	      get_kinds(info, RSVP_A_INTERFACE_ENCODING, can->encodings, &can->n_encodings) ?:
	      get_kinds(info, RSVP_A_INTERFACE_GPID, can->gpids, &can->n_gpids);
	if (err || !info->attrs[RSVP_A_INTERFACE_CHANNELS])
		return err;
	*channels = kcalloc(RSVP_CHANNELS_MAX, sizeof(u32), GFP_KERNEL);
	if (!*channels)
		return -ENOMEM;
	can->channels = *channels;
	return get_channels(info, *channels, &can->n_channels);
}

void rsvp_nl_put_abilities(struct rsvp_nl_out *out, const struct rsvp_link_abilities *can)
{
	struct rsvp_label_range run = {};
	u32 i;

	for (i = 0; i < can->n_switching; i++)
		rsvp_nl_put_u8(out, RSVP_A_INTERFACE_SWITCHING, can->switching[i]);
	for (i = 0; i < can->n_encodings; i++)
		rsvp_nl_put_u8(out, RSVP_A_INTERFACE_ENCODING, can->encodings[i]);
	for (i = 0; i < can->n_gpids; i++)
		rsvp_nl_put_u16(out, RSVP_A_INTERFACE_GPID, can->gpids[i]);
	for (i = 0; i < can->n_channels; i++) {
		run.first = can->channels[i];
		while (i + 1 < can->n_channels && can->channels[i + 1] == can->channels[i] + 1)
			i++;
		run.last = can->channels[i];
		rsvp_nl_put_range(out, RSVP_A_INTERFACE_CHANNELS, &run);
	}
}
