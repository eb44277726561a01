// SPDX-License-Identifier: GPL-2.0
/* rsvp ping */
#include <errno.h>
#include <inttypes.h>

#include "rsvp/echo/probe.h"

#define PING_TTL 255

/* Only an egress's reply is one that was received. Any other is an error. */
struct tally {
	uint64_t transmitted, received, errors;
	uint64_t least, sum, most;	/* microseconds */
};

static void count(struct tally *tally, const struct probe *probe)
{
	tally->transmitted++;
	if (!probe->answered)
		return;
	if (probe->reply.code != ECHO_EGRESS) {
		tally->errors++;
		return;
	}
	if (!tally->received++ || probe->rtt < tally->least)
		tally->least = probe->rtt;
	if (probe->rtt > tally->most)
		tally->most = probe->rtt;
	tally->sum += probe->rtt;
}

/* @obstacle says why the request was not sent, or is NULL. */
static void show_probe(struct out *out, uint64_t number, const struct probe *probe,
		       const char *obstacle)
{
	char from[VALUE_SIZE];

	if (out_is_json(out)) {
		out_record(out, NULL, OUT_BLOCK);
		out_num(out, "seq", number);
		probe_show(out, probe);
		if (obstacle)
			out_str(out, "not_sent", obstacle);
		out_end(out);
	} else if (!probe->answered) {
		prober_print("no reply: seq=%" PRIu64 "%s%s", number, obstacle ? " " : "",
			     obstacle ?: "");
	} else if (probe->reply.code == ECHO_EGRESS) {
		prober_print("%zu bytes from %s: seq=%" PRIu64 " time=%.3f ms", probe->len,
			     addr_format(from, &probe->from), number, probe->rtt / 1e3);
	} else {
		prober_print("From %s: seq=%" PRIu64 " %s (code %u)",
			     addr_format(from, &probe->from), number, probe_words(probe),
			     probe->reply.code);
	}
}

static void json_tally(struct out *out, const struct tally *tally)
{
	out_end(out);
	out_num(out, "transmitted", tally->transmitted);
	out_num(out, "received", tally->received);
	out_num(out, "errors", tally->errors);
	if (tally->received) {
		out_num(out, "rtt_min_us", tally->least);
		out_num(out, "rtt_avg_us", tally->sum / tally->received);
		out_num(out, "rtt_max_us", tally->most);
	}
	out_end(out);
}

static void text_tally(const char *name, const struct tally *tally)
{
	putchar('\n');
	prober_print("--- %s ping statistics ---", name);
	printf("%" PRIu64 " requests transmitted, %" PRIu64 " received, ", tally->transmitted,
	       tally->received);
	if (tally->errors)
		printf("+%" PRIu64 " errors, ", tally->errors);
	printf("%.4g%% loss\n",
	       100.0 * (tally->transmitted - tally->received) / (tally->transmitted ?: 1));
	if (tally->received)
		printf("rtt min/avg/max = %.3f/%.3f/%.3f ms\n", tally->least / 1e3,
		       tally->sum / 1e3 / tally->received, tally->most / 1e3);
}

/* An LSP that goes down on the way only loses its requests. */
static int ping_all(struct prober *prober, struct tally *tally)
{
	const struct probe_options *options = &prober->options;
	struct tool *tool = prober->tool;

	while (!prober_interrupted()) {
		uint64_t next = prober_now() + 1000 * options->interval.v;
		struct probe probe = { .ttl = PING_TTL };
		int err = prober_follow(prober) ?: prober_send(prober, &probe);

		if (err && err != -ENETDOWN)
			return err;
		count(tally, &probe);
		show_probe(tool->out, tally->transmitted, &probe, err ? tool->fault.text : NULL);
		if (tally->transmitted == options->count.v)
			break;
		prober_sleep_until(next);
	}
	return 0;
}

int ping_run(struct tool *tool, const struct command *command)
{
	struct tally tally = {};
	struct prober prober;
	int err = prober_open(&prober, tool, command, "probes");

	if (err)
		return err;
	err = ping_all(&prober, &tally);
	prober_close(&prober);
	if (out_is_json(tool->out))
		json_tally(tool->out, &tally);
	else if (tally.transmitted)
		text_tally(prober.options.name.s, &tally);
	if (err || tally.received)
		return err;
	return fault_set(&tool->fault, EHOSTUNREACH,
			 "the egress of %s did not answer; \"rsvp traceroute\" finds where it breaks",
			 prober.options.name.s);
}
