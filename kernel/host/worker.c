// SPDX-License-Identifier: GPL-2.0
/*
 * The worker runs the engine, one bounded batch each time that it is queued.
 * Between batches the mutex is free and the workqueue may reschedule.
 */

#include <linux/random.h>
#include <linux/slab.h>

#include "host/trace.h"
#include "host/worker.h"

/* A batch reads this many bytes from a lane, and a packet is at least so big. */
#define URGENT_BUDGET	65536
#define BULK_BUDGET	16384
#define PACKET_COST	256

static struct workqueue_struct *rsvp_wq;

u64 rsvp_host_now(struct rsvp_host *host)
{
	return ktime_to_ms(ktime_get());
}

u64 rsvp_host_wall_clock(struct rsvp_host *host)
{
	return ktime_to_ms(ktime_get_real());
}

u32 rsvp_host_random(struct rsvp_host *host)
{
	return get_random_u32();
}

void rsvp_worker_wake(struct rsvp_host *host)
{
	queue_work(rsvp_wq, &host->work);
}

void rsvp_worker_tell(struct rsvp_host *host, enum rsvp_news news)
{
	if (!test_and_set_bit(news, &host->news))
		rsvp_worker_wake(host);
}

void rsvp_host_commit(struct rsvp_host *host)
{
	if (!host->closing)
		rsvp_worker_wake(host);
	mutex_unlock(&host->lock);
}

static void pass_news(struct rsvp_host *host)
{
	if (test_and_clear_bit(RSVP_NEWS_CARRIERS, &host->news))
		rsvp_carriers_report(host);
	if (test_and_clear_bit(RSVP_NEWS_ADDRESSES, &host->news))
		rsvp_addresses_changed(host->router);
	if (test_and_clear_bit(RSVP_NEWS_ROUTES, &host->news))
		rsvp_routes_changed(host->router);
}

/* Returns whether the budget ran out before the packets did. */
static bool read_lane(struct rsvp_host *host, enum rsvp_lane lane, int budget)
{
	struct rsvp_queued *queued;

	while (budget > 0) {
		queued = rsvp_input_take(&host->input, lane);
		if (!queued)
			return false;
		trace_rsvp_receive(host->net, &queued->packet);
		rsvp_receive(host->router, &queued->packet);
		budget -= max_t(u32, queued->packet.len, PACKET_COST);
		kfree(queued);
	}
	return true;
}

/* To wake too early costs less than to move the timer after every batch. */
static void wake_at(struct rsvp_host *host, u64 deadline)
{
	if (deadline == RSVP_NEVER ||
	    (deadline >= host->deadline && hrtimer_is_queued(&host->timer)))
		return;
	host->deadline = deadline;
	hrtimer_start(&host->timer, ms_to_ktime(deadline), HRTIMER_MODE_ABS);
}

static void run_batch(struct rsvp_host *host)
{
	u64 deadline;
	bool more;

	pass_news(host);
	/* Hellos that have come are read before the timers that await them. */
	more = read_lane(host, RSVP_LANE_URGENT, URGENT_BUDGET);
	rsvp_memo_open(&host->memo);
	rsvp_send_plug(host);
	more |= read_lane(host, RSVP_LANE_BULK, BULK_BUDGET);
	deadline = rsvp_run(host->router);
	rsvp_send_unplug(host);
	rsvp_memo_close(&host->memo);

	if (more || deadline <= rsvp_host_now(host))
		rsvp_worker_wake(host);
	else
		wake_at(host, deadline);
}

static void rsvp_work(struct work_struct *work)
{
	struct rsvp_host *host = container_of(work, struct rsvp_host, work);

	mutex_lock(&host->lock);
	if (!host->closing && !host->away)
		run_batch(host);
	mutex_unlock(&host->lock);
}

static enum hrtimer_restart rsvp_deadline(struct hrtimer *timer)
{
	rsvp_worker_wake(container_of(timer, struct rsvp_host, timer));
	return HRTIMER_NORESTART;
}

void rsvp_worker_setup(struct rsvp_host *host)
{
	INIT_WORK(&host->work, rsvp_work);
	hrtimer_init(&host->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	host->timer.function = rsvp_deadline;
}

void rsvp_worker_stop(struct rsvp_host *host)
{
	mutex_lock(&host->lock);
	host->closing = true;
	rsvp_carriers_stop(&host->carriers);
	mutex_unlock(&host->lock);

	hrtimer_cancel(&host->timer);
	cancel_work_sync(&host->work);
}

/* In sysfs, an operator can give the workers a priority and their own CPUs. */
int __init rsvp_worker_init(void)
{
	rsvp_wq = alloc_workqueue("rsvp", WQ_UNBOUND | WQ_SYSFS, 0);
	return rsvp_wq ? 0 : -ENOMEM;
}

void rsvp_worker_exit(void)
{
	destroy_workqueue(rsvp_wq);
}
