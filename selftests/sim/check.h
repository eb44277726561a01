/* SPDX-License-Identifier: GPL-2.0 */
/* Cases and their checks. Each case is a process, which a failure ends. */
#ifndef SIM_CHECK_H
#define SIM_CHECK_H

#include <linux/compiler.h>
#include <linux/types.h>

struct sim_case {
	const char *name;
	const char *file;
	void (*run)(void);
	bool both_families;
	u32 seeds;
	struct sim_case *next;
};

void sim_register(struct sim_case *test);

#define SIM_DEFINE_CASE(id, both, n)				\
	static void case_##id(void);					\
	static void __attribute__((constructor)) register_##id(void)	\
	{								\
		static struct sim_case test = { #id, __FILE__, case_##id, both, n }; \
									\
		sim_register(&test);					\
	}								\
	static void case_##id(void)

#define SIM_CASE(id)	SIM_DEFINE_CASE(id, false, 1)
/* Runs twice: over IPv4, and over IPv6. */
#define SIM_CASE_46(id)	SIM_DEFINE_CASE(id, true, 1)
/* Runs with @n seeds, unless the command line gives a seed or a number. */
#define SIM_CASE_SEEDS(id, n) SIM_DEFINE_CASE(id, false, n)

_Noreturn void sim_skip(const char *reason);
_Noreturn void sim_fail(const char *file, int line, const char *format, ...) __printf(3, 4);
void sim_log(const char *format, ...) __printf(1, 2);

#define FAIL(...)	sim_fail(__FILE__, __LINE__, __VA_ARGS__)
#define EXPECT(cond)	((cond) ? (void)0 : FAIL("false: %s", #cond))

#define EXPECT_RANGE(value, low, high) do {					\
	long long value_ = (value), low_ = (low), high_ = (high);		\
										\
	if (value_ < low_ || value_ > high_)					\
		FAIL("%s is %lld, outside %lld..%lld", #value, value_, low_, high_); \
} while (0)

#define EXPECT_EQ(value, wanted) do {						\
	long long value_ = (value), wanted_ = (wanted);				\
										\
	if (value_ != wanted_)							\
		FAIL("%s is %lld, expected %lld", #value, value_, wanted_);	\
} while (0)

#define EXPECT_STR(value, wanted) do {						\
	const char *value_ = (value), *wanted_ = (wanted);			\
										\
	if (strcmp(value_, wanted_))						\
		FAIL("%s is \"%s\", expected \"%s\"", #value, value_, wanted_);	\
} while (0)

/* @name is one of sim_addr()'s. */
#define EXPECT_ADDR(addr, name) do {						\
	struct rsvp_addr addr_ = (addr), named_ = sim_addr(name);		\
										\
	EXPECT_STR(sim_addr_text(&addr_), sim_addr_text(&named_));		\
} while (0)

#endif
