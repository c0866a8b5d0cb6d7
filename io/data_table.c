#include "io/data_table.h"

#include <ctype.h>
#include <string.h>

#include "core/memory.h"
#include "core/vec.h"
#include "io/table_lines.h"
#include "io/text.h"

enum { MAX_HEADING_LINES = 8 };

/* Knows "H (A/m)", "H [A/m]", "H / A/m", "H in A/m", "H, A/m", "H_A_per_m" and a bare "A/m". */
static Column column_of(const char *heading) {
  Column column = {.heading = copy_text(heading), .name = copy_text(heading)};
  char *name = column.name, *end = name + strlen(name),
       *open = end > name && strchr(")]", end[-1]) ? strpbrk(name, "([") : NULL;
  if (open) {
    end[-1] = *open = '\0';
    column.unit = unit_find_spelled(open + 1);
    if (!column.unit) column.unit = unit_find_any_case(open + 1);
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
  for (line = line_trimmed(line); line_is_comment(line);)
    line = line_trimmed((Line){line.start + 1, line.end, 0});
  line_split(line, separator, cells);
  for (const char *other = SEPARATORS; cells->count != count && *other; other++) {
    line_split(line, *other, cells);
  }
  if (cells->count == count) return true;
  /* Two or more spaces part headings that have spaces of their own. */
  char *copy = strndup(line.start, (size_t)(line.end - line.start));
  for (char *at = copy; (at = strstr(at, "  "));) {
    for (*at++ = '\t'; *at == ' ';) at++;
  }
  line_split((Line){copy, copy + strlen(copy), 0}, '\t', cells);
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

static bool reject_word(const DataTable *table, int line, const char *word, Error *error) {
  return FAIL_AT(error, ((Origin){table->path, line}),
                 "'%s' is not a number; correct it, or start the line with # to make it a comment",
                 word);
}

static bool add_row(DataTable *table, const Cells *cells, int line, Rows *rows, Error *error) {
  Origin origin = {table->path, line};
  int word = cells_first_word(cells), columns = table->column_count;
  if (word >= 0) return reject_word(table, line, cells->text[word], error);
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
    cell_number(text, &table->values[table->row_count * columns + c]);
    if (strchr(text, ',')) rows->comma_line = line;
    if (strchr(text, '.')) rows->point_line = line;
  }
  table->lines[table->row_count++] = line;
  return !rows->comma_line || !rows->point_line ||
         FAIL_AT(error, origin,
                 "the numbers hold both commas (line %d) and points (line %d), so one may mark "
                 "thousands; use one decimal mark and no other",
                 rows->comma_line, rows->point_line);
}

/* The line above the rows is a spoiled row if it has a cell for each column, and either holds a
 * number or stands below the heading without being a line of units. */
static bool check_line_above(const DataTable *table, Line line, char separator, Cells *cells,
                             Error *error) {
  line_split(line_before_comment(line), separator, cells);
  int word = cells_first_word(cells);
  if (cells->count != table->column_count || word < 0) return true;
  bool is_title =
      separator == ' ' && !isdigit((unsigned char)cells->text[0][strspn(cells->text[0], "+-.")]);
  bool below_heading = table->heading_line < line.number && !holds_units_only(cells);
  return (!below_heading && (cells_count_numbers(cells) == 0 || is_title)) ||
         reject_word(table, line.number, cells->text[word], error);
}

static bool reject_numberless(const DataTable *table, Error *error) {
  return FAIL_AT(error, ((Origin){table->path, 1}),
                 "no line holds two or more numbers and no other words; part the columns by "
                 "commas, semicolons, tabs or spaces, and put units in the heading");
}

static bool parse_lines(DataTable *table, const char *text, Cells *cells, Error *error) {
  char separator = lines_find_separator(text, cells);
  if (!separator) return reject_numberless(table, error);
  Line above[MAX_HEADING_LINES];
  int above_count = 0;
  Rows rows = {0};
  bool is_note[MAX_TABLE_COLUMNS];
  int notes_end = lines_find_notes(text, separator, cells, is_note);
  for (Line line = {0}; line_next(text, &line);) {
    if (line_is_empty(line) || (table->columns && line_is_empty(line_before_comment(line))))
      continue;
    line_split(line_before_comment(line), separator, cells);
    for (int c = 0; c < min_int(notes_end, cells->count); c++) {
      if (is_note[c]) *cells->text[c] = '\0';
    }
    if (!table->columns &&
        (cells->count < 2 || cells_first_word(cells) >= 0 || cells_count_numbers(cells) == 0)) {
      above[above_count++ % MAX_HEADING_LINES] = line;
      continue;
    }
    if (cells->count > MAX_TABLE_COLUMNS) {
      return FAIL_AT(error, ((Origin){table->path, line.number}),
                     "this row passes the limit of %d columns; put one point on each line",
                     MAX_TABLE_COLUMNS);
    }
    if (!table->columns) {
      table->columns = NEW(Column, table->column_count = max_int(cells->count, notes_end));
      for (int c = 0; c < table->column_count; c++) table->columns[c] = column_of("");
      table->heading_line = line.number;
    }
    if (!add_row(table, cells, line.number, &rows, error)) return false;
  }
  if (!table->columns) return reject_numberless(table, error);
  find_headings(table, above, above_count, separator, cells);
  return !above_count || check_line_above(table, above[(above_count - 1) % MAX_HEADING_LINES],
                                          separator, cells, error);
}

static bool data_table_parse(DataTable *table, const char *text, const char *path, Error *error) {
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
