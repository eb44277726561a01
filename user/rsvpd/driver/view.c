// SPDX-License-Identifier: GPL-2.0
/* Following the cross-connects in the kernel's sessions. */
#include <errno.h>
#include <poll.h>

#include "rsvpd/agent.h"

void view_drop(struct driver *driver, struct connect *connect)
{
	if (driver->ready)
		child_say(&driver->child, "disconnect %u %s", connect->id, connect->words);
	connects_remove(&driver->connects, connect);
}

static void drop_doubted(struct driver *driver)
{
	struct connect *connect, *next;

	for (connect = TAILQ_FIRST(&driver->connects.list); connect; connect = next) {
		next = TAILQ_NEXT(connect, entry);
		if (connect->doubted)
			view_drop(driver, connect);
	}
}

static void doubt_all(struct driver *driver)
{
	struct connect *connect;

	TAILQ_FOREACH(connect, &driver->connects.list, entry)
		connect->doubted = true;
}

static void follow(struct driver *driver, const struct session *sender, bool gone)
{
	for (int reverse = 0; reverse <= 1; reverse++) {
		struct connect *connect = connects_find(&driver->connects, sender, reverse);
		uint32_t id = way_of(sender, reverse)->connect_id.v;

		if (connect && !gone && connect->id == id)
			connect->doubted = false;
		else if (connect && (gone || id || !driver->restarting))
			view_drop(driver, connect);
	}
}

/* Those that stand were made by an earlier driver. The rest come by upcall. */
static int take_sender(void *sender, void *arg)
{
	struct driver *driver = arg;

	follow(driver, sender, false);
	for (int reverse = 0; !driver->ready && reverse <= 1; reverse++) {
		const struct way *way = way_of(sender, reverse);

		if (way->connect_id.v && way->connected.v &&
		    !connects_find(&driver->connects, sender, reverse) &&
		    !connects_add(&driver->connects, sender, reverse))
			return -ENOMEM;
	}
	return 0;
}

static int take_router(void *record, void *arg)
{
	const struct router *router = record;
	struct driver *driver = arg;
	bool graceful = router->graceful_restart.v == RSVP_RESTART_MODE_ON;

	driver->restart_time = graceful ? router->restart_time.v : 0;
	driver->restarting = router->restart_phase.v != RSVP_RESTART_PHASE_NORMAL;
	timer_stop(&driver->absence);
	return 0;
}

/* With a client of its own: the agent's may not yet know of a module's return. */
int view_read(struct driver *driver, struct fault *fault)
{
	struct client *client = client_open(fault);
	int err;

	if (!client)
		return -EIO;
	doubt_all(driver);
	err = client_dump(client, &router_object, take_router, driver, fault) ?:
	      client_dump(client, &session_object, take_sender, driver, fault);
	client_close(client);
	if (err && err != -ENOPROTOOPT)
		return err;
	if (!driver->restarting)
		drop_doubted(driver);
	return 0;
}

static void on_absence(struct timer *timer)
{
	struct driver *driver = container_of(timer, struct driver, absence);

	driver->restarting = false;
	doubt_all(driver);
	drop_doubted(driver);
}

static void on_module_unloaded(struct driver *driver)
{
	driver->restarting = true;
	if (!driver->restart_time)
		on_absence(&driver->absence);
	else if (driver->restart_time != UINT32_MAX)
		timer_start(&driver->absence, driver->restart_time);
}

/* Takes in a change of the router. Returns whether the view is still good. */
static bool follow_router(struct driver *driver, const struct event *event)
{
	bool was_restarting = driver->restarting;
	struct router router = {};
	int err;

	err = event_decode(event, router_object.schema, &router) ?: take_router(&router, driver);
	record_clear(router_object.schema, &router);
	return !err && (driver->restarting || !was_restarting);
}

static bool follow_message(struct driver *driver, const struct event *event)
{
	struct session sender = {};
	int err;

	if (event->cmd == RSVP_CMD_ROUTER_CHANGE_NTF)
		return follow_router(driver, event);
	err = event_decode(event, &session_schema, &sender);
	if (!err)
		follow(driver, &sender, event->cmd == RSVP_CMD_SESSION_DEL_NTF);
	record_clear(&session_schema, &sender);
	return !err;
}

static void on_event(const struct event *event, void *agent)
{
	struct driver *driver = &((struct agent *)agent)->driver;
	struct fault fault;

	if (!child_is_running(&driver->child))
		return;
	if (event->kind == EVENT_MESSAGE && follow_message(driver, event))
		return;
	if (event->kind == EVENT_FAMILY_DOWN)
		on_module_unloaded(driver);
	else if (view_read(driver, &fault))
		child_restart(&driver->child, fault.text);
}

void view_catch_up(struct driver *driver)
{
	struct pollfd events = { .fd = driver->sessions.watch.fd, .events = POLLIN };

	do
		channel_read(&driver->sessions);
	while (driver->sessions.client && poll(&events, 1, 0) > 0);
}

int view_open(struct driver *driver, struct fault *fault)
{
	static const char * const groups[] = { RSVP_MCGRP_ROUTER, RSVP_MCGRP_SESSION, NULL };

	view_close(driver);
	driver->absence.fire = on_absence;
	driver->sessions.handle = on_event;
	driver->sessions.agent = agent_of(driver, driver);
	return channel_open(&driver->sessions, groups, fault);
}

void view_close(struct driver *driver)
{
	timer_stop(&driver->absence);
	driver->restarting = false;
	channel_close(&driver->sessions);
}
