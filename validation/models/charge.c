/* The charge model: a magnet's surface carries the charge J . n, which makes and feels H. Fields
 * here are mu0 H, in T. */
#include "core/gauss.h"
#include "validation/models/box_pair.h"
#include "validation/models/planar.h"
#include "validation/models/special.h"
#include "validation/models/surface.h"

static bool carries(Vec3 polarization, const Vec3 *normal) {
  return normal ? vec_dot(polarization, *normal) != 0 : vec_radius(polarization) > 0;
}

static Vec3 coulomb_field(Vec3 polarization, Vec3 area, Vec3 offset) {
  double squared = vec_dot(offset, offset);
  return vec_scale(vec_dot(polarization, area) / (4 * PI * squared * sqrt(squared)), offset);
}

static Vec3 coulomb_force(Vec3 polarization, Vec3 area, Vec3 field) {
  return vec_scale(vec_dot(polarization, area) / MU0, field);
}

/* Across a charged rectangle the field is its solid angle; along it, the potential of its sides. */
static Vec3 box_field(Vec3 half, Vec3 polarization, Vec3 point) {
  Vec3 field = vec_zero();
  for (int face = 0; face < 6; face++) {
    int a = face / 2, b = (a + 1) % 3, c = (a + 2) % 3;
    double side = face % 2 ? -1 : 1, density = side * polarization.at[a] / (4 * PI),
           z = point.at[a] - side * half.at[a];
    if (density == 0) continue;
    double x[] = {-half.at[b] - point.at[b], half.at[b] - point.at[b]},
           y[] = {-half.at[c] - point.at[c], half.at[c] - point.at[c]};
    field.at[a] += density * rectangle_angle(x, y, z);
    field.at[b] += density * (segment_potential(y[0], y[1], x[1] * x[1] + z * z) -
                              segment_potential(y[0], y[1], x[0] * x[0] + z * z));
    field.at[c] += density * (segment_potential(x[0], x[1], y[1] * y[1] + z * z) -
                              segment_potential(x[0], x[1], y[0] * y[0] + z * z));
  }
  return field;
}

/* Radial and axial field of a disc of unit charge density, at radius r and height z. */
static Vec2 disc_field(double radius, double r, double z) {
  double far = sqrt(square(radius + r) + z * z), kc = sqrt(square(radius - r) + z * z) / far,
         ratio = (radius - r) / (radius + r);
  double over_face = z == 0 ? 0 : copysign(r < radius ? 0.5 : r == radius ? 0.25 : 0, z);
  return (Vec2){radius / (PI * far) * elliptic_cel(kc, 1, -1, 1),
                over_face - z * radius / (PI * far * (radius + r)) *
                                elliptic_cel(kc, ratio * ratio, 1, ratio)};
}

typedef struct {
  double radius, half_height, r, z; /* the point lies at angle 0 */
} Wall;

/* A strip of the wall is a line charge. Gives the radial and axial field for a density of
 * cos(angle), and the azimuthal one for sin(angle). */
static Integrals strip_field(double angle, const void *context) {
  const Wall *wall = context;
  double cosine = cos(angle), sine = sin(angle), y = -wall->radius * sine;
  double x = wall->r - wall->radius + 2 * wall->radius * square(sin(angle / 2)),
         across = x * x + y * y;
  double below = wall->z + wall->half_height, above = wall->z - wall->half_height;
  double to_bottom = sqrt(across + below * below), to_top = sqrt(across + above * above);
  double outward = below * above > 0
                       ? (below * below - above * above) /
                             (to_bottom * to_top * (below * to_top + above * to_bottom))
                       : (below / to_bottom - above / to_top) / across;
  double factor = wall->radius / (2 * PI); /* for both halves of the wall */
  return (Integrals){{factor * cosine * outward * x, factor * sine * outward * y,
                      factor * cosine * (1 / to_top - 1 / to_bottom)}};
}

static Vec3 cylinder_field(double radius, double half_height, Vec3 polarization, Vec3 point) {
  double r = vec_radius(point);
  Vec3 outward = r > 0 ? vec3(point.x / r, point.y / r, 0) : vec_axis(0),
       around = vec_cross(vec_axis(2), outward), field = vec_zero();
  if (polarization.z != 0) {
    Vec2 top = disc_field(radius, r, point.z - half_height),
         bottom = disc_field(radius, r, point.z + half_height);
    field = vec_scale(polarization.z,
                      vec_step(vec3(0, 0, top.y - bottom.y), top.x - bottom.x, outward));
  }
  if (vec_radius(polarization) == 0) return field;
  Integrals wall = integrate_adaptively(strip_field, &(Wall){radius, half_height, r, point.z}, 0,
                                        PI, 1e-11 * pow(radius / (radius + vec_norm(point)), 4));
  field = vec_step(field, vec_dot(polarization, outward),
                   vec_step(vec3(0, 0, wall.at[2]), wall.at[0], outward));
  return vec_step(field, vec_dot(polarization, around) * wall.at[1], around);
}

static const SurfaceLaw LAW = {carries, coulomb_field, box_field, cylinder_field, coulomb_force};

static Load charge_load(const Body *source, const Body *target) {
  if (source->shape.endless) return planar_load(PLANAR_CHARGES, source, target);
  FaceIntegrals faces;
  if (!box_pair_integrals(source, target, &faces)) return surface_load(&LAW, source, target);
  Load load = {0};
  for (int b = 0; b < 3; b++) {
    double density = faces.polarization.at[b] / MU0;
    load.force = vec_step(load.force, density, faces.field[b]);
    for (int d = 0; d < 3; d++) {
      load.torque = vec_step(load.torque, density, vec_cross(vec_axis(d), faces.moment[b][d]));
    }
  }
  return (Load){mat_apply(source->rotation, load.force), mat_apply(source->rotation, load.torque)};
}

/* B = mu0 H + J. On the surface the air side counts, as in the solver. */
static Vec3 charge_field(const Body *source, Vec3 point) {
  point = body_off_surface(source, point);
  bool inside = body_distance(source, point) < 0;
  Vec3 polarization = inside ? body_polarization(source, point) : vec_zero();
  if (source->shape.endless) {
    return vec_add(planar_field(PLANAR_CHARGES, source, point), polarization);
  }
  return vec_add(inside && source->shape.kind == SHAPE_SPHERE ? vec_scale(-1.0 / 3, polarization)
                                                              : surface_field(&LAW, source, point),
                 polarization);
}

static const char *charge_misfit(const Body *body) {
  return body_is_coil(body) ? "is a coil" : surface_misfit(body);
}

const AnalyticModel charge_model = {"charge", charge_misfit, charge_load, charge_field,
                                    .reciprocal = true};
