/* SPDX-License-Identifier: GPL-2.0 */
/* What happened to an LSP, and what to do about it, in words. */
#ifndef RSVP_REASON_H
#define RSVP_REASON_H

#include <stdint.h>

/* @reason is an enum rsvp_reason; @code and @value are those of an ERROR_SPEC. */
const char *reason_words(uint64_t reason, uint8_t code, uint16_t value);
const char *reason_error_words(uint8_t code, uint16_t value);
/* NULL if there is nothing to do. */
const char *reason_advice(uint64_t reason, uint8_t code, uint16_t value);

#endif
