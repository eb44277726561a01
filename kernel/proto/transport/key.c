// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/router.h"
#include "proto/transport/replay.h"

#define DEFAULT_WINDOW 64

#define for_each_key(key, link) hlist_for_each_entry(key, &(link)->keys, node)

static u32 digest_len(enum rsvp_key_algo algo)
{
	switch (algo) {
	case RSVP_KEY_ALGO_HMAC_MD5:
		return 16;
	case RSVP_KEY_ALGO_HMAC_SHA1:
		return 20;
	case RSVP_KEY_ALGO_HMAC_SHA256:
		return 32;
	default:
		return 0;
	}
}

u32 rsvp_key_digest_len(const struct rsvp_key *key)
{
	return digest_len(key->config.algo);
}

static bool is_specific(const struct rsvp_key *key)
{
	return !rsvp_addr_is_zero(&key->config.name.nbr);
}

static bool covers(const struct rsvp_key *key, const struct rsvp_addr *addr)
{
	return !is_specific(key) || rsvp_addr_equal(&key->config.name.nbr, addr);
}

bool rsvp_keys_cover(const struct rsvp_link *link, const struct rsvp_addr *addr)
{
	const struct rsvp_key *key;

	for_each_key(key, link)
		if (covers(key, addr))
			return true;
	return false;
}

struct rsvp_key *rsvp_key_by_id(const struct rsvp_link *link,
				const struct rsvp_addr *addr, u64 id)
{
	struct rsvp_key *key, *found = NULL;

	for_each_key(key, link)
		if (key->config.name.id == id && covers(key, addr) &&
		    (!found || is_specific(key)))
			found = key;
	return found;
}

struct rsvp_link *rsvp_key_link(struct rsvp_router *r, struct rsvp_link *link,
				const struct rsvp_addr *addr)
{
	struct rsvp_link *other = NULL;
	struct rsvp_key *key;
	unsigned long index;

	xa_for_each(&r->transport.keys, index, key) {
		if (key->link->dead || !rsvp_addr_equal(&key->config.name.nbr, addr))
			continue;
		if (key->link == link)
			return link;
		other = other ?: key->link;
	}
	return other ?: link;
}

static const struct rsvp_key_lifetime *lifetime(const struct rsvp_key *key,
						bool send)
{
	return send ? &key->config.send : &key->config.accept;
}

static bool has_ended(const struct rsvp_key_lifetime *life, u64 now)
{
	return life->end && now >= life->end;
}

static bool is_live(const struct rsvp_key_lifetime *life, u64 now)
{
	return now >= life->start && !has_ended(life, now);
}

/*
 * Whether @key serves at least as well as @other, which was added later. On a
 * tie the older key stays in use, so that a new one can be added to one router
 * after the other without a gap.
 */
static bool outranks(const struct rsvp_key *key, const struct rsvp_key *other,
		     bool send, u64 now)
{
	const struct rsvp_key_lifetime *a = lifetime(key, send);
	const struct rsvp_key_lifetime *b = lifetime(other, send);

	if (has_ended(a, now) != has_ended(b, now))
		return has_ended(b, now);
	if (has_ended(a, now) && a->end != b->end)
		return a->end > b->end;
	if (is_specific(key) != is_specific(other))
		return is_specific(key);
	return a->start >= b->start;
}

/* RFC 2747 5.3: if all have ended, the last to end stays in use. */
static struct rsvp_key *best_key(const struct rsvp_link *link,
				 const struct rsvp_addr *addr, bool send, u64 now)
{
	struct rsvp_key *key, *best = NULL;

	for_each_key(key, link)
		if (covers(key, addr) && now >= lifetime(key, send)->start &&
		    (!best || outranks(key, best, send, now)))
			best = key;
	return best;
}

static void note_overdue(struct rsvp_router *r, struct rsvp_key *key)
{
	if (!key->overdue)
		rsvp_count(r, RSVP_STAT_LAST_KEY_EXPIRED);
	key->overdue = true;
}

struct rsvp_key *rsvp_key_to_send(struct rsvp_router *r,
				  const struct rsvp_link *link,
				  const struct rsvp_addr *addr)
{
	struct rsvp_key *key;
	u64 now;

	if (hlist_empty(&link->keys))
		return NULL;
	now = rsvp_host_wall_clock(r->host);
	key = best_key(link, addr, true, now);
	if (key && has_ended(&key->config.send, now))
		note_overdue(r, key);
	return key;
}

struct rsvp_key *rsvp_key_to_accept(struct rsvp_router *r,
				    const struct rsvp_link *link,
				    const struct rsvp_addr *addr, u64 id)
{
	struct rsvp_key *key = rsvp_key_by_id(link, addr, id);
	u64 now = rsvp_host_wall_clock(r->host);

	if (!key || is_live(&key->config.accept, now))
		return key;
	if (key != best_key(link, addr, false, now))
		return NULL;
	note_overdue(r, key);
	return key;
}

void rsvp_key_info(const struct rsvp_router *r, const struct rsvp_key *key,
		   struct rsvp_key_info *info)
{
	const struct rsvp_key_config *config = &key->config;
	const struct rsvp_addr *addr = &config->name.nbr;
	u64 now = rsvp_host_wall_clock(r->host);

	*info = (struct rsvp_key_info){
		.config = config,
		.hmac = key->hmac,
		.sending = key == best_key(key->link, addr, true, now),
		.accepting = is_live(&config->accept, now) ||
			     key == best_key(key->link, addr, false, now),
		.signed_messages = key->signed_messages,
		.verified_messages = key->verified_messages,
	};
	info->expired = (info->sending && has_ended(&config->send, now)) ||
			(info->accepting && has_ended(&config->accept, now));
}

void rsvp_key_config_init(struct rsvp_key_config *config)
{
	*config = (struct rsvp_key_config){
		.algo = RSVP_KEY_ALGO_HMAC_SHA256,
		.window = DEFAULT_WINDOW,
	};
}

struct rsvp_key *rsvp_key_find(struct rsvp_router *r,
			       const struct rsvp_key_name *name)
{
	struct rsvp_link *link = rsvp_link_find(r, name->ifindex);
	struct rsvp_key *key;

	if (!link)
		return NULL;
	key = rsvp_key_by_id(link, &name->nbr, name->id);
	if (key && is_specific(key) == rsvp_addr_is_zero(&name->nbr))
		return NULL;
	return key;
}

struct rsvp_key *rsvp_key_next(struct rsvp_router *r, unsigned long *cursor)
{
	struct rsvp_key *key;

	while ((key = xa_find(&r->transport.keys, cursor, ULONG_MAX, XA_PRESENT)) &&
	       key->link->dead)
		++*cursor;
	return key;
}

static bool is_empty(const struct rsvp_key_lifetime *life)
{
	return life->end && life->end <= life->start;
}

static int check_config(const struct rsvp_key_config *config, struct rsvp_why *why)
{
	if (config->name.id >= RSVP_KEY_ID_LIMIT)
		return rsvp_refuse(why, -ERANGE, "a key id has at most 48 bits");
	if (rsvp_addr_is_multicast(&config->name.nbr))
		return rsvp_refuse(why, -EINVAL, "a neighbor has a unicast address");
	if (!digest_len(config->algo))
		return rsvp_refuse(why, -EINVAL, "unknown algorithm");
	if (!config->window || config->window > RSVP_REPLAY_WINDOW_MAX)
		return rsvp_refuse(why, -ERANGE,
				   "the replay window is 1 to 1024 messages");
	if (is_empty(&config->send) || is_empty(&config->accept))
		return rsvp_refuse(why, -EINVAL, "a lifetime must end after it starts");
	return 0;
}

static int make_hmac(struct rsvp_router *r, enum rsvp_key_algo algo,
		     const u8 *secret, u32 len, struct rsvp_host_hmac **hmac,
		     struct rsvp_why *why)
{
	if (!secret || !len || len > RSVP_SECRET_LIMIT)
		return rsvp_refuse(why, -EINVAL, "a secret is 1 to 256 bytes long");
	*hmac = rsvp_host_hmac_new(r->host, algo, secret, len);
	if (!IS_ERR(*hmac))
		return 0;
	if (PTR_ERR(*hmac) == -ENOMEM)
		return rsvp_refuse(why, -ENOMEM, "no memory for the key");
	return rsvp_refuse(why, PTR_ERR(*hmac),
			   "the kernel lacks this algorithm, or refuses the secret");
}

static int check_room(struct rsvp_router *r, const struct rsvp_link *link,
		      struct rsvp_why *why)
{
	const struct rsvp_key *key;
	u32 count = 0;

	for_each_key(key, link)
		count++;
	if (count >= RSVP_LINK_KEYS_MAX)
		return rsvp_refuse(why, -ENOSPC, "an interface has at most 256 keys");
	if (r->transport.n_keys >= RSVP_KEYS_MAX)
		return rsvp_refuse(why, -ENOSPC, "a router has at most 8192 keys");
	return 0;
}

int rsvp_key_add(struct rsvp_router *r, const struct rsvp_key_config *config,
		 const u8 *secret, u32 secret_len, struct rsvp_why *why)
{
	struct rsvp_link *link = rsvp_link_find(r, config->name.ifindex);
	struct rsvp_host_hmac *hmac;
	struct rsvp_key *key;
	int err;

	if (!link)
		return rsvp_refuse(why, -ENODEV, "RSVP is not enabled on the interface");
	if (rsvp_key_find(r, &config->name))
		return rsvp_refuse(why, -EEXIST, "the key exists");
	err = check_config(config, why) ?: check_room(r, link, why) ?:
	      make_hmac(r, config->algo, secret, secret_len, &hmac, why);
	if (err)
		return err;

	key = kzalloc(sizeof(*key), GFP_KERNEL);
	if (!key || xa_alloc(&r->transport.keys, &key->index, key, xa_limit_31b,
			     GFP_KERNEL)) {
		kfree(key);
		rsvp_host_hmac_free(r->host, hmac);
		return rsvp_refuse(why, -ENOMEM, "no memory for the key");
	}
	key->link = link;
	key->config = *config;
	key->hmac = hmac;
	INIT_LIST_HEAD(&key->senders);
	rsvp_link_hold(link);
	hlist_add_head(&key->node, &link->keys);
	r->transport.n_keys++;
	return 0;
}

/* The secrets are out of reach, but equal ones give equal digests. */
static bool same_secret(struct rsvp_router *r, struct rsvp_host_hmac *a,
			struct rsvp_host_hmac *b)
{
	u8 digests[2][RSVP_DIGEST_MAX] = {};
	u32 probe = 0;

	return !rsvp_host_hmac_digest(r->host, a, &probe, sizeof(probe), digests[0]) &&
	       !rsvp_host_hmac_digest(r->host, b, &probe, sizeof(probe), digests[1]) &&
	       !memcmp(digests[0], digests[1], RSVP_DIGEST_MAX);
}

int rsvp_key_set(struct rsvp_router *r, struct rsvp_key *key,
		 const struct rsvp_key_config *config, const u8 *secret,
		 u32 secret_len, struct rsvp_why *why)
{
	struct rsvp_key_config next = *config;
	struct rsvp_host_hmac *hmac;
	int err;

	next.name = key->config.name;
	err = check_config(&next, why);
	if (err)
		return err;
	if (secret) {
		err = make_hmac(r, next.algo, secret, secret_len, &hmac, why);
		if (err)
			return err;
		/* Loading the same secret again must not open the door to replays. */
		if (!same_secret(r, key->hmac, hmac))
			rsvp_replay_forget(key);
		rsvp_host_hmac_free(r->host, key->hmac);
		key->hmac = hmac;
	} else if (next.algo != key->config.algo) {
		return rsvp_refuse(why, -EINVAL, "a new algorithm needs the secret again");
	}
	key->config = next;
	key->overdue = false;
	return 0;
}

void rsvp_key_del(struct rsvp_router *r, struct rsvp_key *key)
{
	rsvp_replay_forget(key);
	rsvp_host_hmac_free(r->host, key->hmac);
	xa_erase(&r->transport.keys, key->index);
	hlist_del(&key->node);
	r->transport.n_keys--;
	rsvp_link_put(r, key->link);
	kfree(key);
}

void rsvp_keys_reap(struct rsvp_router *r, struct rsvp_link *link)
{
	struct hlist_node *next;
	struct rsvp_key *key;

	if (link->dead && list_empty(&link->nbrs))
		hlist_for_each_entry_safe(key, next, &link->keys, node)
			rsvp_key_del(r, key);
}

void rsvp_keys_exit(struct rsvp_router *r)
{
	struct rsvp_key *key;
	unsigned long index;

	xa_for_each(&r->transport.keys, index, key)
		rsvp_key_del(r, key);
	xa_destroy(&r->transport.keys);
}
