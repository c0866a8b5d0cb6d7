/* The points, curves and faces of Gmsh's present model, and the mesh's simplices on each. */
#ifndef MAGREF_MESH_CAD_ENTITIES_H
#define MAGREF_MESH_CAD_ENTITIES_H

#include "core/memory.h"
#include "core/numerics/tuple_map.h"

enum { IN_VOLUME = 0 }; /* the entity of whatever lies on none of them */

/* Starts as all zeros. */
typedef struct {
  IntList dimensions; /* for each entity */
  TupleMap simplices; /* vertices, edges and triangles */
  IntList holders;    /* for each of those, the entity of least dimension that holds it */
} ModelEntities;

/* Those below `dimension`. `vertex_of_node` maps Gmsh's node tags to the mesh's vertices. */
void entities_read(ModelEntities *entities, int dimension, const int *vertex_of_node);
int entities_holder(const ModelEntities *entities, Tuple simplex);
void entities_set_holder(ModelEntities *entities, Tuple simplex, int entity);
ModelEntities entities_copy(const ModelEntities *entities);
void entities_free(ModelEntities *entities);

#endif
