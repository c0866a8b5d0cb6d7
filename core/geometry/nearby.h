/* Finds what is nearest to a point, and measures only those bodies whose bounds allow it. */
#ifndef MAGREF_CORE_GEOMETRY_NEARBY_H
#define MAGREF_CORE_GEOMETRY_NEARBY_H

#include "core/scene.h"

typedef struct {
  const Scene *scene; /* borrowed; its bodies must not move */
  Bounds *bounds;     /* around each body */
} Nearby;

Nearby nearby_create(const Scene *scene);
void nearby_free(Nearby *nearby);

/* No more than the distance to the body. */
static inline double nearby_least_distance(const Nearby *nearby, int body, Vec3 point) {
  return bounds_distance(&nearby->bounds[body], point);
}
/* The body with the nearest bounds. Measuring it first rules out most of the others. */
int nearby_likeliest_body(const Nearby *nearby, Vec3 point);
/* The body with the nearest surface; of several, the first. */
int nearby_body(const Nearby *nearby, Vec3 point);
/* To the nearest sharp edge of any body. */
double nearby_edge_distance(const Nearby *nearby, Vec3 point);

#endif
