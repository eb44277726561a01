/* SPDX-License-Identifier: GPL-2.0 */
/* For the cases on GMPLS, beyond peers.h: channels, drivers, TE links and tails. */
#ifndef SIM_OPTICS_H
#define SIM_OPTICS_H

#include "peers.h"

/* Edits of peers.h's Path, by RFC 3473 2.1: encoding, switching type and G-PID. */
#define PSC		"request/4 01 01 0800;"
#define LAMBDA		"request/4 08 96 0021; -adspec;"
#define TDM		"request/4 05 64 0021; -adspec;"
/* RFC 3473 2.6: an action, and the C-Type of generalized labels. */
#define ONLY		" 00 000002 "
#define EXCEPT		" 01 000002 "
#define RANGE		" 02 000002 "
#define EXCEPT_RANGE	" 03 000002 "
/* An edit of its Resv. */
#define LABEL(words)	"label/2 " words "; rro @down.r;"

/* Every link of every router switches this way, and has the channels 1 to 8. */
void sim_optics(u8 switching);
/* For both ends of a link, which then switches wavelengths. @channels are digits. */
void sim_channels(const char *iface, const char *channels);
/* For one end: the channels 1 to @count. */
void sim_channel_count(struct rsvp_link_config *config, u32 count);
/* Keeps the old settings if the router refuses. */
int sim_link_try(struct sim_iface *iface, const struct rsvp_link_config *config);

/* An agent whose driver makes every cross-connect. */
void sim_connect_all(struct sim_question *question);
/* Gives a router a driver, or a silent one for NULL. */
void sim_driver(const char *node, void (*driver)(struct sim_question *question));

/*
 * Gives the router r of peers.h these TE links, signalled over its two others:
 *
 *            to up, r's end first            to down
 *   "r.nu"   192.0.2.2, 192.0.2.1     "r.nd"   192.0.2.5, 192.0.2.6
 *   "r.uu"   ids 0x21, 0x12           "r.ud"   ids 0x23, 0x32
 *   "r.bu1"  ids 0xb1, 0x1b           "r.bd1"  ids 0xb3, 0x3b
 *
 * The last are bundles, with "r.bu2" and "r.bd2": r's components 1 and 2 are
 * its neighbours' 0x11 and 0x12. In IPv6, 192.0.2.N is 2001:db8:aaaa::N.
 */
void sim_fibres(void);
#define SIM_FIBRES 8

/* With no @port it gets a tunnel. @lsp may be empty. */
int sim_tail_try_add(const char *node, const char *name, const char *from, const char *lsp,
		     u32 port);
void sim_tail_del(const char *node, const char *name);
struct rsvp_tail_info sim_tail_info(const char *node, const char *name);

#define sim_tail_add(...)	EXPECT_EQ(sim_tail_try_add(__VA_ARGS__), 0)
#define sim_trace_back(node, tail) sim_trace_tunnel(sim_tail_info(node, tail).tunnel)

static inline struct rsvp_lsp_config *sim_circuit(const char *name, const char *to,
						  bool bidirectional)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, to, NULL);

	config->gmpls.switching = RSVP_SWITCH_LSC;
	config->gmpls.bidirectional = bidirectional;
	return config;
}

static inline struct rsvp_way_info sim_way(const char *node, u32 nth, enum rsvp_way way)
{
	return sim_sender(node, nth).gmpls.ways[way];
}

/* A cross-connect is made between these channels. Zero stands for a port. */
#define EXPECT_WAY(node, nth, way, in, out) do {				\
	struct rsvp_way_info way_ = sim_way(node, nth, way);			\
										\
	EXPECT(way_.connected);							\
	EXPECT_EQ(way_.label_in ? rsvp_get_label(way_.label_in) : 0, in);	\
	EXPECT_EQ(way_.label_out ? rsvp_get_label(way_.label_out) : 0, out);	\
} while (0)

static inline void optical_peers(bool conversion)
{
	plain_peers();
	sim_optics(RSVP_SWITCH_LSC);
	SIM_ROUTER_SET("r", label_conversion, conversion);
}

/* r refuses a Path, and keeps nothing of it. */
#define EXPECT_REFUSED(edits, error) do {	\
	send_path(edits);			\
	EXPECT_PATH_ERR(error);			\
	EXPECT_NO("down", PATH);		\
	EXPECT(sim_is_empty());			\
} while (0)

/* Ends the LSP of peers.h, for another to be tried. */
static inline void start_over(void)
{
	send_path_tear();
	EXPECT(sim_is_empty());
	sim_drain("up", 0);
	sim_drain("down", 0);
}

#endif
