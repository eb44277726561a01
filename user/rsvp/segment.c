// SPDX-License-Identifier: GPL-2.0
/* An LSP's segments: what was asked for, beside what their branch nodes record. */
#include "rsvp/lsp.h"
#include "wire/codes.h"

/* More come only from routers that add segments of their own. */
#define RECORDS_MAX 64

struct survey {
	const struct lsp *lsp;
	const struct recorded_segment *records;
	uint32_t n_records;
	/* The configured segment that each is the record of, or NULL. */
	const struct segment *owners[RECORDS_MAX];
};

static const struct hop *hop_at(const struct val_list *route, uint32_t i)
{
	return (const struct hop *)route->items + i;
}

static bool is_node_id(const struct hop *hop)
{
	return hop->flags.v & RSVP_RRO_F_NODE_ID;
}

static bool lists(const struct val_list *route, const struct val_addr *addr)
{
	for (uint32_t i = 0; i < route->n; i++)
		if (addr_equal(&hop_at(route, i)->address, addr))
			return true;
	return false;
}

/* On the wire, shared mesh is pre-planned rerouting. */
static uint64_t wire_type(const struct segment *segment)
{
	return segment->type.v == RSVP_RECOVERY_SHARED_MESH ? RSVP_RECOVERY_REROUTE :
							      segment->type.v;
}

/* How many of the segment's hops the record has; zero if it cannot be its record. */
static uint32_t resemblance(const struct segment *segment, const struct recorded_segment *record)
{
	uint32_t count = 0;

	if (!segment->hops.n || (record->type.v && record->type.v != wire_type(segment)) ||
	    !lists(&record->route, &hop_at(&segment->hops, 0)->address))
		return 0;
	for (uint32_t i = 0; i < segment->hops.n; i++)
		count += lists(&record->route, &hop_at(&segment->hops, i)->address);
	return count;
}

static bool is_recorded(const struct survey *survey, const struct segment *segment)
{
	for (uint32_t i = 0; i < survey->n_records; i++)
		if (survey->owners[i] == segment)
			return true;
	return false;
}

static bool match_best(struct survey *survey)
{
	const struct segment *segments = survey->lsp->segments.items, *owner = NULL;
	uint32_t best = 0, which = 0;

	for (uint32_t s = 0; s < survey->lsp->segments.n; s++) {
		for (uint32_t i = 0; i < survey->n_records; i++) {
			uint32_t score = resemblance(&segments[s], &survey->records[i]);

			if (score <= best || survey->owners[i] || is_recorded(survey, &segments[s]))
				continue;
			best = score;
			which = i;
			owner = &segments[s];
		}
	}
	if (owner)
		survey->owners[which] = owner;
	return owner;
}

static void survey_init(struct survey *survey, const struct lsp *lsp)
{
	const struct val_list *records = &lsp->active.downstream_segments;
	const struct segment *segments = lsp->segments.items;

	*survey = (struct survey){ lsp, records->items, records->n };
	if (survey->n_records > RECORDS_MAX)
		survey->n_records = RECORDS_MAX;
	while (match_best(survey))
		;
	for (uint32_t s = 0; s < lsp->segments.n; s++)
		for (uint32_t i = 0; !segments[s].hops.n && i < survey->n_records; i++)
			if (!survey->owners[i] &&
			    survey->records[i].type.v == wire_type(&segments[s]))
				survey->owners[i] = &segments[s];
}

static const char *state_without_record(const struct lsp *lsp, uint32_t nth)
{
	const struct segment *segment = (const struct segment *)lsp->segments.items + nth;

	if (!lsp->active.head.set)
		return "down";
	if (!lsp->active.downstream_route.n)
		return "unknown";
	if (lsp->failed_segments.v & 1U << nth)
		return "failed";
	return segment->hops.n ? "signalling" : "unavailable";
}

static void show_address(struct out *out, const char *key, const struct val_addr *addr)
{
	char text[VALUE_SIZE];

	out_str(out, key, addr_format(text, addr));
}

static void show_hops(struct out *out, const char *key, const struct val_list *route)
{
	if (!route->n)
		return;
	out_list(out, key, OUT_LINE);
	for (uint32_t i = 0; i < route->n; i++)
		type_hop.show(NULL, hop_at(route, i), NULL, out);
	out_end(out);
}

/* Either may be NULL. */
static void show_segment(struct out *out, const struct segment *segment,
			 const struct recorded_segment *record, const char *state)
{
	const struct val_list *ends = segment && (segment->hops.n || !record) ? &segment->hops :
										&record->route;

	out_record(out, NULL, OUT_BLOCK);
	out_str(out, "type",
		choice_word(recovery_choices, segment ? segment->type.v : record->type.v) ?:
		"unknown");
	out_str(out, "state", !record ? state : record->active.v ? "active" : "ready");
	out_str(out, "control", !segment ? "other" : segment->hops.n ? "explicit" : "dynamic");
	if (segment && (segment->required.v || out_is_json(out)))
		out_bool(out, "required", segment->required.v);
	if (ends->n) {
		show_address(out, "branch", &hop_at(ends, 0)->address);
		show_address(out, "merge", &hop_at(ends, ends->n - 1)->address);
	}
	if (segment)
		show_hops(out, "hops", &segment->hops);
	if (record)
		show_hops(out, "recorded_route", &record->route);
	out_end(out);
}

/* Which router of the LSP has the address, from 0 for the ingress; or -1. */
static int position(const struct session *sender, const struct val_addr *addr)
{
	const struct val_list *route = &sender->downstream_route;
	int node = 0;

	if (addr_equal(addr, &sender->source))
		return 0;
	for (uint32_t i = 0; i < route->n; i++) {
		node += !i || !is_node_id(hop_at(route, i));
		if (addr_equal(&hop_at(route, i)->address, addr))
			return node;
	}
	return addr_equal(addr, &sender->destination) ? node : -1;
}

/* Each end has an address and perhaps an id, and the LSP may have recorded either. */
static bool covers(const struct session *sender, const struct val_list *route, int node)
{
	int branch, merge;

	if (route->n < 2)
		return false;
	branch = position(sender, &hop_at(route, 0)->address);
	if (branch < 0 && is_node_id(hop_at(route, 1)))
		branch = position(sender, &hop_at(route, 1)->address);
	merge = position(sender, &hop_at(route, route->n - 1)->address);
	return branch >= 0 && branch < node && node <= merge;
}

static bool is_protected(const struct survey *survey, int node)
{
	for (uint32_t i = 0; i < survey->n_records; i++)
		if (covers(&survey->lsp->active, &survey->records[i].route, node))
			return true;
	return false;
}

/* A router goes by its id where it has recorded that. */
static void show_unprotected(struct out *out, const struct survey *survey)
{
	const struct session *sender = &survey->lsp->active;
	const struct val_list *route = &sender->downstream_route;
	const struct val_addr *from = &sender->source;
	int node = 0;

	out_list(out, "unprotected_hops", OUT_BLOCK);
	for (uint32_t i = 0; i < route->n; i++) {
		const struct val_addr *to = &hop_at(route, i)->address;

		if (!to->set || (i + 1 < route->n && is_node_id(hop_at(route, i + 1))))
			continue;
		if (!is_protected(survey, ++node)) {
			out_record(out, NULL, OUT_LINE);
			show_address(out, "from", from);
			show_address(out, "to", to);
			out_end(out);
		}
		from = to;
	}
	out_end(out);
}

void segments_show(struct out *out, const struct lsp *lsp)
{
	const struct segment *segments = lsp->segments.items;
	struct survey survey;

	survey_init(&survey, lsp);
	if (!lsp->segments.n && !survey.n_records)
		return;
	out_list(out, "segments", OUT_BLOCK);
	for (uint32_t s = 0; s <= lsp->segments.n; s++) {
		const struct segment *segment = s < lsp->segments.n ? &segments[s] : NULL;

		if (segment && !is_recorded(&survey, segment))
			show_segment(out, segment, NULL, state_without_record(lsp, s));
		for (uint32_t i = 0; i < survey.n_records; i++)
			if (survey.owners[i] == segment)
				show_segment(out, segment, &survey.records[i], NULL);
	}
	out_end(out);
	if (lsp->active.downstream_route.n)
		show_unprotected(out, &survey);
}

char *segments_describe(char buf[SENTENCE_SIZE], const struct lsp *lsp)
{
	const struct segment *segments = lsp->segments.items;
	uint32_t active = 0, missing = 0;
	struct survey survey;

	survey_init(&survey, lsp);
	for (uint32_t i = 0; i < survey.n_records; i++)
		active += survey.records[i].active.v;
	for (uint32_t s = 0; s < lsp->segments.n; s++)
		missing += !is_recorded(&survey, &segments[s]);
	if (!lsp->active.downstream_route.n)
		snprintf(buf, SENTENCE_SIZE, "segments unknown: no route is recorded");
	else
		snprintf(buf, SENTENCE_SIZE, "segments: %u ready, %u carrying traffic, %u missing",
			 survey.n_records - active, active, missing);
	return buf;
}
