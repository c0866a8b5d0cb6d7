/* Thin gaps between parallel faces in 3-D. Meshed as they are, the two faces get different
 * triangles, and the flat cells between them lock. So one body is grown across the gap, the two are
 * meshed in contact, and the gap is then opened as a layer of prisms that tapers off beyond the
 * face. */
#ifndef MAGREF_MESH_GAPS_H
#define MAGREF_MESH_GAPS_H

#include "mesh/mesh.h"

typedef struct {
  int body, axis;        /* the body that is grown, and the own axis across its face */
  double side;           /* 1 or -1 */
  double width;          /* m */
  Vec3 center, spans[2]; /* a rectangle on the far side of the gap, wider than the face */
} Gap;

typedef struct {
  Gap *items;
  int count;
  Scene closed; /* with the bodies grown */
  int missed;   /* faces that could not grow, since they touch a third body */
} Gaps;

/* With `wanted` false, or in 2-D, none are found. */
void gaps_find(Gaps *gaps, const Scene *scene, bool wanted);
/* How far opening the gaps will move a point of the closed scene, for the cells on that side. */
Vec3 gaps_opening_at(const Gaps *gaps, Vec3 point);
/* The mesh must be of the closed scene, with faces along each rectangle. Fails, leaving it spoiled,
 * where a third body or a small cell is in the way. */
bool gaps_open(const Gaps *gaps, const Scene *scene, Mesh *mesh);
void gaps_free(Gaps *gaps);

#endif
