/* Finds what is nearest to a point, and measures only those bodies whose bounds allow it. */
#ifndef MAGREF_CORE_GEOMETRY_NEARBY_H
#define MAGREF_CORE_GEOMETRY_NEARBY_H

#include "core/scene.h"

/* Copies are listed one after another, so a run of bodies can often be passed over as one. */
enum { NEARBY_RUN = 16 };

typedef struct {
  const Scene *scene; /* borrowed; its bodies must not move */
  Bounds *bounds;     /* around each body */
  Bounds *runs;       /* around each run */
} Nearby;

Nearby nearby_create(const Scene *scene);
void nearby_free(Nearby *nearby);

/* No more than the distance to the body. */
static inline double nearby_least_distance(const Nearby *nearby, int body, Vec3 point) {
  return bounds_distance(&nearby->bounds[body], point);
}
/* The first body, from this one on, whose bounds are within reach; else the count of bodies. */
static inline int nearby_next(const Nearby *nearby, int body, Vec3 point, double reach) {
  int count = nearby->scene->body_count;
  while (body < count) {
    if (body % NEARBY_RUN == 0 && count > NEARBY_RUN &&
        bounds_distance(&nearby->runs[body / NEARBY_RUN], point) > reach) {
      body += NEARBY_RUN;
    } else if (nearby_least_distance(nearby, body, point) > reach) {
      body++;
    } else {
      return body;
    }
  }
  return count;
}
/* Loops over those bodies, in order. `reach` is read anew for each. */
#define FOR_NEARBY(body, nearby, point, reach)                                                 \
  for (int(body) = nearby_next(nearby, 0, point, reach); (body) < (nearby)->scene->body_count; \
       (body) = nearby_next(nearby, (body) + 1, point, reach))

/* Of the two bodies with the nearest bounds, or if `by_part` the nearest of two parts. Of equals,
 * the first; -1 for one that is lacking. */
void nearby_likeliest_two(const Nearby *nearby, Vec3 point, bool by_part, int bodies[2]);
/* The body with the nearest bounds. Measuring it first rules out most of the others. */
int nearby_likeliest_body(const Nearby *nearby, Vec3 point);
/* The body with the nearest surface; of several, the first. */
int nearby_body(const Nearby *nearby, Vec3 point);
/* To the nearest sharp edge of any body. */
double nearby_edge_distance(const Nearby *nearby, Vec3 point);

#endif
