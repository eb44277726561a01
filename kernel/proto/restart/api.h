/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A graceful restart, as the engine's home carries it out:
 *
 *   old router   rsvp_restart_save(), rsvp_router_abandon()
 *   new router   its settings, links, keys, LSPs and tails, as they were;
 *                rsvp_restart_load() for each record, in order;
 *                rsvp_restart_keep_label() for each forwarding entry;
 *                rsvp_restart_begin(); and only then rsvp_run()
 */
#ifndef _RSVP_RESTART_API_H
#define _RSVP_RESTART_API_H

#include "proto/api.h"

/* Copies one record, of fewer than 64 KB. An error ends the saving. */
typedef int rsvp_record_fn(void *arg, const void *data, u32 len);

/* Writes down whose the forwarding state is. Changes nothing. */
int rsvp_restart_save(struct rsvp_router *r, rsvp_record_fn *put, void *arg);
/*
 * Frees the router without a word to its neighbours. Meanwhile the home ignores
 * every change to forwarding, but for the release of handles.
 */
void rsvp_router_abandon(struct rsvp_router *r);

/* @data is aligned to four bytes. A failure loses only what the record was for. */
int rsvp_restart_load(struct rsvp_router *r, const void *data, u32 len);
void rsvp_restart_keep_label(struct rsvp_router *r, u32 label);
/* Starts the recovery period, or clears the tunnels if there is nothing to recover. */
void rsvp_restart_begin(struct rsvp_router *r);

#endif
