// SPDX-License-Identifier: GPL-2.0
/* The engine's cross-connects, handed down to rsvp_fwd.ko. */

#include "fwd/fwd.h"
#include "host/device.h"

/* The engine's handle on a next hop is the forwarding module's, renamed. */
struct rsvp_host_nexthop *rsvp_host_nexthop_get(struct rsvp_host *host, u32 ifindex,
						const struct rsvp_addr *addr)
{
	struct rsvp_fwd_nexthop *nexthop;

	nexthop = rsvp_fwd_nexthop_get(host->net, ifindex,
				       rsvp_addr_is_v4(addr) ? AF_INET : AF_INET6,
				       rsvp_addr_bytes(addr));
	return IS_ERR(nexthop) ? NULL : (struct rsvp_host_nexthop *)nexthop;
}

void rsvp_host_nexthop_put(struct rsvp_host *host, struct rsvp_host_nexthop *nexthop)
{
	rsvp_fwd_nexthop_put((struct rsvp_fwd_nexthop *)nexthop);
}

static struct rsvp_fwd_path path_of(const struct rsvp_output *output)
{
	return (struct rsvp_fwd_path) {
		.nexthop	= (struct rsvp_fwd_nexthop *)output->nexthop,
		.label		= output->label,
	};
}

int rsvp_host_label_set(struct rsvp_host *host, u32 label,
			const struct rsvp_output *output)
{
	struct rsvp_fwd_path path = path_of(output);

	return rsvp_fwd_label_set(host->net, label, &path);
}

void rsvp_host_label_clear(struct rsvp_host *host, u32 label)
{
	rsvp_fwd_label_del(host->net, label);
}

int rsvp_host_tunnel_set(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel,
			 const struct rsvp_output *output, u32 mtu, u64 police_rate)
{
	struct rsvp_fwd_tunnel_config config = {
		.path		= path_of(output),
		.mtu		= mtu,
		.police_rate	= police_rate,
	};

	rsvp_fwd_tunnel_set(tunnel->fwd, &config);
	return 0;
}

void rsvp_host_tunnel_clear(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel)
{
	rsvp_fwd_tunnel_clear(tunnel->fwd);
}
