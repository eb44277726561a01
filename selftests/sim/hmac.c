// SPDX-License-Identifier: GPL-2.0
/* Keyed hashes, by libcrypto. */
#include <openssl/hmac.h>

#include "internal.h"

struct rsvp_host_hmac *rsvp_host_hmac_new(struct rsvp_host *host, enum rsvp_key_algo algo,
					  const u8 *secret, u32 len)
{
	static const EVP_MD *(*const hashes[])(void) = {
		[RSVP_KEY_ALGO_HMAC_MD5] = EVP_md5,
		[RSVP_KEY_ALGO_HMAC_SHA1] = EVP_sha1,
		[RSVP_KEY_ALGO_HMAC_SHA256] = EVP_sha256,
	};
	struct rsvp_host_hmac *hmac;

	if (algo >= ARRAY_SIZE(hashes))
		return ERR_PTR(-ENOENT);
	hmac = kmalloc(struct_size(hmac, secret, len), GFP_KERNEL);
	if (!hmac)
		return ERR_PTR(-ENOMEM);
	hmac->hash = hashes[algo]();
	hmac->len = len;
	memcpy(hmac->secret, secret, len);
	return hmac;
}

void rsvp_host_hmac_free(struct rsvp_host *host, struct rsvp_host_hmac *hmac)
{
	kfree_sensitive(hmac);
}

int rsvp_host_hmac_digest(struct rsvp_host *host, struct rsvp_host_hmac *hmac, const void *data,
			  u32 len, u8 *digest)
{
	u8 result[EVP_MAX_MD_SIZE];
	unsigned int size;

	if (shim_fault())
		return -ENOMEM;
	/* ASan would not see libcrypto write past the engine's buffer. */
	EXPECT(HMAC(hmac->hash, hmac->secret, hmac->len, data, len, result, &size));
	memcpy(digest, result, size);
	return 0;
}
