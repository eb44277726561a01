// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/param.h>

#include "rsvpd/frr/advert.h"
#include "rsvpd/log.h"

#define DAMPING		200
#define RETRY		2000
/* Catches up on changes below the threshold, and on edits by hand. */
#define SWEEP		60000
#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" \
			"0123456789._@+-"

/* A drained link offers nothing, so that new LSPs keep away from it. */
static uint64_t offered(const struct port_offer *offer, int priority)
{
	return offer->drain ? 0 : offer->unreserved[priority];
}

static bool is_news(const struct frr_advert *advert, const struct port *port)
{
	const struct port_offer *now = &port->offer, *told = &port->told;
	uint64_t step = MAX(now->reservable / 100 * advert->threshold, 1);

	if (now->reservable == TE_UNLIMITED ||
	    port->name[strspn(port->name, NAME_CHARACTERS)])
		return false;
	if (!port->zebra_knows || now->reservable != told->reservable ||
	    now->admin_group != told->admin_group)
		return true;
	for (int i = 0; i < TE_PRIORITIES; i++) {
		uint64_t a = offered(now, i), b = offered(told, i);

		/* Full and empty are always worth a flood. */
		if (a != b && (MAX(a, b) - MIN(a, b) >= step || !a || !b ||
			       a == now->reservable))
			return true;
	}
	return false;
}

static __printf(2, 3) void add_line(struct frr_advert *advert, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(advert->lines[advert->n_lines++], ADVERT_LINE_SIZE, fmt, args);
	va_end(args);
}

/* FRR counts bytes. It takes nothing above max-bw, so that goes first. */
static void compose(struct frr_advert *advert, const struct port *port)
{
	const struct port_offer *offer = &port->offer;

	advert->n_lines = 0;
	add_line(advert, "enable");
	add_line(advert, "configure terminal");
	add_line(advert, "interface %s", port->name);
	add_line(advert, "link-params");
	add_line(advert, "max-bw %" PRIu64,
		 howmany(MAX(offer->bandwidth, offer->reservable), 8));
	add_line(advert, "max-rsv-bw %" PRIu64, howmany(offer->reservable, 8));
	for (int i = 0; i < TE_PRIORITIES; i++)
		add_line(advert, "unrsv-bw %d %" PRIu64, i, howmany(offered(offer, i), 8));
	if (offer->admin_group || port->told.admin_group)
		add_line(advert, "admin-grp 0x%" PRIx32, offer->admin_group);
	add_line(advert, "end");
	add_line(advert, "disable");
}

static void send_line(struct frr_advert *advert)
{
	advert->reply[0] = 0;
	vty_send(&advert->vty, advert->lines[advert->line]);
}

/* The port that is served goes last, so that a busy one starves no other. */
static void send_to_back(struct port *port)
{
	struct port *last = port;

	while (LIST_NEXT(last, entry))
		last = LIST_NEXT(last, entry);
	if (last == port)
		return;
	LIST_REMOVE(port, entry);
	LIST_INSERT_AFTER(last, port, entry);
}

static void next_port(struct timer *timer)
{
	struct frr_advert *advert = container_of(timer, struct frr_advert, soon);
	struct port *port;

	if (vty_is_busy(&advert->vty))
		return;
	LIST_FOREACH(port, advert->ports, entry)
		if (is_news(advert, port))
			break;
	if (!port)
		return;
	compose(advert, port);
	send_to_back(port);
	port->told = port->offer;
	port->zebra_knows = true;
	advert->ifindex = port->ifindex;
	advert->line = 0;
	send_line(advert);
}

static void keep_reply(struct vty *vty, const char *text, size_t len)
{
	struct frr_advert *advert = container_of(vty, struct frr_advert, vty);
	const char *end = memchr(text, '\n', len) ?: text + len;

	if (!advert->reply[0])
		snprintf(advert->reply, sizeof(advert->reply), "%.*s",
			 (int)(end - text), text);
}

static void done(struct vty *vty, bool ok)
{
	struct frr_advert *advert = container_of(vty, struct frr_advert, vty);
	struct port *port = ports_find(advert->ports, advert->ifindex);
	const char *line = advert->lines[advert->line];

	/* zebra will not lower max-bw. No harm: max-rsv-bw is what counts. */
	ok |= !strncmp(line, "max-bw", strlen("max-bw"));
	advert->failing = false;
	if (!ok) {
		if (port && !port->zebra_objected)
			log_warn("FRR: %s: zebra refuses '%s': %s", port->name, line,
				 advert->reply);
		/* The next connection starts at the top, wherever this one is. */
		vty_close(vty);
	} else if (++advert->line < advert->n_lines) {
		send_line(advert);
		return;
	}
	if (port)
		port->zebra_objected = !ok;
	timer_within(&advert->soon, DAMPING);
}

static void tell_anew(struct frr_advert *advert, uint64_t delay)
{
	struct port *port;

	LIST_FOREACH(port, advert->ports, entry)
		port->zebra_knows = false;
	timer_start(&advert->soon, delay);
}

static void lost(struct vty *vty, int err)
{
	struct frr_advert *advert = container_of(vty, struct frr_advert, vty);

	if (!advert->failing)
		log_warn("FRR: %s: %s; bandwidth is not flooded until it answers",
			 vty->address.sun_path, strerror(err));
	advert->failing = true;
	tell_anew(advert, RETRY);
}

static void sweep(struct timer *timer)
{
	tell_anew(container_of(timer, struct frr_advert, sweep), 0);
	timer_start(timer, SWEEP);
}

void frr_advert_set(struct frr_advert *advert, bool on, const char *pathspace,
		    unsigned int threshold)
{
	vty_aim(&advert->vty, pathspace, "zebra");
	advert->on = on;
	advert->threshold = threshold;
	advert->vty.text = keep_reply;
	advert->vty.done = done;
	advert->vty.lost = lost;
	advert->soon.fire = next_port;
	advert->sweep.fire = sweep;
	timer_stop(&advert->soon);
	timer_stop(&advert->sweep);
	if (on)
		sweep(&advert->sweep);
}

void frr_advert_kick(struct frr_advert *advert)
{
	if (advert->on && !advert->failing)
		timer_within(&advert->soon, DAMPING);
}
