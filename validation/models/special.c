#include "validation/models/special.h"

#include <stdbool.h>

/* Each Gauss transformation keeps the integral and brings the two means together. */
double elliptic_cel(double kc, double p, double c, double s) {
  double arithmetic = 1, geometric = fmax(fabs(kc), 1e-30), root = p > 0 ? sqrt(p) : 1;
  s = p > 0 ? s / root : c;
  for (bool done = false; !done;) {
    double product = arithmetic * geometric, ratio = product / root, old_c = c;
    done = !(fabs(arithmetic - geometric) > 1e-8 * arithmetic);
    c += s / root;
    s = 2 * (s + old_c * ratio);
    root += ratio;
    arithmetic += geometric;
    geometric = 2 * sqrt(product);
  }
  return PI / 2 * (s + c * arithmetic) / (arithmetic * (arithmetic + root));
}

double segment_potential(double from, double to, double across) {
  if (from + to < 0) return segment_potential(-to, -from, across);
  double near = sqrt(across + from * from), far = sqrt(across + to * to);
  return log((to + far) / (from >= 0 ? from + near : fmax(across, 1e-60) / (near - from)));
}

/* Two corners' angles are taken in one arctangent. */
double rectangle_angle(const double x[2], const double y[2], double z) {
  double angle = 0;
  for (int i = 0; i < 2 && z != 0; i++) {
    double rest = x[i] * x[i] + z * z;
    double low = x[i] * y[0] / (z * sqrt(rest + y[0] * y[0])),
           high = x[i] * y[1] / (z * sqrt(rest + y[1] * y[1]));
    angle += (i ? 1 : -1) * atan2(high - low, 1 + high * low);
  }
  return angle;
}
