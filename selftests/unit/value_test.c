// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/fault.h"
#include "lib/value.h"
#include "test.h"

/* The value, or the negative errno. */
static long long parsed(int (*parse)(const char *, uint64_t *), const char *word)
{
	uint64_t v;
	int err = parse(word, &v);

	return err ?: (long long)v;
}

static void expect_refused(int (*parse)(const char *, uint64_t *), int err,
			   const char *const *words)
{
	for (; *words; words++)
		if (parsed(parse, *words) != -err)
			FAIL("\"%s\" gives %lld", *words, parsed(parse, *words));
}

#define EXPECT_REFUSED(parse, err, ...) \
	expect_refused(parse, err, (const char *[]){ __VA_ARGS__, NULL })

TEST(numbers)
{
	EXPECT_EQ(parsed(number_parse, "010"), 10);
	EXPECT_EQ(parsed(number_parse, "0XfF"), 255);
	EXPECT_REFUSED(number_parse, EINVAL, "", "-1", "+1", " 1", "1 ", "0x", "0x0x1", "1e3",
		       "1,0");
	EXPECT_REFUSED(number_parse, ERANGE, "18446744073709551616", "0x10000000000000000");
}

TEST(rates_as_tc_reads_them)
{
	EXPECT_EQ(parsed(rate_parse, "1500"), 1500);
	EXPECT_EQ(parsed(rate_parse, "10Mbit"), 10000000);
	EXPECT_EQ(parsed(rate_parse, "2.5GBIT"), 2500000000);
	EXPECT_EQ(parsed(rate_parse, ".5kbit"), 500);
	EXPECT_EQ(parsed(rate_parse, "1mibit"), 1048576);
	EXPECT_EQ(parsed(rate_parse, "10mbps"), 80000000);
	EXPECT_EQ(parsed(rate_parse, "0.1tbit"), 100000000000);
	EXPECT_EQ(parsed(rate_parse, "1.000000001000000000000000000gbit"), 1000000001);
	EXPECT_REFUSED(rate_parse, EINVAL, "", "mbit", ".mbit", "10m", "10mb", "-1mbit", "1,5mbit",
		       "1.2.3mbit", "1e6", "inf", "0.5bit", "1.000");
	EXPECT_REFUSED(rate_parse, ERANGE, "18446744073709551616", "18446745tbit",
		       "18446744.1tbit");
}

TEST(times)
{
	EXPECT_EQ(parsed(time_parse, "500ms"), 500);
	EXPECT_EQ(parsed(time_parse, "1.5S"), 1500);
	EXPECT_EQ(parsed(time_parse, "20min"), 1200000);
	EXPECT_EQ(parsed(time_parse, "2h"), 7200000);
	EXPECT_EQ(parsed(time_parse, "0"), 0);
	EXPECT_REFUSED(time_parse, EINVAL, "30", "5m", "0.1ms", "s", "-1s");
	EXPECT_REFUSED(time_parse, ERANGE, "999999999999999999d");
}

TEST(dates)
{
	char buf[VALUE_SIZE];

	EXPECT_EQ(parsed(date_parse, "2030-01-01"), 1893456000);
	EXPECT_EQ(parsed(date_parse, "2030-01-01T00:01"), 1893456060);
	EXPECT_EQ(parsed(date_parse, "2030-01-01T02:00:05+02:00"), 1893456005);
	EXPECT_STR(date_format(buf, 1893456005), "2030-01-01T00:00:05Z");
	EXPECT_REFUSED(date_parse, EINVAL, "01/02/2030", "2030-02-30", "2030-13-01", "2030-1-1",
		       "2030-01-01T24:00", "2030-01-01T10:60", "2030-01-01T10:00:61",
		       "2030-01-01T");
	EXPECT_REFUSED(date_parse, ERANGE, "1969-12-31");
}

TEST(formats)
{
	char buf[VALUE_SIZE];

	EXPECT_STR(rate_format(buf, 0), "0");
	EXPECT_STR(rate_format(buf, 2500000000), "2.5gbit");
	EXPECT_STR(rate_format(buf, 100000000), "100mbit");
	EXPECT_STR(rate_format(buf, 1000001), "1000.001kbit");
	EXPECT_STR(time_format(buf, 90000), "90s");
	EXPECT_STR(time_format(buf, 1200000), "20min");
	EXPECT_STR(age_format(buf, 59999), "59s");
	EXPECT_STR(age_format(buf, 307000), "5m07s");
	EXPECT_STR(age_format(buf, 76 * MS_PER_HOUR), "3d04h");
}

TEST(formats_lose_nothing)
{
	char buf[VALUE_SIZE];

	for (long long v = 1; v < 1LL << 60; v += v / 3 + 1) {
		EXPECT_EQ(parsed(rate_parse, rate_format(buf, v)), v);
		EXPECT_EQ(parsed(time_parse, time_format(buf, v)), v);
		EXPECT_EQ(parsed(number_parse, decimal_format(buf, v)), v);
	}
}

TEST(addresses)
{
	static const char *const bad[] = {
		"", "10.1", "10.0.0.256", "010.0.0.1", "10.0.0.1/33", "10.0.0.1/", "::1/129",
		"fe80::1%eth0", "router1", "1111:1111:1111:1111:1111:1111:1111:1111:1111:1111/8",
	};
	struct val_addr addr, prefix;
	char buf[VALUE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(prefix_parse(bad[i], &addr), -EINVAL);
	EXPECT_EQ(addr_parse("10.0.0.0/8", &addr), -EINVAL);
	EXPECT_EQ(addr_parse("2001:DB8:0::1", &addr), 0);
	EXPECT_STR(addr_format(buf, &addr), "2001:db8::1");

	EXPECT_EQ(prefix_parse("192.0.2.128/25", &prefix), 0);
	EXPECT_STR(addr_format(buf, &prefix), "192.0.2.128/25");
	EXPECT(!prefix_contains(&prefix, &addr));
	EXPECT(!addr_parse("192.0.2.255", &addr) && prefix_contains(&prefix, &addr));
	EXPECT(!addr_parse("192.0.2.127", &addr) && !prefix_contains(&prefix, &addr));
}
