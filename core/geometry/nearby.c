#include "core/geometry/nearby.h"

#include "core/memory.h"

Nearby nearby_create(const Scene *scene) {
  Nearby nearby = {scene, NEW(Bounds, scene->body_count)};
  for (int b = 0; b < scene->body_count; b++)
    nearby.bounds[b] = body_surroundings(&scene->bodies[b]);
  return nearby;
}

void nearby_free(Nearby *nearby) { free(nearby->bounds); }

int nearby_likeliest_body(const Nearby *nearby, Vec3 point) {
  int likeliest = 0;
  double least = INFINITY;
  for (int b = 0; b < nearby->scene->body_count; b++) {
    double distance = nearby_least_distance(nearby, b, point);
    if (distance >= least) continue;
    likeliest = b;
    least = distance;
  }
  return likeliest;
}

typedef struct {
  int body;
  double distance;
} Nearest;

/* `measure` gives the distance to something within the body's bounds. */
static Nearest find_nearest(const Nearby *nearby, Vec3 point,
                            double (*measure)(const Body *, Vec3)) {
  const Body *bodies = nearby->scene->bodies;
  int likeliest = nearby_likeliest_body(nearby, point);
  Nearest nearest = {likeliest, fabs(measure(&bodies[likeliest], point))};
  for (int b = 0; b < nearby->scene->body_count; b++) {
    if (b == likeliest || nearby_least_distance(nearby, b, point) > nearest.distance) continue;
    double distance = fabs(measure(&bodies[b], point));
    if (distance < nearest.distance || (distance == nearest.distance && b < nearest.body)) {
      nearest = (Nearest){b, distance};
    }
  }
  return nearest;
}

int nearby_body(const Nearby *nearby, Vec3 point) {
  return find_nearest(nearby, point, body_distance).body;
}

double nearby_edge_distance(const Nearby *nearby, Vec3 point) {
  return find_nearest(nearby, point, body_edge_distance).distance;
}
