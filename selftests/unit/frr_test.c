// SPDX-License-Identifier: GPL-2.0
/*
 * The reader of FRR's TE database. The samples are what FRR 8.4.4 said of the
 * chain r1 - r2 - r3; most cases edit one first. Its edges, in order, leave
 * 10.1.2.1, 10.1.2.2, 10.2.3.2 and 10.2.3.3.
 */
#include <errno.h>
#include <json-c/json.h>

#include "rsvpd/frr/reader.h"
#include "rsvpd/te/cspf.h"
#include "test.h"

#define GBIT 1000000000ULL

static struct json_object *json;
static struct ted *ted;
static char remarks[4096];

static void load(const char *protocol)
{
	char path[64];

	snprintf(path, sizeof(path), "selftests/data/frr/%s.json", protocol);
	json_object_put(json);
	json = json_object_from_file(path);
	EXPECT(json);
}

static struct json_object *at(const char *pointer)
{
	struct json_object *found;

	EXPECT_EQ(json_pointer_get(json, pointer, &found), 0);
	return found;
}

static struct json_object *attrs_of(int edge)
{
	return json_object_object_get(json_object_array_get_idx(at("/ted/edges"), edge),
				      "edge-attributes");
}

static void put(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, json_tokener_parse(text));
}

static void keep_remark(void *ctx, const char *text)
{
	snprintf(ctx + strlen(ctx), sizeof(remarks) - strlen(ctx), "%s\n", text);
}

static int read_sample(void)
{
	int err;

	ted_free(ted);
	ted = ted_new();
	remarks[0] = 0;
	err = frr_read(ted, json, TE_ORIGIN_OSPF, keep_remark, remarks);
	ted_seal(ted);
	return err;
}

static int node(const char *text)
{
	struct in6_addr addr;

	EXPECT(ip_parse(text, &addr));
	return ted_find_node(ted, &addr);
}

static const struct te_link *link_from(const char *local)
{
	for (int i = 0; i < ted->n_links; i++)
		if (!strcmp(ip_str(&ted->links[i].local), local))
			return &ted->links[i];
	return NULL;
}

static bool fits(const char *from, const char *to, uint64_t bandwidth,
		 unsigned int priority)
{
	struct te_request req = {
		.from = node(from),
		.to = node(to),
		.family = strchr(to, ':') ? AF_INET6 : AF_INET,
		.bandwidth = bandwidth,
		.priority = priority,
	};
	struct te_path path;

	return !te_cspf(ted, &req, &path);
}

TEST(ospf_edges_are_one_way_t1)
{
	load("ospf");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_EQ(ted->n_nodes, 3);
	EXPECT_EQ(ted->n_links, 4);
	EXPECT_EQ(link_from("10.2.3.2")->to, node("192.0.2.3"));
	EXPECT_EQ(link_from("10.2.3.2")->metric, 7);
	EXPECT_EQ(link_from("10.2.3.2")->admin_group, 3);

	json_object_array_del_idx(at("/ted/edges"), 3, 1);
	EXPECT_EQ(read_sample(), 0);
	EXPECT(fits("192.0.2.1", "192.0.2.3", 0, 7));
	EXPECT(!fits("192.0.2.3", "192.0.2.1", 0, 7));
}

TEST(isis_joins_on_vertex_ids_in_both_families_t1)
{
	load("isis");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_EQ(ted->n_nodes, 3);
	EXPECT_EQ(ted->n_links, 8);
	EXPECT_STR(ted->nodes[node("2001:db8::2")].name, "r2");
	EXPECT(fits("192.0.2.1", "2001:db8::3", 0, 7));

	/* Now with an edge for each family. */
	json_object_object_del(attrs_of(0), "local-address");
	json_object_array_add(at("/ted/edges"), json_tokener_parse("{}"));
	put(at("/ted/edges/4"), "local-vertex-id", "1");
	put(at("/ted/edges/4"), "remote-vertex-id", "2");
	put(at("/ted/edges/4"), "edge-attributes",
	    "{'local-address': '10.1.2.1', 'remote-address': '10.1.2.2', 'te-metric': 9}");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_EQ(ted->n_links, 8);
	EXPECT_EQ(link_from("10.1.2.1")->metric, 9);
	EXPECT_EQ(link_from("2001:db8:1:2::1")->metric, 7);
}

TEST(class_types_are_priorities_t2)
{
	load("ospf");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_EQ(link_from("10.2.3.2")->reservable, 100 * GBIT);
	EXPECT(!fits("192.0.2.2", "192.0.2.3", 1, 7));
	EXPECT(fits("192.0.2.2", "192.0.2.3", 12345678 * 8, 6));
	EXPECT(!fits("192.0.2.2", "192.0.2.3", GBIT / 10, 6));
	EXPECT(fits("192.0.2.2", "192.0.2.3", GBIT, 5));
}

TEST(an_lsp_of_the_links_rate_fits_t2)
{
	load("ospf");
	json_object_object_del(attrs_of(0), "unreserved-bandwidth");
	for (uint64_t rate = 64001; rate < 10000 * GBIT; rate += rate / 50) {
		json_object_object_add(attrs_of(0), "max-resv-link-bandwidth",
				       json_object_new_double((float)(rate / 8.0)));
		EXPECT_EQ(read_sample(), 0);
		EXPECT(fits("192.0.2.1", "192.0.2.2", rate, 7));
		EXPECT(!fits("192.0.2.1", "192.0.2.2", rate + 1 + rate / 1000000, 7));
	}
}

TEST(missing_attributes_have_defaults_t3)
{
	load("ospf");
	put(at("/ted/edges/0"), "edge-attributes", "{'local-address': '10.1.2.1'}");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_STR(ip_str(&link_from("10.1.2.1")->remote), "10.1.2.2");
	EXPECT_EQ(link_from("10.1.2.1")->metric, 10);
	EXPECT(fits("192.0.2.1", "192.0.2.2", 0, 7));
	EXPECT(!fits("192.0.2.1", "192.0.2.2", 1, 0));
	EXPECT_STR(remarks,
		   "edge 10.1.2.1: no remote-address: taken from the edge back\n"
		   "edge 10.1.2.1: no te-metric: using the IGP metric\n"
		   "edge 10.1.2.1: no admin-group: in no group\n"
		   "edge 10.1.2.1: no bandwidth: only for LSPs that reserve none\n"
		   "edge 10.2.3.3: no te-metric: using the IGP metric\n"
		   "edge 10.2.3.3: no admin-group: in no group\n");
}

TEST(unusable_edges_are_skipped_and_named_t3)
{
	load("ospf");
	json_object_object_del(at("/ted/edges/0"), "edge-attributes");
	json_object_object_del(attrs_of(1), "remote-address");
	json_object_object_del(at("/ted/edges/2"), "remote-vertex-id");
	put(attrs_of(3), "remote-address", "'192.0.2.1'");
	EXPECT_EQ(read_sample(), 0);
	EXPECT_EQ(ted->n_links, 0);
	EXPECT(strstr(remarks, "edge 167838209: skipped: no local-address"));
	EXPECT(strstr(remarks, "edge 10.1.2.2: skipped: no remote-address"));
	EXPECT(strstr(remarks, "edge 10.2.3.2: skipped: the router at one end"));
	EXPECT(strstr(remarks, "edge 10.2.3.3: skipped: its addresses"));
}

TEST(srlgs_names_and_host_routes)
{
	load("ospf");
	put(attrs_of(0), "srlgs", "[{'srlg': 4}, {'srlg': 4000000000}]");
	put(at("/ted/vertices/0"), "name", "'r\\u001b[2J'");
	put(at("/ted/subnets/0"), "subnet-id", "'198.51.100.1/32'");
	put(at("/ted/subnets/1"), "subnet-id", "'198.51.100.2/24'");
	EXPECT_EQ(read_sample(), 0);
	EXPECT(te_link_in_srlg(link_from("10.1.2.1"), 4000000000));
	EXPECT_STR(ted->nodes[node("198.51.100.1")].name, "r?[2J");
	EXPECT_EQ(node("198.51.100.2"), TE_NONE);
}

TEST(other_json_is_refused)
{
	load("ospf");
	put(json, "ted", "[]");
	EXPECT_EQ(read_sample(), -EINVAL);
}
