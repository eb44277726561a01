/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The transport's counters. A Bundle counts as one packet and one message, and
 * each message within it counts as well. The host counts the drops from
 * DROP_INPUT_QUEUE to DROP_IPSEC_POLICY, which the engine never sees.
 */
#ifndef _RSVP_TRANSPORT_STATS_H
#define _RSVP_TRANSPORT_STATS_H

#define RSVP_TRANSPORT_STATS(X)						\
	X(RX_PACKETS,		"rx_packets")				\
	X(RX_BYTES,		"rx_bytes")				\
	X(RX_PATH,		"rx_path")				\
	X(RX_RESV,		"rx_resv")				\
	X(RX_PATH_ERR,		"rx_path_err")				\
	X(RX_RESV_ERR,		"rx_resv_err")				\
	X(RX_PATH_TEAR,		"rx_path_tear")				\
	X(RX_RESV_TEAR,		"rx_resv_tear")				\
	X(RX_RESV_CONF,		"rx_resv_conf")				\
	X(RX_BUNDLE,		"rx_bundle")				\
	X(RX_ACK,		"rx_ack")				\
	X(RX_SREFRESH,		"rx_srefresh")				\
	X(RX_HELLO,		"rx_hello")				\
	X(RX_NOTIFY,		"rx_notify")				\
	X(RX_CHALLENGE,		"rx_challenge")				\
	X(RX_RESPONSE,		"rx_response")				\
	X(RX_RECOVERY_PATH,	"rx_recovery_path")			\
	X(TX_PACKETS,		"tx_packets")				\
	X(TX_BYTES,		"tx_bytes")				\
	X(TX_PATH,		"tx_path")				\
	X(TX_RESV,		"tx_resv")				\
	X(TX_PATH_ERR,		"tx_path_err")				\
	X(TX_RESV_ERR,		"tx_resv_err")				\
	X(TX_PATH_TEAR,		"tx_path_tear")				\
	X(TX_RESV_TEAR,		"tx_resv_tear")				\
	X(TX_RESV_CONF,		"tx_resv_conf")				\
	X(TX_BUNDLE,		"tx_bundle")				\
	X(TX_ACK,		"tx_ack")				\
	X(TX_SREFRESH,		"tx_srefresh")				\
	X(TX_HELLO,		"tx_hello")				\
	X(TX_NOTIFY,		"tx_notify")				\
	X(TX_CHALLENGE,		"tx_challenge")				\
	X(TX_RESPONSE,		"tx_response")				\
	X(TX_RECOVERY_PATH,	"tx_recovery_path")			\
	X(RX_ACKS,		"rx_acks")				\
	X(RX_NACKS,		"rx_nacks")				\
	X(RX_SREFRESH_IDS,	"rx_srefresh_ids")			\
	X(TX_ACKS,		"tx_acks")				\
	X(TX_NACKS,		"tx_nacks")				\
	X(TX_SREFRESH_IDS,	"tx_srefresh_ids")			\
	X(TX_ERRORS,		"tx_errors")				\
	X(NOTIFY_FORWARDED,	"notify_forwarded")			\
	X(RETRANSMISSIONS,	"retransmissions")			\
	X(UNACKNOWLEDGED,	"unacknowledged")			\
	X(UNNOTICED_CHANGES,	"unnoticed_changes")			\
	X(MESSAGE_ID_REFUSED,	"message_id_refused")			\
	X(EPOCH_CHANGES,	"epoch_changes")			\
	X(HELLO_TIMEOUTS,	"hello_timeouts")			\
	X(HELLO_RESETS,		"hello_resets")				\
	X(NBR_WAITS,		"neighbor_waits")			\
	X(NBR_RESTARTS,		"neighbor_restarts")			\
	X(CHANNEL_FAULTS,	"control_channel_faults")		\
	X(LAST_KEY_EXPIRED,	"last_key_expired")			\
	X(DROP_INPUT_QUEUE,	"drop_input_queue")			\
	X(DROP_INPUT_MEMORY,	"drop_input_memory")			\
	X(DROP_IP_HEADER,	"drop_ip_header")			\
	X(DROP_IPSEC_POLICY,	"drop_ipsec_policy")			\
	X(DROP_NO_INTERFACE,	"drop_no_interface")			\
	X(DROP_LINK_DOWN,	"drop_link_down")			\
	X(DROP_TRUNCATED,	"drop_truncated")			\
	X(DROP_VERSION,		"drop_version")				\
	X(DROP_CHECKSUM,	"drop_checksum")			\
	X(DROP_UNKNOWN_TYPE,	"drop_unknown_type")			\
	X(DROP_MALFORMED,	"drop_malformed")			\
	X(DROP_MISSING_OBJECT,	"drop_missing_object")			\
	X(DROP_BAD_NBR,		"drop_bad_neighbor")			\
	X(DROP_NOT_FOR_US,	"drop_not_for_us")			\
	X(DROP_UNSYNCHRONIZED,	"drop_unsynchronized")			\
	X(DROP_AUTH_MISSING,	"drop_auth_missing")			\
	X(DROP_AUTH_KEY,	"drop_auth_key")			\
	X(DROP_AUTH_DIGEST,	"drop_auth_digest")			\
	X(DROP_AUTH_REPLAY,	"drop_auth_replay")			\
	X(DROP_AUTH_HANDSHAKE,	"drop_auth_handshake")			\
	X(LIMIT_NBRS,		"limit_neighbors")			\
	X(LIMIT_OUTPUT_QUEUE,	"limit_output_queue")			\
	X(LIMIT_ACK_QUEUE,	"limit_ack_queue")			\
	X(LIMIT_MESSAGE_SIZE,	"limit_message_size")			\
	X(LIMIT_ERROR_RATE,	"limit_error_rate")			\
	X(LIMIT_NACK_RATE,	"limit_nack_rate")			\
	X(LIMIT_REPLY_RATE,	"limit_reply_rate")

#endif
