// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "lib/fault.h"
#include "lib/text.h"

__printf(2, 0)
static void fault_vappend(struct fault *fault, const char *fmt, va_list args)
{
	size_t len = strlen(fault->text);
	char raw[sizeof(fault->text)];

	vsnprintf(raw, sizeof(raw), fmt, args);
	text_escape(fault->text + len, sizeof(fault->text) - len, raw, strlen(raw));
}

void fault_append(struct fault *fault, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fault_vappend(fault, fmt, args);
	va_end(args);
}

int fault_set(struct fault *fault, int err, const char *fmt, ...)
{
	struct fault fresh = {};
	va_list args;

	/* The arguments may point into the old text. */
	va_start(args, fmt);
	fault_vappend(&fresh, fmt, args);
	va_end(args);
	*fault = fresh;
	return -err;
}

int fault_prefix(struct fault *fault, int err, const char *fmt, ...)
{
	struct fault fresh = {};
	va_list args;

	va_start(args, fmt);
	fault_vappend(&fresh, fmt, args);
	va_end(args);
	fault_append(&fresh, "%s", fault->text);
	*fault = fresh;
	return -err;
}

int fault_no_memory(struct fault *fault)
{
	return fault_set(fault, ENOMEM, "out of memory");
}
