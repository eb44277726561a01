// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's part in LSP ping (RFC 8029): it carries requests, and tells what
 * the label table and the senders say. Userspace reads and writes the messages.
 */

#include "fwd/echo.h"
#include "host/netlink/netlink.h"

#define QUEUE_MAX 128

static void put_entry(struct rsvp_nl_out *out, const struct rsvp_fwd_label_info *entry)
{
	struct rsvp_addr nexthop;
	int i;

	if (entry->discards)
		rsvp_nl_put_u32(out, RSVP_A_ECHO_LABEL_LABEL_OUT, MPLS_LABEL_IMPLNULL);
	if (entry->family == AF_UNSPEC)
		return;
	for (i = entry->n_outer; i--;)
		rsvp_nl_put_u32(out, RSVP_A_ECHO_LABEL_LABEL_OUT, entry->outer[i]);
	rsvp_nl_put_u32(out, RSVP_A_ECHO_LABEL_LABEL_OUT, entry->label_out);
	rsvp_nl_put_nonzero(out, RSVP_A_ECHO_LABEL_IFINDEX, entry->ifindex);
	nexthop = rsvp_addr_from_bytes(entry->addr, entry->family == AF_INET ? 4 : 16);
	rsvp_nl_put_addr(out, RSVP_A_ECHO_LABEL_NEXT_HOP, &nexthop);
}

static void put_label(struct rsvp_nl_out *out, u32 word)
{
	struct nlattr *nest = rsvp_nl_nest(out, RSVP_A_ECHO_STACK);
	u32 label = word >> MPLS_LS_LABEL_SHIFT;
	struct rsvp_fwd_label_info entry;
	bool found = rsvp_fwd_label_get(out->host->net, label, &entry);

	rsvp_nl_put_u32(out, RSVP_A_ECHO_LABEL_ENTRY, word);
	rsvp_nl_put_flag(out, RSVP_A_ECHO_LABEL_KNOWN,
			 found || label == MPLS_LABEL_IPV4NULL || label == MPLS_LABEL_IPV6NULL);
	if (found)
		put_entry(out, &entry);
	rsvp_nl_nest_end(out, nest);
}

static void put_request(struct rsvp_nl_out *out, const void *obj)
{
	const struct rsvp_fwd_echo *echo = obj;
	unsigned int i;

	rsvp_nl_put_u32(out, RSVP_A_ECHO_IFINDEX, echo->ifindex);
	for (i = 0; i < echo->depth; i++)
		put_label(out, echo->stack[i]);
	rsvp_nl_put(out, RSVP_A_ECHO_PACKET, echo->packet, echo->len);
}

static void deliver(struct work_struct *work)
{
	static const struct rsvp_nl_object request = {
		.put	= put_request,
		.get	= RSVP_CMD_ECHO_REQUEST,
	};
	struct rsvp_host *host = container_of(work, struct rsvp_host, echo.work);
	struct llist_node *oldest = llist_reverse_order(llist_del_all(&host->echo.requests));
	struct rsvp_fwd_echo *echo, *next;

	llist_for_each_entry_safe(echo, next, oldest, node) {
		mutex_lock(&host->lock);
		if (host->agent && !host->closing)
			rsvp_nl_unicast(host, host->agent, &request, echo);
		mutex_unlock(&host->lock);
		atomic_dec(&host->echo.count);
		kfree(echo);
	}
}

static bool enqueue(struct net *net, struct rsvp_fwd_echo *echo)
{
	struct rsvp_host *host = rsvp_host_rcu(net);

	if (!host || !atomic_add_unless(&host->echo.count, 1, QUEUE_MAX))
		return false;
	llist_add(&echo->node, &host->echo.requests);
	queue_work(system_unbound_wq, &host->echo.work);
	return true;
}

void rsvp_echo_init(struct rsvp_host *host)
{
	init_llist_head(&host->echo.requests);
	INIT_WORK(&host->echo.work, deliver);
}

void rsvp_echo_stop(struct rsvp_host *host)
{
	rsvp_fwd_echo_listen(host->net, NULL, 0);
}

void rsvp_echo_exit(struct rsvp_host *host)
{
	flush_work(&host->echo.work);
}

int rsvp_nl_echo_listen_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));

	if (rsvp_nl_require(info, RSVP_A_ECHO_RATE, "Say how many requests a second"))
		return -EINVAL;
	if (!host || READ_ONCE(host->agent) != info->snd_portid)
		return rsvp_nl_refuse(info, -ENOTCONN, NULL, "This socket is not the agent");
	mutex_lock(&host->lock);
	rsvp_fwd_echo_listen(host->net, enqueue, nla_get_u32(info->attrs[RSVP_A_ECHO_RATE]));
	mutex_unlock(&host->lock);
	return 0;
}

/* Under the mutex. */
static int send_request(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_lsp *lsp = rsvp_lsp_find(host->router, nla_data(info->attrs[RSVP_A_ECHO_NAME]));
	const struct nlattr *packet = info->attrs[RSVP_A_ECHO_PACKET];
	struct rsvp_fwd_path path;
	struct rsvp_output output;
	int err;

	if (!lsp)
		return rsvp_nl_refuse(info, -ENOENT, NULL, "There is no LSP of that name");
	if (!rsvp_lsp_output(host->router, lsp, &output))
		return rsvp_nl_refuse(info, -ENETDOWN, NULL, "The LSP is not up, or is a circuit");
	path.nexthop = (struct rsvp_fwd_nexthop *)output.nexthop;
	path.label = output.label;
	err = rsvp_fwd_echo_send(host->net, &path, nla_get_u32(info->attrs[RSVP_A_ECHO_TTL]),
				 nla_data(packet), nla_len(packet));
	switch (err) {
	case -EINVAL:
		return rsvp_nl_refuse(info, err, packet, "The packet is no echo request");
	case -EMSGSIZE:
		return rsvp_nl_refuse(info, err, NULL, "The request is too big for the first link");
	case -ENETDOWN:
		return rsvp_nl_refuse(info, err, NULL, "The LSP's first link does not take it");
	default:
		return rsvp_nl_result(info, err, NULL);
	}
}

int rsvp_nl_echo_send_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	int err;

	err = rsvp_nl_require(info, RSVP_A_ECHO_NAME, "A request needs the name of an LSP") ?:
	      rsvp_nl_require(info, RSVP_A_ECHO_TTL, "A request needs its label's TTL") ?:
	      rsvp_nl_require(info, RSVP_A_ECHO_PACKET, "A request needs its packet");
	if (err)
		return err;
	if (!host)
		return rsvp_nl_refuse(info, -ENOENT, NULL, "There is no LSP of that name");
	mutex_lock(&host->lock);
	err = send_request(info, host);
	mutex_unlock(&host->lock);
	return err;
}

static int get_key_addr(struct genl_info *info, int type, struct rsvp_addr *addr)
{
	return rsvp_nl_require(info, type, "A sender is found by all three of its addresses") ?:
	       rsvp_nl_get_addr(info->attrs[type], addr, info->extack);
}

static int get_key_id(struct genl_info *info, int type, u16 *id)
{
	if (rsvp_nl_require(info, type, "A sender is found by both of its ids"))
		return -EINVAL;
	if (nla_get_u32(info->attrs[type]) > U16_MAX)
		return rsvp_nl_refuse(info, -ERANGE, info->attrs[type], "An id has 16 bits");
	*id = nla_get_u32(info->attrs[type]);
	return 0;
}

int rsvp_nl_session_find_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	const struct rsvp_sender *sender = NULL;
	struct rsvp_session_key session = {};
	struct rsvp_sender_key key = {};
	int err;

	err = get_key_addr(info, RSVP_A_SESSION_DESTINATION, &session.dst) ?:
	      get_key_addr(info, RSVP_A_SESSION_EXTENDED_TUNNEL_ID, &session.ext_id) ?:
	      get_key_addr(info, RSVP_A_SESSION_SOURCE, &key.addr) ?:
	      get_key_id(info, RSVP_A_SESSION_TUNNEL_ID, &session.tunnel_id) ?:
	      get_key_id(info, RSVP_A_SESSION_LSP_ID, &key.id);
	if (err)
		return err;
	session.ctype = rsvp_lsp_ctype(&session.dst);
	key.ctype = session.ctype;

	if (host) {
		mutex_lock(&host->lock);
		sender = rsvp_sender_lookup(host->router, &session, &key);
		if (sender)
			err = rsvp_nl_reply(info, host, &rsvp_nl_sessions, sender);
		mutex_unlock(&host->lock);
	}
	return sender ? err : rsvp_nl_refuse(info, -ENOENT, NULL, "There is no such sender");
}
