// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "lib/secret.h"

/* Not through stdio, whose buffer nobody would wipe. */
static int read_file(struct secret *secret, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), err;
	ssize_t n;

	if (fd < 0)
		return errno;
	secret->bytes = secret->file;
	secret->len = 0;
	while ((n = read(fd, secret->file + secret->len, sizeof(secret->file) - secret->len)) > 0)
		secret->len += n;
	err = n ? errno : 0;
	close(fd);
	return err;
}

static bool starts_with(const struct secret *secret, const char *mark)
{
	return secret->len >= strlen(mark) && !memcmp(secret->bytes, mark, strlen(mark));
}

static bool drop_last(struct secret *secret, char c)
{
	bool found = secret->len && secret->bytes[secret->len - 1] == c;

	secret->len -= found;
	return found;
}

int secret_read(struct secret *secret, const char *path, struct fault *fault)
{
	int err = read_file(secret, path);

	if (err)
		return fault_set(fault, err, "cannot read the secret file \"%s\": %s", path,
				 strerror(err));
	if ((starts_with(secret, "\xff\xfe") || starts_with(secret, "\xfe\xff")) &&
	    memchr(secret->bytes, 0, secret->len))
		return fault_set(fault, EINVAL,
				 "the secret file \"%s\" is UTF-16; save it as UTF-8", path);
	if (starts_with(secret, "\xef\xbb\xbf")) {
		secret->bytes += 3;
		secret->len -= 3;
	}
	if (drop_last(secret, '\n'))
		drop_last(secret, '\r');
	if (!secret->len || secret->len > RSVP_SECRET_MAX)
		return fault_set(fault, EINVAL, "the secret file \"%s\" must hold 1 to %d bytes",
				 path, RSVP_SECRET_MAX);
	return 0;
}

void secret_wipe(struct secret *secret)
{
	explicit_bzero(secret, sizeof(*secret));
}
