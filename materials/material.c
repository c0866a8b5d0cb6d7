#include "materials/material.h"

double material_b_max(const Material *material) {
  return material_feels_stress(material) ? material->law.b_max
                                         : material->curve.points[material->curve.count - 1].b;
}

double material_largest_mu_r(const Material *material) {
  enum { SAMPLES = 40 };
  double largest = 1;
  for (int i = 1; i <= SAMPLES; i++) {
    double b = material_b_max(material) * i / SAMPLES;
    double h = material_feels_stress(material)
                   ? magnetoelastic_at_b(&material->law, mat_diagonal(0), vec3(b, 0, 0)).response.x
                   : bh_curve_at_b(&material->curve, b).h;
    largest = fmax(largest, b / (MU0 * h));
  }
  return largest;
}
