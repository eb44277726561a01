// SPDX-License-Identifier: GPL-2.0
/*
 * rsvp-relay INGRESS EGRESS: the least that a daemon on a raw socket can do. It
 * copies each Path to the egress and each Resv to the ingress, and reads neither.
 */
#include <arpa/inet.h>
#include <err.h>
#include <netinet/ip.h>
#include <stdio.h>

#define RSVP_PATH 1

int main(int argc, char **argv)
{
	struct sockaddr_in ingress = { AF_INET }, egress = { AF_INET };
	int fd = socket(AF_INET, SOCK_RAW, IPPROTO_RSVP), on = 1, size = 32 << 20;
	static union {
		struct iphdr ip;
		unsigned char bytes[IP_MAXPACKET];
	} packet;

	if (argc != 3 || inet_pton(AF_INET, argv[1], &ingress.sin_addr) != 1 ||
	    inet_pton(AF_INET, argv[2], &egress.sin_addr) != 1)
		errx(1, "usage: rsvp-relay INGRESS EGRESS");
	if (fd < 0 || setsockopt(fd, IPPROTO_IP, IP_HDRINCL, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_IP, IP_ROUTER_ALERT, &on, sizeof(on)) ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)))
		err(1, "raw socket");

	for (;;) {
		ssize_t len = recv(fd, &packet, sizeof(packet), 0);
		struct sockaddr_in *to;

		if (len < 0)
			err(1, "receive");
		to = packet.bytes[packet.ip.ihl * 4 + 1] == RSVP_PATH ? &egress : &ingress;
		packet.ip.daddr = to->sin_addr.s_addr;
		if (sendto(fd, &packet, len, 0, (struct sockaddr *)to, sizeof(*to)) < 0)
			err(1, "send");
	}
}
