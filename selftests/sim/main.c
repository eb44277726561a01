// SPDX-License-Identifier: GPL-2.0
/* Runs the cases, each in a process of its own, and prints TAP. */
#include <fnmatch.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <unistd.h>

#include "internal.h"

#define EXIT_SKIP	4
#define CASE_TIMEOUT	600

static const char usage[] =
	"Usage: sim [-ltv] [-s SEED] [-n RUNS] [-w|-W FILE] [-e DIR] [-m DIR] [PATTERN...]\n"
	"  PATTERN  a topic, or a shell pattern for a case's name\n"
	"  -l       list the cases\n"
	"  -t       say how much CPU time each case takes\n"
	"  -v       print every message and event\n"
	"  -s SEED  start from this seed instead of 1\n"
	"  -n RUNS  run each case with so many seeds\n"
	"  -w FILE  write what the routers send as a capture\n"
	"  -W FILE  likewise, but leave out a long case's repetitions\n"
	"  -e DIR   write what the puppets send, as seeds for the engine's fuzzer\n"
	"  -m DIR   write a message of each shape, as seeds for the parser's fuzzer\n";

static struct sim_case *cases, **cases_end = &cases;
static u64 first_seed = 1, runs;
static bool listing, timing;
static int number, failures;

/*
 * A failed check aborts, and ASan says where it was called from. The search for
 * leaks takes longer than most cases, so it runs only when the audit fails.
 */
const char *__asan_default_options(void)
{
	return "handle_abort=1:leak_check_at_exit=0:quarantine_size_mb=16:malloc_context_size=12";
}

void sim_register(struct sim_case *test)
{
	*cases_end = test;
	cases_end = &test->next;
}

void sim_skip(const char *reason)
{
	printf("# %s\n", reason);
	exit(EXIT_SKIP);
}

static int run_once(const struct sim_case *test, bool v6, u64 seed)
{
	pid_t child = fork();
	int status;

	EXPECT(child >= 0);
	if (!child) {
		alarm(CASE_TIMEOUT);
		sim_start(seed, v6);
		test->run();
		sim_finish();
		sim_seeds_flush();
		exit(0);
	}
	EXPECT(waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}

static double seconds(void)
{
	struct tms used;

	times(&used);
	return (double)(used.tms_cutime + used.tms_cstime) / sysconf(_SC_CLK_TCK);
}

static void run(const struct sim_case *test, const char *name, bool v6)
{
	double start = seconds();
	u64 count = runs ?: test->seeds;
	bool failed = false;
	int status = 0;

	for (u64 seed = first_seed; seed - first_seed < count && status != EXIT_SKIP; seed++) {
		status = run_once(test, v6, seed);
		if (status && status != EXIT_SKIP) {
			printf("# to repeat it: sim -v -s %llu %s\n", seed, name);
			failed = true;
		}
	}
	failures += failed;
	printf("%s %d %s%s\n", failed ? "not ok" : "ok", ++number, name,
	       status == EXIT_SKIP ? " # SKIP" : "");
	if (timing)
		printf("# %.2f s %s\n", seconds() - start, name);
}

static bool is_chosen(const char *name, char **patterns)
{
	const char *own = strchr(name, '.') + 1;
	size_t topic_len = own - name - 1;

	if (!*patterns)
		return true;
	for (; *patterns; patterns++)
		if (!fnmatch(*patterns, name, 0) || !fnmatch(*patterns, own, 0) ||
		    (strlen(*patterns) == topic_len && !strncmp(*patterns, name, topic_len)))
			return true;
	return false;
}

/* A case's full name is FILE.CASE, and then .ipv6 for its second run. */
static void consider(const struct sim_case *test, bool v6, char **patterns)
{
	const char *file = basename(test->file);
	char name[128];

	snprintf(name, sizeof(name), "%.*s.%s%s", (int)strcspn(file, "."), file, test->name,
		 v6 ? ".ipv6" : "");
	if (!is_chosen(name, patterns))
		return;
	if (listing)
		puts(name);
	else
		run(test, name, v6);
}

static void read_options(int argc, char **argv)
{
	for (int option; (option = getopt(argc, argv, "ltvs:n:w:W:e:m:")) != -1;) {
		switch (option) {
		case 'l':
			listing = true;
			break;
		case 't':
			timing = true;
			break;
		case 'v':
			sim.verbose = true;
			break;
		case 's':
			first_seed = strtoull(optarg, NULL, 0);
			runs = runs ?: 1;
			break;
		case 'n':
			runs = strtoull(optarg, NULL, 0) ?: 1;
			break;
		case 'w':
		case 'W':
			sim_capture_open(optarg, option == 'W');
			break;
		case 'e':
			sim_seeds.scripts = optarg;
			break;
		case 'm':
			sim_seeds.messages = optarg;
			break;
		default:
			fputs(usage, stderr);
			exit(EXIT_FAILURE);
		}
	}
}

int main(int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	read_options(argc, argv);
	if (!listing)
		puts("TAP version 13");
	for (const struct sim_case *test = cases; test; test = test->next) {
		consider(test, false, argv + optind);
		if (test->both_families)
			consider(test, true, argv + optind);
	}
	if (listing)
		return 0;
	printf("1..%d\n", number);
	return failures || !number;
}
