// SPDX-License-Identifier: GPL-2.0
/* A router's control plane goes away and comes back, and its forwarding stays. */
#include "internal.h"
#include "proto/restart/api.h"

#define COPY(call) do {							\
	if (call)							\
		FAIL("a restart loses a setting: %s", why.text);	\
} while (0)

static struct sim_copier *copiers;

void sim_copier_register(struct sim_copier *copier)
{
	copier->next = copiers;
	copiers = copier;
}

/* What the module does through netlink's attributes. */
static void copy_settings(struct sim_node *node, struct rsvp_router *old, struct rsvp_router *r)
{
	struct rsvp_router_info router;
	struct rsvp_why why = { "" };
	unsigned long at;
	void *obj;

	COPY(rsvp_router_set(r, rsvp_router_config(old), &why));
	for (at = 0; (obj = rsvp_link_next(old, &at)); at++) {
		struct rsvp_link_status status = sim_link_status(sim_iface_at(node, at));
		struct rsvp_link_info info;

		rsvp_link_info(obj, &info);
		COPY(rsvp_link_add(r, at, info.config, &status, &why));
	}
	for (at = 0; (obj = rsvp_key_next(old, &at)); at++) {
		struct rsvp_key_info info;

		rsvp_key_info(old, obj, &info);
		COPY(rsvp_key_add(r, info.config, info.hmac->secret, info.hmac->len, &why));
	}
	for (at = 0; (obj = rsvp_tail_next(old, &at)); at++) {
		struct rsvp_tail_info info;

		rsvp_tail_info(obj, &info);
		COPY(rsvp_tail_add(r, info.config, info.tunnel, &why));
	}
	for (at = 0; (obj = rsvp_lsp_next(old, &at)); at++) {
		struct rsvp_lsp_info info;

		rsvp_lsp_info(obj, &info);
		COPY(rsvp_lsp_add(r, info.config, info.tunnel, &why));
	}
	for (struct sim_copier *copier = copiers; copier; copier = copier->next)
		copier->copy(old, r);
	rsvp_router_info(old, &router);
	rsvp_agent_set(r, router.agent_kinds);
}

static int pass_record(void *r, const void *data, u32 len)
{
	if (sim.record_tap)
		sim.record_tap(r, data, len);
	else
		rsvp_restart_load(r, data, len);
	return 0;
}

void sim_leave(struct sim_node *node)
{
	struct rsvp_router *old = node->r, *r;
	u32 entries = node->n_labels;

	sim_log("%s leaves", node->name);
	EXPECT(node->config.graceful_restart == RSVP_RESTART_MODE_ON);
	sim_input_flush(node);
	sim_questions_cancel(node);
	node->frozen = true;
	r = rsvp_router_create(&node->host);
	EXPECT(r);
	copy_settings(node, old, r);
	EXPECT_EQ(rsvp_restart_save(old, pass_record, r), 0);
	rsvp_router_abandon(old);
	node->r = r;
	node->frozen = false;
	node->away = true;

	for (u32 label = 0; entries; label++) {
		if (!sim_label(node, label))
			continue;
		rsvp_restart_keep_label(r, label);
		entries--;
	}
}

void sim_return(struct sim_node *node)
{
	sim_log("%s returns", node->name);
	EXPECT(node->away);
	node->away = false;
	sim_seed_restart();
	rsvp_restart_begin(node->r);
}

void sim_restart(struct sim_node *node)
{
	sim_leave(node);
	sim_return(node);
}

void sim_graceful(const char *nodes)
{
	sim_for_each_word(name, nodes, " ")
		SIM_ROUTER_SET(name, graceful_restart, RSVP_RESTART_MODE_ON);
}
