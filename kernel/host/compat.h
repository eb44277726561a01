/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that the module is built for. */
#ifndef _RSVP_HOST_COMPAT_H
#define _RSVP_HOST_COMPAT_H

#include <linux/version.h>
#include <net/genetlink.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
/* The generated table has a row for a command's do, then one for its dump. */
struct genl_split_ops {
	int (*doit)(struct sk_buff *skb, struct genl_info *info);
	int (*dumpit)(struct sk_buff *skb, struct netlink_callback *cb);
	const struct nla_policy *policy;
	unsigned int maxattr;
	u8 cmd;
	u8 flags;
};

/* Joins the two rows. A dump's policy covers that of its do. */
static __always_inline void
rsvp_genl_set_ops(struct genl_family *family, const struct genl_split_ops *rows, u8 n)
{
	static struct genl_ops ops[128];
	const struct genl_split_ops *row;
	struct genl_ops *op = NULL;

	BUILD_BUG_ON(n > ARRAY_SIZE(ops));
	family->ops = ops;
	for (row = rows; row < rows + n; row++) {
		if (!op || op->cmd != row->cmd)
			op = &ops[family->n_ops++];
		op->cmd = row->cmd;
		op->doit = row->doit ?: op->doit;
		op->dumpit = row->dumpit;
		op->policy = row->policy;
		op->maxattr = row->maxattr;
		op->flags |= row->flags & GENL_ADMIN_PERM;
	}
}
#else
static inline void rsvp_genl_set_ops(struct genl_family *family,
				     const struct genl_split_ops *rows, u8 n)
{
	family->split_ops = rows;
	family->n_split_ops = n;
}
#endif

static inline struct nlattr **rsvp_genl_dump_attrs(struct netlink_callback *cb)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
	return genl_dumpit_info(cb)->attrs;
#else
	return genl_info_dump(cb)->attrs;
#endif
}

#endif
