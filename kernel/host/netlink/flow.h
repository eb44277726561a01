/* SPDX-License-Identifier: GPL-2.0 */
/* What the handlers of IP flows share. */
#ifndef _RSVP_HOST_NETLINK_FLOW_H
#define _RSVP_HOST_NETLINK_FLOW_H

#include "host/netlink/netlink.h"

extern const struct rsvp_nl_object rsvp_nl_senders, rsvp_nl_reservations, rsvp_nl_proxies,
	rsvp_nl_flow_sessions;

int rsvp_nl_get_flow_session(struct genl_info *info, struct rsvp_session_key *session);
void rsvp_nl_put_flow_session(struct rsvp_nl_out *out, const struct rsvp_session_key *session,
			      u32 portid);
/* @addr is required, and @port may be NULL. */
int rsvp_nl_get_flow_sender(const struct nlattr *addr, const struct nlattr *port,
			    struct rsvp_sender_key *sender, struct netlink_ext_ack *extack);
/* Leaves both as they are if the request has none. */
void rsvp_nl_get_policy_data(struct genl_info *info, const u8 **data, u32 *len);
void rsvp_nl_put_error_spec(struct rsvp_nl_out *out, int type, const struct rsvp_error_spec *error);
/* @error may be NULL. */
void rsvp_nl_put_flow_status(struct rsvp_nl_out *out, enum rsvp_state state,
			     const struct rsvp_error_spec *error);

/* Between the wire's numbers and those of the uapi. */
enum rsvp_service rsvp_nl_get_service(const struct nlattr *attr);
void rsvp_nl_put_service(struct rsvp_nl_out *out, int type, enum rsvp_service service);
enum rsvp_style rsvp_nl_get_style(const struct nlattr *attr);
void rsvp_nl_put_style(struct rsvp_nl_out *out, int type, enum rsvp_style style);

/* The port id that an attribute names, or zero. */
static inline u32 rsvp_nl_socket_of(struct genl_info *info, int type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : 0;
}

/*
 * Readies the host for an object that ends with the socket @portid, unless that
 * is zero. Returns the host with the mutex held, or an ERR_PTR without.
 */
struct rsvp_host *rsvp_nl_lock_for_add(struct genl_info *info, u32 portid);
/* The socket's senders, reservations and proxies go. Takes the mutex. */
void rsvp_nl_socket_closed(struct rsvp_host *host, u32 portid);

/* The body of each POLICY_DATA among @objs, as session attributes. */
void rsvp_nl_put_policy_objects(struct rsvp_nl_out *out, struct rsvp_objs objs);

#endif
