// SPDX-License-Identifier: GPL-2.0
/* The key commands. A secret goes in, and never comes out to userspace. */

#include "host/hmac.h"
#include "host/netlink/netlink.h"
#include "host/worker.h"

#define NAME(attr, member) \
	RSVP_NL_FIELD(RSVP_A_KEY_##attr, struct rsvp_key_name, member, PLAIN)
#define SETTING(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_KEY_##attr, struct rsvp_key_config, member, how)
#define STATUS(attr, member) \
	RSVP_NL_FIELD(RSVP_A_KEY_##attr, struct rsvp_key_info, member, PLAIN)

static const struct rsvp_nl_field name_fields[] = {
	NAME(ID, id),
	NAME(IFINDEX, ifindex),
	NAME(NEIGHBOR, nbr),
	{}
};

static const struct rsvp_nl_field settings[] = {
	SETTING(OWNER, owner, PLAIN),
	SETTING(ALGO, algo, PLAIN),
	SETTING(SEND_START, send.start, OPTIONAL),
	SETTING(SEND_END, send.end, OPTIONAL),
	SETTING(ACCEPT_START, accept.start, OPTIONAL),
	SETTING(ACCEPT_END, accept.end, OPTIONAL),
	SETTING(WINDOW, window, PLAIN),
	SETTING(HANDSHAKE, handshake, PLAIN),
	{}
};

static const struct rsvp_nl_field status[] = {
	STATUS(SENDING, sending),
	STATUS(ACCEPTING, accepting),
	STATUS(EXPIRED, expired),
	STATUS(SIGNED_MESSAGES, signed_messages),
	STATUS(VERIFIED_MESSAGES, verified_messages),
	{}
};

static void put_key(struct rsvp_nl_out *out, const void *key)
{
	struct rsvp_key_info info;

	rsvp_key_info(out->host->router, key, &info);
	rsvp_nl_put_fields(out, name_fields, &info.config->name);
	rsvp_nl_put_fields(out, settings, info.config);
	rsvp_nl_put_fields(out, status, &info);
}

static const void *next_key(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_key_next(host->router, cursor);
}

static void put_secret_key(struct rsvp_nl_out *out, const void *key)
{
	struct rsvp_key_info info;

	put_key(out, key);
	rsvp_key_info(out->host->router, key, &info);
	rsvp_nl_put(out, RSVP_A_KEY_SECRET, info.hmac->secret, info.hmac->len);
}

const struct rsvp_nl_object rsvp_nl_secret_keys = {
	.next	= next_key,
	.put	= put_secret_key,
};

static bool key_matches(struct rsvp_host *host, const void *key, struct nlattr **filters)
{
	struct rsvp_key_info info;

	rsvp_key_info(host->router, key, &info);
	return rsvp_nl_matches_u32(filters[RSVP_A_KEY_IFINDEX], info.config->name.ifindex);
}

int rsvp_nl_key_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	static const struct rsvp_nl_object keys = {
		.next		= next_key,
		.matches	= key_matches,
		.put		= put_key,
		.get		= RSVP_CMD_KEY_GET,
	};

	return rsvp_nl_dump(skb, cb, &keys);
}

static int get_name(struct genl_info *info, struct rsvp_key_name *name)
{
	*name = (struct rsvp_key_name) {};
	return rsvp_nl_require(info, RSVP_A_KEY_ID, "A key needs an id") ?:
	       rsvp_nl_require(info, RSVP_A_KEY_IFINDEX, "A key needs an interface") ?:
	       rsvp_nl_get_fields(info, name_fields, name, NULL);
}

static int get_config(struct genl_info *info, struct rsvp_key_config *config)
{
	struct rsvp_key_config defaults;

	rsvp_key_config_init(&defaults);
	return rsvp_nl_get_fields(info, settings, config, &defaults);
}

static void load_algo(struct genl_info *info)
{
	if (info->attrs[RSVP_A_KEY_ALGO])
		rsvp_hmac_load(nla_get_u32(info->attrs[RSVP_A_KEY_ALGO]));
}

/* From the request too, which an error would echo and the allocator reuse. */
static int wipe_secret(struct genl_info *info, int err)
{
	struct nlattr *attr;

	rsvp_nl_for_each(attr, info, RSVP_A_KEY_SECRET)
		memzero_explicit(nla_data(attr), nla_len(attr));
	return err;
}

static int add_key(struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	const struct nlattr *secret = info->attrs[RSVP_A_KEY_SECRET];
	struct rsvp_key_config config;
	struct rsvp_why why = {};
	int err;

	rsvp_key_config_init(&config);
	err = get_name(info, &config.name) ?:
	      rsvp_nl_require(info, RSVP_A_KEY_ALGO, "A key needs an algorithm") ?:
	      rsvp_nl_require(info, RSVP_A_KEY_SECRET, "A key needs a secret") ?:
	      get_config(info, &config);
	if (err)
		return err;
	if (!host)
		return rsvp_nl_refuse(info, -ENODEV, info->attrs[RSVP_A_KEY_IFINDEX],
				      "RSVP is not enabled on the interface");

	load_algo(info);
	mutex_lock(&host->lock);
	err = rsvp_key_add(host->router, &config, nla_data(secret), nla_len(secret), &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_key_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	return wipe_secret(info, add_key(info));
}

/* Returns the key with the mutex held, or an ERR_PTR without. */
static struct rsvp_key *lock_key(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_key_name name;
	struct rsvp_key *key;

	if (get_name(info, &name))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		key = rsvp_key_find(host->router, &name);
		if (key)
			return key;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(rsvp_nl_refuse(info, -ENOENT, info->attrs[RSVP_A_KEY_ID],
				      "There is no such key"));
}

static int set_key(struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	const struct nlattr *secret = info->attrs[RSVP_A_KEY_SECRET];
	struct rsvp_key_config config;
	struct rsvp_key_info present;
	struct rsvp_why why = {};
	struct rsvp_key *key;
	int err;

	load_algo(info);
	key = lock_key(info, host);
	if (IS_ERR(key))
		return PTR_ERR(key);
	rsvp_key_info(host->router, key, &present);
	config = *present.config;
	err = get_config(info, &config) ?:
	      rsvp_key_set(host->router, key, &config, secret ? nla_data(secret) : NULL,
			   secret ? nla_len(secret) : 0, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_key_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	return wipe_secret(info, set_key(info));
}

int rsvp_nl_key_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_key *key = lock_key(info, host);

	if (IS_ERR(key))
		return PTR_ERR(key);
	rsvp_key_del(host->router, key);
	rsvp_host_commit(host);
	return 0;
}
