// SPDX-License-Identifier: GPL-2.0
/*
 * rsvp -b. Without -force, no line may run once one has failed, so each waits
 * for the kernel's answer. With it, changes are pipelined.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "rsvp/tool.h"

struct batch {
	struct tool *tool;
	const char *name;
	int fd;
	bool force;
	enum status status;	/* the worst so far */
};

static void line_failed(struct batch *batch, unsigned long line, enum status status,
			const struct fault *fault)
{
	tool_error("%s:%lu: %s", batch->name, line, fault->text);
	if (status > batch->status)
		batch->status = status;
}

static void line_refused(unsigned long line, int err, const struct fault *fault, void *arg)
{
	line_failed(arg, line, STATUS_REFUSED, fault);
}

/* Whoever feeds a pipe may wait for the effect of a line before sending the next. */
static ssize_t settle_and_read(void *cookie, char *buf, size_t size)
{
	struct batch *batch = cookie;

	client_flush(batch->tool->client);
	fflush(stdout);
	return read(batch->fd, buf, size);
}

static void run_lines(struct batch *batch, struct reader *reader)
{
	struct tool *tool = batch->tool;

	while (batch->force || batch->status == STATUS_OK) {
		struct command command;
		struct words words;
		int ret = reader_next(reader, &words, &tool->fault);

		if (!ret)
			return;
		if (ret < 0 || command_parse(&command, words, &tool->fault)) {
			client_flush(tool->client);
			line_failed(batch, reader_line(reader), STATUS_USAGE, &tool->fault);
			if (ret == -EIO)
				return;
			continue;
		}

		if (batch->force && tool_can_queue(&command)) {
			client_queue(tool->client, &command, reader_line(reader));
		} else {
			client_flush(tool->client);
			if (tool_run(tool, &command))
				line_failed(batch, reader_line(reader), STATUS_REFUSED,
					    &tool->fault);
		}
		command_free(&command);
	}
}

enum status batch_run(struct tool *tool, const char *path, bool force)
{
	bool is_stdin = !strcmp(path, "-");
	struct batch batch = {
		.tool = tool,
		.name = is_stdin ? "stdin" : path,
		.fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC),
		.force = force,
	};
	struct reader *reader = NULL;
	FILE *file = NULL;

	if (batch.fd >= 0)
		file = fopencookie(&batch, "r", (cookie_io_functions_t){ .read = settle_and_read });
	if (file)
		reader = reader_new(file);
	if (reader) {
		tool->in_batch = true;
		client_on_refusal(tool->client, line_refused, &batch);
		run_lines(&batch, reader);
		client_flush(tool->client);
	} else {
		tool_error("cannot read \"%s\": %s", path, strerror(errno));
		batch.status = STATUS_USAGE;
	}

	reader_free(reader);
	if (file)
		fclose(file);
	if (batch.fd >= 0 && !is_stdin)
		close(batch.fd);
	return batch.status;
}
