/* How far a model's forces are from a reference's, over a run. */
#ifndef MAGREF_VALIDATION_COMPARISON_H
#define MAGREF_VALIDATION_COMPARISON_H

#include <stdbool.h>

#include "core/vec.h"

/* Errors are relative; points where either force is NaN are left out. */
typedef struct {
  double peak;    /* of the largest force's size; signed */
  double mean;    /* over the points above the floor (Zhang, Leng and others, 2020, eq. 37) */
  double largest; /* see relative_error() */
  double newtons; /* the largest absolute error */
  double floor;   /* N */
} Scores;

/* That paper's 0.05 N; for forces too small for it, a twentieth of the largest. */
double force_floor(const Vec3 *reference, int count);
/* The length of the difference, over the reference's or the floor if that is more. */
double relative_error(Vec3 model, Vec3 reference, double floor);
Scores comparison_scores(const Vec3 *model, const Vec3 *reference, int count);

enum { ERROR_BANDS = 3 };
extern const double error_bands[ERROR_BANDS]; /* 1 %, 5 %, 10 % */
/* The first band that holds the error; ERROR_BANDS if none. */
int error_band(double error);
/* `doubt` is the reference's own largest relative error. */
const char *comparison_verdict(Scores scores, double doubt);

/* The factor on every magnet's polarization that best fits the measured forces (the same paper's
 * eq. 36); NaN if none does. Components that were not measured must be zero in both. */
double fit_polarization_factor(const Vec3 *model, const Vec3 *measured, int count);

#endif
