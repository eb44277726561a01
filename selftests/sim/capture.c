// SPDX-License-Identifier: GPL-2.0
/* What the routers send, as a pcap file of raw IP that the cases append to. */
#include <linux/jhash.h>
#include <net/checksum.h>
#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <pcap/pcap.h>

#include "internal.h"

#define UNSAMPLED	100
#define SHAPES		(1 << 16)

static pcap_dumper_t *dumper;
static bool sampling;

void sim_capture_open(const char *path, bool sample)
{
	static pcap_t *link;

	link = pcap_open_dead(DLT_RAW, U16_MAX);
	dumper = pcap_dump_open(link, path);
	if (!dumper)
		FAIL("%s", pcap_geterr(link));
	pcap_dump_flush(dumper);
	sampling = sample;
}

u32 sim_shape(const void *data, u32 len)
{
	const struct rsvp_hdr *hdr;
	const struct rsvp_obj *obj;
	struct rsvp_msg msg;
	u32 shape;

	if (rsvp_msg_parse(&msg, data, len) != RSVP_PARSE_OK)
		return jhash_1word(len, 0);
	shape = msg.type;
	if (msg.type == RSVP_MSG_BUNDLE)
		rsvp_bundle_for_each(hdr, &msg)
			shape = jhash_2words(hdr->type, 0, RSVP_MSG_BUNDLE);
	rsvp_objs_for_each(obj, msg.objs)
		shape = jhash_3words(obj->class_num, obj->ctype, fls(rsvp_obj_len(obj)), shape);
	return shape;
}

static bool is_wanted(const struct rsvp_packet *packet)
{
	static bool seen[SHAPES];
	static u64 count;
	bool *known = &seen[sim_shape(packet->data, packet->len) % SHAPES];
	bool wanted = !sampling || count++ < UNSAMPLED || !*known;

	*known = true;
	return wanted;
}

static void put_ipv4(u8 *frame, const struct rsvp_packet *packet, u32 header_len)
{
	struct iphdr *ip = (void *)frame;

	*ip = (struct iphdr){
		.version = 4,
		.ihl = header_len / 4,
		.tot_len = htons(header_len + packet->len),
		.ttl = packet->ttl,
		.protocol = packet->level ? RSVP_IPPROTO_E2E_IGNORE : IPPROTO_RSVP,
		.saddr = rsvp_addr_to_v4(&packet->src),
		.daddr = rsvp_addr_to_v4(&packet->dst),
	};
	memcpy(ip + 1, (u8[]){ IPOPT_RA, 4, 0, rsvp_alert_of_level(true, packet->level) }, 4);
	ip->check = ip_compute_csum(frame, header_len);
}

static void put_ipv6(u8 *frame, const struct rsvp_packet *packet, u32 header_len)
{
	struct ip6_hdr *ip = (void *)frame;

	ip->ip6_flow = htonl(6 << 28);
	ip->ip6_plen = htons(header_len - sizeof(*ip) + packet->len);
	ip->ip6_nxt = packet->router_alert ? IPPROTO_HOPOPTS : IPPROTO_RSVP;
	ip->ip6_hlim = packet->ttl;
	memcpy(&ip->ip6_src, &packet->src, sizeof(ip->ip6_src));
	memcpy(&ip->ip6_dst, &packet->dst, sizeof(ip->ip6_dst));
	memcpy(ip + 1, (u8[]){
		packet->level ? RSVP_IPPROTO_E2E_IGNORE : IPPROTO_RSVP, 0, IP6OPT_ROUTER_ALERT, 2,
		0, rsvp_alert_of_level(false, packet->level), IP6OPT_PADN, 0
	}, 8);
}

void sim_capture(const struct rsvp_packet *packet)
{
	static u8 frame[U16_MAX] __aligned(4);
	u32 header_len = sim_header_len(packet);
	struct pcap_pkthdr record = {
		.ts = { .tv_sec = sim.now / 1000, .tv_usec = sim.now % 1000 * 1000 },
		.caplen = header_len + packet->len,
		.len = header_len + packet->len,
	};

	if (!dumper || !is_wanted(packet))
		return;
	/* Without Router Alert, the message overwrites the option. */
	if (rsvp_addr_is_v4(&packet->dst))
		put_ipv4(frame, packet, header_len);
	else
		put_ipv6(frame, packet, header_len);
	memcpy(frame + header_len, packet->data, packet->len);
	pcap_dump((u_char *)dumper, &record, frame);
	pcap_dump_flush(dumper);
}
