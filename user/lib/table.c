// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lib/table.h"
#include "lib/text.h"

#define COLUMN_GAP	2
/* One huge cell pushes its own row aside, not every row. */
#define WIDTH_MAX	48

void table_begin(struct table *table, FILE *file, unsigned int indent)
{
	*table = (struct table){ .file = file, .indent = indent, .owed = indent };
	table->held = open_memstream(&table->held_text, &table->held_len);
	table->streaming = !table->held;
}

static size_t widen(struct table *table, const char *text)
{
	size_t width = text_width(text);

	if (width > table->widths[table->column] && width <= WIDTH_MAX)
		table->widths[table->column] = width;
	return width;
}

static void print_cell(struct table *table, const char *text)
{
	size_t width = widen(table, text), room = table->widths[table->column++];

	for (; table->owed; table->owed--)
		putc_unlocked(' ', table->file);
	fputs_unlocked(text, table->file);
	table->owed = COLUMN_GAP + (room > width ? room - width : 0);
}

static void print_row_end(struct table *table)
{
	putc_unlocked('\n', table->file);
	table->column = 0;
	table->owed = table->indent;
}

static void release_held_rows(struct table *table)
{
	char *rows, *row, *cell;

	fclose(table->held);
	table->streaming = true;

	for (int i = 0; i < TABLE_COLUMNS_MAX && table->headings[i]; i++)
		print_cell(table, table->headings[i]);
	if (table->column)
		print_row_end(table);

	rows = table->held_text;
	while ((row = strsep(&rows, "\n")) && rows) {
		while ((cell = strsep(&row, "\t")) && row)
			print_cell(table, cell);
		print_row_end(table);
	}
	free(table->held_text);
}

static void add_heading(struct table *table, const char *key)
{
	char *heading = strdup(key ?: "");

	if (!heading)
		return;
	for (char *c = heading; *c; c++)
		*c = (char)(*c == '_' ? '-' : toupper((unsigned char)*c));
	table->headings[table->column] = heading;
	widen(table, heading);
}

void table_cell(struct table *table, const char *key, const char *text)
{
	if (table->column == TABLE_COLUMNS_MAX)
		return;
	if (table->streaming) {
		print_cell(table, text);
		return;
	}
	if (!table->headings[table->column])
		add_heading(table, key);
	widen(table, text);
	fprintf(table->held, "%s\t", text);
	table->column++;
}

void table_end_row(struct table *table)
{
	if (table->streaming) {
		print_row_end(table);
		return;
	}
	fputc('\n', table->held);
	table->column = 0;
	if (++table->n_rows == TABLE_ROWS_HELD)
		release_held_rows(table);
}

void table_end(struct table *table)
{
	if (!table->streaming)
		release_held_rows(table);
	for (int i = 0; i < TABLE_COLUMNS_MAX; i++)
		free(table->headings[i]);
}
