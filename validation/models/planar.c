#include "validation/models/planar.h"

#include <complex.h>

#include "core/gauss.h"

static double complex as_complex(Vec3 v) { return __builtin_complex(v.x, v.y); }

static int side_count(const Shape *shape) {
  return shape_is_extruded(shape) ? shape->outline.count : 1 + (shape->inner_radius > 0);
}

/* The own-frame point a share t along a side; `normal` points outward, and is as long as the side.
 */
static Vec3 side_point(const Shape *shape, int side, double t, Vec3 *normal) {
  if (!shape_is_extruded(shape)) {
    Vec3 at = vec_scale(side ? shape->inner_radius : shape->radius,
                        vec3(cos(2 * PI * t), sin(2 * PI * t), 0));
    *normal = vec_scale(side ? -2 * PI : 2 * PI, at);
    return at;
  }
  const Polygon *outline = &shape->outline;
  Vec2 a = outline->corners[side], b = polygon_corner(outline, side + 1);
  *normal = vec_scale(polygon_runs_anticlockwise(outline) ? 1 : -1, vec3(b.y - a.y, a.x - b.x, 0));
  return vec3(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), 0);
}

static double complex circle_field(PlanarSources sources, double radius,
                                   double complex polarization, double complex z) {
  if (cabs(z) < radius) return (sources == PLANAR_CHARGES ? -0.5 : 0.5) * polarization;
  return conj(polarization * square(radius) / (2 * z * z));
}

Vec3 planar_field(PlanarSources sources, const Body *source, Vec3 point) {
  const Shape *shape = &source->shape;
  double complex z = as_complex(body_to_own(source, point)),
                 polarization = as_complex(source->polarization), field = 0;
  if (!shape_is_extruded(shape)) {
    field = circle_field(sources, shape->radius, polarization, z) -
            circle_field(sources, shape->inner_radius, polarization, z);
  }
  for (int side = 0; shape_is_extruded(shape) && side < side_count(shape); side++) {
    Vec3 normal;
    double complex a = as_complex(side_point(shape, side, 0, &normal)),
                   b = as_complex(side_point(shape, side, 1, &normal));
    /* A line current's field is a line charge's, turned a quarter. */
    double complex density = sources == PLANAR_CHARGES
                                 ? vec_dot(source->polarization, normal)
                                 : I * vec_cross(source->polarization, normal).z;
    field += density / (2 * PI) * conj(2 * catanh((b - a) / (2 * z - a - b)) / (b - a));
  }
  return mat_apply(source->rotation, vec3(creal(field), cimag(field), 0));
}

typedef struct {
  PlanarSources sources;
  const Body *source, *target;
  int side;
} Job;

static Integrals side_load(double t, const void *context) {
  const Job *job = context;
  const Body *target = job->target;
  Vec3 normal, at = body_to_world(target, side_point(&target->shape, job->side, t, &normal));
  Vec3 area = vec_scale(target->shape.size.z / MU0, mat_apply(target->rotation, normal)),
       polarization = body_polarization(target, at);
  Vec3 field = planar_field(job->sources, job->source, body_off_surface(job->source, at));
  Vec3 force = job->sources == PLANAR_CHARGES ? vec_scale(vec_dot(polarization, area), field)
                                              : vec_cross(vec_cross(polarization, area), field);
  return (Integrals){
      {force.x, force.y,
       vec_cross(vec_sub(at, body_centroid(target)), force).z / shape_length(&target->shape)}};
}

Load planar_load(PlanarSources sources, const Body *source, const Body *target) {
  double length = shape_length(&target->shape),
         distance = vec_distance(source->center, target->center);
  double usual_force = vec_norm(body_moment(source)) * vec_norm(target->polarization) * length /
                       (MU0 * square(distance + length));
  Integrals sum = {{0}};
  for (int side = 0; side < side_count(&target->shape); side++) {
    integrals_add(&sum, 1,
                  integrate_adaptively(side_load, &(Job){sources, source, target, side}, 0, 1,
                                       1e-12 * usual_force));
  }
  return (Load){vec3(sum.at[0], sum.at[1], 0), vec3(0, 0, sum.at[2] * length)};
}
