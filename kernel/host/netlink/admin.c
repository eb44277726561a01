// SPDX-License-Identifier: GPL-2.0
/* What a router asks of the head-end of an LSP that passes through it or ends at it. */

#include "host/netlink/netlink.h"
#include "host/worker.h"

/* Senders that are looked at before the engine gets its turn. */
#define SEARCH_BATCH 1024

static int check_filters(struct genl_info *info)
{
	struct nlattr **attrs = info->attrs;
	struct rsvp_addr addr;
	int type;

	if (!attrs[RSVP_A_SESSION_NAME] && !attrs[RSVP_A_SESSION_DESTINATION] &&
	    !attrs[RSVP_A_SESSION_SOURCE] && !attrs[RSVP_A_SESSION_LABEL])
		return rsvp_nl_refuse(info, -EINVAL, NULL,
				      "Name the sender by its name, endpoint, source or label");
	for (type = 0; type < BITS_PER_TYPE(u64); type++)
		if (rsvp_nl_sessions.addr_filters & BIT_ULL(type) && attrs[type] &&
		    rsvp_nl_get_addr(attrs[type], &addr, info->extack))
			return -EINVAL;
	return 0;
}

/* The first match from *@cursor on. Under the mutex, which it drops now and then. */
static struct rsvp_sender *search(struct genl_info *info, struct rsvp_host *host,
				  unsigned long *cursor)
{
	struct rsvp_sender *sender;
	u32 seen = 0;

	for (; (sender = rsvp_sender_next(host->router, cursor)); ++*cursor) {
		if (rsvp_nl_sessions.matches(host, sender, info->attrs))
			break;
		if (++seen % SEARCH_BATCH)
			continue;
		mutex_unlock(&host->lock);
		cond_resched();
		mutex_lock(&host->lock);
	}
	return sender;
}

static struct rsvp_sender *only_match(struct genl_info *info, struct rsvp_host *host)
{
	unsigned long first = 0, other;

	if (!search(info, host, &first))
		return ERR_PTR(-ENOENT);
	other = first + 1;
	if (search(info, host, &other))
		return ERR_PTR(-ENOTUNIQ);
	/* It may have gone meanwhile. */
	return search(info, host, &first) ?: ERR_PTR(-ENOENT);
}

/* Without a @status, deletes it. */
static int ask(struct genl_info *info, const struct nlattr *status)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_why why = { "No sender matches" };
	struct rsvp_sender *sender;
	int err = check_filters(info);

	if (err)
		return err;
	if (!host)
		return rsvp_nl_result(info, -ENOENT, &why);

	mutex_lock(&host->lock);
	sender = only_match(info, host);
	err = PTR_ERR_OR_ZERO(sender);
	if (err == -ENOTUNIQ)
		why.text = "Several senders match; add the source, tunnel id or LSP id";
	else if (!err && status)
		err = rsvp_sender_request(host->router, sender, nla_get_u32(status), &why);
	else if (!err)
		err = rsvp_sender_del(host->router, sender, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_session_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	if (rsvp_nl_require(info, RSVP_A_SESSION_ADMIN_STATUS, "Say which status to ask for"))
		return -EINVAL;
	return ask(info, info->attrs[RSVP_A_SESSION_ADMIN_STATUS]);
}

int rsvp_nl_session_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	return ask(info, NULL);
}
