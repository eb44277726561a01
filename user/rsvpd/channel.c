// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "rsvpd/kernel.h"
#include "rsvpd/log.h"

void channel_read(struct channel *channel)
{
	struct fault fault;

	if (channel->client &&
	    client_read_events(channel->client, channel->handle, channel->agent, &fault))
		log_error("%s", fault.text);
}

static void on_ready(struct watch *watch)
{
	channel_read(container_of(watch, struct channel, watch));
}

static void on_backlog(struct timer *timer)
{
	channel_read(container_of(timer, struct channel, backlog));
}

int channel_request(struct channel *channel, const struct request *request,
		    struct fault *fault)
{
	int err = client_request(channel->client, request, fault);

	if (client_has_events(channel->client))
		timer_start(&channel->backlog, 0);
	return err;
}

int channel_open(struct channel *channel, const char * const *groups, struct fault *fault)
{
	int err;

	channel->client = client_open(fault);
	if (!channel->client)
		return -EIO;
	do {
		err = client_listen(channel->client, *groups, fault);
		if (err && err != -ENOPROTOOPT)
			return err;
	} while (*groups && *++groups);

	channel->watch.ready = on_ready;
	channel->backlog.fire = on_backlog;
	timer_start(&channel->backlog, 0);
	if (watch_start(&channel->watch, client_fd(channel->client), EPOLLIN))
		return fault_no_memory(fault);
	return 0;
}

void channel_close(struct channel *channel)
{
	watch_stop(&channel->watch);
	timer_stop(&channel->backlog);
	client_close(channel->client);
	channel->client = NULL;
}
