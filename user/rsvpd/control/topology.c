// SPDX-License-Identifier: GPL-2.0
/* rsvp topology show: as records, or as a drawing. */
#include <errno.h>
#include <inttypes.h>

#include "lib/text.h"
#include "rsvpd/agent.h"
#include "rsvpd/values.h"

/* More would bury a drawing. */
#define DRAWN_LSPS_MAX	32
#define BUSY_PERCENT	80

static const char * const origin_names[] = {
	[TE_ORIGIN_STATIC] = "static",
	[TE_ORIGIN_OSPF] = "ospf",
	[TE_ORIGIN_ISIS] = "isis",
};

static const char *state_of(const struct te_link *link)
{
	return link->down ? "down" : link->drain ? "drain" : "up";
}

static uint64_t reserved(const struct te_link *link)
{
	if (link->reservable == TE_UNLIMITED)
		return link->booked[PRIORITY_LOWEST];
	return link->reservable - te_link_unreserved(link, PRIORITY_LOWEST);
}

void show_node_name(struct out *out, const char *key, const struct ted *ted, int node)
{
	if (out_is_json(out))
		out_str(out, key, ip_str(&ted->nodes[node].id));
	else
		out_str(out, key, ted_node_label(ted, node).s);
}

static void show_link(struct out *out, const struct ted *ted, const struct te_link *link,
		      bool brief)
{
	out_record(out, NULL, OUT_BLOCK);
	show_node_name(out, "from", ted, link->from);
	show_node_name(out, "to", ted, link->to);
	out_str(out, "local", ip_str(&link->local));
	out_str(out, "remote", ip_str(&link->remote));
	out_str(out, "state", state_of(link));
	out_num(out, "metric", link->metric);
	out_rate(out, "bandwidth", link->reservable);
	out_rate(out, "reserved", reserved(link));
	out_hex(out, "admin_group", link->admin_group);
	out_str(out, "source", origin_names[link->origin]);
	if (!brief) {
		out_list(out, "unreserved", OUT_LINE);
		for (int i = 0; i < TE_PRIORITIES; i++)
			out_rate(out, NULL, te_link_unreserved(link, i));
		out_end(out);
		out_list(out, "srlgs", OUT_LINE);
		for (unsigned int i = 0; i < link->n_srlgs; i++)
			out_num(out, NULL, link->srlgs[i]);
		out_end(out);
	}
	out_end(out);
}

static bool is_node(const struct ted *ted, int node, const struct val_addr *filter)
{
	struct in6_addr addr = ip_of(filter);

	return !filter->set || ted_find_node(ted, &addr) == node;
}

static bool is_address(const struct in6_addr *addr, const struct val_addr *filter)
{
	struct in6_addr wanted = ip_of(filter);

	return !filter->set || ip_equal(addr, &wanted);
}

static void list_links(struct call *call, const struct topology_link *filter)
{
	const struct ted *ted = call->agent->network.ted;
	bool table = call_begin_list(call);

	for (int i = 0; i < ted->n_links; i++) {
		const struct te_link *link = &ted->links[i];

		if (is_node(ted, link->from, &filter->from) &&
		    is_node(ted, link->to, &filter->to) &&
		    is_address(&link->local, &filter->local) &&
		    is_address(&link->remote, &filter->remote))
			show_link(call->out, ted, link, table);
	}
	out_end(call->out);
}

/* Inside a label, Graphviz reads escapes and HTML entities. */
static void draw_text(FILE *file, const char *text)
{
	char safe[TEXT_ESCAPED_SIZE(TE_NAME_MAX)];

	text_escape(safe, sizeof(safe), text, strlen(text));
	for (const char *c = safe; *c; c++) {
		if (*c == '"' || *c == '\\')
			fputc('\\', file);
		fputc(*c, file);
		if (*c == '&')
			fputs("amp;", file);
	}
}

static void draw_node(FILE *file, const struct network *network, int index)
{
	const struct te_node *node = &network->ted->nodes[index];

	fprintf(file, "\tn%d [label=\"", index);
	draw_text(file, node->name);
	fprintf(file, "%s%s\"%s];\n", node->name[0] ? "\\n" : "", ip_str(&node->id),
		index == network->self ? ", peripheries=2" : "");
}

static void draw_link(FILE *file, const struct te_link *link)
{
	bool sized = link->reservable && link->reservable != TE_UNLIMITED;
	unsigned int percent = sized ? 100.0 * reserved(link) / link->reservable : 0;
	char used[VALUE_SIZE], size[VALUE_SIZE];

	fprintf(file, "\tn%d -> n%d [label=\"%s", link->from, link->to,
		rate_format(used, reserved(link)));
	if (sized)
		fprintf(file, " of %s (%u%%)", rate_format(size, link->reservable), percent);
	fprintf(file, "\\nmetric %" PRIu32 "\", color=%s, penwidth=%u%s];\n", link->metric,
		percent >= BUSY_PERCENT ? "red" : "gray50", 1 + percent / 25,
		link->down || link->drain ? ", style=dotted" : "");
}

/* A segment is dotted while it stands by, and bold while it carries the traffic. */
static void draw_segment(FILE *file, const struct ted *ted, const struct segment_view *segment,
			 const char *name, const char *color)
{
	int from = TE_NONE;

	for (unsigned int i = 0; i < segment->n_hops; i++) {
		int to = ted_find_node(ted, &segment->hops[i]);

		if (to == TE_NONE || to == from)
			continue;
		if (from != TE_NONE) {
			fprintf(file, "\tn%d -> n%d [label=\"", from, to);
			draw_text(file, name);
			fprintf(file, " segment\", color=%s, fontcolor=%s, style=%s];\n",
				color, color, segment->active ? "bold" : "dotted");
		}
		from = to;
	}
}

static void draw_lsp(FILE *file, const struct network *network, const struct lsp_view *view,
		     unsigned int number)
{
	static const char * const colors[] = {
		"blue", "darkgreen", "purple", "darkorange", "brown", "deeppink",
	};
	const char *color = colors[number % ARRAY_SIZE(colors)];
	struct te_path path;

	claim_follow(lsp_route_up(view), network, &path);
	for (int i = 0; i < path.n_links; i++) {
		const struct te_link *link = &network->ted->links[path.links[i]];

		fprintf(file, "\tn%d -> n%d [label=\"", link->from, link->to);
		draw_text(file, view->name);
		fprintf(file, "\", color=%s, fontcolor=%s, style=dashed];\n", color, color);
	}
	for (const struct segment_view *segment = view->segments; segment; segment = segment->next)
		draw_segment(file, network->ted, segment, view->name, color);
}

static void draw(FILE *file, const struct agent *agent)
{
	const struct network *network = &agent->network;
	const struct lsp_view *view;
	unsigned int up = 0;

	fputs("digraph topology {\n\trankdir=LR;\n\tedge [fontsize=9];\n", file);
	for (int i = 0; i < network->ted->n_nodes; i++)
		draw_node(file, network, i);
	for (int i = 0; i < network->ted->n_links; i++)
		draw_link(file, &network->ted->links[i]);
	TAILQ_FOREACH(view, &agent->lsps.all, entry)
		if (lsp_route_up(view)->n_hops && up++ < DRAWN_LSPS_MAX)
			draw_lsp(file, network, view, up - 1);
	if (up > DRAWN_LSPS_MAX)
		fprintf(file, "\tlabel=\"%u more LSPs count only in the loads\";\n",
			up - DRAWN_LSPS_MAX);
	fputs("}\n", file);
}

int show_links(struct call *call)
{
	const struct command *command = &call->command;
	int err = call_freshen(call);

	if (err)
		return err;
	if (command->object == &topology_link_object)
		list_links(call, command->record);
	else if (!((const struct topology *)command->record)->graphviz.v)
		list_links(call, &(struct topology_link){});
	else if (out_is_json(call->out))
		err = fault_set(&call->fault, EINVAL, "\"graphviz\" is not JSON; leave out -j");
	else
		draw(call->file, call->agent);
	return err;
}

int show_nodes(struct call *call)
{
	const struct topology_node *filter = call->command.record;
	const struct network *network = &call->agent->network;
	int err = call_freshen(call);

	if (err)
		return err;
	call_begin_list(call);
	for (int i = 0; i < network->ted->n_nodes; i++) {
		const struct te_node *node = &network->ted->nodes[i];

		if (!is_node(network->ted, i, &filter->id))
			continue;
		out_record(call->out, NULL, OUT_BLOCK);
		out_str(call->out, "id", ip_str(&node->id));
		if (node->name[0])
			out_str(call->out, "name", node->name);
		else
			out_absent(call->out, "name");
		out_num(call->out, "links", node->n_links);
		out_bool(call->out, "self", i == network->self);
		out_end(call->out);
	}
	out_end(call->out);
	return 0;
}
