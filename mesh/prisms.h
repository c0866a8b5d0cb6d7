/* Pulls a mesh apart along facets, and fills the crack with one layer of air. */
#ifndef MAGREF_MESH_PRISMS_H
#define MAGREF_MESH_PRISMS_H

#include "mesh/mesh.h"

/* The `moved` cells trade each vertex v for copies[v], a vertex that the caller has added (or v
 * itself). The facets are theirs. The mesh is renumbered. */
void mesh_insert_prisms(Mesh *mesh, const Scene *scene, const bool *moved, const int *copies,
                        const Facet *facets, int facet_count);

#endif
