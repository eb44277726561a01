/* SPDX-License-Identifier: GPL-2.0 */
/* There is one thread, so a reader has nothing to wait for. */
#ifndef SHIM_LINUX_RCUPDATE_H
#define SHIM_LINUX_RCUPDATE_H

static inline void rcu_read_lock(void)
{
}

static inline void rcu_read_unlock(void)
{
}

#endif
