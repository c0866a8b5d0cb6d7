/* The field at single points. */
#ifndef MAGREF_SOLVER_PROBE_H
#define MAGREF_SOLVER_PROBE_H

#include "mesh/locator.h"
#include "solver/field.h"

typedef struct {
  Vec3 at;
  Vec3 b[NESTED_ORDERS]; /* T */
  Vec3 h;                /* A/m, highest order */
  double potential;      /* highest order; see formulation_potential() */
} FieldSample;

/* For a point in mesh coordinates. On a body's surface it picks the air side. The search starts
 * from the cell that `site` holds. */
bool probe_locate(const Space *space, const Locator *locator, Vec3 point, Site *site);
FieldSample probe_sample(const Field *field, Site site);
/* The root mean square over a cell of B's step from order p - r - 1 to p - r. */
void probe_cell_steps(Field *field, int cell, double steps[NESTED_ORDERS - 1]);
/* Adds the derivative of direction . B at a site by the unknowns. */
void probe_add_derivative(const Field *field, Site site, Vec3 direction, double *derivative);
/* m/H: the most that H changes for each tesla, where B is within `error` of `b`. */
double probe_h_per_b(const Space *space, Site site, Vec3 b, double error);

#endif
