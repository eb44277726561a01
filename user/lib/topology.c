// SPDX-License-Identifier: GPL-2.0
/* The grammar of the TE database, and of questions to it. */
#include <ctype.h>
#include <errno.h>
#include <linux/rsvp.h>
#include <string.h>

#include "lib/agent_objects.h"

#define PATHSPACE_MAX	64

#define TOPOLOGY(member, kind, ...) FIELD(struct topology, member, kind, 0, __VA_ARGS__)

static const struct field topology_fields[] = {
	TOPOLOGY(source, choice, F_SETTING, .word = "source", .initial = "static",
		 .choices = CHOICES({ "static", TOPOLOGY_SOURCE_STATIC },
				    { "ospf", TOPOLOGY_SOURCE_OSPF },
				    { "isis", TOPOLOGY_SOURCE_ISIS }),
		 .help = "only topology lines, or FRR's database too"),
	TOPOLOGY(pathspace, text, F_SETTING, .word = "pathspace", .max = PATHSPACE_MAX,
		 .help = "the -N option of FRR's daemons"),
	TOPOLOGY(interval, time, F_SETTING, .word = "interval", .initial = "5s",
		 .min = 100, .help = "how often to read FRR's database"),
	TOPOLOGY(threshold, percent, F_SETTING, .word = "threshold", .initial = "10",
		 .max = 100, .help = "the change of a link's use that FRR floods at once"),
	TOPOLOGY(avoid_time, time, F_SETTING, .word = "avoid-time", .initial = "60s",
		 .help = "how long an LSP keeps off a link that refused it"),
	TOPOLOGY(graphviz, flag, F_FILTER, .word = "graphviz",
		 .help = "draw it, with the LSPs and the links' loads"),
};

static int topology_check(const struct command *command, struct fault *fault)
{
	const struct topology *topology = command->record;

	if (topology->pathspace.set && strpbrk(topology->pathspace.s, "/."))
		return fault_set(fault, EINVAL,
				 "bad pathspace \"%s\"; expected a name without / or .",
				 topology->pathspace.s);
	return 0;
}

const struct object topology_object = {
	.name = "topology",
	.help = "the agent's TE database",
	.schema = &(const struct schema)SCHEMA(struct topology, topology_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list its links, each direction by itself"),
		VERB_SET(0, "choose where it comes from"),
		{}
	},
	.check = topology_check,
};

#define NODE(member, kind, ...) FIELD(struct topology_node, member, kind, 0, __VA_ARGS__)

static const struct field node_fields[] = {
	NODE(id, addr, F_KEY | F_BARE, .word = "id", .help = "its router id"),
	NODE(name, text, F_SETTING, .word = "name", .max = TOPOLOGY_NAME_MAX,
	     .help = "what listings and drawings call it"),
	NODE(addresses, addr, F_SETTING | F_LIST, .word = "address",
	     .max_items = RSVP_HOPS_MAX,
	     .help = "others that it has, such as its IPv6 router id"),
};

const struct object topology_node_object = {
	.name = "topology node",
	.help = "routers of the TE database",
	.schema = &(const struct schema)SCHEMA(struct topology_node, node_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list them"),
		VERB_ADD(0, "give a router a name or more addresses"),
		VERB_SET(0, "change that"),
		VERB_DEL(0, "forget that"),
		{}
	},
};

#define LINK(member, kind, ...) FIELD(struct topology_link, member, kind, 0, __VA_ARGS__)

static const struct field link_fields[] = {
	LINK(local, addr, F_KEY | F_BARE, .word = "local", .syntax = "LOCAL",
	     .help = "its address at the first router"),
	LINK(remote, addr, F_KEY | F_BARE, .word = "remote", .syntax = "REMOTE",
	     .help = "its address at the second"),
	LINK(from, addr, F_SETTING | F_REQUIRED | F_FILTER, .word = "from",
	     .help = "the first router's id"),
	LINK(to, addr, F_SETTING | F_REQUIRED | F_FILTER, .word = "to",
	     .help = "the second router's id"),
	LINK(metric, number, F_SETTING, .word = "metric", .initial = "10",
	     .help = "the TE metric"),
	LINK(bandwidth, rate, F_SETTING, .word = "bandwidth", .initial = "unlimited",
	     .choices = CHOICES({ "unlimited", RATE_UNLIMITED }),
	     .help = "what can be reserved in each direction"),
	LINK(admin_group, mask, F_SETTING, .word = "admin-group", .initial = "0",
	     .help = "the groups that affinities are matched against"),
	LINK(srlgs, number, F_SETTING | F_LIST, .word = "srlg",
	     .max_items = TOPOLOGY_SRLGS_MAX, .help = "a risk that it shares with others"),
	LINK(one_way, flag, F_FIXED, .word = "one-way",
	     .help = "only from the first router to the second"),
};

static int link_check(const struct command *command, struct fault *fault)
{
	const struct topology_link *link = command->record;
	char buf[VALUE_SIZE];

	if (link->local.set && link->remote.set && link->local.family != link->remote.family)
		return fault_set(fault, EINVAL,
				 "\"%s\" is not in the family of the link's other address",
				 addr_format(buf, &link->remote));
	return 0;
}

const struct object topology_link_object = {
	.name = "topology link",
	.help = "links of the TE database",
	.schema = &(const struct schema)SCHEMA(struct topology_link, link_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list them, each direction by itself"),
		VERB_ADD(0, "state a link between two routers"),
		VERB_SET(0, "change a stated link"),
		VERB_DEL(0, "forget a stated link"),
		{}
	},
	.check = link_check,
};

/* An LSP's words can be pasted, although only the set-up priority counts. */
static int priority_parse(const struct field *field, struct words *words, void *record,
			  struct fault *fault)
{
	if (words->n > 1 && isdigit((unsigned char)*words->v[1]))
		return phrase_pair.parse(field, words, record, fault);
	return field_parse(field, words, record, fault);
}

static const struct phrase phrase_priority = {
	.parse = priority_parse,
	.write = field_write,
};

#define QUERY(member, kind, ...) FIELD(struct path_query, member, kind, 0, __VA_ARGS__)

static const struct field path_fields[] = {
	QUERY(to, addr, F_SETTING | F_REQUIRED, .word = "to", .help = "the endpoint"),
	QUERY(from, addr, F_SETTING, .word = "from", .help = "a head-end other than this one"),
	QUERY(bandwidth, rate, F_SETTING, .word = "bandwidth", .initial = "0",
	      .help = "what every link must have left"),
	QUERY(setup_priority, number, F_SETTING, .word = "priority", .initial = "7", .max = 7,
	      .phrase = &phrase_priority, .syntax = "SETUP [HOLD]",
	      .help = "the priority at which it must be left"),
	QUERY(hold_priority, number, F_SETTING, .max = 7),
	QUERY(exclude_any, mask, F_SETTING, .word = "exclude-any",
	      .help = "no link in any of these groups"),
	QUERY(include_any, mask, F_SETTING, .word = "include-any",
	      .help = "only links in one of these groups"),
	QUERY(include_all, mask, F_SETTING, .word = "include-all",
	      .help = "only links in all of these groups"),
	QUERY(hop_limit, number, F_SETTING, .word = "hop-limit", .max = RSVP_HOPS_MAX,
	      .help = "the most links"),
	QUERY(exclude_nodes, addr, F_SETTING | F_LIST, .word = "exclude-node",
	      .max_items = RSVP_HOPS_MAX, .help = "routers to keep off"),
	QUERY(exclude_links, addr, F_SETTING | F_LIST, .word = "exclude-link",
	      .max_items = RSVP_HOPS_MAX, .help = "links to keep off, by either end"),
	QUERY(disjoint, choice, F_SETTING, .word = "disjoint",
	      .choices = CHOICES({ "link", PATH_DISJOINT_LINK }, { "node", PATH_DISJOINT_NODE },
				 { "srlg", PATH_DISJOINT_SRLG },
				 { "node-srlg", PATH_DISJOINT_NODE | PATH_DISJOINT_SRLG }),
	      .help = "find two paths that share no such thing"),
};

const struct object path_object = {
	.name = "path",
	.help = "dry runs of the agent's path computation",
	.schema = &(const struct schema)SCHEMA(struct path_query, path_fields),
	.verbs = (const struct verb[]){
		{ "get", ACTION_OTHER, F_SETTING, F_REQUIRED, 0,
		  "print the best path, or the constraint that leaves none" },
		{}
	},
};
