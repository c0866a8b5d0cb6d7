#ifndef MAGREF_MESH_PARTITION_H
#define MAGREF_MESH_PARTITION_H

#include "mesh/mesh.h"

/* By METIS: for each cell, which of `count` pieces of equal weight and short borders it is in. The
 * caller frees them. */
int *mesh_partition(const Mesh *mesh, const int *weights, int count);

#endif
