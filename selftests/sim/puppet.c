// SPDX-License-Identifier: GPL-2.0
/* Messages that a case sends by hand, and those that it reads. */
#include <net/checksum.h>

#include "internal.h"

#define HEADER_LEN	8
#define SEND_TTL	255

static u8 buffer[RSVP_MAX_LEN] __aligned(4);

static u32 length_at(const u8 *field)
{
	return field[0] << 8 | field[1];
}

/* The object at *@offset, which moves past it; NULL where none can be framed. */
static const u8 *next_object(const u8 *data, u32 len, u32 *offset)
{
	const u8 *obj = data + *offset;

	if (*offset + 4 > len || length_at(obj) < 4 || *offset + length_at(obj) > len)
		return NULL;
	*offset += length_at(obj);
	return obj;
}

struct sim_message *sim_raw(const char *iface, const void *data, u32 len)
{
	const char *peer = strchr(iface, '.') + 1;
	struct rsvp_packet packet = { .src = sim_addr(iface), .ttl = SEND_TTL, .data = data,
				      .len = len };
	char far_end[2 * SIM_NAME_SIZE];
	struct sim_message *m;

	snprintf(far_end, sizeof(far_end), "%s.%s", peer, sim_node(iface)->name);
	packet.dst = sim_addr(far_end);
	packet.via = packet.dst;
	m = sim_message_new(&packet);
	m->iface = sim_iface(iface);
	m->sender = m->iface->node;
	list_add(&m->list, &sim.spent);
	return m;
}

void sim_checksum(struct sim_message *m)
{
	struct rsvp_hdr *hdr = (void *)m->data;

	hdr->checksum = 0;
	hdr->checksum = ip_compute_csum(m->data, m->packet.len) ?: 0xffff;
}

/* RFC 2205 3.1.3, 3.1.5 and 3.1.9: to the address that an object starts with. */
void sim_alert(struct sim_message *m)
{
	u8 class_num = m->data[1] == RSVP_MSG_RESV_CONF ? RSVP_CLASS_RESV_CONFIRM :
							  RSVP_CLASS_SESSION;
	u32 offset = HEADER_LEN, len = rsvp_addr_len(&m->packet.dst);

	m->packet.router_alert = true;
	for (const u8 *obj; (obj = next_object(m->data, m->packet.len, &offset));)
		if (obj[2] == class_num && length_at(obj) >= 4 + len)
			m->packet.dst = rsvp_addr_from_bytes(obj + 4, len);
}

struct sim_message *sim_compose(const char *iface, u8 type, const char *objects, ...)
{
	struct sim_message *m;
	va_list args;
	u8 flags = 0;
	u32 len;

	va_start(args, objects);
	len = HEADER_LEN + sim_assemble(buffer + HEADER_LEN, sizeof(buffer) - HEADER_LEN, &flags,
					objects, args);
	va_end(args);
	memcpy(buffer, (u8[]){ 0x10 | flags, type, 0, 0, SEND_TTL, 0, len >> 8, len }, HEADER_LEN);
	m = sim_raw(iface, buffer, len);
	sim_checksum(m);
	if (type == RSVP_MSG_PATH || type == RSVP_MSG_PATH_TEAR || type == RSVP_MSG_RESV_CONF)
		sim_alert(m);
	return m;
}

static struct sim_message *copy_of(const struct sim_message *m, const void *data, u32 len)
{
	struct rsvp_packet packet = m->packet;
	struct sim_message *copy;

	packet.data = data;
	packet.len = len;
	copy = sim_message_new(&packet);
	copy->sender = m->sender;
	copy->iface = m->iface;
	copy->arrival.when = sim.now;
	return copy;
}

void sim_inject(const struct sim_message *m)
{
	if (sim.verbose && m->packet.len >= HEADER_LEN)
		sim_log("%s injects type %u: %s", m->sender->name, m->data[1], sim_classes(m));
	sim_seed_message(m);
	sim_seed_script(m);
	sim_transmit(copy_of(m, m->data, m->packet.len));
}

void sim_record(struct sim_node *node, const struct sim_message *m)
{
	struct sim_message *kept = copy_of(m, m->data, m->packet.len);
	const struct rsvp_hdr *hdr;

	if (rsvp_msg_parse(&kept->msg, kept->data, kept->packet.len) != RSVP_PARSE_OK)
		kept->msg = (struct rsvp_msg){};
	list_add_tail(&kept->list, &node->inbox);
	if (kept->msg.type != RSVP_MSG_BUNDLE)
		return;
	rsvp_bundle_for_each(hdr, &kept->msg) {
		struct sim_message *part = copy_of(m, hdr, rsvp_hdr_len(hdr));

		sim_record(node, part);
		free(part);
	}
}

struct sim_message *sim_take(const char *node, u8 type)
{
	struct list_head *inbox = &sim_node(node)->inbox;
	struct sim_message *m;

	list_for_each_entry(m, inbox, list) {
		if (!type || m->msg.type == type) {
			list_move(&m->list, &sim.spent);
			return m;
		}
	}
	return NULL;
}

struct sim_message *sim_take_last(const char *node, u8 type)
{
	struct sim_message *m, *last = NULL;

	while ((m = sim_take(node, type)))
		last = m;
	if (!last)
		FAIL("%s got no message of type %u", node, type);
	return last;
}

struct sim_message *sim_await(const char *node, u8 type, u64 within)
{
	u64 deadline = sim.now + within;
	struct sim_message *m;

	EXPECT(sim_node(node)->listening);
	sim_wake_all();
	while (!(m = sim_take(node, type)))
		if (!sim_step(deadline))
			FAIL("%s got no message of type %u in %llu ms", node, type, within);
	return m;
}

u32 sim_drain(const char *node, u8 type)
{
	struct list_head *inbox = &sim_node(node)->inbox;
	struct sim_message *m, *next;
	u32 count = 0;

	list_for_each_entry_safe(m, next, inbox, list) {
		if (!type || m->msg.type == type) {
			list_del(&m->list);
			free(m);
			count++;
		}
	}
	return count;
}

static void dump_objects(const char *prefix, const u8 *data, u32 len, u32 offset)
{
	for (const u8 *obj; (obj = next_object(data, len, &offset));) {
		printf("# %s%u/%u", prefix, obj[2], obj[3]);
		for (u32 i = 4; i < min(length_at(obj), 256U); i++)
			printf(i % 4 ? "%02x" : " %02x", obj[i]);
		putchar('\n');
	}
}

void sim_dump(const struct sim_message *m)
{
	printf("# type %u from %s:\n", m->data[1], m->sender->name);
	dump_objects("  ", m->data, m->packet.len, HEADER_LEN);
}

/* The first of the objects that the message lacks, or NULL. */
static const u8 *missing(const struct sim_message *m, const char *objects, va_list args)
{
	u32 wanted_at = 0, at = HEADER_LEN, len;
	const u8 *wanted, *obj;
	u8 flags = 0;

	EXPECT(m);
	len = sim_assemble(buffer, sizeof(buffer), &flags, objects, args);
	while ((wanted = next_object(buffer, len, &wanted_at))) {
		do
			obj = next_object(m->data, m->packet.len, &at);
		while (obj && (length_at(obj) != length_at(wanted) ||
			       memcmp(obj, wanted, length_at(obj))));
		if (!obj)
			return wanted;
	}
	EXPECT(len && wanted_at == len);
	return NULL;
}

bool sim_has(const struct sim_message *m, const char *objects, ...)
{
	const u8 *lacking;
	va_list args;

	va_start(args, objects);
	lacking = missing(m, objects, args);
	va_end(args);
	return !lacking;
}

void sim_expect(const struct sim_message *m, const char *objects, ...)
{
	const u8 *lacking;
	va_list args;

	va_start(args, objects);
	lacking = missing(m, objects, args);
	va_end(args);
	if (!lacking)
		return;
	sim_dump(m);
	dump_objects("lacks ", lacking, length_at(lacking), 0);
	FAIL("expected \"%s\"", objects);
}

const char *sim_classes(const struct sim_message *m)
{
	static char text[256];
	u32 offset = HEADER_LEN, used = 0;
	const u8 *obj;

	text[0] = '\0';
	while (m->data[1] != RSVP_MSG_BUNDLE && used + 5 < sizeof(text) &&
	       (obj = next_object(m->data, m->packet.len, &offset)))
		used += sprintf(text + used, used ? " %u" : "%u", obj[2]);
	return text;
}
