/* SPDX-License-Identifier: GPL-2.0 */
/* For the cases on what passes between neighbours, beyond peers.h. */
#ifndef SIM_HOP_H
#define SIM_HOP_H

#include "peers.h"

/* The puppets' epoch is 7. */
#define ID(n)		"capable; ^id 01 000007 =" #n ";"
#define ACK_OF(n)	"ack 00 000007 =" #n ";"
#define NACK_OF(n)	"nack 00 000007 =" #n ";"
/* RFC 2205 3.7, for a period of 30 s. */
#define LIFETIME	157500

#define EXPECT_NOTHING(node) EXPECT_EQ(sim_drain(node, 0), 0)

/* Like plain_peers(), with refresh reduction. */
static inline void reducing_peers(void)
{
	sim.link_config.hello = 0;
	sim_topology("*up-r-*down");
}

/* Word @i of the first object of a class, read without the codec's readers. */
static inline u32 word_of(const struct sim_message *m, u8 class_num, u32 i)
{
	const struct rsvp_obj *obj = rsvp_objs_find(m->msg.objs, class_num);

	EXPECT(obj && 4 * i < rsvp_obj_body_len(obj));
	return rsvp_obj_word(obj, i);
}

static inline bool has_id(const struct sim_message *m)
{
	return rsvp_objs_find(m->msg.objs, RSVP_CLASS_MESSAGE_ID);
}

static inline u32 epoch_of(const struct sim_message *m)
{
	return word_of(m, RSVP_CLASS_MESSAGE_ID, 0) & 0xffffff;
}

static inline u32 id_of(const struct sim_message *m)
{
	return word_of(m, RSVP_CLASS_MESSAGE_ID, 1);
}

static inline bool wants_ack(const struct sim_message *m)
{
	return word_of(m, RSVP_CLASS_MESSAGE_ID, 0) >> 24 == 1;
}

static inline void acknowledge(const char *iface, const struct sim_message *m)
{
	sim_send(iface, RSVP_MSG_ACK, "capable; ack =%u =%u", epoch_of(m), id_of(m));
}

/* An LSP through r with all four messages acknowledged. Returns r's Path. */
static inline struct sim_message *establish_reliably(void)
{
	struct sim_message *path;

	send_path(ID(5) "time =1200000");
	path = GOT("down", PATH);
	acknowledge("down.r", path);
	send_resv(ID(9) "time =1200000");
	acknowledge("up.r", GOT("up", RESV));
	sim_drain("up", 0);
	sim_drain("down", 0);
	return path;
}

static inline u64 timeouts(void)
{
	u64 sum = 0;

	sim_for_each_node(node)
		if (node->r)
			sum += SIM_STAT(node->name, PATH_TIMEOUTS) +
			       SIM_STAT(node->name, RESV_TIMEOUTS) +
			       SIM_STAT(node->name, HELLO_TIMEOUTS);
	return sum;
}

#endif
