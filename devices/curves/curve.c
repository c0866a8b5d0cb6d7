#include "devices/curves/curve.h"

#include "core/memory.h"
#include "core/numerics/gauss.h"
#include "core/numerics/lagrange.h"
#include "core/vec.h"

enum { MOST_NODES = 7 }; /* of one polynomial */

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

int curve_point_count(const Curve *curve) {
  int count = 0;
  for (int i = 0; i < curve->count; i++) count += !curve->nodes[i].between;
  return count;
}

int curve_interval(const Curve *curve, double x) {
  int low = 0;
  for (int count = curve->count - 1; count > 1; count -= count / 2) {
    if (curve->nodes[low + count / 2].x <= x) low += count / 2;
  }
  return low;
}

/* `width` nodes from `first` on, moved to lie within the curve. */
static const CurveNode *window(const Curve *curve, int first, int width) {
  return &curve->nodes[max_int(0, min_int(first, curve->count - width))];
}

/* Lagrange's polynomial through the nodes, or its slope. */
static Measured lagrange(const CurveNode *nodes, int width, double x, bool slope) {
  Measured sum = {0};
  double xs[MOST_NODES] = {0};
  for (int i = 0; i < width; i++) xs[i] = nodes[i].x;
  for (int i = 0; i < width; i++) {
    double factor = lagrange_weight(xs, width, i, x, slope);
    sum = (Measured){sum.value + factor * nodes[i].y.value,
                     sum.error + fabs(factor) * nodes[i].y.error};
  }
  return sum;
}

static Measured through(const Curve *curve, int interval, int width, double x, bool slope) {
  return lagrange(window(curve, interval + 1 - width / 2, width), width, x, slope);
}

/* Hermite's cubic between two samples. Its own error is the next term of the series, which at their
 * spacing is under 2 % of the last, or that share again of the one before. */
static Measured between_samples(const CurveNode *a, const CurveNode *b, double x, bool slope) {
  double width = b->x - a->x, t = (x - a->x) / width, mean = (b->y.value - a->y.value) / width,
         bend = 3 * mean - 2 * a->slope.value - b->slope.value,
         twist = a->slope.value + b->slope.value - 2 * mean,
         next = 0.02 * (fabs(twist) + 0.02 * fabs(bend));
  if (slope) {
    return (Measured){a->slope.value + t * (2 * bend + 3 * t * twist),
                      fmax(a->slope.error, b->slope.error) + next};
  }
  return (Measured){a->y.value + width * t * (a->slope.value + t * (bend + t * twist)),
                    t <= 0   ? a->y.error
                    : t >= 1 ? b->y.error
                             : fmax(a->y.error, b->y.error) + t * (1 - t) * width * next};
}

static Measured estimate_in(const Curve *curve, int interval, double x, bool slope) {
  const CurveNode *node = &curve->nodes[interval];
  if (node->sampled) return between_samples(node, node + 1, x, slope);
  int width = min_int(6, curve->count);
  Measured fine = through(curve, interval, width, x, slope);
  fine.error +=
      2 * fabs(fine.value - through(curve, interval, max_int(width - 2, 2), x, slope).value);
  return fine;
}

Measured curve_value(const Curve *curve, double x) {
  return estimate_in(curve, curve_interval(curve, x), x, false);
}
Measured curve_slope(const Curve *curve, double x) {
  return estimate_in(curve, curve_interval(curve, x), x, true);
}

/* With this margin, the error held on the flux of a dipole through random coils, at spacings up to
 * a quarter of their radius. */
static const double SLOPE_MARGIN = 3;

Measured curve_node_slope(const Curve *curve, int node) {
  if (curve->nodes[node].sampled) return curve->nodes[node].slope;
  int width = min_int(MOST_NODES, curve->count);
  double x = curve->nodes[node].x, farthest = 0;
  Measured fine = lagrange(window(curve, node - width / 2, width), width, x, true);
  const struct {
    int width, before;
  } lower[] = {{width - 2, width / 2 - 1}, {width - 3, width / 2 - 1}, {width - 3, width / 2 - 2}};
  for (int i = 0; i < COUNT_OF(lower); i++) {
    int count = max_int(lower[i].width, 2);
    Measured rough =
        lagrange(window(curve, node - max_int(lower[i].before, 0), count), count, x, true);
    farthest = fmax(farthest, fabs(rough.value - fine.value));
  }
  return (Measured){fine.value, fine.error + SLOPE_MARGIN * farthest};
}

Measured curve_integral(const Curve *curve, double from, double to) {
  enum { POINTS = 3 };
  const GaussRule *rule = gauss_rule(POINTS);
  double low = fmin(from, to), high = fmax(from, to);
  Measured sum = {0};
  for (int i = curve_interval(curve, low); i + 1 < curve->count && curve->nodes[i].x < high; i++) {
    double start = fmax(low, curve->nodes[i].x), width = fmin(high, curve->nodes[i + 1].x) - start;
    for (int q = 0; q < POINTS; q++) {
      Measured y = estimate_in(curve, i, start + rule->nodes[q] * width, false);
      sum = (Measured){sum.value + rule->weights[q] * copysign(width, to - from) * y.value,
                       sum.error + rule->weights[q] * width * y.error};
    }
  }
  return sum;
}
