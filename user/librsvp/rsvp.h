/* SPDX-License-Identifier: GPL-2.0 */
/*
 * librsvp: reserve bandwidth for a program's IP flows. See librsvp(3).
 *
 * What is made through a handle ends when that is closed, and so with the
 * program. One thread at a time may use a handle and its flows. A function that
 * fails returns NULL or -1 and sets errno, and rsvp_error() then says why.
 */
#ifndef RSVP_H
#define RSVP_H

#include <linux/rsvp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>

#ifdef __cplusplus
extern "C" {
#endif

struct rsvp;
struct rsvp_flow;

/* Set @size and @rate. Zero in any other member selects its default. */
struct rsvp_spec {
	size_t size;			/* sizeof(struct rsvp_spec), so that it can grow */
	uint64_t rate;			/* bits a second, IP headers included */
	uint64_t bucket;		/* the largest burst, in bytes */
	uint64_t peak_rate;
	uint32_t min_unit, max_size;	/* of a packet, in bytes */
	const void *policy_data;
	size_t policy_len;		/* a multiple of 4 */

	/* Of a reservation */
	uint64_t guaranteed_rate;
	uint32_t slack;			/* microseconds */
	enum rsvp_flow_service service;
	enum rsvp_resv_style style;	/* zero is shared explicit */
	uint32_t confirm;		/* be up only once the network has confirmed */

	/* Of a sender */
	uint32_t ttl;
	uint32_t ifindex;		/* where a group's packets leave */
};

/* Later versions may add members at the end. */
struct rsvp_status {
	enum rsvp_state state;
	bool gone;			/* deleted by an operator, or with the module */
	uint32_t senders;		/* of a reservation: whose Path has come */
	uint64_t reserved;		/* for a sender, in bits a second */
	uint8_t error_code;		/* RFC 2205 appendix B; zero if there is no error */
	uint16_t error_value;
	struct sockaddr_storage error_node;
};

/* It works in the caller's network namespace, and needs CAP_NET_ADMIN. */
struct rsvp *rsvp_open(void);
/* Frees the handle's flows too. Accepts NULL. */
void rsvp_close(struct rsvp *rsvp);
/* The last failure in words. With NULL, that of rsvp_open(). */
const char *rsvp_error(const struct rsvp *rsvp);

/* The addresses are AF_INET or AF_INET6, and carry the ports. */
struct rsvp_flow *rsvp_sender_add(struct rsvp *rsvp, int protocol, const struct sockaddr *to,
				  const struct sockaddr *from, const struct rsvp_spec *spec);
/* With no senders in @from, it is for each that announces itself. */
struct rsvp_flow *rsvp_reservation_add(struct rsvp *rsvp, int protocol, const struct sockaddr *to,
				       const struct sockaddr_storage *from, size_t n_from,
				       const struct rsvp_spec *spec);
/* Replaces the whole specification. */
int rsvp_flow_set(struct rsvp_flow *flow, const struct rsvp_spec *spec);
/* Accepts NULL. */
void rsvp_flow_del(struct rsvp_flow *flow);

/* Reserves what each Path to the prefix offers, on behalf of its receiver. */
int rsvp_proxy_add(struct rsvp *rsvp, const struct sockaddr *prefix, unsigned int prefix_len,
		   enum rsvp_flow_service service);
int rsvp_proxy_del(struct rsvp *rsvp, const struct sockaddr *prefix, unsigned int prefix_len);

/* As of the last call on its handle. It lasts as long as the flow. */
const struct rsvp_status *rsvp_flow_status(const struct rsvp_flow *flow);
/*
 * Waits until the flow is up, for ever if @timeout_ms is negative. Fails with
 * ECONNREFUSED after an error from the network, ECANCELED if the flow is gone,
 * ETIMEDOUT or EINTR.
 */
int rsvp_flow_wait(struct rsvp_flow *flow, int timeout_ms);

/* For an event loop: when the descriptor is readable, call rsvp_process(). */
int rsvp_fd(const struct rsvp *rsvp);
/* Brings the status of every flow up to date, without blocking. */
int rsvp_process(struct rsvp *rsvp);

#ifdef __cplusplus
}
#endif

#endif
