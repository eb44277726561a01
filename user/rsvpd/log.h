/* SPDX-License-Identifier: GPL-2.0 */
/* Lines on stderr, with their priority if that is the journal. */
#ifndef RSVPD_LOG_H
#define RSVPD_LOG_H

#include <stdbool.h>
#include <syslog.h>

#include "lib/fault.h"

/* Control characters are escaped, so a line may quote anything. */
__printf(2, 3) void log_line(int priority, const char *fmt, ...);

/* For what other routers can cause: false once a second has had its share. */
bool log_has_room(void);

#define log_limited(...) (log_has_room() ? log_line(LOG_NOTICE, __VA_ARGS__) : (void)0)
#define log_error(...)	log_line(LOG_ERR, __VA_ARGS__)
#define log_warn(...)	log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...)	log_line(LOG_INFO, __VA_ARGS__)

#endif
