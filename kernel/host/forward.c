// SPDX-License-Identifier: GPL-2.0
/* The engine's cross-connects, handed down to rsvp_fwd.ko. */

#include "fwd/group.h"
#include "host/device.h"
#include "proto/group.h"

static_assert(RSVP_GROUP_LEGS == RSVP_FWD_LEGS);
static_assert(RSVP_LABEL_DISCARD == RSVP_FWD_LABEL_DISCARD);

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

void rsvp_host_nexthop_fail(struct rsvp_host *host, struct rsvp_host_nexthop *nexthop)
{
	if (!host->frozen)
		rsvp_fwd_nexthop_fail((struct rsvp_fwd_nexthop *)nexthop);
}

struct rsvp_host_nexthop *rsvp_host_group_new(struct rsvp_host *host)
{
	return (struct rsvp_host_nexthop *)rsvp_fwd_group_new(host->net);
}

void rsvp_host_group_set(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			 const struct rsvp_group *config)
{
	static const enum rsvp_fwd_group_mode modes[] = {
		[RSVP_GROUP_ALL]	= RSVP_FWD_GROUP_ALL,
		[RSVP_GROUP_SELECT]	= RSVP_FWD_GROUP_SELECT,
		[RSVP_GROUP_FOLLOW]	= RSVP_FWD_GROUP_FOLLOW,
	};
	struct rsvp_fwd_group_config fwd = {
		.mode	= modes[config->mode],
		.leader	= (struct rsvp_fwd_nexthop *)config->leader,
	};
	int leg;

	for (leg = 0; leg < RSVP_GROUP_LEGS; leg++) {
		fwd.leg[leg] = path_of(&config->leg[leg]);
		fwd.watch[leg] = (struct rsvp_fwd_nexthop *)config->watch[leg];
	}
	if (!host->frozen)
		rsvp_fwd_group_set((struct rsvp_fwd_nexthop *)group, &fwd);
}

void rsvp_host_group_select(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			    unsigned int leg, bool armed)
{
	if (!host->frozen)
		rsvp_fwd_group_select((struct rsvp_fwd_nexthop *)group, leg, armed);
}

unsigned int rsvp_host_group_selected(struct rsvp_host *host,
				      const struct rsvp_host_nexthop *group)
{
	return rsvp_fwd_group_selected((const struct rsvp_fwd_nexthop *)group);
}

int rsvp_host_label_set(struct rsvp_host *host, u32 label,
			const struct rsvp_output *output)
{
	struct rsvp_fwd_path path = path_of(output);

	return host->frozen ? 0 : rsvp_fwd_label_set(host->net, label, &path);
}

void rsvp_host_label_clear(struct rsvp_host *host, u32 label)
{
	if (!host->frozen)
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

	if (!host->frozen)
		rsvp_fwd_tunnel_set(tunnel->fwd, &config);
	return 0;
}

void rsvp_host_tunnel_clear(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel)
{
	if (!host->frozen)
		rsvp_fwd_tunnel_clear(tunnel->fwd);
}
