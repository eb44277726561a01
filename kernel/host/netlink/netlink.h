/* SPDX-License-Identifier: GPL-2.0 */
/* What the handlers of the generic netlink family share. */
#ifndef _RSVP_HOST_NETLINK_H
#define _RSVP_HOST_NETLINK_H

#include "host/net.h"
#include "host/netlink/gen.h"

int rsvp_nl_init(void);
void rsvp_nl_exit(void);

/*
 * A message being written. The first attribute that does not fit sets @full,
 * so that a writer need not check each one. It begins at @start in @skb.
 */
struct rsvp_nl_out {
	struct sk_buff *skb;
	struct rsvp_host *host;
	u32 start;
	bool full;
	bool truncated;
};

/**
 * struct rsvp_nl_object - how one kind of object is listed and announced
 * @next: the first object at or after the cursor, which it stores back
 * @matches: whether the object passes a dump's filters; may be NULL
 * @put: writes the object's attributes
 * @addr_filters: a bit for each filter that is an address
 * @get: the command of replies
 * @group: the multicast group of notifications
 * @ntf: their commands, by enum rsvp_change
 *
 * The callbacks run under the host's mutex.
 */
struct rsvp_nl_object {
	const void *(*next)(struct rsvp_host *host, unsigned long *cursor);
	bool (*matches)(struct rsvp_host *host, const void *obj, struct nlattr **filters);
	void (*put)(struct rsvp_nl_out *out, const void *obj);
	u64 addr_filters;
	u8 get;
	u8 group;
	u8 ntf[RSVP_CHANGE_GONE + 1];
};

extern const struct rsvp_nl_object rsvp_nl_router, rsvp_nl_interfaces, rsvp_nl_lsps,
	rsvp_nl_sessions, rsvp_nl_neighbors;

extern const struct rsvp_nl_object rsvp_nl_tails;
/* Only for the store: these have their secrets. */
extern const struct rsvp_nl_object rsvp_nl_secret_keys;

/* Under the mutex: appends the requests that would make all settings again. */
int rsvp_nl_save(struct rsvp_host *host, struct list_head *blocks);
/* Under no lock: carries out one of those, which it spoils. */
int rsvp_nl_replay(struct net *net, struct nlmsghdr *request, struct netlink_ext_ack *extack);

extern const struct rsvp_nl_object rsvp_nl_static_aggregates;

int rsvp_nl_dump(struct sk_buff *skb, struct netlink_callback *cb,
		 const struct rsvp_nl_object *kind);
/* These run under the mutex, if there is a host. */
int rsvp_nl_reply(struct genl_info *info, struct rsvp_host *host,
		  const struct rsvp_nl_object *kind, const void *obj);
int rsvp_nl_unicast(struct rsvp_host *host, u32 portid,
		    const struct rsvp_nl_object *kind, const void *obj);
void rsvp_nl_notify(struct rsvp_host *host, const struct rsvp_nl_object *kind,
		    const void *obj, enum rsvp_change change);
void rsvp_nl_notify_socket(struct rsvp_host *host, u32 portid, const struct rsvp_nl_object *kind,
			   const void *obj, enum rsvp_change change);

/* Return the error, having put its reason in the extended ack. */
int rsvp_nl_refuse(struct genl_info *info, int err, const struct nlattr *attr,
		   const char *text);
int rsvp_nl_result(struct genl_info *info, int err, const struct rsvp_why *why);
int rsvp_nl_require(struct genl_info *info, int type, const char *text);

/* Writing attributes */

void rsvp_nl_put(struct rsvp_nl_out *out, int type, const void *data, u32 len);
void rsvp_nl_put_u8(struct rsvp_nl_out *out, int type, u8 value);
void rsvp_nl_put_u16(struct rsvp_nl_out *out, int type, u16 value);
void rsvp_nl_put_u32(struct rsvp_nl_out *out, int type, u32 value);
void rsvp_nl_put_u64(struct rsvp_nl_out *out, int type, u64 value);
void rsvp_nl_put_string(struct rsvp_nl_out *out, int type, const char *text);
/* These write nothing for false, zero and the zero address. */
void rsvp_nl_put_flag(struct rsvp_nl_out *out, int type, bool set);
void rsvp_nl_put_nonzero(struct rsvp_nl_out *out, int type, u32 value);
void rsvp_nl_put_addr(struct rsvp_nl_out *out, int type, const struct rsvp_addr *addr);
/* How long ago @time was, on the host's clock. */
void rsvp_nl_put_age(struct rsvp_nl_out *out, int type, u64 time);
struct nlattr *rsvp_nl_nest(struct rsvp_nl_out *out, int type);
void rsvp_nl_nest_end(struct rsvp_nl_out *out, struct nlattr *nest);
/* Whether a list from the wire may go on. If not, the message is @truncated. */
bool rsvp_nl_may_list(struct rsvp_nl_out *out);

/* Reading them */

int rsvp_nl_get_addr(const struct nlattr *attr, struct rsvp_addr *addr,
		     struct netlink_ext_ack *extack);
/* Refuses an attribute that is not the ifindex of a device. */
int rsvp_nl_check_port(struct genl_info *info, int type);
/* A filter that is not given matches everything. */
bool rsvp_nl_matches_u32(const struct nlattr *filter, u32 value);
bool rsvp_nl_matches_addr(const struct nlattr *filter, const struct rsvp_addr *addr);

/* The request's next attribute of a type, or its first if @attr is NULL. */
struct nlattr *rsvp_nl_next(struct genl_info *info, int type, const struct nlattr *attr);

#define rsvp_nl_for_each(attr, info, type) \
	for ((attr) = NULL; ((attr) = rsvp_nl_next(info, type, attr));)

/*
 * Fields tie attributes to the members of a struct. The member's size tells the
 * attribute's type: a number or an address.
 */

enum rsvp_nl_field_kind {
	RSVP_NL_PLAIN,
	RSVP_NL_OPTIONAL,	/* left out of replies when zero */
	RSVP_NL_RESET_ONLY,	/* read and written by hand */
};

struct rsvp_nl_field {
	u16 offset;
	u8 size;
	u8 type;
	u8 kind;
};

#define RSVP_NL_FIELD(attr, container, member, how) {	\
	.offset	= offsetof(container, member),		\
	.size	= sizeof_field(container, member),	\
	.type	= (attr),				\
	.kind	= RSVP_NL_##how,			\
}

/* A table of fields ends with an empty one. */
void rsvp_nl_put_fields(struct rsvp_nl_out *out, const struct rsvp_nl_field *fields,
			const void *from);
int rsvp_nl_read_fields(struct nlattr **attrs, const struct rsvp_nl_field *fields, void *to,
			struct netlink_ext_ack *extack);
/* Copies what the request resets from @defaults, if any, then reads the rest. */
int rsvp_nl_get_fields(struct genl_info *info, const struct rsvp_nl_field *fields,
		       void *to, const void *defaults);

/* Explicit routes. The caller frees *@hops, which is NULL if there are none. */
int rsvp_nl_get_hops(struct genl_info *info, int type, struct rsvp_hop_config **hops,
		     u32 *n);
int rsvp_nl_get_addrs(struct genl_info *info, int type, struct rsvp_addr **addrs, u32 *n);
int rsvp_nl_get_ranges(struct genl_info *info, int type, struct rsvp_label_range **ranges,
		       u32 *n);
void rsvp_nl_put_hops(struct rsvp_nl_out *out, int type,
		      const struct rsvp_hop_config *hops, u32 n);
/* An EXPLICIT_ROUTE or RECORD_ROUTE, or NULL. */
void rsvp_nl_put_route(struct rsvp_nl_out *out, int type, const struct rsvp_obj *route);

/* @entry is a struct rsvp_hop_config. */
int rsvp_nl_get_hop(const struct nlattr *nest, void *entry, struct netlink_ext_ack *extack);

/* Segment recovery */

struct rsvp_nl_segments {
	struct rsvp_segment_config list[RSVP_SEGMENTS_MAX];
	struct rsvp_hop_config hops[RSVP_HOPS_MAX];
};

/* The caller frees *@request, which is set if there are any, and which @config points into. */
int rsvp_nl_get_segments(struct genl_info *info, struct rsvp_segments_config *config,
			 struct rsvp_nl_segments **request);
void rsvp_nl_put_segments(struct rsvp_nl_out *out, const struct rsvp_segments_config *config);
void rsvp_nl_put_sender_segments(struct rsvp_nl_out *out, const struct rsvp_segments_info *info);

/* GMPLS */

/* The caller frees *@channels, which is set if the request has any. */
int rsvp_nl_get_abilities(struct genl_info *info, struct rsvp_link_abilities *can,
			  u32 **channels);
void rsvp_nl_put_abilities(struct rsvp_nl_out *out, const struct rsvp_link_abilities *can);
int rsvp_nl_get_sonet(const struct nlattr *nest, struct rsvp_sonet *sonet,
		      struct netlink_ext_ack *extack);
void rsvp_nl_put_sonet(struct rsvp_nl_out *out, int type, const struct rsvp_sonet *sonet);
/* @entry is a struct rsvp_label_range. */
int rsvp_nl_get_range(const struct nlattr *nest, void *entry, struct netlink_ext_ack *extack);
void rsvp_nl_put_range(struct rsvp_nl_out *out, int type, const struct rsvp_label_range *range);
void rsvp_nl_put_label_set(struct rsvp_nl_out *out, int type, struct rsvp_label_set set);
/* @words are aligned, and in network order. */
void rsvp_nl_put_label_words(struct rsvp_nl_out *out, int type, u8 ctype, const u8 *words, u32 n);
void rsvp_nl_put_gmpls(struct rsvp_nl_out *out, const struct rsvp_gmpls_info *gmpls);

static inline bool rsvp_nl_is_circuit(const struct rsvp_gmpls_info *gmpls)
{
	return gmpls->request.switching && !rsvp_switches_packets(gmpls->request.switching);
}

/* Recovery */

/* The caller frees *@backup, which is set if the request has any hops. */
int rsvp_nl_get_recovery_config(struct genl_info *info, struct rsvp_recovery_config *config,
				struct rsvp_hop_config **backup);
void rsvp_nl_put_recovery_config(struct rsvp_nl_out *out,
				 const struct rsvp_recovery_config *config);
void rsvp_nl_put_lsp_protection(struct rsvp_nl_out *out, const struct rsvp_lsp_info *lsp);
void rsvp_nl_put_sender_recovery(struct rsvp_nl_out *out, const struct rsvp_sender_recovery *info);
void rsvp_nl_put_record(struct rsvp_nl_out *out, int type, const struct rsvp_lsp_record *record);

/* Parts of the session's attributes, for other objects to nest. */
void rsvp_nl_put_path(struct rsvp_nl_out *out, const struct rsvp_path_info *path);
void rsvp_nl_put_sender(struct rsvp_nl_out *out, const struct rsvp_sender *sender,
			bool routes);

/* What the senders of LSPs and of flows have in common, and the filters for that. */
void rsvp_nl_put_sender_status(struct rsvp_nl_out *out, const struct rsvp_sender_info *info);
bool rsvp_nl_sender_matches(const struct rsvp_sender_info *info, struct nlattr **filters);

#define RSVP_NL_SESSION_ADDR_FILTERS (BIT_ULL(RSVP_A_SESSION_DESTINATION) | \
	BIT_ULL(RSVP_A_SESSION_SOURCE) | BIT_ULL(RSVP_A_SESSION_NEIGHBOR))

int rsvp_nl_agent_init(void);
void rsvp_nl_agent_exit(void);

#endif
