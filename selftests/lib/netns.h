/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_NETNS_H
#define SELFTESTS_NETNS_H

/* A socket of the named namespace, where the caller then stays. Exits on failure. */
int socket_in(const char *ns, int family, int type);

#endif
