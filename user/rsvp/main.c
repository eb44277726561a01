// SPDX-License-Identifier: GPL-2.0
/* The rsvp tool: its options, and its exit status. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "lib/text.h"
#include "rsvp/tool.h"

#define NETNS_DIR	"/run/netns/"

enum option {
	OPTION_JSON,
	OPTION_PRETTY,
	OPTION_COUNTERS,
	OPTION_DETAILS,
	OPTION_NETNS,
	OPTION_BATCH,
	OPTION_FORCE,
	OPTION_VERSION,
	OPTION_HELP,
	OPTION_COMPLETE,
	N_OPTIONS
};

static const struct {
	const char *name, *long_name, *argument, *help;
} options[N_OPTIONS] = {
	[OPTION_JSON] = { "-j", "-json", NULL, "print JSON" },
	[OPTION_PRETTY] = { "-p", "-pretty", NULL, "indent the JSON" },
	[OPTION_COUNTERS] = { "-s", "-statistics", NULL, "add counters" },
	[OPTION_DETAILS] = { "-d", "-details", NULL, "print all that is known" },
	[OPTION_NETNS] = { "-n", "-netns", "NETNS", "work in that network namespace" },
	[OPTION_BATCH] = { "-b", "-batch", "FILE", "run the lines of a file; - is standard input" },
	[OPTION_FORCE] = { "-force", "-force", NULL, "go on after a line that fails" },
	[OPTION_VERSION] = { "-V", "-version", NULL, "print the version" },
	[OPTION_HELP] = { "-h", "-help", NULL, "print this" },
	[OPTION_COMPLETE] = { "-complete", "-complete", NULL, "list what may follow the words" },
};

__printf(2, 0) static void complain(const char *lead, const char *fmt, va_list args)
{
	char raw[2 * sizeof(struct fault)], text[sizeof(raw)];

	vsnprintf(raw, sizeof(raw), fmt, args);
	text_escape(text, sizeof(text), raw, strlen(raw));
	fflush(stdout);
	fprintf(stderr, "rsvp: %s%s\n", lead, text);
}

void tool_error(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain("", fmt, args);
	va_end(args);
}

void tool_warn(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain("warning: ", fmt, args);
	va_end(args);
}

void tool_usage(FILE *file)
{
	fputs("Usage: rsvp [OPTION]... OBJECT [VERB] [ARGS]\n"
	      "       rsvp [OPTION]... [-force] -b FILE\n\nObjects:\n", file);
	grammar_help(&(struct command){}, file);
	fputs("\nOptions:\n", file);
	for (int i = 0; i < N_OPTIONS; i++)
		fprintf(file, "  %s %-*s %s\n", options[i].name, 28 - (int)strlen(options[i].name),
			options[i].argument ?: "", options[i].help);
	fputs("\nWithout a verb, an object is shown. \"rsvp OBJECT help\" lists its verbs.\n",
	      file);
}

static int find_option(const char *word)
{
	const char *name = word + (word[1] == '-');
	struct fault fault;

	for (int i = 0; i < N_OPTIONS; i++)
		if (!strcmp(name, options[i].name) || !strcmp(name, options[i].long_name))
			return i;

	fault_set(&fault, EINVAL, "unknown option \"%.80s\"; expected one of", word);
	for (int i = 0; i < N_OPTIONS; i++)
		fault_append(&fault, " %s", options[i].name);
	tool_error("%s", fault.text);
	return -EINVAL;
}

/* Stores each option's argument, or the option itself if it takes none. */
static int parse_options(struct words *words, const char **given)
{
	while (words->n && *words_peek(words) == '-' && !given[OPTION_COMPLETE]) {
		const char *word = words_next(words);
		int i = find_option(word);

		if (i < 0)
			return i;
		given[i] = options[i].argument ? words_next(words) : word;
		if (!given[i]) {
			tool_error("\"%s\" lacks its %s", word, options[i].argument);
			return -EINVAL;
		}
	}
	if (given[OPTION_BATCH] && words->n) {
		tool_error("unexpected word \"%s\"; with -b the commands come from the file",
			   words_peek(words));
		return -EINVAL;
	}
	return 0;
}

static int enter_netns(const char *name, struct fault *fault)
{
	char path[PATH_MAX];
	int fd, err;

	snprintf(path, sizeof(path), "%s%s", *name == '/' ? "" : NETNS_DIR, name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	err = fd < 0 || setns(fd, CLONE_NEWNET) ? errno : 0;
	if (fd >= 0)
		close(fd);

	if (err == ENOENT)
		return fault_set(fault, err,
				 "there is no network namespace \"%s\"; \"ip netns\" lists them",
				 name);
	if (err)
		return fault_set(fault, err, "cannot enter the network namespace \"%s\": %s", name,
				 err == EPERM ? "not permitted; run it as root" : strerror(err));
	return 0;
}

static int tool_open(struct tool *tool, const char **given)
{
	enum out_format format = given[OPTION_PRETTY] ? OUT_JSON_PRETTY : OUT_JSON;

	tool->details = given[OPTION_DETAILS];
	tool->counters = given[OPTION_COUNTERS];
	if (given[OPTION_NETNS] && enter_netns(given[OPTION_NETNS], &tool->fault))
		return -1;
	tool->format = given[OPTION_JSON] ? format : OUT_TEXT;
	tool->out = out_new(stdout, tool->format);
	if (!tool->out)
		return fault_no_memory(&tool->fault);
	tool->client = client_open(&tool->fault);
	return tool->client ? 0 : -1;
}

static enum status run(struct words words, const char **given)
{
	enum status status = STATUS_OK;
	struct command command = {};
	struct tool tool = {};

	if (words.n && command_parse(&command, words, &tool.fault)) {
		tool_error("%s", tool.fault.text);
		return STATUS_USAGE;
	}
	if (tool_open(&tool, given) || (words.n && tool_run(&tool, &command))) {
		tool_error("%s", tool.fault.text);
		status = STATUS_REFUSED;
	} else if (given[OPTION_BATCH]) {
		status = batch_run(&tool, given[OPTION_BATCH], given[OPTION_FORCE]);
	}
	command_free(&command);
	client_close(tool.client);
	out_free(tool.out);
	return status;
}

int main(int argc, char **argv)
{
	struct words words = { argv + 1, argc ? argc - 1 : 0 };
	const char *given[N_OPTIONS] = {};
	enum status status = STATUS_OK;

	if (parse_options(&words, given))
		return STATUS_USAGE;

	if (given[OPTION_COMPLETE]) {
		grammar_complete(words, stdout);
	} else if (given[OPTION_VERSION]) {
		puts("rsvp " RSVP_RELEASE);
	} else if (given[OPTION_HELP]) {
		tool_usage(stdout);
	} else if (words.n || given[OPTION_BATCH]) {
		status = run(words, given);
	} else {
		tool_usage(stderr);
		status = STATUS_USAGE;
	}

	if (fflush(stdout) || ferror(stdout)) {
		tool_error("cannot write the output: %s", strerror(errno));
		return STATUS_REFUSED;
	}
	return status;
}
