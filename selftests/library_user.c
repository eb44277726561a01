// SPDX-License-Identifier: GPL-2.0
/*
 * librsvp as a program uses it, with a handle in each of r1, r2 and r3 of
 * flows.sh. The link from r2 to r3 has 10mbit.
 */
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/netns.h"
#include "librsvp/rsvp.h"

#define PATIENCE_MS	120000
#define MANY		32

#define EXPECT(rsvp, condition) \
	((condition) ? (void)0 : errx(1, "line %d: %s: %s", __LINE__, #condition, rsvp_error(rsvp)))
/* @condition comes to hold, and only events may tell of that. */
#define AWAIT(rsvp, condition) \
	for (; !(condition); EXPECT(rsvp, hear(rsvp)))

static struct rsvp *sending, *routing, *receiving;

static struct rsvp *open_in(const char *ns)
{
	struct rsvp *rsvp;

	close(socket_in(ns, AF_INET, SOCK_DGRAM));
	rsvp = rsvp_open();
	EXPECT(NULL, rsvp);
	return rsvp;
}

static bool hear(struct rsvp *rsvp)
{
	struct pollfd socket = { .fd = rsvp_fd(rsvp), .events = POLLIN };

	return poll(&socket, 1, PATIENCE_MS) > 0 && !rsvp_process(rsvp);
}

static struct sockaddr_storage endpoint(const char *address, int port)
{
	struct sockaddr_storage storage = {};
	struct sockaddr_in *in = (struct sockaddr_in *)&storage;

	*in = (struct sockaddr_in){ .sin_family = AF_INET, .sin_port = htons(port) };
	inet_pton(AF_INET, address, &in->sin_addr);
	return storage;
}

static struct rsvp_flow *announce(int port, uint64_t rate)
{
	struct sockaddr_storage to = endpoint("10.2.3.3", port), from = endpoint("10.1.2.1", port);
	struct rsvp_spec spec = { .size = sizeof(spec), .rate = rate };

	return rsvp_sender_add(sending, IPPROTO_UDP, (struct sockaddr *)&to,
			       (struct sockaddr *)&from, &spec);
}

static void reserve_change_and_release(void)
{
	struct sockaddr_storage to = endpoint("10.2.3.3", 7000), from = endpoint("10.1.2.1", 7000);
	struct rsvp_spec spec = { .size = sizeof(spec), .rate = 1000000, .confirm = 1 };
	struct rsvp_flow *sender, *reservation;
	const struct rsvp_status *status;

	reservation = rsvp_reservation_add(receiving, IPPROTO_UDP, (struct sockaddr *)&to, &from, 1,
					   &spec);
	EXPECT(receiving, reservation && rsvp_flow_wait(reservation, 0) && errno == ETIMEDOUT);
	sender = announce(7000, 50000000);
	EXPECT(sending, sender && !announce(7000, 1000000) && errno == EEXIST);
	EXPECT(receiving, !rsvp_flow_wait(reservation, PATIENCE_MS));
	EXPECT(sending, !rsvp_flow_wait(sender, PATIENCE_MS));
	EXPECT(sending, rsvp_flow_status(sender)->reserved == 1000000);

	spec.rate = 2000000;
	EXPECT(receiving, !rsvp_flow_set(reservation, &spec));
	AWAIT(sending, rsvp_flow_status(sender)->reserved == 2000000);

	spec.rate = 40000000;
	EXPECT(receiving, !rsvp_flow_set(reservation, &spec));
	EXPECT(receiving, rsvp_flow_wait(reservation, PATIENCE_MS) && errno == ECONNREFUSED);
	status = rsvp_flow_status(reservation);
	EXPECT(receiving, status->error_code == 1 && status->error_value == 2);
	EXPECT(receiving, status->senders == 1 && strstr(rsvp_error(receiving), "by 192.0.2.2"));

	spec.size = 0;
	EXPECT(receiving, rsvp_flow_set(reservation, &spec) && errno == EINVAL);
	rsvp_flow_del(reservation);
	AWAIT(sending, rsvp_flow_status(sender)->state != RSVP_STATE_UP);
	rsvp_flow_del(sender);
}

/* The proxy answers them all at once, and the socket has room for few events. */
static void lose_events(void)
{
	struct sockaddr_storage prefix = endpoint("10.2.3.0", 0);
	struct rsvp_flow *senders[MANY];
	int room = 0;

	for (int i = 0; i < MANY; i++) {
		senders[i] = announce(7100 + i, 8000);
		EXPECT(sending, senders[i]);
	}
	EXPECT(sending, !setsockopt(rsvp_fd(sending), SOL_SOCKET, SO_RCVBUF, &room, sizeof(room)));
	EXPECT(routing, !rsvp_proxy_add(routing, (struct sockaddr *)&prefix, 24,
					RSVP_FLOW_SERVICE_CONTROLLED_LOAD));
	for (int i = 0; i < MANY; i++)
		EXPECT(sending, !rsvp_flow_wait(senders[i], PATIENCE_MS));

	rsvp_close(routing);
	for (int i = 0; i < MANY; i++)
		AWAIT(sending, rsvp_flow_status(senders[i])->state != RSVP_STATE_UP);
}

/* It leaves its senders for the kernel to end. */
int main(void)
{
	sending = open_in("r1");
	routing = open_in("r2");
	receiving = open_in("r3");
	reserve_change_and_release();
	lose_events();
	return 0;
}
