/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Aligned columns for the output layer. The first rows are held back and set
 * the widths; later ones are printed at once, and widen a column if they must.
 */
#ifndef RSVP_LIB_TABLE_H
#define RSVP_LIB_TABLE_H

#include <stdbool.h>
#include <stdio.h>

#define TABLE_COLUMNS_MAX	24
#define TABLE_ROWS_HELD		1000

struct table {
	FILE *file;
	unsigned int indent;
	char *headings[TABLE_COLUMNS_MAX];
	unsigned int widths[TABLE_COLUMNS_MAX];
	unsigned int column, n_rows;
	size_t owed;		/* spaces before the next cell */
	bool streaming;
	/* The rows held back: a tab ends each cell, and a newline each row. */
	FILE *held;
	char *held_text;
	size_t held_len;
};

void table_begin(struct table *table, FILE *file, unsigned int indent);
/* @text is valid UTF-8 without control characters. */
void table_cell(struct table *table, const char *key, const char *text);
void table_end_row(struct table *table);
void table_end(struct table *table);

#endif
