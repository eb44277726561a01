/* SPDX-License-Identifier: GPL-2.0 */
/* The messages of a flow from up to down, through the router r of peers.h. */
#ifndef SIM_FLOW_PEERS_H
#define SIM_FLOW_PEERS_H

#include "flow.h"
#include "peers.h"

/* UDP to port 5000, and from port 4000. */
#define FLOW_TO(dst)	"flow @" dst " 11001388;"
#define SOURCE(addr)	"source @" addr " =4000;"
#define FROM(addr)	"from @" addr " =4000;"
#define STYLE_WF	"style 00000011;"
#define GUARANTEED(rate, reserved) \
	"flowspec 0000000a 02000009 7f000005 ~" #rate " ~1000 ~inf =20 =1500 82000002 ~" \
	#reserved " =0;"

#define FLOW_UP		FLOW_TO("down") "hop @up.r =7;"
#define FLOW_DOWN	FLOW_TO("down") "hop @down.r =3;"
#define FLOW_PATH	FLOW_UP "time =30000;" SOURCE("up") TSPEC(125000) ADSPEC(1, 1500)
#define FLOW_RESV	FLOW_DOWN "time =30000;" STYLE_FF FLOWSPEC(125000) FROM("up")

#define flow_path(...)	sim_send("up.r", RSVP_MSG_PATH, FLOW_PATH "|" __VA_ARGS__)
#define flow_resv(...)	sim_send("down.r", RSVP_MSG_RESV, FLOW_RESV "|" __VA_ARGS__)

#define RESERVED(iface)	(sim_link_info(iface).reserved)
#define STATE_OF(reservation) (sim_receiver_info(reservation).state)
#define AWAIT_UP(reservation) SIM_UNTIL(STATE_OF(reservation) == RSVP_STATE_UP, SECONDS(1))

static inline void limit_link(const char *iface, u64 bandwidth)
{
	sim_iface(iface)->config.bandwidth_set = true;
	SIM_LINK_SET(iface, bandwidth, bandwidth);
}

static inline void expect_error(const struct rsvp_error_spec *error, u8 code, u16 value,
				const char *node)
{
	EXPECT(error);
	EXPECT_EQ(error->code, code);
	EXPECT_EQ(error->value, value);
	EXPECT_ADDR(error->node, node);
}

static inline void change_rate(const char *node, struct rsvp_reservation *reservation, u64 rate)
{
	struct rsvp_reservation_config config = *sim_receiver_info(reservation).config;
	struct rsvp_why why;

	config.flowspec.rate = rate;
	EXPECT_EQ(rsvp_reservation_set(sim_node(node)->r, reservation, &config, &why), 0);
}

#endif
