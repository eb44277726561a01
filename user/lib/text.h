/* SPDX-License-Identifier: GPL-2.0 */
/* UTF-8, and making any bytes fit to print. */
#ifndef RSVP_LIB_TEXT_H
#define RSVP_LIB_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_MAX		4
/* Room for @len bytes at their worst, and the NUL. */
#define TEXT_ESCAPED_SIZE(len)	(4 * (len) + 1)

/* Returns the length of the character at @s, or 0 if it is not valid UTF-8. */
size_t utf8_decode(const char *s, size_t len, uint32_t *code);
size_t utf8_encode(uint32_t code, char *buf);

/* Whether a character moves the cursor, reorders text or cannot be seen. */
bool text_is_control(uint32_t code);

/*
 * Copies @s, writing control characters and bytes that are not UTF-8 as \xNN.
 * What does not fit is left out. Returns the length of the copy.
 */
size_t text_escape(char *buf, size_t size, const char *s, size_t len);
/* Copies @s, with U+FFFD for each byte that is not UTF-8. */
size_t text_repair(char *buf, size_t size, const char *s, size_t len);

/* The number of characters in valid UTF-8. */
size_t text_width(const char *s);

#endif
