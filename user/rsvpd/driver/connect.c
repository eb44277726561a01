// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "driver/line.h"
#include "rsvpd/driver/connect.h"

enum { BAND_ID, BAND_START, BAND_END, BAND_WORDS };

static struct connect_key key_of(const struct session *sender, bool reverse)
{
	struct connect_key key = {
		.family = sender->destination.family,
		.tunnel_id = sender->tunnel_id.v,
		.lsp_id = sender->lsp_id.v,
		.reverse = reverse,
	};

	memcpy(key.destination, sender->destination.bytes, sizeof(key.destination));
	memcpy(key.extended_tunnel_id, sender->extended_tunnel_id.bytes,
	       sizeof(key.extended_tunnel_id));
	memcpy(key.source, sender->source.bytes, sizeof(key.source));
	return key;
}

static int compare_keys(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct connect_key));
}

static bool is_waveband(const struct long_label *label)
{
	return label->waveband.v && long_label_length(label) == BAND_WORDS;
}

static void write_side(FILE *file, const char *key, const struct val_dev *dev,
		       const struct long_label *label)
{
	if (!dev->ifindex)
		return;
	fprintf(file, " %s=", key);
	line_escape(file, dev->name, strlen(dev->name));
	if (long_label_length(label))
		fprintf(file, " %s-%s=", key, is_waveband(label) ? "band" : "label");
	for (size_t i = 0; i < long_label_length(label); i++)
		fprintf(file, "%s0x%08x", i ? "," : "", long_label_word(label, i));
}

static void write_number(FILE *file, const char *key, const struct val_num *number)
{
	fprintf(file, " %s=%" PRIu64, key, number->v);
}

static void write_signal(FILE *file, const struct sonet *signal)
{
	write_number(file, "signal-type", &signal->type);
	write_number(file, "rcc", &signal->rcc);
	write_number(file, "ncc", &signal->contiguous);
	write_number(file, "nvc", &signal->virtual);
	write_number(file, "multiplier", &signal->multiplier);
	write_number(file, "transparency", &signal->transparency);
	write_number(file, "profile", &signal->profile);
}

/* Where the two paths of 1+1 begin, one input feeds both. */
static bool is_bridge(const struct session *sender)
{
	return sender->recovery_flags.v & RSVP_RECOVERY_FLAG_JUNCTION &&
	       sender->recovery.v & (SCHEME_1_PLUS_1 | SCHEME_1_PLUS_1_BIDIR);
}

static char *describe(const struct session *sender, bool reverse)
{
	const struct way *way = way_of(sender, reverse);
	char *words = NULL, buf[VALUE_SIZE];
	size_t len;
	FILE *file = open_memstream(&words, &len);

	if (!file)
		return NULL;
	fprintf(file, "switching=%s", choice_word(switching_choices, sender->switching.v) ?:
				      decimal_format(buf, sender->switching.v));
	write_number(file, "encoding", &sender->encoding);
	write_number(file, "gpid", &sender->gpid);
	write_number(file, "bandwidth", &sender->bandwidth);
	fprintf(file, " direction=%s", reverse ? "reverse" : "forward");
	write_side(file, "in", &way->ifname_in, &way->label_in);
	write_side(file, "out", &way->ifname_out, &way->label_out);
	if (sender->signal.head.set)
		write_signal(file, &sender->signal);
	if (is_bridge(sender))
		fputs(" bridge=1", file);
	fputs(" name=", file);
	line_escape(file, sender->name.s, sender->name.len);
	if (!fclose(file))
		return words;
	free(words);
	return NULL;
}

static void connect_free(struct connect *connect)
{
	record_free(&way_schema, connect->way);
	free(connect->words);
	free(connect);
}

struct connect *connects_add(struct connects *connects, const struct session *sender,
			     bool reverse)
{
	struct connect *connect = calloc(1, sizeof(*connect));

	if (!connect)
		return NULL;
	connect->key = key_of(sender, reverse);
	connect->id = way_of(sender, reverse)->connect_id.v;
	connect->way = record_dup(&way_schema, way_of(sender, reverse));
	connect->bridge = is_bridge(sender);
	connect->words = describe(sender, reverse);
	if (!connect->way || !connect->words || !tsearch(connect, &connects->index, compare_keys)) {
		connect_free(connect);
		return NULL;
	}
	TAILQ_INSERT_TAIL(&connects->list, connect, entry);
	return connect;
}

void connects_remove(struct connects *connects, struct connect *connect)
{
	tdelete(connect, &connects->index, compare_keys);
	TAILQ_REMOVE(&connects->list, connect, entry);
	connect_free(connect);
}

struct connect *connects_find(const struct connects *connects, const struct session *sender,
			      bool reverse)
{
	struct connect_key key = key_of(sender, reverse);
	struct connect **found = tfind(&key, &connects->index, compare_keys);

	return found ? *found : NULL;
}

struct connect *connects_find_id(const struct connects *connects, uint32_t id)
{
	struct connect *connect;

	TAILQ_FOREACH(connect, &connects->list, entry)
		if (connect->id == id)
			break;
	return connect;
}

uint32_t label_first_channel(const struct long_label *label)
{
	return long_label_word(label, is_waveband(label) ? BAND_START : 0);
}

/* A waveband is one run of channels, and any other label a run for each word. */
static size_t count_runs(const struct long_label *label)
{
	return is_waveband(label) ? 1 : long_label_length(label);
}

static struct label_run run_of(const struct long_label *label, size_t i)
{
	uint32_t start = long_label_word(label, is_waveband(label) ? BAND_START : i);
	uint32_t end = long_label_word(label, is_waveband(label) ? BAND_END : i);

	return (struct label_run){ MIN(start, end), MAX(start, end), 1 };
}

static bool sides_overlap(const struct val_dev *dev_a, const struct long_label *a,
			  const struct val_dev *dev_b, const struct long_label *b)
{
	if (!dev_a->ifindex || dev_a->ifindex != dev_b->ifindex)
		return false;
	for (size_t i = 0; i < count_runs(a); i++) {
		struct label_run run = run_of(a, i);

		for (size_t j = 0; j < count_runs(b); j++)
			if (run.first <= run_of(b, j).last && run_of(b, j).first <= run.last)
				return true;
	}
	/* A side with no label is the whole port. */
	return !count_runs(a) || !count_runs(b);
}

struct connect *connects_find_overlap(const struct connects *connects,
				      const struct session *sender, bool reverse)
{
	const struct way *way = way_of(sender, reverse);
	struct connect *connect;

	TAILQ_FOREACH(connect, &connects->list, entry) {
		const struct way *old = connect->way;

		if ((!connect->bridge && !is_bridge(sender) &&
		     sides_overlap(&old->ifname_in, &old->label_in, &way->ifname_in,
				   &way->label_in)) ||
		    sides_overlap(&old->ifname_out, &old->label_out, &way->ifname_out,
				  &way->label_out))
			break;
	}
	return connect;
}
