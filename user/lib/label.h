/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How labels are spelled. Besides numbers, these are understood everywhere:
 *
 *	193.1THz, 193.15THz/50GHz	the DWDM grids; 100 GHz unless named (RFC 6205 3.2)
 *	1471nm				the CWDM grid (RFC 6205 3.3)
 *	1,0,0,0,0			a time slot as S,U,K,L,M (RFC 4606 3)
 */
#ifndef RSVP_LIB_LABEL_H
#define RSVP_LIB_LABEL_H

#include <stdbool.h>
#include <stdint.h>

/* RFC 3471 3.1.1. A label means something only with its switching type. */
enum switching {
	SWITCHING_PSC	= 1,
	SWITCHING_PSC4	= 4,
	SWITCHING_L2SC	= 51,
	SWITCHING_TDM	= 100,
	SWITCHING_LSC	= 150,
	SWITCHING_FSC	= 200,
};

static inline bool switching_is_circuit(uint64_t switching)
{
	return switching > SWITCHING_PSC4;
}

/* Labels from @first to @last, @step apart. */
struct label_run {
	uint32_t first, last, step;
};

/* Returns 0 or -EINVAL. */
int label_parse(const char *word, uint32_t *label);
/*
 * LABEL or FIRST-LAST. Returns how many runs that is, or -EINVAL: a grid's
 * labels are not in order across its anchor.
 */
int label_range_parse(const char *word, struct label_run runs[2]);

/* Fill and return a buffer of VALUE_SIZE. What they write parses back. */
char *label_format(char *buf, uint32_t label, unsigned int switching);
char *label_range_format(char *buf, uint32_t first, uint32_t last, unsigned int switching);
/* The same for reading only: a wavelength with a laser's id is no bare number. */
char *label_describe(char *buf, uint32_t label, unsigned int switching);

#endif
