// SPDX-License-Identifier: GPL-2.0
#include "proto/gmpls/channel.h"

#define ALL RSVP_CHANNELS_MAX
/* A shorter run takes less room in a list than as a range. */
#define RANGE_FROM 5

static bool is_band(const struct rsvp_obj *label)
{
	return label->ctype == RSVP_CTYPE_LABEL_WAVEBAND;
}

static u32 band_first(const struct rsvp_obj *band)
{
	return min(rsvp_obj_word(band, RSVP_BAND_START), rsvp_obj_word(band, RSVP_BAND_END));
}

static u32 band_last(const struct rsvp_obj *band)
{
	return max(rsvp_obj_word(band, RSVP_BAND_START), rsvp_obj_word(band, RSVP_BAND_END));
}

struct rsvp_shape rsvp_shape_of(const struct rsvp_obj *label)
{
	u32 width = rsvp_label_words(label);

	if (is_band(label))
		width = min_t(u32, band_last(label) - band_first(label), ALL) + 1;
	return (struct rsvp_shape){ label->ctype, width };
}

bool rsvp_label_is_inverted(const struct rsvp_obj *label)
{
	return label && is_band(label) &&
	       band_first(label) != rsvp_obj_word(label, RSVP_BAND_START);
}

/* The position of the first channel that is not below @value. */
static u32 position(const struct rsvp_link_abilities *of, u64 value)
{
	u32 low = 0, high = of->n_channels;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (of->channels[middle] < value)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Adds those of the link's channels that lie in a range, and counts them. */
static u32 add_range(struct rsvp_channels *set, u32 first, u32 last)
{
	u32 start = position(set->of, first), end = position(set->of, last + 1ULL);

	if (end <= start)
		return 0;
	bitmap_set(set->map, start, end - start);
	return end - start;
}

void rsvp_channels_all(struct rsvp_channels *set, const struct rsvp_link_abilities *of)
{
	*set = (struct rsvp_channels){ .of = of };
	add_range(set, 0, U32_MAX);
}

bool rsvp_channels_have(const struct rsvp_channels *set, u32 channel)
{
	u32 i = position(set->of, channel);

	return i < set->of->n_channels && set->of->channels[i] == channel && test_bit(i, set->map);
}

bool rsvp_channels_of(struct rsvp_channels *set, const struct rsvp_link_abilities *of,
		      const struct rsvp_obj *label)
{
	u32 i, width = rsvp_shape_of(label).width;

	*set = (struct rsvp_channels){ .of = of };
	if (is_band(label))
		return add_range(set, band_first(label), band_last(label)) == width;
	for (i = 0; i < width; i++) {
		u32 channel = rsvp_obj_word(label, i);

		if (rsvp_channels_have(set, channel) || !add_range(set, channel, channel))
			return false;
	}
	return true;
}

u32 rsvp_channels_count(const struct rsvp_channels *set)
{
	u32 i, count = 0;

	for_each_set_bit(i, set->map, ALL)
		count++;
	return count;
}

bool rsvp_channels_hold(const struct rsvp_channels *set, const struct rsvp_obj *label,
			struct rsvp_shape shape)
{
	struct rsvp_channels wanted;

	return label && label->ctype == shape.ctype && rsvp_shape_of(label).width == shape.width &&
	       rsvp_channels_of(&wanted, set->of, label) &&
	       bitmap_subset(wanted.map, set->map, ALL);
}

bool rsvp_channels_meet(const struct rsvp_channels *set, const struct rsvp_obj *label)
{
	struct rsvp_channels wanted;

	if (!label)
		return false;
	rsvp_channels_of(&wanted, set->of, label);
	return bitmap_intersects(wanted.map, set->map, ALL);
}

void rsvp_channels_remove(struct rsvp_channels *set, const struct rsvp_obj *label)
{
	struct rsvp_channels taken;

	if (!label)
		return;
	rsvp_channels_of(&taken, set->of, label);
	bitmap_andnot(set->map, set->map, taken.map, ALL);
}

void rsvp_channels_restrict(struct rsvp_channels *set, struct rsvp_label_set allowed)
{
	struct rsvp_channels included = { .of = set->of }, excluded = included;
	struct rsvp_label_range range;
	bool includes = false;

	while (rsvp_label_set_next(&allowed, &range)) {
		add_range(range.exclude ? &excluded : &included, range.first, range.last);
		includes |= !range.exclude;
	}
	if (includes)
		bitmap_and(set->map, set->map, included.map, ALL);
	bitmap_andnot(set->map, set->map, excluded.map, ALL);
}

void rsvp_channels_intersect(struct rsvp_channels *set, const struct rsvp_channels *other)
{
	u32 i;

	for_each_set_bit(i, set->map, ALL)
		if (!rsvp_channels_have(other, set->of->channels[i]))
			__clear_bit(i, set->map);
}

/* The number of neighbouring channels in the set, from position @start on. */
static u32 run_at(const struct rsvp_channels *set, u32 start)
{
	const u32 *channels = set->of->channels;
	u32 end = start + 1;

	while (end < ALL && test_bit(end, set->map) && channels[end] == channels[end - 1] + 1)
		end++;
	return end - start;
}

#define for_each_run(start, length, set)					\
	for (start = find_first_bit((set)->map, ALL);				\
	     start < ALL && (length = run_at(set, start));			\
	     start = find_next_bit((set)->map, ALL, start + length))

static u32 find_band(const struct rsvp_channels *set, u32 width)
{
	u32 start, length;

	for_each_run(start, length, set)
		if (length >= width)
			break;
	return start;
}

bool rsvp_channels_suffice(const struct rsvp_channels *set, struct rsvp_shape shape)
{
	if (shape.ctype == RSVP_CTYPE_LABEL_WAVEBAND)
		return find_band(set, shape.width) < ALL;
	return rsvp_channels_count(set) >= shape.width;
}

/* The bands of a link do not overlap, so the lowest channel makes an id. */
static void put_band(struct rsvp_writer *w, const struct rsvp_label_form *form, u32 first)
{
	u32 start = rsvp_obj_begin(w, form->class_num, RSVP_CTYPE_LABEL_WAVEBAND);
	u32 last = first + form->shape.width - 1;

	rsvp_put_u32(w, first);
	rsvp_put_u32(w, form->inverted ? last : first);
	rsvp_put_u32(w, form->inverted ? first : last);
	rsvp_obj_end(w, start);
}

void rsvp_put_channels_like(struct rsvp_writer *w, const struct rsvp_label_form *form,
			    const struct rsvp_obj *like)
{
	if (is_band(like))
		put_band(w, form, band_first(like));
	else
		rsvp_put_label_as(w, form->class_num, like);
}

void rsvp_put_channels_from(struct rsvp_writer *w, const struct rsvp_label_form *form,
			    const struct rsvp_channels *set)
{
	u32 i, start, left = form->shape.width;

	if (form->shape.ctype == RSVP_CTYPE_LABEL_WAVEBAND) {
		put_band(w, form, set->of->channels[find_band(set, left)]);
		return;
	}
	start = rsvp_obj_begin(w, form->class_num, form->shape.ctype);
	for_each_set_bit(i, set->map, ALL) {
		if (!left--)
			break;
		rsvp_put_u32(w, set->of->channels[i]);
	}
	rsvp_obj_end(w, start);
}

void rsvp_put_channel_set(struct rsvp_writer *w, u8 class_num, const struct rsvp_channels *set)
{
	const u32 *channels = set->of->channels;
	u32 list, start, length, i, listed = 0;

	for_each_run(start, length, set) {
		struct rsvp_label_range range = { channels[start], channels[start + length - 1] };

		if (length >= RANGE_FROM)
			rsvp_put_label_range(w, class_num, RSVP_CTYPE_LABEL_GENERALIZED, &range);
		else
			listed += length;
	}
	if (!listed)
		return;
	list = rsvp_label_set_begin(w, class_num, RSVP_SET_INCLUDE_LIST,
				    RSVP_CTYPE_LABEL_GENERALIZED);
	for_each_run(start, length, set)
		for (i = 0; length < RANGE_FROM && i < length; i++)
			rsvp_put_u32(w, channels[start + i]);
	rsvp_obj_end(w, list);
}
