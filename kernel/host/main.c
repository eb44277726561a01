// SPDX-License-Identifier: GPL-2.0
/* Loading and unloading rsvp.ko. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>

#include "host/address.h"
#include "host/net.h"
#include "host/netlink/netlink.h"
#include "host/receive.h"
#include "host/restart.h"
#include "host/worker.h"

/* Each part may use those before it. Netlink, which makes hosts, is last. */
static const struct {
	const char *name;
	int (*init)(void);
	void (*exit)(void);
} parts[] __refconst = {
	{ "the engine",		rsvp_engine_init,	rsvp_engine_exit },
	{ "the workqueue",	rsvp_worker_init,	rsvp_worker_exit },
	{ "namespaces",		rsvp_net_init,		rsvp_net_exit },
	{ "IP protocol 46",	rsvp_receive_init,	rsvp_receive_exit },
	{ "address notifiers",	rsvp_address_init,	rsvp_address_exit },
	{ "what was kept",	rsvp_restart_init,	rsvp_restart_exit },
	{ "netlink",		rsvp_nl_init,		rsvp_nl_exit },
};

static void stop_parts(unsigned int started)
{
	while (started--)
		parts[started].exit();
}

static int __init rsvp_init(void)
{
	unsigned int i;
	int err;

	err = rsvp_restart_check();
	if (err)
		return err;
	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		err = parts[i].init();
		if (err) {
			pr_err("cannot set up %s: %pe\n", parts[i].name, ERR_PTR(err));
			stop_parts(i);
			return err;
		}
	}
	return 0;
}

static void __exit rsvp_exit(void)
{
	stop_parts(ARRAY_SIZE(parts));
}

module_init(rsvp_init);
module_exit(rsvp_exit);

MODULE_DESCRIPTION("RSVP-TE signalling");
MODULE_LICENSE("GPL");
MODULE_ALIAS_GENL_FAMILY(RSVP_FAMILY_NAME);
