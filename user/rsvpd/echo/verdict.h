/* SPDX-License-Identifier: GPL-2.0 */
/* What a router answers to an echo request (RFC 8029 4.4). This part does no I/O. */
#ifndef RSVPD_ECHO_VERDICT_H
#define RSVPD_ECHO_VERDICT_H

#include "lib/echo/message.h"

/* What the label table does with one label. */
struct echo_entry {
	enum {
		ECHO_ENTRY_NONE,
		ECHO_ENTRY_POP,
		ECHO_ENTRY_SWITCH,
		ECHO_ENTRY_DEAD,	/* it would be switched to a link that is down */
	} action;
	struct echo_mapping downstream;		/* the MTU, the far end and the new labels */
};

/* The labels that this router has given out for a FEC: one for each direction. */
struct echo_binding {
	unsigned int count;
	uint32_t labels[2];
};

/* How a request arrived, and the router that it came to. */
struct echo_arrival {
	struct echo_end end;
	struct echo_stack stack;
	struct echo_entry entries[ECHO_DEPTH_MAX];	/* for the labels of @stack */
	uint64_t time;

	/* Whether @addr is this router's, or with @on_link that of the arrival's interface. */
	bool (*is_ours)(const struct echo_arrival *arrival, const struct val_addr *addr,
			bool on_link);
	struct echo_binding (*find)(const struct echo_arrival *arrival, const struct echo_fec *fec);
};

/* Returns false if there is to be no reply. @reply points into @request. */
bool echo_judge(struct echo_message *reply, struct span request,
		const struct echo_arrival *arrival);

#endif
