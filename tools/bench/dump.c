// SPDX-License-Identifier: GPL-2.0
/* rsvp-dump ROUNDS: times the kernel's dump of all sessions, and prints none. */
#include <err.h>
#include <libmnl/libmnl.h>
#include <linux/genetlink.h>
#include <linux/rsvp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static char buffer[RSVP_NLMSG_MAX];

static struct nlmsghdr *request(uint16_t family, uint16_t flags, uint8_t command)
{
	struct nlmsghdr *header = mnl_nlmsg_put_header(buffer);
	struct genlmsghdr *generic = mnl_nlmsg_put_extra_header(header, sizeof(*generic));

	header->nlmsg_type = family;
	header->nlmsg_flags = NLM_F_REQUEST | flags;
	generic->cmd = command;
	return header;
}

static void talk(struct mnl_socket *socket, const struct nlmsghdr *header, mnl_cb_t take,
		 void *data)
{
	ssize_t result = mnl_socket_sendto(socket, header, header->nlmsg_len);

	while (result > 0) {
		result = mnl_socket_recvfrom(socket, buffer, sizeof(buffer));
		if (result > 0)
			result = mnl_cb_run(buffer, result, 0, 0, take, data);
	}
	if (result < 0)
		err(1, "netlink");
}

static int take_family(const struct nlmsghdr *header, void *family)
{
	const struct nlattr *attr;

	mnl_attr_for_each(attr, header, sizeof(struct genlmsghdr))
		if (mnl_attr_get_type(attr) == CTRL_ATTR_FAMILY_ID)
			*(uint16_t *)family = mnl_attr_get_u16(attr);
	return MNL_CB_STOP;
}

static int take_session(const struct nlmsghdr *header, void *count)
{
	++*(unsigned long *)count;
	return MNL_CB_OK;
}

int main(int argc, char **argv)
{
	struct mnl_socket *socket = mnl_socket_open(NETLINK_GENERIC);
	int rounds = argc == 2 ? atoi(argv[1]) : 1;
	struct timespec start, end;
	struct nlmsghdr *header;
	unsigned long count = 0;
	uint16_t family = 0;

	if (!socket)
		err(1, "netlink");
	header = request(GENL_ID_CTRL, 0, CTRL_CMD_GETFAMILY);
	mnl_attr_put_strz(header, CTRL_ATTR_FAMILY_NAME, RSVP_FAMILY_NAME);
	talk(socket, header, take_family, &family);

	clock_gettime(CLOCK_MONOTONIC, &start);
	while (rounds-- > 0)
		talk(socket, request(family, NLM_F_DUMP, RSVP_CMD_SESSION_GET), take_session,
		     &count);
	clock_gettime(CLOCK_MONOTONIC, &end);
	printf("sessions=%lu us=%ld\n", count,
	       (end.tv_sec - start.tv_sec) * 1000000 + (end.tv_nsec - start.tv_nsec) / 1000);
	return 0;
}
