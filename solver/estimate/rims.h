/* What the field at sharp edges does to an error estimate. */
#ifndef MAGREF_SOLVER_ESTIMATE_RIMS_H
#define MAGREF_SOLVER_ESTIMATE_RIMS_H

#include "solver/estimate/estimate.h"

/* N: how far a force between irons may be off where flux crowds; see mesh/crowding.h. */
typedef struct {
  double pull;       /* across all of the part's contacts and thin gaps, added by size */
  double in_slivers; /* no refinement lowers this */
} RimForces;

/* Fills all of an Indicator but its error and decay. */
void rims_mark(const Space *space, Indicator *indicators);
/* For each part. The caller frees them. */
RimForces *rims_forces(Field *field);
/* Whether a part is pulled across a thin gap or a contact in 3-D. */
static inline bool rims_pinch(const Mesh *mesh, RimForces forces) {
  return mesh->dimension == 3 && forces.pull > 0;
}
/* The share of a probe's field that its cell is too wide to hold, so near an edge. */
double rims_unresolved_share(const Space *space, int cell, Vec3 at);

/* Whether order gains little at its sharp edges, as at those of iron. */
bool has_singular_edges(const Body *body);

#endif
