#ifndef MAGREF_MESH_PARTITION_H
#define MAGREF_MESH_PARTITION_H

#include "core/error.h"
#include "mesh/mesh.h"

/* Splits the cells into `count` pieces of about equal weight with few faces between them, by METIS.
 * Gives each cell's piece, which the caller frees; or NULL. */
int *mesh_partition(const Mesh *mesh, const int *weights, int count, Error *error);

#endif
