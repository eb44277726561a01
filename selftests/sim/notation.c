// SPDX-License-Identifier: GPL-2.0
/*
 * Objects written as text, and assembled without the module's codec.
 *
 *	session @c 00000001 @a; hop @a.b =0; 200/1 cafef00d
 *
 * An object is a name from the table below, NAME/CTYPE or CLASS/CTYPE, and then
 * its body: bytes in hexadecimal, =N for 32 bits, ~N for a float, and @ADDRESS.
 * The first address selects the C-Type where that depends on the family. In an
 * route object, an address (or prefix) stands for its subobject, "loose" sets the
 * next one's L bit, "node" marks it as a node id, and =N is a label subobject.
 *
 * Objects after a "|" edit those before it: the Nth of a class replaces the Nth
 * and any more are appended, "^OBJECT" goes first, and "-NAME" removes a class.
 * "capable" in place of an object sets that flag of the common header.
 */
#include "internal.h"

#define OBJECTS_MAX 8192

static const struct {
	const char *name;
	u8 class_num, ctype_v4, ctype_v6;
} classes[] = {
	{ "session", 1, 7, 8 },		{ "hop", 3, 1, 2 },
	{ "flow", 1, 1, 2 },		{ "source", 11, 1, 2 },
	{ "from", 10, 1, 2 },		{ "src_list", 25, 2, 3 },
	{ "mcast_list", 25, 4, 5 },
	{ "integrity", 4, 1, 1 },	{ "time", 5, 1, 1 },
	{ "error", 6, 1, 2 },		{ "scope", 7, 1, 2 },
	{ "style", 8, 1, 1 },		{ "flowspec", 9, 2, 2 },
	{ "filter", 10, 7, 8 },		{ "sender", 11, 7, 8 },
	{ "tspec", 12, 2, 2 },		{ "adspec", 13, 2, 2 },
	{ "policy", 14, 1, 1 },		{ "confirm", 15, 1, 2 },
	{ "label", 16, 1, 1 },		{ "request", 19, 1, 1 },
	{ "ero", 20, 1, 1 },		{ "rro", 21, 1, 1 },
	{ "hello", 22, 1, 1 },		{ "hello_ack", 22, 2, 2 },
	{ "id", 23, 1, 1 },		{ "ack", 24, 1, 1 },
	{ "nack", 24, 2, 2 },		{ "ids", 25, 1, 1 },
	{ "fast_reroute", 205, 1, 1 },	{ "detour", 63, 7, 8 },
	{ "challenge", 64, 1, 1 },	{ "restart_cap", 131, 1, 1 },
	{ "capability", 134, 1, 1 },	{ "attribute", 207, 7, 7 },
	{ "upstream", 35, 2, 2 },	{ "label_set", 36, 1, 1 },
	{ "protection", 37, 1, 1 },	{ "suggested", 129, 2, 2 },
	{ "acceptable", 130, 1, 1 },	{ "notify", 195, 1, 2 },
	{ "sero", 200, 1, 1 },		{ "srro", 201, 1, 1 },
	{ "admin", 196, 1, 1 },		{ "association", 199, 1, 2 },
	{ "ppro", 38, 1, 1 },		{ "recovery", 34, 1, 1 },
};

struct object {
	u8 *bytes;
	u32 len;
	u8 class_num, ctype_v4, ctype_v6;
	u32 edit;		/* how many "|" stand before it */
	/* While it is being read: */
	bool has_addr, loose, node_id;
};

static struct object objects[OBJECTS_MAX];
static u32 n_objects;
static u8 arena[4 * RSVP_MAX_LEN];
static u32 arena_used;

static void put(struct object *obj, const void *bytes, u32 len)
{
	EXPECT(arena_used + len <= sizeof(arena));
	memcpy(arena + arena_used, bytes, len);
	arena_used += len;
	obj->len += len;
}

static void put_word(struct object *obj, u32 value)
{
	__be32 word = htonl(value);

	put(obj, &word, sizeof(word));
}

static bool is_route(const struct object *obj)
{
	return obj->class_num == 20 || obj->class_num == 21 || obj->class_num == 38 ||
	       obj->class_num / 2 == 100;
}

static void put_address(struct object *obj, const char *name)
{
	struct sim_prefix prefix = sim_prefix(name);
	u32 len = rsvp_addr_len(&prefix.addr);

	if (!obj->has_addr && len == 16)
		obj->bytes[3] = obj->ctype_v6;
	obj->has_addr = true;
	if (is_route(obj))
		put(obj, (u8[]){ obj->loose << 7 | (len == 4 ? 1 : 2), len + 4 }, 2);
	put(obj, rsvp_addr_bytes(&prefix.addr), len);
	if (is_route(obj))
		put(obj, (u8[]){ prefix.len, obj->node_id ? 0x20 : 0 }, 2);
	obj->loose = false;
	obj->node_id = false;
}

static void put_float(struct object *obj, const char *text)
{
	union {
		float value;
		u32 bits;
	} number = { .value = strtof(text, NULL) };

	put_word(obj, number.bits);
}

static void put_hex(struct object *obj, const char *text)
{
	if (strlen(text) % 2 || text[strspn(text, "0123456789abcdef")])
		FAIL("not bytes: \"%s\"", text);
	for (; *text; text += 2)
		put(obj, (u8[]){ strtoul((char[]){ text[0], text[1], 0 }, NULL, 16) }, 1);
}

static void put_token(struct object *obj, const char *token)
{
	if (*token == '@') {
		put_address(obj, token + 1);
	} else if (*token == '~') {
		put_float(obj, token + 1);
	} else if (*token == '=') {
		if (is_route(obj))
			put_hex(obj, "03080101");
		put_word(obj, strtoul(token + 1, NULL, 0));
	} else if (!strcmp(token, "loose")) {
		obj->loose = true;
	} else if (!strcmp(token, "node")) {
		obj->node_id = true;
	} else {
		put_hex(obj, token);
	}
}

static struct object object_named(char *name)
{
	char *ctype = name, *end;
	struct object obj = { .class_num = strtoul(strsep(&ctype, "/"), &end, 10) };

	for (u32 i = 0; i < ARRAY_SIZE(classes) && end == name; i++) {
		if (!strcmp(name, classes[i].name)) {
			obj.class_num = classes[i].class_num;
			obj.ctype_v4 = classes[i].ctype_v4;
			obj.ctype_v6 = classes[i].ctype_v6;
			end = strchr(name, 0);
		}
	}
	if (*end)
		FAIL("not an object: \"%s\"", name);
	if (ctype) {
		obj.ctype_v4 = atoi(ctype);
		obj.ctype_v6 = obj.ctype_v4;
	}
	return obj;
}

static void read_body(struct object *obj, char *tokens)
{
	obj->bytes = arena + arena_used;
	put(obj, (u8[]){ 0, 0, obj->class_num, obj->ctype_v4 }, 4);
	for (char *token; (token = strtok_r(tokens, " ", &tokens));)
		put_token(obj, token);
	obj->bytes[0] = obj->len >> 8;
	obj->bytes[1] = obj->len;
}

static void remove_class(u8 class_num)
{
	u32 kept = 0;

	for (u32 i = 0; i < n_objects; i++)
		if (objects[i].class_num != class_num)
			objects[kept++] = objects[i];
	n_objects = kept;
}

static void place(const struct object *obj, bool first)
{
	u32 at = 0;

	EXPECT(n_objects < OBJECTS_MAX);
	if (first)
		memmove(objects + 1, objects, n_objects++ * sizeof(*obj));
	while (!first && at < n_objects &&
	       (objects[at].class_num != obj->class_num || objects[at].edit == obj->edit))
		at++;
	objects[at] = *obj;
	n_objects += at == n_objects;
}

static void read_object(char *text, u32 edit, u8 *flags)
{
	char *name = strtok_r(text, " ", &text);
	struct object obj;

	if (!name)
		return;
	if (!strcmp(name, "capable")) {
		*flags |= 1;
	} else if (*name == '-') {
		remove_class(object_named(name + 1).class_num);
	} else {
		obj = object_named(name + (*name == '^'));
		obj.edit = edit;
		read_body(&obj, text);
		place(&obj, *name == '^');
	}
}

u32 sim_assemble(u8 *buf, u32 size, u8 *flags, const char *format, va_list args)
{
	char *text, *rest, *part;
	u32 len = 0;

	EXPECT(vasprintf(&text, format, args) >= 0);
	n_objects = 0;
	arena_used = 0;
	rest = text;
	for (u32 edit = 0; (part = strsep(&rest, "|")); edit++)
		while (part)
			read_object(strsep(&part, ";"), edit, flags);
	free(text);
	for (u32 i = 0; i < n_objects; i++) {
		EXPECT(len + objects[i].len <= size);
		memcpy(buf + len, objects[i].bytes, objects[i].len);
		len += objects[i].len;
	}
	return len;
}
