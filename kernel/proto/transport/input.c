// SPDX-License-Identifier: GPL-2.0
/* A packet's way from the host to the state machines. */
#include "proto/transport/integrity.h"
#include "proto/transport/queue.h"

/* Messages that we may send, beyond the pace, for each one that we receive. */
#define ANSWERS_PER_MESSAGE 2

static bool is_unicast(const struct rsvp_addr *addr)
{
	if (rsvp_addr_is_zero(addr) || rsvp_addr_is_multicast(addr))
		return false;
	return !rsvp_addr_is_v4(addr) || rsvp_addr_to_v4(addr) != cpu_to_be32(U32_MAX);
}

/* Nothing is validated yet. A Bundle is sorted by its IP source. */
bool rsvp_classify(const struct rsvp_packet *packet, struct rsvp_addr *from)
{
	const struct rsvp_hdr *hdr = packet->data;
	u32 offset = sizeof(*hdr);

	*from = packet->src;
	if (packet->len < sizeof(*hdr))
		return false;
	if (hdr->type > RSVP_MSG_RESV_CONF)
		return rsvp_type_is_urgent(hdr->type);

	while (offset + sizeof(struct rsvp_obj) <= packet->len) {
		const struct rsvp_obj *obj = packet->data + offset;
		u32 len = rsvp_obj_len(obj);

		if (!len || len % 4 || len > packet->len - offset)
			break;
		if (obj->class_num == RSVP_CLASS_HOP) {
			u32 size = rsvp_ctype_is_v4(obj->ctype) ? 4 : 16;

			if (len >= sizeof(*obj) + size)
				*from = rsvp_addr_from_bytes(obj->body, size);
			break;
		}
		offset += len;
	}
	return false;
}

static enum rsvp_stat parse_failure(enum rsvp_parse_result result)
{
	switch (result) {
	case RSVP_PARSE_SHORT:
	case RSVP_PARSE_LENGTH:
		return RSVP_STAT_DROP_TRUNCATED;
	case RSVP_PARSE_VERSION:
		return RSVP_STAT_DROP_VERSION;
	case RSVP_PARSE_CHECKSUM:
		return RSVP_STAT_DROP_CHECKSUM;
	case RSVP_PARSE_UNKNOWN_TYPE:
		return RSVP_STAT_DROP_UNKNOWN_TYPE;
	case RSVP_PARSE_MISSING_OBJECT:
		return RSVP_STAT_DROP_MISSING_OBJECT;
	default:
		return RSVP_STAT_DROP_MALFORMED;
	}
}

static bool parse(struct rsvp_router *r, struct rsvp_msg *msg, const void *data,
		  u32 len)
{
	enum rsvp_parse_result result = rsvp_msg_parse(msg, data, len);

	if (result != RSVP_PARSE_OK) {
		rsvp_drop(r, parse_failure(result));
		return false;
	}
	rsvp_count_message(r, msg->type, false);
	/* The others are lists, which a peer fills to its MTU whatever we set. */
	if (rsvp_type_has_state(msg->type) && len > r->config.max.message_size) {
		rsvp_drop(r, RSVP_STAT_LIMIT_MESSAGE_SIZE);
		return false;
	}
	/* No error message could answer these. */
	if (msg->type > RSVP_MSG_RESV_CONF && msg->refusal.code) {
		rsvp_drop(r, RSVP_STAT_DROP_UNKNOWN_OBJECT);
		return false;
	}
	return true;
}

static bool find_sender(struct rsvp_router *r, struct rsvp_link *link,
			const struct rsvp_in *in, struct rsvp_addr *sender)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(&in->msg, RSVP_CLASS_HOP);
	struct rsvp_hop hop = { .addr = in->src };

	if (obj && rsvp_type_has_state(in->msg.type))
		rsvp_get_hop(obj, &hop);
	*sender = hop.addr;
	if (!is_unicast(sender))
		return false;
	if (in->msg.type != RSVP_MSG_HELLO || rsvp_remote_speaks(r, link, in, sender))
		return true;
	/* A router id stands for a neighbour only if it is one hop away. */
	return rsvp_hello_sender(r, link, &in->src, sender) &&
	       (rsvp_addr_equal(sender, &in->src) || in->ttl == in->msg.send_ttl);
}

static void note_epoch(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch)
{
	if (nbr->has_epoch && nbr->epoch != epoch) {
		rsvp_count(r, RSVP_STAT_EPOCH_CHANGES);
		rsvp_output_doubt(r, nbr);
	}
	nbr->has_epoch = true;
	nbr->epoch = epoch;
}

/* RFC 2961 2: every message tells what its sender supports. */
static void note_sender(struct rsvp_router *r, const struct rsvp_in *in)
{
	bool capable = in->msg.flags & RSVP_MSG_F_REFRESH_REDUCTION;
	struct rsvp_nbr *nbr = in->nbr;
	bool uses_ids;

	nbr->rx_messages++;
	nbr->last_heard = r->now;
	rsvp_bucket_refund(&nbr->out.pace, ANSWERS_PER_MESSAGE);
	if (in->has_id)
		note_epoch(r, nbr, in->epoch);

	uses_ids = in->has_id || rsvp_msg_obj(&in->msg, RSVP_CLASS_MESSAGE_ID_ACK) ||
		   (nbr->uses_ids && capable == nbr->capable);
	if (nbr->heard && capable == nbr->capable && uses_ids == nbr->uses_ids)
		return;
	if (!nbr->heard && in->msg.type != RSVP_MSG_HELLO)
		rsvp_hello_kick(r, nbr);
	nbr->heard = true;
	nbr->capable = capable;
	nbr->uses_ids = uses_ids;
	if (capable || uses_ids)
		nbr->refuses_ids = false;
	rsvp_nbr_changed(r, nbr);
}

static void receive_acks(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_message_id ack;
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, in->msg.objs) {
		bool nack = obj->ctype == RSVP_CTYPE_NACK;

		if (obj->class_num != RSVP_CLASS_MESSAGE_ID_ACK ||
		    !rsvp_obj_is_valid(obj))
			continue;
		rsvp_count(r, nack ? RSVP_STAT_RX_NACKS : RSVP_STAT_RX_ACKS);
		rsvp_get_message_id(obj, &ack);
		if (ack.epoch != r->transport.epoch)
			continue;
		if (nack)
			rsvp_tx_nacked(r, in, ack.id);
		else
			rsvp_tx_acked(r, in, ack.id);
	}
}

static void receive_srefresh(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_link *other = in->remote ? rsvp_link_find(r, in->ifindex) : RSVP_REMOTE;
	struct rsvp_nbr *twin = rsvp_nbr_find(r, other, &in->nbr->addr);
	const struct rsvp_obj *obj;
	struct rsvp_id_list list;

	rsvp_objs_for_each(obj, in->msg.objs) {
		if (obj->class_num != RSVP_CLASS_MESSAGE_ID_LIST ||
		    !rsvp_obj_is_valid(obj))
			continue;
		rsvp_get_id_list(obj, &list);
		note_epoch(r, in->nbr, list.epoch);
		if (obj->ctype == RSVP_CTYPE_ID_LIST)
			rsvp_rx_summary(r, in->nbr, twin, &list);
		else
			rsvp_multicast_summary(r, in, obj);
	}
}

static void stop_ids(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (nbr->refuses_ids)
		return;
	nbr->refuses_ids = true;
	nbr->uses_ids = false;
	rsvp_nbr_changed(r, nbr);
	rsvp_output_resync(r, nbr);
}

/* RFC 2961 4.8. From a capable neighbour, such an error is only passed on. */
static bool consume_id_refusal(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(&in->msg, RSVP_CLASS_ERROR_SPEC);
	struct rsvp_link *link = in->nbr->link;
	struct rsvp_error_spec error;
	struct rsvp_nbr *nbr;

	if (!obj || in->nbr->capable)
		return false;
	rsvp_get_error_spec(obj, &error);
	if (error.code != RSVP_ERR_UNKNOWN_CLASS ||
	    error.value >> 8 != RSVP_CLASS_MESSAGE_ID)
		return false;
	rsvp_count(r, RSVP_STAT_MESSAGE_ID_REFUSED);
	stop_ids(r, in->nbr);
	/* We may know the same router by an address that it never speaks from. */
	list_for_each_entry(nbr, &link->nbrs, node)
		if (!nbr->heard && nbr->out.acking != RSVP_ACKING_YES)
			stop_ids(r, nbr);
	return true;
}

/* RFC 2961 4.5: a message that is out of order gets no ack either. */
static int deliver(struct rsvp_router *r, const struct rsvp_in *in)
{
	u64 out_of_order = r->stats[RSVP_STAT_DROP_OUT_OF_ORDER];
	struct rsvp_transport *t = &r->transport;
	int err;

	t->sender = in->nbr;
	t->answer_lost = false;
	err = t->ops->receive(r, in);
	t->sender = NULL;
	if (t->answer_lost || r->stats[RSVP_STAT_DROP_OUT_OF_ORDER] != out_of_order)
		return -EAGAIN;
	return err;
}

static int dispatch(struct rsvp_router *r, const struct rsvp_in *in)
{
	switch (in->msg.type) {
	case RSVP_MSG_HELLO:
		return rsvp_hello_receive(r, in);
	case RSVP_MSG_SREFRESH:
		receive_srefresh(r, in);
		return 0;
	case RSVP_MSG_ACK:
	case RSVP_MSG_RESPONSE:
		return 0;
	case RSVP_MSG_PATH_ERR:
	case RSVP_MSG_RESV_ERR:
		return consume_id_refusal(r, in) ? 0 : deliver(r, in);
	default:
		return deliver(r, in);
	}
}

static void receive_from_nbr(struct rsvp_router *r, struct rsvp_in *in)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(&in->msg, RSVP_CLASS_MESSAGE_ID);
	struct rsvp_message_id id = {};

	/* It has yet to learn that we have restarted, and will then start afresh. */
	if (unlikely(in->nbr->grace.unsynced) && in->msg.type != RSVP_MSG_HELLO &&
	    in->msg.type != RSVP_MSG_RESPONSE) {
		rsvp_drop(r, RSVP_STAT_DROP_UNSYNCHRONIZED);
		return;
	}
	in->has_id = obj && in->msg.type != RSVP_MSG_ACK;
	if (in->has_id)
		rsvp_get_message_id(obj, &id);
	in->epoch = id.epoch;
	in->id = id.id;

	note_sender(r, in);
	if (rsvp_msg_obj(&in->msg, RSVP_CLASS_MESSAGE_ID_ACK))
		receive_acks(r, in);
	if (!dispatch(r, in) && (id.flags & RSVP_MESSAGE_ID_F_ACK_DESIRED))
		rsvp_ack(r, in->nbr, id.epoch, id.id, rsvp_multicast_delay(r, in));
}

static void receive_message(struct rsvp_router *r, struct rsvp_link *link,
			    struct rsvp_in *in)
{
	bool secured = false;
	struct rsvp_addr sender;

	if (!find_sender(r, link, in, &sender)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_NBR);
		return;
	}
	in->ifindex = link->ifindex;
	in->remote = rsvp_remote_speaks(r, link, in, &sender);
	if (in->remote)
		link = rsvp_remote_key_link(r, link, &sender);
	if (in->msg.type == RSVP_MSG_CHALLENGE) {
		rsvp_integrity_answer(r, link, in);
		return;
	}
	if (rsvp_keys_cover(link, &sender)) {
		if (!rsvp_integrity_check(r, link, &sender, in))
			return;
		secured = true;
	}

	in->nbr = rsvp_nbr_get_sender(r, in->remote ? RSVP_REMOTE : link, &sender);
	if (IS_ERR(in->nbr)) {
		if (PTR_ERR(in->nbr) == -ENOMEM)
			rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		else if (PTR_ERR(in->nbr) == -EADDRNOTAVAIL)
			rsvp_drop(r, RSVP_STAT_DROP_BAD_NBR);
		return;
	}
	in->nbr->verified = secured;
	receive_from_nbr(r, in);
	rsvp_nbr_put(r, in->nbr);
}

/* RFC 2961 3.4. The plain routers that the Bundle crossed count for each part. */
static void receive_bundle(struct rsvp_router *r, struct rsvp_link *link,
			   const struct rsvp_in *bundle)
{
	u8 crossed = max(bundle->msg.send_ttl - bundle->ttl, 0);
	struct rsvp_in in = { .src = bundle->src, .dst = bundle->dst };
	const struct rsvp_hdr *hdr;

	rsvp_bundle_for_each(hdr, &bundle->msg) {
		if (!parse(r, &in.msg, hdr, rsvp_hdr_len(hdr)))
			continue;
		in.ttl = in.msg.send_ttl - min(in.msg.send_ttl, crossed);
		receive_message(r, link, &in);
	}
}

static bool is_foreign(struct rsvp_router *r, const struct rsvp_addr *addr)
{
	return is_unicast(addr) && !rsvp_addr_is_link_local(addr) &&
	       !rsvp_host_is_local(r->host, addr, rsvp_addr_bits(addr));
}

/*
 * RFC 3473 4.3. Only one with Router Alert comes here on its way to another,
 * and has then not been through IP's checks of its source.
 */
static void forward_notify(struct rsvp_router *r, struct rsvp_packet packet)
{
	packet.ifindex = 0;
	packet.via = (struct rsvp_addr){};
	if (packet.ttl-- <= 1 || !is_foreign(r, &packet.src) || !is_foreign(r, &packet.dst) ||
	    rsvp_host_send(r->host, &packet))
		rsvp_drop(r, RSVP_STAT_DROP_NOT_FOR_US);
	else
		rsvp_count(r, RSVP_STAT_NOTIFY_FORWARDED);
}

void rsvp_receive(struct rsvp_router *r, const struct rsvp_packet *packet)
{
	struct rsvp_link *link = rsvp_link_find(r, packet->ifindex);
	struct rsvp_in in = {
		.src = packet->src,
		.dst = packet->dst,
		.ttl = packet->ttl,
		.router_alert = packet->router_alert,
		.level = packet->level,
	};

	rsvp_enter(r);
	rsvp_count(r, RSVP_STAT_RX_PACKETS);
	r->stats[RSVP_STAT_RX_BYTES] += packet->len;
	if (!link || !rsvp_link_usable(link)) {
		rsvp_drop(r, link ? RSVP_STAT_DROP_LINK_DOWN :
				    RSVP_STAT_DROP_NO_INTERFACE);
		return;
	}
	if (!parse(r, &in.msg, packet->data, packet->len) ||
	    (unlikely(packet->level) && !r->transport.ops->screen(r, packet, &in.msg)))
		return;
	if (in.msg.type == RSVP_MSG_BUNDLE)
		receive_bundle(r, link, &in);
	else if (in.msg.type == RSVP_MSG_NOTIFY &&
		 !rsvp_host_is_local(r->host, &in.dst, rsvp_addr_bits(&in.dst)))
		forward_notify(r, *packet);
	else
		receive_message(r, link, &in);
}
