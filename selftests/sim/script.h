/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An input of the engine's fuzzer: a byte of settings for the router r of
 * peers.h, and then steps. A step is two bytes, its kind and an argument. That
 * of a message is followed by the message, which its own header delimits.
 */
#ifndef SIM_SCRIPT_H
#define SIM_SCRIPT_H

#include <linux/bits.h>

#define SCRIPT_REFRESH_REDUCTION	BIT(0)
#define SCRIPT_HELLO			BIT(1)
#define SCRIPT_IPV6			BIT(2)
#define SCRIPT_TIGHT_LIMITS		BIT(3)
#define SCRIPT_CONFIRM			BIT(4)
#define SCRIPT_EGRESS_LABEL_SHIFT	5

/* New kinds go at the end, so that kept inputs keep their meaning. */
enum script_step {
	SCRIPT_MESSAGE,
	SCRIPT_WAIT,
	SCRIPT_CARRIER,
	SCRIPT_ENABLE,
	SCRIPT_LINK,
	SCRIPT_ROUTE,
	SCRIPT_ADDRESS,
	SCRIPT_LSP,
	SCRIPT_LSP_DEL,
	SCRIPT_AGENT,
	SCRIPT_ANSWER,
	SCRIPT_KEY,
	SCRIPT_FAIL,
	SCRIPT_REPLY,
	SCRIPT_FIBRES,
	SCRIPT_OPTICS,
	SCRIPT_LIGHT,
	SCRIPT_TAIL,
	SCRIPT_GENERALIZED,
	SCRIPT_OBJECTION,
	SCRIPT_PROTECTED,
	SCRIPT_RECOVERY_COMMAND,
	SCRIPT_FLOW,
	SCRIPT_MROUTE,
	SCRIPT_RESTART,
	SCRIPT_REPAIR,
	SCRIPT_REGION,
};

#define SCRIPT_STEP_MASK	0x1f

/* A message's argument: the puppet that sends it, and how. */
#define SCRIPT_PEER_MASK	0x03
#define SCRIPT_ALERT		BIT(2)
#define SCRIPT_LOW_TTL		BIT(3)
#define SCRIPT_AS_IT_IS		BIT(4)	/* with its own checksums */
#define SCRIPT_LEVEL_SHIFT	5	/* two bits: if not zero, it is hidden at that level */

/* The argument of SCRIPT_REGION has a bit for each interior link, and these. */
#define SCRIPT_NESTED		BIT(3)	/* the link to "down" has level 2 */
#define SCRIPT_MAPPED		BIT(4)
#define SCRIPT_STATIC		BIT(5)	/* with a fixed size, or on an LSP: */
#define SCRIPT_FIXED		BIT(6)
#define SCRIPT_RIDING		BIT(7)

/* The argument of SCRIPT_OPTICS, which is for all of r's links. */
#define SCRIPT_TDM		BIT(0)
#define SCRIPT_PACKETS_TOO	BIT(1)
#define SCRIPT_NO_CONVERSION	BIT(2)
#define SCRIPT_MIRROR		BIT(3)
#define SCRIPT_SLOW_DRIVER	BIT(4)	/* it waits for SCRIPT_ANSWER */
#define SCRIPT_FEWER_SHIFT	5	/* so many of the eight channels are missing */

/* The argument of SCRIPT_MROUTE: the link that packets come by, and those they leave by. */
#define SCRIPT_OUT_SHIFT	2
#define SCRIPT_FROM_DOWN	BIT(7)

/* The argument of SCRIPT_RESTART: the mode, and above it the recovery time in seconds. */
#define SCRIPT_MODE_MASK	0x03
#define SCRIPT_RECOVERY_SHIFT	2

/* A wait's argument, to milliseconds: up to about a quarter of an hour. */
static inline unsigned int script_wait(unsigned char arg)
{
	return (arg & 0x0f) << (arg >> 4) << 1;
}

#endif
