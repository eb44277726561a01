/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's questions, and the agent's answers. */
#ifndef RSVPD_UPCALL_H
#define RSVPD_UPCALL_H

#include "lib/client.h"
#include "lib/objects.h"
#include "rsvpd/te/cspf.h"

struct agent;

struct question {
	struct val_num id, kind, reverse, resv, backup;
	struct session path;
	struct lsp lsp;
	struct hop loose_hop;
	struct val_list merge_points;		/* struct val_addr */
	struct val_addr avoid_link;
	struct val_num avoid_node, detour_hop_limit;
};

struct answer {
	enum rsvp_verdict verdict;
	struct val_num dscp;
	unsigned int n_hops;
	struct in6_addr hops[TE_HOPS_MAX + 1];	/* all strict */
	struct fault why;			/* of a refusal */
};

/* An event_fn for the attached socket. */
void upcall_handle(const struct event *event, void *agent);
int upcall_attach(struct agent *agent, uint32_t kinds, struct fault *fault);
/* Returns -ENOENT if the question has been withdrawn. */
int upcall_answer(struct agent *agent, uint32_t id, struct answer *answer);
/* Admits over the far ends of the path's links. */
void answer_with_path(struct answer *answer, const struct ted *ted,
		      const struct te_path *path);

void answer_lsp_path(struct agent *agent, const struct question *question,
		     struct answer *answer);
void answer_loose_hop(struct agent *agent, const struct question *question,
		      struct answer *answer);
void answer_segment(struct agent *agent, const struct question *question,
		    struct answer *answer);
void answer_detour(struct agent *agent, const struct question *question,
		   struct answer *answer);
void answer_policy(struct agent *agent, const struct question *question,
		   struct answer *answer);

#endif
