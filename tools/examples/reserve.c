// SPDX-License-Identifier: GPL-2.0
/*
 * Holds a reservation for the UDP that arrives at a port, until it is killed.
 *
 *   cc reserve.c -o reserve $(pkg-config --cflags --libs librsvp)
 *   sudo ./reserve 192.0.2.7 5004 2000000
 */
#include <err.h>
#include <netdb.h>
#include <rsvp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct rsvp_spec spec = { .size = sizeof(spec), .style = RSVP_RESV_STYLE_FF, .confirm = 1 };
	struct rsvp_flow *flow;
	struct addrinfo *to;
	struct rsvp *rsvp;

	if (argc != 4 || getaddrinfo(argv[1], argv[2], NULL, &to))
		errx(1, "usage: reserve ADDRESS PORT BITS-A-SECOND");
	spec.rate = strtoull(argv[3], NULL, 10);

	rsvp = rsvp_open();
	flow = rsvp ? rsvp_reservation_add(rsvp, IPPROTO_UDP, to->ai_addr, NULL, 0, &spec) : NULL;
	if (!flow || rsvp_flow_wait(flow, -1))
		errx(1, "%s", rsvp_error(rsvp));

	puts("reserved");
	fflush(stdout);
	return pause();
}
