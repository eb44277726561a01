// SPDX-License-Identifier: GPL-2.0
#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct neighbor, member, type, RSVP_A_NEIGHBOR_##attr, __VA_ARGS__)
#define CAPABILITY(member, attr, name) \
	ROW(member, switch, attr, F_CAPABILITY, .word = (name), YES_NO)

static const struct field neighbor_fields[] = {
	ROW(address, addr, ADDRESS, F_FILTER | F_BARE | F_COLUMN, .word = "address",
	    .help = "the neighbour"),
	ROW(ifname, dev, IFINDEX, F_FILTER | F_COLUMN, .word = "dev", .help = "its interface"),
	ROW(hello_state, choice, HELLO_STATE, F_COLUMN,
	    .choices = CHOICES({ "off", RSVP_HELLO_STATE_OFF }, { "init", RSVP_HELLO_STATE_INIT },
			       { "up", RSVP_HELLO_STATE_UP }, { "down", RSVP_HELLO_STATE_DOWN })),
	ROW(uptime, age, UPTIME, F_COLUMN),
	ROW(flaps, number, FLAPS, F_COLUMN),
	ROW(epoch, number, EPOCH, F_COLUMN),
	ROW(rx_states, number, RX_STATES, F_COLUMN),
	ROW(tx_states, number, TX_STATES, F_COLUMN),
	ROW(waiting, number, WAITING, F_COLUMN),
	ROW(retransmissions, number, RETRANSMISSIONS, F_COLUMN),

	ROW(local_address, addr, LOCAL_ADDRESS, 0),
	ROW(node_id, addr, NODE_ID, 0),
	ROW(on_link, switch, ON_LINK, 0, YES_NO),
	ROW(last_heard, age, LAST_HEARD, 0),
	ROW(hello_interval, time, HELLO_INTERVAL, 0, OR_OFF),
	ROW(local_instance, mask, LOCAL_INSTANCE, 0),
	ROW(remote_instance, mask, REMOTE_INSTANCE, 0),
	ROW(refresh, time, REFRESH, 0),
	ROW(restart_phase, choice, RESTART_PHASE, 0, RESTART_PHASES),
	ROW(restart_time_left, time, RESTART_TIME_LEFT, 0),
	ROW(recovered, number, RECOVERED, 0),
	ROW(unrecovered, number, UNRECOVERED, 0),
	ROW(restart_time, time, RESTART_TIME, 0, OR_INFINITE),
	ROW(recovery_time, time, RECOVERY_TIME, 0),
	CAPABILITY(refresh_reduction, REFRESH_REDUCTION, "refresh-reduction"),
	CAPABILITY(reliable, RELIABLE, "reliable"),
	CAPABILITY(ri_rsvp, RI_RSVP, "ri-rsvp"),
	CAPABILITY(flow_control, FLOW_CONTROL, "flow-control"),
	CAPABILITY(recovery_path, RECOVERY_PATH, "recovery-path"),
	CAPABILITY(authenticated, AUTHENTICATED, "authenticated"),
	ROW(unacknowledged, number, UNACKNOWLEDGED, 0),
	ROW(rx_messages, number, RX_MESSAGES, F_COUNTER),
	ROW(tx_messages, number, TX_MESSAGES, F_COUNTER),
	ROW(auth_failures, number, AUTH_FAILURES, F_COUNTER),
};

const struct object neighbor_object = {
	.name = "neighbor",
	.help = "the routers that this one exchanges messages with",
	.schema = &(const struct schema)SCHEMA(struct neighbor, neighbor_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_NEIGHBOR_GET, "list neighbours, their state and capabilities"),
		{}
	},
};
