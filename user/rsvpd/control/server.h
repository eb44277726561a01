/* SPDX-License-Identifier: GPL-2.0 */
/* The agent's end of lib/control.h. No client can make the loop wait. */
#ifndef RSVPD_CONTROL_SERVER_H
#define RSVPD_CONTROL_SERVER_H

#include "lib/control.h"
#include "lib/grammar.h"
#include "lib/output.h"
#include "rsvpd/loop.h"
#include "rsvpd/te/ted.h"

struct server {
	struct watch listener;
	struct timer retry;
	LIST_HEAD(, caller) callers;
};

int server_open(struct server *server, struct fault *fault);
void server_close(struct server *server);

/* One command from the tool. */
struct call {
	struct agent *agent;
	struct command command;
	bool admin, details;
	FILE *file;
	struct out *out;		/* writes to @file */
	struct fault fault;
};

int call_run(struct call *call);
/* Opens a listing: a table, unless details or JSON were asked for. */
bool call_begin_list(struct call *call);
/* Brings the TE database up to date. */
int call_freshen(struct call *call);

/* JSON gets its id, and text its name if it has one. */
void show_node_name(struct out *out, const char *key, const struct ted *ted, int node);
int show_links(struct call *call);
int show_nodes(struct call *call);
int show_path(struct call *call);

#endif
