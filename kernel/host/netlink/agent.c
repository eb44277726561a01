// SPDX-License-Identifier: GPL-2.0
/* The agent's socket: its arrival and departure, its questions and answers. */

#include "host/netlink/flow.h"
#include "host/worker.h"

static void set_agent(struct rsvp_host *host, u32 portid, u32 kinds)
{
	WRITE_ONCE(host->agent, portid);
	rsvp_agent_set(host->router, kinds);
	rsvp_nl_notify(host, &rsvp_nl_router, host->net, RSVP_CHANGE_SET);
}

int rsvp_nl_agent_attach_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host;
	int err;

	err = rsvp_nl_require(info, RSVP_A_AGENT_KINDS, "An agent must say what it answers");
	if (err)
		return err;
	host = rsvp_host_get(genl_info_net(info), info->extack);
	if (IS_ERR(host))
		return PTR_ERR(host);

	mutex_lock(&host->lock);
	if (host->agent && host->agent != info->snd_portid)
		err = rsvp_nl_refuse(info, -EBUSY, NULL, "This namespace has an agent already");
	else
		set_agent(host, info->snd_portid, nla_get_u32(info->attrs[RSVP_A_AGENT_KINDS]));
	rsvp_host_commit(host);
	return err;
}

/* The socket still holds its namespace, and unloading waits for this call. */
static int socket_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	const struct netlink_notify *socket = ptr;
	struct rsvp_host *host;

	if (event != NETLINK_URELEASE || socket->protocol != NETLINK_GENERIC)
		return NOTIFY_DONE;
	host = rsvp_host_find(socket->net);
	if (!host)
		return NOTIFY_DONE;
	rsvp_nl_socket_closed(host, socket->portid);
	if (READ_ONCE(host->agent) != socket->portid)
		return NOTIFY_DONE;

	mutex_lock(&host->lock);
	rsvp_echo_stop(host);
	set_agent(host, 0, 0);
	rsvp_host_commit(host);
	return NOTIFY_DONE;
}

static void put_detour(struct rsvp_nl_out *out, const struct rsvp_detour_question *detour)
{
	u32 i;

	for (i = 0; i < detour->n_merge_points; i++)
		rsvp_nl_put_addr(out, RSVP_A_AGENT_MERGE_POINT, &detour->merge_points[i]);
	rsvp_nl_put_addr(out, RSVP_A_AGENT_AVOID_LINK, &detour->link);
	rsvp_nl_put_flag(out, RSVP_A_AGENT_AVOID_NODE, detour->avoid_node);
	rsvp_nl_put_u32(out, RSVP_A_AGENT_DETOUR_HOP_LIMIT, detour->hop_limit);
}

static void put_question(struct rsvp_nl_out *out, const void *obj)
{
	const struct rsvp_question *question = obj;
	struct nlattr *nest;

	rsvp_nl_put_u32(out, RSVP_A_AGENT_ID, question->id);
	rsvp_nl_put_u32(out, RSVP_A_AGENT_KIND, question->kind);

	nest = rsvp_nl_nest(out, RSVP_A_AGENT_PATH);
	if (question->sender) {
		rsvp_nl_put_sender(out, question->sender,
				   question->kind == RSVP_UPCALL_KIND_SEGMENT);
	} else {
		rsvp_nl_put_path(out, &question->path);
		rsvp_nl_put_nonzero(out, RSVP_A_SESSION_IFINDEX_IN, question->ifindex);
		rsvp_nl_put_addr(out, RSVP_A_SESSION_PREVIOUS_HOP, &question->nbr);
		rsvp_nl_put_route(out, RSVP_A_SESSION_UPSTREAM_HOP, question->detour.upstream);
		rsvp_nl_put_style(out, RSVP_A_SESSION_STYLE, question->resv_style);
		rsvp_nl_put_policy_objects(out, question->objs);
	}
	rsvp_nl_nest_end(out, nest);
	rsvp_nl_put_flag(out, RSVP_A_AGENT_RESV, question->resv_style);

	if (question->kind == RSVP_UPCALL_KIND_LSP_PATH) {
		nest = rsvp_nl_nest(out, RSVP_A_AGENT_LSP);
		rsvp_nl_lsps.put(out, question->lsp);
		rsvp_nl_nest_end(out, nest);
		rsvp_nl_put_flag(out, RSVP_A_AGENT_BACKUP, question->backup);
	} else if (question->kind == RSVP_UPCALL_KIND_DETOUR) {
		put_detour(out, &question->detour);
	} else if (question->kind == RSVP_UPCALL_KIND_LOOSE_HOP || question->loose_hop.loose) {
		rsvp_nl_put_hops(out, RSVP_A_AGENT_LOOSE_HOP, &question->loose_hop, 1);
	} else if (question->kind == RSVP_UPCALL_KIND_CONNECT) {
		rsvp_nl_put_flag(out, RSVP_A_AGENT_REVERSE, question->way == RSVP_REVERSE);
	}
}

int rsvp_host_upcall(struct rsvp_host *host, const struct rsvp_question *question)
{
	static const struct rsvp_nl_object upcall = {
		.put	= put_question,
		.get	= RSVP_CMD_AGENT_UPCALL,
	};

	if (!host->agent || host->closing)
		return -ENOTCONN;
	return rsvp_nl_unicast(host, host->agent, &upcall, question);
}

static int pass_answer(struct genl_info *info, const struct rsvp_answer *answer)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_why why = {};
	int err;

	if (!host || READ_ONCE(host->agent) != info->snd_portid)
		return rsvp_nl_refuse(info, -ENOTCONN, NULL, "This socket is not the agent");
	mutex_lock(&host->lock);
	err = rsvp_upcall_answer(host->router, answer, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_agent_answer_doit(struct sk_buff *skb, struct genl_info *info)
{
	const struct nlattr *text = info->attrs[RSVP_A_AGENT_TEXT];
	struct rsvp_answer answer = {};
	struct rsvp_hop_config *hops;
	int err;

	err = rsvp_nl_require(info, RSVP_A_AGENT_ID, "An answer needs the upcall's id") ?:
	      rsvp_nl_require(info, RSVP_A_AGENT_VERDICT, "An answer needs a verdict") ?:
	      rsvp_nl_get_hops(info, RSVP_A_AGENT_HOP, &hops, &answer.n_hops);
	if (err)
		return err;
	answer.id = nla_get_u32(info->attrs[RSVP_A_AGENT_ID]);
	answer.verdict = nla_get_u32(info->attrs[RSVP_A_AGENT_VERDICT]);
	if (info->attrs[RSVP_A_AGENT_DSCP])
		answer.dscp = nla_get_u8(info->attrs[RSVP_A_AGENT_DSCP]);
	answer.hops = hops;
	answer.text = text ? nla_data(text) : NULL;
	err = pass_answer(info, &answer);
	kfree(hops);
	return err;
}

static struct notifier_block socket_nb = { .notifier_call = socket_event };

int __init rsvp_nl_agent_init(void)
{
	return netlink_register_notifier(&socket_nb);
}

void rsvp_nl_agent_exit(void)
{
	netlink_unregister_notifier(&socket_nb);
}
