/* Finds the cell that holds a point, by walking there from one nearby. */
#ifndef MAGREF_MESH_LOCATOR_H
#define MAGREF_MESH_LOCATOR_H

#include "mesh/mesh.h"

/* A place in the mesh. */
typedef struct {
  int cell;
  Bary point;
} Site;

typedef struct {
  const Mesh *mesh;
  int (*across)[MAX_CORNERS]; /* for each cell, its neighbour opposite each corner, or -1 */
} Locator;

Locator locator_create(const Mesh *mesh);
void locator_free(Locator *locator);
/* Starts from the cell that `site` holds. False if the point is in no cell. */
bool locator_find(const Locator *locator, Vec3 point, Site *site);

#endif
