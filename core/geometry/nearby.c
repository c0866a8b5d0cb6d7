#include "core/geometry/nearby.h"

#include "core/memory.h"

Nearby nearby_create(const Scene *scene) {
  Nearby nearby = {scene, NEW(Bounds, scene->body_count),
                   NEW(Bounds, scene->body_count / NEARBY_RUN + 1)};
  for (int b = 0; b < scene->body_count; b++) {
    Bounds *run = &nearby.runs[b / NEARBY_RUN];
    nearby.bounds[b] = body_surroundings(&scene->bodies[b]);
    *run = b % NEARBY_RUN ? bounds_union(*run, nearby.bounds[b]) : nearby.bounds[b];
  }
  return nearby;
}

void nearby_free(Nearby *nearby) {
  free(nearby->bounds);
  free(nearby->runs);
}

/* The first body of the run with the nearest bounds. */
static int likeliest_run(const Nearby *nearby, Vec3 point) {
  int likeliest = 0;
  double least = INFINITY;
  for (int b = 0; b < nearby->scene->body_count; b += NEARBY_RUN) {
    double distance = bounds_distance(&nearby->runs[b / NEARBY_RUN], point);
    if (distance >= least) continue;
    likeliest = b;
    least = distance;
  }
  return likeliest;
}

typedef struct {
  int bodies[2];
  double distances[2];
} Ranking;

static const Ranking NO_RANKING = {{-1, -1}, {INFINITY, INFINITY}};

static void rank_body(const Nearby *nearby, int body, Vec3 point, bool by_part, Ranking *best) {
  const Body *bodies = nearby->scene->bodies;
  double distance = nearby_least_distance(nearby, body, point);
  bool same = by_part && best->bodies[0] >= 0 && bodies[body].part == bodies[best->bodies[0]].part;
  if (distance >= best->distances[!same]) return;
  int rank = distance >= best->distances[0];
  if (rank == 0 && !same) {
    best->bodies[1] = best->bodies[0];
    best->distances[1] = best->distances[0];
  }
  best->bodies[rank] = body;
  best->distances[rank] = distance;
}

/* Right down to the place `last`. The likeliest run bounds how far that can be. */
static Ranking rank_bodies(const Nearby *nearby, Vec3 point, bool by_part, int last) {
  int count = nearby->scene->body_count,
      first = count > NEARBY_RUN ? likeliest_run(nearby, point) : 0;
  Ranking of_run = NO_RANKING, of_all = NO_RANKING;
  for (int b = first; b < min_int(first + NEARBY_RUN, count); b++) {
    rank_body(nearby, b, point, by_part, &of_run);
  }
  if (count <= NEARBY_RUN) return of_run;
  FOR_NEARBY (b, nearby, point, of_run.distances[last]) {
    rank_body(nearby, b, point, by_part, &of_all);
  }
  return of_all;
}

void nearby_likeliest_two(const Nearby *nearby, Vec3 point, bool by_part, int bodies[2]) {
  Ranking best = rank_bodies(nearby, point, by_part, 1);
  for (int i = 0; i < 2; i++) bodies[i] = best.bodies[i];
}

int nearby_likeliest_body(const Nearby *nearby, Vec3 point) {
  return max_int(rank_bodies(nearby, point, false, 0).bodies[0], 0);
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
  FOR_NEARBY (b, nearby, point, nearest.distance) {
    if (b == likeliest) continue;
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
