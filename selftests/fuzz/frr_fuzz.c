// SPDX-License-Identifier: GPL-2.0
/* Reads any JSON as FRR's TE database, then searches what came of it. */
#include <assert.h>
#include <json-c/json.h>

#include "rsvpd/frr/reader.h"
#include "rsvpd/te/cspf.h"

static void check_remark(void *ctx __attribute__((unused)), const char *text)
{
	for (; *text; text++)
		assert(*text >= ' ' && *text <= '~');
}

/* A path is a chain, and each hop's address belongs to the router it reaches. */
static void check_path(const struct ted *ted, const struct te_request *req,
		       const struct te_path *path)
{
	int node = req->from;

	for (int i = 0; i < path->n_links; i++) {
		const struct te_link *link = &ted->links[path->links[i]];

		assert(link->from == node);
		node = ted_find_node(ted, &link->remote);
		assert(link->to == node);
	}
	assert(node == req->to);
}

static void search(const struct ted *ted, size_t choice)
{
	struct te_request req = {
		.to = ted->n_nodes - 1,
		.family = choice & 1 ? AF_INET6 : AF_INET,
		.bandwidth = choice & 2 ? 1000 : 0,
		.priority = choice / 4 % TE_PRIORITIES,
		.hop_limit = choice % 3,
	};
	char why[TE_WHY_MAX];
	struct te_pair pair;

	if (te_cspf(ted, &req, pair.paths))
		te_explain(ted, &req, why);
	else
		check_path(ted, &req, pair.paths);
	if (te_disjoint(ted, &req, TE_DISJOINT_SRLGS, &pair))
		return;
	check_path(ted, &req, &pair.paths[0]);
	check_path(ted, &req, &pair.paths[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct json_tokener *tokener = json_tokener_new();
	struct json_object *json = json_tokener_parse_ex(tokener, (const char *)data, size);
	struct ted *read = ted_new(), *ted = ted_new();

	if (!frr_read(read, json, TE_ORIGIN_ISIS, check_remark, NULL) &&
	    !ted_merge(ted, read) && ted->n_nodes > 1) {
		ted_seal(ted);
		search(ted, size);
	}
	ted_free(ted);
	ted_free(read);
	json_object_put(json);
	json_tokener_free(tokener);
	return 0;
}
