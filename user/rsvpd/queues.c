// SPDX-License-Identifier: GPL-2.0
/*
 * The qdiscs of a configuration. The root's handle says that they are ours:
 *
 *   tbf 4600:, if there is a rate
 *     prio 4601:
 *       pfifo 4602:   reserved flows and signalling
 *       pfifo 4603:   all else
 */
#include <linux/pkt_sched.h>
#include <netlink/route/qdisc.h>
#include <netlink/route/qdisc/fifo.h>
#include <netlink/route/qdisc/prio.h>
#include <netlink/route/qdisc/tbf.h>
#include <sys/param.h>

#include "lib/agent_objects.h"
#include "rsvpd/log.h"
#include "rsvpd/system.h"

#define SHAPER		0x46000000U
#define SCHEDULER	0x46010000U
#define FIFO(band)	(0x46020000U + ((band) << 16))

/* The shaper saves up for this part of a second, so that a late timer costs no rate. */
#define BURSTS_A_SECOND	200
#define LINK_HEADER_MAX	64

enum band {
	BAND_RESERVED,
	BAND_REST,
	BANDS,
};

static struct rtnl_qdisc *qdisc_new(struct rtnl_link *link, const char *kind, uint32_t parent,
				    uint32_t handle)
{
	struct rtnl_qdisc *qdisc = rtnl_qdisc_alloc();

	if (!qdisc || rtnl_tc_set_kind(TC_CAST(qdisc), kind)) {
		rtnl_qdisc_put(qdisc);
		return NULL;
	}
	rtnl_tc_set_link(TC_CAST(qdisc), link);
	rtnl_tc_set_parent(TC_CAST(qdisc), parent);
	rtnl_tc_set_handle(TC_CAST(qdisc), handle);
	return qdisc;
}

/* One that exists is changed in place, and keeps its packets. */
static int qdisc_commit(struct system *system, struct rtnl_qdisc *qdisc)
{
	int err = rtnl_qdisc_add(system->socket, qdisc, NLM_F_CREATE | NLM_F_REPLACE);

	rtnl_qdisc_put(qdisc);
	return err;
}

static int add_shaper(struct system *system, struct rtnl_link *link, uint64_t bits)
{
	struct rtnl_qdisc *qdisc = qdisc_new(link, "tbf", TC_H_ROOT, SHAPER);
	int frame = (int)rtnl_link_get_mtu(link) + LINK_HEADER_MAX;
	int rate = (int)(bits / 8), burst = MAX(rate / BURSTS_A_SECOND, 2 * frame);

	if (!qdisc)
		return -NLE_NOMEM;
	rtnl_qdisc_tbf_set_rate(qdisc, rate, burst, 0);
	rtnl_qdisc_tbf_set_limit(qdisc, burst);
	return qdisc_commit(system, qdisc);
}

/* Unlike in the stock map, no type of service leads to the first band. */
static int add_scheduler(struct system *system, struct rtnl_link *link, uint32_t parent)
{
	struct rtnl_qdisc *qdisc = qdisc_new(link, "prio", parent, SCHEDULER);
	uint8_t map[TC_PRIO_MAX + 1];

	if (!qdisc)
		return -NLE_NOMEM;
	memset(map, BAND_REST, sizeof(map));
	map[TC_PRIO_CONTROL] = BAND_RESERVED;
	if (system->flow_priority && system->flow_priority <= TC_PRIO_MAX)
		map[system->flow_priority] = BAND_RESERVED;
	rtnl_qdisc_prio_set_bands(qdisc, BANDS);
	rtnl_qdisc_prio_set_priomap(qdisc, map, sizeof(map));
	return qdisc_commit(system, qdisc);
}

static int add_fifo(struct system *system, struct rtnl_link *link, enum band band, uint64_t limit)
{
	struct rtnl_qdisc *qdisc = qdisc_new(link, "pfifo", SCHEDULER + band + 1, FIFO(band));

	if (!qdisc)
		return -NLE_NOMEM;
	rtnl_qdisc_fifo_set_limit(qdisc, (int)limit);
	return qdisc_commit(system, qdisc);
}

static int install(struct system *system, struct rtnl_link *link, struct queue line)
{
	int err = line.rate.set ? add_shaper(system, link, line.rate.v) : 0;

	record_fill_defaults(queue_object.schema, &line);
	return err ?: add_scheduler(system, link, line.rate.set ? SHAPER + 1 : TC_H_ROOT) ?:
	       add_fifo(system, link, BAND_RESERVED, line.limit.v) ?:
	       add_fifo(system, link, BAND_REST, line.limit.v);
}

/* Deletes a root of ours that is not wanted as it is, and notes one that is another's. */
static void review(struct system *system, struct config *config, struct rtnl_qdisc *root)
{
	uint32_t handle = rtnl_tc_get_handle(TC_CAST(root));
	struct queue key = { .ifname.set = true };
	const struct queue *line = NULL;
	struct statement *statement;

	/* A device's default qdisc has no handle. */
	if (!handle || !if_indextoname(rtnl_tc_get_ifindex(TC_CAST(root)), key.ifname.name))
		return;
	statement = config_match(config, SUBJECT_QUEUE, &key);
	if (statement)
		line = statement->record;
	if (handle != SHAPER && handle != SCHEDULER) {
		if (statement)
			statement->found = true;
	} else if (!line || line->rate.set != (handle == SHAPER)) {
		rtnl_qdisc_delete(system->socket, root);
	}
}

/* A failure is logged once for each device. Another's qdisc is never replaced. */
static void keep(struct system *system, struct statement *statement)
{
	struct queue *line = statement->record;
	struct rtnl_link *link = NULL;
	uint32_t ifindex = 0;
	int err = 0;

	if (!rtnl_link_get_kernel(system->socket, 0, line->ifname.name, &link)) {
		ifindex = rtnl_link_get_ifindex(link);
		err = statement->found ? -NLE_EXIST : install(system, link, *line);
		rtnl_link_put(link);
	}
	line->installed = VAL_NUM(ifindex && !err);
	if (err && statement->ifindex != ifindex)
		log_warn("%s: cannot set it up: %s", statement->key,
			 statement->found ? "the device has a qdisc that is not the agent's" :
					    nl_geterror(err));
	statement->ifindex = err ? ifindex : 0;
}

void queues_apply(struct system *system, struct config *config)
{
	struct statement *statement;
	struct nl_object *qdisc;
	struct nl_cache *all;
	int err;

	err = rtnl_qdisc_alloc_cache(system->socket, &all);
	if (err) {
		log_error("cannot read the qdiscs: %s", nl_geterror(err));
		return;
	}
	config_for_each(statement, config, SUBJECT_QUEUE)
		statement->found = false;
	for (qdisc = nl_cache_get_first(all); qdisc; qdisc = nl_cache_get_next(qdisc))
		if (rtnl_tc_get_parent(TC_CAST(qdisc)) == TC_H_ROOT)
			review(system, config, (struct rtnl_qdisc *)qdisc);
	config_for_each(statement, config, SUBJECT_QUEUE)
		keep(system, statement);
	nl_cache_free(all);
}
