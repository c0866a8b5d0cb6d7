/* Bends the cells beside round bodies onto their surfaces. */
#ifndef MAGREF_MESH_CURVING_H
#define MAGREF_MESH_CURVING_H

#include "mesh/cad_surfaces.h"
#include "mesh/mesh.h"

/* Uses the lowest degree whose Mesh.shape_error is within `allowed`, or else the highest. */
void curving_apply(Mesh *mesh, const Scene *scene, CadSurfaces *cad, double allowed);
/* Whether bending has nearly turned the cell inside out. */
bool curving_spoils(const Mesh *mesh, const Cell *cell);

#endif
