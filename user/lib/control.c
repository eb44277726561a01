// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <linux/capability.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "lib/control.h"

socklen_t control_address(struct sockaddr_un *address)
{
	*address = (struct sockaddr_un){ AF_UNIX, "\0rsvpd" };
	return offsetof(struct sockaddr_un, sun_path) + 1 + strlen(address->sun_path + 1);
}

static bool has_net_admin(pid_t pid)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3, pid };
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

	return !syscall(SYS_capget, &header, data) &&
	       data[CAP_TO_INDEX(CAP_NET_ADMIN)].effective & CAP_TO_MASK(CAP_NET_ADMIN);
}

/*
 * An ordinary user gets every capability by making a user namespace, or by
 * running a setuid program once connected. Neither counts.
 */
static bool capabilities_are_its_own(const struct ucred *peer)
{
	uint32_t count = 0;
	struct stat process;
	char path[32];
	FILE *map;

	snprintf(path, sizeof(path), "/proc/%d", peer->pid);
	if (stat(path, &process) || process.st_uid != peer->uid)
		return false;
	snprintf(path, sizeof(path), "/proc/%d/uid_map", peer->pid);
	map = fopen(path, "re");
	if (!map)
		return false;
	if (fscanf(map, " 0 0 %" SCNu32, &count) != 1)
		count = 0;
	fclose(map);
	return count == UINT32_MAX;
}

bool control_peer_is_admin(int fd, struct ucred *peer)
{
	socklen_t len = sizeof(*peer);

	*peer = (struct ucred){ .uid = -1 };
	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, peer, &len))
		return false;
	/* A process of another pid namespace has no number here. */
	if (!peer->pid)
		return !peer->uid;
	return has_net_admin(peer->pid) && (!peer->uid || capabilities_are_its_own(peer));
}
