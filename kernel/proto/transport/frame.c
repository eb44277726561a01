// SPDX-License-Identifier: GPL-2.0
#include "proto/router.h"
#include "proto/transport/integrity.h"

#define HDR_LEN		((u32)sizeof(struct rsvp_hdr))
#define SEND_TTL	255
/* Below this, fragments are the lesser evil. */
#define MTU_MIN		256

/* What goes into one message. */
struct parts {
	const struct rsvp_link *link;
	const struct rsvp_packet *packet;
	const struct rsvp_message_id *id;
	struct rsvp_key *key;
	struct rsvp_nbr *nbr;
	u32 acks;
	u8 type;
};

#define TYPE_STATS(type) \
	[RSVP_MSG_##type] = { RSVP_STAT_RX_##type, RSVP_STAT_TX_##type }

static const u8 type_stats[][2] = {
	TYPE_STATS(PATH),	TYPE_STATS(RESV),
	TYPE_STATS(PATH_ERR),	TYPE_STATS(RESV_ERR),
	TYPE_STATS(PATH_TEAR),	TYPE_STATS(RESV_TEAR),
	TYPE_STATS(RESV_CONF),	TYPE_STATS(BUNDLE),
	TYPE_STATS(ACK),	TYPE_STATS(SREFRESH),
	TYPE_STATS(HELLO),	TYPE_STATS(CHALLENGE),
	TYPE_STATS(RESPONSE),	TYPE_STATS(NOTIFY),
	TYPE_STATS(RECOVERY_PATH),
};

void rsvp_count_message(struct rsvp_router *r, u8 type, bool sent)
{
	rsvp_count(r, type_stats[type][sent]);
}

void rsvp_frame_address(const struct rsvp_nbr *nbr, struct rsvp_packet *packet)
{
	*packet = (struct rsvp_packet){
		.src = nbr->local,
		.dst = nbr->addr,
		.ifindex = nbr->link->ifindex,
		.ttl = SEND_TTL,
	};
	if (nbr->on_link)
		packet->via = nbr->addr;
}

static u32 ip_payload(const struct rsvp_nbr *nbr, bool router_alert)
{
	u32 mtu = clamp_t(u32, nbr->tunnel ? nbr->tunnel_mtu : nbr->link->status.mtu, MTU_MIN,
			  RSVP_MESSAGE_MAX);

	if (rsvp_addr_is_v4(&nbr->addr))
		return (mtu - (router_alert ? 24 : 20)) & ~3U;
	return (mtu - (router_alert ? 48 : 40)) & ~3U;
}

static u32 fill_len(const struct rsvp_nbr *nbr)
{
	return min_t(u32, ip_payload(nbr, false), RSVP_FILL_MAX);
}

static u32 overhead(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	return HDR_LEN + rsvp_integrity_len(rsvp_nbr_key(r, nbr));
}

u32 rsvp_frame_room(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	return ip_payload(nbr, true) - overhead(r, nbr) - RSVP_MESSAGE_ID_LEN;
}

u32 rsvp_frame_fill(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	return fill_len(nbr) - overhead(r, nbr);
}

static u8 header_flags(const struct rsvp_link *link)
{
	return link->config.refresh_reduction ? RSVP_MSG_F_REFRESH_REDUCTION : 0;
}

/* The order of RFC 2961 4.1. Returns the length, or zero. */
static u32 write_message(struct rsvp_router *r, const struct parts *parts,
			 u8 *buf, u32 size)
{
	struct rsvp_writer w;
	u8 *digest = NULL;

	rsvp_writer_init(&w, buf, size);
	rsvp_msg_begin(&w, parts->type, header_flags(parts->link),
		       parts->packet->ttl);
	if (parts->key)
		digest = rsvp_integrity_begin(r, parts->key, &w);
	if (parts->acks)
		rsvp_acks_put(r, parts->nbr, &w, parts->acks);
	if (parts->id)
		rsvp_put_message_id(&w, parts->id);
	if (parts->packet->len)
		rsvp_put_bytes(&w, parts->packet->data, parts->packet->len);
	if (rsvp_msg_close(&w) < 0) {
		rsvp_drop(r, RSVP_STAT_LIMIT_MESSAGE_SIZE);
		return 0;
	}
	if (digest && rsvp_integrity_sign(r, parts->key, &w, digest)) {
		rsvp_count(r, RSVP_STAT_TX_ERRORS);
		return 0;
	}
	rsvp_msg_finish(&w);
	rsvp_count_message(r, parts->type, true);
	return w.len;
}

/* What does not fit a neighbour's tunnel is routed, and so can be fragmented. */
static void transmit(struct rsvp_router *r, const struct rsvp_nbr *nbr, struct rsvp_packet packet,
		     const u8 *data, u32 len)
{
	if (nbr && nbr->tunnel && len <= ip_payload(nbr, packet.router_alert))
		packet.tunnel = nbr->tunnel;
	packet.data = data;
	packet.len = len;
	if (rsvp_host_send(r->host, &packet)) {
		rsvp_count(r, RSVP_STAT_TX_ERRORS);
		return;
	}
	rsvp_count(r, RSVP_STAT_TX_PACKETS);
	r->stats[RSVP_STAT_TX_BYTES] += len;
}

void rsvp_frame_flush(struct rsvp_router *r)
{
	struct rsvp_frame *frame = &r->transport.frame;
	struct rsvp_packet packet;
	struct rsvp_writer w;

	if (frame->count == 1) {
		transmit(r, frame->nbr, frame->first, frame->buf + HDR_LEN, frame->len);
	} else if (frame->count) {
		rsvp_frame_address(frame->nbr, &packet);
		rsvp_writer_init(&w, frame->buf, RSVP_MESSAGE_MAX);
		rsvp_msg_begin(&w, RSVP_MSG_BUNDLE,
			       header_flags(frame->nbr->link), packet.ttl);
		rsvp_put_space(&w, frame->len);
		rsvp_msg_finish(&w);
		rsvp_count_message(r, RSVP_MSG_BUNDLE, true);
		transmit(r, frame->nbr, packet, frame->buf, w.len);
	}
	frame->count = 0;
	frame->len = 0;
}

static void send_alone(struct rsvp_router *r, const struct parts *parts)
{
	u8 *buf = r->transport.frame.buf;
	u32 len;

	rsvp_frame_flush(r);
	len = write_message(r, parts, buf, RSVP_MESSAGE_MAX);
	if (len)
		transmit(r, parts->nbr, *parts->packet, buf, len);
}

static void send_bundled(struct rsvp_router *r, const struct parts *parts,
			 u32 len)
{
	struct rsvp_frame *frame = &r->transport.frame;

	if (frame->nbr != parts->nbr ||
	    HDR_LEN + frame->len + len > fill_len(parts->nbr))
		rsvp_frame_flush(r);
	if (!write_message(r, parts, frame->buf + HDR_LEN + frame->len, len))
		return;
	if (!frame->count++) {
		frame->nbr = parts->nbr;
		frame->first = *parts->packet;
	}
	frame->len += len;
}

static bool is_direct(const struct rsvp_nbr *nbr,
		      const struct rsvp_packet *packet)
{
	return rsvp_addr_equal(&packet->dst, &nbr->addr) &&
	       rsvp_addr_equal(&packet->src, &nbr->local);
}

/* RFC 2961 3.3. Hellos and Acks stay apart, so that they can overtake. */
static bool may_bundle(const struct parts *parts)
{
	const struct rsvp_link_config *config = &parts->link->config;
	const struct rsvp_nbr *nbr = parts->nbr;

	if (!config->refresh_reduction || !config->bundle || !nbr->capable ||
	    !rsvp_type_has_state(parts->type) || parts->packet->level)
		return false;
	if (parts->type == RSVP_MSG_PATH || parts->type == RSVP_MSG_PATH_TEAR)
		return nbr->on_link || rsvp_nbr_is_remote(nbr);
	return is_direct(nbr, parts->packet);
}

/* How many of the waiting ACKs fit in a message that has @len so far. */
static u32 acks_to_carry(const struct parts *parts, u32 len)
{
	const struct rsvp_nbr *nbr = parts->nbr;
	u32 limit;

	if (!nbr->acks.count || parts->type == RSVP_MSG_HELLO ||
	    parts->packet->router_alert || !is_direct(nbr, parts->packet))
		return 0;
	limit = fill_len(nbr);
	if (len >= limit)
		return 0;
	return min(nbr->acks.count, (limit - len) / RSVP_MESSAGE_ID_LEN);
}

void rsvp_frame_add(struct rsvp_router *r, struct rsvp_nbr *nbr, u8 type,
		    const struct rsvp_packet *packet,
		    const struct rsvp_message_id *id)
{
	struct parts parts = {
		.link = nbr->link,
		.packet = packet,
		.id = id,
		.key = rsvp_nbr_key(r, nbr),
		.nbr = nbr,
		.type = type,
	};
	u32 len = HDR_LEN + rsvp_integrity_len(parts.key) + packet->len +
		  (id ? RSVP_MESSAGE_ID_LEN : 0);

	parts.acks = acks_to_carry(&parts, len);
	len += parts.acks * RSVP_MESSAGE_ID_LEN;
	nbr->tx_messages++;
	if (may_bundle(&parts) && HDR_LEN + len <= fill_len(nbr))
		send_bundled(r, &parts, len);
	else
		send_alone(r, &parts);
}

void rsvp_frame_send(struct rsvp_router *r, const struct rsvp_link *link,
		     struct rsvp_key *key, u8 type,
		     const struct rsvp_packet *packet)
{
	struct parts parts = {
		.link = link,
		.packet = packet,
		.key = key,
		.type = type,
	};

	send_alone(r, &parts);
}
