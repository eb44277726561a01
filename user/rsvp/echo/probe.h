/* SPDX-License-Identifier: GPL-2.0 */
/* What ping and traceroute share: one request into an LSP, and its reply. */
#ifndef RSVP_ECHO_PROBE_H
#define RSVP_ECHO_PROBE_H

#include <signal.h>

#include "lib/echo/objects.h"
#include "rsvp/tool.h"

struct prober {
	struct tool *tool;
	struct probe_options options;	/* with their defaults; the name is borrowed */
	struct echo_fec fec;
	struct echo_mapping first_hop;
	int fd;
	uint16_t port;
	uint32_t handle, sequence;
	struct sigaction old_action;
};

struct probe {
	uint8_t ttl;
	struct echo_mapping mapping;

	uint64_t start;			/* as prober_now() */
	bool answered;
	struct val_addr from;
	size_t len;			/* of the reply's UDP payload */
	uint64_t rtt;			/* microseconds */
	struct echo_message reply;	/* its code is the mapping's, if it says so */
};

/* Prints the heading and opens the JSON list @key. Until closing, SIGINT only interrupts. */
int prober_open(struct prober *prober, struct tool *tool, const struct command *command,
		const char *key);
void prober_close(struct prober *prober);
/* Reads the LSP anew, as make-before-break changes its id and labels. */
int prober_follow(struct prober *prober);
/* Sends a request, and waits for the reply or the timeout. */
int prober_send(struct prober *prober, struct probe *probe);

uint64_t prober_now(void);
void prober_sleep_until(uint64_t when);
bool prober_interrupted(void);

/* One line of text, at once. */
__printf(1, 2) void prober_print(const char *fmt, ...);
/* The meaning of a return code. */
const char *probe_words(const struct probe *probe);
/* The members that tell of a reply, for the JSON record that is open. */
void probe_show(struct out *out, const struct probe *probe);

#endif
