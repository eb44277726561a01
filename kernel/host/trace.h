/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM rsvp

#if !defined(_RSVP_HOST_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _RSVP_HOST_TRACE_H

#include <linux/tracepoint.h>
#include <net/net_namespace.h>

#include "proto/api.h"

/* Userspace reads these formats, and knows no enum: hence the numbers. */
#define show_type(type) __print_symbolic(type,					\
	{ 1, "path" }, { 2, "resv" }, { 3, "path_err" }, { 4, "resv_err" },	\
	{ 5, "path_tear" }, { 6, "resv_tear" }, { 7, "resv_conf" },		\
	{ 12, "bundle" }, { 13, "ack" }, { 15, "srefresh" }, { 20, "hello" },	\
	{ 25, "challenge" }, { 26, "response" })
#define show_change(change) __print_symbolic(change,				\
	{ 0, "new" }, { 1, "changed" }, { 2, "gone" })
#define show_role(role) __print_symbolic(role,					\
	{ 0, "ingress" }, { 1, "transit" }, { 2, "egress" })
#define show_state(state) __print_symbolic(state,				\
	{ 0, "down" }, { 1, "signalling" }, { 2, "up" })
#define show_hello(hello) __print_symbolic(hello,				\
	{ 0, "off" }, { 1, "init" }, { 2, "up" }, { 3, "down" })

DECLARE_EVENT_CLASS(rsvp_message,
	TP_PROTO(const struct net *net, const struct rsvp_packet *packet),
	TP_ARGS(net, packet),

	TP_STRUCT__entry(
		__field(u32, netns)
		__field(u32, ifindex)
		__field(u32, len)
		__array(u8, src, 16)
		__array(u8, dst, 16)
		__field(u8, type)
	),

	TP_fast_assign(
		__entry->netns = net->ns.inum;
		__entry->ifindex = packet->ifindex;
		__entry->len = packet->len;
		memcpy(__entry->src, &packet->src, 16);
		memcpy(__entry->dst, &packet->dst, 16);
		__entry->type = packet->len > 1 ? ((const u8 *)packet->data)[1] : 0;
	),

	TP_printk("netns=%u ifindex=%u type=%s src=%pI6c dst=%pI6c len=%u",
		  __entry->netns, __entry->ifindex, show_type(__entry->type),
		  __entry->src, __entry->dst, __entry->len)
);

DEFINE_EVENT(rsvp_message, rsvp_receive,
	TP_PROTO(const struct net *net, const struct rsvp_packet *packet),
	TP_ARGS(net, packet)
);

DEFINE_EVENT(rsvp_message, rsvp_send,
	TP_PROTO(const struct net *net, const struct rsvp_packet *packet),
	TP_ARGS(net, packet)
);

TRACE_EVENT(rsvp_drop,
	TP_PROTO(const struct net *net, enum rsvp_stat reason),
	TP_ARGS(net, reason),

	TP_STRUCT__entry(
		__field(u32, netns)
		__array(char, reason, 32)
	),

	TP_fast_assign(
		__entry->netns = net->ns.inum;
		strscpy_pad(__entry->reason, rsvp_stat_name(reason), 32);
	),

	TP_printk("netns=%u reason=%s", __entry->netns, __entry->reason)
);

TRACE_EVENT(rsvp_interface,
	TP_PROTO(const struct net *net, const struct rsvp_link_info *info,
		 enum rsvp_change change),
	TP_ARGS(net, info, change),

	TP_STRUCT__entry(
		__field(u64, reserved)
		__field(u32, netns)
		__field(u32, ifindex)
		__field(u8, change)
		__field(bool, up)
	),

	TP_fast_assign(
		__entry->reserved = info->reserved;
		__entry->netns = net->ns.inum;
		__entry->ifindex = info->ifindex;
		__entry->change = change;
		__entry->up = info->up;
	),

	TP_printk("netns=%u %s ifindex=%u up=%d reserved=%llu",
		  __entry->netns, show_change(__entry->change), __entry->ifindex,
		  __entry->up, __entry->reserved)
);

TRACE_EVENT(rsvp_neighbor,
	TP_PROTO(const struct net *net, const struct rsvp_nbr_info *info,
		 enum rsvp_change change),
	TP_ARGS(net, info, change),

	TP_STRUCT__entry(
		__field(u32, netns)
		__field(u32, ifindex)
		__array(u8, address, 16)
		__field(u8, change)
		__field(u8, hello)
	),

	TP_fast_assign(
		__entry->netns = net->ns.inum;
		__entry->ifindex = info->ifindex;
		memcpy(__entry->address, &info->addr, 16);
		__entry->change = change;
		__entry->hello = info->hello;
	),

	TP_printk("netns=%u %s ifindex=%u address=%pI6c hello=%s",
		  __entry->netns, show_change(__entry->change), __entry->ifindex,
		  __entry->address, show_hello(__entry->hello))
);

TRACE_EVENT(rsvp_session,
	TP_PROTO(const struct net *net, const struct rsvp_sender_info *info,
		 enum rsvp_change change),
	TP_ARGS(net, info, change),

	TP_STRUCT__entry(
		__field(u32, netns)
		__array(u8, destination, 16)
		__array(u8, source, 16)
		__field(s32, label_in)
		__field(s32, label_out)
		__field(u16, tunnel_id)
		__field(u16, lsp_id)
		__field(u8, change)
		__field(u8, role)
		__field(u8, state)
	),

	TP_fast_assign(
		__entry->netns = net->ns.inum;
		memcpy(__entry->destination, &info->path.session.dst, 16);
		memcpy(__entry->source, &info->path.sender.addr, 16);
		__entry->label_in = info->label_in;
		__entry->label_out = info->label_out;
		__entry->tunnel_id = info->path.session.tunnel_id;
		__entry->lsp_id = info->path.sender.id;
		__entry->change = change;
		__entry->role = info->role;
		__entry->state = info->state;
	),

	TP_printk("netns=%u %s destination=%pI6c tunnel_id=%u source=%pI6c lsp_id=%u role=%s state=%s label_in=%d label_out=%d",
		  __entry->netns, show_change(__entry->change), __entry->destination,
		  __entry->tunnel_id, __entry->source, __entry->lsp_id,
		  show_role(__entry->role), show_state(__entry->state),
		  __entry->label_in, __entry->label_out)
);

TRACE_EVENT(rsvp_lsp,
	TP_PROTO(const struct net *net, const struct rsvp_lsp_info *info,
		 enum rsvp_change change),
	TP_ARGS(net, info, change),

	TP_STRUCT__entry(
		__field(u32, netns)
		__array(char, name, RSVP_LSP_NAME_MAX + 1)
		__field(u16, value)
		__field(u8, code)
		__field(u8, change)
		__field(u8, state)
	),

	TP_fast_assign(
		__entry->netns = net->ns.inum;
		strscpy_pad(__entry->name, info->config->name, RSVP_LSP_NAME_MAX + 1);
		__entry->value = info->error ? info->error->value : 0;
		__entry->code = info->error ? info->error->code : 0;
		__entry->change = change;
		__entry->state = info->state;
	),

	TP_printk("netns=%u %s name=%s state=%s error=%u/%u",
		  __entry->netns, show_change(__entry->change), __entry->name,
		  show_state(__entry->state), __entry->code, __entry->value)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH host
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
