// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "rsvpd/frr/vty.h"

#define FRR_RUN_DIR	"/var/run/frr"
#define REPLY_TIMEOUT	30000
#define TRAILER_SIZE	4

void vty_close(struct vty *vty)
{
	watch_close(&vty->watch);
	timer_stop(&vty->timeout);
}

static void fail(struct vty *vty, int err)
{
	vty_close(vty);
	vty->lost(vty, err);
}

static void time_out(struct timer *timer)
{
	fail(container_of(timer, struct vty, timeout), ETIMEDOUT);
}

static void receive(struct watch *watch)
{
	struct vty *vty = container_of(watch, struct vty, watch);
	char buf[65536];
	ssize_t len = read(watch->fd, buf, sizeof(buf));
	size_t text;

	if (len < 0 && errno == EAGAIN)
		return;
	if (len <= 0) {
		fail(vty, len ? errno : ECONNRESET);
		return;
	}
	text = vty->trailer ? 0 : strnlen(buf, len);
	vty->trailer += len - text;
	if (!vty_is_busy(vty) || vty->trailer > TRAILER_SIZE) {
		fail(vty, EPROTO);
		return;
	}
	if (text)
		vty->text(vty, buf, text);
	if (watch->active && vty->trailer == TRAILER_SIZE) {
		timer_stop(&vty->timeout);
		vty->done(vty, !buf[len - 1]);
	}
}

void vty_aim(struct vty *vty, const char *pathspace, const char *daemon)
{
	vty_close(vty);
	vty->watch.ready = receive;
	vty->timeout.fire = time_out;
	vty->address.sun_family = AF_UNIX;
	snprintf(vty->address.sun_path, sizeof(vty->address.sun_path),
		 FRR_RUN_DIR "/%s%s%s.vty", pathspace ?: "", pathspace ? "/" : "",
		 daemon);
}

static int open_socket(struct vty *vty)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int err;

	if (fd < 0)
		return -errno;
	if (connect(fd, (struct sockaddr *)&vty->address, sizeof(vty->address)))
		err = -errno;
	else
		err = watch_start(&vty->watch, fd, EPOLLIN);
	if (err)
		close(fd);
	return err;
}

/* The daemon has read all that came before, so a short line always fits. */
void vty_send(struct vty *vty, const char *command)
{
	int err = vty->watch.active ? 0 : open_socket(vty);

	if (!err && send(vty->watch.fd, command, strlen(command) + 1, MSG_NOSIGNAL) < 0)
		err = -errno;
	if (err) {
		fail(vty, -err);
		return;
	}
	vty->trailer = 0;
	timer_start(&vty->timeout, REPLY_TIMEOUT);
}
