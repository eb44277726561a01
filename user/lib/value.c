// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "lib/value.h"

#define DIGITS		"0123456789"
#define KILO		UINT64_C(1000)
#define MEGA		(KILO * KILO)
#define GIGA		(MEGA * KILO)
#define TERA		(GIGA * KILO)
#define KIBI(power)	(UINT64_C(1) << (10 * (power)))

/* As in tc, a bare number is bits and "bps" is bytes a second. */
static const struct unit rate_units[] = {
	{ "", 1 }, { "bit", 1 }, { "bps", 8 },
	{ "kbit", KILO }, { "kibit", KIBI(1) }, { "kbps", 8 * KILO }, { "kibps", 8 * KIBI(1) },
	{ "mbit", MEGA }, { "mibit", KIBI(2) }, { "mbps", 8 * MEGA }, { "mibps", 8 * KIBI(2) },
	{ "gbit", GIGA }, { "gibit", KIBI(3) }, { "gbps", 8 * GIGA }, { "gibps", 8 * KIBI(3) },
	{ "tbit", TERA }, { "tibit", KIBI(4) }, { "tbps", 8 * TERA }, { "tibps", 8 * KIBI(4) },
	{}
};

static const struct unit time_units[] = {
	{ "ms", 1 }, { "msec", 1 }, { "s", MS_PER_SECOND }, { "sec", MS_PER_SECOND },
	{ "min", MS_PER_MINUTE }, { "h", MS_PER_HOUR }, { "d", MS_PER_DAY },
	{}
};

static bool push_digit(uint64_t *number, unsigned int base, unsigned int digit)
{
	return !__builtin_mul_overflow(*number, base, number) &&
	       !__builtin_add_overflow(*number, digit, number);
}

int number_parse(const char *word, uint64_t *number)
{
	bool hex = !strncasecmp(word, "0x", 2);
	const char *digits = hex ? word + 2 : word;

	if (!*digits || digits[strspn(digits, hex ? DIGITS "abcdefABCDEF" : DIGITS)])
		return -EINVAL;
	errno = 0;
	*number = strtoull(digits, NULL, hex ? 16 : 10);
	return -errno;
}

/*
 * Multiplies @factor by the fraction whose digits are given, from the last to
 * the first, so that nothing is rounded. Fails unless the product is whole.
 */
static bool scale_fraction(const char *digits, size_t n, uint64_t factor,
			   uint64_t *product)
{
	*product = 0;
	while (n--) {
		*product += (digits[n] - '0') * factor;
		if (*product % 10)
			return false;
		*product /= 10;
	}
	return true;
}

int quantity_parse(const char *word, const struct unit *unit, uint64_t *value)
{
	size_t n_whole = strspn(word, DIGITS), n_fraction = 0;
	const char *fraction = word + n_whole;
	uint64_t whole = 0, part;

	if (*fraction == '.')
		n_fraction = strspn(++fraction, DIGITS);
	if (!n_whole && !n_fraction)
		return -EINVAL;
	while (unit->name && strcasecmp(unit->name, fraction + n_fraction))
		unit++;
	if (!unit->name || !scale_fraction(fraction, n_fraction, unit->factor, &part))
		return -EINVAL;

	for (size_t i = 0; i < n_whole; i++)
		if (!push_digit(&whole, 10, word[i] - '0'))
			return -ERANGE;
	if (__builtin_mul_overflow(whole, unit->factor, value) ||
	    __builtin_add_overflow(*value, part, value))
		return -ERANGE;
	return 0;
}

int rate_parse(const char *word, uint64_t *bits)
{
	/* Bare, 1.000 is more likely a thousand than a bit. */
	if (strchr(word, '.') && !word[strspn(word, DIGITS ".")])
		return -EINVAL;
	return quantity_parse(word, rate_units, bits);
}

/* Only zero goes without a unit: tc would read 30 as microseconds. */
int time_parse(const char *word, uint64_t *ms)
{
	return quantity_parse(strcmp(word, "0") ? word : "0s", time_units, ms);
}

/* Reads @width digits, and then @end unless that is NUL. */
static bool take_digits(const char **s, size_t width, char end, int *value)
{
	if (strspn(*s, DIGITS) != width || (end && (*s)[width] != end))
		return false;
	*value = (int)strtol(*s, NULL, 10);
	*s += width + !!end;
	return true;
}

static bool take_time_of_day(const char *s, struct tm *tm, int *east)
{
	int hours, minutes, sign;

	if (!take_digits(&s, 2, ':', &tm->tm_hour) || !take_digits(&s, 2, 0, &tm->tm_min))
		return false;
	if (*s == ':') {
		s++;
		if (!take_digits(&s, 2, 0, &tm->tm_sec))
			return false;
	}
	if (!*s || !strcasecmp(s, "Z"))
		return true;

	if (*s != '+' && *s != '-')
		return false;
	sign = *s++ == '+' ? 1 : -1;
	if (!take_digits(&s, 2, ':', &hours) || !take_digits(&s, 2, 0, &minutes))
		return false;
	*east = sign * (hours * 60 + minutes) * 60;
	return !*s && hours < 24 && minutes < 60;
}

int date_parse(const char *word, uint64_t *seconds)
{
	struct tm tm = {}, normal;
	int east = 0;
	time_t time;

	if (!take_digits(&word, 4, '-', &tm.tm_year) ||
	    !take_digits(&word, 2, '-', &tm.tm_mon) ||
	    !take_digits(&word, 2, 0, &tm.tm_mday))
		return -EINVAL;
	if (*word && (toupper((uint8_t)*word) != 'T' || !take_time_of_day(word + 1, &tm, &east)))
		return -EINVAL;

	tm.tm_year -= 1900;
	tm.tm_mon--;
	normal = tm;
	time = timegm(&normal) - east;
	/* timegm() carries the 30th of February over into March. */
	if (normal.tm_mon != tm.tm_mon || normal.tm_mday != tm.tm_mday ||
	    normal.tm_min != tm.tm_min)
		return -EINVAL;
	if (time < 0 || (uint64_t)time > DATE_MAX)
		return -ERANGE;
	*seconds = time;
	return 0;
}

int addr_from_bytes(struct val_addr *addr, const void *bytes, size_t len)
{
	if (len != 4 && len != 16)
		return -EINVAL;
	*addr = (struct val_addr){
		.set = true,
		.family = len == 4 ? AF_INET : AF_INET6,
		.prefix_len = 8 * len,
	};
	memcpy(addr->bytes, bytes, len);
	return 0;
}

int addr_parse(const char *word, struct val_addr *addr)
{
	bool ipv6 = strchr(word, ':');
	uint8_t bytes[16];

	if (inet_pton(ipv6 ? AF_INET6 : AF_INET, word, bytes) != 1)
		return -EINVAL;
	return addr_from_bytes(addr, bytes, ipv6 ? 16 : 4);
}

int prefix_parse(const char *word, struct val_addr *prefix)
{
	const char *slash = strchr(word, '/');
	char address[INET6_ADDRSTRLEN];
	uint64_t len;

	if (!slash)
		return addr_parse(word, prefix);
	if (slash - word >= (ptrdiff_t)sizeof(address))
		return -EINVAL;
	snprintf(address, sizeof(address), "%.*s", (int)(slash - word), word);
	if (addr_parse(address, prefix) || number_parse(slash + 1, &len) ||
	    len > prefix->prefix_len)
		return -EINVAL;
	prefix->prefix_len = len;
	return 0;
}

/* Uses the largest unit that is exact with three decimals. */
char *rate_format(char *buf, uint64_t bits)
{
	static const struct unit units[] = {
		{ "tbit", TERA }, { "gbit", GIGA }, { "mbit", MEGA }, { "kbit", KILO }, {}
	};

	for (const struct unit *unit = units; unit->name; unit++) {
		uint64_t step = unit->factor / 1000;
		int len;

		if (bits < unit->factor || bits % step)
			continue;
		len = snprintf(buf, VALUE_SIZE, "%" PRIu64 ".%03" PRIu64,
			       bits / unit->factor, bits / step % 1000);
		while (buf[len - 1] == '0')
			len--;
		len -= buf[len - 1] == '.';
		snprintf(buf + len, VALUE_SIZE - len, "%s", unit->name);
		return buf;
	}
	snprintf(buf, VALUE_SIZE, "%" PRIu64 "%s", bits, bits ? "bit" : "");
	return buf;
}

char *time_format(char *buf, uint64_t ms)
{
	static const struct unit units[] = {
		{ "h", MS_PER_HOUR }, { "min", MS_PER_MINUTE }, { "s", MS_PER_SECOND }, { "ms", 1 }
	};
	const struct unit *unit = ms ? units : &units[2];

	while (ms % unit->factor)
		unit++;
	snprintf(buf, VALUE_SIZE, "%" PRIu64 "%s", ms / unit->factor, unit->name);
	return buf;
}

char *age_format(char *buf, uint64_t ms)
{
	static const struct unit units[] = {
		{ "d", MS_PER_DAY }, { "h", MS_PER_HOUR },
		{ "m", MS_PER_MINUTE }, { "s", MS_PER_SECOND }
	};
	const struct unit *unit = units;

	if (ms < MS_PER_MINUTE)
		return time_format(buf, ms < MS_PER_SECOND ? ms : ms - ms % MS_PER_SECOND);
	while (ms < unit->factor)
		unit++;
	snprintf(buf, VALUE_SIZE, "%" PRIu64 "%s%02" PRIu64 "%s", ms / unit->factor,
		 unit->name, ms % unit->factor / unit[1].factor, unit[1].name);
	return buf;
}

char *date_format(char *buf, uint64_t seconds)
{
	time_t time = (time_t)(seconds < DATE_MAX ? seconds : DATE_MAX);
	struct tm tm = {};

	gmtime_r(&time, &tm);
	strftime(buf, VALUE_SIZE, "%Y-%m-%dT%H:%M:%SZ", &tm);
	return buf;
}

char *decimal_format(char *buf, uint64_t number)
{
	size_t len = 1;

	for (uint64_t rest = number; rest >= 10; rest /= 10)
		len++;
	buf[len] = '\0';
	for (; len--; number /= 10)
		buf[len] = (char)('0' + number % 10);
	return buf;
}

/* inet_ntop() goes through printf for IPv4, which would be half of a dump's time. */
static void ipv4_format(char *buf, const uint8_t *bytes)
{
	for (int i = 0; i < 4; i++) {
		buf += strlen(decimal_format(buf, bytes[i]));
		if (i < 3)
			*buf++ = '.';
	}
}

char *addr_format(char *buf, const struct val_addr *addr)
{
	if (addr->family == AF_INET)
		ipv4_format(buf, addr->bytes);
	else
		inet_ntop(AF_INET6, addr->bytes, buf, VALUE_SIZE);
	if (addr->prefix_len < 8 * addr_size(addr)) {
		size_t len = strlen(buf);

		snprintf(buf + len, VALUE_SIZE - len, "/%u", addr->prefix_len);
	}
	return buf;
}

bool addr_is_zero(const struct val_addr *addr)
{
	static const uint8_t zero[sizeof(addr->bytes)];

	return !memcmp(addr->bytes, zero, sizeof(zero));
}

bool addr_equal(const struct val_addr *a, const struct val_addr *b)
{
	return a->family == b->family && a->prefix_len == b->prefix_len &&
	       !memcmp(a->bytes, b->bytes, sizeof(a->bytes));
}

bool prefix_contains(const struct val_addr *prefix, const struct val_addr *addr)
{
	unsigned int whole = prefix->prefix_len / 8, bits = prefix->prefix_len % 8;

	if (prefix->family != addr->family || memcmp(prefix->bytes, addr->bytes, whole))
		return false;
	return !bits || !((prefix->bytes[whole] ^ addr->bytes[whole]) >> (8 - bits));
}

int val_text_set(struct val_text *text, const char *s, size_t len)
{
	char *copy = malloc(len + 1);

	if (!copy)
		return -ENOMEM;
	memcpy(copy, s, len);
	copy[len] = '\0';
	free(text->s);
	*text = (struct val_text){ .set = true, .len = len, .s = copy };
	return 0;
}

void *val_list_add(struct val_list *list, size_t item_size)
{
	/* The room is the next power of two, so it need not be stored. */
	if (!(list->n & (list->n - 1))) {
		void *items = reallocarray(list->items, list->n ? 2 * list->n : 1, item_size);

		if (!items)
			return NULL;
		list->items = items;
	}
	list->set = true;
	return memset((char *)list->items + list->n++ * item_size, 0, item_size);
}
