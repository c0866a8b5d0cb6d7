/* A body's magnetic law at one point. The 3-D model asks for B(H); the 2-D models ask for H(B). */
#ifndef MAGREF_MATERIALS_LAW_H
#define MAGREF_MATERIALS_LAW_H

#include "core/scene.h"
#include "materials/response.h"

typedef enum { LAW_B_OF_H, LAW_H_OF_B } LawDirection;

/* At a world point; of air if `body` is NULL. */
LawResponse law_respond(const Body *body, Vec3 point, LawDirection direction, Vec3 field);

typedef struct {
  Vec3 point, field;
  LawResponse law;
} LawSample;

/* The same for many points, and sooner. Fills in each `law`. */
void law_respond_all(const Body *body, LawDirection direction, LawSample *samples, int count);

/* An isotropic linear law's tangent, in H/m or m/H. */
static inline double law_slope(const Body *body, LawDirection direction) {
  double mu = MU0 * (body ? body->mu_r : 1);
  return direction == LAW_B_OF_H ? mu : 1 / mu;
}

#endif
