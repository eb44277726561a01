// SPDX-License-Identifier: GPL-2.0
/*
 * The netlink socket. The kernel sends it the events of its own flows, and ends
 * those when it closes.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "librsvp/handle.h"

static __thread char open_error[sizeof(((struct rsvp *)0)->error)];

int handle_fail(struct rsvp *rsvp, int err, const char *text)
{
	errno = err;
	if (text)
		snprintf(rsvp->error, sizeof(rsvp->error), "%s", text);
	else
		snprintf(rsvp->error, sizeof(rsvp->error), "%m");
	errno = err;
	return -1;
}

EXPORT const char *rsvp_error(const struct rsvp *rsvp)
{
	return rsvp ? rsvp->error : open_error;
}

static struct nlmsghdr *begin(struct rsvp *rsvp, uint16_t family, uint8_t cmd)
{
	struct nlmsghdr *message = mnl_nlmsg_put_header(rsvp->request);
	struct genlmsghdr *header = mnl_nlmsg_put_extra_header(message, sizeof(*header));

	/* Events have the number zero. */
	rsvp->seq = rsvp->seq + 1 ?: 1;
	message->nlmsg_type = family;
	message->nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK;
	message->nlmsg_seq = rsvp->seq;
	header->cmd = cmd;
	header->version = RSVP_FAMILY_VERSION;
	return message;
}

static void lose_family(struct rsvp *rsvp)
{
	struct rsvp_flow *flow;

	rsvp->family = 0;
	LIST_FOREACH(flow, &rsvp->flows, entry)
		flow->status = (struct rsvp_status){ .gone = true };
}

static void hear_controller(struct rsvp *rsvp, const struct nlmsghdr *message)
{
	const struct genlmsghdr *header = mnl_nlmsg_get_payload(message);
	const struct nlattr *attr;
	uint16_t family = 0;
	bool ours = false;

	mnl_attr_for_each(attr, message, GENL_HDRLEN) {
		if (mnl_attr_get_type(attr) == CTRL_ATTR_FAMILY_NAME)
			ours = !strcmp(mnl_attr_get_str(attr), RSVP_FAMILY_NAME);
		else if (mnl_attr_get_type(attr) == CTRL_ATTR_FAMILY_ID)
			family = mnl_attr_get_u16(attr);
	}
	if (ours && header->cmd == CTRL_CMD_DELFAMILY)
		lose_family(rsvp);
	else if (ours && header->cmd == CTRL_CMD_NEWFAMILY)
		rsvp->family = family;
}

static int read_outcome(struct rsvp *rsvp, const struct nlmsghdr *message)
{
	size_t head = message->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	int err = -*(const int *)mnl_nlmsg_get_payload(message);
	const struct nlattr *attr;

	if (!err)
		return 0;
	mnl_attr_for_each(attr, message, head)
		if (mnl_attr_get_type(attr) == NLMSGERR_ATTR_MSG)
			return handle_fail(rsvp, err, mnl_attr_get_str(attr));
	/* The module's own refusals all have words. */
	if (err == ENOENT)
		return handle_fail(rsvp, ENOPROTOOPT, "The rsvp module is not loaded");
	return handle_fail(rsvp, err, err == EPERM ? "Not permitted without CAP_NET_ADMIN" : NULL);
}

/*
 * Reads until the socket is empty. The kernel answers within the call that
 * sends, and goes on with a dump within each that receives, so by then a
 * request has its outcome: that is returned, or else @silence.
 */
static int drain(struct rsvp *rsvp, int silence)
{
	const struct nlmsghdr *message;
	int len, err = silence;

	for (;;) {
		len = (int)recv(rsvp_fd(rsvp), rsvp->received, sizeof(rsvp->received),
				MSG_DONTWAIT);
		if (len < 0 && errno == EAGAIN)
			break;
		if (len < 0 && errno == ENOBUFS)
			rsvp->lost = true;
		else if (len < 0 && errno != EINTR)
			return handle_fail(rsvp, errno, NULL);
		for (message = (const void *)rsvp->received; mnl_nlmsg_ok(message, len);
		     message = mnl_nlmsg_next(message, &len)) {
			if (message->nlmsg_type == NLMSG_ERROR || message->nlmsg_type == NLMSG_DONE)
				err = read_outcome(rsvp, message) ? errno : 0;
			else if (message->nlmsg_type == GENL_ID_CTRL)
				hear_controller(rsvp, message);
			else if (message->nlmsg_type == rsvp->family)
				flows_hear(rsvp, message);
		}
	}
	errno = err;
	return err ? -1 : 0;
}

int handle_transact(struct rsvp *rsvp)
{
	const struct nlmsghdr *request = (const void *)rsvp->request;

	if (mnl_socket_sendto(rsvp->socket, request, request->nlmsg_len) < 0)
		return handle_fail(rsvp, errno, NULL);
	if (!drain(rsvp, ENOBUFS))
		return 0;
	return errno == ENOBUFS ? handle_fail(rsvp, errno, "The kernel's answer was lost") : -1;
}

/* The reply will do, should the ack behind it find no room. */
static int resolve(struct rsvp *rsvp)
{
	rsvp->family = 0;
	mnl_attr_put_strz(begin(rsvp, GENL_ID_CTRL, CTRL_CMD_GETFAMILY), CTRL_ATTR_FAMILY_NAME,
			  RSVP_FAMILY_NAME);
	return handle_transact(rsvp) && !rsvp->family ? -1 : 0;
}

static int dump(struct rsvp *rsvp, uint8_t cmd)
{
	begin(rsvp, rsvp->family, cmd)->nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
	return handle_transact(rsvp);
}

/* The news that the module went may be among what was lost. */
static int read_anew(struct rsvp *rsvp)
{
	int err = resolve(rsvp);
	struct rsvp_flow *flow;

	rsvp->lost = false;
	LIST_FOREACH(flow, &rsvp->flows, entry)
		flow->doubted = true;
	if (err || dump(rsvp, RSVP_CMD_SENDER_GET) || dump(rsvp, RSVP_CMD_RESERVATION_GET)) {
		rsvp->lost = errno != ENOPROTOOPT;
		/* More events have taken the answer's room, which calls for another try. */
		if (rsvp->lost)
			return errno == ENOBUFS ? 0 : -1;
		lose_family(rsvp);
	}
	LIST_FOREACH(flow, &rsvp->flows, entry)
		if (flow->doubted)
			flow->status = (struct rsvp_status){ .gone = true };
	return 0;
}

EXPORT int rsvp_process(struct rsvp *rsvp)
{
	int err = drain(rsvp, 0);

	while (!err && rsvp->lost)
		err = read_anew(rsvp);
	return err;
}

/* A socket that is full of events would take no answer. */
struct nlmsghdr *handle_begin(struct rsvp *rsvp, uint8_t cmd)
{
	if (rsvp_process(rsvp) || (!rsvp->family && resolve(rsvp)))
		return NULL;
	return begin(rsvp, rsvp->family, cmd);
}

EXPORT int rsvp_fd(const struct rsvp *rsvp)
{
	return mnl_socket_get_fd(rsvp->socket);
}

static int set_option(struct rsvp *rsvp, int option, int value)
{
	return mnl_socket_setsockopt(rsvp->socket, option, &value, sizeof(value));
}

/* The controller's one group, which tells of the module, has the controller's id. */
static int open_socket(struct rsvp *rsvp)
{
	rsvp->socket = mnl_socket_open2(NETLINK_GENERIC, SOCK_CLOEXEC);
	if (!rsvp->socket || mnl_socket_bind(rsvp->socket, 0, MNL_SOCKET_AUTOPID) ||
	    set_option(rsvp, NETLINK_CAP_ACK, 1) || set_option(rsvp, NETLINK_EXT_ACK, 1) ||
	    set_option(rsvp, NETLINK_ADD_MEMBERSHIP, GENL_ID_CTRL))
		return handle_fail(rsvp, errno, NULL);
	return resolve(rsvp);
}

EXPORT struct rsvp *rsvp_open(void)
{
	struct rsvp *rsvp = calloc(1, sizeof(*rsvp));
	int err = ENOMEM;

	if (rsvp && !open_socket(rsvp))
		return rsvp;
	if (rsvp)
		err = errno;
	snprintf(open_error, sizeof(open_error), "%s", rsvp ? rsvp->error : "Out of memory");
	rsvp_close(rsvp);
	errno = err;
	return NULL;
}

EXPORT void rsvp_close(struct rsvp *rsvp)
{
	struct rsvp_flow *flow, *next;

	if (!rsvp)
		return;
	if (rsvp->socket)
		mnl_socket_close(rsvp->socket);
	for (flow = LIST_FIRST(&rsvp->flows); flow; flow = next) {
		next = LIST_NEXT(flow, entry);
		free(flow);
	}
	free(rsvp);
}
