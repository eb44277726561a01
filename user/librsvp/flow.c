// SPDX-License-Identifier: GPL-2.0
/* Senders, reservations and proxies: the requests that make them. */
#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>

#include "librsvp/handle.h"

#define SENDERS_MAX	256

/* A dual-stack socket names an IPv4 peer in mapped form. */
static int read_endpoint(struct rsvp *rsvp, const void *address, struct endpoint *end)
{
	const struct sockaddr_in6 *in6 = address;
	const struct sockaddr_in *in = address;

	if (in && in->sin_family == AF_INET) {
		*end = (struct endpoint){ .len = 4, .port = ntohs(in->sin_port) };
		memcpy(end->addr, &in->sin_addr, end->len);
	} else if (in && in->sin_family == AF_INET6) {
		*end = (struct endpoint){ .len = IN6_IS_ADDR_V4MAPPED(&in6->sin6_addr) ? 4 : 16,
					  .port = ntohs(in6->sin6_port) };
		memcpy(end->addr, in6->sin6_addr.s6_addr + 16 - end->len, end->len);
	} else {
		return handle_fail(rsvp, EAFNOSUPPORT, "An address must be AF_INET or AF_INET6");
	}
	return 0;
}

static void put_endpoint(struct nlmsghdr *message, const struct endpoint *end, uint16_t address,
			 uint16_t port)
{
	mnl_attr_put(message, address, end->len, end->addr);
	mnl_attr_put_u16(message, port, end->port);
}

/* Only a reservation is also known by its socket. */
static struct nlmsghdr *begin_about(const struct rsvp_flow *flow, uint8_t cmd)
{
	struct nlmsghdr *message = handle_begin(flow->rsvp, cmd);
	struct nlattr *nest;

	if (!message)
		return NULL;
	if (flow->status.gone) {
		handle_fail(flow->rsvp, ECANCELED, "The flow has been deleted");
		return NULL;
	}
	put_endpoint(message, &flow->key.to, RSVP_A_FLOW_DESTINATION, RSVP_A_FLOW_PORT);
	mnl_attr_put_u8(message, RSVP_A_FLOW_PROTOCOL, flow->key.protocol);
	if (!flow->key.is_sender || cmd == RSVP_CMD_SENDER_ADD)
		mnl_attr_put_u32(message, RSVP_A_FLOW_SOCKET,
				 mnl_socket_get_portid(flow->rsvp->socket));
	if (flow->key.is_sender) {
		put_endpoint(message, flow->from, RSVP_A_FLOW_SOURCE, RSVP_A_FLOW_SOURCE_PORT);
		return message;
	}
	for (size_t i = 0; i < flow->n_from; i++) {
		nest = mnl_attr_nest_start(message, RSVP_A_FLOW_FILTER);
		put_endpoint(message, &flow->from[i], RSVP_A_FLOW_FILTER_ADDRESS,
			     RSVP_A_FLOW_FILTER_PORT);
		mnl_attr_nest_end(message, nest);
	}
	return message;
}

/* A caller built against a later header is served if it asks for nothing new. */
static int check_spec(struct rsvp *rsvp, const struct rsvp_spec *spec)
{
	if (!spec || spec->size < sizeof(*spec))
		return handle_fail(rsvp, EINVAL, "A specification needs its size");
	for (size_t i = sizeof(*spec); i < spec->size; i++)
		if (((const char *)spec)[i])
			return handle_fail(rsvp, E2BIG, "The specification needs a later librsvp");
	if (spec->policy_len > RSVP_POLICY_DATA_MAX || (spec->policy_len && !spec->policy_data))
		return handle_fail(rsvp, EINVAL, "Policy data has at most 1024 bytes");
	if (spec->ttl > UINT8_MAX)
		return handle_fail(rsvp, EINVAL, "A TTL is at most 255");
	return 0;
}

/* The kernel too takes zero for the default. */
static int send_spec(struct rsvp_flow *flow, uint8_t cmd, const struct rsvp_spec *spec)
{
	struct nlmsghdr *message = check_spec(flow->rsvp, spec) ? NULL : begin_about(flow, cmd);

	if (!message)
		return -1;
	mnl_attr_put_u64(message, RSVP_A_FLOW_RATE, spec->rate);
	mnl_attr_put_u64(message, RSVP_A_FLOW_BUCKET, spec->bucket);
	mnl_attr_put_u64(message, RSVP_A_FLOW_PEAK_RATE, spec->peak_rate);
	mnl_attr_put_u32(message, RSVP_A_FLOW_MIN_UNIT, spec->min_unit);
	mnl_attr_put_u32(message, RSVP_A_FLOW_MAX_SIZE, spec->max_size);
	mnl_attr_put(message, RSVP_A_FLOW_POLICY_DATA, spec->policy_len, spec->policy_data ?: "");
	if (flow->key.is_sender) {
		mnl_attr_put_u32(message, RSVP_A_FLOW_IFINDEX, spec->ifindex);
		mnl_attr_put_u8(message, RSVP_A_FLOW_TTL, spec->ttl);
	} else {
		mnl_attr_put_u64(message, RSVP_A_FLOW_GUARANTEED_RATE, spec->guaranteed_rate);
		mnl_attr_put_u32(message, RSVP_A_FLOW_SLACK, spec->slack);
		mnl_attr_put_u32(message, RSVP_A_FLOW_SERVICE, spec->service);
		mnl_attr_put_u32(message, RSVP_A_FLOW_STYLE, spec->style);
		mnl_attr_put_u8(message, RSVP_A_FLOW_CONFIRM, !!spec->confirm);
	}
	return handle_transact(flow->rsvp);
}

static struct rsvp_flow *flow_new(struct rsvp *rsvp, int protocol, const struct sockaddr *to,
				  size_t n_from)
{
	struct rsvp_flow *flow;
	struct endpoint end;

	if (protocol < 1 || protocol > UINT8_MAX || n_from > SENDERS_MAX) {
		handle_fail(rsvp, EINVAL, "A flow has a protocol, and at most 256 senders");
		return NULL;
	}
	if (read_endpoint(rsvp, to, &end))
		return NULL;
	flow = calloc(1, sizeof(*flow) + n_from * sizeof(*flow->from));
	if (!flow) {
		handle_fail(rsvp, ENOMEM, NULL);
		return NULL;
	}
	flow->rsvp = rsvp;
	flow->key = (struct flow_key){ .protocol = protocol, .to = end };
	flow->n_from = n_from;
	return flow;
}

/* It is in the list first, since its events can overtake the answer. */
static struct rsvp_flow *flow_add(struct rsvp_flow *flow, uint8_t cmd, const struct rsvp_spec *spec)
{
	if (flow->n_from)
		flow->key.first_sender = flow->from[0];
	flow->status.state = RSVP_STATE_SIGNALLING;
	/* What waits on the socket must not be taken for news of this flow. */
	if (rsvp_process(flow->rsvp)) {
		free(flow);
		return NULL;
	}
	LIST_INSERT_HEAD(&flow->rsvp->flows, flow, entry);
	if (!send_spec(flow, cmd, spec))
		return flow;
	/* If the answer was lost, the kernel's list tells. */
	if (errno == ENOBUFS && flow->rsvp->lost && !rsvp_process(flow->rsvp)) {
		if (!flow->status.gone)
			return flow;
		handle_fail(flow->rsvp, ENOBUFS, "The kernel's refusal was lost");
	}
	LIST_REMOVE(flow, entry);
	free(flow);
	return NULL;
}

EXPORT struct rsvp_flow *rsvp_sender_add(struct rsvp *rsvp, int protocol, const struct sockaddr *to,
					 const struct sockaddr *from, const struct rsvp_spec *spec)
{
	struct rsvp_flow *flow = flow_new(rsvp, protocol, to, 1);

	if (!flow || read_endpoint(rsvp, from, flow->from)) {
		free(flow);
		return NULL;
	}
	flow->key.is_sender = true;
	return flow_add(flow, RSVP_CMD_SENDER_ADD, spec);
}

EXPORT struct rsvp_flow *rsvp_reservation_add(struct rsvp *rsvp, int protocol,
					      const struct sockaddr *to,
					      const struct sockaddr_storage *from, size_t n_from,
					      const struct rsvp_spec *spec)
{
	struct rsvp_flow *flow = flow_new(rsvp, protocol, to, n_from);

	if (!flow)
		return NULL;
	for (size_t i = 0; i < n_from; i++) {
		if (read_endpoint(rsvp, &from[i], &flow->from[i])) {
			free(flow);
			return NULL;
		}
	}
	return flow_add(flow, RSVP_CMD_RESERVATION_ADD, spec);
}

EXPORT int rsvp_flow_set(struct rsvp_flow *flow, const struct rsvp_spec *spec)
{
	return send_spec(flow, flow->key.is_sender ? RSVP_CMD_SENDER_SET : RSVP_CMD_RESERVATION_SET,
			 spec);
}

EXPORT void rsvp_flow_del(struct rsvp_flow *flow)
{
	if (!flow)
		return;
	if (begin_about(flow, flow->key.is_sender ? RSVP_CMD_SENDER_DEL : RSVP_CMD_RESERVATION_DEL))
		handle_transact(flow->rsvp);
	LIST_REMOVE(flow, entry);
	free(flow);
}

static struct nlmsghdr *begin_proxy(struct rsvp *rsvp, uint8_t cmd, const struct sockaddr *prefix,
				    unsigned int prefix_len)
{
	struct nlmsghdr *message;
	struct endpoint end;

	if (read_endpoint(rsvp, prefix, &end))
		return NULL;
	if (prefix_len > 8U * end.len) {
		handle_fail(rsvp, EINVAL, "The prefix is longer than its address");
		return NULL;
	}
	message = handle_begin(rsvp, cmd);
	if (message) {
		mnl_attr_put(message, RSVP_A_PROXY_PREFIX, end.len, end.addr);
		mnl_attr_put_u8(message, RSVP_A_PROXY_PREFIX_LEN, prefix_len);
	}
	return message;
}

EXPORT int rsvp_proxy_add(struct rsvp *rsvp, const struct sockaddr *prefix, unsigned int prefix_len,
			  enum rsvp_flow_service service)
{
	struct nlmsghdr *message = begin_proxy(rsvp, RSVP_CMD_PROXY_ADD, prefix, prefix_len);

	if (!message)
		return -1;
	mnl_attr_put_u32(message, RSVP_A_PROXY_SERVICE, service);
	mnl_attr_put_u32(message, RSVP_A_PROXY_SOCKET, mnl_socket_get_portid(rsvp->socket));
	return handle_transact(rsvp);
}

EXPORT int rsvp_proxy_del(struct rsvp *rsvp, const struct sockaddr *prefix, unsigned int prefix_len)
{
	if (!begin_proxy(rsvp, RSVP_CMD_PROXY_DEL, prefix, prefix_len))
		return -1;
	return handle_transact(rsvp);
}
