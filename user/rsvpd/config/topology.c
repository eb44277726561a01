// SPDX-License-Identifier: GPL-2.0
/* From topology lines to a TE database. */
#include <assert.h>
#include <errno.h>

#include "lib/agent_objects.h"
#include "rsvpd/config/config.h"
#include "rsvpd/te/ted.h"
#include "rsvpd/values.h"

static_assert(TOPOLOGY_SRLGS_MAX == TE_SRLGS_MAX && RATE_UNLIMITED == TE_UNLIMITED);

static int explain(int err, struct fault *fault)
{
	if (err == -E2BIG)
		return fault_set(fault, E2BIG, "more than %d routers or %d one-way links",
				 TE_NODES_MAX, TE_LINKS_MAX);
	return err < 0 ? fault_no_memory(fault) : 0;
}

static int give_address(struct ted *ted, int node, const struct val_addr *val,
			struct fault *fault)
{
	struct in6_addr addr = ip_of(val);
	int err = node < 0 ? node : ted_add_address(ted, node, &addr);

	if (err == -EEXIST)
		return fault_set(fault, EEXIST, "\"%s\" already belongs to router %s",
				 ip_str(&addr), ted_node_label(ted, ted_find_node(ted, &addr)).s);
	return explain(err, fault);
}

static int add_node(struct ted *ted, const struct topology_node *line, struct fault *fault)
{
	struct in6_addr id = ip_of(&line->id);
	int node = ted_add_node(ted, &id), err = explain(node, fault);

	if (!err && line->name.set)
		ted_name_node(ted, node, line->name.s);
	for (uint32_t i = 0; i < line->addresses.n && !err; i++)
		err = give_address(ted, node, list_item(&line->addresses, struct val_addr, i),
				   fault);
	return err;
}

static int add_both_ways(struct ted *ted, const struct te_link *link, bool one_way)
{
	struct te_link back = *link;

	back.from = link->to;
	back.to = link->from;
	back.local = link->remote;
	back.remote = link->local;
	return ted_add_link(ted, link) ?: one_way ? 0 : ted_add_link(ted, &back);
}

/* Two lines for one wire are fine if each keeps to its own direction. */
static int check_mirror(const struct config *config, const struct topology_link *line,
			struct fault *fault)
{
	struct topology_link back = { .local = line->remote, .remote = line->local };
	const struct statement *mirror = config_match(config, SUBJECT_LINK, &back);

	if (mirror && !line->one_way.v)
		return fault_set(fault, EEXIST,
				 "\"%s\" is the same link; drop one, or mark both \"one-way\"",
				 mirror->key);
	return 0;
}

/* @line has its defaults filled in. */
static int add_link(struct ted *ted, const struct topology_link *line, struct fault *fault)
{
	struct in6_addr from = ip_of(&line->from), to = ip_of(&line->to);
	struct te_link link = {
		.metric = line->metric.v,
		.admin_group = line->admin_group.v,
		.local = ip_of(&line->local),
		.remote = ip_of(&line->remote),
		.n_srlgs = line->srlgs.n,
	};
	int err;

	link.from = ted_add_node(ted, &from);
	link.to = ted_add_node(ted, &to);
	err = give_address(ted, link.from, &line->local, fault) ?:
	      give_address(ted, link.to, &line->remote, fault);
	if (err)
		return err;
	if (link.from == link.to)
		return fault_set(fault, EINVAL, "\"%s\" is at both ends", ip_str(&to));
	for (uint32_t i = 0; i < link.n_srlgs; i++)
		link.srlgs[i] = list_item(&line->srlgs, struct val_num, i)->v;
	te_link_set_bandwidth(&link, line->bandwidth.v);
	return explain(add_both_ways(ted, &link, line->one_way.v), fault);
}

static int add_statement(struct ted *ted, const struct config *config,
			 const struct statement *statement, struct fault *fault)
{
	if (statement->subject == SUBJECT_NODE)
		return add_node(ted, statement->record, fault);
	if (record_fill_defaults(topology_link_object.schema, statement->record))
		return fault_no_memory(fault);
	return add_link(ted, statement->record, fault) ?:
	       check_mirror(config, statement->record, fault);
}

struct ted *config_topology(const struct config *config, unsigned int *line,
			    struct fault *fault)
{
	const struct statement *statement;
	struct ted *ted = ted_new();

	*line = 0;
	if (!ted) {
		fault_no_memory(fault);
		return NULL;
	}
	for (int subject = SUBJECT_NODE; subject <= SUBJECT_LINK; subject++) {
		config_for_each(statement, config, subject) {
			if (!add_statement(ted, config, statement, fault))
				continue;
			fault_prefix(fault, 0, "%s: ", statement->key);
			*line = statement->line;
			ted_free(ted);
			return NULL;
		}
	}
	return ted;
}
