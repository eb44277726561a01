// SPDX-License-Identifier: GPL-2.0
/* Keyed hashes for INTEGRITY. */

#include <crypto/hash.h>
#include <linux/slab.h>

#include "host/hmac.h"
#include "proto/host.h"

static const char *const algo_names[] = {
	[RSVP_KEY_ALGO_HMAC_MD5]	= "hmac(md5)",
	[RSVP_KEY_ALGO_HMAC_SHA1]	= "hmac(sha1)",
	[RSVP_KEY_ALGO_HMAC_SHA256]	= "hmac(sha256)",
};

void rsvp_hmac_load(enum rsvp_key_algo algo)
{
	crypto_free_shash(crypto_alloc_shash(algo_names[algo], 0, 0));
}

struct rsvp_host_hmac *rsvp_host_hmac_new(struct rsvp_host *host,
					  enum rsvp_key_algo algo,
					  const u8 *secret, u32 len)
{
	struct rsvp_host_hmac *hmac = kmalloc(struct_size(hmac, secret, len), GFP_KERNEL);
	int err;

	if (!hmac)
		return ERR_PTR(-ENOMEM);
	hmac->len = len;
	memcpy(hmac->secret, secret, len);
	hmac->tfm = crypto_alloc_shash(algo_names[algo], 0, 0);
	err = PTR_ERR_OR_ZERO(hmac->tfm) ?: crypto_shash_setkey(hmac->tfm, secret, len);
	if (!err)
		return hmac;
	rsvp_host_hmac_free(host, hmac);
	return ERR_PTR(err);
}

/* The crypto API wipes a transform as it frees it. */
void rsvp_host_hmac_free(struct rsvp_host *host, struct rsvp_host_hmac *hmac)
{
	crypto_free_shash(hmac->tfm);
	kfree_sensitive(hmac);
}

int rsvp_host_hmac_digest(struct rsvp_host *host, struct rsvp_host_hmac *hmac,
			  const void *data, u32 len, u8 *digest)
{
	return crypto_shash_tfm_digest(hmac->tfm, data, len, digest);
}
