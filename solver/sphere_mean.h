/* The field at a point, as its mean over a sphere around it.
 *
 * In air, and in a uniform linear body, each component of B is harmonic, so the two are equal. The
 * error of a finite-element field is no such thing: it changes sign several times in a cell, and
 * drops out of the mean, as it drops out of a force. A rule of k rings of 2k points is exact for
 * harmonics below degree 2k, and so misses about 2k (radius / distance to a singularity)^2k. */
#ifndef MAGREF_SOLVER_SPHERE_MEAN_H
#define MAGREF_SOLVER_SPHERE_MEAN_H

#include "solver/probe.h"

typedef struct {
  Site site;
  unsigned image; /* the mirrors that bring its point into the mesh */
  double weight;
} SpherePoint;

typedef struct {
  SpherePoint *points; /* owned; NULL where a point's own value must do */
  int count;
  double independent; /* how many of the points have errors of their own */
} Sphere;

/* Over this rank's points; all are sums with the rule's weights. */
typedef struct {
  Vec3 b[NESTED_ORDERS], h;
  double step_squares[NESTED_ORDERS - 1]; /* T^2: of B from one order to the next */
} SphereSums;

/* The largest sphere about a point of a 3-D mesh whose rule misses no more than the far boundary
 * reflects. The site is the point's. */
Sphere sphere_around(const Space *space, const Locator *locator, Vec3 point, Site site);
SphereSums sphere_sum(const Field *field, const Sphere *sphere);
/* Adds the derivative of direction . B by the unknowns. */
void sphere_add_derivative(const Field *field, const Sphere *sphere, Vec3 direction,
                           double *derivative);

#endif
