/* SPDX-License-Identifier: GPL-2.0 */
/* The records of aggregates. uapi/rsvp.yaml says what the members mean. */
#ifndef RSVP_LIB_AGGREGATE_H
#define RSVP_LIB_AGGREGATE_H

#include "lib/flow.h"

#define DSCP_MAX	63
#define DSCP_OR_NONE	.min = 1, .max = DSCP_MAX, .choices = CHOICES({ "none", 0 })

struct aggregate {
	struct val_addr aggregator, deaggregator, prefix;
	struct val_num dscp, role, state, bandwidth, used, flows, waiting, resizes, floor;
	struct val_num configured, owner;
	struct val_text lsp;
	struct flow_error error;
};

/* The agent's. */
struct forecast {
	struct val_num interval, history;
};

extern const struct object aggregate_object, aggregate_map_object, static_aggregate_object,
	forecast_object;

#endif
