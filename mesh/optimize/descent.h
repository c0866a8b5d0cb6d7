/* Lowers a draft's cost by local changes, greedily. */
#ifndef MAGREF_MESH_OPTIMIZE_DESCENT_H
#define MAGREF_MESH_OPTIMIZE_DESCENT_H

#include "mesh/optimize/draft.h"
#include "mesh/sizing.h"

void draft_descend(Draft *draft, const Sizing *sizing);
/* The nodes that share a cell with one. */
void draft_list_neighbours(const Draft *draft, int node, IntList *neighbours);

#endif
