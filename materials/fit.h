/* Magneto-elastic coefficients from B-H curves measured along a uniaxial stress. */
#ifndef MAGREF_MATERIALS_FIT_H
#define MAGREF_MATERIALS_FIT_H

#include "materials/magnetoelastic.h"

typedef struct {
  double stress, b, h; /* Pa, T, A/m; B and H are positive */
} FitPoint;

/* The points of one stress. */
typedef struct {
  const FitPoint *points; /* rising in B */
  int count;
  double error;            /* root mean square of the relative error in H */
  double difference_error; /* of H less that of the least stressed curve, over that difference; NaN
                              if none */
} FitCurve;

typedef struct {
  MagnetoElastic law;
  FitCurve *curves; /* rising in stress */
  int curve_count;
  double error, difference_error; /* over all curves */
  double validation_error; /* on points left out of the fit; NaN where the counts were given */
} Fit;

/* The law must have its E and nu; if it has a count for alpha, the counts are kept. Sorts the
 * points, which the fit borrows. The energy is convex over the data's range, for B in any
 * direction; if no such fit is found it returns false. Free the curves either way. */
bool fit_magnetoelastic(Fit *fit, FitPoint *points, int count);
double fit_h(const MagnetoElastic *law, double stress, double b);

#endif
