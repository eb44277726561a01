/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Values, and their spelling. The records of lib/record.h are made of these.
 * Each begins with @set, which is false if the value was not given, and @reset,
 * which asks the kernel to return a setting that is not set to its default.
 */
#ifndef RSVP_LIB_VALUE_H
#define RSVP_LIB_VALUE_H

#include <net/if.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MS_PER_SECOND	UINT64_C(1000)
#define MS_PER_MINUTE	(60 * MS_PER_SECOND)
#define MS_PER_HOUR	(60 * MS_PER_MINUTE)
#define MS_PER_DAY	(24 * MS_PER_HOUR)

#define RATE_UNLIMITED	UINT64_MAX
#define DATE_MAX	UINT64_C(253402300799)	/* the end of the year 9999 */

struct val_head {
	bool set, reset;
};

/* Counts, choices, switches, rates in bits a second, times in milliseconds. */
struct val_num {
	bool set, reset;
	uint64_t v;
};

struct val_addr {
	bool set, reset;
	uint8_t family;		/* AF_INET or AF_INET6 */
	uint8_t prefix_len;	/* all the bits, unless it is a prefix */
	uint8_t bytes[16];	/* zero past the address */
};

struct val_text {
	bool set, reset;
	size_t len;
	char *s;		/* allocated; a NUL follows the @len bytes */
};

/* A command has only the name; a record from the kernel has both. */
struct val_dev {
	bool set, reset;
	char name[IF_NAMESIZE];
	uint32_t ifindex;
};

/* Values, or records, of one kind. It can be set and empty. */
struct val_list {
	bool set, reset;
	uint32_t n;
	void *items;		/* allocated */
};

#define VAL_NUM(value)	((struct val_num){ .set = true, .v = (value) })

/* Arrays of them end in an empty one. */
struct unit {
	const char *name;
	uint64_t factor;
};

/* These return 0, -EINVAL for a bad spelling, or -ERANGE. */
int number_parse(const char *word, uint64_t *number);	/* decimal or 0x */
int quantity_parse(const char *word, const struct unit *unit, uint64_t *value);
int rate_parse(const char *word, uint64_t *bits);
int time_parse(const char *word, uint64_t *ms);
int date_parse(const char *word, uint64_t *seconds);	/* ISO 8601 */
int addr_parse(const char *word, struct val_addr *addr);
int prefix_parse(const char *word, struct val_addr *prefix);

/* These fill and return a buffer of VALUE_SIZE. What they write parses back. */
#define VALUE_SIZE	64
char *decimal_format(char *buf, uint64_t number);
char *rate_format(char *buf, uint64_t bits);
char *time_format(char *buf, uint64_t ms);
char *date_format(char *buf, uint64_t seconds);
char *addr_format(char *buf, const struct val_addr *addr);
/* Rounded for reading: 3d04h, 5m07s. */
char *age_format(char *buf, uint64_t ms);

static inline size_t addr_size(const struct val_addr *addr)
{
	return addr->family == AF_INET ? 4 : 16;
}

/* Returns -EINVAL unless @len is 4 or 16. */
int addr_from_bytes(struct val_addr *addr, const void *bytes, size_t len);
bool addr_is_zero(const struct val_addr *addr);
bool addr_equal(const struct val_addr *a, const struct val_addr *b);
bool prefix_contains(const struct val_addr *prefix, const struct val_addr *addr);

/* Replaces the text by a copy of @s. Returns 0 or -ENOMEM. */
int val_text_set(struct val_text *text, const char *s, size_t len);
/* Appends a zeroed item and returns it, or NULL. */
void *val_list_add(struct val_list *list, size_t item_size);

#endif
