#ifndef MAGREF_MESH_OVERLAP_H
#define MAGREF_MESH_OVERLAP_H

#include "core/scene.h"

/* Fails as bad input if two bodies share volume. Touching is no overlap. Most scenes are settled
 * by separating planes; only the rest load Gmsh. */
bool overlap_check(const Scene *scene, Error *error);

#endif
