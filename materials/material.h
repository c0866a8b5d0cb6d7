/* A nonlinear soft material. */
#ifndef MAGREF_MATERIALS_MATERIAL_H
#define MAGREF_MATERIALS_MATERIAL_H

#include "core/scene.h"
#include "materials/bh_curve.h"
#include "materials/magnetoelastic.h"

struct Material {
  const char *name; /* borrowed */
  BhCurve curve;    /* has no points if the material is magneto-elastic */
  MagnetoElastic law;
};

static inline bool material_feels_stress(const Material *material) {
  return material && material->curve.count == 0;
}
/* T: where the data end. */
double material_b_max(const Material *material);
/* Of B / (mu0 H), without stress. */
double material_largest_mu_r(const Material *material);

#endif
