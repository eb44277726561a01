// SPDX-License-Identifier: GPL-2.0
/* What the kernel says of a handle's flows. */
#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "librsvp/handle.h"

struct news {
	struct flow_key key;
	struct rsvp_status status;
	uint32_t socket;
};

static void read_address(const struct nlattr *attr, struct endpoint *end)
{
	uint16_t len = mnl_attr_get_payload_len(attr);

	if (len <= sizeof(end->addr)) {
		end->len = len;
		memcpy(end->addr, mnl_attr_get_payload(attr), len);
	}
}

static void read_filter(const struct nlattr *nest, struct endpoint *end)
{
	const struct nlattr *attr;

	mnl_attr_for_each_nested(attr, nest) {
		if (mnl_attr_get_type(attr) == RSVP_A_FLOW_FILTER_ADDRESS)
			read_address(attr, end);
		else if (mnl_attr_get_type(attr) == RSVP_A_FLOW_FILTER_PORT)
			end->port = mnl_attr_get_u16(attr);
	}
}

static void *address_in(const struct sockaddr_storage *storage)
{
	if (storage->ss_family == AF_INET)
		return &((struct sockaddr_in *)storage)->sin_addr;
	return &((struct sockaddr_in6 *)storage)->sin6_addr;
}

static void read_error(const struct nlattr *nest, struct rsvp_status *status)
{
	const struct nlattr *attr;
	struct endpoint node = {};

	mnl_attr_for_each_nested(attr, nest) {
		if (mnl_attr_get_type(attr) == RSVP_A_RECORD_CODE)
			status->error_code = mnl_attr_get_u8(attr);
		else if (mnl_attr_get_type(attr) == RSVP_A_RECORD_VALUE)
			status->error_value = mnl_attr_get_u16(attr);
		else if (mnl_attr_get_type(attr) == RSVP_A_RECORD_NODE)
			read_address(attr, &node);
	}
	if (node.len) {
		status->error_node.ss_family = node.len == 4 ? AF_INET : AF_INET6;
		memcpy(address_in(&status->error_node), node.addr, node.len);
	}
}

static void read_attribute(const struct nlattr *attr, struct news *news)
{
	switch (mnl_attr_get_type(attr)) {
	case RSVP_A_FLOW_DESTINATION:
		read_address(attr, &news->key.to);
		break;
	case RSVP_A_FLOW_PROTOCOL:
		news->key.protocol = mnl_attr_get_u8(attr);
		break;
	case RSVP_A_FLOW_PORT:
		news->key.to.port = mnl_attr_get_u16(attr);
		break;
	case RSVP_A_FLOW_SOURCE:
		news->key.is_sender = true;
		read_address(attr, &news->key.first_sender);
		break;
	case RSVP_A_FLOW_SOURCE_PORT:
		news->key.first_sender.port = mnl_attr_get_u16(attr);
		break;
	case RSVP_A_FLOW_FILTER:
		if (!news->key.first_sender.len)
			read_filter(attr, &news->key.first_sender);
		break;
	case RSVP_A_FLOW_SOCKET:
		news->socket = mnl_attr_get_u32(attr);
		break;
	case RSVP_A_FLOW_STATE:
		news->status.state = mnl_attr_get_u32(attr);
		break;
	case RSVP_A_FLOW_SENDERS:
		news->status.senders = mnl_attr_get_u32(attr);
		break;
	case RSVP_A_FLOW_RESERVED:
		news->status.reserved = mnl_attr_get_u64(attr);
		break;
	case RSVP_A_FLOW_ERROR:
		read_error(attr, &news->status);
		break;
	}
}

void flows_hear(struct rsvp *rsvp, const struct nlmsghdr *message)
{
	const struct genlmsghdr *header = mnl_nlmsg_get_payload(message);
	const struct nlattr *attr;
	struct rsvp_flow *flow;
	struct news news = {};

	mnl_attr_for_each(attr, message, GENL_HDRLEN)
		read_attribute(attr, &news);
	if (news.socket != mnl_socket_get_portid(rsvp->socket))
		return;
	if (header->cmd == RSVP_CMD_SENDER_DEL_NTF || header->cmd == RSVP_CMD_RESERVATION_DEL_NTF)
		news.status = (struct rsvp_status){ .gone = true };
	LIST_FOREACH(flow, &rsvp->flows, entry) {
		if (!flow->status.gone && !memcmp(&flow->key, &news.key, sizeof(news.key))) {
			flow->status = news.status;
			flow->doubted = false;
		}
	}
}

EXPORT const struct rsvp_status *rsvp_flow_status(const struct rsvp_flow *flow)
{
	return &flow->status;
}

static int refused(struct rsvp *rsvp, const struct rsvp_status *status)
{
	char node[INET6_ADDRSTRLEN] = "this host", text[sizeof(rsvp->error)];

	if (status->error_node.ss_family)
		inet_ntop(status->error_node.ss_family, address_in(&status->error_node), node,
			  sizeof(node));
	snprintf(text, sizeof(text), "Refused by %s with RSVP error %u/%u", node,
		 status->error_code, status->error_value);
	return handle_fail(rsvp, ECONNREFUSED, text);
}

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

EXPORT int rsvp_flow_wait(struct rsvp_flow *flow, int timeout_ms)
{
	struct pollfd socket = { .fd = rsvp_fd(flow->rsvp), .events = POLLIN };
	int64_t deadline = now_ms() + timeout_ms, left;

	while (!rsvp_process(flow->rsvp)) {
		if (flow->status.gone)
			return handle_fail(flow->rsvp, ECANCELED, "The flow has been deleted");
		if (flow->status.error_code)
			return refused(flow->rsvp, &flow->status);
		if (flow->status.state == RSVP_STATE_UP)
			return 0;
		left = deadline - now_ms();
		if (timeout_ms >= 0 && left <= 0)
			return handle_fail(flow->rsvp, ETIMEDOUT, "The other end has not answered");
		if (poll(&socket, 1, timeout_ms < 0 ? -1 : (int)left) < 0)
			return handle_fail(flow->rsvp, errno, NULL);
	}
	return -1;
}
