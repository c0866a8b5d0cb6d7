/* Fits Gmsh's tetrahedra to the field that they must hold. Gmsh knows one size at each point, and
 * on a coarse mesh keeps to it loosely: it leaves large cells that pass close by a sharp edge, and
 * many small ones along it. Local changes lower the expected error for the number of cells; see
 * draft.h. They leave cells long beside edges, flat in thin bodies, and bent around round gaps. */
#ifndef MAGREF_MESH_OPTIMIZE_OPTIMIZE_H
#define MAGREF_MESH_OPTIMIZE_OPTIMIZE_H

#include "mesh/cad/entities.h"
#include "mesh/round/curving.h"
#include "mesh/sizing.h"

/* The mesh must be 3-D, and not yet bent. Its vertices keep their numbers, and
 * some end up in no cell. Updates the entities and fills `bending->guides`. Returns false, with
 * nothing changed, if it finds no feature. */
bool mesh_optimize(Mesh *mesh, const Sizing *sizing, double accuracy, ModelEntities *entities,
                   Bending *bending);

#endif
