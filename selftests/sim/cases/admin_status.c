// SPDX-License-Identifier: GPL-2.0
/* Administrative status and graceful deletion (RFC 3473 7). */
#include "hop.h"
#include "internal.h"

/* For the LSP that r heads. */
#define HEAD_RESV	"session @down =1 @r; filter @r =1;"

static struct rsvp_sender *sender_of(const char *node)
{
	unsigned long cursor = 0;

	return rsvp_sender_next(sim_node(node)->r, &cursor);
}

static void delete_at(const char *node)
{
	struct rsvp_why why;

	EXPECT_EQ(rsvp_sender_del(sim_node(node)->r, sender_of(node), &why), 0);
}

static int request_at(const char *node, enum rsvp_admin_status status)
{
	struct rsvp_why why;
	int err = rsvp_sender_request(sim_node(node)->r, sender_of(node), status, &why);

	sim_run(SIM_MOMENT);
	return err;
}

static void set_status(const char *node, enum rsvp_admin_status status)
{
	struct rsvp_lsp_config *config = sim_lsp_edit(node, "t");

	config->admin_status = status;
	sim_lsp_set(node, config);
	sim_run(SIM_MOMENT);
}

static void delete_gracefully(const char *node)
{
	rsvp_lsp_wind_up(sim_node(node)->r, sim_lsp_find(node, "t"), true);
	sim_lsp_del(node, "t");
}

static void head_of_puppet(void)
{
	plain_peers();
	sim_lsp("r", "t", "down", NULL);
	GOT("down", PATH);
	send_resv(HEAD_RESV);
	EXPECT(sim_lsp_is_up("r", "t"));
}

static void chain(void)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c-d");
	config = sim_lsp_config("t", "d", NULL);
	config->notify = true;
	config->gmpls.bidirectional = true;
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b c d", SECONDS(1));
}

SIM_CASE_46(a_transit_router_relays_every_bit)
{
	u32 label;

	plain_peers();
	label = establish();
	send_path("admin 80ab0002");
	sim_expect(GOT("down", PATH), ATTRIBUTE "admin 80ab0002;" SENDER);
	EXPECT(!sim_label(sim_node("r"), label));
	sim_drain("up", 0);
	send_resv("admin 00ab0002");
	sim_expect(GOT("up", RESV), "admin 00ab0002;" STYLE_SE "label =%u", label);

	/* No object is no bit, and a Resv that differs does nothing here. */
	send_path();
	EXPECT(sim_label(sim_node("r"), label));
	EXPECT_EQ(sim_sender("r", 0).admin_status, 0);
	send_resv("admin 80000001");
	EXPECT_EQ(sim_sender("r", 0).admin_status, RSVP_ADMIN_F_DELETING);
}

SIM_CASE_46(the_egress_reflects_when_asked)
{
	plain_peers();
	send_path(TO_R "admin 00000004");
	EXPECT(!rsvp_msg_obj(&GOT("up", RESV)->msg, RSVP_CLASS_ADMIN_STATUS));
	send_path(TO_R "admin 80000004");
	sim_expect(GOT("up", RESV), "admin 00000004");
	sim_expect(sim_await("up", RSVP_MSG_RESV, SECONDS(46)), "admin 00000004");
}

SIM_CASE_46(the_ingress_reflects_when_asked)
{
	head_of_puppet();
	send_resv(HEAD_RESV "admin 80000002");
	sim_expect(GOT("down", PATH), "admin 00000002; sender @r =1");
	EXPECT_STR(sim_trace("r", "t")->path, "r (tunnel down)");
	send_resv(HEAD_RESV "admin 00000002");
	sim_expect(sim_await("down", RSVP_MSG_PATH, SECONDS(46)), "admin 00000002");
	send_resv(HEAD_RESV "admin 80000000");
	sim_expect(GOT("down", PATH), "admin 00000000");
	EXPECT_STR(sim_trace("r", "t")->path, "r down");
}

SIM_CASE_46(the_status_changes_in_place)
{
	head_of_puppet();
	set_status("r", RSVP_ADMIN_STATUS_TESTING);
	sim_expect(GOT("down", PATH), "admin 80000004; sender @r =1");
	set_status("r", RSVP_ADMIN_STATUS_DOWN);
	sim_expect(GOT("down", PATH), "admin 80000002; sender @r =1");
	/* The egress cannot undo what the operator has set. */
	send_resv(HEAD_RESV "admin 80000000");
	EXPECT_STR(sim_trace("r", "t")->path, "r (tunnel down)");
	EXPECT_NO("down", PATH_TEAR);
}

SIM_CASE_46(down_stops_every_router_and_testing_only_the_ends)
{
	struct rsvp_tail_config config = { .name = "back" };
	struct rsvp_host_tunnel *tail;
	struct rsvp_why why;

	chain();
	config.from = sim_addr("a");
	tail = sim_tunnel_new(sim_node("d"));
	EXPECT_EQ(rsvp_tail_add(sim_node("d")->r, &config, tail, &why), 0);
	SIM_UNTIL(tail->output.nexthop, SECONDS(1));

	set_status("a", RSVP_ADMIN_STATUS_DOWN);
	EXPECT_STR(sim_trace("a", "t")->path, "a (tunnel down)");
	EXPECT(!tail->output.nexthop);
	EXPECT_EQ(sim_node("b")->n_labels, 0);
	EXPECT_EQ(sim_router_info("b").labels, 2);

	set_status("a", RSVP_ADMIN_STATUS_TESTING);
	EXPECT_STR(sim_trace("a", "t")->path, "a (tunnel down)");
	EXPECT(!tail->output.nexthop);
	EXPECT_EQ(sim_node("b")->n_labels, 2);

	set_status("a", RSVP_ADMIN_STATUS_UP);
	EXPECT_STR(sim_trace("a", "t")->path, "a b c d");
	EXPECT(tail->output.nexthop);
	EXPECT_EQ(sim_sender("d", 0).path.sender.id, 1);
}

static void connect_all(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
}

SIM_CASE(a_circuit_loses_its_client_port_and_goes_gracefully)
{
	static const u32 channels[] = { 1, 2 };
	struct rsvp_lsp_config *config;
	struct rsvp_way_info way;

	sim.link_config.can = (struct rsvp_link_abilities){
		.n_switching = 1, .switching = { RSVP_SWITCH_LSC },
		.n_channels = 2, .channels = channels,
	};
	sim_topology("a-b-c");
	sim_for_each_node(node)
		sim_agent(node->name, BIT(RSVP_UPCALL_KIND_CONNECT), connect_all);
	config = sim_lsp_config("t", "c", NULL);
	config->gmpls = (struct rsvp_lsp_gmpls){
		.switching = RSVP_SWITCH_LSC, .bidirectional = true, .port = 77,
	};
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", "t"), SECONDS(1));
	way = sim_sender("a", 0).gmpls.ways[RSVP_FORWARD];
	EXPECT_EQ(way.ifindex_in, 77);

	set_status("a", RSVP_ADMIN_STATUS_DOWN);
	EXPECT(sim_sender("a", 0).gmpls.ways[RSVP_FORWARD].connect_id != way.connect_id);
	EXPECT_EQ(sim_sender("a", 0).gmpls.ways[RSVP_FORWARD].ifindex_in, 0);
	EXPECT_EQ(sim_sender("a", 0).gmpls.ways[RSVP_REVERSE].ifindex_out, 0);
	set_status("a", RSVP_ADMIN_STATUS_UP);
	EXPECT_EQ(sim_sender("a", 0).gmpls.ways[RSVP_FORWARD].ifindex_in, 77);

	sim_lsp_del("a", "t");
	SIM_UNTIL(sim_sender("c", 0).admin_status & RSVP_ADMIN_F_DELETING, SIM_MOMENT);
	EXPECT(sim_sender("a", 0).gmpls.ways[RSVP_FORWARD].connected);
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
}

SIM_CASE_46(the_ingress_tears_down_once_deletion_is_reflected)
{
	head_of_puppet();
	delete_gracefully("r");
	sim_expect(GOT("down", PATH), "admin 80000001");
	/* Its name is free at once. */
	sim_lsp("r", "t", "up", NULL);
	send_resv(HEAD_RESV);
	EXPECT_NO("down", PATH_TEAR);
	send_resv(HEAD_RESV "admin 00000001");
	sim_expect(GOT("down", PATH_TEAR), "sender @r =1");
	EXPECT_EQ(sim_senders("r"), 1);
}

SIM_CASE(the_egress_may_answer_deletion_by_removing_its_state)
{
	head_of_puppet();
	delete_gracefully("r");
	send_path_err("session @down =1 @r; error @down 04 00 0000; sender @r =1");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(the_ingress_waits_30_s_for_the_reflection)
{
	u64 start;

	head_of_puppet();
	start = sim.now;
	delete_gracefully("r");
	EXPECT_EQ(sim_await("down", RSVP_MSG_PATH_TEAR, SECONDS(31))->arrival.when - start,
		  SECONDS(30) + 1);
	EXPECT_EQ(SIM_STAT("r", DELETION_TIMEOUTS), 1);
}

static void expect_deleted_by(const char *node)
{
	struct rsvp_lsp_config *config;

	delete_at(node);
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
	sim_run(MINUTES(1));
	EXPECT(sim_is_empty());
	EXPECT_EQ(sim_lsp_info("a", "t").state, RSVP_STATE_DOWN);
	EXPECT_EQ(sim_lsp_info("a", "t").error->reason, RSVP_REASON_DELETED);
	EXPECT_ADDR(sim_lsp_info("a", "t").error->node, node);

	config = sim_lsp_edit("a", "t");
	config->shutdown = false;
	sim_lsp_set("a", config);
	sim_await_path("a", "t", "a b c d", SECONDS(1));
}

SIM_CASE_46(an_lsp_deleted_from_elsewhere_stays_down)
{
	chain();
	expect_deleted_by("d");
	expect_deleted_by("c");
	expect_deleted_by("b");
}

SIM_CASE_46(the_egress_asks_for_deletion_in_its_resv)
{
	plain_peers();
	send_path(TO_R);
	GOT("up", RESV);
	SIM_ROUTER_SET("r", deletion_timeout, SECONDS(5));
	delete_at("r");
	sim_expect(GOT("up", RESV), "admin 80000001");
	sim_run(SECONDS(4));
	EXPECT_NO("up", RESV_TEAR);
	sim_await("up", RSVP_MSG_RESV_TEAR, SECONDS(1) + SIM_MOMENT);
	EXPECT(sim_is_empty());
}

static void transit_asks_for_deletion(void)
{
	struct sim_message *m;

	plain_peers();
	send_path("notify @up");
	send_resv();
	delete_at("r");
	m = GOT("up", NOTIFY);
	EXPECT_STR(sim_classes(m), "6 1 196 11 12");
	sim_expect(m, "error @r 00 00 0000;" SESSION "admin 00000001;" SENDER TSPEC(125000));
}

SIM_CASE_46(a_transit_router_waits_30_s_for_the_deleting_path)
{
	transit_asks_for_deletion();
	sim_run(SECONDS(29));
	EXPECT_NO("down", PATH_TEAR);
	sim_await("down", RSVP_MSG_PATH_TEAR, SECONDS(1));
	GOT("up", RESV_TEAR);
}

SIM_CASE(a_transit_router_leaves_the_tear_to_a_head_end_that_answers)
{
	transit_asks_for_deletion();
	send_path("notify @up; admin 80000001");
	sim_run(SECONDS(40));
	EXPECT_NO("down", PATH_TEAR);
}

SIM_CASE(without_a_request_a_transit_router_deletes_at_once)
{
	plain_peers();
	establish();
	EXPECT_EQ(request_at("r", RSVP_ADMIN_STATUS_DOWN), -EOPNOTSUPP);
	delete_at("r");
	GOT("down", PATH_TEAR);
	EXPECT_PATH_ERR("00 0c 0000");
	EXPECT_NO("up", NOTIFY);
}

SIM_CASE_46(other_routers_ask_for_a_status_by_notify)
{
	chain();
	EXPECT_EQ(request_at("c", RSVP_ADMIN_STATUS_DOWN), 0);
	EXPECT_EQ(sim_sender("d", 0).admin_status, RSVP_ADMIN_F_REFLECT | RSVP_ADMIN_F_DOWN);
	EXPECT_STR(sim_trace("a", "t")->path, "a (tunnel down)");
	EXPECT_EQ(request_at("d", RSVP_ADMIN_STATUS_UP), 0);
	EXPECT_STR(sim_trace("a", "t")->path, "a b c d");

	EXPECT_EQ(request_at("b", RSVP_ADMIN_STATUS_TESTING), 0);
	EXPECT_EQ(sim_lsp_info("a", "t").admin_status, RSVP_ADMIN_F_TESTING);
	rsvp_lsp_forget_requests(sim_node("a")->r, sim_lsp_find("a", "t"));
	sim_await_path("a", "t", "a b c d", SIM_MOMENT);
	EXPECT_EQ(request_at("a", RSVP_ADMIN_STATUS_UP), -EINVAL);
}

SIM_CASE(a_late_request_does_not_undo_the_next)
{
	chain();
	sim_run(SECONDS(1));
	sim_net("b.c")->loss = 100;
	request_at("c", RSVP_ADMIN_STATUS_DOWN);
	sim_net("b.c")->loss = 0;
	request_at("c", RSVP_ADMIN_STATUS_UP);
	sim_guard("a", "t");
	sim_run(SECONDS(5));
	EXPECT_EQ(SIM_STAT("a", RX_NOTIFY), 2);
}

#define ABOUT_HEAD(status) "session @down =1 @r; admin " #status "; sender @r =1;" TSPEC(0)
#define NO_ERROR	"error @down 00 00 0000;"
#define send_notify(objects) sim_send("down.r", RSVP_MSG_NOTIFY, objects)

static void notified_head(void)
{
	struct rsvp_lsp_config *config;

	head_of_puppet();
	config = sim_lsp_edit("r", "t");
	config->notify = true;
	sim_lsp_set("r", config);
}

SIM_CASE(a_notice_overtakes_no_request_and_nothing_a_deletion)
{
	notified_head();
	send_notify(ID(9) "error @down 00 19 0003;" ABOUT_HEAD(00000000));
	send_notify(ID(8) NO_ERROR ABOUT_HEAD(00000002));
	EXPECT_EQ(sim_lsp_info("r", "t").admin_status, RSVP_ADMIN_F_DOWN);
	send_notify(ID(7) NO_ERROR ABOUT_HEAD(00000001));
	EXPECT_EQ(sim_lsp_info("r", "t").error->reason, RSVP_REASON_DELETED);
}

SIM_CASE(a_repeated_request_does_not_undo_the_operators_answer)
{
	notified_head();
	send_notify(ID(8) NO_ERROR ABOUT_HEAD(00000002) ABOUT_HEAD(00000004));
	EXPECT_EQ(sim_lsp_info("r", "t").admin_status, RSVP_ADMIN_F_TESTING);
	rsvp_lsp_forget_requests(sim_node("r")->r, sim_lsp_find("r", "t"));
	send_notify(ID(8) NO_ERROR ABOUT_HEAD(00000002) ABOUT_HEAD(00000004));
	EXPECT_EQ(sim_lsp_info("r", "t").admin_status, 0);
}
