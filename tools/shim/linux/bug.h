/* SPDX-License-Identifier: GPL-2.0 */
/* A warning ends the program, so that no test or fuzzer can miss it. */
#ifndef SHIM_LINUX_BUG_H
#define SHIM_LINUX_BUG_H

#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void shim_warn(const char *file, int line, const char *what)
{
	fflush(stdout);
	fprintf(stderr, "# WARNING at %s:%d: %s\n", file, line, what);
	abort();
}

#define WARN_ON(cond) ({					\
	if (unlikely(cond))					\
		shim_warn(__FILE__, __LINE__, #cond);		\
	0;							\
})
#define WARN_ON_ONCE(cond)	WARN_ON(cond)
#define WARN(cond, ...)		WARN_ON(cond)
#define WARN_ONCE(cond, ...)	WARN_ON(cond)

#endif
