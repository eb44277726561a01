// SPDX-License-Identifier: GPL-2.0
/* Following the module as it comes and goes, and its router, interfaces and LSPs. */
#include <errno.h>

#include "rsvpd/agent.h"
#include "rsvpd/config/apply.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

/* The kernel damps an interface's events, so a computation reads it afresh. */
#define PORTS_FRESH 5

static int take_router(void *record, void *arg)
{
	const struct router *router = record;
	struct network *network = &((struct agent *)arg)->network;
	struct in6_addr ids[] = { ip_of(&router->id4), ip_of(&router->id6) };

	system_set_flow_priority(&((struct agent *)arg)->system, router->flow_priority.v);
	if (memcmp(network->ids, ids, sizeof(ids))) {
		memcpy(network->ids, ids, sizeof(ids));
		network_outdate(network);
	}
	return 0;
}

static int take_interface(void *record, void *arg)
{
	struct agent *agent = arg;
	int err = ports_update(&agent->ports, record);

	frr_advert_kick(&agent->network.advert);
	driver_watch_ports(&agent->driver);
	return err;
}

static int drop_interface(void *record, void *arg)
{
	ports_remove(&((struct agent *)arg)->ports, ((struct interface *)record)->ifname.ifindex);
	return 0;
}

static int take_lsp(void *record, void *arg)
{
	return lsps_update(&((struct agent *)arg)->lsps, record);
}

static int drop_lsp(void *record, void *arg)
{
	struct agent *agent = arg;

	lsps_remove(&agent->lsps, ((struct lsp *)record)->name.s);
	agent->kernel.ports_read = 0;
	return 0;
}

static const struct {
	const struct object *object;
	record_fn fn;
} notifications[] = {
	[RSVP_CMD_ROUTER_CHANGE_NTF]	= { &router_object, take_router },
	[RSVP_CMD_INTERFACE_ADD_NTF]	= { &interface_object, take_interface },
	[RSVP_CMD_INTERFACE_CHANGE_NTF]	= { &interface_object, take_interface },
	[RSVP_CMD_INTERFACE_DEL_NTF]	= { &interface_object, drop_interface },
	[RSVP_CMD_LSP_ADD_NTF]		= { &lsp_object, take_lsp },
	[RSVP_CMD_LSP_CHANGE_NTF]	= { &lsp_object, take_lsp },
	[RSVP_CMD_LSP_DEL_NTF]		= { &lsp_object, drop_lsp },
};

static void notify(struct agent *agent, const struct event *event)
{
	const struct schema *schema;
	void *record;
	int err;

	if (event->cmd >= ARRAY_SIZE(notifications) || !notifications[event->cmd].fn)
		return;
	schema = notifications[event->cmd].object->schema;
	record = record_new(schema);
	err = !record ? -ENOMEM : event_decode(event, schema, record) ?:
				  notifications[event->cmd].fn(record, agent);
	if (err)
		log_error("cannot use an event: %s", strerror(-err));
	record_free(schema, record);
}

static int read_views(struct agent *agent, struct fault *fault)
{
	struct client *client = agent->kernel.requests;
	int err;

	ports_clear(&agent->ports);
	lsps_doubt_all(&agent->lsps);
	err = client_dump(client, &router_object, take_router, agent, fault) ?:
	      client_dump(client, &interface_object, take_interface, agent, fault) ?:
	      client_dump(client, &lsp_object, take_lsp, agent, fault);
	if (!err)
		lsps_drop_doubted(&agent->lsps);
	return err;
}

static int attach(struct kernel *kernel, bool policy, struct fault *fault)
{
	uint32_t kinds = 1 << RSVP_UPCALL_KIND_LSP_PATH | 1 << RSVP_UPCALL_KIND_LOOSE_HOP |
			 1 << RSVP_UPCALL_KIND_SEGMENT | 1 << RSVP_UPCALL_KIND_DETOUR;
	int err;

	if (policy)
		kinds |= 1 << RSVP_UPCALL_KIND_POLICY;
	if (child_is_running(&agent_of(kernel, kernel)->driver.child))
		kinds |= 1 << RSVP_UPCALL_KIND_CONNECT;
	err = upcall_attach(agent_of(kernel, kernel), kinds, fault);
	kernel->attached = !err;
	responder_listen(&agent_of(kernel, kernel)->responder);
	return err;
}

void kernel_ask_policy(struct kernel *kernel, bool policy)
{
	struct fault fault;

	if (kernel->attached && attach(kernel, policy, &fault))
		log_error("%s", fault.text);
}

void kernel_reattach(struct kernel *kernel)
{
	kernel_ask_policy(kernel, agent_of(kernel, kernel)->policy.n_rules);
}

static int connect_to_module(struct agent *agent, struct fault *fault)
{
	struct kernel *kernel = &agent->kernel;

	return client_resolve(kernel->requests, fault) ?:
	       client_resolve(kernel->upcalls.client, fault) ?:
	       attach(kernel, agent->policy.n_rules, fault) ?: read_views(agent, fault);
}

static void on_module_loaded(struct agent *agent)
{
	struct fault fault;

	log_info("the rsvp module has been loaded");
	if (connect_to_module(agent, &fault))
		log_error("%s", fault.text);
	else
		apply_afresh(agent->kernel.requests, agent->config);
}

static void on_module_unloaded(struct agent *agent)
{
	log_warn("the rsvp module has been unloaded; waiting for it");
	agent->kernel.attached = false;
	ports_clear(&agent->ports);
	lsps_clear(&agent->lsps);
}

static void on_event(const struct event *event, void *agent)
{
	struct fault fault;

	switch (event->kind) {
	case EVENT_MESSAGE:
		notify(agent, event);
		break;
	case EVENT_LOST:
		log_warn("events were lost; reading the kernel's state anew");
		if (read_views(agent, &fault))
			log_error("%s", fault.text);
		break;
	case EVENT_FAMILY_UP:
		on_module_loaded(agent);
		break;
	case EVENT_FAMILY_DOWN:
		on_module_unloaded(agent);
		break;
	}
}

void kernel_catch_up(struct kernel *kernel)
{
	struct fault fault;

	channel_read(&kernel->events);
	if (!kernel->attached || loop_now() - kernel->ports_read < PORTS_FRESH)
		return;
	if (client_dump(kernel->requests, &interface_object, take_interface,
			agent_of(kernel, kernel), &fault))
		log_error("%s", fault.text);
	kernel->ports_read = loop_now();
}

int kernel_open(struct kernel *kernel, struct fault *fault)
{
	static const char * const groups[] = {
		RSVP_MCGRP_ROUTER, RSVP_MCGRP_INTERFACE, RSVP_MCGRP_LSP, NULL
	};
	struct agent *agent = agent_of(kernel, kernel);
	int err;

	kernel->events = (struct channel){ .handle = on_event, .agent = agent };
	kernel->upcalls = (struct channel){ .handle = upcall_handle, .agent = agent };
	kernel->requests = client_open(fault);
	if (!kernel->requests)
		return -EIO;
	/* Looking the family up may load the module, which is no news to act on. */
	client_resolve(kernel->requests, fault);
	err = channel_open(&kernel->events, groups, fault) ?:
	      channel_open(&kernel->upcalls, (const char *[]){ NULL }, fault) ?:
	      connect_to_module(agent, fault);
	if (err != -ENOPROTOOPT)
		return err;
	log_warn("the rsvp module is not loaded; waiting for: modprobe rsvp");
	return 0;
}

void kernel_close(struct kernel *kernel)
{
	channel_close(&kernel->upcalls);
	channel_close(&kernel->events);
	client_close(kernel->requests);
}
