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

		if (connect && (gone || connect->id != way_of(sender, reverse)->connect_id.v))
			view_drop(driver, connect);
		else if (connect)
			connect->doubted = false;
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

/* With a client of its own: the agent's may not yet know of a module's return. */
int view_read(struct driver *driver, struct fault *fault)
{
	struct client *client = client_open(fault);
	int err;

	if (!client)
		return -EIO;
	doubt_all(driver);
	err = client_dump(client, &session_object, take_sender, driver, fault);
	client_close(client);
	if (err && err != -ENOPROTOOPT)
		return err;
	drop_doubted(driver);
	return 0;
}

static void on_event(const struct event *event, void *agent)
{
	struct driver *driver = &((struct agent *)agent)->driver;
	struct session sender = {};
	struct fault fault;

	if (!child_is_running(&driver->child))
		return;
	if (event->kind == EVENT_FAMILY_DOWN) {
		doubt_all(driver);
		drop_doubted(driver);
	} else if (event->kind == EVENT_MESSAGE && !event_decode(event, &session_schema, &sender)) {
		follow(driver, &sender, event->cmd == RSVP_CMD_SESSION_DEL_NTF);
	} else if (view_read(driver, &fault)) {
		child_restart(&driver->child, fault.text);
	}
	record_clear(&session_schema, &sender);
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
	static const char * const groups[] = { RSVP_MCGRP_SESSION, NULL };

	view_close(driver);
	driver->sessions.handle = on_event;
	driver->sessions.agent = agent_of(driver, driver);
	return channel_open(&driver->sessions, groups, fault);
}

void view_close(struct driver *driver)
{
	channel_close(&driver->sessions);
}
