// SPDX-License-Identifier: GPL-2.0
/* The attributes that IP flows share, and the state that ends with a socket. */

#include <linux/nospec.h>

#include "host/netlink/flow.h"
#include "host/worker.h"

/* The end of a socket gives up the mutex after this many objects. */
#define RELEASE_BATCH	256

static u8 ctype_of(const struct rsvp_addr *addr)
{
	return rsvp_addr_is_v4(addr) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6;
}

int rsvp_nl_get_flow_session(struct genl_info *info, struct rsvp_session_key *session)
{
	struct nlattr **attrs = info->attrs;
	int err;

	*session = (struct rsvp_session_key) {};
	err = rsvp_nl_require(info, RSVP_A_FLOW_DESTINATION, "A flow needs a destination") ?:
	      rsvp_nl_require(info, RSVP_A_FLOW_PROTOCOL, "A flow needs a protocol") ?:
	      rsvp_nl_get_addr(attrs[RSVP_A_FLOW_DESTINATION], &session->dst, info->extack);
	if (err)
		return err;
	session->ctype = ctype_of(&session->dst);
	session->proto = nla_get_u8(attrs[RSVP_A_FLOW_PROTOCOL]);
	if (attrs[RSVP_A_FLOW_PORT])
		session->port = nla_get_u16(attrs[RSVP_A_FLOW_PORT]);
	return 0;
}

void rsvp_nl_put_flow_session(struct rsvp_nl_out *out, const struct rsvp_session_key *session,
			      u32 portid)
{
	rsvp_nl_put_addr(out, RSVP_A_FLOW_DESTINATION, &session->dst);
	rsvp_nl_put_u8(out, RSVP_A_FLOW_PROTOCOL, session->proto);
	rsvp_nl_put_u16(out, RSVP_A_FLOW_PORT, session->port);
	rsvp_nl_put_nonzero(out, RSVP_A_FLOW_SOCKET, portid);
}

int rsvp_nl_get_flow_sender(const struct nlattr *addr, const struct nlattr *port,
			    struct rsvp_sender_key *sender, struct netlink_ext_ack *extack)
{
	if (!addr) {
		NL_SET_ERR_MSG(extack, "A sender needs an address");
		return -EINVAL;
	}
	*sender = (struct rsvp_sender_key) { .id = port ? nla_get_u16(port) : 0 };
	if (rsvp_nl_get_addr(addr, &sender->addr, extack))
		return -EINVAL;
	sender->ctype = ctype_of(&sender->addr);
	return 0;
}

void rsvp_nl_get_policy_data(struct genl_info *info, const u8 **data, u32 *len)
{
	const struct nlattr *attr = info->attrs[RSVP_A_FLOW_POLICY_DATA];

	if (attr) {
		*data = nla_data(attr);
		*len = nla_len(attr);
	}
}

void rsvp_nl_put_error_spec(struct rsvp_nl_out *out, int type, const struct rsvp_error_spec *error)
{
	struct nlattr *nest = rsvp_nl_nest(out, type);

	rsvp_nl_put_u8(out, RSVP_A_RECORD_CODE, error->code);
	rsvp_nl_put_u16(out, RSVP_A_RECORD_VALUE, error->value);
	rsvp_nl_put_addr(out, RSVP_A_RECORD_NODE, &error->node);
	rsvp_nl_nest_end(out, nest);
}

void rsvp_nl_put_flow_status(struct rsvp_nl_out *out, enum rsvp_state state,
			     const struct rsvp_error_spec *error)
{
	rsvp_nl_put_u32(out, RSVP_A_FLOW_STATE, state);
	if (error)
		rsvp_nl_put_error_spec(out, RSVP_A_FLOW_ERROR, error);
}

enum rsvp_service rsvp_nl_get_service(const struct nlattr *attr)
{
	if (nla_get_u32(attr) == RSVP_FLOW_SERVICE_GUARANTEED)
		return RSVP_SERVICE_GUARANTEED;
	return RSVP_SERVICE_CONTROLLED_LOAD;
}

void rsvp_nl_put_service(struct rsvp_nl_out *out, int type, enum rsvp_service service)
{
	if (service == RSVP_SERVICE_GUARANTEED)
		rsvp_nl_put_u32(out, type, RSVP_FLOW_SERVICE_GUARANTEED);
	else if (service == RSVP_SERVICE_CONTROLLED_LOAD)
		rsvp_nl_put_u32(out, type, RSVP_FLOW_SERVICE_CONTROLLED_LOAD);
}

static const enum rsvp_style styles[] = {
	[RSVP_RESV_STYLE_SE] = RSVP_STYLE_SE,
	[RSVP_RESV_STYLE_FF] = RSVP_STYLE_FF,
	[RSVP_RESV_STYLE_WF] = RSVP_STYLE_WF,
};

/* The policy has checked the range. */
enum rsvp_style rsvp_nl_get_style(const struct nlattr *attr)
{
	return styles[array_index_nospec(nla_get_u32(attr), ARRAY_SIZE(styles))];
}

void rsvp_nl_put_style(struct rsvp_nl_out *out, int type, enum rsvp_style style)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(styles); i++)
		if (styles[i] == style)
			rsvp_nl_put_u32(out, type, i);
}

/* A restart makes the request again, from no socket. Under the mutex. */
static int claim_socket(struct genl_info *info, struct rsvp_host *host, u32 portid)
{
	if (portid == info->snd_portid)
		return xa_err(xa_store(&host->sockets, portid, xa_mk_value(0), GFP_KERNEL));
	if (info->snd_portid)
		return rsvp_nl_refuse(info, -EINVAL, NULL,
				      "State can end only with the socket that makes it");
	if (!xa_load(&host->sockets, portid))
		return rsvp_nl_refuse(info, -ENOTCONN, NULL, "It was a program's, and has ended");
	return 0;
}

struct rsvp_host *rsvp_nl_lock_for_add(struct genl_info *info, u32 portid)
{
	struct rsvp_host *host = rsvp_host_get(genl_info_net(info), info->extack);
	int err;

	if (IS_ERR(host))
		return host;
	mutex_lock(&host->lock);
	err = portid ? claim_socket(info, host, portid) : 0;
	if (!err)
		return host;
	mutex_unlock(&host->lock);
	return ERR_PTR(rsvp_nl_result(info, err, NULL));
}

/* These look at the next object, and return false if there is none. */

static bool release_sender(struct rsvp_router *r, unsigned long *cursor, u32 portid)
{
	struct rsvp_local_sender *local = rsvp_local_sender_next(r, cursor);
	struct rsvp_local_sender_info info;

	if (!local)
		return false;
	rsvp_local_sender_info(local, &info);
	if (info.config->by.portid == portid)
		rsvp_local_sender_del(r, local);
	return true;
}

static bool release_reservation(struct rsvp_router *r, unsigned long *cursor, u32 portid)
{
	struct rsvp_reservation *reservation = rsvp_reservation_next(r, cursor);
	struct rsvp_reservation_info info;

	if (!reservation)
		return false;
	rsvp_reservation_info(reservation, &info);
	if (info.config->by.portid == portid)
		rsvp_reservation_del(r, reservation);
	return true;
}

static bool release_proxy(struct rsvp_router *r, unsigned long *cursor, u32 portid)
{
	struct rsvp_proxy *proxy = rsvp_proxy_next(r, cursor);

	if (proxy && rsvp_proxy_config(proxy)->portid == portid)
		rsvp_proxy_del(r, proxy);
	return proxy;
}

static void release_all(struct rsvp_host *host, u32 portid,
			bool (*release)(struct rsvp_router *r, unsigned long *cursor, u32 portid))
{
	unsigned long cursor = 0;
	bool more = true;
	int i;

	while (more) {
		mutex_lock(&host->lock);
		for (i = 0; more && i < RELEASE_BATCH; i++, cursor++)
			more = release(host->router, &cursor, portid);
		rsvp_host_commit(host);
		cond_resched();
	}
}

/* Anyone can open and close sockets, so only those that made state cost a walk. */
void rsvp_nl_socket_closed(struct rsvp_host *host, u32 portid)
{
	if (!xa_erase(&host->sockets, portid))
		return;
	release_all(host, portid, release_reservation);
	release_all(host, portid, release_sender);
	release_all(host, portid, release_proxy);
}
