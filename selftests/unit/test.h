/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The frame of a host test: define cases with TEST(name), and nothing else.
 * This header supplies main(), which prints TAP. Arguments select cases by
 * name. A failed EXPECT ends its case, also from within a helper function.
 */
#ifndef RSVP_UNIT_TEST_H
#define RSVP_UNIT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct test_case {
	const char *name;
	void (*run)(void);
	struct test_case *next;
};

static struct test_case *test_cases, **test_cases_end = &test_cases;
static const char *test_skip_reason;
static jmp_buf test_exit;

#define TEST(id)							\
	static void test_##id(void);					\
	static void __attribute__((constructor)) add_test_##id(void)	\
	{								\
		static struct test_case this = { #id, test_##id, NULL };\
									\
		*test_cases_end = &this;				\
		test_cases_end = &this.next;				\
	}								\
	static void test_##id(void)

#define FAIL(...) test_fail(__FILE__, __LINE__, __VA_ARGS__)
#define EXPECT(cond) ((cond) ? (void)0 : FAIL("does not hold: %s", #cond))
#define EXPECT_EQ(got, want) test_eq(__FILE__, __LINE__, #got, got, want)
#define EXPECT_STR(got, want) test_str(__FILE__, __LINE__, #got, got, want)

static inline void __attribute__((noreturn, format(printf, 3, 4)))
test_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	longjmp(test_exit, 1);
}

static inline void __attribute__((noreturn)) test_skip(const char *reason)
{
	test_skip_reason = reason;
	longjmp(test_exit, 1);
}

static inline void test_eq(const char *file, int line, const char *what,
			   long long got, long long want)
{
	if (got != want)
		test_fail(file, line, "%s is %lld, not %lld", what, got, want);
}

static inline void test_str(const char *file, int line, const char *what,
			    const char *got, const char *want)
{
	if (!got || strcmp(got, want))
		test_fail(file, line, "%s is \"%s\", not \"%s\"", what,
			  got ? got : "(null)", want);
}

static int test_run(const struct test_case *test, int number)
{
	test_skip_reason = NULL;
	if (!setjmp(test_exit)) {
		test->run();
		printf("ok %d %s\n", number, test->name);
		return 0;
	}
	if (test_skip_reason) {
		printf("ok %d %s # SKIP %s\n", number, test->name,
		       test_skip_reason);
		return 0;
	}
	printf("not ok %d %s\n", number, test->name);
	return 1;
}

int main(int argc, char **argv)
{
	int number = 0, failed = 0;

	setvbuf(stdout, NULL, _IOLBF, 0);
	puts("TAP version 13");
	for (const struct test_case *test = test_cases; test; test = test->next) {
		int selected = argc == 1;

		for (int i = 1; i < argc; i++)
			selected |= !strcmp(argv[i], test->name);
		if (selected)
			failed |= test_run(test, ++number);
	}
	printf("1..%d\n", number);
	return failed || !number;
}

#endif
