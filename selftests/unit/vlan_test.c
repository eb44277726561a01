// SPDX-License-Identifier: GPL-2.0
/* The lines of the driver interface, and the VLANs that rsvp-driver-vlan reads in them. */
#include <errno.h>
#include <unistd.h>

#include "driver/line.h"
#include "driver/vlan/request.h"
#include "test.h"

static struct request request;

static int parse(const char *line)
{
	static char words[256];
	struct fault fault;

	snprintf(words, sizeof(words), "%s", line);
	return request_parse(&request, words, &fault);
}

#define VLAN_OF(switching, label) \
	(parse("switching=" switching " in=a in-label=" label) ?: request.in.vlans[0])

TEST(labels)
{
	EXPECT_EQ(VLAN_OF("lsc", "0x22000000"), 2048);
	EXPECT_EQ(VLAN_OF("lsc", "0x2400fff5"), 2037);
	EXPECT_EQ(VLAN_OF("lsc", "0x42000003"), 2051);
	EXPECT_EQ(VLAN_OF("l2sc", "4094"), 4094);
	EXPECT_EQ(VLAN_OF("tdm", "0x30000"), 3);
	EXPECT_EQ(VLAN_OF("tdm", "0x10273"), 256 + 320 + 160 + 70 + 3);
	EXPECT_EQ(VLAN_OF("fsc", "9"), WHOLE_PORT);
}

TEST(refusals)
{
	EXPECT_EQ(VLAN_OF("lsc", "0"), -ERANGE);
	EXPECT_EQ(VLAN_OF("lsc", "0x220007ff"), -ERANGE);
	EXPECT_EQ(VLAN_OF("l2sc", "4095"), -ERANGE);
	EXPECT_EQ(VLAN_OF("tdm", "0xc0101"), -ERANGE);
	EXPECT_EQ(VLAN_OF("lsc", "0x100000001"), -EINVAL);
	EXPECT_EQ(VLAN_OF("lsc", "1,"), -EINVAL);
	EXPECT_EQ(parse("in=a"), -EINVAL);
	EXPECT_EQ(parse("switching=lsc in=a in-label=1,2 out=b out-label=1"), -EINVAL);
	EXPECT_EQ(parse("switching=lsc in=a in-band=1,1,1025"), -E2BIG);
}

TEST(mirrored_waveband_from_a_client)
{
	EXPECT_EQ(parse("switching=lsc new=key in=a%3Db out=c out-band=7,12,10"), 0);
	EXPECT_STR(request.in.port, "a=b");
	EXPECT_EQ(request.in.width, 3);
	for (int i = 0; i < 3; i++) {
		EXPECT_EQ(request.in.vlans[i], 1 + i);
		EXPECT_EQ(request.out.vlans[i], 12 - i);
	}
}

TEST(names_stay_words)
{
	static const char name[] = "-a b\n$%\0\xff-";
	char word[64];
	FILE *file = fmemopen(word, sizeof(word), "w");

	line_escape(file, name, sizeof(name) - 1);
	fclose(file);
	EXPECT_STR(word, "%2Da%20b%0A%24%25%00%FF-");
	EXPECT(!memcmp(line_unescape(word), name, sizeof(name)));
}

TEST(split_and_endless_lines)
{
	static struct lines lines;
	static const char endless[DRIVER_LINE_MAX];
	int fds[2];

	EXPECT(!pipe(fds));
	EXPECT_EQ(write(fds[1], "ok 1\nok", 7), 7);
	EXPECT_EQ(lines_read(&lines, fds[0]), 0);
	EXPECT_STR(lines_next(&lines), "ok 1");
	EXPECT(!lines_next(&lines));
	EXPECT_EQ(write(fds[1], " 2\n", 3), 3);
	EXPECT_EQ(lines_read(&lines, fds[0]), 0);
	EXPECT_STR(lines_next(&lines), "ok 2");

	EXPECT_EQ(write(fds[1], endless, sizeof(endless)), sizeof(endless));
	EXPECT_EQ(lines_read(&lines, fds[0]), 0);
	EXPECT_EQ(lines_read(&lines, fds[0]), -EMSGSIZE);
}
