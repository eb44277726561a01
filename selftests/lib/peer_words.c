// SPDX-License-Identifier: GPL-2.0
/* Objects as words, NAME=VALUE,VALUE..., in both directions. */
#include <arpa/inet.h>
#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "peer.h"

/*
 * A layout has a letter for each value:
 *   4 6      an IPv4 or IPv6 address
 *   b h t w  a number of 1, 2, 3 or 4 bytes
 *   r f      a float, spelled as bits a second, or as it is
 *   s        a string after its length
 * These take all the values that are left:
 *   W        numbers of 4 bytes
 *   E R      hops, [~]ADDR[/LEN][+FLAGS], L<label> or x<hex>
 *   X        hex
 * [HEX] stands for fixed bytes. Values left out at the end have their default.
 */
static const struct form {
	const char *name;
	uint8_t class_num, ctype;
	const char *layout;
	const char *defaults[5];
} forms[] = {
	/* destination, tunnel id, extended tunnel id */
	{ "session", 1, 7, "4[0000]h4", {} },
	{ "session", 1, 8, "6[0000]h6", {} },
	/* destination, protocol, flags, port */
	{ "ip-session", 1, 1, "4bbh", {} },
	{ "ip-session", 1, 2, "6bbh", {} },
	{ "hop", 3, 1, "4w", {} },
	{ "hop", 3, 2, "6w", {} },
	{ "time", 5, 1, "w", {} },
	/* node, flags, code, value */
	{ "error", 6, 1, "4bbh", {} },
	{ "error", 6, 2, "6bbh", {} },
	{ "ff", 8, 1, "[0000000a]", {} },
	{ "se", 8, 1, "[00000012]", {} },
	{ "wf", 8, 1, "[00000011]", {} },
	/* rate, bucket, peak, minimum policed unit, maximum packet size */
	{ "flowspec", 9, 2, "[00000007050000067f000005]rfrww",
	  { "0", "1000", "inf", "20", "1500" } },
	{ "tspec", 12, 2, "[00000007010000067f000005]rfrww",
	  { "0", "1000", "inf", "20", "1500" } },
	{ "filter", 10, 7, "4[0000]h", {} },
	{ "filter", 10, 8, "6[0000]h", {} },
	{ "sender", 11, 7, "4[0000]h", {} },
	{ "sender", 11, 8, "6[0000]h", {} },
	{ "ip-filter", 10, 1, "4[0000]h", {} },
	{ "ip-sender", 11, 1, "4[0000]h", {} },
	/* hops, bandwidth, latency, MTU */
	{ "adspec", 13, 2,
	  "[0000000a0100000804000001]w[06000001]r[08000001]w[0a000001]w[05000000]",
	  { "1", "1e9", "0", "1500" } },
	{ "confirm", 15, 1, "4", {} },
	{ "confirm", 15, 2, "6", {} },
	{ "label", 16, 1, "w", {} },
	{ "request", 19, 1, "[0000]h", { "0x800" } },
	{ "ero", 20, 1, "E", {} },
	{ "rro", 21, 1, "R", {} },
	/* source instance, destination instance */
	{ "hello-request", 22, 1, "ww", {} },
	{ "hello-ack", 22, 2, "ww", {} },
	/* flags, epoch, identifier */
	{ "id", 23, 1, "btw", {} },
	/* epoch, identifier */
	{ "ack", 24, 1, "[00]tw", {} },
	{ "nack", 24, 2, "[00]tw", {} },
	{ "ids", 25, 1, "[00]tW", {} },
	{ "restart", 131, 1, "ww", {} },
	{ "capability", 134, 1, "w", {} },
	/* set-up priority, holding priority, flags, name */
	{ "attr", 207, 7, "bbbs", { "7", "0", "0", "peer" } },
	/* exclude-any, include-any, include-all, then the same */
	{ "affinity-attr", 207, 1, "wwwbbbs", {} },
	/* class, C-Type, body */
	{ "obj", 0, 0, "bbX", {} },
};

#define LOOSE		0x80

void bytes_add(struct bytes *bytes, const void *data, size_t len)
{
	if (len > sizeof(bytes->data) - bytes->len)
		errx(1, "the message is too long");
	memcpy(bytes->data + bytes->len, data, len);
	bytes->len += len;
}

void number_set(uint8_t *data, uint64_t number, size_t len)
{
	for (; len; number >>= 8)
		data[--len] = number;
}

uint64_t number_at(const uint8_t *data, size_t len)
{
	uint64_t number = 0;

	while (len--)
		number = number << 8 | *data++;
	return number;
}

void bytes_add_number(struct bytes *bytes, uint64_t number, size_t len)
{
	uint8_t data[8];

	number_set(data, number, len);
	bytes_add(bytes, data, len);
}

/* Returns where the pairs of digits end. */
static const char *add_hex_run(struct bytes *bytes, const char *hex)
{
	for (; isxdigit(hex[0]) && isxdigit(hex[1]); hex += 2) {
		char pair[] = { hex[0], hex[1], 0 };

		bytes_add_number(bytes, strtoul(pair, NULL, 16), 1);
	}
	return hex;
}

bool bytes_add_hex(struct bytes *bytes, const char *hex)
{
	return !*add_hex_run(bytes, hex);
}

uint16_t checksum(const uint8_t *data, size_t len)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < len; i++)
		sum += i % 2 ? data[i] : data[i] << 8;
	while (sum >> 16)
		sum = (sum & 0xffff) + (sum >> 16);
	return ~sum;
}

bool address_parse(struct address *addr, const char *text)
{
	addr->len = strchr(text, ':') ? 16 : 4;
	return inet_pton(addr->len == 4 ? AF_INET : AF_INET6, text, addr->data) == 1;
}

void address_print(FILE *out, const uint8_t *data, size_t len)
{
	char text[INET6_ADDRSTRLEN];

	fputs(inet_ntop(len == 4 ? AF_INET : AF_INET6, data, text, sizeof(text)), out);
}

static bool add_number(struct bytes *msg, const char *text, size_t len)
{
	char *end;

	bytes_add_number(msg, strtoull(text, &end, 0), len);
	return end != text && !*end;
}

static bool add_float(struct bytes *msg, const char *text, int divisor)
{
	char *end;
	float value = strtod(text, &end) / divisor;
	uint32_t bits;

	memcpy(&bits, &value, sizeof(bits));
	bytes_add_number(msg, bits, sizeof(bits));
	return end != text && !*end;
}

static bool add_hop(struct bytes *msg, char *text)
{
	bool loose = *text == '~';
	struct address addr;
	char *flags, *len;

	if (*text == 'x')
		return bytes_add_hex(msg, text + 1);
	if (*text == 'L')
		return bytes_add_hex(msg, "03080101") && add_number(msg, text + 1, 4);

	flags = text + loose;
	len = strsep(&flags, "+");
	if (!address_parse(&addr, strsep(&len, "/")))
		return false;
	bytes_add_number(msg, (loose ? LOOSE : 0) | (addr.len == 4 ? 1 : 2), 1);
	bytes_add_number(msg, addr.len + 4, 1);
	bytes_add(msg, addr.data, addr.len);
	return add_number(msg, len ?: addr.len == 4 ? "32" : "128", 1) &&
	       add_number(msg, flags ?: "0", 1);
}

static size_t letter_size(char letter)
{
	static const char letters[] = "bhtw";
	const char *number = strchr(letters, letter);

	if (number)
		return number - letters + 1;
	return letter == '6' ? 16 : 4;
}

static bool add_value(struct bytes *msg, char letter, const char *text)
{
	struct address addr;

	switch (letter) {
	case '4':
	case '6':
		if (!address_parse(&addr, text) || addr.len != letter_size(letter))
			return false;
		bytes_add(msg, addr.data, addr.len);
		return true;
	case 'r':
	case 'f':
		return add_float(msg, text, letter == 'r' ? 8 : 1);
	case 's':
		bytes_add_number(msg, strlen(text), 1);
		bytes_add(msg, text, strlen(text));
		bytes_add_number(msg, 0, -strlen(text) % 4);
		return true;
	case 'X':
		return bytes_add_hex(msg, text);
	default:
		return add_number(msg, text, letter_size(letter));
	}
}

static bool add_list(struct bytes *msg, char letter, char *values)
{
	char *value;

	while ((value = strsep(&values, ",")))
		if (!(letter == 'E' || letter == 'R' ? add_hop(msg, value) :
						       add_value(msg, letter, value)))
			return false;
	return true;
}

static bool add_form(struct bytes *msg, const struct form *form, char *values)
{
	size_t count = 0;

	for (const char *letter = form->layout; *letter; letter++) {
		const char *value;

		if (*letter == '[') {
			letter = add_hex_run(msg, letter + 1);
			continue;
		}
		if (isupper(*letter))
			return add_list(msg, *letter, values);
		value = strsep(&values, ",");
		if (!value && count < ARRAY_SIZE(form->defaults))
			value = form->defaults[count];
		count++;
		if (!add_value(msg, *letter, value ?: "0"))
			return false;
	}
	return !values;
}

/* Takes the first form of that name that the values suit. They may be NULL. */
bool object_add(struct bytes *msg, const char *name, const char *values)
{
	size_t start = msg->len;

	for (const struct form *form = forms; form < forms + ARRAY_SIZE(forms); form++) {
		char *copy;
		bool suits;

		if (strcmp(form->name, name))
			continue;
		bytes_add_number(msg, 0, 2);
		if (form->class_num)
			bytes_add_number(msg, form->class_num << 8 | form->ctype, 2);
		copy = values ? strdup(values) : NULL;
		suits = add_form(msg, form, copy);
		free(copy);
		if (suits) {
			number_set(msg->data + start, msg->len - start, 2);
			return true;
		}
		msg->len = start;
	}
	return false;
}

static void print_hex(FILE *out, const uint8_t *data, size_t len)
{
	while (len--)
		fprintf(out, "%02x", *data++);
}

static void print_hop(FILE *out, const uint8_t *hop, size_t len)
{
	uint8_t type = hop[0] & ~LOOSE;

	if ((type == 1 && len == 8) || (type == 2 && len == 20)) {
		fputs(hop[0] & LOOSE ? "~" : "", out);
		address_print(out, hop + 2, len - 4);
		if (hop[len - 2] != (len - 4) * 8)
			fprintf(out, "/%u", hop[len - 2]);
		if (hop[len - 1])
			fprintf(out, "+%#x", hop[len - 1]);
	} else if (type == 3 && len == 8) {
		fprintf(out, "L%u", (uint32_t)number_at(hop + 4, 4));
	} else {
		fputc('x', out);
		print_hex(out, hop, len);
	}
}

/* The bytes that the value at @data takes; more than @left if it is cut short. */
static size_t value_size(char letter, const uint8_t *data, size_t left)
{
	switch (letter) {
	case 's':
		return left ? 1 + (data[0] + 3) / 4 * 4 : 1;
	case 'E':
	case 'R':
		return left >= 4 && data[1] >= 4 ? data[1] : left + 1;
	case 'X':
		return left;
	default:
		return letter_size(letter);
	}
}

static void print_value(FILE *out, char letter, const uint8_t *data, size_t len)
{
	uint32_t bits;
	float value;

	switch (letter) {
	case '4':
	case '6':
		address_print(out, data, len);
		break;
	case 'r':
	case 'f':
		bits = number_at(data, 4);
		memcpy(&value, &bits, sizeof(value));
		fprintf(out, "%.0f", letter == 'r' ? value * 8.0 : value);
		break;
	case 's':
		for (int i = 1; i <= data[0]; i++)
			fputc(isgraph(data[i]) ? data[i] : '?', out);
		break;
	case 'E':
	case 'R':
		print_hop(out, data, len);
		break;
	case 'X':
		print_hex(out, data, len);
		break;
	default:
		fprintf(out, "%u", (uint32_t)number_at(data, len));
	}
}

static bool print_form(FILE *out, const struct form *form, const uint8_t *data,
		       size_t left)
{
	static struct bytes fixed;
	char separator = '=';
	size_t len;

	fputs(form->name, out);
	for (const char *letter = form->layout; *letter; data += len, left -= len) {
		if (*letter == '[') {
			fixed.len = 0;
			letter = add_hex_run(&fixed, letter + 1) + 1;
			len = fixed.len;
			if (len > left || memcmp(data, fixed.data, len))
				return false;
			continue;
		}
		if (isupper(*letter) && !left)
			break;
		len = value_size(*letter, data, left);
		if (len > left)
			return false;
		fputc(separator, out);
		separator = ',';
		print_value(out, *letter, data, len);
		if (!isupper(*letter))
			letter++;
	}
	return !left;
}

/* An object that no other form spells exactly comes out as obj=. */
void object_print(FILE *out, const uint8_t *obj, size_t len)
{
	bool done = false;

	for (const struct form *form = forms; !done; form++) {
		size_t skip = form->class_num ? 4 : 2, size;
		FILE *trial;
		char *word;

		if (form->class_num && (form->class_num != obj[2] || form->ctype != obj[3]))
			continue;
		trial = open_memstream(&word, &size);
		if (!trial)
			err(1, "open_memstream");
		done = print_form(trial, form, obj + skip, len - skip);
		fclose(trial);
		if (done)
			fputs(word, out);
		free(word);
	}
}
