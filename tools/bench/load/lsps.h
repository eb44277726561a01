/* SPDX-License-Identifier: GPL-2.0 */
/* The messages of the LSPs that are sent through the router under test. */
#ifndef LOAD_LSPS_H
#define LOAD_LSPS_H

#include "wire/wire.h"

struct lsp_plan {
	struct rsvp_addr ingress, router, egress;
	u32 refresh;	/* milliseconds */
	bool distinct;	/* each has a bandwidth of its own, so no two Paths are alike */
};

/* Each writes the objects of LSP number @i. */
void put_path(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i);
void put_resv(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i, u32 lih);
void put_path_tear(struct rsvp_writer *w, const struct lsp_plan *plan, u32 i);

u32 lsp_number(const struct rsvp_msg *msg);

#endif
