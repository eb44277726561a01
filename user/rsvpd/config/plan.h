/* SPDX-License-Identifier: GPL-2.0 */
/* A list of commands for the kernel, each with the one that takes it back. */
#ifndef RSVPD_CONFIG_PLAN_H
#define RSVPD_CONFIG_PLAN_H

#include "lib/client.h"
#include "rsvpd/config/config.h"

struct step {
	enum subject subject;
	enum action action;
	void *record;
	void *undo;		/* of the opposite action; NULL: @record serves */
	unsigned int line;
	bool refused;
};

struct plan {
	struct config *config;	/* for errors */
	struct step *steps;
	size_t n, size;
};

/* Takes over the step's records, even if it fails. A NULL record is -ENOMEM. */
int plan_add(struct plan *plan, struct step step);
/* Returns how many steps the kernel refused. */
unsigned int plan_run(struct plan *plan, struct client *client);
void plan_undo(struct plan *plan, struct client *client);
size_t plan_count(const struct plan *plan, enum action action);
void plan_free(struct plan *plan);

#endif
