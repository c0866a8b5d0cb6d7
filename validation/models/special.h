/* Functions that the closed forms are made of. */
#ifndef MAGREF_VALIDATION_MODELS_SPECIAL_H
#define MAGREF_VALIDATION_MODELS_SPECIAL_H

#include "core/vec.h"

/* Bulirsch's complete elliptic integral, for p >= 0: over a quarter turn, of
 * (c cos^2 + s sin^2) / ((cos^2 + p sin^2) sqrt(cos^2 + kc^2 sin^2)). At p = 0 only s = 0 is
 * finite. GSL has only Carlson's forms, which take ten times as long here. */
double elliptic_cel(double kc, double p, double c, double s);

/* The integral of 1 / distance along a segment from `from` to `to` on a line that passes the point
 * at a squared distance `across`. It stays exact on the line's extension. */
double segment_potential(double from, double to, double across);
/* The solid angle of the rectangle [x0, x1] x [y0, y1] seen from height z; it has the sign of z. */
double rectangle_angle(const double x[2], const double y[2], double z);

#endif
