// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "lib/value.h"
#include "rsvpd/te/search.h"

int te_cspf(const struct ted *ted, const struct te_request *req,
	    struct te_path *path)
{
	struct te_search s;
	int err = te_search_init(&s, ted, req);

	if (err)
		return err;
	err = te_search_best(&s, path);
	te_search_free(&s);
	return err;
}

/* Adds the constraints one by one, and returns the one that cuts the graph. */
static unsigned int first_fatal_bar(struct te_search *s)
{
	for (unsigned int bar = TE_BAR_FAMILY; bar <= TE_BAR_ROOM; bar <<= 1)
		if (!te_search_reaches(s, bar | (bar - 1)))
			return bar;
	return 0;
}

static const char *bar_text(unsigned int bar, int family)
{
	switch (bar) {
	case TE_BAR_FAMILY:
		return family == AF_INET ?
		       "topology: no chain of IPv4 links leads there" :
		       "topology: no chain of IPv6 links leads there";
	case TE_BAR_DOWN:
		return "link down: every path needs a link that is down or has RSVP off";
	case TE_BAR_DRAIN:
		return "drain: every path needs a link that is being drained";
	case TE_BAR_NODE:
		return "exclude-node: every path crosses an excluded node";
	case TE_BAR_LINK:
		return "exclude-link: every path crosses an excluded link";
	default:
		return "affinities: every path has a link in the wrong groups";
	}
}

void te_explain(const struct ted *ted, const struct te_request *req,
		char why[TE_WHY_MAX])
{
	char needs[VALUE_SIZE], has[VALUE_SIZE];
	struct te_search s;
	unsigned int bar;

	if (te_search_init(&s, ted, req)) {
		snprintf(why, TE_WHY_MAX, "out of memory");
		return;
	}
	bar = first_fatal_bar(&s);
	if (bar == TE_BAR_ROOM)
		snprintf(why, TE_WHY_MAX,
			 "bandwidth: needs %s at priority %u, the widest path has %s",
			 rate_format(needs, req->bandwidth), req->priority,
			 rate_format(has, te_search_widest(&s, bar - 1)));
	else if (bar)
		snprintf(why, TE_WHY_MAX, "%s", bar_text(bar, req->family));
	else
		snprintf(why, TE_WHY_MAX,
			 "hop-limit: every path that fits has more than %u hops",
			 te_hop_limit(req));
	te_search_free(&s);
}
