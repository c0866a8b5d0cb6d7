#include "io/table_lines.h"

#include <stdio.h>
#include <string.h>

#include "core/memory.h"
#include "core/vec.h"
#include "io/text.h"

static bool is_blank(char c) { return c == ' ' || c == '\t'; }

Line line_trimmed(Line line) {
  while (line.start < line.end && is_blank(*line.start)) line.start++;
  while (line.start < line.end && is_blank(line.end[-1])) line.end--;
  return line;
}

static void copy_cell(Line cell, char *text) {
  cell = line_trimmed(cell);
  if (cell.end - cell.start >= 2 && *cell.start == '"' && cell.end[-1] == '"') {
    cell = line_trimmed((Line){cell.start + 1, cell.end - 1, 0});
  }
  int length = min_int((int)(cell.end - cell.start), MAX_CELL - 1);
  while (length > 0 && cell.start + length < cell.end && (cell.start[length] & 0xc0) == 0x80) {
    length--; /* whole characters */
  }
  *(char *)mempcpy(text, cell.start, (size_t)length) = '\0';
}

/* Between spaces, a unit in brackets stays with the word before it. */
static bool ends_cell(const char *at, const char *end, char separator) {
  if (separator != ' ') return *at == separator;
  return is_blank(*at) && at + 1 < end && !is_blank(at[1]) && at[1] != '(' && at[1] != '[';
}

void line_split(Line line, char separator, Cells *cells) {
  if (separator == ' ') line = line_trimmed(line);
  bool quoted = false;
  int count = cells->count = 0, depth = 0;
  for (const char *at = line.start, *start = at; at <= line.end && count <= MAX_TABLE_COLUMNS;
       at++) {
    if (at < line.end) {
      quoted ^= *at == '"';
      depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
      if (quoted || depth > 0 || !ends_cell(at, line.end, separator)) continue;
    }
    copy_cell((Line){start, at, 0}, cells->text[count]);
    if (*cells->text[count++]) cells->count = count;
    start = at + 1;
  }
}

bool cell_number(const char *cell, double *value) {
  char text[MAX_CELL];
  bool minus = strncmp(cell, "\u2212", 3) == 0;
  snprintf(text, sizeof text, "%s%s", minus ? "-" : "", cell + (minus ? 3 : 0));
  char *comma = strchr(text, ',');
  if (comma) *comma = '.';
  *value = NAN;
  return !*text || (strlen(cell) < MAX_CELL - 1 && text_is_number(text, value));
}

int cells_first_word(const Cells *cells) {
  double value;
  for (int i = 0; i < cells->count; i++) {
    if (!cell_number(cells->text[i], &value)) return i;
  }
  return -1;
}

int cells_count_numbers(const Cells *cells) {
  int count = 0;
  double value;
  for (int i = 0; i < cells->count; i++)
    count += *cells->text[i] && cell_number(cells->text[i], &value);
  return count;
}

/* Of a spreadsheet's fault such as #DIV/0!, which only looks like a comment; else 0. */
static size_t fault_length(const char *at) {
  static const char *const faults[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
  for (int i = 0; *at == '#' && i < COUNT_OF(faults); i++) {
    if (strncmp(at, faults[i], strlen(faults[i])) == 0) return strlen(faults[i]);
  }
  return 0;
}

bool line_is_comment(Line line) {
  line = line_trimmed(line);
  return line.start < line.end && line_before_comment(line).end == line.start;
}

Line line_before_comment(Line line) {
  const char *at = line.start;
  while (at < line.end && (!strchr("#%!", *at) || fault_length(at)))
    at += *at == '#' ? fault_length(at) : 1;
  return (Line){line.start, at < line.end ? at : line.end, line.number};
}

bool line_is_empty(Line line) {
  while (line.start < line.end && strchr(" \t;,\"", *line.start)) line.start++;
  return line.start == line.end;
}

bool line_next(const char *text, Line *line) {
  if (line->end && !*line->end) return false;
  const char *start = line->end ? line->end + 1 : text;
  *line = (Line){start, strchrnul(start, '\n'), line->number + 1};
  return true;
}

char lines_find_separator(const char *text, Cells *cells) {
  enum { ENOUGH = 200 };
  int scores[COUNT_OF(SEPARATORS)] = {0}, best = 0;
  for (Line line = {0}; line_next(text, &line) && scores[best] < ENOUGH;) {
    for (int s = 0; SEPARATORS[s]; s++) {
      line_split(line_before_comment(line), SEPARATORS[s], cells);
      scores[s] +=
          cells->count >= 2 && cells_first_word(cells) < 0 ? 2 : cells_count_numbers(cells) >= 2;
    }
    for (int s = best = 0; SEPARATORS[s]; s++) best = scores[s] > scores[best] ? s : best;
  }
  return (char)(scores[best] ? SEPARATORS[best] : 0);
}

int lines_find_notes(const char *text, char separator, Cells *cells, bool *is_note) {
  int words[MAX_TABLE_COLUMNS + 1] = {0}, end = 0;
  double value;
  for (Line line = {0}; line_next(text, &line);) {
    line_split(line_before_comment(line), separator, cells);
    for (int c = 0, is_row = cells_count_numbers(cells) >= 2; is_row && c < cells->count; c++) {
      if (*cells->text[c] && words[c] >= 0)
        words[c] = cell_number(cells->text[c], &value) ? -1 : words[c] + 1;
    }
  }
  for (int c = 0; c < MAX_TABLE_COLUMNS; c++) {
    is_note[c] = words[c] >= 2 && separator != ' ';
    if (is_note[c]) end = c + 1;
  }
  return end;
}
