// SPDX-License-Identifier: GPL-2.0
/* Depths count from the bottom of a stack, which is 1. */
#include <linux/mpls.h>

#include "rsvpd/echo/verdict.h"

struct trial {
	const struct echo_arrival *arrival;
	struct echo_message request;
	struct echo_message *reply;
};

static uint32_t label_at(const struct echo_stack *stack, unsigned int depth)
{
	return depth && depth <= stack->depth ? ECHO_LABEL(stack->entries[stack->depth - depth]) :
						MPLS_LABEL_IMPLNULL;
}

static bool is_explicit_null(uint32_t label)
{
	return label == MPLS_LABEL_IPV4NULL || label == MPLS_LABEL_IPV6NULL;
}

/* A router sends the explicit null that suits the payload, whichever it was given. */
static bool same_label(uint32_t a, uint32_t b)
{
	return a == b || (is_explicit_null(a) && is_explicit_null(b));
}

static void conclude(struct trial *trial, enum echo_code code, unsigned int depth)
{
	trial->reply->code = code;
	trial->reply->subcode = depth;
}

static void tell_arrival(struct trial *trial)
{
	trial->reply->arrival = trial->arrival->end;
	trial->reply->arrival_stack = trial->arrival->stack;
}

static bool mapping_is(const struct trial *trial, struct echo_end (*special)(int family))
{
	const struct echo_mapping *mapping = &trial->request.mapping;
	struct echo_end end = special(mapping->end.router.family);

	return mapping->form && addr_equal(&mapping->end.router, &end.router);
}

static bool stacks_agree(const struct echo_stack *expected, const struct echo_stack *got)
{
	unsigned int matched = 0;

	for (unsigned int depth = 1; depth <= expected->depth; depth++)
		if (label_at(expected, depth) != MPLS_LABEL_IMPLNULL &&
		    !same_label(label_at(expected, depth), label_at(got, ++matched)))
			return false;
	return !expected->depth || matched == got->depth;
}

/* Whether the router before us was right about where its packets go. */
static bool check_mapping(struct trial *trial, unsigned int depth)
{
	const struct echo_mapping *mapping = &trial->request.mapping;
	const struct echo_arrival *arrival = trial->arrival;
	const struct echo_end *end = &mapping->end;
	bool right_link;

	if (!mapping->form || mapping_is(trial, echo_end_any))
		return true;
	right_link = mapping_is(trial, echo_end_unknown) ||
		     (arrival->is_ours(arrival, &end->router, false) &&
		      (!end->interface.set || arrival->is_ours(arrival, &end->interface, true)));
	if (right_link && stacks_agree(&mapping->stack, &arrival->stack))
		return true;
	conclude(trial, ECHO_MISMATCH, depth);
	tell_arrival(trial);
	return false;
}

/* RFC 8029 4.4.1. Sets *@uses_label unless the FEC's label was popped before us. */
static enum echo_code check_fec(const struct trial *trial, unsigned int depth, uint32_t label,
				bool *uses_label)
{
	const struct echo_fec *fec = &trial->request.fecs[trial->request.n_fecs - depth];
	struct echo_binding binding = {};

	*uses_label = true;
	if (trial->request.fecs[0].type == ECHO_FEC_NIL)
		return ECHO_OK;
	if (fec->type == ECHO_FEC_NIL)
		return is_explicit_null(label) ? ECHO_OK : ECHO_WRONG_LABEL;
	if (fec->type == ECHO_FEC_RSVP4 || fec->type == ECHO_FEC_RSVP6)
		binding = trial->arrival->find(trial->arrival, fec);

	for (unsigned int i = 0; i < binding.count; i++)
		if (label != MPLS_LABEL_IMPLNULL && same_label(binding.labels[i], label))
			return ECHO_OK;
	/* Some routers pop where they were given an explicit null. */
	for (unsigned int i = 0; i < binding.count; i++)
		if (binding.labels[i] == MPLS_LABEL_IMPLNULL ||
		    (is_explicit_null(binding.labels[i]) && label == MPLS_LABEL_IMPLNULL))
			*uses_label = false;
	if (!*uses_label)
		return ECHO_OK;
	return binding.count ? ECHO_WRONG_LABEL : ECHO_NO_MAPPING;
}

/* Steps 5 and 6. */
static void judge_egress(struct trial *trial)
{
	unsigned int label_depth = 1;
	enum echo_code code;
	bool uses_label;

	if (!check_mapping(trial, 1))
		return;
	for (unsigned int depth = 1; depth <= trial->request.n_fecs; depth++) {
		code = check_fec(trial, depth, label_at(&trial->arrival->stack, label_depth),
				 &uses_label);
		conclude(trial, code ?: ECHO_EGRESS, depth);
		if (code)
			return;
		label_depth += uses_label;
		/* The FECs above are of tunnels that ended before us. */
		if (label_depth > trial->arrival->stack.depth)
			return;
	}
}

/* Implicit nulls in the mapping stand for FECs that have no label here. */
static unsigned int fec_depth_of(const struct echo_stack *expected, unsigned int label_depth)
{
	unsigned int depth = 0;

	while (label_depth) {
		depth++;
		if (depth > expected->depth || label_at(expected, depth) != MPLS_LABEL_IMPLNULL)
			label_depth--;
	}
	return depth;
}

static void tell_downstream(struct trial *trial, const struct echo_entry *entry, unsigned int depth)
{
	struct echo_mapping *mapping = &trial->reply->mapping;

	*mapping = entry->downstream;
	mapping->form = trial->request.mapping.form;
	mapping->multipath = trial->request.mapping.multipath;
	while (--depth)
		echo_stack_add(&mapping->stack, label_at(&trial->arrival->stack, depth), 0);
}

/* Step 4. The FEC is checked whether or not the request asks for that. */
static void judge_transit(struct trial *trial, const struct echo_entry *entry, unsigned int depth)
{
	const struct echo_mapping *mapping = &trial->request.mapping;
	unsigned int fec_depth = fec_depth_of(&mapping->stack, depth);
	enum echo_code code;
	bool uses_label;

	conclude(trial, ECHO_SWITCHED, depth);
	if (!check_mapping(trial, depth))
		return;
	if (mapping_is(trial, echo_end_unknown)) {
		conclude(trial, ECHO_UNKNOWN_UPSTREAM, depth);
		tell_arrival(trial);
	}
	if (entry->action == ECHO_ENTRY_DEAD) {
		conclude(trial, ECHO_NO_FORWARDING, depth);
		return;
	}
	if (!mapping->form)
		return;
	tell_downstream(trial, entry, depth);
	if (mapping_is(trial, echo_end_any) || fec_depth > trial->request.n_fecs)
		return;
	code = check_fec(trial, fec_depth, label_at(&trial->arrival->stack, depth), &uses_label);
	if (code || !uses_label)
		conclude(trial, code ?: ECHO_WRONG_LABEL, fec_depth);
}

/* Step 3. */
static void judge_labels(struct trial *trial)
{
	const struct echo_entry *entry = trial->arrival->entries;
	unsigned int depth = trial->arrival->stack.depth;

	for (; depth && entry->action == ECHO_ENTRY_POP; entry++)
		depth--;
	if (!depth)
		judge_egress(trial);
	else if (entry->action == ECHO_ENTRY_NONE)
		conclude(trial, ECHO_NO_ENTRY, depth);
	else
		judge_transit(trial, entry, depth);
}

static bool wants_reply(const struct echo_message *request, const struct echo_stack *stack)
{
	if (request->flags & ECHO_F_ONLY_IF_EXPIRED && stack->depth &&
	    (stack->entries[0] & ECHO_ENTRY_TTL) > 1)
		return false;
	return request->type == ECHO_REQUEST && (request->reply_mode == ECHO_MODE_UDP ||
						 request->reply_mode == ECHO_MODE_ROUTER_ALERT);
}

bool echo_judge(struct echo_message *reply, struct span bytes, const struct echo_arrival *arrival)
{
	struct trial trial = { .arrival = arrival, .reply = reply };
	const struct echo_message *request = &trial.request;
	enum echo_code code = echo_read(&trial.request, bytes);

	if (bytes.len < ECHO_HEADER_LEN || !wants_reply(request, &arrival->stack))
		return false;
	*reply = (struct echo_message){
		.type = ECHO_REPLY,
		.reply_mode = request->reply_mode,
		.code = code,
		.handle = request->handle,
		.sequence = request->sequence,
		.sent = request->sent,
		.received = arrival->time,
	};
	if (code == ECHO_MALFORMED)
		return true;

	reply->has_tos = request->has_tos;
	reply->tos = request->tos;
	if (request->pad.len && *request->pad.data == ECHO_PAD_COPY)
		reply->pad = request->pad;
	if (request->mapping.flags & ECHO_DS_F_ARRIVAL)
		tell_arrival(&trial);
	reply->n_unknown = request->n_unknown;
	memcpy(reply->unknown, request->unknown, sizeof(reply->unknown));
	if (code == ECHO_OK)
		judge_labels(&trial);
	return true;
}
