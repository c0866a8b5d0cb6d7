/* Finds the features of a draft: the model's curves that are sharp edges of bodies, the corners at
 * which they end, and points on the bodies that have neither. */
#ifndef MAGREF_MESH_OPTIMIZE_RIDGES_H
#define MAGREF_MESH_OPTIMIZE_RIDGES_H

#include "mesh/optimize/draft.h"
#include "mesh/sizing.h"

/* The edges must have their bulges. Each feature is offered to the nodes on it. */
void ridges_find(Draft *draft, const Sizing *sizing);

#endif
