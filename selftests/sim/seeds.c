// SPDX-License-Identifier: GPL-2.0
/* Seeds for the fuzzers, taken from what the cases send. */
#include <linux/jhash.h>

#include "internal.h"
#include "optics.h"
#include "script.h"

#define SEED_MAX	4096
#define SHAPES		(1 << 16)

struct sim_seeds sim_seeds;

static u8 script[SEED_MAX];
static u32 script_len;
static u64 script_time;

static void save(const char *folder, u32 name, const void *data, u32 len)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/sim-%08x", folder, name);
	file = fopen(path, "w");
	if (!file || fwrite(data, 1, len, file) != len || fclose(file))
		FAIL("%s: %s", path, strerror(errno));
}

void sim_seed_message(const struct sim_message *m)
{
	static bool seen[SHAPES];
	u32 shape;

	if (!sim_seeds.messages || m->packet.len > SEED_MAX)
		return;
	shape = sim_shape(m->data, m->packet.len);
	if (!seen[shape % SHAPES])
		save(sim_seeds.messages, shape, m->data, m->packet.len);
	seen[shape % SHAPES] = true;
}

static void add_step(enum script_step step, u8 arg)
{
	script[script_len++] = step;
	script[script_len++] = arg;
}

static void add_wait(void)
{
	u8 arg = 0;

	for (u32 other = 1; other <= U8_MAX; other++)
		if (script_wait(other) <= sim.now - script_time &&
		    script_wait(other) > script_wait(arg))
			arg = other;
	if (arg)
		add_step(SCRIPT_WAIT, arg);
}

static void begin_script(void)
{
	const struct sim_node *r = sim.nodes[1];
	const struct rsvp_link_abilities *can = &r->ifaces[0]->config.can;
	u8 region = 0;

	script[script_len++] = (sim.v6 ? SCRIPT_IPV6 : 0) |
			       (sim.link_config.hello ? SCRIPT_HELLO : 0) |
			       (sim.link_config.refresh_reduction ? SCRIPT_REFRESH_REDUCTION : 0);
	if (r->n_ifaces > SIM_FIBRES)
		add_step(SCRIPT_FIBRES, 0);
	if (can->n_channels)
		add_step(SCRIPT_OPTICS, (can->switching[0] == RSVP_SWITCH_TDM ? SCRIPT_TDM : 0) |
					(r->config.label_conversion ? 0 : SCRIPT_NO_CONVERSION) |
					(can->mirror ? SCRIPT_MIRROR : 0));
	for (u32 i = 0; i < min(r->n_ifaces, 3U); i++)
		region |= r->ifaces[i]->level ? BIT(i) | SCRIPT_MAPPED : 0;
	if (region)
		add_step(SCRIPT_REGION, region);
	if (!list_empty(&r->mroutes))
		add_step(SCRIPT_MROUTE, 6 << SCRIPT_OUT_SHIFT);
	if (r->r && rsvp_lsp_find(r->r, "round"))
		add_step(SCRIPT_REPAIR, 0);
	if (r->r && rsvp_tail_next(r->r, &(unsigned long){ 0 }))
		add_step(SCRIPT_TAIL, !!can->n_channels);
}

void sim_seed_script(const struct sim_message *m)
{
	if (!sim_seeds.scripts || script_len + m->packet.len + 15 > SEED_MAX)
		return;
	if (script_len)
		add_wait();
	else
		begin_script();
	script_time = sim.now;
	add_step(SCRIPT_MESSAGE, ((m->iface->net->number - 1) & SCRIPT_PEER_MASK) |
				 (m->packet.router_alert ? SCRIPT_ALERT : 0) |
				 (m->packet.level & 3) << SCRIPT_LEVEL_SHIFT);
	memcpy(script + script_len, m->data, m->packet.len);
	script_len += m->packet.len;
}

void sim_seed_restart(void)
{
	if (script_len && script_len + 2 <= SEED_MAX)
		add_step(SCRIPT_RESTART, 30 << SCRIPT_RECOVERY_SHIFT | RSVP_RESTART_MODE_ON);
}

void sim_seeds_flush(void)
{
	if (script_len)
		save(sim_seeds.scripts, jhash(script, script_len, 0), script, script_len);
}
