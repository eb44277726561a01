// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "lib/fault.h"
#include "lib/label.h"
#include "lib/value.h"

/* A wavelength's label: grid and spacing, then a laser's id, then a signed index. */
#define GRID_SHIFT	25
#define LASER_SHIFT	16
#define LASER_MAX	0x1ff
#define INDEX_MASK	0xffff

#define DWDM		0x10
#define CWDM		0x20
#define DWDM_ANCHOR	193100000	/* MHz */
#define CWDM_ANCHOR	1471		/* nm */
#define MHZ_PER_THZ	1000000

#define SLOT_FIELDS	5

static const struct grid {
	uint32_t code;
	int64_t anchor, spacing;
	const char *suffix;
} grids[] = {
	{ DWDM | 1, DWDM_ANCHOR, 100000, "" },
	{ DWDM | 1, DWDM_ANCHOR, 100000, "/100GHz" },
	{ DWDM | 2, DWDM_ANCHOR, 50000, "/50GHz" },
	{ DWDM | 3, DWDM_ANCHOR, 25000, "/25GHz" },
	{ DWDM | 4, DWDM_ANCHOR, 12500, "/12.5GHz" },
	{ CWDM | 1, CWDM_ANCHOR, 20, "" },
};

enum spelling { AS_NUMBER, AS_WAVELENGTH, AS_SLOT };

static bool wavelength_parse(const char *word, const char *suffix, uint32_t *label)
{
	static const struct unit hertz[] = { { "THz", MHZ_PER_THZ }, { "GHz", 1000 }, {} };
	static const struct unit metres[] = { { "nm", 1 }, {} };

	for (const struct grid *grid = grids; grid < grids + ARRAY_SIZE(grids); grid++) {
		int64_t offset, index;
		uint64_t value;

		if (strcasecmp(suffix, grid->suffix) ||
		    quantity_parse(word, grid->code & DWDM ? hertz : metres, &value) ||
		    !value || value > INT64_MAX)
			continue;
		offset = (int64_t)value - grid->anchor;
		index = offset / grid->spacing;
		*label = grid->code << GRID_SHIFT | (index & INDEX_MASK);
		return !(offset % grid->spacing) && index >= INT16_MIN && index <= INT16_MAX;
	}
	return false;
}

static bool slot_parse(char *word, uint32_t *label)
{
	*label = 0;
	for (int i = 0; i < SLOT_FIELDS; i++) {
		const char *field = strsep(&word, ",");
		uint64_t value;

		if (!field || number_parse(field, &value) || value > (i ? 0xf : 0xffff))
			return false;
		*label = *label << 4 | value;
	}
	return !word;
}

/* Returns an enum spelling, or -EINVAL. */
static int end_parse(const char *start, size_t len, const char *suffix, uint32_t *label)
{
	char word[VALUE_SIZE];
	uint64_t number;

	if (len >= sizeof(word))
		return -EINVAL;
	snprintf(word, sizeof(word), "%.*s", (int)len, start);
	if (wavelength_parse(word, suffix, label))
		return AS_WAVELENGTH;
	if (*suffix)
		return -EINVAL;
	if (number_parse(word, &number))
		return slot_parse(word, label) ? AS_SLOT : -EINVAL;
	*label = number;
	return number <= UINT32_MAX ? AS_NUMBER : -EINVAL;
}

int label_parse(const char *word, uint32_t *label)
{
	size_t len = strcspn(word, "/");

	return end_parse(word, len, word + len, label) < 0 ? -EINVAL : 0;
}

static int wavelength_runs(uint32_t first, uint32_t last, struct label_run runs[2])
{
	if ((first ^ last) > INDEX_MASK || (int16_t)first > (int16_t)last)
		return -EINVAL;
	if (first <= last)
		return 1;
	runs[0].last = first | INDEX_MASK;
	runs[1] = (struct label_run){ last & ~INDEX_MASK, last, 1 };
	return 2;
}

/* A range of time slots counts up the one field in which its ends differ. */
static uint32_t slot_step(uint32_t first, uint32_t last)
{
	for (unsigned int shift = 0; shift < 16; shift += 4)
		if (!((first ^ last) & ~(0xfU << shift)))
			return 1U << shift;
	return (first ^ last) & 0xffff ? 0 : 1U << 16;
}

int label_range_parse(const char *word, struct label_run runs[2])
{
	const char *suffix = word + strcspn(word, "/");
	size_t len = strcspn(word, "-/");
	const char *second = word[len] == '-' ? word + len + 1 : word;
	int spelling = end_parse(word, len, suffix, &runs->first);

	if (spelling < 0 || end_parse(second, suffix - second, suffix, &runs->last) != spelling)
		return -EINVAL;
	runs->step = spelling == AS_SLOT ? slot_step(runs->first, runs->last) : 1;
	if (spelling == AS_WAVELENGTH)
		return wavelength_runs(runs->first, runs->last, runs);
	return runs->step && runs->first <= runs->last ? 1 : -EINVAL;
}

static int64_t wavelength_of(const struct grid *grid, uint32_t label)
{
	return grid->anchor + (int16_t)label * grid->spacing;
}

static const struct grid *grid_of(uint32_t label)
{
	for (const struct grid *grid = grids; grid < grids + ARRAY_SIZE(grids); grid++)
		if (grid->code == label >> GRID_SHIFT && wavelength_of(grid, label) > 0)
			return grid;
	return NULL;
}

/* Without the grid's suffix. */
static int wavelength_print(char *buf, size_t size, const struct grid *grid, uint32_t label)
{
	double value = (double)wavelength_of(grid, label);

	if (grid->code & CWDM)
		return snprintf(buf, size, "%.0fnm", value);
	return snprintf(buf, size, "%.8gTHz", value / MHZ_PER_THZ);
}

static int slot_print(char *buf, size_t size, uint32_t label)
{
	return snprintf(buf, size, "%u,%u,%u,%u,%u", label >> 16, label >> 12 & 0xf,
			label >> 8 & 0xf, label >> 4 & 0xf, label & 0xf);
}

static int end_print(char *buf, size_t size, uint32_t label, enum spelling spelling)
{
	if (spelling == AS_WAVELENGTH)
		return wavelength_print(buf, size, grid_of(label), label);
	return spelling == AS_SLOT ? slot_print(buf, size, label) :
				     snprintf(buf, size, "%u", label);
}

static enum spelling spelling_for(uint32_t first, uint32_t last, unsigned int switching)
{
	if (switching == SWITCHING_TDM && slot_step(first, last) == 1)
		return AS_SLOT;
	if (switching == SWITCHING_LSC && grid_of(first) && grid_of(last) &&
	    !(first >> LASER_SHIFT & LASER_MAX) && (first ^ last) <= INT16_MAX)
		return AS_WAVELENGTH;
	return AS_NUMBER;
}

char *label_range_format(char *buf, uint32_t first, uint32_t last, unsigned int switching)
{
	enum spelling spelling = spelling_for(first, last, switching);
	int len = end_print(buf, VALUE_SIZE, first, spelling);

	if (first != last) {
		buf[len++] = '-';
		len += end_print(buf + len, VALUE_SIZE - len, last, spelling);
	}
	if (spelling == AS_WAVELENGTH)
		snprintf(buf + len, VALUE_SIZE - len, "%s", grid_of(first)->suffix);
	return buf;
}

char *label_format(char *buf, uint32_t label, unsigned int switching)
{
	return label_range_format(buf, label, label, switching);
}

char *label_describe(char *buf, uint32_t label, unsigned int switching)
{
	uint32_t laser = label >> LASER_SHIFT & LASER_MAX;
	size_t len;

	if (switching != SWITCHING_LSC || !laser || !grid_of(label))
		return label_format(buf, label, switching);
	len = strlen(label_format(buf, label ^ laser << LASER_SHIFT, switching));
	snprintf(buf + len, VALUE_SIZE - len, " (laser %u)", laser);
	return buf;
}
