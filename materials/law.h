/* Magnetic laws at one point. The 3-D model asks for B(H); the 2-D models ask for H(B). */
#ifndef MAGREF_MATERIALS_LAW_H
#define MAGREF_MATERIALS_LAW_H

#include "core/scene.h"

typedef enum { LAW_B_OF_H, LAW_H_OF_B } LawDirection;

/* response = slope * field + offset, where (field, response) is (H, B) or (B, H). */
typedef struct {
  double slope; /* H/m or m/H */
  Vec3 offset;  /* T or A/m */
} LinearLaw;

/* The law of a body at a world point; of air if `body` is NULL. */
LinearLaw law_at(const Body *body, Vec3 point, LawDirection direction);

static inline Vec3 law_response(LinearLaw law, Vec3 field) {
  return vec_step(law.offset, law.slope, field);
}

#endif
