#include "materials/law.h"

LinearLaw law_at(const Body *body, Vec3 point, LawDirection direction) {
  double mu = MU0 * (body ? body->mu_r : 1);
  Vec3 polarization = body ? body_polarization(body, point) : vec_zero();
  if (direction == LAW_B_OF_H) return (LinearLaw){mu, polarization};
  return (LinearLaw){1 / mu, vec_scale(-1 / mu, polarization)};
}
