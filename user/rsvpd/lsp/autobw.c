// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "rsvpd/log.h"
#include "rsvpd/loop.h"
#include "rsvpd/lsp/autobw.h"

#define DEFAULT_INTERVAL	300000
#define SHORTEST_INTERVAL	1000
#define SAMPLES			5
#define KBIT			1000

struct reading {
	struct autobw *autobw;
	uint64_t present, wanted;
};

void autobw_configure(struct autobw *autobw, const struct lsp *lsp)
{
	uint64_t interval = 0;

	/* Without a device nothing is counted. */
	if (lsp->auto_bandwidth_max.v && !lsp->nodev.v)
		interval = MAX(lsp->auto_bandwidth_interval.v ?: DEFAULT_INTERVAL,
			       SHORTEST_INTERVAL);
	if (interval != autobw->interval)
		*autobw = (struct autobw){ interval, interval ? loop_now() : 0 };
}

static uint64_t fit(const struct lsp *lsp, uint64_t peak)
{
	uint64_t min = lsp->auto_bandwidth_min.v, max = lsp->auto_bandwidth_max.v;
	uint64_t wanted = MIN(MAX(roundup(peak, KBIT), min), max), present = lsp->bandwidth.v;
	uint64_t change = MAX(wanted, present) - MIN(wanted, present);

	if (present < min || present > max)
		return wanted;
	return change * 100 >= present * lsp->auto_bandwidth_threshold.v ? wanted : present;
}

static int take_reading(void *record, void *arg)
{
	const struct lsp *lsp = record;
	struct reading *reading = arg;
	struct autobw *autobw = reading->autobw;
	uint64_t now = loop_now();

	/* An LSP that is down carries nothing, which says nothing of the demand. */
	if (lsp->state.v != RSVP_STATE_UP) {
		autobw->last_time = 0;
		return 0;
	}
	if (autobw->last_time && now > autobw->last_time && lsp->bytes.v >= autobw->last_bytes) {
		uint64_t rate = (lsp->bytes.v - autobw->last_bytes) * 8000.0 /
				(now - autobw->last_time);

		autobw->peak = MAX(autobw->peak, rate);
		autobw->samples++;
	}
	autobw->last_time = now;
	autobw->last_bytes = lsp->bytes.v;
	if (autobw->samples == SAMPLES && lsp->auto_bandwidth_max.v) {
		reading->present = lsp->bandwidth.v;
		reading->wanted = fit(lsp, autobw->peak);
		autobw->samples = 0;
		autobw->peak = 0;
	}
	return 0;
}

void autobw_sample(struct autobw *autobw, struct client *client, char *name)
{
	struct lsp lsp = { .name = { .set = true, .s = name, .len = strlen(name) } };
	struct command set = { &lsp_object, object_verb(&lsp_object, ACTION_SET), &lsp };
	struct reading reading = { autobw };
	char from[VALUE_SIZE], to[VALUE_SIZE];
	struct fault fault;
	int err;

	autobw->sample_at = loop_now() + autobw->interval / SAMPLES;
	err = client_get(client, &lsp_object, &lsp, take_reading, &reading, &fault);
	if (!err && reading.wanted != reading.present) {
		log_info("lsp %s: auto-bandwidth from %s to %s", name,
			 rate_format(from, reading.present), rate_format(to, reading.wanted));
		lsp.bandwidth = VAL_NUM(reading.wanted);
		err = client_do(client, &set, &fault);
	}
	if (err && err != -ENOENT)
		log_warn("lsp %s: auto-bandwidth: %s", name, fault.text);
}
