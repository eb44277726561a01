// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netlink/cache.h>
#include <netlink/route/addr.h>
#include <netlink/route/link.h>

#include "rsvpd/agent.h"
#include "rsvpd/config/apply.h"
#include "rsvpd/log.h"

/* Devices come in bursts, and udev renames a new one at once. */
#define SETTLE		50
#define TUNNEL_KIND	"rsvp"

static void on_link(struct nl_cache *cache, struct nl_object *link, int action, void *arg)
{
	struct agent *agent = agent_of(arg, system);

	if (action == NL_ACT_DEL)
		apply_forget_device(agent->config, rtnl_link_get_ifindex((struct rtnl_link *)link));
	timer_within(&agent->system.settle, SETTLE);
}

static bool is_global(struct rtnl_addr *address)
{
	return rtnl_addr_get_scope(address) < RT_SCOPE_LINK && rtnl_addr_get_local(address);
}

static void on_address(struct nl_cache *cache, struct nl_object *address, int action, void *arg)
{
	if (is_global((struct rtnl_addr *)address))
		network_outdate(&agent_of(arg, system)->network);
}

static void settle(struct timer *timer)
{
	struct agent *agent = agent_of(timer, system.settle);

	if (agent->kernel.attached)
		apply_new_devices(agent->kernel.requests, agent->config);
	if (!TAILQ_EMPTY(&agent->config->statements[SUBJECT_ROUTE]))
		routes_apply(&agent->system, agent->config);
	if (!TAILQ_EMPTY(&agent->config->statements[SUBJECT_QUEUE]))
		queues_apply(&agent->system, agent->config);
}

void system_set_flow_priority(struct system *system, uint32_t priority)
{
	if (system->flow_priority != priority)
		timer_within(&system->settle, SETTLE);
	system->flow_priority = priority;
}

static void receive(struct watch *watch)
{
	struct system *system = container_of(watch, struct system, watch);
	int err = nl_cache_mngr_data_ready(system->manager);

	if (err >= 0)
		return;
	/* Events were lost. Those still queued are older than a dump. */
	while (recv(watch->fd, NULL, 0, MSG_DONTWAIT | MSG_TRUNC) >= 0 || errno == ENOBUFS)
		;
	err = nl_cache_resync(system->socket, system->links, on_link, system) ?:
	      nl_cache_resync(system->socket, system->addresses, on_address, system);
	if (err)
		log_error("cannot read devices and addresses: %s", nl_geterror(err));
}

static struct nl_sock *route_socket(void)
{
	struct nl_sock *socket = nl_socket_alloc();

	if (socket && !nl_connect(socket, NETLINK_ROUTE))
		return socket;
	nl_socket_free(socket);
	return NULL;
}

int system_open(struct system *system, struct fault *fault)
{
	int err;

	system->socket = route_socket();
	system->watch.ready = receive;
	system->settle.fire = settle;
	err = !system->socket ? -NLE_BAD_SOCK :
	      nl_cache_mngr_alloc(NULL, NETLINK_ROUTE, 0, &system->manager) ?:
	      nl_cache_mngr_add(system->manager, "route/link", on_link, system,
				&system->links) ?:
	      nl_cache_mngr_add(system->manager, "route/addr", on_address, system,
				&system->addresses);
	if (err)
		return fault_set(fault, EIO, "cannot follow devices: %s", nl_geterror(err));
	if (watch_start(&system->watch, nl_cache_mngr_get_fd(system->manager), EPOLLIN))
		return fault_no_memory(fault);
	return 0;
}

void system_close(struct system *system)
{
	nl_cache_mngr_free(system->manager);
	nl_socket_free(system->socket);
}

void system_addresses(const struct system *system,
		      void (*fn)(const struct in6_addr *addr, uint32_t ifindex, void *arg),
		      void *arg)
{
	struct nl_object *object = nl_cache_get_first(system->addresses);

	for (; object; object = nl_cache_get_next(object)) {
		struct rtnl_addr *address = (struct rtnl_addr *)object;
		struct nl_addr *local = rtnl_addr_get_local(address);
		struct in6_addr ip;

		if (!is_global(address))
			continue;
		ip = ip_from_bytes(nl_addr_get_binary_addr(local), nl_addr_get_len(local));
		fn(&ip, rtnl_addr_get_ifindex(address), arg);
	}
}

bool system_name_is_taken(const char *name)
{
	struct nl_sock *socket = if_nametoindex(name) ? route_socket() : NULL;
	struct rtnl_link *link = NULL;
	bool taken = false;

	if (socket && !rtnl_link_get_kernel(socket, 0, name, &link))
		taken = strcmp(rtnl_link_get_type(link) ?: "", TUNNEL_KIND);
	rtnl_link_put(link);
	nl_socket_free(socket);
	return taken;
}
