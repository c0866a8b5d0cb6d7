/* The current model: a magnet's surface carries the current M x n, which makes and feels B. Also
 * its shortcut in Zhang, Liao, Bowen, Wang and Cao (2023), which samples B once on each face. */
#include "core/gauss.h"
#include "validation/models/box_pair.h"
#include "validation/models/planar.h"
#include "validation/models/special.h"
#include "validation/models/surface.h"

static bool carries(Vec3 polarization, const Vec3 *normal) {
  return vec_norm(normal ? vec_cross(polarization, *normal) : polarization) > 0;
}

static Vec3 biot_savart_field(Vec3 polarization, Vec3 area, Vec3 offset) {
  double squared = vec_dot(offset, offset);
  return vec_scale(1 / (4 * PI * squared * sqrt(squared)),
                   vec_cross(vec_cross(polarization, area), offset));
}

static Vec3 lorentz_force(Vec3 polarization, Vec3 area, Vec3 field) {
  return vec_scale(1 / MU0, vec_cross(vec_cross(polarization, area), field));
}

/* Polarization along a drives a band of four sheets. A sheet across b has its current along c: the
 * field along a is its solid angle, and that along b the potential of its two rims. */
static Vec3 box_field(Vec3 half, Vec3 polarization, Vec3 point) {
  Vec3 field = vec_zero();
  for (int sheet = 0; sheet < 12; sheet++) {
    int a = sheet / 4, b = (a + 1 + sheet / 2 % 2) % 3, c = 3 - a - b;
    double side = sheet % 2 ? -1 : 1, strength = side * polarization.at[a] / (4 * PI),
           z = point.at[b] - side * half.at[b];
    if (strength == 0) continue;
    double x[] = {-half.at[a] - point.at[a], half.at[a] - point.at[a]},
           y[] = {-half.at[c] - point.at[c], half.at[c] - point.at[c]};
    field.at[a] -= strength * rectangle_angle(x, y, z);
    field.at[b] += strength * (segment_potential(y[0], y[1], x[1] * x[1] + z * z) -
                               segment_potential(y[0], y[1], x[0] * x[0] + z * z));
  }
  return field;
}

/* A solenoid of unit polarization (Derby and Olbert, 2010). */
typedef struct {
  double radial, axial;
  double potential; /* A_phi / r */
} Solenoid;

/* From a quarter turn's integral of cos^2 sin^2 / ((cos^2 + p sin^2) sqrt(cos^2 + kc^2 sin^2)).
 * Near the axis its elliptic form cancels, but there the integrand is smooth. */
static double potential_integral(double kc, double p) {
  if (p < 0.8) return (elliptic_cel(kc, 1, 0, 1) - elliptic_cel(kc, p, 0, p) * (p > 0)) / (1 - p);
  enum { POINTS = 7 };
  double sum = 0;
  for (int i = 0; i < POINTS; i++) {
    double sine = square(sin(PI / 2 * (i + 0.5) / POINTS)), cosine = 1 - sine;
    sum += cosine * sine / ((cosine + p * sine) * sqrt(cosine + kc * kc * sine));
  }
  return PI / 2 * sum / POINTS;
}

static Solenoid solenoid_at(double radius, double half_height, double r, double z,
                            bool with_potential) {
  Solenoid sum = {0};
  double ratio = (radius - r) / (radius + r), share = radius / (radius + r);
  for (int end = -1; end <= 1; end += 2) {
    double height = z + end * half_height, far = sqrt(square(height) + square(radius + r));
    double kc = sqrt(square(height) + square(radius - r)) / far, factor = end / (PI * far);
    sum.radial += factor * radius * elliptic_cel(kc, 1, 1, -1);
    sum.axial += factor * height * share * elliptic_cel(kc, ratio * ratio, 1, ratio);
    if (with_potential) {
      sum.potential += factor * height * 4 * share * share * potential_integral(kc, ratio * ratio);
    }
  }
  return sum;
}

/* The vector potential of any uniform polarization is J x (the gradient of one scalar), so the
 * solenoid's field and potential also give the field of a cylinder polarized across its axis. */
static Vec3 cylinder_field(double radius, double half_height, Vec3 polarization, Vec3 point) {
  double r = vec_radius(point);
  Vec3 outward = r > 0 ? vec3(point.x / r, point.y / r, 0) : vec_axis(0),
       around = vec_cross(vec_axis(2), outward);
  Solenoid unit = solenoid_at(radius, half_height, r, point.z, vec_radius(polarization) > 0);
  double inside = r < radius && fabs(point.z) < half_height, along = vec_dot(polarization, outward);
  Vec3 field = vec_scale(
      polarization.z * unit.radial + along * (inside - unit.axial + unit.potential), outward);
  field.z = polarization.z * unit.axial + along * unit.radial;
  return vec_step(field, vec_dot(polarization, around) * (inside - unit.potential), around);
}

static const SurfaceLaw LAW = {carries, biot_savart_field, box_field, cylinder_field,
                               lorentz_force};

/* A coil is a stack of sheets; `share` runs from the inner to the outer. Free its shape. */
static Body coil_sheet(const Body *coil, double share) {
  const Shape *shape = &coil->shape;
  double radius = shape->inner_radius + share * (shape->radius - shape->inner_radius);
  Body sheet = *coil;
  sheet.shape = shape_cylinder(radius, radius, shape->size.z);
  sheet.polarization = vec3(0, 0, MU0 * coil->turns * coil->current / shape->size.z);
  sheet.turns = 0;
  return sheet;
}

typedef struct {
  const Body *coil, *other;
  Vec3 point;
} Stack;

static Load current_load(const Body *source, const Body *target);

static Integrals sheet_load(double share, const void *context) {
  const Stack *stack = context;
  Body sheet = coil_sheet(stack->coil, share);
  Load load = current_load(stack->other, &sheet);
  shape_free(&sheet.shape);
  return (Integrals){
      {load.force.x, load.force.y, load.force.z, load.torque.x, load.torque.y, load.torque.z}};
}

static Integrals sheet_field(double share, const void *context) {
  const Stack *stack = context;
  Body sheet = coil_sheet(stack->coil, share);
  Vec3 field = surface_field(&LAW, &sheet, stack->point);
  shape_free(&sheet.shape);
  return (Integrals){{field.x, field.y, field.z}};
}

static Integrals over_sheets(Integrand *f, Stack stack) {
  Integrals middle = f(0.5, &stack);
  if (shape_is_sheet(&stack.coil->shape)) return middle;
  double size = 0, allowed = 1e-13 * fabs(MU0 * stack.coil->turns * stack.coil->current /
                                          stack.coil->shape.size.z);
  for (int i = 0; i < INTEGRANDS; i++) size += fabs(middle.at[i]);
  return integrate_adaptively(f, &stack, 0, 1, 1e-8 * size + allowed);
}

static Load current_load(const Body *source, const Body *target) {
  if (source->shape.endless) return planar_load(PLANAR_CURRENTS, source, target);
  if (body_is_coil(target)) {
    Integrals sum = over_sheets(sheet_load, (Stack){.coil = target, .other = source});
    return (Load){vec3(sum.at[0], sum.at[1], sum.at[2]), vec3(sum.at[3], sum.at[4], sum.at[5])};
  }
  if (body_is_coil(source)) return load_reaction(current_load(target, source), target, source);
  FaceIntegrals faces;
  if (!box_pair_integrals(source, target, &faces)) return surface_load(&LAW, source, target);
  Load load = {0};
  for (int b = 0; b < 3; b++) {
    Vec3 current = vec_scale(1 / MU0, vec_cross(faces.polarization, vec_axis(b)));
    load.force = vec_add(load.force, vec_cross(current, faces.field[b]));
    for (int d = 0; d < 3; d++) {
      load.torque =
          vec_add(load.torque, vec_cross(vec_axis(d), vec_cross(current, faces.moment[b][d])));
    }
  }
  return (Load){mat_apply(source->rotation, load.force), mat_apply(source->rotation, load.torque)};
}

static Vec3 current_field(const Body *source, Vec3 point) {
  if (body_is_coil(source)) {
    Integrals sum = over_sheets(sheet_field, (Stack){.coil = source, .point = point});
    return vec3(sum.at[0], sum.at[1], sum.at[2]);
  }
  point = body_off_surface(source, point);
  if (source->shape.endless) return planar_field(PLANAR_CURRENTS, source, point);
  bool in_sphere = source->shape.kind == SHAPE_SPHERE && body_distance(source, point) < 0;
  return in_sphere ? vec_scale(2.0 / 3, body_polarization(source, point))
                   : surface_field(&LAW, source, point);
}

const AnalyticModel current_model = {"current", surface_misfit, current_load, current_field,
                                     .reciprocal = true};

/* The paper takes a tilt as small: a face's current then pushes nothing along the world axis that
 * it runs nearest to. */
static Vec3 without_tilt(Vec3 force, Vec3 current) {
  int nearest = fabs(current.y) > fabs(current.x);
  force.at[fabs(current.z) > fabs(current.at[nearest]) ? 2 : nearest] = 0;
  return force;
}

static Load midpoint_load(const Body *source, const Body *target) {
  const Shape *shape = &target->shape;
  Load load = {0};
  for (int face = 0; face < (shape->endless ? 4 : 6); face++) {
    double length = (face % 2 ? -1 : 1) * shape->size.at[face / 2];
    Vec3 axis = vec_axis(face / 2), normal = mat_apply(target->rotation, axis),
         arm = vec_scale(length / 2, normal);
    if (!carries(target->polarization, &axis)) continue;
    Vec3 field = current_field(source, vec_add(target->center, arm)),
         area = vec_scale(shape_volume(shape) / length, normal);
    for (int i = 0; i < 3; i++) {
      Vec3 polarization =
          mat_apply(target->rotation, vec_scale(target->polarization.at[i], vec_axis(i)));
      load_add(
          &load, arm,
          without_tilt(lorentz_force(polarization, area, field), vec_cross(polarization, normal)));
    }
  }
  return load;
}

static const char *midpoint_misfit(const Body *body) {
  return body->shape.kind == SHAPE_BOX ? NULL : "is not a box";
}

const AnalyticModel current_midpoint_model = {"current_midpoint", midpoint_misfit, midpoint_load,
                                              current_field, .reciprocal = false};
