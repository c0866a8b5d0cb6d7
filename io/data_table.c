#include "io/data_table.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "core/memory.h"
#include "core/vec.h"
#include "io/text.h"

enum { MAX_CELL = 120, MAX_HEADING_LINES = 8 };
static const char SEPARATORS[] = ";\t, "; /* in order of preference */

typedef struct {
  const char *start, *end;
  int number;
} Line;

typedef struct {
  char text[MAX_TABLE_COLUMNS + 1][MAX_CELL];
  int count; /* without empty ones at the end */
} Cells;

static bool is_blank(char c) { return c == ' ' || c == '\t'; }

static Line trimmed(Line line) {
  while (line.start < line.end && is_blank(*line.start)) line.start++;
  while (line.start < line.end && is_blank(line.end[-1])) line.end--;
  return line;
}

static void copy_cell(Line cell, char *text) {
  cell = trimmed(cell);
  if (cell.end - cell.start >= 2 && *cell.start == '"' && cell.end[-1] == '"') {
    cell = trimmed((Line){cell.start + 1, cell.end - 1, 0});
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

static void split(Line line, char separator, Cells *cells) {
  if (separator == ' ') line = trimmed(line);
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

static bool parse_number(const char *cell, double *value) {
  char text[MAX_CELL];
  bool minus = strncmp(cell, "\u2212", 3) == 0;
  snprintf(text, sizeof text, "%s%s", minus ? "-" : "", cell + (minus ? 3 : 0));
  char *comma = strchr(text, ',');
  if (comma) *comma = '.';
  *value = NAN;
  return !*text || (strlen(cell) < MAX_CELL - 1 && text_is_number(text, value));
}

/* The first cell that is no number, or -1. */
static int first_word(const Cells *cells) {
  double value;
  for (int i = 0; i < cells->count; i++) {
    if (!parse_number(cells->text[i], &value)) return i;
  }
  return -1;
}

static bool is_comment(Line line) {
  line = trimmed(line);
  return line.start < line.end && strchr("#%!", *line.start);
}

static Line before_comment(Line line) {
  const char *at = line.start;
  while (at < line.end && !strchr("#%!", *at)) at++;
  return (Line){line.start, at, line.number};
}

static bool is_empty(Line line) {
  while (line.start < line.end && strchr(" \t;,\"", *line.start)) line.start++;
  return line.start == line.end;
}

static bool next_line(const char *text, Line *line) {
  if (line->end && !*line->end) return false;
  const char *start = line->end ? line->end + 1 : text;
  *line = (Line){start, strchrnul(start, '\n'), line->number + 1};
  return true;
}

/* The separator that makes the most lines into two or more numbers; 0 if none does. */
static char find_separator(const char *text, Cells *cells) {
  enum { ENOUGH = 200 };
  int scores[COUNT_OF(SEPARATORS)] = {0}, best = 0;
  for (Line line = {0}; next_line(text, &line) && scores[best] < ENOUGH;) {
    for (int s = 0; SEPARATORS[s]; s++) {
      split(before_comment(line), SEPARATORS[s], cells);
      scores[s] += cells->count >= 2 && first_word(cells) < 0;
    }
    for (int s = best = 0; SEPARATORS[s]; s++) best = scores[s] > scores[best] ? s : best;
  }
  return (char)(scores[best] ? SEPARATORS[best] : 0);
}

/* Knows "H (A/m)", "H [A/m]", "H / A/m", "H in A/m", "H, A/m", "H_A_per_m" and a bare "A/m". */
static Column column_of(const char *heading) {
  Column column = {.heading = copy_text(heading), .name = copy_text(heading)};
  char *name = column.name, *end = name + strlen(name),
       *open = end > name && strchr(")]", end[-1]) ? strpbrk(name, "([") : NULL;
  if (open) {
    end[-1] = *open = '\0';
    column.unit = unit_find_spelled(open + 1);
    if (!column.unit && open[1] && strcmp(open + 1, "-") != 0) {
      column.odd_unit = copy_text(open + 1);
    }
  } else if (strlen(name) > 1 && (column.unit = unit_find_spelled(name))) {
    *name = '\0';
  }
  for (char *at = name; !open && *at && !column.unit; at++) {
    if (strchr(" _/,", *at) && (column.unit = unit_find_spelled(at + 1))) *at = '\0';
  }
  for (end = name + strlen(name); end > name && strchr(" _/,", end[-1]);) *--end = '\0';
  if (end - name > 3 && strcmp(end - 3, " in") == 0) end[-3] = '\0';
  return column;
}

static void column_free(Column *column) {
  free(column->heading);
  free(column->name);
  free(column->odd_unit);
}

static void set_heading(Column *column, const char *heading) {
  Column made = column_of(heading);
  column_free(column);
  *column = made;
}

static bool split_heading(Line line, char separator, int count, Cells *cells) {
  for (line = trimmed(line); is_comment(line);) line = trimmed((Line){line.start + 1, line.end, 0});
  split(line, separator, cells);
  for (const char *other = SEPARATORS; cells->count != count && *other; other++) {
    split(line, *other, cells);
  }
  if (cells->count == count) return true;
  /* Two or more spaces part headings that have spaces of their own. */
  char *copy = strndup(line.start, (size_t)(line.end - line.start));
  for (char *at = copy; (at = strstr(at, "  "));) {
    for (*at++ = '\t'; *at == ' ';) at++;
  }
  split((Line){copy, copy + strlen(copy), 0}, '\t', cells);
  free(copy);
  return cells->count == count;
}

static bool holds_units_only(const Cells *cells) {
  bool only = true;
  for (int i = 0; i < cells->count; i++) {
    Column column = column_of(cells->text[i]);
    only &= !*column.name || unit_find_spelled(column.name);
    column_free(&column);
  }
  return only;
}

/* The nearest line above the rows that has a cell for each column; it may have a line of units
 * under it. A title or comment may fit by chance, so one with a unit is preferred. */
static void find_headings(DataTable *table, const Line *above, int above_count, char separator,
                          Cells *cells) {
  bool units_found = false, named = false;
  for (int i = 0; i < min_int(above_count, MAX_HEADING_LINES); i++) {
    Line line = above[(above_count - 1 - i) % MAX_HEADING_LINES];
    if (!split_heading(line, separator, table->column_count, cells)) continue;
    bool units_only = holds_units_only(cells), has_unit = false;
    for (int c = 0; c < cells->count; c++) {
      Column column = column_of(cells->text[c]);
      has_unit |= column.unit != NULL;
      column_free(&column);
    }
    if (named && !has_unit) continue;
    for (int c = 0; c < table->column_count; c++) {
      const char *below = table->columns[c].heading;
      char *joined = units_found && *below ? text_format(strchr("([", *below) ? "%s %s" : "%s (%s)",
                                                         cells->text[c], below)
                                           : copy_text(cells->text[c]);
      set_heading(&table->columns[c], joined);
      free(joined);
    }
    table->heading_line = line.number;
    if (units_found || (has_unit && !units_only)) return;
    units_found = units_only;
    named = !units_only;
  }
}

typedef struct {
  int capacity, line_capacity;
  int comma_line, point_line; /* the last with each kind of decimal mark */
} Rows;

static bool add_row(DataTable *table, const Cells *cells, int line, Rows *rows, Error *error) {
  Origin origin = {table->path, line};
  int word = first_word(cells), columns = table->column_count;
  if (word >= 0) {
    return FAIL_AT(
        error, origin,
        "'%s' is not a number; correct it, or start the line with # to make it a comment",
        cells->text[word]);
  }
  if (cells->count > columns) {
    return FAIL_AT(error, origin,
                   "this row has %d values, but the first has %d; with decimal commas, part the "
                   "columns by semicolons",
                   cells->count, columns);
  }
  if (table->row_count >= MAX_TABLE_ROWS ||
      (long)table->row_count * columns > 16L * MAX_TABLE_ROWS) {
    return FAIL_AT(error, origin, "the table passes the limit of %d rows or %d cells; thin it out",
                   MAX_TABLE_ROWS, 16 * MAX_TABLE_ROWS);
  }
  RESERVE(table->lines, rows->line_capacity, table->row_count + 1);
  RESERVE(table->values, rows->capacity, (table->row_count + 1) * columns);
  for (int c = 0; c < columns; c++) {
    const char *text = c < cells->count ? cells->text[c] : "";
    parse_number(text, &table->values[table->row_count * columns + c]);
    if (strchr(text, ',')) rows->comma_line = line;
    if (strchr(text, '.')) rows->point_line = line;
  }
  table->lines[table->row_count++] = line;
  return !rows->comma_line || !rows->point_line ||
         FAIL_AT(error, origin,
                 "line %d has a comma in a number and line %d a point, so one may mark thousands; "
                 "use one decimal mark and no other",
                 rows->comma_line, rows->point_line);
}

/* A line above the rows that starts with a number, and has a cell for each column, is a spoiled
 * row. */
static bool check_line_above(const DataTable *table, Line line, char separator, Cells *cells,
                             Error *error) {
  split(before_comment(line), separator, cells);
  int word = first_word(cells), numbers = 0;
  double value;
  for (int c = 0; c < cells->count; c++) {
    numbers += isdigit((unsigned char)cells->text[c][strspn(cells->text[c], "+-.")]) &&
               !strchr(cells->text[c], ' ');
  }
  if (cells->count != table->column_count || word < 0 || numbers < cells->count ||
      (word == 0 && !parse_number(cells->text[1], &value))) {
    return true;
  }
  return FAIL_AT(error, ((Origin){table->path, line.number}),
                 "'%s' is not a number; correct it, or start the line with # to make it a comment",
                 cells->text[word]);
}

static bool parse_lines(DataTable *table, const char *text, Cells *cells, Error *error) {
  char separator = find_separator(text, cells);
  if (!separator) {
    return FAIL_AT(error, ((Origin){table->path, 1}),
                   "no line holds two or more numbers; part the columns by commas, semicolons, "
                   "tabs or spaces");
  }
  Line above[MAX_HEADING_LINES];
  int above_count = 0;
  Rows rows = {0};
  for (Line line = {0}; next_line(text, &line);) {
    if (is_empty(line) || (table->columns && is_empty(before_comment(line)))) continue;
    split(before_comment(line), separator, cells);
    if (!table->columns && (cells->count < 2 || first_word(cells) >= 0)) {
      above[above_count++ % MAX_HEADING_LINES] = line;
      continue;
    }
    if (cells->count > MAX_TABLE_COLUMNS) {
      return FAIL_AT(error, ((Origin){table->path, line.number}),
                     "this row passes the limit of %d columns; put one point on each line",
                     MAX_TABLE_COLUMNS);
    }
    if (!table->columns) {
      table->columns = NEW(Column, table->column_count = cells->count);
      for (int c = 0; c < cells->count; c++) table->columns[c] = column_of("");
      table->heading_line = line.number;
    }
    if (!add_row(table, cells, line.number, &rows, error)) return false;
  }
  if (above_count && !check_line_above(table, above[(above_count - 1) % MAX_HEADING_LINES],
                                       separator, cells, error)) {
    return false;
  }
  find_headings(table, above, above_count, separator, cells);
  return true;
}

bool data_table_parse(DataTable *table, const char *text, const char *path, Error *error) {
  *table = (DataTable){.path = copy_text(path)};
  Cells *cells = NEW(Cells, 1);
  bool parsed = parse_lines(table, text, cells, error);
  free(cells);
  return parsed;
}

bool data_table_read(DataTable *table, const char *path, Error *error) {
  *table = (DataTable){0};
  char *text = text_read(path, error);
  bool parsed = text && data_table_parse(table, text, path, error);
  free(text);
  return parsed;
}

void data_table_free(DataTable *table) {
  for (int c = 0; c < table->column_count; c++) column_free(&table->columns[c]);
  free(table->columns);
  free(table->values);
  free(table->lines);
  free(table->path);
  *table = (DataTable){0};
}

bool data_table_rename(DataTable *table, const char *const *headings, int count, Origin origin,
                       Error *error) {
  if (count != table->column_count) {
    return FAIL_AT(error, origin, "%d columns are named, but %s has %d; name each one", count,
                   table->path, table->column_count);
  }
  for (int c = 0; c < count; c++) set_heading(&table->columns[c], headings[c]);
  return true;
}

int data_table_find(const DataTable *table, const char *const *names) {
  for (; *names; names++) {
    for (int c = 0; c < table->column_count; c++) {
      if (strcasecmp(table->columns[c].name, *names) == 0) return c;
    }
  }
  return -1;
}

bool data_table_factor(const DataTable *table, int index, Quantity quantity, double *factor,
                       Error *error) {
  const Column *column = &table->columns[index];
  *factor = column->unit ? column->unit->si : 1;
  if (column->odd_unit) {
    return FAIL_AT(error, data_table_origin(table, -1),
                   "the unit '%s' of column '%s' is unknown; convert it to SI", column->odd_unit,
                   column->name);
  }
  return !column->unit || column->unit->quantity == quantity ||
         FAIL_AT(error, data_table_origin(table, -1),
                 "column '%s' must be %s, but its unit is %s; correct the heading", column->heading,
                 quantity_name(quantity), column->unit->symbol);
}
