/* Local repairs of cells that bending turns inside out. */
#ifndef MAGREF_MESH_ROUND_UNTANGLE_H
#define MAGREF_MESH_ROUND_UNTANGLE_H

#include "mesh/cad/entities.h"
#include "mesh/mesh.h"

/* Whether bending has turned the cell inside out, or nearly. */
bool cell_is_spoiled(const Mesh *mesh, const Cell *cell);
/* Moves the free vertices of spoiled cells. A cell that this does not mend gets a new one, in the
 * middle of an edge; if so, it returns true, and the cells must be bent anew. Free vertices and
 * edges lie on none of the entities. */
bool untangle_step(Mesh *mesh, const ModelEntities *entities, bool may_cut);

#endif
