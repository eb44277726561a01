// SPDX-License-Identifier: GPL-2.0
/*
 * Prometheus text format. It wants all samples of a metric together, so each
 * metric is a dump of its own, and nothing is kept in memory.
 */
#include <inttypes.h>
#include <string.h>

#include "lib/objects.h"
#include "lib/text.h"
#include "rsvp/tool.h"

struct metric {
	struct {
		const struct object *object;
		size_t offset;	/* of a struct val_num */
	} of;
	const char *name;	/* a counter's ends in _total */
	const char *help;
	bool is_test;		/* the sample is whether the value is @equals */
	uint64_t equals;
};

#define OF(kind, member)	{ &kind##_object, offsetof(struct kind, member) }

static const struct metric metrics[] = {
	{ OF(router, interfaces), "interfaces", "Enabled interfaces" },
	{ OF(router, neighbors), "neighbors", "Neighbours" },
	{ OF(router, sessions), "sessions", "Senders, in all roles" },
	{ OF(router, lsps), "lsps", "LSPs that this router heads" },
	{ OF(router, labels), "labels", "Allocated labels" },
	{ OF(router, upcalls), "upcalls_waiting", "Questions that wait for the agent" },
	{ OF(interface, up), "interface_up", "Whether the device has a carrier" },
	{ OF(interface, reservable), "interface_reservable_bits_per_second",
	  "Bandwidth after subscription, unless unlimited" },
	{ OF(interface, reserved), "interface_reserved_bits_per_second", "Reserved bandwidth" },
	{ OF(neighbor, hello_state), "neighbor_hello_up", "Whether it answers Hellos",
	  true, RSVP_HELLO_STATE_UP },
	{ OF(neighbor, flaps), "neighbor_flaps_total", "Times that Hello lost it" },
	{ OF(neighbor, rx_states), "neighbor_states", "States that it keeps alive here" },
	{ OF(neighbor, waiting), "neighbor_waiting_messages", "Messages yet to be sent to it" },
	{ OF(neighbor, retransmissions), "neighbor_retransmissions_total",
	  "Messages sent to it again" },
	{ OF(lsp, state), "lsp_up", "Whether the LSP is up", true, RSVP_STATE_UP },
	{ OF(lsp, bandwidth), "lsp_bandwidth_bits_per_second", "Bandwidth that it asks for" },
	{ OF(lsp, packets), "lsp_packets_total", "Packets sent into it" },
	{ OF(lsp, bytes), "lsp_bytes_total", "Bytes sent into it" },
};

static void print_label(const char *lead, const char *name, const char *value)
{
	char text[TEXT_ESCAPED_SIZE(RSVP_LSP_NAME_MAX)];

	text_escape(text, sizeof(text), value, strlen(value));
	printf("%s%s=\"", lead, name);
	for (const char *c = text; *c; c++) {
		if (*c == '"' || *c == '\\')
			putchar('\\');
		putchar(*c);
	}
	putchar('"');
}

static void print_labels(const struct object *object, const void *record)
{
	const struct interface *interface = record;
	const struct neighbor *neighbor = record;
	const struct lsp *lsp = record;
	char buf[VALUE_SIZE];

	if (object == &interface_object) {
		print_label("{", "interface", interface->ifname.name);
	} else if (object == &neighbor_object) {
		print_label("{", "interface", neighbor->ifname.name);
		print_label(",", "neighbor", addr_format(buf, &neighbor->address));
	} else if (object == &lsp_object) {
		print_label("{", "lsp", lsp->name.s);
	} else {
		return;
	}
	putchar('}');
}

static int print_sample(void *record, void *arg)
{
	const struct metric *metric = arg;
	const struct val_num *value = (const void *)((const char *)record + metric->of.offset);

	if (!value->set)
		return 0;
	printf("rsvp_%s", metric->name);
	print_labels(metric->of.object, record);
	printf(" %" PRIu64 "\n", metric->is_test ? value->v == metric->equals : value->v);
	return 0;
}

static int print_counters(void *record, void *arg)
{
	const struct stats *stats = record;
	const struct counter *counter = stats->counters.items;

	for (uint32_t i = 0; i < stats->counters.n; i++, counter++) {
		const char *name = counter->name.s;

		printf("# HELP rsvp_%s_total The counter %s of rsvp stats.\n", name, name);
		printf("# TYPE rsvp_%s_total counter\n", name);
		printf("rsvp_%s_total %" PRIu64 "\n", name, counter->value.v);
	}
	return 0;
}

int prometheus_show(struct tool *tool, const struct command *command)
{
	int err = client_dump(tool->client, &stats_object, print_counters, NULL, &tool->fault);

	for (size_t i = 0; !err && i < ARRAY_SIZE(metrics); i++) {
		struct metric metric = metrics[i];

		printf("# HELP rsvp_%s %s.\n", metric.name, metric.help);
		printf("# TYPE rsvp_%s %s\n", metric.name,
		       strstr(metric.name, "_total") ? "counter" : "gauge");
		err = client_dump(tool->client, metric.of.object, print_sample, &metric,
				  &tool->fault);
	}
	return err;
}
