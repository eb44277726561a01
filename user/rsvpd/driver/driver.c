// SPDX-License-Identifier: GPL-2.0
/* The conversation with the driver. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"

/* As long as the kernel can be set to wait, so that slow equipment is never cut short. */
#define SILENCE_MAX	(10 * MS_PER_MINUTE)
#define HELLO_TIMEOUT	MS_PER_MINUTE

static struct agent *agent_with(struct driver *driver)
{
	return agent_of(driver, driver);
}

static int answer(struct driver *driver, uint32_t question, bool made)
{
	struct answer answer = { .verdict = made ? RSVP_VERDICT_ADMIT : RSVP_VERDICT_REFUSE };

	return upcall_answer(agent_with(driver), question, &answer);
}

static void send_connect(struct driver *driver, const struct connect *connect)
{
	child_say(&driver->child, "connect %u %s", connect->id, connect->words);
	driver->unanswered++;
	timer_within(&driver->silence, SILENCE_MAX);
}

void driver_ask(struct driver *driver, const struct question *question)
{
	const struct session *sender = &question->path;
	bool reverse = question->reverse.v;
	struct connects *connects = &driver->connects;
	struct connect *connect;

	view_catch_up(driver);
	while ((connect = connects_find(connects, sender, reverse) ?:
			  connects_find_overlap(connects, sender, reverse))) {
		if (connect->question)
			answer(driver, connect->question, false);
		view_drop(driver, connect);
	}
	if (child_is_running(&driver->child))
		connect = connects_add(connects, sender, reverse);
	if (!connect) {
		answer(driver, question->id.v, false);
		return;
	}
	connect->question = question->id.v;
	if (driver->ready)
		send_connect(driver, connect);
}

void driver_watch_ports(struct driver *driver)
{
	char name[3 * IF_NAMESIZE];
	struct port *port;

	LIST_FOREACH(port, &agent_with(driver)->ports, entry) {
		FILE *file;

		if (!driver->ready || !port->has_circuits || port->driver_knows)
			continue;
		file = fmemopen(name, sizeof(name), "w");
		if (!file)
			return;
		line_escape(file, port->name, strlen(port->name));
		fclose(file);
		child_say(&driver->child, "watch %s", name);
		port->driver_knows = true;
	}
}

static void on_hello(struct driver *driver, const char *word)
{
	struct connect *connect;
	struct fault fault;
	uint32_t version;

	if (!line_number(word, &version) || version != DRIVER_VERSION) {
		fault_set(&fault, EPROTO, "it speaks version \"%s\"; expected %u", word,
			  DRIVER_VERSION);
		child_restart(&driver->child, fault.text);
		return;
	}
	if (view_read(driver, &fault)) {
		child_restart(&driver->child, fault.text);
		return;
	}
	driver->ready = true;
	timer_stop(&driver->silence);
	child_say(&driver->child, "sync begin");
	TAILQ_FOREACH(connect, &driver->connects.list, entry)
		send_connect(driver, connect);
	child_say(&driver->child, "sync end");
	log_info("driver: running, with %u cross-connects", driver->unanswered);
	driver_watch_ports(driver);
}

static void tell_kernel(struct driver *driver, const struct signal *signal)
{
	struct kernel *kernel = &agent_with(driver)->kernel;
	struct request request = {
		.cmd = RSVP_CMD_INTERFACE_SIGNAL,
		.schema = signal_object.schema,
		.record = signal,
	};
	struct fault fault;

	if (kernel->attached && client_request(kernel->requests, &request, &fault))
		log_limited("driver: signal on %s: %s", signal->ifname.name, fault.text);
}

/* A circuit that stood and cannot be restored is as good as dark where it arrives. */
static void report_broken(struct driver *driver, const struct way *way)
{
	struct signal signal = { .ifname = way->ifname_in, .lost = VAL_NUM(1) };

	if (!long_label_length(&way->label_in))
		return;
	signal.channel = VAL_NUM(label_first_channel(&way->label_in));
	tell_kernel(driver, &signal);
}

static bool on_reply(struct driver *driver, bool made, char *line)
{
	struct connect *connect;
	uint32_t id, question;

	if (!line_number(line_word(&line), &id))
		return false;
	if (driver->unanswered && --driver->unanswered)
		timer_start(&driver->silence, SILENCE_MAX);
	else
		timer_stop(&driver->silence);
	connect = connects_find_id(&driver->connects, id);
	if (!connect)
		return true;
	if (!made)
		log_limited("driver: cross-connect %u failed: %s (%s)", id, line, connect->words);

	question = connect->question;
	connect->question = 0;
	if (!question && !made)
		report_broken(driver, connect->way);
	if (question && !made)
		answer(driver, question, false);
	/* The kernel may have stopped waiting. */
	if (!made || (question && answer(driver, question, true)))
		view_drop(driver, connect);
	return true;
}

static bool on_signal(struct driver *driver, char *line)
{
	const char *state = line_word(&line);
	const char *name = line_unescape(line_word(&line));
	const char *word = line_word(&line);
	struct signal signal = { .ifname.set = true };
	bool lost = !strcmp(state, "lost");
	uint32_t channel;

	if ((!lost && strcmp(state, "present")) || !*name || strlen(name) >= IF_NAMESIZE ||
	    (*word && !line_number(word, &channel)))
		return false;
	snprintf(signal.ifname.name, sizeof(signal.ifname.name), "%s", name);
	if (*word)
		signal.channel = VAL_NUM(channel);
	if (lost) {
		signal.lost = VAL_NUM(1);
		log_limited("driver: loss of signal on %s%s%s", name, *word ? ", channel " : "",
			    word);
	}
	tell_kernel(driver, &signal);
	return true;
}

static void on_line(struct child *child, char *line)
{
	struct driver *driver = container_of(child, struct driver, child);
	const char *verb = line_word(&line);
	bool understood = !*verb;

	if (!driver->ready && !strcmp(verb, "hello")) {
		on_hello(driver, line_word(&line));
		return;
	}
	if (driver->ready && (!strcmp(verb, "ok") || !strcmp(verb, "fail")))
		understood = on_reply(driver, !strcmp(verb, "ok"), line);
	else if (driver->ready && !strcmp(verb, "signal"))
		understood = on_signal(driver, line);
	if (!understood)
		log_limited("driver: ignoring a bad line that begins with \"%s\"", verb);
}

static void on_silence(struct timer *timer)
{
	child_restart(&container_of(timer, struct driver, silence)->child, "it does not answer");
}

static void on_started(struct child *child)
{
	struct driver *driver = container_of(child, struct driver, child);
	struct fault fault;

	if (view_open(driver, &fault)) {
		child_restart(child, fault.text);
		return;
	}
	child_say(child, "hello %u", DRIVER_VERSION);
	timer_start(&driver->silence, HELLO_TIMEOUT);
	kernel_reattach(&agent_with(driver)->kernel);
}

/* The view's socket stays open, as this may be called while it is being read. */
static void on_ended(struct child *child)
{
	struct driver *driver = container_of(child, struct driver, child);
	struct agent *agent = agent_with(driver);
	struct connect *connect;
	struct port *port;

	driver->ready = false;
	driver->unanswered = 0;
	timer_stop(&driver->silence);
	while ((connect = TAILQ_FIRST(&driver->connects.list))) {
		if (connect->question)
			answer(driver, connect->question, false);
		view_drop(driver, connect);
	}
	LIST_FOREACH(port, &agent->ports, entry)
		port->driver_knows = false;
	kernel_reattach(&agent->kernel);
}

void driver_configure(struct driver *driver, char **argv)
{
	if (!driver->child.heard) {
		driver->child.started = on_started;
		driver->child.heard = on_line;
		driver->child.ended = on_ended;
		driver->silence.fire = on_silence;
		TAILQ_INIT(&driver->connects.list);
	}
	child_configure(&driver->child, argv);
	if (!driver->child.argv)
		view_close(driver);
}
