#include "materials/saturation.h"

#include "core/vec.h"

/* T: the polarization still to come. */
static double headroom(const CurvePoint *last) { return (1 / last->slope - MU0) * last->h; }

CurvePoint saturation_at_h(const CurvePoint *last, double h) {
  double room = headroom(last), ratio = last->h / h;
  return (CurvePoint){
      last->b + MU0 * (h - last->h) + room * (1 - ratio), h, 1 / (MU0 + room * ratio / h),
      last->energy + MU0 * (h * h - square(last->h)) / 2 - room * last->h * log(ratio)};
}

CurvePoint saturation_at_b(const CurvePoint *last, double b) {
  double room = headroom(last), excess = b - last->b + MU0 * last->h - room,
         product = room * last->h;
  double root = sqrt(excess * excess + 4 * MU0 * product); /* of mu0 h^2 - excess h - product = 0 */
  return saturation_at_h(last,
                         excess > 0 ? (excess + root) / (2 * MU0) : 2 * product / (root - excess));
}
