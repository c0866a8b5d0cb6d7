/* The lines and cells of a table's text. */
#ifndef MAGREF_IO_TABLE_LINES_H
#define MAGREF_IO_TABLE_LINES_H

#include "io/data_table.h"

enum { MAX_CELL = 120 };
#define SEPARATORS ";\t, " /* in order of preference */

typedef struct {
  const char *start, *end;
  int number;
} Line;

typedef struct {
  char text[MAX_TABLE_COLUMNS + 1][MAX_CELL];
  int count; /* without empty ones at the end */
} Cells;

Line line_trimmed(Line line);
void line_split(Line line, char separator, Cells *cells);
bool cell_number(const char *cell, double *value);
/* The first cell that is no number, or -1. */
int cells_first_word(const Cells *cells);
int cells_count_numbers(const Cells *cells);
bool line_is_comment(Line line);
Line line_before_comment(Line line);
bool line_is_empty(Line line);
bool line_next(const char *text, Line *line);
/* The separator that makes the most lines into two or more numbers; 0 if none does. */
char lines_find_separator(const char *text, Cells *cells);
/* Columns of notes: among the rows of numbers, they hold words in two or more and never a number.
 * Returns the end of the last. */
int lines_find_notes(const char *text, char separator, Cells *cells, bool *is_note);

#endif
