/* What the field at sharp edges does to an error estimate. */
#ifndef MAGREF_SOLVER_STUDY_RIMS_H
#define MAGREF_SOLVER_STUDY_RIMS_H

#include "solver/study/estimate.h"

/* Fills Blame.singular, Blame.exponent and Blame.layers. */
void rims_mark(const Space *space, Blame *blames);
/* N: the most that the slivers in contacts change a force where flux crowds; see mesh/crowding.h.
 */
double rims_doubtful_force(Field *field);
/* The share of a probe's field that its cell is too wide to hold, so near an edge. */
double rims_unresolved_share(const Space *space, int cell, Vec3 at);

#endif
