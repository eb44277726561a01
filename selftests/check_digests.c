// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: check_digests CAPTURE SOURCE HASH SECRET-FILE
 *
 * Recomputes with libcrypto the digest of each RSVP message that an IPv4
 * address sent in an Ethernet capture, and checks that its sequence numbers
 * only rise. Prints the number of messages. Shares no code with the module.
 */
#include <arpa/inet.h>
#include <err.h>
#include <openssl/hmac.h>
#include <pcap.h>
#include <stdint.h>
#include <string.h>

#define ETHER_LEN	14
#define HEADER_LEN	8
#define BUNDLE		12
#define CHALLENGE	25
/* Offsets in a message whose first object is INTEGRITY. */
#define CLASS_AT	10
#define SEQUENCE_AT	20
#define DIGEST_AT	28

static const EVP_MD *hash;
static uint8_t secret[256];
static size_t secret_len;
static unsigned int count;

static size_t be16(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static void check_message(const uint8_t *msg, size_t len)
{
	static uint8_t text[UINT16_MAX], last[8];
	size_t size = EVP_MD_size(hash);
	uint8_t digest[EVP_MAX_MD_SIZE];

	count++;
	if (len < DIGEST_AT + size || msg[CLASS_AT] != 4 ||
	    be16(msg + HEADER_LEN) != DIGEST_AT - HEADER_LEN + size)
		errx(1, "message %u has no INTEGRITY of this length", count);
	memcpy(text, msg, len);
	memset(text + 2, 0, 2);
	memset(text + DIGEST_AT, 0, size);
	if (!HMAC(hash, secret, secret_len, text, len, digest, NULL) ||
	    memcmp(digest, msg + DIGEST_AT, size))
		errx(1, "message %u has a wrong digest", count);
	if (memcmp(msg + SEQUENCE_AT, last, sizeof(last)) <= 0)
		errx(1, "message %u has an old sequence number", count);
	memcpy(last, msg + SEQUENCE_AT, sizeof(last));
}

static void check_messages(const uint8_t *msg, const uint8_t *end)
{
	while (msg + HEADER_LEN <= end) {
		size_t len = msg[1] == BUNDLE ? HEADER_LEN : be16(msg + 6);

		if (len < HEADER_LEN || msg + len > end)
			errx(1, "message %u is cut short", count + 1);
		if (msg[1] != BUNDLE && msg[1] != CHALLENGE)
			check_message(msg, len);
		msg += len;
	}
}

int main(int argc, char **argv)
{
	char error[PCAP_ERRBUF_SIZE];
	struct pcap_pkthdr header;
	const uint8_t *frame;
	struct in_addr source;
	pcap_t *capture;
	FILE *file;

	if (argc != 5 || inet_pton(AF_INET, argv[2], &source) != 1)
		errx(2, "usage: check_digests CAPTURE SOURCE HASH SECRET-FILE");
	hash = EVP_get_digestbyname(argv[3]);
	if (!hash)
		errx(2, "unknown hash %s", argv[3]);
	file = fopen(argv[4], "r");
	if (!file)
		err(2, "%s", argv[4]);
	secret_len = fread(secret, 1, sizeof(secret), file);
	fclose(file);
	capture = pcap_open_offline(argv[1], error);
	if (!capture)
		errx(2, "%s", error);

	while ((frame = pcap_next(capture, &header))) {
		const uint8_t *ip = frame + ETHER_LEN;

		if (header.caplen < ETHER_LEN + 20 || be16(ip - 2) != 0x0800 || ip[9] != 46 ||
		    memcmp(ip + 12, &source, sizeof(source)))
			continue;
		check_messages(ip + 4 * (ip[0] & 15), frame + header.caplen);
	}
	pcap_close(capture);
	printf("%u\n", count);
	return 0;
}
