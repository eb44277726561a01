// SPDX-License-Identifier: GPL-2.0
/* Takes any bytes as an echo request, and as the packet around one. */
#include <assert.h>

#include "rsvpd/echo/verdict.h"

/* All that a reply may add to its request: a mapping, and the arrival, with full stacks. */
#define GROWTH_MAX 256

static bool is_ours(const struct echo_arrival *arrival, const struct val_addr *addr, bool on_link)
{
	return !(addr->bytes[3] & 1 << on_link);
}

static struct echo_binding find(const struct echo_arrival *arrival, const struct echo_fec *fec)
{
	return (struct echo_binding){ fec->lsp_id % 3, { fec->tunnel_id, 3 } };
}

/* The sequence number, which nothing else reads, says how the request arrived. */
static void arrive(struct echo_arrival *arrival, uint32_t how)
{
	*arrival = (struct echo_arrival){ .is_ours = is_ours, .find = find };
	arrival->end = echo_end_unknown(how & 1 ? AF_INET : AF_INET6);
	for (unsigned int i = 0; i < (how >> 1) % (ECHO_DEPTH_MAX + 1); i++) {
		echo_stack_add(&arrival->stack, how >> 24, how >> 23 & 1 ? 1 : 255);
		arrival->entries[i].action = how >> (8 + 2 * (i % 7)) & 3;
		arrival->entries[i].downstream.end = arrival->end;
		echo_stack_add(&arrival->entries[i].downstream.stack, 16, ECHO_PROTOCOL_RSVP);
	}
}

static void answer(struct span bytes)
{
	static uint8_t buf[UINT16_MAX];
	struct sink sink = { .data = buf, .size = sizeof(buf) };
	struct echo_message request, reply, read_back;
	struct echo_arrival arrival;

	echo_read(&request, bytes);
	arrive(&arrival, request.sequence);
	if (!echo_judge(&reply, bytes, &arrival))
		return;
	echo_write(&sink, &reply);
	assert(reply.code && !sink.overrun && sink.len <= bytes.len + GROWTH_MAX);
	assert(echo_read(&read_back, (struct span){ buf, sink.len }) == ECHO_OK);
	assert(read_back.handle == request.handle && read_back.code == reply.code);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span bytes = { data, size };
	struct echo_packet packet;

	if (size <= ECHO_PACKET_MAX)
		answer(echo_packet_read(&packet, bytes) ? packet.payload : bytes);
	return 0;
}
