/* SPDX-License-Identifier: GPL-2.0 */
/* SENDER_TSPEC, FLOWSPEC and ADSPEC (RFC 2210, RFC 2997). */
#ifndef RSVP_WIRE_INTSERV_H
#define RSVP_WIRE_INTSERV_H

#include "wire/writer.h"

/*
 * Rates are bits per second here, and floats of bytes per second on the wire.
 * Both directions round down, so a rate that fits a link still does after any
 * number of hops.
 */
#define RSVP_RATE_INFINITE	U64_MAX
/* 40 terabytes a second (RFC 2215). A token rate above it is refused. */
#define RSVP_RATE_MAX		320000000000000ULL

enum rsvp_service {
	RSVP_SERVICE_GENERAL		= 1,
	RSVP_SERVICE_GUARANTEED		= 2,
	RSVP_SERVICE_CONTROLLED_LOAD	= 5,
	RSVP_SERVICE_NULL		= 6,
};

/**
 * struct rsvp_tspec - the contents of a SENDER_TSPEC or a FLOWSPEC
 * @rate: the token rate, at most RSVP_RATE_MAX
 * @peak: the peak rate, or RSVP_RATE_INFINITE
 * @bucket: the bucket size in bytes
 * @rspec_rate: guaranteed service only, at most RSVP_RATE_MAX
 * @slack: guaranteed service only, in microseconds
 * @min_unit: the minimum policed unit
 * @max_size: the maximum packet size; routers send anything from 0 up
 * @service: GENERAL or NULL in a SENDER_TSPEC; GUARANTEED, CONTROLLED_LOAD or
 *	NULL in a FLOWSPEC. The null service has nothing but @max_size.
 */
struct rsvp_tspec {
	u64 rate;
	u64 peak;
	u64 bucket;
	u64 rspec_rate;
	u32 slack;
	u32 min_unit;
	u32 max_size;
	u8 service;
};

/**
 * struct rsvp_error_terms - how far guaranteed service strays from a fluid model
 * @c_total: in bytes, for the whole path
 * @d_total: in microseconds, likewise
 * @c_sum: in bytes, since the last reshaping
 * @d_sum: in microseconds, likewise
 */
struct rsvp_error_terms {
	u32 c_total, d_total;
	u32 c_sum, d_sum;
};

/**
 * struct rsvp_adspec - the general parameters of a path, or of one hop
 * @bandwidth: the estimate; 0 if unknown, RSVP_RATE_INFINITE for no limit
 * @hops: the number of hops that updated it
 * @latency: in microseconds
 * @mtu: U32_MAX where the object gives none
 * @terms: those of guaranteed service
 * @guaranteed: that service is offered, and its break bit is clear
 * @controlled_load: likewise; we always provide it, so only reading sets this
 * @broken: the global break bit: some hop does not speak RSVP
 */
struct rsvp_adspec {
	u64 bandwidth;
	u32 hops;
	u32 latency;
	u32 mtu;
	struct rsvp_error_terms terms;
	bool guaranteed;
	bool controlled_load;
	bool broken;
};

u32 rsvp_rate_to_float(u64 rate);
u64 rsvp_rate_from_float(u32 bits);
/* @rate as a neighbour reads it. */
u64 rsvp_rate_on_wire(u64 rate);

/* Reads a SENDER_TSPEC or a FLOWSPEC. One for SONET/SDH gives only its rates. */
void rsvp_get_tspec(const struct rsvp_obj *obj, struct rsvp_tspec *spec);
/* The bandwidth that either asks for: the larger of its two rates. */
u64 rsvp_get_bandwidth(const struct rsvp_obj *obj);
/* The same for a generalized LSP (RFC 3473 2.2): the peak rate, if it is finite. */
u64 rsvp_get_peak_bandwidth(const struct rsvp_obj *obj);

/* Any @spec->service but NULL is written as GENERAL. */
void rsvp_put_tspec(struct rsvp_writer *w, const struct rsvp_tspec *spec);
/* Any @spec->service but NULL and GUARANTEED is written as CONTROLLED_LOAD. */
void rsvp_put_flowspec(struct rsvp_writer *w, const struct rsvp_tspec *spec);
/* Copies a FLOWSPEC, lowering its packet sizes to at most @max_size. */
void rsvp_put_flowspec_capped(struct rsvp_writer *w, const struct rsvp_obj *obj,
			      u32 max_size);

void rsvp_get_adspec(const struct rsvp_obj *obj, struct rsvp_adspec *adspec);
/* The path MTU, or U32_MAX if @obj is NULL or gives none. */
u32 rsvp_get_adspec_mtu(const struct rsvp_obj *obj);
/* The general parameters, any guaranteed ones, and an empty controlled-load fragment. */
void rsvp_put_adspec(struct rsvp_writer *w, const struct rsvp_adspec *adspec);
/* Composes two parts of a path into @sum. */
void rsvp_adspec_add(struct rsvp_adspec *sum, const struct rsvp_adspec *part);
/* A hash, which changes with any figure. */
u32 rsvp_adspec_digest(const struct rsvp_adspec *adspec);
/*
 * Copies an ADSPEC with the hop @local composed into it. Services that we do
 * not provide keep their fragment, and get its break bit set.
 */
void rsvp_put_adspec_composed(struct rsvp_writer *w, const struct rsvp_obj *obj,
			      const struct rsvp_adspec *local);

#endif
