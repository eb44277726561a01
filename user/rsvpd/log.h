/* SPDX-License-Identifier: GPL-2.0 */
/* Lines on stderr, with their priority if that is the journal. */
#ifndef RSVPD_LOG_H
#define RSVPD_LOG_H

#include <syslog.h>

#include "lib/fault.h"

/* Control characters are escaped, so a line may quote anything. */
__printf(2, 3) void log_line(int priority, const char *fmt, ...);

#define log_error(...)	log_line(LOG_ERR, __VA_ARGS__)
#define log_warn(...)	log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...)	log_line(LOG_INFO, __VA_ARGS__)

#endif
