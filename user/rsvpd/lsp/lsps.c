// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"

/* Work that falls due this close together takes one walk of the list. */
#define GRAIN		50
/* Requests for one turn of the loop. */
#define BATCH		256

static int compare_names(const void *a, const void *b)
{
	return strcmp(a, b);
}

struct lsp_view *lsps_find(const struct lsps *lsps, const char *name)
{
	struct lsp_view **found = tfind(name, &lsps->index, compare_names);

	return found ? *found : NULL;
}

static struct network *network_of(struct lsps *lsps)
{
	return &agent_of(lsps, lsps)->network;
}

static void ask_to_reoptimize(struct lsps *lsps, struct lsp_view *view)
{
	struct lsp lsp = { .name = { .set = true, .s = view->name, .len = strlen(view->name) } };
	struct request request = {
		.cmd = RSVP_CMD_LSP_REOPTIMIZE,
		.schema = &lsp_schema,
		.record = &lsp,
	};
	struct fault fault;
	int err = client_request(agent_of(lsps, lsps)->kernel.requests, &request, &fault);

	view->asked_by_timer = !err;
	if (err && err != -ENOENT)
		log_warn("lsp %s: cannot reoptimize: %s", view->name, fault.text);
}

static uint64_t next_due(const struct lsp_view *view)
{
	return MIN(view->reoptimize_at ?: UINT64_MAX, view->autobw.sample_at ?: UINT64_MAX);
}

static void schedule(struct lsps *lsps, uint64_t due)
{
	uint64_t now = loop_now();

	if (due != UINT64_MAX)
		timer_within(&lsps->due, MAX(due, now + GRAIN) - now);
}

static void serve(struct lsps *lsps, struct lsp_view *view, uint64_t now)
{
	if (view->reoptimize_at && view->reoptimize_at <= now) {
		view->reoptimize_at = view->reoptimize ? now + view->reoptimize : 0;
		ask_to_reoptimize(lsps, view);
	}
	if (view->autobw.sample_at && view->autobw.sample_at <= now)
		autobw_sample(&view->autobw, agent_of(lsps, lsps)->kernel.requests, view->name);
}

/* Those that were served go last, so that none is left behind for ever. */
static void run_due(struct timer *timer)
{
	struct lsps *lsps = container_of(timer, struct lsps, due);
	struct lsp_views served = TAILQ_HEAD_INITIALIZER(served);
	uint64_t now = loop_now(), due = UINT64_MAX;
	struct lsp_view *view, *next;
	int budget = BATCH;

	for (view = TAILQ_FIRST(&lsps->all); view && budget; view = next) {
		next = TAILQ_NEXT(view, entry);
		if (next_due(view) <= now) {
			serve(lsps, view, now);
			TAILQ_REMOVE(&lsps->all, view, entry);
			TAILQ_INSERT_TAIL(&served, view, entry);
			budget--;
		}
		due = MIN(due, next_due(view));
	}
	TAILQ_CONCAT(&lsps->all, &served, entry);
	schedule(lsps, budget ? due : now);
}

void lsps_init(struct lsps *lsps)
{
	TAILQ_INIT(&lsps->all);
	lsps->due.fire = run_due;
}

void lsps_retry_pathless(struct lsps *lsps)
{
	struct lsp_view *view;

	TAILQ_FOREACH(view, &lsps->all, entry) {
		if (!view->pathless)
			continue;
		view->reoptimize_at = loop_now();
		schedule(lsps, view->reoptimize_at);
	}
}

static struct lsp_view *create(struct lsps *lsps, const char *name)
{
	struct lsp_view *view = calloc(1, sizeof(*view));

	if (!view)
		return NULL;
	snprintf(view->name, sizeof(view->name), "%s", name);
	if (!tsearch(view, &lsps->index, compare_names)) {
		free(view);
		return NULL;
	}
	TAILQ_INSERT_TAIL(&lsps->all, view, entry);
	return view;
}

static void claim_for(struct claim *claim, const struct session *sender,
		      const struct in6_addr *hops, unsigned int n_hops)
{
	claim_route(claim, (struct te_addresses){ hops, sender->head.set ? n_hops : 0 });
	claim->bandwidth = sender->bandwidth.v;
	claim->hold_priority = MIN(sender->hold_priority.v, PRIORITY_LOWEST);
}

/* @pending is a sender that may be there beside the path's own. */
static void update_route(struct route_view *route, const struct lsp_path *path,
			 const struct session *pending)
{
	static const struct session none;
	bool up = path->sender.state.v == RSVP_STATE_UP && path->sender.head.set;
	struct in6_addr hops[RSVP_HOPS_MAX];

	claim_for(&route->held, up ? &path->sender : &none, hops,
		  sender_route(&path->sender, hops));
	claim_for(&route->planned, up ? pending : &path->sender, hops,
		  hops_read(&path->hops, hops, RSVP_HOPS_MAX));
}

static void update_claims(struct lsp_view *view, const struct lsp *lsp)
{
	struct lsp_path working = lsp_path_of(lsp, false);
	static const struct lsp_path none;

	view->shared = lsp->style.v == RSVP_RESV_STYLE_SE;
	update_route(&view->working, &working, &lsp->pending);
	/* A shared backup is booked once, by its owner. */
	update_route(&view->backup, lsp->share.set ? &none : &lsp->protection.backup, &none.sender);
	if (!lsp_books_backup(lsp)) {
		view->backup.held.bandwidth = 0;
		view->backup.planned.bandwidth = 0;
	}
}

/* To ask again would move a path that is up, so a missing backup waits for its retry. */
static bool lacks_path(const struct lsp *lsp)
{
	return !lsp->active.head.set &&
	       lsp_path_of(lsp, false).error.reason.v == RSVP_REASON_NO_PATH;
}

int lsps_update(struct lsps *lsps, const struct lsp *lsp)
{
	struct lsp_view *view = lsps_find(lsps, lsp->name.s) ?: create(lsps, lsp->name.s);
	uint32_t reoptimize = lsp->dynamic.v ? lsp->reoptimize.v : 0;

	if (!view)
		return -ENOMEM;
	lsp_book(view, network_of(lsps), -1);
	update_claims(view, lsp);
	lsp_book(view, network_of(lsps), 1);

	segment_views_update(&view->segments, &lsp->active);
	view->doubted = false;
	view->pathless = lacks_path(lsp);
	if (view->reoptimize != reoptimize) {
		view->reoptimize = reoptimize;
		view->reoptimize_at = reoptimize ? loop_now() + reoptimize : 0;
	}
	autobw_configure(&view->autobw, lsp);
	schedule(lsps, next_due(view));
	return 0;
}

static void route_free(struct route_view *route)
{
	free(route->held.hops);
	free(route->planned.hops);
	free(route->avoidance);
}

static void destroy(struct lsps *lsps, struct lsp_view *view)
{
	lsp_book(view, network_of(lsps), -1);
	tdelete(view, &lsps->index, compare_names);
	TAILQ_REMOVE(&lsps->all, view, entry);
	route_free(&view->working);
	route_free(&view->backup);
	segment_views_free(&view->segments);
	free(view);
}

void lsps_remove(struct lsps *lsps, const char *name)
{
	struct lsp_view *view = lsps_find(lsps, name);

	if (view)
		destroy(lsps, view);
}

void lsps_doubt_all(struct lsps *lsps)
{
	struct lsp_view *view;

	TAILQ_FOREACH(view, &lsps->all, entry)
		view->doubted = true;
}

void lsps_drop_doubted(struct lsps *lsps)
{
	struct lsp_view *next;

	for (struct lsp_view *view = TAILQ_FIRST(&lsps->all); view; view = next) {
		next = TAILQ_NEXT(view, entry);
		if (view->doubted)
			destroy(lsps, view);
	}
}

void lsps_clear(struct lsps *lsps)
{
	lsps_doubt_all(lsps);
	lsps_drop_doubted(lsps);
}

void lsps_book_all(struct lsps *lsps)
{
	const struct lsp_view *view;

	TAILQ_FOREACH(view, &lsps->all, entry)
		lsp_book(view, network_of(lsps), 1);
}
