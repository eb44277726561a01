// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <errno.h>
#include <libmnl/libmnl.h>
#include <linux/if.h>
#include <linux/if_ether.h>
#include <linux/pkt_cls.h>
#include <linux/rtnetlink.h>
#include <linux/tc_act/tc_mirred.h>
#include <string.h>

#include "driver/vlan/rtnl.h"

#define CREATE		(NLM_F_CREATE | NLM_F_EXCL)
#define REQUEST_SIZE	512
#define REPLY_SIZE	32768

/* The preferences that mark a filter as ours. The last is GMPLS's RFC. */
enum filter {
	FILTER_STAND_IN = 3471,	/* takes all frames while the others change */
	FILTER_MIRROR,		/* the second way of a bridge */
	FILTER_REDIRECT,
};

static struct mnl_socket *requests, *changes;

struct visitor {
	device_fn fn;
	void *arg;
};

static struct mnl_socket *open_socket(unsigned int groups, int flags)
{
	struct mnl_socket *socket = mnl_socket_open2(NETLINK_ROUTE, flags);

	return socket && !mnl_socket_bind(socket, groups, MNL_SOCKET_AUTOPID) ? socket : NULL;
}

int rtnl_open(void)
{
	requests = open_socket(0, 0);
	changes = open_socket(RTMGRP_LINK, SOCK_NONBLOCK);
	return requests && changes ? 0 : -errno;
}

int rtnl_changes_fd(void)
{
	return mnl_socket_get_fd(changes);
}

static const struct nlattr *find(const void *attrs, size_t len, uint16_t type)
{
	const struct nlattr *attr;

	mnl_attr_for_each_payload(attrs, len)
		if (mnl_attr_get_type(attr) == type)
			return attr;
	return NULL;
}

static const struct nlattr *find_in(const struct nlattr *nest, uint16_t type)
{
	return nest ? find(mnl_attr_get_payload(nest), mnl_attr_get_payload_len(nest), type) : NULL;
}

static int visit(const struct nlmsghdr *message, void *arg)
{
	const struct ifinfomsg *link = mnl_nlmsg_get_payload(message);
	size_t len = mnl_nlmsg_get_payload_len(message) - sizeof(*link);
	const struct nlattr *name, *info, *kind, *parent, *vlan;
	const struct visitor *visitor = arg;
	struct device device = {};

	if (!visitor || message->nlmsg_type != RTM_NEWLINK || link->ifi_family != AF_UNSPEC)
		return MNL_CB_OK;
	name = find(link + 1, len, IFLA_IFNAME);
	parent = find(link + 1, len, IFLA_LINK);
	info = find(link + 1, len, IFLA_LINKINFO);
	kind = find_in(info, IFLA_INFO_KIND);
	if (kind && parent && !strcmp(mnl_attr_get_str(kind), "vlan")) {
		vlan = find_in(find_in(info, IFLA_INFO_DATA), IFLA_VLAN_ID);
		device.parent = mnl_attr_get_u32(parent);
		device.vlan = vlan ? mnl_attr_get_u16(vlan) : 0;
	}
	device.name = name ? mnl_attr_get_str(name) : "";
	device.ifindex = link->ifi_index;
	device.carrier = link->ifi_flags & IFF_LOWER_UP;
	visitor->fn(&device, visitor->arg);
	return MNL_CB_OK;
}

static struct nlmsghdr *begin(uint16_t type, uint16_t flags, const void *header, size_t len)
{
	static uint32_t buf[REQUEST_SIZE / sizeof(uint32_t)];
	struct nlmsghdr *message = mnl_nlmsg_put_header(memset(buf, 0, sizeof(buf)));

	message->nlmsg_type = type;
	message->nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | flags;
	memcpy(mnl_nlmsg_put_extra_header(message, len), header, len);
	return message;
}

/* Reads to the last reply, so that none is left for the next request. */
static int talk(const struct nlmsghdr *message, struct visitor *visitor)
{
	uint32_t buf[REPLY_SIZE / sizeof(uint32_t)];
	ssize_t len = mnl_socket_sendto(requests, message, message->nlmsg_len);

	while (len > 0) {
		len = mnl_socket_recvfrom(requests, buf, sizeof(buf));
		/* A dump that met a change is still of use, as a notification follows. */
		for (struct nlmsghdr *reply = (void *)buf; (char *)reply < (char *)buf + len;
		     reply = mnl_nlmsg_get_payload_tail(reply))
			reply->nlmsg_flags &= ~NLM_F_DUMP_INTR;
		if (len > 0)
			len = mnl_cb_run(buf, len, 0, 0, visit, visitor);
	}
	return len ? -errno : 0;
}

static struct nlmsghdr *begin_link(uint16_t type, uint16_t flags, uint32_t ifindex, uint32_t set)
{
	struct ifinfomsg link = { .ifi_index = (int)ifindex, .ifi_flags = set, .ifi_change = set };

	return begin(type, flags, &link, sizeof(link));
}

int rtnl_each_device(device_fn fn, void *arg)
{
	return talk(begin_link(RTM_GETLINK, NLM_F_DUMP, 0, 0), &(struct visitor){ fn, arg });
}

int rtnl_read_changes(device_fn fn, void *arg)
{
	uint32_t buf[REPLY_SIZE / sizeof(uint32_t)];
	bool lost = false;

	for (;;) {
		ssize_t len = mnl_socket_recvfrom(changes, buf, sizeof(buf));

		if (len >= 0)
			mnl_cb_run(buf, len, 0, 0, visit, &(struct visitor){ fn, arg });
		else if (errno == ENOBUFS || errno == ENOSPC)
			lost = true;
		else if (errno != EAGAIN)
			return -errno;
		else
			return lost ? rtnl_each_device(fn, arg) : 0;
	}
}

int rtnl_add_vlan(const char *name, uint32_t parent, uint16_t vlan)
{
	struct nlmsghdr *message = begin_link(RTM_NEWLINK, CREATE, 0, 0);
	struct nlattr *info, *data;

	mnl_attr_put_strz(message, IFLA_IFNAME, name);
	mnl_attr_put_u32(message, IFLA_LINK, parent);
	info = mnl_attr_nest_start(message, IFLA_LINKINFO);
	mnl_attr_put_strz(message, IFLA_INFO_KIND, "vlan");
	data = mnl_attr_nest_start(message, IFLA_INFO_DATA);
	mnl_attr_put_u16(message, IFLA_VLAN_ID, vlan);
	mnl_attr_nest_end(message, data);
	mnl_attr_nest_end(message, info);
	return talk(message, NULL);
}

int rtnl_raise_silently(uint32_t ifindex)
{
	struct nlmsghdr *message = begin_link(RTM_SETLINK, 0, ifindex, 0);
	struct nlattr *families = mnl_attr_nest_start(message, IFLA_AF_SPEC);
	struct nlattr *ipv6 = mnl_attr_nest_start(message, AF_INET6);

	mnl_attr_put_u8(message, IFLA_INET6_ADDR_GEN_MODE, IN6_ADDR_GEN_MODE_NONE);
	mnl_attr_nest_end(message, ipv6);
	mnl_attr_nest_end(message, families);
	/* This fails where there is no IPv6, which is as good. */
	talk(message, NULL);
	return talk(begin_link(RTM_SETLINK, 0, ifindex, IFF_UP | IFF_NOARP), NULL);
}

int rtnl_set_promiscuous(uint32_t ifindex)
{
	return talk(begin_link(RTM_SETLINK, 0, ifindex, IFF_PROMISC), NULL);
}

int rtnl_del_device(uint32_t ifindex)
{
	return talk(begin_link(RTM_DELLINK, 0, ifindex, 0), NULL);
}

/* An ingress or clsact qdisc that is there already will do. */
static int add_qdisc(uint32_t ifindex)
{
	struct tcmsg qdisc = {
		.tcm_ifindex = (int)ifindex,
		.tcm_handle = TC_H_MAKE(TC_H_CLSACT, 0),
		.tcm_parent = TC_H_CLSACT,
	};
	struct nlmsghdr *message = begin(RTM_NEWQDISC, CREATE, &qdisc, sizeof(qdisc));
	int err;

	mnl_attr_put_strz(message, TCA_KIND, "clsact");
	err = talk(message, NULL);
	return err == -EEXIST ? 0 : err;
}

/* A filter's handle is the device that it leads to, so asking for it compares that too. */
static struct nlmsghdr *begin_filter(uint16_t type, uint16_t flags, enum filter kind,
				     uint32_t from, uint32_t to)
{
	struct tcmsg filter = {
		.tcm_ifindex = (int)from,
		.tcm_handle = to,
		.tcm_parent = TC_H_MAKE(TC_H_CLSACT, TC_H_MIN_INGRESS),
		.tcm_info = TC_H_MAKE(kind << 16, htons(ETH_P_ALL)),
	};
	struct nlmsghdr *message = begin(type, flags, &filter, sizeof(filter));

	mnl_attr_put_strz(message, TCA_KIND, "matchall");
	return message;
}

static int add_filter(enum filter kind, uint32_t from, uint32_t to)
{
	struct tc_mirred mirred = {
		.action = kind == FILTER_MIRROR ? TC_ACT_UNSPEC : TC_ACT_STOLEN,
		.eaction = kind == FILTER_MIRROR ? TCA_EGRESS_MIRROR : TCA_EGRESS_REDIR,
		.ifindex = to,
	};
	struct nlmsghdr *message = begin_filter(RTM_NEWTFILTER, CREATE, kind, from, to);
	struct nlattr *options = mnl_attr_nest_start(message, TCA_OPTIONS);
	struct nlattr *actions = mnl_attr_nest_start(message, TCA_MATCHALL_ACT);
	struct nlattr *first = mnl_attr_nest_start(message, 1);
	struct nlattr *parameters;

	mnl_attr_put_strz(message, TCA_ACT_KIND, "mirred");
	parameters = mnl_attr_nest_start(message, TCA_ACT_OPTIONS);
	mnl_attr_put(message, TCA_MIRRED_PARMS, sizeof(mirred), &mirred);
	mnl_attr_nest_end(message, parameters);
	mnl_attr_nest_end(message, first);
	mnl_attr_nest_end(message, actions);
	mnl_attr_nest_end(message, options);
	return talk(message, NULL);
}

static bool has_filter(enum filter kind, uint32_t from, uint32_t to)
{
	return !talk(begin_filter(RTM_GETTFILTER, 0, kind, from, to), NULL);
}

static int del_filter(enum filter kind, uint32_t from)
{
	return talk(begin_filter(RTM_DELTFILTER, 0, kind, from, 0), NULL);
}

int rtnl_redirect(uint32_t from, uint32_t to, uint32_t beside)
{
	enum filter kind = FILTER_REDIRECT;

	if (has_filter(FILTER_REDIRECT, from, to) || has_filter(FILTER_MIRROR, from, to))
		return 0;
	if (beside && has_filter(FILTER_REDIRECT, from, beside))
		kind = FILTER_MIRROR;
	del_filter(kind, from);
	return add_qdisc(from) ?: add_filter(kind, from, to);
}

int rtnl_redirect_only(uint32_t from, uint32_t to)
{
	int err = 0;

	if (!has_filter(FILTER_REDIRECT, from, to)) {
		add_filter(FILTER_STAND_IN, from, to);
		del_filter(FILTER_REDIRECT, from);
		err = add_filter(FILTER_REDIRECT, from, to);
	}
	del_filter(FILTER_MIRROR, from);
	del_filter(FILTER_STAND_IN, from);
	return err;
}

int rtnl_unredirect(uint32_t from)
{
	del_filter(FILTER_STAND_IN, from);
	del_filter(FILTER_MIRROR, from);
	return del_filter(FILTER_REDIRECT, from);
}
