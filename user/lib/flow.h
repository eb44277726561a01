/* SPDX-License-Identifier: GPL-2.0 */
/* The records of IP flows. uapi/rsvp.yaml says what the members mean. */
#ifndef RSVP_LIB_FLOW_H
#define RSVP_LIB_FLOW_H

#include "lib/grammar.h"

#define FLOW_SENDERS_MAX	256

struct traffic {
	struct val_head head;
	struct val_num service, rate, bucket, peak_rate, min_unit, max_size;
	struct val_num guaranteed_rate, slack;
};

struct adspec {
	struct val_head head;
	struct val_num hops, bandwidth, latency, mtu, broken, controlled_load, guaranteed;
	struct val_num c_total, d_total, c_sum, d_sum;
};

struct branch {
	struct val_head head;
	struct val_dev ifname;
	struct val_addr next_hop;
	struct val_num requests, reserved;
	struct traffic flowspec;
	struct val_num packets, bytes, excess_packets, excess_bytes;
};

struct flow_filter {
	struct val_head head;
	struct val_addr address;
	struct val_num sport;
};

struct flow_error {
	struct val_head head;
	struct val_num code, value;
	struct val_addr node;
};

/* A sender or a reservation of this host. */
struct flow {
	struct val_addr to;
	struct val_num proto, dport;
	struct val_num rate, bucket, peak_rate, min_unit, max_size;
	struct val_text policy_data;
	struct val_num owner, socket, state;
	struct flow_error error;

	struct val_addr from;
	struct val_num sport, ttl, reserved;
	struct val_dev ifname;

	struct val_list filters;		/* struct flow_filter */
	struct val_num style, service, guaranteed_rate, slack, confirm;
	struct val_num confirmed, senders;
};

struct proxy {
	struct val_addr prefix;
	struct val_num service, owner, socket;
};

extern const struct object sender_object, reservation_object, proxy_object;
extern const struct schema traffic_schema, adspec_schema, branch_schema, flow_error_schema;
/* An IP protocol by name or number, and whole words of bytes in hex. */
extern const struct type type_protocol, type_hex;
extern const struct choice protocol_choices[], service_choices[];

/* Whether it is a program's, and so no part of the router's set-up. */
bool record_ends_with_socket(const struct object *object, const void *record);

#endif
