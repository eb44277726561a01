// SPDX-License-Identifier: GPL-2.0
/*
 * The RSVP-TE Paths of real routers, from the captures in $RSVP_CAPTURES. Each
 * is replayed at a router that takes its addresses from the message. And their
 * reservation for an IP flow, with us in the place of each of its routers.
 */
#include <glob.h>
#include <netinet/ip.h>
#include <pcap/pcap.h>

#include "flow_peers.h"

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

static const char *captures(void)
{
	const char *folder = getenv("RSVP_CAPTURES");

	if (!folder || !*folder)
		sim_skip("RSVP_CAPTURES is not set");
	return folder;
}

static void check_all(path_check *check)
{
	char pattern[PATH_MAX];
	u32 count = 0;
	glob_t files;

	snprintf(pattern, sizeof(pattern), "%s/*cap", captures());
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

/* The link between the last router and the receiver: Paths, a Resv, and its ResvConf. */
static struct recorded {
	u64 time;
	struct rsvp_packet packet;
	struct rsvp_msg msg;
	u8 data[256] __aligned(4);
} exchange[9];

static const struct rsvp_msg *const real_path = &exchange[0].msg;
static const struct rsvp_msg *const real_resv = &exchange[6].msg;
static const struct rsvp_msg *const real_conf = &exchange[7].msg;

#define REAL_SENDER	"10.1.24.4"
#define REAL_ROUTER	"10.1.12.2"
#define REAL_RECEIVER	"10.1.12.1"
#define REAL_RATE	KBIT(48)

static void load_exchange(void)
{
	char name[PATH_MAX], error[PCAP_ERRBUF_SIZE];
	struct pcap_pkthdr *record;
	const u8 *frame;
	pcap_t *file;

	snprintf(name, sizeof(name), "%s/wireshark-rsvp-PATH-RESV.pcap", captures());
	file = pcap_open_offline(name, error);
	if (!file)
		FAIL("%s", error);
	for (struct recorded *m = exchange; m < exchange + ARRAY_SIZE(exchange); m++) {
		EXPECT(pcap_next_ex(file, &record, &frame) == 1);
		EXPECT(unwrap(frame, record->caplen, &m->packet));
		EXPECT(m->packet.len <= sizeof(m->data));
		m->packet.data = memcpy(m->data, m->packet.data, m->packet.len);
		m->time = SECONDS(record->ts.tv_sec) + record->ts.tv_usec / 1000;
		EXPECT_EQ(rsvp_msg_parse(&m->msg, m->data, m->packet.len), RSVP_PARSE_OK);
	}
	pcap_close(file);
	plain_links();
}

static struct sim_message *copy_of(const char *iface, const struct recorded *real)
{
	struct sim_message *m = sim_raw(iface, real->data, real->packet.len);

	m->packet.src = real->packet.src;
	m->packet.dst = real->packet.dst;
	m->packet.ttl = real->packet.ttl;
	m->packet.router_alert = real->packet.router_alert;
	return m;
}

/* The same objects in the same order, but for the class @except, and the same IP header. */
static void expect_like(const struct sim_message *m, const struct recorded *real, u8 except)
{
	const struct rsvp_obj *ours = rsvp_objs_at(m->msg.objs, 0), *theirs;

	rsvp_objs_for_each(theirs, real->msg.objs) {
		EXPECT(ours && ours->class_num == theirs->class_num);
		if (ours->class_num != except && !rsvp_obj_equal(ours, theirs)) {
			sim_dump(m);
			FAIL("class %u differs", ours->class_num);
		}
		ours = rsvp_objs_next(m->msg.objs, ours);
	}
	EXPECT(!ours && m->packet.router_alert == real->packet.router_alert);
	EXPECT(rsvp_addr_equal(&m->packet.src, &real->packet.src));
	EXPECT(rsvp_addr_equal(&m->packet.dst, &real->packet.dst));
}

static void use_address(const char *iface, const char *prefix)
{
	struct rsvp_addr planned = sim_addr(iface);

	sim_addr_del(iface, sim_addr_text(&planned));
	sim_addr_add(iface, prefix);
}

static struct rsvp_tspec real_traffic(void)
{
	return (struct rsvp_tspec){ .rate = REAL_RATE, .peak = REAL_RATE, .bucket = 6000,
				    .service = RSVP_SERVICE_CONTROLLED_LOAD };
}

SIM_CASE(flow_as_the_receiver)
{
	struct rsvp_reservation *reservation = NULL;
	struct rsvp_reservation_config config = { .style = RSVP_STYLE_FF, .confirm = true };
	struct sim_message *m;

	load_exchange();
	sim_topology("*up-r");
	use_address("up.r", REAL_ROUTER "/24");
	use_address("r.up", REAL_RECEIVER "/24");
	rsvp_get_session(rsvp_msg_obj(real_path, RSVP_CLASS_SESSION), &config.session);
	config.flowspec = real_traffic();
	for (struct recorded *real = exchange; real < exchange + ARRAY_SIZE(exchange); real++) {
		sim_run(real > exchange ? real->time - real[-1].time : 0);
		if (&real->msg != real_resv) {
			sim_inject(copy_of("up.r", real));
			continue;
		}
		EXPECT_EQ(sim_drain("up", 0), 0);
		reservation = sim_receiver_add("r", config);
		/* That receiver names no packet sizes, and we return the path's MTU. */
		m = GOT("up", RESV);
		expect_like(m, real, RSVP_CLASS_FLOWSPEC);
		sim_expect(m, "flowspec 00000007 05000006 7f000005 ~6000 ~6000 ~6000 =64 =1500");
		EXPECT_EQ(STATE_OF(reservation), RSVP_STATE_SIGNALLING);
	}
	sim_run(SIM_MOMENT);
	EXPECT(sim_receiver_info(reservation).confirmed);
	EXPECT_EQ(sim_node("r")->sender_events[RSVP_CHANGE_NEW], 1);
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

static void face_the_receiver(void)
{
	use_address("r.down", REAL_ROUTER "/24");
	use_address("down.r", REAL_RECEIVER "/24");
	limit_link("r.down", MBIT(10));
}

static void set_word(struct sim_message *m, const struct rsvp_msg *real, u8 class_num, u32 i,
		     u32 value)
{
	((__be32 *)(m->data + real->index[rsvp_class_slot(class_num)]))[1 + i] = htonl(value);
	sim_checksum(m);
}

SIM_CASE(flow_as_the_router)
{
	struct sim_message *m;

	load_exchange();
	sim_topology("*up-r-*down");
	use_address("up.r", REAL_SENDER "/24");
	use_address("r.up", "10.1.24.2/24");
	face_the_receiver();

	/* The Path as it was one hop earlier. */
	m = copy_of("up.r", &exchange[0]);
	m->data[4] = ++m->packet.ttl;
	set_word(m, real_path, RSVP_CLASS_HOP, 0, 0x0a011804);
	set_word(m, real_path, RSVP_CLASS_ADSPEC, 3, 1);
	sim_inject(m);
	m = GOT("down", PATH);
	expect_like(m, &exchange[0], RSVP_CLASS_HOP);
	sim_expect(m, "hop @" REAL_ROUTER " =3");
	EXPECT_EQ(m->packet.ttl, exchange[0].packet.ttl);

	sim_inject(copy_of("down.r", &exchange[6]));
	m = GOT("up", RESV);
	for (u8 class_num = RSVP_CLASS_STYLE; class_num <= RSVP_CLASS_FILTER_SPEC; class_num++)
		expect_same(m, real_resv, class_num);
	expect_same(m, real_resv, RSVP_CLASS_RESV_CONFIRM);
	EXPECT_EQ(RESERVED("r.down"), REAL_RATE);

	m = copy_of("up.r", &exchange[7]);
	m->packet.src = sim_addr(REAL_SENDER);
	sim_inject(m);
	expect_like(GOT("down", RESV_CONF), &exchange[7], 0);
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

SIM_CASE(flow_as_the_sender)
{
	struct rsvp_local_sender_config config = { .tspec = real_traffic(), .ttl = 255 };
	struct rsvp_adspec ours, theirs;
	struct rsvp_local_sender *local;
	struct sim_message *m;

	load_exchange();
	sim_topology("a-r-*down");
	use_address("a.r", REAL_SENDER "/24");
	use_address("r.a", "10.1.24.2/24");
	SIM_ROUTER_SET("a", id4, sim_addr(REAL_SENDER));
	face_the_receiver();
	sim_route("a", REAL_RECEIVER, "r.a");
	rsvp_get_session(rsvp_msg_obj(real_path, RSVP_CLASS_SESSION), &config.session);
	rsvp_get_sender(rsvp_msg_obj(real_path, RSVP_CLASS_SENDER_TEMPLATE), &config.sender);
	local = sim_source_add("a", config);

	m = GOT("down", PATH);
	expect_same(m, real_path, RSVP_CLASS_SESSION);
	expect_same(m, real_path, RSVP_CLASS_SENDER_TEMPLATE);
	sim_expect(m, "tspec 00000007 01000006 7f000005 ~6000 ~6000 ~6000 =64 =65535");
	rsvp_get_adspec(rsvp_msg_obj(&m->msg, RSVP_CLASS_ADSPEC), &ours);
	rsvp_get_adspec(rsvp_msg_obj(real_path, RSVP_CLASS_ADSPEC), &theirs);
	EXPECT(ours.hops == theirs.hops && ours.bandwidth == theirs.bandwidth);
	EXPECT(ours.mtu == theirs.mtu && m->packet.ttl == exchange[0].packet.ttl);

	sim_inject(copy_of("down.r", &exchange[6]));
	m = GOT("down", RESV_CONF);
	expect_like(m, &exchange[7], 0);
	expect_same(m, real_conf, RSVP_CLASS_ERROR_SPEC);
	EXPECT_EQ(sim_source_info(local).state, RSVP_STATE_UP);
	EXPECT_EQ(RESERVED("a.r"), REAL_RATE);
}
