// SPDX-License-Identifier: GPL-2.0
#include <time.h>

#include "lib/echo/message.h"

#define VERSION		1
#define NTP_1970	2208988800U
#define TLV_OPTIONAL	0x8000
#define TLV_HEADER_LEN	4

enum tlv_type {
	TLV_FEC_STACK = 1,
	TLV_PAD = 3,
	TLV_VENDOR = 5,
	TLV_ARRIVAL = 7,
	TLV_ERRORED = 9,
	TLV_TOS,
};

enum mapping_sub_type {
	SUB_MULTIPATH = 1,
	SUB_LABELS,
};

enum address_type {
	NUMBERED4 = 1,
	UNNUMBERED4,
	NUMBERED6,
	UNNUMBERED6,
};

struct tlv {
	uint16_t type;
	struct span value, whole;
};

/* The last one may lack its padding. A cut one leaves @list overrun. */
static bool next_tlv(struct span *list, struct tlv *tlv)
{
	if (!list->len)
		return false;
	tlv->whole = *list;
	tlv->type = span_number(list, 2);
	tlv->value = span_take(list, span_number(list, 2));
	tlv->whole.len = TLV_HEADER_LEN + tlv->value.len;
	span_take(list, -tlv->value.len % 4 < list->len ? -tlv->value.len % 4 : list->len);
	return !list->overrun;
}

static bool is_used_up(const struct span *span)
{
	return !span->len && !span->overrun;
}

static bool read_fec(struct echo_fec *fec, struct tlv tlv)
{
	size_t size = tlv.type == ECHO_FEC_RSVP4 ? 4 : 16;

	fec->type = tlv.type;
	if (tlv.type != ECHO_FEC_RSVP4 && tlv.type != ECHO_FEC_RSVP6)
		return tlv.type != ECHO_FEC_NIL || tlv.value.len == 4;
	fec->endpoint = span_addr(&tlv.value, size);
	fec->tunnel_id = span_number(&tlv.value, 4);
	fec->extended_id = span_addr(&tlv.value, size);
	fec->sender = span_addr(&tlv.value, size);
	fec->lsp_id = span_number(&tlv.value, 4);
	return is_used_up(&tlv.value);
}

static bool read_fecs(struct echo_message *message, struct span list)
{
	struct tlv tlv;

	if (message->n_fecs)
		return false;
	while (next_tlv(&list, &tlv))
		if (message->n_fecs == ECHO_DEPTH_MAX ||
		    !read_fec(&message->fecs[message->n_fecs++], tlv))
			return false;
	return !list.overrun;
}

static bool read_end(struct echo_end *end, uint8_t type, struct span *value)
{
	size_t size = type <= UNNUMBERED4 ? 4 : 16;

	end->router = span_addr(value, size);
	if (type == NUMBERED4 || type == NUMBERED6)
		end->interface = span_addr(value, size);
	else
		end->index = span_number(value, 4);
	return type >= NUMBERED4 && type <= UNNUMBERED6;
}

static bool read_stack(struct echo_stack *stack, struct span value)
{
	for (stack->depth = 0; value.len && stack->depth < ECHO_DEPTH_MAX; stack->depth++)
		stack->entries[stack->depth] = span_number(&value, 4);
	return is_used_up(&value);
}

static bool read_details(struct echo_mapping *mapping, struct span value)
{
	struct span list;
	struct tlv tlv;

	mapping->code = span_number(&value, 1);
	mapping->subcode = span_number(&value, 1);
	list = span_take(&value, span_number(&value, 2));
	while (next_tlv(&list, &tlv)) {
		mapping->multipath |= tlv.type == SUB_MULTIPATH;
		if (tlv.type == SUB_LABELS && !read_stack(&mapping->stack, tlv.value))
			return false;
	}
	return !list.overrun && is_used_up(&value);
}

static bool read_mapping(struct echo_message *message, struct tlv tlv)
{
	struct echo_mapping mapping = { .form = tlv.type };
	uint8_t address_type;
	bool good;

	mapping.mtu = span_number(&tlv.value, 2);
	address_type = span_number(&tlv.value, 1);
	mapping.flags = span_number(&tlv.value, 1);
	if (!read_end(&mapping.end, address_type, &tlv.value))
		return false;
	if (mapping.form == ECHO_MAPPING_DETAILED) {
		good = read_details(&mapping, tlv.value);
	} else {
		/* The multipath type and the depth limit, then the multipath information. */
		span_take(&tlv.value, 2);
		span_take(&tlv.value, span_number(&tlv.value, 2));
		good = read_stack(&mapping.stack, tlv.value);
	}

	/* A reply has one for each of its paths. */
	if (message->mapping.form)
		return good && message->type == ECHO_REPLY;
	if (good)
		message->mapping = mapping;
	return good;
}

static bool read_tlv(struct echo_message *message, struct tlv tlv)
{
	switch (tlv.type) {
	case TLV_FEC_STACK:
		return read_fecs(message, tlv.value);
	case ECHO_MAPPING_LEGACY:
	case ECHO_MAPPING_DETAILED:
		return read_mapping(message, tlv);
	case TLV_PAD:
		message->pad = tlv.value;
		return tlv.value.len;
	case TLV_VENDOR:
		return tlv.value.len == 4;
	case TLV_ARRIVAL:
		message->arrival = (struct echo_end){};
		return read_end(&message->arrival, span_number(&tlv.value, 4) >> 24, &tlv.value) &&
		       read_stack(&message->arrival_stack, tlv.value);
	case TLV_ERRORED:
		return true;
	case TLV_TOS:
		message->has_tos = true;
		message->tos = span_number(&tlv.value, 4) >> 24;
		return is_used_up(&tlv.value);
	default:
		if (!(tlv.type & TLV_OPTIONAL) && message->n_unknown < ECHO_DEPTH_MAX)
			message->unknown[message->n_unknown++] = tlv.whole;
		return true;
	}
}

enum echo_code echo_read(struct echo_message *message, struct span bytes)
{
	uint16_t version = span_number(&bytes, 2);
	struct tlv tlv;

	*message = (struct echo_message){};
	message->flags = span_number(&bytes, 2);
	message->type = span_number(&bytes, 1);
	message->reply_mode = span_number(&bytes, 1);
	message->code = span_number(&bytes, 1);
	message->subcode = span_number(&bytes, 1);
	message->handle = span_number(&bytes, 4);
	message->sequence = span_number(&bytes, 4);
	message->sent = span_number(&bytes, 8);
	message->received = span_number(&bytes, 8);
	if (version != VERSION)
		return ECHO_MALFORMED;

	while (next_tlv(&bytes, &tlv))
		if (!read_tlv(message, tlv))
			return ECHO_MALFORMED;
	if (bytes.overrun || (message->type == ECHO_REQUEST && !message->n_fecs))
		return ECHO_MALFORMED;
	return message->n_unknown ? ECHO_NOT_UNDERSTOOD : ECHO_OK;
}

/* Returns where the value starts, for end_tlv(). */
static size_t begin_tlv(struct sink *sink, uint16_t type)
{
	sink_number(sink, type, 2);
	sink_number(sink, 0, 2);
	return sink->len;
}

static void end_tlv(struct sink *sink, size_t start)
{
	sink_patch(sink, start - 2, sink->len - start);
	sink_bytes(sink, NULL, (start - sink->len) % 4);
}

static void write_fecs(struct sink *sink, const struct echo_message *message)
{
	size_t outer = begin_tlv(sink, TLV_FEC_STACK), inner;

	for (const struct echo_fec *fec = message->fecs; fec < message->fecs + message->n_fecs;
	     fec++) {
		inner = begin_tlv(sink, fec->type);
		sink_addr(sink, &fec->endpoint);
		sink_number(sink, fec->tunnel_id, 4);
		sink_addr(sink, &fec->extended_id);
		sink_addr(sink, &fec->sender);
		sink_number(sink, fec->lsp_id, 4);
		end_tlv(sink, inner);
	}
	end_tlv(sink, outer);
}

static enum address_type address_type_of(const struct echo_end *end)
{
	if (end->router.family == AF_INET)
		return end->interface.set ? NUMBERED4 : UNNUMBERED4;
	return end->interface.set ? NUMBERED6 : UNNUMBERED6;
}

static void write_end(struct sink *sink, const struct echo_end *end)
{
	sink_addr(sink, &end->router);
	if (end->interface.set)
		sink_addr(sink, &end->interface);
	else
		sink_number(sink, end->index, 4);
}

static void write_stack(struct sink *sink, const struct echo_stack *stack)
{
	for (unsigned int i = 0; i < stack->depth; i++)
		sink_number(sink, stack->entries[i], 4);
}

static void write_details(struct sink *sink, const struct echo_mapping *mapping)
{
	/* The two codes and the length of the sub-TLVs have the shape of a TLV's header. */
	size_t list = begin_tlv(sink, mapping->code << 8 | mapping->subcode), start;

	if (mapping->multipath) {
		start = begin_tlv(sink, SUB_MULTIPATH);
		sink_number(sink, 0, 4);
		end_tlv(sink, start);
	}
	if (mapping->stack.depth) {
		start = begin_tlv(sink, SUB_LABELS);
		write_stack(sink, &mapping->stack);
		end_tlv(sink, start);
	}
	end_tlv(sink, list);
}

static void write_mapping(struct sink *sink, const struct echo_mapping *mapping)
{
	size_t start = begin_tlv(sink, mapping->form);

	sink_number(sink, mapping->mtu, 2);
	sink_number(sink, address_type_of(&mapping->end), 1);
	sink_number(sink, mapping->flags, 1);
	write_end(sink, &mapping->end);
	if (mapping->form == ECHO_MAPPING_DETAILED) {
		write_details(sink, mapping);
	} else {
		sink_number(sink, 0, 4);
		write_stack(sink, &mapping->stack);
	}
	end_tlv(sink, start);
}

static void write_arrival(struct sink *sink, const struct echo_message *message)
{
	size_t start = begin_tlv(sink, TLV_ARRIVAL);

	sink_number(sink, address_type_of(&message->arrival) << 24, 4);
	write_end(sink, &message->arrival);
	write_stack(sink, &message->arrival_stack);
	end_tlv(sink, start);
}

static void write_errored(struct sink *sink, const struct echo_message *message)
{
	size_t start = begin_tlv(sink, TLV_ERRORED);

	for (unsigned int i = 0; i < message->n_unknown; i++) {
		sink_bytes(sink, message->unknown[i].data, message->unknown[i].len);
		sink_bytes(sink, NULL, -message->unknown[i].len % 4);
	}
	end_tlv(sink, start);
}

void echo_write(struct sink *sink, const struct echo_message *message)
{
	size_t start;

	sink_number(sink, VERSION, 2);
	sink_number(sink, message->flags, 2);
	sink_number(sink, message->type, 1);
	sink_number(sink, message->reply_mode, 1);
	sink_number(sink, message->code, 1);
	sink_number(sink, message->subcode, 1);
	sink_number(sink, message->handle, 4);
	sink_number(sink, message->sequence, 4);
	sink_number(sink, message->sent, 8);
	sink_number(sink, message->received, 8);

	if (message->n_fecs)
		write_fecs(sink, message);
	if (message->mapping.form)
		write_mapping(sink, &message->mapping);
	if (message->arrival.router.set)
		write_arrival(sink, message);
	if (message->n_unknown)
		write_errored(sink, message);
	if (message->pad.len) {
		start = begin_tlv(sink, TLV_PAD);
		sink_bytes(sink, message->pad.data, message->pad.len);
		end_tlv(sink, start);
	}
}

uint64_t echo_timestamp(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return (uint64_t)(now.tv_sec + NTP_1970) << 32 | ((uint64_t)now.tv_nsec << 32) / 1000000000;
}

static struct echo_end unnumbered_at(const char *address)
{
	struct echo_end end = {};

	addr_parse(address, &end.router);
	return end;
}

struct echo_end echo_end_unknown(int family)
{
	return unnumbered_at(family == AF_INET ? "127.0.0.1" : "::1");
}

struct echo_end echo_end_any(int family)
{
	return unnumbered_at(family == AF_INET ? "224.0.0.2" : "ff02::2");
}

void echo_stack_add(struct echo_stack *stack, uint32_t label, uint8_t protocol)
{
	if (stack->depth == ECHO_DEPTH_MAX)
		return;
	if (stack->depth)
		stack->entries[stack->depth - 1] &= ~ECHO_ENTRY_BOTTOM;
	stack->entries[stack->depth++] = label << 12 | ECHO_ENTRY_BOTTOM | protocol;
}
