// SPDX-License-Identifier: GPL-2.0
/* The cases of netlink.sh: rsvp_netlink CASE. Each runs in r1 of two routers. */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <linux/capability.h>
#include <net/if.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/genl.h"

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define ENDPOINT	"192.0.2.2"
#define SECRET		"never to be seen again"

static struct client *client;
static struct nlmsghdr *nlh;
static unsigned int ifindex;

static void check_at(int line, bool holds, const char *what)
{
	if (!holds)
		errx(1, "line %d: does not hold: %s", line, what);
}

static void answer_at(int line, int error, int bad_type, const char *text)
{
	const struct message *ack = client_ask(client);

	if (ack->error != error || ack->bad_type != bad_type || !strstr(ack->text, text))
		errx(1, "line %d: \"%s\" at attribute %d: %s", line, strerror(ack->error),
		     ack->bad_type, ack->text);
}

#define CHECK(condition)		check_at(__LINE__, condition, #condition)
#define ACCEPTED()			answer_at(__LINE__, 0, 0, "")
#define REFUSED(error, bad_type, text)	answer_at(__LINE__, error, bad_type, text)

static void lsp_request(int cmd, const char *name)
{
	nlh = request(cmd, cmd == RSVP_CMD_LSP_GET ? NLM_F_REQUEST : 0);
	mnl_attr_put_strz(nlh, RSVP_A_LSP_NAME, name);
	if (cmd == RSVP_CMD_LSP_ADD) {
		mnl_attr_put(nlh, RSVP_A_LSP_NODEV, 0, "");
		put_address(RSVP_A_LSP_TO, ENDPOINT);
	}
}

static const struct message *lsp_get(const char *name)
{
	const struct message *lsp;

	lsp_request(RSVP_CMD_LSP_GET, name);
	client_send(client);
	lsp = client_read(client);
	CHECK(lsp->cmd == RSVP_CMD_LSP_GET);
	return lsp;
}

static void key_request(int cmd)
{
	nlh = request(cmd, 0);
	mnl_attr_put_u64(nlh, RSVP_A_KEY_ID, 1);
	mnl_attr_put_u32(nlh, RSVP_A_KEY_IFINDEX, ifindex);
	if (cmd == RSVP_CMD_KEY_ADD) {
		mnl_attr_put_u32(nlh, RSVP_A_KEY_ALGO, RSVP_KEY_ALGO_HMAC_SHA256);
		mnl_attr_put_str(nlh, RSVP_A_KEY_SECRET, SECRET);
	}
}

static bool only_reads(int cmd)
{
	return cmd == RSVP_CMD_ROUTER_GET || cmd == RSVP_CMD_INTERFACE_GET ||
	       cmd == RSVP_CMD_LSP_GET || cmd == RSVP_CMD_STATS_GET ||
	       cmd == RSVP_CMD_SESSION_FIND;
}

/* Every command of the spec is tried, and only those named above may be open. */
static void try_every_command(void)
{
	struct client *weak = client_open();
	int error, guarded = 0;

	for (int cmd = 1; cmd <= RSVP_CMD_MAX; cmd++) {
		request(cmd, 0);
		error = client_ask(weak)->error;
		if (only_reads(cmd) ? error == EPERM : error != EPERM && error != EOPNOTSUPP)
			errx(1, "command %d: %s", cmd, strerror(error));
		guarded += error == EPERM;
	}
	CHECK(guarded > 0);
	request(RSVP_CMD_SESSION_GET, NLM_F_DUMP);
	CHECK(!client_ask(weak)->error);
	request(RSVP_CMD_TAIL_GET, NLM_F_DUMP);
	CHECK(!client_ask(weak)->error);
}

static int drop_net_admin(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct caps[_LINUX_CAPABILITY_U32S_3];

	if (syscall(SYS_capget, &header, caps))
		return -1;
	caps[0].effective &= ~CAP_TO_MASK(CAP_NET_ADMIN);
	return syscall(SYS_capset, &header, caps);
}

/* There the process has every capability, over a network of its own. */
static int enter_user_namespace(void)
{
	return unshare(CLONE_NEWUSER | CLONE_NEWNET);
}

static void changes_need_cap_net_admin(void)
{
	int (*const weaken[])(void) = { drop_net_admin, enter_user_namespace };
	int status;

	for (size_t i = 0; i < ARRAY_SIZE(weaken); i++) {
		if (!fork()) {
			if (weaken[i]())
				err(1, "cannot give up privilege");
			try_every_command();
			exit(0);
		}
		CHECK(wait(&status) > 0 && !status);
	}
}

static void lsp_refusals(void)
{
	nlh = request(RSVP_CMD_LSP_ADD, 0);
	REFUSED(EINVAL, RSVP_A_LSP_NAME, "named");
	mnl_attr_put_strz(nlh, RSVP_A_LSP_NAME, "t1");
	REFUSED(EINVAL, RSVP_A_LSP_TO, "endpoint");
	mnl_attr_put(nlh, RSVP_A_LSP_TO, 5, "12345");
	REFUSED(EINVAL, RSVP_A_LSP_TO, "4 or 16 bytes");
	put_address(RSVP_A_LSP_TO, "::ffff:" ENDPOINT);
	REFUSED(EINVAL, RSVP_A_LSP_TO, "IPv4-mapped");

	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	mnl_attr_nest_end(nlh, mnl_attr_nest_start(nlh, RSVP_A_LSP_HOP));
	REFUSED(EINVAL, RSVP_A_HOP_ADDRESS, "needs an address");
	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	for (int i = 0; i <= RSVP_HOPS_MAX; i++)
		put_hop(RSVP_A_LSP_HOP, ENDPOINT);
	REFUSED(E2BIG, RSVP_A_LSP_HOP, "at most 255");
	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	mnl_attr_put_u8(nlh, RSVP_A_LSP_SETUP_PRIORITY, 8);
	REFUSED(ERANGE, RSVP_A_LSP_SETUP_PRIORITY, "range");

	lsp_request(RSVP_CMD_LSP_DEL, "t1");
	REFUSED(ENOENT, RSVP_A_LSP_NAME, "no LSP");
	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	ACCEPTED();
	REFUSED(EEXIST, 0, "exists");
	lsp_request(RSVP_CMD_LSP_SET, "t1");
	mnl_attr_put_u32(nlh, RSVP_A_LSP_RESET, RSVP_A_LSP_STATE);
	REFUSED(EINVAL, RSVP_A_LSP_RESET, "no default");
}

static void refusals_give_reasons(void)
{
	lsp_refusals();

	nlh = request(RSVP_CMD_INTERFACE_ADD, 0);
	mnl_attr_put_u32(nlh, RSVP_A_INTERFACE_IFINDEX, ifindex);
	REFUSED(EEXIST, RSVP_A_INTERFACE_IFINDEX, "already enabled");
	mnl_attr_put_u32(nlh, RSVP_A_INTERFACE_IFINDEX, -1);
	REFUSED(ENODEV, RSVP_A_INTERFACE_IFINDEX, "no such device");

	nlh = request(RSVP_CMD_ROUTER_SET, 0);
	put_address(RSVP_A_ROUTER_ID6, ENDPOINT);
	REFUSED(EINVAL, 0, "wrong family");

	nlh = request(RSVP_CMD_SESSION_GET, NLM_F_DUMP);
	mnl_attr_put(nlh, RSVP_A_SESSION_SOURCE, 3, "123");
	CHECK(strstr(client_ask(client)->text, "4 or 16 bytes"));
}

/* What each command needs to get past its first checks. */
static void plausible_request(int cmd, int flags)
{
	if (flags) {
		nlh = request(cmd, flags);
	} else if (cmd >= RSVP_CMD_LSP_ADD && cmd <= RSVP_CMD_LSP_REOPTIMIZE) {
		lsp_request(cmd, "t1");
	} else if (cmd >= RSVP_CMD_KEY_ADD && cmd <= RSVP_CMD_KEY_DEL) {
		key_request(cmd);
	} else {
		nlh = request(cmd, 0);
		if (cmd >= RSVP_CMD_INTERFACE_GET && cmd <= RSVP_CMD_INTERFACE_DEL)
			mnl_attr_put_u32(nlh, RSVP_A_INTERFACE_IFINDEX, ifindex);
	}
}

static void try_attributes(int cmd, int flags)
{
	static const size_t lengths[] = { 0, 1, 3, 4, 8, 16, 300 };
	const struct message *ack;
	char value[300];

	plausible_request(cmd, flags);
	if (client_ask(client)->error == EOPNOTSUPP)
		return;
	for (int type = 0; type < GENL_ATTRS_MAX; type++) {
		for (size_t i = 0; i < 2 * ARRAY_SIZE(lengths); i++) {
			memset(value, i % 2 ? 0xff : 0, sizeof(value));
			plausible_request(cmd, flags);
			mnl_attr_put(nlh, type, lengths[i / 2], value);
			ack = client_ask(client);
			if (ack->error && !*ack->text)
				errx(1, "command %d, attribute %d of %zu bytes: %s, and no reason",
				     cmd, type, lengths[i / 2], strerror(ack->error));
		}
	}
}

static void any_attribute_is_survived(void)
{
	/* Deleting the interface comes last, so that the rest has one to use. */
	for (int cmd = 1; cmd <= RSVP_CMD_MAX; cmd++) {
		if (cmd != RSVP_CMD_INTERFACE_DEL)
			try_attributes(cmd, 0);
		try_attributes(cmd, NLM_F_DUMP);
	}
	try_attributes(RSVP_CMD_INTERFACE_DEL, 0);
}

static void set_changes_and_resets(void)
{
	const struct message *lsp;

	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	mnl_attr_put_u64(nlh, RSVP_A_LSP_BANDWIDTH, 1000);
	mnl_attr_put_u8(nlh, RSVP_A_LSP_SETUP_PRIORITY, 3);
	put_hop(RSVP_A_LSP_HOP, "10.1.2.2");
	put_hop(RSVP_A_LSP_HOP, ENDPOINT);
	ACCEPTED();

	/* A request that is refused changes nothing, not even by its good part. */
	lsp_request(RSVP_CMD_LSP_SET, "t1");
	mnl_attr_put_u64(nlh, RSVP_A_LSP_BANDWIDTH, 2000);
	mnl_attr_put(nlh, RSVP_A_LSP_EXCLUDE_NODE, 1, "");
	REFUSED(EINVAL, RSVP_A_LSP_EXCLUDE_NODE, "address");

	lsp_request(RSVP_CMD_LSP_SET, "t1");
	mnl_attr_put_u32(nlh, RSVP_A_LSP_RESET, RSVP_A_LSP_SETUP_PRIORITY);
	ACCEPTED();
	lsp = lsp_get("t1");
	CHECK(mnl_attr_get_u8(lsp->attrs[RSVP_A_LSP_SETUP_PRIORITY]) == 7);
	CHECK(mnl_attr_get_u64(lsp->attrs[RSVP_A_LSP_BANDWIDTH]) == 1000);
	CHECK(message_count(lsp, RSVP_A_LSP_HOP) == 2);

	lsp_request(RSVP_CMD_LSP_SET, "t1");
	put_hop(RSVP_A_LSP_HOP, "10.1.2.2");
	ACCEPTED();
	CHECK(message_count(lsp_get("t1"), RSVP_A_LSP_HOP) == 1);
	lsp_request(RSVP_CMD_LSP_SET, "t1");
	mnl_attr_put_u32(nlh, RSVP_A_LSP_RESET, RSVP_A_LSP_HOP);
	ACCEPTED();
	CHECK(message_count(lsp_get("t1"), RSVP_A_LSP_HOP) == 0);
}

static void numbered_lsp(int cmd, int number)
{
	char name[16];

	snprintf(name, sizeof(name), "%d", number);
	lsp_request(cmd, name);
	ACCEPTED();
}

/* The even LSPs stay. The odd ones go, from both ends, and others take their places. */
static void dump_resumes_across_changes(void)
{
	enum { COUNT = 600 };
	struct client *reader = client_open();
	const struct message *lsp;
	int seen[2 * COUNT] = {};
	int changes = 0;

	for (int i = 0; i < COUNT; i++)
		numbered_lsp(RSVP_CMD_LSP_ADD, i);
	request(RSVP_CMD_LSP_GET, NLM_F_DUMP);
	client_send(reader);
	while ((lsp = client_read(reader))->cmd) {
		seen[atoi(mnl_attr_get_str(lsp->attrs[RSVP_A_LSP_NAME]))]++;
		if (changes < COUNT / 2) {
			numbered_lsp(RSVP_CMD_LSP_DEL, changes % 2 ? changes : COUNT - 1 - changes);
			numbered_lsp(RSVP_CMD_LSP_ADD, COUNT + changes++);
		}
	}
	CHECK(!lsp->error);
	/* Were the dump made in one piece, it would have the first to be deleted. */
	CHECK(!seen[COUNT - 1]);
	for (int i = 0; i < 2 * COUNT; i++)
		CHECK(i < COUNT && i % 2 == 0 ? seen[i] == 1 : seen[i] <= 1);
}

static void largest_lsp_is_dumped(void)
{
	/* A socket that has never read gets the kernel's smallest buffer. */
	struct client *reader = client_open();
	const struct message *lsp;
	char address[32];

	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	put_address(RSVP_A_LSP_TO, "2001:db8::2");
	for (int i = 1; i <= RSVP_HOPS_MAX; i++) {
		snprintf(address, sizeof(address), "2001:db8:1:2::%x", i + 1);
		put_hop(RSVP_A_LSP_HOP, address);
		put_address(RSVP_A_LSP_EXCLUDE_NODE, address);
		put_address(RSVP_A_LSP_EXCLUDE_LINK, address);
	}
	ACCEPTED();
	CHECK(message_count(lsp_get("t1"), RSVP_A_LSP_EXCLUDE_LINK) == RSVP_HOPS_MAX);

	request(RSVP_CMD_LSP_GET, NLM_F_DUMP);
	client_send(reader);
	lsp = client_read(reader);
	CHECK(lsp->cmd && message_count(lsp, RSVP_A_LSP_HOP) == RSVP_HOPS_MAX);
	lsp = client_read(reader);
	CHECK(!lsp->cmd && !lsp->error);
}

static struct client *listener(const char *group)
{
	struct client *events = client_open();

	client_join(events, group);
	return events;
}

static void await_state(struct client *events, int cmd, int type, uint32_t state)
{
	const struct message *event;

	do {
		event = client_read(events);
		CHECK(event->cmd == cmd);
	} while (mnl_attr_get_u32(event->attrs[type]) != state);
}

static void await_deletion(struct client *events, int change, int del)
{
	int cmd;

	while ((cmd = client_read(events)->cmd) != del)
		CHECK(cmd == change);
}

static void events_reach_their_group(void)
{
	struct client *router = listener(RSVP_MCGRP_ROUTER), *lsps = listener(RSVP_MCGRP_LSP);
	struct client *interfaces = listener(RSVP_MCGRP_INTERFACE);
	struct client *neighbors = listener(RSVP_MCGRP_NEIGHBOR);
	struct client *sessions = listener(RSVP_MCGRP_SESSION);

	nlh = request(RSVP_CMD_ROUTER_SET, 0);
	mnl_attr_put_u32(nlh, RSVP_A_ROUTER_MAX_STATES, 77);
	ACCEPTED();
	await_state(router, RSVP_CMD_ROUTER_CHANGE_NTF, RSVP_A_ROUTER_MAX_STATES, 77);

	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	ACCEPTED();
	CHECK(client_read(lsps)->cmd == RSVP_CMD_LSP_ADD_NTF);
	CHECK(client_read(sessions)->cmd == RSVP_CMD_SESSION_ADD_NTF);
	CHECK(client_read(neighbors)->cmd == RSVP_CMD_NEIGHBOR_ADD_NTF);
	await_state(lsps, RSVP_CMD_LSP_CHANGE_NTF, RSVP_A_LSP_STATE, RSVP_STATE_UP);
	await_state(sessions, RSVP_CMD_SESSION_CHANGE_NTF, RSVP_A_SESSION_STATE, RSVP_STATE_UP);

	lsp_request(RSVP_CMD_LSP_DEL, "t1");
	ACCEPTED();
	await_deletion(lsps, RSVP_CMD_LSP_CHANGE_NTF, RSVP_CMD_LSP_DEL_NTF);
	await_deletion(sessions, RSVP_CMD_SESSION_CHANGE_NTF, RSVP_CMD_SESSION_DEL_NTF);
	plausible_request(RSVP_CMD_INTERFACE_DEL, 0);
	ACCEPTED();
	await_deletion(interfaces, RSVP_CMD_INTERFACE_CHANGE_NTF, RSVP_CMD_INTERFACE_DEL_NTF);
	await_deletion(neighbors, RSVP_CMD_NEIGHBOR_CHANGE_NTF, RSVP_CMD_NEIGHBOR_DEL_NTF);
}

static void attach_request(void)
{
	nlh = request(RSVP_CMD_AGENT_ATTACH, 0);
	mnl_attr_put_u32(nlh, RSVP_A_AGENT_KINDS, 1 << RSVP_UPCALL_KIND_LSP_PATH);
}

static void agent_is_one_socket(void)
{
	struct client *agent = client_open(), *lsps = listener(RSVP_MCGRP_LSP);
	const struct message *upcall;
	uint32_t id;

	attach_request();
	CHECK(!client_ask(agent)->error);
	REFUSED(EBUSY, 0, "has an agent");

	lsp_request(RSVP_CMD_LSP_ADD, "t1");
	mnl_attr_put_u8(nlh, RSVP_A_LSP_DYNAMIC, 1);
	ACCEPTED();
	upcall = client_read(agent);
	CHECK(upcall->cmd == RSVP_CMD_AGENT_UPCALL && upcall->attrs[RSVP_A_AGENT_LSP]);
	id = mnl_attr_get_u32(upcall->attrs[RSVP_A_AGENT_ID]);

	nlh = request(RSVP_CMD_AGENT_ANSWER, 0);
	mnl_attr_put_u32(nlh, RSVP_A_AGENT_ID, id);
	mnl_attr_put_u32(nlh, RSVP_A_AGENT_VERDICT, RSVP_VERDICT_ADMIT);
	put_hop(RSVP_A_AGENT_HOP, "10.1.2.2");
	REFUSED(ENOTCONN, 0, "not the agent");
	CHECK(!client_ask(agent)->error);
	CHECK(client_read(lsps)->cmd == RSVP_CMD_LSP_ADD_NTF);
	await_state(lsps, RSVP_CMD_LSP_CHANGE_NTF, RSVP_A_LSP_STATE, RSVP_STATE_UP);

	client_close(agent);
	CHECK(mnl_attr_get_u32(lsp_get("t1")->attrs[RSVP_A_LSP_STATE]) == RSVP_STATE_UP);
	attach_request();
	ACCEPTED();
}

static bool holds_secret(const struct message *message)
{
	return memmem(message->nlh, message->nlh->nlmsg_len, SECRET, strlen(SECRET));
}

static void secret_never_comes_back(void)
{
	const struct message *message;

	key_request(RSVP_CMD_KEY_ADD);
	ACCEPTED();
	/* An error echoes the request. */
	message = client_ask(client);
	CHECK(message->error == EEXIST && message->nlh->nlmsg_len > nlh->nlmsg_len);
	CHECK(!holds_secret(message));

	request(RSVP_CMD_KEY_GET, NLM_F_DUMP);
	client_send(client);
	message = client_read(client);
	CHECK(message->cmd == RSVP_CMD_KEY_GET && !holds_secret(message));
}

#define CASE(function) { #function, function }

static const struct {
	const char *name;
	void (*run)(void);
} cases[] = {
	CASE(changes_need_cap_net_admin),
	CASE(refusals_give_reasons),
	CASE(any_attribute_is_survived),
	CASE(set_changes_and_resets),
	CASE(dump_resumes_across_changes),
	CASE(largest_lsp_is_dumped),
	CASE(events_reach_their_group),
	CASE(agent_is_one_socket),
	CASE(secret_never_comes_back),
};

int main(int argc, char **argv)
{
	for (size_t i = 0; argc == 2 && i < ARRAY_SIZE(cases); i++) {
		if (!strcmp(argv[1], cases[i].name)) {
			client = client_open();
			ifindex = if_nametoindex("to-r2");
			cases[i].run();
			return 0;
		}
	}
	errx(1, "usage: rsvp_netlink CASE");
}
