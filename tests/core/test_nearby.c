/* Passing over bodies must find what measuring them all does. */
#include "core/geometry/nearby.h"
#include "core/numerics/random.h"
#include "tests/unit.h"

/* A wavy row of parts, and beside it a row that is one part and fills whole runs. */
static const char ROWS[] =
    "length_unit: mm\nbodies:\n"
    "  a: {repeat: {k: 45}, shape: box, size: [2, 3, 1], center: [4 * k, 3 * sin(k), 0], mu_r: 9}\n"
    "  b: {repeat: {k: 40}, shape: cylinder, radius: 1, height: 2, center: [170 - 4 * k, 0, 6],\n"
    "      group: g, polarization: [0, 0, 1]}\n";

static double nearest_bounds_outside(const Nearby *nearby, Vec3 point, int body, bool by_part) {
  const Body *bodies = nearby->scene->bodies;
  double least = INFINITY;
  for (int b = 0; b < nearby->scene->body_count; b++) {
    if (b == body || (by_part && bodies[b].part == bodies[body].part)) continue;
    least = fmin(least, nearby_least_distance(nearby, b, point));
  }
  return least;
}

TEST(the_nearest_of_many_bodies_is_found) {
  Case *loaded = unit_case("%s", ROWS);
  const Scene *scene = loaded->scenes;
  Nearby nearby = nearby_create(scene);
  Random random = {1};
  for (int i = 0; i < 2000; i++) {
    Vec3 point = vec_step(vec3(random_between(&random, -0.01, 0.19), 0, 0.003),
                          random_between(&random, 0, 0.02), random_direction(&random));
    double surface = INFINITY, edge = INFINITY, bounds = INFINITY;
    for (int b = 0; b < scene->body_count; b++) {
      surface = fmin(surface, fabs(body_distance(&scene->bodies[b], point)));
      edge = fmin(edge, body_edge_distance(&scene->bodies[b], point));
      bounds = fmin(bounds, nearby_least_distance(&nearby, b, point));
    }
    ASSERT_NEAR(fabs(body_distance(&scene->bodies[nearby_body(&nearby, point)], point)), surface,
                0);
    ASSERT_NEAR(nearby_edge_distance(&nearby, point), edge, 0);
    int two[2];
    nearby_likeliest_two(&nearby, point, i % 2, two);
    ASSERT_NEAR(nearby_least_distance(&nearby, two[0], point), bounds, 0);
    ASSERT_NEAR(nearby_least_distance(&nearby, two[1], point),
                nearest_bounds_outside(&nearby, point, two[0], i % 2), 0);
  }
  nearby_free(&nearby);
  case_destroy(loaded);
}
