// SPDX-License-Identifier: GPL-2.0
/* rsvp traceroute: each router is told what the one before it said (RFC 8029 4.6). */
#include <errno.h>

#include "rsvp/echo/probe.h"

/* Routers in a row that may stay silent before we give up. */
#define SILENT_MAX 5

struct trace {
	struct prober prober;
	enum echo_mapping_form form;
	struct echo_mapping next;	/* what the next router should see */
	struct probe last;		/* the last that was answered */
};

static void json_end(struct out *out, const char *key, const struct echo_end *end,
		     const struct echo_stack *stack, uint16_t mtu)
{
	const struct val_addr *address = end->interface.set ? &end->interface : &end->router;

	if (!end->router.set)
		return;
	out_record(out, key, OUT_BLOCK);
	out_addr(out, "address", address->bytes, addr_size(address));
	if (!end->interface.set)
		out_num(out, "interface", end->index);
	if (mtu)
		out_num(out, "mtu", mtu);
	out_list(out, "labels", OUT_LINE);
	for (unsigned int i = 0; i < stack->depth; i++)
		out_num(out, NULL, ECHO_LABEL(stack->entries[i]));
	out_end(out);
	out_end(out);
}

static void text_end(const char *lead, const struct echo_end *end, const struct echo_stack *stack,
		     uint16_t mtu)
{
	char buf[VALUE_SIZE];

	if (!end->router.set)
		return;
	printf("%s %s", lead,
	       addr_format(buf, end->interface.set ? &end->interface : &end->router));
	if (!end->interface.set)
		printf(" interface %u", end->index);
	for (unsigned int i = 0; i < stack->depth; i++) {
		uint32_t label = ECHO_LABEL(stack->entries[i]);

		printf("%s%s", i ? "/" : " label ",
		       choice_word(label_choices, label) ?: decimal_format(buf, label));
	}
	if (mtu)
		printf(" mtu %u", mtu);
}

static bool goes_on(const struct probe *probe)
{
	return probe->reply.code == ECHO_SWITCHED || probe->reply.code == ECHO_UNKNOWN_UPSTREAM ||
	       probe->reply.code == ECHO_FEC_CHANGE;
}

static void text_hop(const struct probe *probe)
{
	const struct echo_message *reply = &probe->reply;
	char from[VALUE_SIZE];

	printf("%2u  ", probe->ttl);
	if (!probe->answered) {
		prober_print("*");
		return;
	}
	printf("%s  %.3f ms  %s", addr_format(from, &probe->from), probe->rtt / 1e3,
	       probe_words(probe));
	if (!goes_on(probe) && reply->code != ECHO_EGRESS)
		printf(" (code %u)", reply->code);
	text_end(goes_on(probe) ? " to" : "; would go to", &reply->mapping.end,
		 &reply->mapping.stack, reply->mapping.mtu);
	text_end("; arrived at", &reply->arrival, &reply->arrival_stack, 0);
	prober_print("%s", "");
}

static void show_hop(struct out *out, const struct probe *probe)
{
	const struct echo_message *reply = &probe->reply;

	if (!out_is_json(out)) {
		text_hop(probe);
		return;
	}
	out_record(out, NULL, OUT_BLOCK);
	out_num(out, "ttl", probe->ttl);
	probe_show(out, probe);
	if (probe->answered) {
		json_end(out, "downstream", &reply->mapping.end, &reply->mapping.stack,
			 reply->mapping.mtu);
		json_end(out, "arrival", &reply->arrival, &reply->arrival_stack, 0);
	}
	out_end(out);
}

/* A router that does not know the detailed mapping is asked again with the old one. */
static int ask(struct trace *trace, struct probe *probe)
{
	int err;

	probe->mapping = trace->next;
	probe->mapping.form = trace->form;
	err = prober_send(&trace->prober, probe);
	if (err || !probe->answered || probe->reply.code != ECHO_NOT_UNDERSTOOD ||
	    trace->form != ECHO_MAPPING_DETAILED)
		return err;
	trace->form = ECHO_MAPPING_LEGACY;
	probe->mapping.form = trace->form;
	return prober_send(&trace->prober, probe);
}

/* RFC 8029 4.8. Inside another's tunnel our FEC is not the top one, so nothing is claimed. */
static void expect_next(struct trace *trace, const struct probe *probe)
{
	const struct echo_mapping *told = &probe->reply.mapping;

	trace->next = (struct echo_mapping){ .end = echo_end_any(trace->prober.fec.sender.family) };
	if (!probe->answered || !told->form || probe->reply.code == ECHO_FEC_CHANGE)
		return;
	trace->next.mtu = told->mtu;
	trace->next.end = told->end;
	trace->next.stack = told->stack;
}

static int walk(struct trace *trace)
{
	struct prober *prober = &trace->prober;

	for (unsigned int ttl = 1; ttl <= prober->options.max_hops.v; ttl++) {
		struct probe probe = { .ttl = ttl };
		int err = ask(trace, &probe);

		if (err || prober_interrupted())
			return err;
		show_hop(prober->tool->out, &probe);
		if (probe.answered)
			trace->last = probe;
		if (probe.answered ? !goes_on(&probe) : ttl - trace->last.ttl == SILENT_MAX)
			break;
		expect_next(trace, &probe);
	}
	return 0;
}

static int conclude(const struct trace *trace, struct fault *fault)
{
	const char *name = trace->prober.options.name.s;
	const struct probe *last = &trace->last;
	char from[VALUE_SIZE];

	if (!last->answered)
		return fault_set(fault, EHOSTUNREACH,
				 "no router of %s answered; on Linux that takes rsvpd", name);
	if (last->reply.code == ECHO_EGRESS)
		return 0;
	addr_format(from, &last->from);
	if (goes_on(last))
		return fault_set(fault, EHOSTUNREACH, "%s is traced no further than %s", name,
				 from);
	return fault_set(fault, EHOSTUNREACH, "%s is broken at %s: %s", name, from,
			 probe_words(last));
}

int traceroute_run(struct tool *tool, const struct command *command)
{
	struct trace trace = {};
	const struct probe *last = &trace.last;
	int err = prober_open(&trace.prober, tool, command, "hops");

	if (err)
		return err;
	trace.form = trace.prober.options.mapping.v;
	trace.next = trace.prober.first_hop;
	err = walk(&trace) ?: conclude(&trace, &tool->fault);
	prober_close(&trace.prober);
	if (!out_is_json(tool->out))
		return err;

	out_end(tool->out);
	out_bool(tool->out, "reached", !err);
	if (err && last->answered && !goes_on(last))
		out_addr(tool->out, "broken_at", last->from.bytes, addr_size(&last->from));
	out_end(tool->out);
	return err;
}
