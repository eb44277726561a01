// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <err.h>
#include <fcntl.h>
#include <netinet/ip.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "peer.h"

#define TTL		255
#define ROUTER_ALERT	0x94040000
#define SOCKET_BUFFER	(32 << 20)

u64 clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

static struct rsvp_addr parse_address(const char *text)
{
	struct in_addr addr;

	if (!text || inet_pton(AF_INET, text, &addr) != 1)
		errx(1, "a neighbour is NETNS,ADDRESS,ROUTER, with IPv4 addresses");
	return rsvp_addr_from_v4(addr.s_addr);
}

static void enter_namespace(const char *name)
{
	char path[256];
	int fd;

	snprintf(path, sizeof(path), "/run/netns/%s", name);
	fd = open(path, O_RDONLY);
	if (fd < 0 || setns(fd, CLONE_NEWNET))
		err(1, "%s", path);
	close(fd);
}

void peer_open(struct peer *peer, char *place)
{
	int on = 1, size = SOCKET_BUFFER;

	enter_namespace(strsep(&place, ","));
	peer->addr = parse_address(strsep(&place, ","));
	peer->router = parse_address(place);
	peer->to.sin_family = AF_INET;
	peer->to.sin_addr.s_addr = rsvp_addr_to_v4(&peer->router);
	peer->instance = arc4random() | 1;
	peer->epoch = arc4random() & RSVP_EPOCH_MASK;

	peer->fd = socket(AF_INET, SOCK_RAW, IPPROTO_RSVP);
	if (peer->fd < 0 || setsockopt(peer->fd, IPPROTO_IP, IP_HDRINCL, &on, sizeof(on)) ||
	    setsockopt(peer->fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)) ||
	    setsockopt(peer->fd, SOL_SOCKET, SO_SNDBUFFORCE, &size, sizeof(size)))
		err(1, "raw socket");
}

static void send_packets(struct peer *peer)
{
	u32 done = 0;

	while (done < peer->n_packets) {
		int sent = sendmmsg(peer->fd, peer->headers + done, peer->n_packets - done, 0);

		if (sent < 0)
			err(1, "send");
		done += sent;
	}
	peer->n_packets = 0;
}

static void queue_packet(struct peer *peer, struct rsvp_writer *w, const struct rsvp_addr *endpoint)
{
	u32 i = peer->n_packets++, header_len = sizeof(struct iphdr) + (endpoint ? 4 : 0);
	struct iphdr *ip = (void *)peer->packets[i];

	if (rsvp_msg_finish(w) < 0)
		errx(1, "a message does not fit the MTU");
	*ip = (struct iphdr){
		.version = 4,
		.ihl = header_len / 4,
		.ttl = TTL,
		.protocol = IPPROTO_RSVP,
		.saddr = rsvp_addr_to_v4(&peer->addr),
		.daddr = rsvp_addr_to_v4(endpoint ?: &peer->router),
	};
	*(__be32 *)(ip + 1) = htonl(ROUTER_ALERT);
	memcpy(peer->packets[i] + header_len, w->buf, w->len);

	peer->vectors[i] = (struct iovec){ ip, header_len + w->len };
	peer->headers[i].msg_hdr = (struct msghdr){
		.msg_name = &peer->to,
		.msg_namelen = sizeof(peer->to),
		.msg_iov = &peer->vectors[i],
		.msg_iovlen = 1,
	};
	if (peer->n_packets == PEER_BATCH)
		send_packets(peer);
}

static void start(const struct peer *peer, struct rsvp_writer *w, u8 *buf, u8 type)
{
	rsvp_writer_init(w, buf, PEER_MTU - sizeof(struct iphdr) - 4);
	rsvp_msg_begin(w, type, peer->capable ? RSVP_MSG_F_REFRESH_REDUCTION : 0, TTL);
}

static void close_bundle(struct peer *peer)
{
	if (peer->open_bundle.len)
		queue_packet(peer, &peer->open_bundle, NULL);
	peer->open_bundle.len = 0;
}

struct rsvp_writer *peer_begin(struct peer *peer, u8 type, u32 id)
{
	struct rsvp_message_id message_id = {
		.epoch = peer->epoch,
		.id = id,
		.flags = peer->refreshing ? 0 : RSVP_MESSAGE_ID_F_ACK_DESIRED,
	};

	start(peer, &peer->message, peer->message_buf, type);
	if (id && peer->capable)
		rsvp_put_message_id(&peer->message, &message_id);
	return &peer->message;
}

void peer_end(struct peer *peer, const struct rsvp_addr *endpoint)
{
	struct rsvp_writer *w = &peer->message, *bundle = &peer->open_bundle;

	if (!peer->bundle || peer->refreshing || w->len > PEER_MTU / 2) {
		close_bundle(peer);
		queue_packet(peer, w, endpoint);
		return;
	}
	if (bundle->len && rsvp_writer_room(bundle) < w->len)
		close_bundle(peer);
	if (!bundle->len)
		start(peer, bundle, peer->bundle_buf, RSVP_MSG_BUNDLE);
	rsvp_msg_finish(w);
	rsvp_put_bytes(bundle, w->buf, w->len);
}

static void send_acks(struct peer *peer)
{
	struct rsvp_writer *w = peer_begin(peer, RSVP_MSG_ACK, 0);
	u32 i;

	for (i = 0; i < peer->n_acks; i++)
		rsvp_put_ack(w, peer->router_epoch, peer->acks[i]);
	if (peer->n_acks)
		queue_packet(peer, w, NULL);
	peer->n_acks = 0;
}

void peer_flush(struct peer *peer)
{
	send_acks(peer);
	close_bundle(peer);
	send_packets(peer);
}

static void answer_hello(struct peer *peer, const struct rsvp_msg *msg)
{
	struct peer_counts *counts = &peer->counts;
	struct rsvp_hello hello;
	u64 now = clock_now();

	rsvp_get_hello(rsvp_msg_obj(msg, RSVP_CLASS_HELLO), &hello);
	if (counts->hellos++) {
		counts->hello_restarts += hello.src_instance != peer->router_instance;
		counts->longest_hello_gap = max(counts->longest_hello_gap, now - peer->last_hello);
	}
	peer->router_instance = hello.src_instance;
	peer->last_hello = now;
	if (hello.ack)
		return;
	hello = (struct rsvp_hello){ peer->instance, hello.src_instance, true };
	rsvp_put_hello(peer_begin(peer, RSVP_MSG_HELLO, 0), &hello);
	queue_packet(peer, &peer->message, NULL);
}

static void take_summary(struct peer *peer, const struct rsvp_obj *obj)
{
	struct rsvp_id_list list;
	u32 i;

	rsvp_get_id_list(obj, &list);
	peer->counts.srefresh_ids += list.count;
	for (i = 0; i < list.count; i++)
		peer->on_summary(peer, ntohl(list.ids[i]));
}

static void take_message(struct peer *peer, const void *data, u32 len, u32 overhead)
{
	struct rsvp_message_id id = {};
	const struct rsvp_hdr *inner;
	const struct rsvp_obj *obj;
	struct rsvp_msg msg;

	if (rsvp_msg_parse(&msg, data, len) != RSVP_PARSE_OK)
		errx(1, "the router sent a malformed message");
	if (msg.type == RSVP_MSG_BUNDLE) {
		rsvp_bundle_for_each(inner, &msg)
			take_message(peer, inner, rsvp_hdr_len(inner), overhead);
		return;
	}

	rsvp_objs_for_each(obj, msg.objs) {
		if (obj->class_num == RSVP_CLASS_MESSAGE_ID && peer->capable)
			rsvp_get_message_id(obj, &id);
		else if (obj->class_num == RSVP_CLASS_MESSAGE_ID_ACK)
			peer->counts.nacks += obj->ctype == RSVP_CTYPE_NACK;
		else if (obj->class_num == RSVP_CLASS_MESSAGE_ID_LIST)
			take_summary(peer, obj);
	}
	if (id.flags & RSVP_MESSAGE_ID_F_ACK_DESIRED) {
		if (peer->n_acks == PEER_ACKS)
			send_acks(peer);
		peer->router_epoch = id.epoch;
		peer->acks[peer->n_acks++] = id.id;
	}

	if (msg.type == RSVP_MSG_SREFRESH)
		peer->counts.srefresh_bytes += len + overhead;
	else if (msg.type == RSVP_MSG_HELLO)
		answer_hello(peer, &msg);
	else if (rsvp_msg_obj(&msg, RSVP_CLASS_SESSION))
		peer->on_message(peer, &msg, id.id);
}

void peer_receive(struct peer *peer)
{
	static u8 packets[PEER_BATCH][2 * PEER_MTU] __aligned(4);
	struct mmsghdr headers[PEER_BATCH];
	struct iovec vectors[PEER_BATCH];
	int i, count;

	for (i = 0; i < PEER_BATCH; i++) {
		vectors[i] = (struct iovec){ packets[i], sizeof(packets[i]) };
		headers[i].msg_hdr = (struct msghdr){ .msg_iov = &vectors[i], .msg_iovlen = 1 };
	}
	count = recvmmsg(peer->fd, headers, PEER_BATCH, MSG_DONTWAIT, NULL);
	for (i = 0; i < count; i++) {
		u32 header_len = ((struct iphdr *)packets[i])->ihl * 4;

		take_message(peer, packets[i] + header_len, headers[i].msg_len - header_len,
			     header_len);
	}
}
