#include "validation/devices/curve.h"

#include <stdbool.h>

#include "core/gauss.h"
#include "core/memory.h"
#include "core/vec.h"

static int compare_nodes(const void *first, const void *second) {
  const CurveNode *a = first, *b = second;
  return (a->x > b->x) - (a->x < b->x);
}

Curve curve_from(CurveNode *nodes, int count) {
  Curve curve = {nodes, 0};
  qsort(nodes, (size_t)count, sizeof *nodes, compare_nodes);
  for (int i = 0; i < count; i++) {
    if (isfinite(nodes[i].y.value) && (curve.count == 0 || nodes[i].x > curve_end(&curve))) {
      nodes[curve.count++] = nodes[i];
    }
  }
  return curve;
}

/* The interval that holds x, or the nearest. */
static int interval_of(const Curve *curve, double x) {
  int low = 0;
  for (int count = curve->count - 1; count > 1; count -= count / 2) {
    if (curve->nodes[low + count / 2].x <= x) low += count / 2;
  }
  return low;
}

/* Lagrange's polynomial, or its slope, through `width` nodes about an interval. */
static Measured through(const Curve *curve, int interval, int width, double x, bool slope) {
  const CurveNode *nodes =
      &curve->nodes[max_int(0, min_int(interval + 1 - width / 2, curve->count - width))];
  Measured sum = {0};
  for (int i = 0; i < width; i++) {
    double weight = 1, rate = 0, scale = 1;
    for (int j = 0; j < width; j++) {
      if (j == i) continue;
      rate = rate * (x - nodes[j].x) + weight;
      weight *= x - nodes[j].x;
      scale *= nodes[i].x - nodes[j].x;
    }
    double factor = (slope ? rate : weight) / scale;
    sum = (Measured){sum.value + factor * nodes[i].y.value,
                     sum.error + fabs(factor) * nodes[i].y.error};
  }
  return sum;
}

static Measured estimate_in(const Curve *curve, int interval, double x, bool slope) {
  int width = min_int(6, curve->count);
  Measured fine = through(curve, interval, width, x, slope);
  fine.error +=
      2 * fabs(fine.value - through(curve, interval, max_int(width - 2, 2), x, slope).value);
  return fine;
}

Measured curve_value(const Curve *curve, double x) {
  return estimate_in(curve, interval_of(curve, x), x, false);
}
Measured curve_slope(const Curve *curve, double x) {
  return estimate_in(curve, interval_of(curve, x), x, true);
}

Measured curve_integral(const Curve *curve, double from, double to) {
  enum { POINTS = 3 };
  const GaussRule *rule = gauss_rule(POINTS);
  double low = fmin(from, to), high = fmax(from, to);
  Measured sum = {0};
  for (int i = interval_of(curve, low); i + 1 < curve->count && curve->nodes[i].x < high; i++) {
    double start = fmax(low, curve->nodes[i].x), width = fmin(high, curve->nodes[i + 1].x) - start;
    for (int q = 0; q < POINTS; q++) {
      Measured y = estimate_in(curve, i, start + rule->nodes[q] * width, false);
      sum = (Measured){sum.value + rule->weights[q] * copysign(width, to - from) * y.value,
                       sum.error + rule->weights[q] * width * y.error};
    }
  }
  return sum;
}
