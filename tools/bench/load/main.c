// SPDX-License-Identifier: GPL-2.0
/*
 * rsvp-load: the ingress and the egress of many LSPs through any RSVP router.
 *
 * It reads commands from standard input, and answers each with one line of
 * NAME=VALUE words. Between commands it keeps answering the router.
 */
#include <err.h>
#include <getopt.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "lsps.h"
#include "peer.h"

#define SECOND		1000000ULL
#define STALL_TIME	(30 * SECOND)
/* Packets between two probes, of which two may be unanswered. */
#define PROBE_EVERY	128
#define IDS_A_PACKET	((PEER_ROOM - RSVP_ID_LIST_HDR_LEN) / 4)

static const char usage[] =
	"usage: rsvp-load [OPTION]... NETNS,ADDRESS,ROUTER NETNS,ADDRESS,ROUTER\n"
	"The first neighbour is the ingress, and the second the egress.\n"
	"  -n COUNT  LSPs (10000)\n"
	"  -w COUNT  LSPs being set up at one time (512)\n"
	"  -r MS     refresh period to advertise (1200000)\n"
	"  -c        use RFC 2961's message ids and Srefresh\n"
	"  -b        and its Bundle\n"
	"  -d        give each LSP another bandwidth\n"
	"Commands: setup, teardown, refresh ROUNDS, srefresh ROUNDS, hold SECONDS";

/* One state that the router keeps alive at one of us. */
struct held {
	bool present;
	u32 lifetime;
	u64 refreshed;
};

struct side {
	struct peer peer;
	struct held *held;	/* by LSP */
	u32 *lsp_by_id;		/* by the router's message id, modulo id_slots */
	u32 n_held;
	u32 probes_sent, probes_back;
};

static struct side ingress, egress;
static struct lsp_plan plan = { .refresh = 1200000 };
static u32 count = 10000, window = 512, id_slots;
/* Message ids rise from one set-up or tear-down to the next. */
static u32 id_base = 1, lih, last_label;
static u64 now, last_progress, next_refresh, errors, tears, timeouts;

static struct side *side_of(struct peer *peer)
{
	return container_of(peer, struct side, peer);
}

static void send_path(struct side *side, u32 i)
{
	put_path(peer_begin(&side->peer, RSVP_MSG_PATH, id_base + i), &plan, i);
	peer_end(&side->peer, &plan.egress);
}

static void send_resv(struct side *side, u32 i)
{
	put_resv(peer_begin(&side->peer, RSVP_MSG_RESV, id_base + i), &plan, i, lih);
	peer_end(&side->peer, NULL);
}

static void send_tear(struct side *side, u32 i)
{
	put_path_tear(peer_begin(&side->peer, RSVP_MSG_PATH_TEAR, id_base + i), &plan, i);
	peer_end(&side->peer, &plan.egress);
}

static void touch(struct held *held)
{
	timeouts += held->present && now - held->refreshed > held->lifetime * 1000ULL;
	held->refreshed = now;
}

static void on_summary(struct peer *peer, u32 id)
{
	struct side *side = side_of(peer);

	touch(&side->held[side->lsp_by_id[id % id_slots]]);
}

static void hold_state(struct side *side, const struct rsvp_msg *msg, u32 i, u32 id)
{
	struct held *held = &side->held[i];
	struct rsvp_hop hop;

	touch(held);
	/* RFC 2205 3.7, with K = 3 */
	held->lifetime = rsvp_get_time_values(rsvp_msg_obj(msg, RSVP_CLASS_TIME_VALUES)) / 4 * 21;
	side->lsp_by_id[id % id_slots] = i;
	if (held->present)
		return;
	held->present = true;
	side->n_held++;
	last_progress = now;
	if (side == &egress) {
		rsvp_get_hop(rsvp_msg_obj(msg, RSVP_CLASS_HOP), &hop);
		lih = hop.lih;
		send_resv(side, i);
	} else if (rsvp_msg_obj(msg, RSVP_CLASS_LABEL)) {
		last_label = rsvp_get_label(rsvp_msg_obj(msg, RSVP_CLASS_LABEL));
	}
}

static void on_message(struct peer *peer, const struct rsvp_msg *msg, u32 id)
{
	struct side *side = side_of(peer);
	u32 i = lsp_number(msg);

	if (i >= count) {
		side->probes_back++;
		last_progress = now;
	} else if (msg->type == RSVP_MSG_PATH || msg->type == RSVP_MSG_RESV) {
		hold_state(side, msg, i, id);
	} else if (msg->type == RSVP_MSG_PATH_TEAR || msg->type == RSVP_MSG_RESV_TEAR) {
		tears++;
		side->n_held -= side->held[i].present;
		side->held[i].present = false;
		last_progress = now;
	} else {
		errors++;
	}
}

/* Sends what is queued, waits up to @ms, and returns whether a command waits. */
static bool turn(int ms, bool for_command)
{
	struct pollfd fds[] = {
		{ ingress.peer.fd, POLLIN }, { egress.peer.fd, POLLIN }, { 0, POLLIN },
	};

	peer_flush(&ingress.peer);
	peer_flush(&egress.peer);
	poll(fds, 2 + for_command, ms);
	now = clock_now();
	if (fds[0].revents)
		peer_receive(&ingress.peer);
	if (fds[1].revents)
		peer_receive(&egress.peer);
	return fds[2].revents;
}

static void await_router(void)
{
	turn(100, false);
	if (now - last_progress > STALL_TIME)
		errx(1, "the router stopped with %u Paths, %u Resvs and %llu errors",
		     egress.n_held, ingress.n_held, errors);
}

static void keep_alive(u32 lsps);

static void setup(u32 unused)
{
	u32 sent = 0;

	id_base += count;
	next_refresh = now + plan.refresh * 1000ULL;
	while (ingress.n_held < count) {
		while (sent < count && sent - ingress.n_held < window)
			send_path(&ingress, sent++);
		await_router();
		keep_alive(ingress.n_held);
	}
	printf("label=%u ", last_label);
}

static void teardown(u32 unused)
{
	u32 sent = 0;

	id_base += count;
	while (egress.n_held) {
		while (sent < count && sent - (count - egress.n_held) < window)
			send_tear(&ingress, sent++);
		await_router();
	}
	memset(ingress.held, 0, count * sizeof(*ingress.held));
	ingress.n_held = 0;
	tears = 0;
}

/*
 * A refresh gets no answer. A Resv for no session does, so its error shows that
 * the router has dealt with all that came before it.
 */
static void probe(struct side *side, u32 may_wait)
{
	struct lsp_plan from_here = plan;

	from_here.egress = side->peer.addr;
	put_resv(peer_begin(&side->peer, RSVP_MSG_RESV, 0), &from_here, count, lih);
	peer_end(&side->peer, NULL);
	side->probes_sent++;
	while (side->probes_sent - side->probes_back > may_wait)
		await_router();
}

/* One packet, for @n states from number @first on. */
static void refresh_some(struct side *side, u32 first, u32 n, bool summary)
{
	struct rsvp_writer *w;
	u32 i, start;

	if (!summary) {
		side->peer.refreshing = true;
		(side == &ingress ? send_path : send_resv)(side, first);
		side->peer.refreshing = false;
		return;
	}
	w = peer_begin(&side->peer, RSVP_MSG_SREFRESH, 0);
	start = rsvp_id_list_begin(w, side->peer.epoch);
	for (i = first; i < first + n; i++)
		rsvp_put_u32(w, id_base + i);
	rsvp_obj_end(w, start);
	peer_end(&side->peer, NULL);
}

static void refresh_side(struct side *side, u32 lsps, bool summary)
{
	u32 i, n, packets = 0;

	for (i = 0; i < lsps; i += n) {
		n = min_t(u32, lsps - i, summary ? IDS_A_PACKET : 1);
		refresh_some(side, i, n, summary);
		if (!(++packets % PROBE_EVERY))
			probe(side, 2);
	}
	probe(side, 0);
}

static void refresh(u32 rounds)
{
	while (rounds--) {
		refresh_side(&ingress, count, false);
		refresh_side(&egress, count, false);
	}
}

static void srefresh(u32 rounds)
{
	while (rounds--) {
		refresh_side(&ingress, count, true);
		refresh_side(&egress, count, true);
	}
}

/* A large set-up lasts longer than a lifetime, so the first LSPs need this too. */
static void keep_alive(u32 lsps)
{
	if (now < next_refresh)
		return;
	next_refresh = now + plan.refresh * 1000ULL;
	last_progress = now;
	refresh_side(&ingress, lsps, ingress.peer.capable);
	refresh_side(&egress, lsps, egress.peer.capable);
}

static void count_lapsed(struct side *side)
{
	u32 i;

	for (i = 0; i < count; i++)
		touch(&side->held[i]);
}

static void hold(u32 seconds)
{
	const struct peer_counts *a = &ingress.peer.counts, *b = &egress.peer.counts;
	u64 end = now + seconds * SECOND;

	while (now < end) {
		keep_alive(count);
		turn(100, false);
	}
	count_lapsed(&ingress);
	count_lapsed(&egress);
	printf("srefresh_ids=%llu srefresh_bytes=%llu hello_restarts=%llu hello_gap_ms=%llu ",
	       a->srefresh_ids + b->srefresh_ids, a->srefresh_bytes + b->srefresh_bytes,
	       a->hello_restarts + b->hello_restarts,
	       max(a->longest_hello_gap, b->longest_hello_gap) / 1000ULL);
}

static void run_command(const char *line)
{
	static const struct {
		const char *name;
		void (*run)(u32 argument);
	} commands[] = {
		{ "setup", setup }, { "teardown", teardown }, { "refresh", refresh },
		{ "srefresh", srefresh }, { "hold", hold },
	};
	char name[16] = "";
	u32 argument = 1;
	u64 start = now;
	size_t i = 0;

	if (sscanf(line, "%15s %u", name, &argument) < 1)
		return;
	while (strcmp(name, commands[i].name))
		if (++i == ARRAY_SIZE(commands))
			errx(1, "unknown command \"%s\"\n%s", name, usage);
	last_progress = now;
	commands[i].run(argument);
	printf("us=%llu up=%u errors=%llu tears=%llu timeouts=%llu nacks=%llu\n",
	       clock_now() - start, ingress.n_held, errors, tears,
	       timeouts, ingress.peer.counts.nacks + egress.peer.counts.nacks);
	fflush(stdout);
}

/* Touched now, so that it does not count as the router's memory later. */
static void *allocate(size_t size)
{
	void *memory = malloc(size);

	if (!memory)
		err(1, "malloc");
	explicit_bzero(memory, size);
	return memory;
}

static void open_side(struct side *side, char *place, bool capable, bool bundle)
{
	peer_open(&side->peer, place);
	side->peer.capable = capable || bundle;
	side->peer.bundle = bundle;
	side->peer.on_message = on_message;
	side->peer.on_summary = on_summary;
	side->held = allocate(count * sizeof(*side->held));
	side->lsp_by_id = allocate(id_slots * sizeof(*side->lsp_by_id));
}

static u32 parse_count(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (*end || !value || value > 100000000)
		errx(1, "\"%s\" is not a number from 1 to 100000000", text);
	return value;
}

int main(int argc, char **argv)
{
	bool capable = false, bundle = false;
	char line[64];
	int option;

	while ((option = getopt(argc, argv, "n:w:r:cbd")) != -1) {
		if (option == 'n')
			count = parse_count(optarg);
		else if (option == 'w')
			window = parse_count(optarg);
		else if (option == 'r')
			plan.refresh = parse_count(optarg);
		else if (option == '?')
			errx(1, "%s", usage);
		capable |= option == 'c';
		bundle |= option == 'b';
		plan.distinct |= option == 'd';
	}
	if (argc - optind != 2)
		errx(1, "%s", usage);

	id_slots = 4 * count + 65536;
	open_side(&ingress, argv[optind], capable, bundle);
	open_side(&egress, argv[optind + 1], capable, bundle);
	plan.ingress = ingress.peer.addr;
	plan.router = ingress.peer.router;
	plan.egress = egress.peer.addr;
	setvbuf(stdin, NULL, _IONBF, 0);
	printf("ready=1\n");
	fflush(stdout);

	for (;;) {
		if (!turn(-1, true))
			continue;
		if (!fgets(line, sizeof(line), stdin))
			return 0;
		run_command(line);
	}
}
