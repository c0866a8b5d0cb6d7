#include "io/read_sweep.h"

#include "core/memory.h"

/* Drops the last bits, so that a step of 0.1 gives 0.3 as the user would type it. */
static double tidy(double value, double span) {
  if (span == 0 || !isnormal(span)) return value;
  double digits = 13 - ceil(log10(span));
  return fabs(digits) > 22 ? value : round(value * pow(10, digits)) / pow(10, digits);
}

static bool read_range(const Reader *reader, Entry entry, SweepAxis *axis) {
  double from, to;
  int count, logarithmic = 0;
  Entry spacing = entry_of(entry.node, "spacing");
  if (!read_map(reader, entry, KEYS("from", "to", "points", "spacing")) ||
      !read_number(reader, entry_of(entry.node, "from"), QUANTITY_ANY, &from) ||
      !read_number(reader, entry_of(entry.node, "to"), QUANTITY_ANY, &to) ||
      !read_count(reader, entry_of(entry.node, "points"), 1, MAX_SWEEP_POINTS, &count) ||
      (spacing.node && !read_choice(reader, spacing, KEYS("linear", "log"), &logarithmic))) {
    return false;
  }
  if (logarithmic && !(from * to > 0)) {
    return FAIL_AT(reader->error, spacing.origin,
                   "a log sweep cannot reach or cross zero; change 'from' or 'to'");
  }
  axis->count = count;
  axis->values = NEW(double, count);
  for (int i = 1; i < count - 1; i++) {
    double t = (double)i / (count - 1),
           value = logarithmic ? from * pow(to / from, t) : from + t * (to - from);
    axis->values[i] = tidy(value, logarithmic ? fabs(value) : fmax(fabs(from), fabs(to)));
  }
  axis->values[count - 1] = to;
  axis->values[0] = from;
  return true;
}

bool read_axis(const Reader *reader, Entry entry, SweepAxis *axis) {
  if (entry.node->kind == NODE_MAP) return read_range(reader, entry, axis);
  if (!read_list(reader, entry, "[1, 2, 5], or {from: 1, to: 20, points: 20}")) return false;
  axis->count = entry.node->count;
  axis->values = NEW(double, axis->count);
  for (int i = 0; i < axis->count; i++) {
    if (!read_number(reader, entry_item(entry, i), QUANTITY_ANY, &axis->values[i])) return false;
  }
  return axis->count > 0 || FAIL_AT(reader->error, entry.origin,
                                    "the sweep of '%s' is empty; list its values", entry.key);
}

bool read_sweep(const Reader *reader, Entry sweep, Case *loaded) {
  int names = sweep.node ? sweep.node->count : 0;
  loaded->axes = NEW(SweepAxis, names);
  loaded->point_count = 1;
  for (int i = 0; i < names; i++) {
    Entry entry = entry_at(sweep.node, i);
    SweepAxis *axis = &loaded->axes[loaded->axis_count++];
    *axis = (SweepAxis){.parameter = evaluator_find(reader->evaluator, entry.key)};
    if (!read_axis(reader, entry, axis)) return false;
    if (axis->parameter->definition) {
      free(axis->values);
      loaded->axis_count--;
    } else if ((long)loaded->point_count * axis->count > MAX_SWEEP_POINTS) {
      return FAIL_AT(reader->error, entry.origin,
                     "the sweep has more than the limit of %d points; use fewer", MAX_SWEEP_POINTS);
    } else {
      loaded->point_count *= axis->count;
    }
  }
  return true;
}
