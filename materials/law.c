#include "materials/law.h"

#include "materials/material.h"

static LawResponse linear_response(const Body *body, Vec3 point, LawDirection direction,
                                   Vec3 field) {
  double slope = law_slope(body, direction);
  Vec3 polarization = body ? body_polarization(body, point) : vec_zero();
  Vec3 offset = direction == LAW_B_OF_H ? polarization : vec_scale(-slope, polarization);
  return (LawResponse){vec_dot(vec_step(offset, slope / 2, field), field),
                       vec_step(offset, slope, field), mat_diagonal(slope)};
}

static LawResponse curve_response(const BhCurve *curve, LawDirection direction, Vec3 field) {
  double size = vec_norm(field);
  CurvePoint point =
      direction == LAW_H_OF_B ? bh_curve_at_b(curve, size) : bh_curve_at_h(curve, size);
  if (direction == LAW_H_OF_B) return isotropic_response(field, point.energy, point.h, point.slope);
  return isotropic_response(field, point.b * size - point.energy, point.b, 1 / point.slope);
}

LawResponse law_respond(const Body *body, Vec3 point, LawDirection direction, Vec3 field) {
  if (!body || !body->material) return linear_response(body, point, direction, field);
  if (!material_feels_stress(body->material)) {
    return curve_response(&body->material->curve, direction, field);
  }
  const MagnetoElastic *law = &body->material->law;
  Mat3 strain = magnetoelastic_strain(law, body->stress);
  if (direction == LAW_H_OF_B) return magnetoelastic_at_b(law, strain, field);
  Vec3 b = magnetoelastic_invert(law, strain, field);
  LawResponse forward = magnetoelastic_at_b(law, strain, b);
  return (LawResponse){vec_dot(b, field) - forward.energy, b, mat_dual(forward.tangent)};
}
