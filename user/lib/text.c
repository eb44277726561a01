// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "lib/text.h"

#define REPLACEMENT_CHARACTER	0xfffd

static bool is_continuation(char byte)
{
	return (byte & 0xc0) == 0x80;
}

size_t utf8_decode(const char *s, size_t len, uint32_t *code)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint8_t lead = s[0];
	size_t n;

	*code = lead;
	if (lead < 0x80)
		return 1;
	if (lead < 0xc0 || lead >= 0xf8)
		return 0;
	n = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
	if (n > len)
		return 0;

	*code = lead & (0x7f >> n);
	for (size_t i = 1; i < n; i++) {
		if (!is_continuation(s[i]))
			return 0;
		*code = *code << 6 | (s[i] & 0x3f);
	}
	if (*code < smallest[n] || *code > 0x10ffff)
		return 0;
	return *code >= 0xd800 && *code <= 0xdfff ? 0 : n;
}

size_t utf8_encode(uint32_t code, char *buf)
{
	static const uint8_t lead[] = { 0, 0, 0xc0, 0xe0, 0xf0 };
	size_t n = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	for (size_t i = n - 1; i > 0; i--) {
		buf[i] = (char)(0x80 | (code & 0x3f));
		code >>= 6;
	}
	buf[0] = (char)(lead[n] | code);
	return n;
}

bool text_is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code <= 0x9f) || code == 0xad ||
	       code == 0x61c || (code >= 0x200b && code <= 0x200f) ||
	       (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2060 && code <= 0x206f) || code == 0xfeff;
}

/* Writes what stands for the character at @s; stores how much of @s that was. */
typedef size_t (*spell_fn)(char *buf, const char *s, size_t len, size_t *used);

static size_t spell_escaped(char *buf, const char *s, size_t len, size_t *used)
{
	uint32_t code;

	*used = utf8_decode(s, len, &code);
	if (*used && !text_is_control(code))
		return utf8_encode(code, buf);
	*used = 1;
	return snprintf(buf, UTF8_MAX + 1, "\\x%02x", (uint8_t)*s);
}

static size_t spell_repaired(char *buf, const char *s, size_t len, size_t *used)
{
	uint32_t code;

	*used = utf8_decode(s, len, &code);
	if (*used)
		return utf8_encode(code, buf);
	*used = 1;
	return utf8_encode(REPLACEMENT_CHARACTER, buf);
}

static size_t respell(char *buf, size_t size, const char *s, size_t len,
		      spell_fn spell)
{
	size_t done = 0;

	while (len) {
		char spelled[UTF8_MAX + 1];
		size_t used, n = spell(spelled, s, len, &used);

		if (done + n >= size)
			break;
		for (size_t i = 0; i < n; i++)
			buf[done++] = spelled[i];
		s += used;
		len -= used;
	}
	buf[done] = '\0';
	return done;
}

size_t text_escape(char *buf, size_t size, const char *s, size_t len)
{
	return respell(buf, size, s, len, spell_escaped);
}

size_t text_repair(char *buf, size_t size, const char *s, size_t len)
{
	return respell(buf, size, s, len, spell_repaired);
}

size_t text_width(const char *s)
{
	size_t width = 0;

	for (; *s; s++)
		width += !is_continuation(*s);
	return width;
}
