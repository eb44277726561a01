// SPDX-License-Identifier: GPL-2.0
/*
 * Times path computation on a seeded random network of 1,000 routers and
 * 10,000 links. Each link runs both ways, so the database has 20,000 entries.
 * Times are CPU time, and include pruning the graph for each request.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "rsvpd/te/cspf.h"

#define NODES		1000
#define LINKS		10000
#define MBIT		1000000ULL

struct job {
	const char *name;
	int runs;
	unsigned int hop_limit;
	bool pair;
	unsigned int disjoint;
};

static const struct job jobs[] = {
	{ .name = "one path (target 1 ms)", .runs = 2000 },
	{ .name = "one path, at most 3 hops", .runs = 2000, .hop_limit = 3 },
	{ "link-disjoint pair", 200, 0, true, 0 },
	{ "node-disjoint pair", 200, 0, true, TE_DISJOINT_NODES },
	{ "SRLG-disjoint pair", 200, 0, true, TE_DISJOINT_SRLGS },
};

static struct in6_addr address(uint32_t number)
{
	number = htonl(0x0a000000 + number);
	return ip_from_bytes(&number, sizeof(number));
}

static int add_wire(struct ted *ted, int number)
{
	int a = number % NODES;
	int b = (a + 1 + (number < NODES ? 0 : random() % (NODES - 1))) % NODES;
	struct te_link link = {
		.metric = 1 + random() % 100,
		.admin_group = 1U << random() % 16,
		.n_srlgs = 1,
		.srlgs = { random() % 100 },
	};
	int err = 0;

	te_link_set_bandwidth(&link, random() % 1000 * MBIT);
	for (int end = 0; end < 2 && !err; end++) {
		link.from = end ? b : a;
		link.to = end ? a : b;
		link.local = address(NODES + 2 * number + end);
		link.remote = address(NODES + 2 * number + !end);
		err = ted_add_link(ted, &link);
	}
	return err;
}

static bool fill(struct ted *ted)
{
	for (int i = 0; i < NODES; i++) {
		struct in6_addr id = address(i);

		if (ted_add_node(ted, &id) < 0)
			return false;
	}
	for (int i = 0; i < LINKS; i++)
		if (add_wire(ted, i))
			return false;
	ted_seal(ted);
	return true;
}

static double cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int compare_times(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

static void run(const struct ted *ted, const struct job *job)
{
	double times[job->runs];
	struct te_pair pair;
	int found = 0;

	for (int i = 0; i < job->runs; i++) {
		struct te_request req = {
			.from = random() % NODES,
			.family = AF_INET,
			.bandwidth = 100 * MBIT,
			.priority = 7,
			.exclude_any = 1,
			.hop_limit = job->hop_limit,
		};
		double start = cpu_ms();

		req.to = (req.from + 1 + random() % (NODES - 1)) % NODES;
		found += !(job->pair ? te_disjoint(ted, &req, job->disjoint, &pair) :
				       te_cspf(ted, &req, pair.paths));
		times[i] = cpu_ms() - start;
	}
	qsort(times, job->runs, sizeof(*times), compare_times);
	printf("%-26s %9.3f %9.3f %6d/%d\n", job->name, times[job->runs / 2],
	       times[job->runs * 99 / 100], found, job->runs);
}

int main(void)
{
	struct ted *ted = ted_new();

	srandom(1);
	if (!ted || !fill(ted)) {
		fputs("cannot build the network\n", stderr);
		return 1;
	}
	printf("CSPF on %d nodes and %d two-way links\n", NODES, LINKS);
	printf("%-26s %9s %9s %11s\n", "", "median ms", "99th ms", "found");
	for (size_t i = 0; i < sizeof(jobs) / sizeof(*jobs); i++)
		run(ted, &jobs[i]);
	ted_free(ted);
	return 0;
}
