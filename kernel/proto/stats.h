/* SPDX-License-Identifier: GPL-2.0 */
/* The engine's counters. Their names are part of the interface. */
#ifndef _RSVP_PROTO_STATS_H
#define _RSVP_PROTO_STATS_H

#include "proto/transport/stats.h"

#define RSVP_STATE_STATS(X)						\
	X(DROP_NO_MEMORY,	"drop_no_memory")			\
	X(DROP_OUT_OF_ORDER,	"drop_out_of_order")			\
	X(DROP_NO_STATE,	"drop_no_state")			\
	X(DROP_WRONG_HOP,	"drop_wrong_hop")			\
	X(DROP_BAD_SESSION,	"drop_bad_session")			\
	X(DROP_UNKNOWN_OBJECT,	"drop_unknown_object")			\
	X(DROP_RESV_LOOP,	"drop_resv_loop")			\
	X(DROP_NO_ROUTE,	"drop_no_route")			\
	X(DROP_NOTIFY_STRANGER,	"drop_notify_stranger")			\
	X(DROP_NOTIFY_TARGET,	"drop_notify_target")			\
	X(REFUSED_OBJECT,	"refused_object")			\
	X(REFUSED_ROUTE,	"refused_route")			\
	X(REFUSED_LOOP,		"refused_loop")				\
	X(REFUSED_LABEL,	"refused_label")			\
	X(REFUSED_BANDWIDTH,	"refused_bandwidth")			\
	X(REFUSED_POLICY,	"refused_policy")			\
	X(REFUSED_NO_PATH,	"refused_no_path")			\
	X(REFUSED_STYLE,	"refused_style")			\
	X(REFUSED_LINK,		"refused_link")				\
	X(REFUSED_PORTS,	"refused_ports")			\
	X(BLOCKADES,		"blockades")				\
	X(SREFRESH_OFF_TREE,	"srefresh_off_tree")			\
	X(LIMIT_SESSION_REQUESTS, "limit_session_requests")		\
	X(REFUSED_SEGMENT,	"refused_segment")			\
	X(SEGMENT_FAILURES,	"segment_failures")			\
	X(SEGMENT_LOSSES,	"segment_losses")			\
	X(LIMIT_ASSOCIATIONS,	"limit_associations")			\
	X(LABEL_RETRIES,	"label_retries")			\
	X(LABEL_CONTENTIONS,	"label_contentions")			\
	X(CONNECT_FAILURES,	"connect_failures")			\
	X(CONNECT_TIMEOUTS,	"connect_timeouts")			\
	X(LIMIT_STATES,		"limit_states")				\
	X(LIMIT_NBR_STATES,	"limit_neighbor_states")		\
	X(LIMIT_SESSION_SENDERS, "limit_session_senders")		\
	X(LIMIT_ROUTE_LENGTH,	"limit_route_length")			\
	X(LIMIT_STATE_MEMORY,	"limit_state_memory")			\
	X(LIMIT_RELAYED,	"limit_relayed_objects")		\
	X(LIMIT_UPCALLS,	"limit_upcalls")			\
	X(LIMIT_NOTIFY_RATE,	"limit_notify_rate")			\
	X(RX_NOTIFICATIONS,	"rx_notifications")			\
	X(TX_NOTIFICATIONS,	"tx_notifications")			\
	X(DELETION_TIMEOUTS,	"deletion_timeouts")			\
	X(PATH_TIMEOUTS,	"path_timeouts")			\
	X(RESV_TIMEOUTS,	"resv_timeouts")			\
	X(RESTART_RECOVERED,	"restart_recovered")			\
	X(RESTART_ABANDONED,	"restart_abandoned")			\
	X(RESTART_MISMATCHES,	"restart_mismatches")			\
	X(ROUTE_CHANGES,	"route_changes")			\
	X(RRO_DROPPED,		"rro_dropped")				\
	X(PREEMPTIONS,		"preemptions")				\
	X(SOFT_PREEMPTIONS,	"soft_preemptions")			\
	X(REROUTE_REQUESTS,	"reroute_requests")			\
	X(MAKE_BEFORE_BREAK,	"make_before_break")			\
	X(REFUSED_PROTECTION,	"refused_protection")			\
	X(SWITCHOVERS,		"switchovers")				\
	X(REVERSIONS,		"reversions")				\
	X(ACTIVATIONS,		"secondary_activations")		\
	X(SECONDARIES_DISPLACED, "secondaries_displaced")		\
	X(LOCAL_REPAIRS,	"local_repairs")			\
	X(REPAIRS_LOST,		"local_repairs_lost")			\
	X(BACKUPS_MERGED,	"backups_merged")			\
	X(DETOUR_FAILURES,	"detour_failures")			\
	X(LIMIT_BYPASSES,	"limit_bypasses")			\
	X(HIDDEN_FORWARDED,	"hidden_forwarded")			\
	X(DROP_HIDDEN,		"drop_hidden")				\
	X(DROP_BAD_AGGREGATE,	"drop_bad_aggregate")			\
	X(NO_DEAGGREGATOR,	"no_deaggregator")			\
	X(REFUSED_AGGREGATE,	"refused_aggregate")			\
	X(AGGREGATES_SOLICITED,	"aggregates_solicited")			\
	X(AGGREGATE_RESIZES,	"aggregate_resizes")			\
	X(AGGREGATES_LOST,	"aggregates_lost")			\
	X(LIMIT_AGGREGATES,	"limit_aggregates")			\
	X(UPCALLS,		"upcalls")				\
	X(UPCALL_TIMEOUTS,	"upcall_timeouts")

#define RSVP_STATS(X) RSVP_TRANSPORT_STATS(X) RSVP_STATE_STATS(X)

#define RSVP_STAT_ENUM(id, name) RSVP_STAT_##id,

enum rsvp_stat {
	RSVP_STATS(RSVP_STAT_ENUM)
	RSVP_STAT_COUNT
};

const char *rsvp_stat_name(enum rsvp_stat stat);

#endif
