// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "driver/line.h"
#include "driver/vlan/request.h"

#define VLAN_LAST	4094
#define VLAN_OF_ANCHOR	2048	/* a grid's n = 0 */
#define VLAN_OF_PARTS	256	/* of time slots that name more than S */

enum key { SWITCHING, IN, IN_LABEL, IN_BAND, OUT, OUT_LABEL, OUT_BAND, BRIDGE, KEYS };
/* From IN or OUT. */
enum { PORT, LABEL, BAND };

static const char * const keys[KEYS] = {
	"switching", "in", "in-label", "in-band", "out", "out-label", "out-band", "bridge",
};

/* RFC 4606 3. U and K number the same thirds of an AUG-1, and only one is set. */
static int64_t vlan_of_slot(uint32_t label)
{
	uint32_t s = label >> 16, u = label >> 12 & 0xf, k = label >> 8 & 0xf;
	uint32_t l = label >> 4 & 0xf, m = label & 0xf;

	if (!(label & 0xffff))
		return s;
	if (u + k > 3 || l > 7 || m > 9)
		return -1;
	return VLAN_OF_PARTS + ((s * 4 + u + k) * 8 + l) * 10 + m;
}

static int64_t vlan_of(const char *switching, uint32_t label)
{
	uint32_t grid = label >> 29;

	if (label <= VLAN_LAST)
		return label;
	/* RFC 6205 3.2 and 3.3 */
	if (!strcmp(switching, "lsc") && (grid == 1 || grid == 2))
		return VLAN_OF_ANCHOR + (int16_t)label;
	return strcmp(switching, "tdm") ? -1 : vlan_of_slot(label);
}

static int add_channel(struct side *side, const char *switching, uint32_t label,
		       struct fault *fault)
{
	int64_t vlan = vlan_of(switching, label);

	if (vlan < 1 || vlan > VLAN_LAST)
		return fault_set(fault, ERANGE, "no VLAN stands for label %#x", label);
	if (side->width == WIDTH_MAX)
		return fault_set(fault, E2BIG, "more than %u channels", WIDTH_MAX);
	side->vlans[side->width++] = vlan;
	return 0;
}

static int take_number(char **list, uint32_t *number, struct fault *fault)
{
	const char *word = strsep(list, ",") ?: "";

	return line_number(word, number) ? 0 : fault_set(fault, EINVAL, "bad label \"%s\"", word);
}

/* From its start to its end, which is downwards in one that is mirrored. */
static int parse_band(struct side *side, const char *switching, char *list, struct fault *fault)
{
	uint32_t id, label, end;
	int err = take_number(&list, &id, fault) ?: take_number(&list, &label, fault) ?:
		  take_number(&list, &end, fault);

	while (!err) {
		err = add_channel(side, switching, label, fault);
		if (label == end)
			break;
		label += label < end ? 1 : -1;
	}
	return err;
}

static int parse_side(struct side *side, const char *switching, char **values,
		      struct fault *fault)
{
	uint32_t label;
	int err = 0;

	*side = (struct side){ .port = values[PORT] };
	if (!strcmp(switching, "fsc"))
		return 0;
	if (values[BAND])
		return parse_band(side, switching, values[BAND], fault);
	while (!err && values[LABEL])
		err = take_number(&values[LABEL], &label, fault) ?:
		      add_channel(side, switching, label, fault);
	return err;
}

/* A port with no label carries one channel as it is, and several as VLANs from 1 on. */
static void widen(struct side *side, unsigned int width)
{
	if (side->width)
		return;
	side->width = width ?: 1;
	for (unsigned int i = 0; i < side->width; i++)
		side->vlans[i] = width > 1 ? i + 1 : WHOLE_PORT;
}

int request_parse(struct request *request, char *words, struct fault *fault)
{
	char *values[KEYS] = {};
	int err;

	while (*words) {
		char *value = line_word(&words), *key = strsep(&value, "=");

		for (int i = 0; value && i < KEYS; i++)
			if (!strcmp(key, keys[i]))
				values[i] = line_unescape(value);
	}
	if (!values[SWITCHING])
		return fault_set(fault, EINVAL, "no switching type");
	request->bridge = values[BRIDGE];
	err = parse_side(&request->in, values[SWITCHING], values + IN, fault) ?:
	      parse_side(&request->out, values[SWITCHING], values + OUT, fault);
	if (err)
		return err;
	widen(&request->in, request->out.width);
	widen(&request->out, request->in.width);
	if (request->in.width != request->out.width)
		return fault_set(fault, EINVAL, "%u channels cannot be joined to %u",
				 request->in.width, request->out.width);
	return 0;
}
