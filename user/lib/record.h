/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A record is a struct of values, and a schema describes it with one row for
 * each member. That row is all that parsing, help, completion, netlink, text,
 * JSON and comparison know of the member.
 */
#ifndef RSVP_LIB_RECORD_H
#define RSVP_LIB_RECORD_H

#include "lib/reader.h"
#include "lib/value.h"

struct field;
struct out;

/* Which struct val_... holds a value. */
enum kind {
	KIND_NUM,
	KIND_ADDR,
	KIND_TEXT,
	KIND_DEV,
	KIND_RECORD,	/* a record of the field's schema, led by a val_head */
};

/* How values are spelled. For a list, the functions deal with one item. */
struct type {
	enum kind kind;
	unsigned int size;	/* of a number's attribute; 0: it is a flag */
	const char *syntax;	/* for help: RATE */
	const char *expects;	/* for errors: a rate such as 10mbit */
	/* Takes the value's words. NULL for what only the kernel says. */
	int (*parse)(const struct field *field, struct words *words, void *val,
		     struct fault *fault);
	/* Writes those words. NULL if the keyword says it all. */
	void (*write)(const struct field *field, const void *val, FILE *file);
	void (*show)(const struct field *field, const void *val,
		     const char *key, struct out *out);
	/* For a list whose items follow one keyword: does @word begin one? */
	bool (*begins)(const char *word);
};

/* The spelling of a keyword that gives its own row and the next one too. */
struct phrase {
	bool one_row;		/* it does without the next */
	bool repeats;		/* the keyword may come again */
	int (*parse)(const struct field *field, struct words *words, void *record,
		     struct fault *fault);
	void (*write)(const struct field *field, const void *record, FILE *file);
};

/* FIRST SECOND, and MIN-MAX. */
extern const struct phrase phrase_pair, phrase_range;

extern const struct type type_number, type_mask, type_percent, type_rate,
	type_time, type_age, type_date, type_switch, type_flag, type_choice,
	type_addr, type_prefix, type_text, type_file, type_dev, type_record,
	type_bits, type_option;

/* A word that stands for a number. Arrays of them end in an empty one. */
struct choice {
	const char *word;
	uint64_t v;
};

#define CHOICES(...)	((const struct choice[]){ __VA_ARGS__, {} })

const char *choice_word(const struct choice *choices, uint64_t v);

/* For a type's parse(): says what @field accepts. A NULL @word was missing. */
int field_refuse(const struct field *field, const char *word, struct fault *fault);
/* For an object's check(): refuses a prefix that has bits set past its length. */
int prefix_check(const struct val_addr *prefix, struct fault *fault);

enum field_flag {
	/* A verb takes and needs fields by these. */
	F_KEY		= 1 << 0,	/* tells records apart */
	F_SETTING	= 1 << 1,	/* the operator sets it */
	F_REQUIRED	= 1 << 2,	/* a new record must have it */
	F_FILTER	= 1 << 3,	/* show can select by it */
	F_FIXED		= 1 << 4,	/* only a new record can be given it */
	F_OPTIONAL	= 1 << 5,	/* never needed, although a key */

	F_BARE		= 1 << 6,	/* comes first, without its keyword */
	F_LIST		= 1 << 7,	/* a struct val_list; "none" empties it */
	F_SECRET	= 1 << 8,	/* names a file whose content is sent */

	/* Text has it only as these say; JSON has all but the hidden. */
	F_COLUMN	= 1 << 9,	/* in the table, and in detail */
	F_COUNTER	= 1 << 10,	/* with -s */
	F_HIDDEN	= 1 << 11,
	F_QUIET		= 1 << 12,	/* unless it has its default */
	F_CAPABILITY	= 1 << 13,	/* a switch that a table names when it is on */

	F_U8		= 1 << 14,	/* the attribute's size, if not the type's */
	F_U64		= 1 << 15,
	F_BINARY	= 1 << 16,	/* a text that travels without a NUL */
	F_U16		= 1 << 17,
	F_SPACED	= 1 << 18,	/* a list of numbers that follow one keyword */
	F_ON_DEL	= 1 << 19,	/* an option of del */
	F_ORDER		= 1 << 20,	/* what a verb tells the record to do */
};

struct field {
	const char *key;		/* in JSON */
	size_t offset;
	const struct type *type;
	uint16_t attr;			/* netlink attribute, or zero */
	unsigned int flags;
	const char *word;		/* keyword, if a command can give it */
	const char *help;
	const char *syntax;		/* if not the type's */
	const char *initial;		/* the default, as a command spells it */
	uint64_t min, max;		/* of a number, or a text's length; 0: any */
	uint32_t max_items;		/* of a list; 0: any */
	uint16_t extra_attr;		/* a prefix's length, or a device's name */
	const char *absent;		/* what to show if it is not set */
	const struct phrase *phrase;
	const struct choice *choices;	/* also the special values of a number */
	const struct schema *schema;	/* of a KIND_RECORD */
};

/* A row: the member's name is its JSON key. More designators may follow. */
#define FIELD(record, member, kind, attribute, ...)			\
	{ .key = #member, .offset = offsetof(record, member),		\
	  .type = &type_##kind, .attr = (attribute), .flags = __VA_ARGS__ }

struct schema {
	size_t size;
	const struct field *fields;
	size_t n_fields;
	uint16_t reset_attr;
	/* Optional: the switching type that gives its labels their meaning. */
	unsigned int (*switching)(const void *record);
};

#define SCHEMA(record, rows, ...)					\
	{ .size = sizeof(record), .fields = (rows),			\
	  .n_fields = ARRAY_SIZE(rows), __VA_ARGS__ }

#define schema_for_each(field, schema)					\
	for ((field) = (schema)->fields;				\
	     (field) < (schema)->fields + (schema)->n_fields; (field)++)

static inline void *field_value(const struct field *field, const void *record)
{
	return (char *)record + field->offset;
}

static inline bool field_is_set(const struct field *field, const void *record)
{
	return *(const bool *)field_value(field, record);
}

static inline struct val_head *field_head(const struct field *field, const void *record)
{
	return field_value(field, record);
}

/* A field that is not a list has one item if it is set. */
uint32_t field_count(const struct field *field, const void *record);
void *field_item(const struct field *field, const void *record, uint32_t index);
/* Returns where to put a list's next item or another field's value, or NULL. */
void *field_add(const struct field *field, void *record);

/* The size of a number's attribute. */
unsigned int field_attr_size(const struct field *field);
/* Takes the words that follow the keyword. */
int field_parse(const struct field *field, struct words *words, void *record,
		struct fault *fault);
void field_write(const struct field *field, const void *record, FILE *file);
/* The keywords of a record that is one value of a command, but for a bare first one. */
int record_parse_options(const struct schema *schema, struct words *words, void *record,
			 struct fault *fault);
void record_write_options(const struct schema *schema, const void *record, FILE *file);
bool field_is_default(const struct field *field, const void *record);

void field_clear(const struct field *field, void *record);
/* Replaces the value in @to, and leaves it unset in @from. */
void field_move(const struct field *field, void *to, void *from);
bool field_equal(const struct field *field, const void *a, const void *b);

/* Return NULL without memory. */
void *record_new(const struct schema *schema);
void *record_dup(const struct schema *schema, const void *record);
/* Frees what the values hold and unsets them. */
void record_clear(const struct schema *schema, void *record);
void record_free(const struct schema *schema, void *record);

/* Compares the fields that have one of @flags. Unset equals an empty list. */
bool record_equal(const struct schema *schema, const void *a, const void *b,
		  unsigned int flags);
/* Whether @record has the value of each F_KEY or F_FILTER that @filter sets. */
bool record_matches(const struct schema *schema, const void *record,
		    const void *filter);
/* Gives every unset setting its default. Returns 0 or -ENOMEM. */
int record_fill_defaults(const struct schema *schema, void *record);
/*
 * Leaves in @want what `set` has to send to make @have like it, and returns how
 * many settings that is. One that @want lacks returns to its default.
 */
unsigned int record_subtract(const struct schema *schema, void *want,
			     const void *have);

/* Shows the set fields that have one of @any (0: all) and none of @none. */
void record_show(const struct schema *schema, const void *record,
		 unsigned int any, unsigned int none, struct out *out);
void field_show(const struct field *field, const void *record, struct out *out);

#endif
