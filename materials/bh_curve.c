#include "materials/bh_curve.h"

#include <gsl/gsl_interp.h>
#include <stdbool.h>

#include "core/memory.h"
#include "core/numerics/kernel.h"
#include "materials/law_type.h"

/* Hermite's cubic from one point to the next: H rises by t (first + t (second + t third)). */
typedef struct {
  double width, first, second, third;
} Cubic;

static inline Cubic cubic_after(const CurvePoint *from) {
  const CurvePoint *to = from + 1;
  double width = to->b - from->b, rise = to->h - from->h, first = width * from->slope;
  double third = first + width * to->slope - 2 * rise;
  return (Cubic){width, first, rise - first - third, third};
}

/* A share t of the way. */
INLINED CurvePoint between(const CurvePoint *from, double t) {
  Cubic c = cubic_after(from);
  return (CurvePoint){
      from->b + t * c.width, from->h + t * (c.first + t * (c.second + t * c.third)),
      (c.first + t * (2 * c.second + 3 * t * c.third)) / c.width,
      from->energy +
          c.width * t *
              (from->h + t * (c.first / 2 + t * (c.second * (1.0 / 3) + t * c.third / 4)))};
}

/* Steffen's slopes keep the cubic's own slope above a third of the chord's. */
void bh_curve_init(BhCurve *curve, const double *b, const double *h, int count) {
  *curve = (BhCurve){NEW(CurvePoint, count), count};
  gsl_interp *spline =
      gsl_interp_alloc(count > 2 ? gsl_interp_steffen : gsl_interp_linear, (size_t)count);
  gsl_interp_init(spline, b, h, (size_t)count);
  for (int i = 0; i < count; i++) {
    curve->points[i] = (CurvePoint){b[i], h[i], gsl_interp_eval_deriv(spline, b, h, b[i], NULL), 0};
  }
  gsl_interp_free(spline);
  for (int i = 1; i < count; i++) {
    curve->points[i].energy = between(&curve->points[i - 1], 1).energy;
  }
}

void bh_curve_free(BhCurve *curve) {
  free(curve->points);
  *curve = (BhCurve){0};
}

/* The last point at or below the value. */
INLINED const CurvePoint *point_below(const BhCurve *curve, bool by_h, double value) {
  const CurvePoint *point = curve->points;
  for (int count = curve->count; count > 1; count -= count / 2) {
    if ((by_h ? point[count / 2].h : point[count / 2].b) <= value) point += count / 2;
  }
  return point;
}

CurvePoint bh_curve_at_b(const BhCurve *curve, double b) {
  const CurvePoint *from = point_below(curve, false, b);
  return from + 1 == curve->points + curve->count
             ? saturation_at_b(from, b)
             : between(from, (b - from->b) / (from[1].b - from->b));
}

/* The search for the share t of a cubic at which it has risen to a given H. */
typedef struct {
  const CurvePoint *from; /* the last point, if H lies beyond the curve */
  Cubic cubic;
  double h, t, low, high; /* the last two bracket t */
  bool found;
} Inversion;

/* The start is the root of the parabola with the same ends and first slope. */
INLINED void start_inversion(const BhCurve *curve, const CurvePoint *from, double h,
                             Inversion *job) {
  bool beyond = from + 1 == curve->points + curve->count;
  Cubic c = beyond ? (Cubic){1, 1, 0, 0} : cubic_after(from);
  double rise = h - from->h,
         root = sqrt(fmax(square(c.first) + 4 * (c.second + c.third) * rise, 0));
  *job = (Inversion){from, c, h, fmin(2 * rise / (c.first + root), 1), 0, 1, beyond};
}

/* Halley's method, kept within its bracket. */
INLINED void improve_inversion(Inversion *job) {
  Cubic c = job->cubic;
  double t = job->t, miss = job->h - job->from->h - t * (c.first + t * (c.second + t * c.third)),
         slope = c.first + t * (2 * c.second + 3 * t * c.third),
         next = t + miss * slope / (square(slope) + miss * (c.second + 3 * t * c.third));
  job->found = fabs(miss) < 2e-5 * slope;
  job->low = miss > 0 ? t : job->low;
  job->high = miss > 0 ? job->high : t;
  bool kept = job->found || (next >= job->low && next <= job->high);
  job->t = kept ? next : (job->low + job->high) / 2;
}

INLINED CurvePoint finish_inversion(const BhCurve *curve, Inversion *job) {
  if (job->from + 1 == curve->points + curve->count) return saturation_at_h(job->from, job->h);
  for (int i = 0; i < 60 && !job->found; i++) improve_inversion(job);
  return between(job->from, job->t);
}

CurvePoint bh_curve_at_h(const BhCurve *curve, double h) {
  Inversion job;
  start_inversion(curve, point_below(curve, true, h), h, &job);
  return finish_inversion(curve, &job);
}

/* Each step waits for the one before, so many points take each step together. */
KERNEL static void curve_respond_all_to_h(const void *data, LawSample *samples, int count) {
  enum { BATCH = 32 };
  const BhCurve *curve = data;
  for (; count > 0; count -= BATCH, samples += BATCH) {
    int size = min_int(count, BATCH);
    Inversion jobs[BATCH];
    CurvePoint points[BATCH];
    for (int i = 0; i < size; i++) {
      jobs[i].h = vec_norm(samples[i].field);
      jobs[i].from = point_below(curve, true, jobs[i].h);
    }
    for (int i = 0; i < size; i++) start_inversion(curve, jobs[i].from, jobs[i].h, &jobs[i]);
    for (int i = 0; i < size; i++) improve_inversion(&jobs[i]);
    for (int i = 0; i < size; i++) improve_inversion(&jobs[i]);
    for (int i = 0; i < size; i++) points[i] = finish_inversion(curve, &jobs[i]);
    for (int i = 0; i < size; i++)
      samples[i].law = curve_point_respond(points[i], LAW_B_OF_H, samples[i].field);
  }
}

static LawResponse curve_respond(const Body *body, Vec3 at, LawDirection direction, Vec3 field) {
  (void)at;
  const BhCurve *curve = body->material->data;
  double size = vec_norm(field);
  CurvePoint point =
      direction == LAW_H_OF_B ? bh_curve_at_b(curve, size) : bh_curve_at_h(curve, size);
  return curve_point_respond(point, direction, field);
}

static double curve_h_at(const void *data, double b) { return bh_curve_at_b(data, b).h; }

static double curve_b_max(const void *data) {
  const BhCurve *curve = data;
  return curve->points[curve->count - 1].b;
}

static bool curves_equal(const void *data, const void *other) {
  const BhCurve *a = data, *b = other;
  bool equal = a->count == b->count;
  for (int i = 0; equal && i < a->count; i++) {
    equal = a->points[i].b == b->points[i].b && a->points[i].h == b->points[i].h;
  }
  return equal;
}

static void curve_release(void *data) { bh_curve_free(data); }

const LawType bh_curve_law = {
    .respond = curve_respond,
    .respond_all_to_h = curve_respond_all_to_h,
    .h_at = curve_h_at,
    .b_max = curve_b_max,
    .b_max_name = "the end of the B-H table",
    .equal = curves_equal,
    .release = curve_release,
};
