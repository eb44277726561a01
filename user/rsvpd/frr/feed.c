// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <json-c/json.h>
#include <search.h>
#include <stdlib.h>

#include "rsvpd/frr/feed.h"
#include "rsvpd/frr/reader.h"
#include "rsvpd/log.h"

#define REPLY_MAX	(64 << 20)
#define REMARKS_MAX	100	/* logged for each change of the database */
#define FNV_BASIS	0xcbf29ce484222325ULL
#define FNV_PRIME	0x100000001b3ULL

static const struct {
	const char *daemon;
	const char *command;
} protocols[] = {
	[TE_ORIGIN_STATIC] = { "none" },
	[TE_ORIGIN_OSPF] = { "ospfd", "show ip ospf mpls-te database json" },
	[TE_ORIGIN_ISIS] = { "isisd", "show isis mpls-te database json" },
};

static void drop_reply(struct frr_feed *feed)
{
	if (feed->tokener)
		json_tokener_free(feed->tokener);
	json_object_put(feed->json);
	feed->tokener = NULL;
	feed->json = NULL;
}

/* Ends a poll, which failed if there is a @problem. */
static void finish(struct frr_feed *feed, const char *problem)
{
	const char *path = feed->vty.address.sun_path;

	if (problem && !feed->failing)
		log_warn("FRR: %s: %s; %s", path, problem,
			 feed->ted ? "keeping its last database" : "will keep trying");
	else if (!problem && feed->failing)
		log_info("FRR: %s answers", path);
	feed->failing = problem;
	drop_reply(feed);
	timer_start(&feed->poll, feed->interval);
}

static void lost(struct vty *vty, int err)
{
	finish(container_of(vty, struct frr_feed, vty),
	       err == EACCES ? "permission denied: rsvpd must be in the group frrvty" :
			       strerror(err));
}

static void parse(struct vty *vty, const char *text, size_t len)
{
	struct frr_feed *feed = container_of(vty, struct frr_feed, vty);

	feed->size += len;
	if (feed->size > REPLY_MAX) {
		vty_close(vty);
		finish(feed, "its database is larger than 64 MiB");
		return;
	}
	for (size_t i = 0; i < len; i++)
		feed->hash = (feed->hash ^ (uint8_t)text[i]) * FNV_PRIME;
	if (feed->size == len ||
	    json_tokener_get_error(feed->tokener) == json_tokener_continue)
		feed->json = json_tokener_parse_ex(feed->tokener, text, len);
}

static int compare_texts(const void *a, const void *b)
{
	return strcmp(a, b);
}

/* Logs what is new. What does not fit this time is still new the next. */
static void remark(void *arg, const char *text)
{
	struct frr_feed *feed = arg;
	char *copy, **kept;

	if (!tfind(text, &feed->old_remarks, compare_texts)) {
		if (feed->n_logged++ >= REMARKS_MAX)
			return;
		log_warn("FRR: %s", text);
	}
	copy = strdup(text);
	kept = copy ? tsearch(copy, &feed->remarks, compare_texts) : NULL;
	if (!kept || *kept != copy)
		free(copy);
}

static int read_reply(struct frr_feed *feed, struct ted *ted)
{
	int err;

	feed->old_remarks = feed->remarks;
	feed->remarks = NULL;
	feed->n_logged = 0;
	err = frr_read(ted, feed->json, feed->origin, remark, feed);
	tdestroy(feed->old_remarks, free);
	if (feed->n_logged > REMARKS_MAX)
		log_warn("FRR: and %u more remarks", feed->n_logged - REMARKS_MAX);
	return err;
}

static const char *take_reply(struct frr_feed *feed)
{
	struct ted *ted = ted_new();
	int err = ted ? read_reply(feed, ted) : -ENOMEM;

	if (err) {
		ted_free(ted);
		if (err == -EINVAL)
			return "no TE database in its reply: is 'mpls-te on' set?";
		return err == -E2BIG ? "too many routers or links" : strerror(-err);
	}
	if (!feed->ted || feed->ted->n_nodes != ted->n_nodes ||
	    feed->ted->n_links != ted->n_links)
		log_info("FRR: %d routers, %d one-way links", ted->n_nodes, ted->n_links);
	ted_free(feed->ted);
	feed->ted = ted;
	feed->last_hash = feed->hash;
	feed->changed(feed);
	return NULL;
}

static void done(struct vty *vty, bool ok)
{
	struct frr_feed *feed = container_of(vty, struct frr_feed, vty);
	bool same = ok && feed->ted && feed->hash == feed->last_hash;

	finish(feed, same ? NULL : take_reply(feed));
}

static void ask(struct timer *timer)
{
	struct frr_feed *feed = container_of(timer, struct frr_feed, poll);

	feed->tokener = json_tokener_new();
	feed->size = 0;
	feed->hash = FNV_BASIS;
	if (feed->tokener)
		vty_send(&feed->vty, protocols[feed->origin].command);
	else
		finish(feed, strerror(ENOMEM));
}

void frr_feed_set(struct frr_feed *feed, enum te_origin origin,
		  const char *pathspace, uint64_t interval)
{
	struct sockaddr_un before = feed->vty.address;

	drop_reply(feed);
	vty_aim(&feed->vty, pathspace, protocols[origin].daemon);
	if (strcmp(before.sun_path, feed->vty.address.sun_path)) {
		ted_free(feed->ted);
		tdestroy(feed->remarks, free);
		feed->ted = NULL;
		feed->remarks = NULL;
		feed->failing = false;
	}
	feed->origin = origin;
	feed->interval = interval;
	feed->vty.text = parse;
	feed->vty.done = done;
	feed->vty.lost = lost;
	feed->poll.fire = ask;
	if (origin == TE_ORIGIN_STATIC)
		timer_stop(&feed->poll);
	else
		timer_start(&feed->poll, 0);
}
