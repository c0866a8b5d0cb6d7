/* Bends the cells beside round bodies onto their surfaces. */
#ifndef MAGREF_MESH_ROUND_CURVING_H
#define MAGREF_MESH_ROUND_CURVING_H

#include "mesh/cad/cad_surfaces.h"
#include "mesh/cad/entities.h"
#include "mesh/mesh.h"

typedef struct {
  Vec3 origin, direction;
} Axis;

/* Edges on no round surface that turn about an axis, as the surface beside them does. */
typedef struct {
  TupleMap edges;
  Axis *axes; /* for each */
  int capacity;
} Guides;

/* What shapes the cells. */
typedef struct {
  const Scene *scene;
  CadSurfaces *cad;
  bool may_guide;
  Guides guides;
} Bending;

void guides_add(Guides *guides, Tuple edge, Axis axis);
void guides_free(Guides *guides);

/* From the point a share t of the way along a chord to its place on the bent edge: one whose radius
 * and height about an axis change evenly, or one on the round face of a body without CAD faces. */
Vec3 axis_shift(Axis axis, Vec3 from, Vec3 to, double t);
Vec3 curving_edge_shift(const Body *body, Vec3 from, Vec3 to, double t);
/* For each simplex, the body whose round surface holds it, or AIR. The caller frees them. */
int *curving_owners(const Mesh *mesh, const Bending *bending, const TupleMap *simplices);

/* Uses the lowest degree whose Mesh.shape_error is within `allowed`, or else the highest. */
void curving_apply(Mesh *mesh, const Bending *bending, const ModelEntities *entities,
                   double allowed);
/* The last resort for cells that bending has spoiled: leaves their edges straight. Returns the
 * volume by which the bodies are then missed. */
double curving_flatten(Mesh *mesh, const Bending *bending);

#endif
