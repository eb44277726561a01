/* SPDX-License-Identifier: GPL-2.0 */
/* Words for the protocol's numbers. Each is NULL for a number it lacks. */
#ifndef RSVP_WIRE_NAMES_H
#define RSVP_WIRE_NAMES_H

#include "wire/message.h"

const char *rsvp_msg_type_name(u8 type);
const char *rsvp_class_name(u8 class_num);
const char *rsvp_parse_result_name(enum rsvp_parse_result result);
const char *rsvp_error_code_name(u8 code);
const char *rsvp_error_value_name(u8 code, u16 value);

/* The most exact words that there are for an error. Never NULL. */
const char *rsvp_error_text(u8 code, u16 value);

#endif
