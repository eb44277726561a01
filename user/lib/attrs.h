/* SPDX-License-Identifier: GPL-2.0 */
/* Records as netlink attributes. */
#ifndef RSVP_LIB_ATTRS_H
#define RSVP_LIB_ATTRS_H

#include <libmnl/libmnl.h>

#include "lib/record.h"

#define attrs_for_each(attr, attrs, len)				\
	for ((attr) = (attrs);						\
	     mnl_attr_ok((attr), (const char *)(attrs) + (len) - (const char *)(attr)); \
	     (attr) = mnl_attr_next(attr))

/* Return NULL if there is none of that type. */
const struct nlattr *attrs_find(const void *attrs, size_t len, uint16_t type);
const struct field *attrs_field(const struct schema *schema, uint16_t type);

/* Appends the fields that have one of @flags (0: all), within @size bytes. */
int attrs_put(struct nlmsghdr *message, size_t size, const struct schema *schema,
	      const void *record, unsigned int flags, struct fault *fault);
/* Names the settings that return to their defaults, and the lists to empty. */
int attrs_put_resets(struct nlmsghdr *message, size_t size, const struct schema *schema,
		     const void *record, struct fault *fault);
/* Fills a zeroed record. Skips attributes that are newer than the schema. */
int attrs_get(const void *attrs, size_t len, const struct schema *schema, void *record);

/* Devices' names are remembered until this is called. */
void attrs_forget_devices(void);

#endif
