/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Answering LSP ping. The kernel limits the rate of requests, and hands each one
 * up with its labels and their entries. The reply leaves by a UDP socket.
 */
#ifndef RSVPD_ECHO_RESPONDER_H
#define RSVPD_ECHO_RESPONDER_H

#include "lib/echo/objects.h"

struct call;

struct responder {
	uint64_t answered, refused, unreadable, failed;
};

/* Tells the kernel the configured rate. */
void responder_listen(struct responder *responder);
void responder_handle(struct responder *responder, const struct event *event);
int show_responder(struct call *call);

#endif
