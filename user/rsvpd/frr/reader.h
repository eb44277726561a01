/* SPDX-License-Identifier: GPL-2.0 */
/* Reads the JSON of FRR's "show ... mpls-te database json". */
#ifndef RSVPD_FRR_READER_H
#define RSVPD_FRR_READER_H

#include "rsvpd/te/ted.h"

struct json_object;

/* Hears of each vertex or edge that was patched up or left out. */
typedef void frr_remark_fn(void *ctx, const char *text);

/*
 * Adds FRR's database to @ted, which is not sealed yet. Returns 0, -EINVAL if
 * @json is not such a database, -E2BIG or -ENOMEM.
 */
int frr_read(struct ted *ted, struct json_object *json, enum te_origin origin,
	     frr_remark_fn *remark, void *ctx);

#endif
