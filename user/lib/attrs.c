// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "lib/attrs.h"
#include "lib/secret.h"

#define DEVICES_REMEMBERED	256

struct writer {
	struct nlmsghdr *message;
	size_t size;
	struct fault *fault;
};

static int too_large(struct writer *w)
{
	return fault_set(w->fault, EMSGSIZE, "the request is too large");
}

static int put(struct writer *w, uint16_t attr, const void *data, size_t len)
{
	return mnl_attr_put_check(w->message, w->size, attr, len, data) ? 0 : too_large(w);
}

static int put_number(struct writer *w, uint16_t attr, unsigned int size, uint64_t v)
{
	uint32_t v32 = v;
	uint16_t v16 = v;
	uint8_t v8 = v;

	switch (size) {
	case 0:
		return v ? put(w, attr, "", 0) : 0;
	case sizeof(v8):
		return put(w, attr, &v8, size);
	case sizeof(v16):
		return put(w, attr, &v16, size);
	case sizeof(v32):
		return put(w, attr, &v32, size);
	default:
		return put(w, attr, &v, sizeof(v));
	}
}

static int put_addr(struct writer *w, const struct field *field, const struct val_addr *addr)
{
	int err = put(w, field->attr, addr->bytes, addr_size(addr));

	if (err || !field->extra_attr)
		return err;
	return put_number(w, field->extra_attr, sizeof(uint8_t), addr->prefix_len);
}

static int put_secret(struct writer *w, const struct field *field, const char *path)
{
	struct secret secret;
	int err = secret_read(&secret, path, w->fault);

	if (!err)
		err = put(w, field->attr, secret.bytes, secret.len);
	secret_wipe(&secret);
	return err;
}

static int put_text(struct writer *w, const struct field *field, const struct val_text *text)
{
	if (field->flags & F_SECRET)
		return put_secret(w, field, text->s);
	return put(w, field->attr, text->s, text->len + !(field->flags & F_BINARY));
}

static int put_dev(struct writer *w, const struct field *field, const struct val_dev *dev)
{
	uint32_t ifindex = dev->ifindex ?: if_nametoindex(dev->name);

	if (!ifindex)
		return fault_set(w->fault, ENXIO,
				 "there is no device \"%s\"; \"ip link\" lists them", dev->name);
	return put_number(w, field->attr, sizeof(ifindex), ifindex);
}

static int put_record(struct writer *w, const struct schema *schema, const void *record,
		      unsigned int flags);

static int put_nest(struct writer *w, const struct field *field, const void *record)
{
	struct nlattr *nest = mnl_attr_nest_start_check(w->message, w->size, field->attr);
	int err;

	if (!nest)
		return too_large(w);
	err = put_record(w, field->schema, record, 0);
	mnl_attr_nest_end(w->message, nest);
	return err;
}

static int put_item(struct writer *w, const struct field *field, const void *item)
{
	switch (field->type->kind) {
	case KIND_NUM:
		return put_number(w, field->attr, field_attr_size(field),
				  ((const struct val_num *)item)->v);
	case KIND_ADDR:
		return put_addr(w, field, item);
	case KIND_TEXT:
		return put_text(w, field, item);
	case KIND_DEV:
		return put_dev(w, field, item);
	default:
		return put_nest(w, field, item);
	}
}

static int put_record(struct writer *w, const struct schema *schema, const void *record,
		      unsigned int flags)
{
	const struct field *field;
	int err = 0;

	schema_for_each(field, schema) {
		if (!field->attr || (flags && !(field->flags & flags)))
			continue;
		for (uint32_t i = 0; !err && i < field_count(field, record); i++)
			err = put_item(w, field, field_item(field, record, i));
	}
	return err;
}

int attrs_put(struct nlmsghdr *message, size_t size, const struct schema *schema,
	      const void *record, unsigned int flags, struct fault *fault)
{
	struct writer w = { message, size, fault };

	return put_record(&w, schema, record, flags);
}

int attrs_put_resets(struct nlmsghdr *message, size_t size, const struct schema *schema,
		     const void *record, struct fault *fault)
{
	struct writer w = { message, size, fault };
	const struct field *field;
	int err = 0;

	schema_for_each(field, schema) {
		const struct val_head *head = field_head(field, record);

		if (!err && schema->reset_attr && (head->set || head->reset) &&
		    !field_count(field, record))
			err = put_number(&w, schema->reset_attr, sizeof(uint32_t), field->attr);
	}
	return err;
}

static struct device {
	uint32_t ifindex;
	unsigned long generation;
	char name[IF_NAMESIZE];
} devices[DEVICES_REMEMBERED];
static unsigned long generation = 1;

void attrs_forget_devices(void)
{
	generation++;
}

/* A device that has gone keeps its last name: events about it come after it. */
static void name_device(struct val_dev *dev)
{
	struct device *known = &devices[dev->ifindex % DEVICES_REMEMBERED];

	if (known->ifindex != dev->ifindex || !known->generation) {
		*known = (struct device){ .ifindex = dev->ifindex };
		snprintf(known->name, sizeof(known->name), "if%u", dev->ifindex);
	}
	if (known->generation != generation && if_indextoname(dev->ifindex, dev->name))
		memcpy(known->name, dev->name, sizeof(known->name));
	known->generation = generation;
	memcpy(dev->name, known->name, sizeof(dev->name));
}

static int get_number(const struct nlattr *attr, uint64_t *v)
{
	switch (mnl_attr_get_payload_len(attr)) {
	case 0:
		*v = 1;
		return 0;
	case sizeof(uint8_t):
		*v = mnl_attr_get_u8(attr);
		return 0;
	case sizeof(uint16_t):
		*v = mnl_attr_get_u16(attr);
		return 0;
	case sizeof(uint32_t):
		*v = mnl_attr_get_u32(attr);
		return 0;
	case sizeof(uint64_t):
		*v = mnl_attr_get_u64(attr);
		return 0;
	default:
		return -EBADMSG;
	}
}

static int get_addr(const struct nlattr *attr, const struct nlattr *prefix_len,
		    struct val_addr *addr)
{
	uint64_t len;

	if (addr_from_bytes(addr, mnl_attr_get_payload(attr), mnl_attr_get_payload_len(attr)))
		return -EBADMSG;
	/* A route from the wire may have any length. */
	if (prefix_len && !get_number(prefix_len, &len) && len < addr->prefix_len)
		addr->prefix_len = len;
	return 0;
}

static int get_text(const struct field *field, const struct nlattr *attr, struct val_text *text)
{
	const char *s = mnl_attr_get_payload(attr);
	size_t len = mnl_attr_get_payload_len(attr);

	return val_text_set(text, s, field->flags & F_BINARY ? len : strnlen(s, len));
}

static int get_dev(const struct nlattr *attr, const struct nlattr *name, struct val_dev *dev)
{
	if (mnl_attr_validate(attr, MNL_TYPE_U32))
		return -EBADMSG;
	dev->ifindex = mnl_attr_get_u32(attr);
	if (name && !mnl_attr_validate(name, MNL_TYPE_NUL_STRING))
		snprintf(dev->name, sizeof(dev->name), "%s", mnl_attr_get_str(name));
	else
		name_device(dev);
	return 0;
}

static int get_item(const struct field *field, const struct nlattr *attr,
		    const struct nlattr *extra, void *item)
{
	switch (field->type->kind) {
	case KIND_NUM:
		return get_number(attr, &((struct val_num *)item)->v);
	case KIND_ADDR:
		return get_addr(attr, extra, item);
	case KIND_TEXT:
		return get_text(field, attr, item);
	case KIND_DEV:
		return get_dev(attr, extra, item);
	default:
		return attrs_get(mnl_attr_get_payload(attr), mnl_attr_get_payload_len(attr),
				 field->schema, item);
	}
}

const struct nlattr *attrs_find(const void *attrs, size_t len, uint16_t type)
{
	const struct nlattr *attr;

	attrs_for_each(attr, attrs, len)
		if (mnl_attr_get_type(attr) == type)
			return attr;
	return NULL;
}

const struct field *attrs_field(const struct schema *schema, uint16_t type)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (field->attr == type)
			return type ? field : NULL;
	return NULL;
}

int attrs_get(const void *attrs, size_t len, const struct schema *schema, void *record)
{
	const struct nlattr *attr;

	attrs_for_each(attr, attrs, len) {
		const struct field *field = attrs_field(schema, mnl_attr_get_type(attr));
		const struct nlattr *extra = NULL;
		void *item;
		int err;

		if (!field)
			continue;
		if (field->extra_attr)
			extra = attrs_find(attrs, len, field->extra_attr);
		item = field_add(field, record);
		err = item ? get_item(field, attr, extra, item) : -ENOMEM;
		if (err)
			return err;
	}
	return 0;
}
