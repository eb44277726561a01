// SPDX-License-Identifier: GPL-2.0
/*
 * The RSVP-TE Paths of real routers, from the captures in $RSVP_CAPTURES. Each
 * is replayed at a router that takes its addresses from the message.
 */
#include <glob.h>
#include <netinet/ip.h>
#include <pcap/pcap.h>

#include "peers.h"

#define ETHERNET_LEN	14

/* The RSVP message in an Ethernet frame with IPv4, beneath any labels. */
static bool unwrap(const u8 *frame, u32 len, struct rsvp_packet *packet)
{
	const u8 *pos = frame + ETHERNET_LEN, *end = frame + len;
	struct iphdr ip;

	if (len < ETHERNET_LEN + sizeof(ip))
		return false;
	if (!memcmp(pos - 2, "\x88\x47", 2))
		do
			pos += 4;
		while (pos + 4 <= end && !(pos[-2] & 1));
	else if (memcmp(pos - 2, "\x08\x00", 2))
		return false;
	if (pos + sizeof(ip) > end)
		return false;
	memcpy(&ip, pos, sizeof(ip));
	*packet = (struct rsvp_packet){
		.src = rsvp_addr_from_v4(ip.saddr),
		.dst = rsvp_addr_from_v4(ip.daddr),
		.ttl = ip.ttl,
		.router_alert = ip.ihl > 5,
		.data = pos + ip.ihl * 4,
		.len = ntohs(ip.tot_len) - ip.ihl * 4,
	};
	return ip.version == 4 && ip.protocol == IPPROTO_RSVP && pos + ntohs(ip.tot_len) <= end;
}

static void give_address(const char *where, const struct rsvp_addr *addr, int len)
{
	char prefix[64];

	snprintf(prefix, sizeof(prefix), "%s/%d", sim_addr_text(addr), len);
	sim_addr_add(where, prefix);
}

static bool same_subnet(const struct rsvp_subobj *a, const struct rsvp_subobj *b)
{
	return rsvp_addr_in_prefix(&a->addr, &b->addr, 24);
}

/* Makes up the previous hop, and r the first node of the ERO. Returns the rest. */
static struct rsvp_subobjs place_routers(const struct rsvp_msg *path)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(rsvp_msg_obj(path, RSVP_CLASS_ERO));
	struct rsvp_subobj first;
	struct rsvp_hop phop;

	sim_reset();
	sim_topology("*up-r-*down");
	rsvp_get_hop(rsvp_msg_obj(path, RSVP_CLASS_HOP), &phop);
	EXPECT(rsvp_subobjs_next(&rest, &first));
	give_address("up.r", &phop.addr, 24);
	give_address("r.up", &first.addr, 24);
	return rest;
}

static void replay(const struct rsvp_packet *packet)
{
	struct sim_message *m = sim_raw("up.r", packet->data, packet->len);

	m->packet.src = packet->src;
	m->packet.dst = packet->dst;
	m->packet.ttl = packet->ttl;
	m->packet.router_alert = packet->router_alert;
	sim_inject(m);
}

static void expect_same(const struct sim_message *m, const struct rsvp_msg *path, u8 class_num)
{
	EXPECT(rsvp_obj_equal(rsvp_msg_obj(&m->msg, class_num), rsvp_msg_obj(path, class_num)));
}

static void expect_passed_on(const struct rsvp_packet *packet, const struct rsvp_msg *path)
{
	static const u8 kept[] = { 1, 11, 12, 19, 207 };
	struct rsvp_subobjs rest = place_routers(path), ahead = rest, sent;
	struct rsvp_subobj next, after;
	struct rsvp_adspec before, now;
	struct sim_message *m;

	/* Some routes name both ends of each link, and others only the far one. */
	EXPECT(rsvp_subobjs_next(&ahead, &next));
	sent = ahead;
	if (rsvp_subobjs_next(&ahead, &after) && same_subnet(&next, &after)) {
		give_address("r.down", &next.addr, 24);
		rest = sent;
		next = after;
	} else {
		after.addr = next.addr;
		after.addr.bytes[15] = 254;
		give_address("r.down", &after.addr, 24);
	}
	give_address("down.r", &next.addr, 24);
	replay(packet);

	m = GOT("down", PATH);
	for (u32 i = 0; i < ARRAY_SIZE(kept); i++)
		expect_same(m, path, kept[i]);
	sent = rsvp_get_subobjs(rsvp_msg_obj(&m->msg, RSVP_CLASS_ERO));
	EXPECT(sent.len == rest.len && !memcmp(sent.data, rest.data, rest.len));
	rsvp_get_adspec(rsvp_msg_obj(path, RSVP_CLASS_ADSPEC), &before);
	rsvp_get_adspec(rsvp_msg_obj(&m->msg, RSVP_CLASS_ADSPEC), &now);
	EXPECT_EQ(now.hops, before.hops + 1);
	EXPECT(rsvp_addr_equal(&m->packet.dst, &packet->dst));
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

static void expect_answered(const struct rsvp_packet *packet, const struct rsvp_msg *path)
{
	const struct rsvp_obj *sender = rsvp_msg_obj(path, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_session_attr attr;
	struct rsvp_subobjs rest = place_routers(path);
	struct rsvp_hop phop, ours;
	struct rsvp_subobj hop;
	struct sim_message *m;

	/* The egress is every node of the route. */
	while (rsvp_subobjs_next(&rest, &hop))
		give_address("r", &hop.addr, 32);
	replay(packet);

	m = GOT("up", RESV);
	expect_same(m, path, RSVP_CLASS_SESSION);
	rsvp_get_session_attr(rsvp_msg_obj(path, RSVP_CLASS_SESSION_ATTRIBUTE), &attr);
	sim_expect(m, "%s filter/7 =%u =%u; label =3", attr.flags & 4 ? STYLE_SE : STYLE_FF,
		   rsvp_obj_word(sender, 0), rsvp_obj_word(sender, 1));
	EXPECT_EQ(rsvp_get_bandwidth(rsvp_msg_obj(&m->msg, RSVP_CLASS_FLOWSPEC)),
		  rsvp_get_bandwidth(rsvp_msg_obj(path, RSVP_CLASS_SENDER_TSPEC)));
	rsvp_get_hop(rsvp_msg_obj(path, RSVP_CLASS_HOP), &phop);
	rsvp_get_hop(rsvp_msg_obj(&m->msg, RSVP_CLASS_HOP), &ours);
	EXPECT_EQ(ours.lih, phop.lih);
	EXPECT(rsvp_addr_equal(&m->packet.dst, &phop.addr));
}

typedef void path_check(const struct rsvp_packet *packet, const struct rsvp_msg *path);

static u32 check_file(const char *name, path_check *check)
{
	static u8 aligned[U16_MAX] __aligned(4);
	char error[PCAP_ERRBUF_SIZE];
	pcap_t *file = pcap_open_offline(name, error);
	struct rsvp_packet packet;
	struct pcap_pkthdr *record;
	struct rsvp_msg msg;
	const u8 *frame;
	u32 count = 0;

	if (!file)
		FAIL("%s", error);
	while (pcap_datalink(file) == DLT_EN10MB && pcap_next_ex(file, &record, &frame) == 1) {
		if (!unwrap(frame, record->caplen, &packet))
			continue;
		packet.data = memcpy(aligned, packet.data, packet.len);
		if (aligned[1] != RSVP_MSG_PATH)
			continue;
		sim_log("a Path of %s", name);
		EXPECT_EQ(rsvp_msg_parse(&msg, aligned, packet.len), RSVP_PARSE_OK);
		if (rsvp_msg_obj(&msg, RSVP_CLASS_ERO)) {
			check(&packet, &msg);
			count++;
		}
	}
	pcap_close(file);
	return count;
}

static void check_all(path_check *check)
{
	const char *folder = getenv("RSVP_CAPTURES");
	char pattern[PATH_MAX];
	u32 count = 0;
	glob_t files;

	if (!folder || !*folder)
		sim_skip("RSVP_CAPTURES is not set");
	snprintf(pattern, sizeof(pattern), "%s/*cap", folder);
	EXPECT_EQ(glob(pattern, 0, NULL, &files), 0);
	for (size_t i = 0; i < files.gl_pathc; i++)
		count += check_file(files.gl_pathv[i], check);
	globfree(&files);
	printf("# %u Paths\n", count);
	EXPECT(count);
}

SIM_CASE(transit_passes_them_on)
{
	check_all(expect_passed_on);
}

SIM_CASE(egress_answers_them)
{
	check_all(expect_answered);
}
