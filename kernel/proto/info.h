/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Snapshots of the engine's objects, for dumps and events. Their pointers last
 * until the next call that changes the router. Times are the host's clock.
 */
#ifndef _RSVP_PROTO_INFO_H
#define _RSVP_PROTO_INFO_H

#include "proto/config.h"
#include "wire/base.h"
#include "wire/gmpls.h"
#include "wire/notify.h"
#include "wire/recovery.h"
#include "wire/te.h"

#define RSVP_NO_LABEL		U32_MAX
#define RSVP_LSP_HISTORY	8

struct rsvp_router_info {
	struct rsvp_addr id4, id6;	/* in use; zero if there is none */
	u32 links, nbrs, senders, lsps, labels, upcalls;
	u32 agent_kinds;
	struct rsvp_restart_info restart;
};

struct rsvp_link_info {
	const struct rsvp_link_config *config;
	u32 ifindex;
	u32 mtu;
	bool up;
	bool dark;			/* the driver reports a loss of signal */
	u32 channels_in, channels_out;	/* in use */
	u64 bandwidth;
	u64 reservable;			/* after subscription */
	u64 reserved;
	u64 reserved_secondary;		/* in that too, but for what is borrowed (RFC 4872 8) */
	u64 unreserved[RSVP_PRIORITIES];
};

struct rsvp_circle;
struct rsvp_lsp_record;

/* What a Path asks for. */
struct rsvp_path_info {
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	u64 bandwidth;
	u8 setup_priority, hold_priority;
	u8 flags;			/* of the SESSION_ATTRIBUTE */
	struct rsvp_affinities affinities;
	const u8 *name;			/* from the wire: any bytes, no NUL */
	u32 name_len;
	struct rsvp_protection protection;
	struct rsvp_objs objs;		/* of a secondary LSP: they hold its primaries' routes */
	const struct rsvp_circle *sharers;	/* by a Resource Sharing association, or NULL */
};

enum rsvp_way {
	RSVP_FORWARD,
	RSVP_REVERSE,
	RSVP_WAYS
};

/* One direction of an LSP through this router. */
struct rsvp_way_info {
	/* At an end of a circuit, one side is its port, if any, and has no label. */
	u32 ifindex_in, ifindex_out;
	const struct rsvp_obj *label_in, *label_out;	/* or NULL */
	u32 connect_id;		/* of a circuit's cross-connect; zero if it has none */
	bool connected;		/* the driver has made it */
};

struct rsvp_gmpls_info {
	bool present;
	bool bidirectional;
	struct rsvp_label_request request;
	u8 link_protection;
	struct rsvp_sonet sonet;
	/* A packet LSP's forward labels are in rsvp_sender_info. */
	struct rsvp_way_info ways[RSVP_WAYS];
	const char *tail;			/* or NULL */
	struct rsvp_label_set label_set_in, label_set_out;
	const struct rsvp_obj *suggested_in, *suggested_out;	/* or NULL */
};

struct rsvp_tail_info {
	const struct rsvp_tail_config *config;
	struct rsvp_host_tunnel *tunnel;
	const struct rsvp_sender *sender;	/* or NULL */
};

/* All zeroes unless its Path has a recovery scheme, or it is in a junction. */
struct rsvp_sender_recovery {
	struct rsvp_protection protection;
	bool dormant;			/* a secondary that is not cross-connected */
	bool has_association;
	u16 association_id;
	/* Only where two paths part or meet. */
	bool at_junction;
	bool selected;			/* it carries the normal traffic */
	bool failed;
	enum rsvp_switch_cause cause;
};

/* The spans hold SRROs, among other objects. */
struct rsvp_segments_info {
	struct rsvp_objs upstream, merging, branching, downstream;
	const struct rsvp_lsp_record *error;	/* why one that starts here is down, or NULL */
	bool kept_alive;			/* though it is cut off on one side */
};

/* All zeroes unless it has a part in fast reroute. */
struct rsvp_repair_info {
	bool requested;			/* of this router */
	u8 flags;			/* RSVP_RRO_F_*; the next three need one */
	enum rsvp_repair_method method;
	struct rsvp_addr merge_point;
	const char *bypass;		/* or NULL */
	bool backup;			/* it is a detour, or a Path through a bypass */
	bool merged;			/* and has its label from another sender */
	bool rides;			/* merged or in a bypass, it has no bandwidth */
};

struct rsvp_sender_info {
	struct rsvp_path_info path;
	enum rsvp_role role;
	enum rsvp_state state;
	enum rsvp_resv_style style;	/* when up */
	u32 label_in, label_out;	/* or RSVP_NO_LABEL */
	u32 ifindex_in, ifindex_out;	/* or zero */
	struct rsvp_addr phop, nhop;
	u64 reserved;
	u32 mtu;			/* zero if unknown */
	u32 age;			/* seconds */
	u32 path_lifetime, resv_lifetime;	/* milliseconds left, or zero */
	bool confirmed;
	bool soft_preempted;
	u32 admin_status;		/* RSVP_ADMIN_F_* */
	struct rsvp_addr notify_upstream, notify_downstream;	/* or zero */
	const struct rsvp_error_spec *notified;	/* by the last Notify, or NULL */
	const struct rsvp_obj *ero, *path_rro, *resv_rro;	/* or NULL */
	struct rsvp_gmpls_info gmpls;
	struct rsvp_repair_info repair;
	struct rsvp_segments_info segments;
	struct rsvp_sender_recovery recovery;
};

struct rsvp_lsp_record {
	u64 time;
	enum rsvp_reason reason;
	u16 lsp_id;
	u16 value;
	u8 code;			/* zero unless it is an RSVP error */
	struct rsvp_addr node;
	/* The link that it names: an address, or a router id and its interface. */
	struct rsvp_addr link;
	u32 link_id;
};

/* The working path of a protected LSP, or its backup. */
struct rsvp_route_info {
	enum rsvp_state state;
	const struct rsvp_sender *active, *pending;	/* or NULL */
	const struct rsvp_lsp_record *error;		/* or NULL */
	const char *error_text;
	/* As configured, or as the agent last computed it. */
	u32 n_hops;
	const struct rsvp_hop_config *hops;
};

/* All zeroes unless the LSP has a type of recovery. */
struct rsvp_recovery_info {
	bool on_backup;
	enum rsvp_switch_cause cause;
	u64 since;
	u64 revert_at;			/* while it waits to restore; or zero */
	u32 switches;			/* both ways */
	enum rsvp_recovery_command command;
	bool has_backup;		/* its own or a shared one, even if it is down */
	bool ready;			/* the backup could take its traffic now */
	struct rsvp_route_info working, backup;
};

struct rsvp_lsp_info {
	const struct rsvp_lsp_config *config;
	struct rsvp_host_tunnel *tunnel;
	enum rsvp_state state;
	u64 since;
	u64 retry_at;			/* or zero */
	u32 tunnel_id;
	u32 mtu;			/* left for IP; zero unless up */
	u32 admin_status;		/* RSVP_ADMIN_F_*: as set, and as others have asked */
	/* The sender that carries the traffic, and the one being signalled. */
	const struct rsvp_sender *active, *pending;
	/* The last failure, kept until a later attempt succeeds; or NULL. */
	const struct rsvp_lsp_record *error;
	const char *error_text;		/* the agent's words, or NULL */
	/* The route of the last attempt that the agent computed. */
	u32 n_computed;
	const struct rsvp_hop_config *computed;
	struct rsvp_recovery_info recovery;
	u32 failed_segments;		/* a bit for each that its branch node has reported */
	u32 bypass_users;
	u32 n_history;
	const struct rsvp_lsp_record *history[RSVP_LSP_HISTORY]; /* oldest first */
};

#endif
