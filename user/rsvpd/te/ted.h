/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The TE database: routers, and one-way links of one address family each.
 *
 * A database is filled, sealed and then searched. Only its links' bandwidths
 * and states change afterwards; a new topology is a new database. Nodes and
 * links are known by their index.
 */
#ifndef RSVPD_TE_TED_H
#define RSVPD_TE_TED_H

#include <stdint.h>

#include "rsvpd/te/addr.h"

#define TE_PRIORITIES	8
#define TE_UNLIMITED	UINT64_MAX
#define TE_NODES_MAX	16384
#define TE_LINKS_MAX	262144
#define TE_SRLGS_MAX	16
#define TE_NAME_MAX	63
#define TE_NONE		(-1)

enum te_origin {
	TE_ORIGIN_STATIC,
	TE_ORIGIN_OSPF,
	TE_ORIGIN_ISIS,
};

struct te_node {
	struct in6_addr id;
	char name[TE_NAME_MAX + 1];	/* printable ASCII; may be empty */
	int first_link;			/* its links are consecutive */
	int n_links;
};

struct te_link {
	/* A search reads the fields down to booked for every link. */
	int from, to;
	uint32_t metric;
	uint32_t admin_group;
	bool down;
	bool drain;
	bool rounded;		/* the bandwidths went through a float */
	uint8_t family;
	uint64_t reservable;
	/* As last advertised, in bits a second for each set-up priority. */
	uint64_t unreserved[TE_PRIORITIES];
	/* What our own LSPs hold or are about to, at that priority or better. */
	uint64_t booked[TE_PRIORITIES];

	struct in6_addr local, remote;
	enum te_origin origin;
	uint64_t stated;	/* what its origin says is reservable */
	uint32_t ifindex;	/* if it leaves this router */
	unsigned int n_srlgs;
	uint32_t srlgs[TE_SRLGS_MAX];
};

struct ted {
	struct te_node *nodes;
	struct te_link *links;
	int n_nodes, n_links;
	void *owners;		/* a tsearch() tree from address to node */
};

struct ted *ted_new(void);
void ted_free(struct ted *ted);

/* The node that has @id, made if there is none; or a negative errno. */
int ted_add_node(struct ted *ted, const struct in6_addr *id);
void ted_name_node(struct ted *ted, int node, const char *name);
/* -EEXIST if @addr belongs to another node. */
int ted_add_address(struct ted *ted, int node, const struct in6_addr *addr);
/* Copies @link, and gives its addresses to the nodes at its ends. */
int ted_add_link(struct ted *ted, const struct te_link *link);
/* Adds all of @other that does not contradict @ted. */
int ted_merge(struct ted *ted, const struct ted *other);
/* Of links with the same two addresses, keeps one: a static one if there is. */
void ted_seal(struct ted *ted);

/* These return TE_NONE if there is no such thing. */
int ted_find_node(const struct ted *ted, const struct in6_addr *addr);
int ted_find_link(const struct ted *ted, int from, const struct in6_addr *remote);

struct te_label {
	char s[TE_NAME_MAX + 1];
};

/* Its name, or else its id. */
struct te_label ted_node_label(const struct ted *ted, int node);

#define ted_for_each_link_of(ted, node, i)				\
	for (int i = (ted)->nodes[node].first_link,			\
	     i##_end = i + (ted)->nodes[node].n_links; i < i##_end; i++)

void te_link_set_bandwidth(struct te_link *link, uint64_t bandwidth);
bool te_link_in_srlg(const struct te_link *link, uint32_t srlg);
/* Whether the two are one wire: the same link, or each other's way back. */
bool te_link_same_wire(const struct te_link *a, const struct te_link *b);
uint64_t te_link_unreserved(const struct te_link *link, unsigned int priority);
/* The room for an LSP that could reuse @credit of what is reserved. */
uint64_t te_link_room(const struct te_link *link, unsigned int priority,
		      uint64_t credit);

#endif
