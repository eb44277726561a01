// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <sys/param.h>
#include <time.h>

#include "rsvpd/agent.h"
#include "rsvpd/forecast/predict.h"
#include "rsvpd/log.h"

#define WATCHED_MAX	4096
/* An aggregate that comes back within this time has its history. */
#define FORGET_SECONDS	(8 * 24 * 3600)
#define KEY_SIZE	(2 * VALUE_SIZE + 8)

struct watched {
	char name[KEY_SIZE];		/* first, for the index */
	struct aggregate keys;

	LIST_ENTRY(watched) entry;
	struct predictor predictor;
	uint64_t seen, used, floor;
	bool present;
};

static int compare(const void *a, const void *b)
{
	return strcmp(a, b);
}

static uint64_t local_time(void)
{
	time_t now = time(NULL);
	struct tm tm;

	return localtime_r(&now, &tm) ? now + tm.tm_gmtoff : now;
}

static struct watched *watch(struct forecaster *forecaster, const struct aggregate *aggregate)
{
	char name[KEY_SIZE], from[VALUE_SIZE], to[VALUE_SIZE];
	struct watched **found, *watched;

	snprintf(name, sizeof(name), "%s %s %u", addr_format(from, &aggregate->aggregator),
		 addr_format(to, &aggregate->deaggregator), (uint8_t)aggregate->dscp.v);
	found = tfind(name, &forecaster->index, compare);
	if (found)
		return *found;
	watched = forecaster->count < WATCHED_MAX ? calloc(1, sizeof(*watched)) : NULL;
	if (watched)
		memcpy(watched->name, name, sizeof(name));
	if (!watched || !tsearch(watched, &forecaster->index, compare)) {
		log_limited("aggregate %s: no room for its forecast", name);
		free(watched);
		return NULL;
	}
	watched->keys.aggregator = aggregate->aggregator;
	watched->keys.deaggregator = aggregate->deaggregator;
	watched->keys.dscp = aggregate->dscp;
	LIST_INSERT_HEAD(&forecaster->all, watched, entry);
	forecaster->count++;
	return watched;
}

static void forget(struct forecaster *forecaster, struct watched *watched)
{
	tdelete(watched, &forecaster->index, compare);
	LIST_REMOVE(watched, entry);
	forecaster->count--;
	free(watched);
}

static int take_reading(void *record, void *forecaster)
{
	const struct aggregate *aggregate = record;
	struct watched *watched;

	watched = aggregate->role.v == RSVP_ROLE_EGRESS ? watch(forecaster, aggregate) : NULL;
	if (watched) {
		watched->present = true;
		watched->used = aggregate->used.v;
		watched->floor = aggregate->floor.v;
	}
	return 0;
}

static void set_floor(struct forecaster *forecaster, struct watched *watched, uint64_t floor)
{
	struct kernel *kernel = &agent_of(forecaster, forecaster)->kernel;
	struct command set = {
		&aggregate_object, object_verb(&aggregate_object, ACTION_SET), &watched->keys,
	};
	struct fault fault;
	int err;

	if (floor == watched->floor || !kernel->attached)
		return;
	watched->keys.floor = VAL_NUM(floor);
	err = client_do(kernel->requests, &set, &fault);
	if (!err)
		watched->floor = floor;
	else if (err != -ENOENT)
		log_limited("aggregate %s: forecast: %s", watched->name, fault.text);
}

static void predict(struct forecaster *forecaster, struct watched *watched, uint64_t now)
{
	uint64_t ahead = forecaster->interval / 1000 + 1, floor;

	predictor_sample(&watched->predictor, now, watched->present ? watched->used : 0);
	if (!watched->present) {
		if (now > watched->seen + FORGET_SECONDS)
			forget(forecaster, watched);
		return;
	}
	watched->seen = now;
	floor = predict_by_trend(&watched->predictor);
	if (forecaster->history)
		floor = MAX(floor, predict_by_history(&watched->predictor, now, ahead));
	set_floor(forecaster, watched, MIN(floor, BANDWIDTH_MAX));
}

static void tick(struct timer *timer)
{
	struct forecaster *forecaster = container_of(timer, struct forecaster, timer);
	struct kernel *kernel = &agent_of(forecaster, forecaster)->kernel;
	struct watched *watched, *next;
	uint64_t now = local_time();
	struct fault fault;

	timer_start(timer, forecaster->interval);
	LIST_FOREACH(watched, &forecaster->all, entry)
		watched->present = false;
	if (!kernel->attached ||
	    client_dump(kernel->requests, &aggregate_object, take_reading, forecaster, &fault))
		return;
	for (watched = LIST_FIRST(&forecaster->all); watched; watched = next) {
		next = LIST_NEXT(watched, entry);
		predict(forecaster, watched, now);
	}
}

void forecaster_configure(struct forecaster *forecaster, const struct config *config)
{
	const struct statement *line = TAILQ_FIRST(&config->statements[SUBJECT_FORECAST]);
	const struct forecast *settings = line ? line->record : &(const struct forecast){};
	struct watched *watched;

	forecaster->history = !settings->history.set || settings->history.v;
	if (settings->interval.v == forecaster->interval)
		return;
	forecaster->interval = settings->interval.v;
	forecaster->timer.fire = tick;
	if (forecaster->interval) {
		timer_start(&forecaster->timer, forecaster->interval);
		return;
	}
	LIST_FOREACH(watched, &forecaster->all, entry)
		set_floor(forecaster, watched, 0);
	forecaster_stop(forecaster);
}

void forecaster_stop(struct forecaster *forecaster)
{
	timer_stop(&forecaster->timer);
	while (!LIST_EMPTY(&forecaster->all))
		forget(forecaster, LIST_FIRST(&forecaster->all));
}
