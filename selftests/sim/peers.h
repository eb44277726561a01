/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One router between two puppets, up - r - down, and the messages of an LSP
 * from up to down. Each takes edits in the notation of notation.c.
 */
#ifndef SIM_PEERS_H
#define SIM_PEERS_H

#include "sim.h"

/* RFC 2210 3.1 to 3.3. Rates are bytes a second. */
#define BUCKET(rate)	" 7f000005 ~" #rate " ~1000 ~inf =20 =1500;"
#define TSPEC(rate)	"tspec 00000007 01000006" BUCKET(rate)
#define FLOWSPEC(rate)	"flowspec 00000007 05000006" BUCKET(rate)
#define ADSPEC(hops, mtu) \
	"adspec 0000000a 01000008 04000001 =" #hops " 06000001 ~inf 08000001 =0 " \
	"0a000001 =" #mtu " 05000000;"

#define SESSION		"session @down =1 @up;"
#define SENDER		"sender @up =1;"
#define FILTER		"filter @up =1;"
#define STYLE_SE	"style 00000012;"
#define STYLE_FF	"style 0000000a;"
/* Priorities 7 and 0, label recording and SE style desired, the name "t1". */
#define ATTRIBUTE	"attribute 07 00 06 02 74310000;"
#define FROM_UP		SESSION "hop @up.r =7;"
#define FROM_DOWN	SESSION "hop @down.r =3;"

#define PATH		FROM_UP "time =30000; ero @r.up @down.r; request 00000800;" ATTRIBUTE \
			SENDER TSPEC(125000) ADSPEC(1, 1500) "rro @up.r;"
#define RESV		FROM_DOWN "time =30000;" STYLE_SE FLOWSPEC(125000) FILTER \
			"label =500; rro @down.r =500;"
#define PATH_TEAR	FROM_UP "sender @up =1;" TSPEC(125000)
#define RESV_TEAR	FROM_DOWN STYLE_SE FLOWSPEC(125000) "filter @up =1;"
#define PATH_ERR	SESSION "error @down.r 00 18 0005;" SENDER TSPEC(125000)
#define RESV_ERR	FROM_UP "error @up.r 00 01 0002;" STYLE_SE FLOWSPEC(125000) FILTER
#define RESV_CONF	SESSION "error @up 00 00 0000; confirm @down;" STYLE_SE \
			FLOWSPEC(125000) FILTER

/* Edits for a Path that ends at r. */
#define TO_R		"session @r =1 @up; ero @r.up;"

#define send_path(...)		sim_send("up.r", RSVP_MSG_PATH, PATH "|" __VA_ARGS__)
#define send_path_tear(...)	sim_send("up.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "|" __VA_ARGS__)
#define send_resv_err(...)	sim_send("up.r", RSVP_MSG_RESV_ERR, RESV_ERR "|" __VA_ARGS__)
#define send_resv_conf(...)	sim_send("up.r", RSVP_MSG_RESV_CONF, RESV_CONF "|" __VA_ARGS__)
#define send_resv(...)		sim_send("down.r", RSVP_MSG_RESV, RESV "|" __VA_ARGS__)
#define send_resv_tear(...)	sim_send("down.r", RSVP_MSG_RESV_TEAR, RESV_TEAR "|" __VA_ARGS__)
#define send_path_err(...)	sim_send("down.r", RSVP_MSG_PATH_ERR, PATH_ERR "|" __VA_ARGS__)

/* The next message of a type, as in GOT("down", PATH), which must be on its way. */
#define GOT(node, type)		sim_await(node, RSVP_MSG_##type, SIM_MOMENT)
#define EXPECT_NO(node, type)	EXPECT(!sim_take(node, RSVP_MSG_##type))

/* r answers with an error of its own: flags, code and value in hexadecimal. */
#define EXPECT_PATH_ERR(error)	sim_expect(GOT("up", PATH_ERR), "error @r " error)
#define EXPECT_RESV_ERR(error)	sim_expect(GOT("down", RESV_ERR), "error @r " error)

/* Picks by the family of the run. */
#define BY_FAMILY(v4, ipv6)	(sim.v6 ? (ipv6) : (v4))

/* Without refresh reduction and Hello, so that r sends nothing but RFC 3209. */
static inline void plain_links(void)
{
	sim.link_config.refresh_reduction = false;
	sim.link_config.hello = 0;
}

static inline void plain_peers(void)
{
	plain_links();
	sim_topology("*up-r-*down");
}

/* Signals the LSP through r, and empties both inboxes. Returns r's label. */
static inline u32 establish(void)
{
	send_path();
	send_resv();
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	sim_drain("up", 0);
	sim_drain("down", 0);
	return sim_sender("r", 0).label_in;
}

#endif
