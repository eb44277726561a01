/* SPDX-License-Identifier: GPL-2.0 */
/* The arithmetic of token buckets (RFC 2211 8, RFC 2212). */
#ifndef _RSVP_FLOW_SPEC_H
#define _RSVP_FLOW_SPEC_H

#include "wire/intserv.h"

/* No packet is longer. Routers send zero or more than this to name no size. */
#define RSVP_PACKET_MAX 65535
/* RFC 2215 3.6 */
#define RSVP_BUCKET_MAX 250000000000ULL

static inline u64 rsvp_spec_bandwidth(const struct rsvp_tspec *spec)
{
	return max(spec->rate, spec->rspec_rate);
}

extern const struct rsvp_adspec rsvp_adspec_of_no_hop;

bool rsvp_spec_equal(const struct rsvp_tspec *a, const struct rsvp_tspec *b);
/* Whether @a is as good as @b, leaving packet sizes aside. */
bool rsvp_spec_covers(const struct rsvp_tspec *a, const struct rsvp_tspec *b);

/* Each folds @spec into @sum. All zeroes is a sum of nothing. */
void rsvp_spec_lub(struct rsvp_tspec *sum, const struct rsvp_tspec *spec);
void rsvp_spec_glb(struct rsvp_tspec *sum, const struct rsvp_tspec *spec);
void rsvp_spec_add(struct rsvp_tspec *sum, const struct rsvp_tspec *spec);

/* Lowers a reservation to the traffic that its senders offer. */
void rsvp_spec_limit(struct rsvp_tspec *spec, const struct rsvp_tspec *offer);
/* Lowers its packet sizes. A @size that names none changes nothing. */
void rsvp_spec_limit_size(struct rsvp_tspec *spec, u32 size);

/* For what is set here: fills in defaults, and rounds as the wire will. */
void rsvp_spec_complete(struct rsvp_tspec *spec);
/* Why a completed one cannot be used, or NULL. */
const char *rsvp_spec_problem(const struct rsvp_tspec *spec);

#endif
