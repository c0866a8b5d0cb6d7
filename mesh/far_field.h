/* Open space: shells of ever larger cells, each a scaled copy of the mesh's outer boundary. */
#ifndef MAGREF_MESH_FAR_FIELD_H
#define MAGREF_MESH_FAR_FIELD_H

#include "mesh/mesh.h"

/* The mesh must fill a box about `center` whose nearest wall is `near_radius` away. Adds shells
 * until that wall is `far_radius` away or more, and marks the last one's vertices as far.
 * Returns the distance reached. */
double far_field_add(Mesh *mesh, Vec3 center, double near_radius, double far_radius);

#endif
