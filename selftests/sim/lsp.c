// SPDX-License-Identifier: GPL-2.0
/* Head-ends, as a case drives them. */
#include "internal.h"

static struct rsvp_lsp_config draft;

u32 sim_parse_hops(struct rsvp_hop_config *hops, const char *text)
{
	bool loose = false;
	u32 count = 0;

	sim_for_each_word(word, text, " ") {
		bool keyword = !strcmp(word, "loose");

		if (!keyword) {
			struct sim_prefix prefix = sim_prefix(word);

			EXPECT(count < RSVP_HOPS_MAX);
			hops[count++] = (struct rsvp_hop_config){ prefix.addr, prefix.len, loose };
		}
		loose = keyword;
	}
	return count;
}

void sim_lsp_hops(struct rsvp_lsp_config *config, const char *hops)
{
	static struct rsvp_hop_config parsed[RSVP_HOPS_MAX];

	config->n_hops = sim_parse_hops(parsed, hops ?: "");
	config->hops = parsed;
}

struct rsvp_lsp_config *sim_lsp_config(const char *name, const char *to, const char *hops)
{
	rsvp_lsp_config_init(&draft);
	snprintf(draft.name, sizeof(draft.name), "%s", name);
	draft.to = sim_addr(to);
	sim_lsp_hops(&draft, hops);
	return &draft;
}

struct rsvp_lsp_config *sim_lsp_edit(const char *node, const char *name)
{
	draft = *sim_lsp_info(node, name).config;
	return &draft;
}

/* The operator must learn the reason for each refusal but lack of memory. */
static int verdict(int err, const struct rsvp_why *why)
{
	if (err && err != -ENOMEM) {
		EXPECT(why->text);
		sim_log("refused: %s", why->text);
	}
	return err;
}

int sim_lsp_try_add(const char *node, const struct rsvp_lsp_config *config)
{
	struct rsvp_host_tunnel *tunnel = sim_tunnel_new(sim_node(node));
	struct rsvp_why why = {};
	int err = rsvp_lsp_add(tunnel->node->r, config, tunnel, &why);

	if (err)
		sim_tunnel_free(tunnel);
	return verdict(err, &why);
}

int sim_lsp_try_set(const char *node, const struct rsvp_lsp_config *config)
{
	struct rsvp_lsp *lsp = sim_lsp_find(node, config->name);
	struct rsvp_why why = {};

	return verdict(rsvp_lsp_set(sim_node(node)->r, lsp, config, &why), &why);
}

void sim_lsp_add(const char *node, const struct rsvp_lsp_config *config)
{
	EXPECT_EQ(sim_lsp_try_add(node, config), 0);
}

void sim_lsp_set(const char *node, const struct rsvp_lsp_config *config)
{
	EXPECT_EQ(sim_lsp_try_set(node, config), 0);
}

static struct rsvp_lsp_info info_of(const struct rsvp_lsp *lsp)
{
	struct rsvp_lsp_info info;

	rsvp_lsp_info(lsp, &info);
	return info;
}

static void delete(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_host_tunnel *tunnel = info_of(lsp).tunnel;

	rsvp_lsp_del(r, lsp);
	if (tunnel)
		sim_tunnel_free(tunnel);
}

void sim_lsp_del(const char *node, const char *name)
{
	delete(sim_node(node)->r, sim_lsp_find(node, name));
}

void sim_lsp(const char *node, const char *name, const char *to, const char *hops)
{
	sim_lsp_add(node, sim_lsp_config(name, to, hops));
}

void sim_lsps(const char *node, u32 count, const char *to, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_config("", to, hops);

	for (u32 i = 0; i < count; i++) {
		snprintf(config->name, sizeof(config->name), "t%u", i);
		sim_lsp_add(node, config);
	}
}

void sim_lsps_del(const char *node)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_lsp *lsp;

	for (unsigned long at = 0; (lsp = rsvp_lsp_next(r, &at)); at++)
		delete(r, lsp);
}

u32 sim_lsps_up(const char *node)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_lsp *lsp;
	u32 count = 0;

	for (unsigned long at = 0; (lsp = rsvp_lsp_next(r, &at)); at++)
		count += info_of(lsp).state == RSVP_STATE_UP;
	return count;
}

struct rsvp_lsp *sim_lsp_find(const char *node, const char *name)
{
	struct rsvp_lsp *lsp = rsvp_lsp_find(sim_node(node)->r, name);

	if (!lsp)
		FAIL("%s has no LSP \"%s\"", node, name);
	return lsp;
}

struct rsvp_lsp_info sim_lsp_info(const char *node, const char *name)
{
	return info_of(sim_lsp_find(node, name));
}

bool sim_lsp_is_up(const char *node, const char *name)
{
	return sim_lsp_info(node, name).state == RSVP_STATE_UP;
}

static _Noreturn void give_up(const char *node, const char *name, const char *wanted)
{
	struct rsvp_lsp_info info = sim_lsp_info(node, name);

	for (u32 i = 0; i < info.n_history; i++)
		printf("# %llu ms ago: reason %d, error %u/%u from %s\n",
		       sim.now - info.history[i]->time, info.history[i]->reason,
		       info.history[i]->code, info.history[i]->value,
		       sim_addr_text(&info.history[i]->node));
	FAIL("%s is in state %d and takes \"%s\", expected %s", name, info.state,
	     sim_trace(node, name)->path, wanted);
}

void sim_await_path(const char *node, const char *name, const char *path, u64 within)
{
	u64 deadline = sim.now + within;

	sim_wake_all();
	while (!sim_lsp_is_up(node, name) || strcmp(sim_trace(node, name)->path, path))
		if (!sim_step(deadline))
			give_up(node, name, path);
}

struct rsvp_lsp_record sim_await_error(const char *node, const char *name, u8 code, u16 value)
{
	u64 deadline = sim.now + MINUTES(1);

	sim_wake_all();
	do {
		const struct rsvp_lsp_record *error = sim_lsp_info(node, name).error;

		if (error && error->code == code && error->value == value)
			return *error;
	} while (sim_step(deadline));
	give_up(node, name, "another error");
}
