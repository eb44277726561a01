// SPDX-License-Identifier: GPL-2.0
/* Which bytes of a file are the secret. */
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/secret.h"
#include "test.h"

static struct secret secret;
static struct fault fault;

/* Returns the secret's length, or a negative errno. */
static long long read_from(const void *bytes, size_t len)
{
	int fd = memfd_create("secret", 0), err;
	char path[32];

	EXPECT_EQ(write(fd, bytes, len), len);
	snprintf(path, sizeof(path), "/dev/fd/%d", fd);
	err = secret_read(&secret, path, &fault);
	close(fd);
	return err ?: (long long)secret.len;
}

#define READ(literal) read_from(literal, sizeof(literal) - 1)

TEST(what_an_editor_adds_is_dropped)
{
	EXPECT_EQ(READ("key"), 3);
	EXPECT_EQ(READ("key\n"), 3);
	EXPECT_EQ(READ("\ufeffkey\r\n"), 3);
	EXPECT(!memcmp(secret.bytes, "key", 3));
}

TEST(all_else_is_kept)
{
	EXPECT_EQ(READ(" k\0y\t\n\n"), 6);
	EXPECT(!memcmp(secret.bytes, " k\0y\t\n", 6));
	secret_wipe(&secret);
	EXPECT(!memchr(secret.file, 'k', sizeof(secret.file)));
}

TEST(refusals)
{
	static const char zeros[2 * RSVP_SECRET_MAX];

	EXPECT_EQ(READ("\r\n"), -EINVAL);
	EXPECT_EQ(read_from(zeros, RSVP_SECRET_MAX), RSVP_SECRET_MAX);
	EXPECT_EQ(read_from(zeros, RSVP_SECRET_MAX + 1), -EINVAL);
	EXPECT_EQ(read_from(zeros, sizeof(zeros)), -EINVAL);
	EXPECT_EQ(READ("\xff\xfek\0"), -EINVAL);
	EXPECT(strstr(fault.text, "is UTF-16"));
}
