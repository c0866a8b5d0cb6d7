/* Integrals over the surface of a box, cylinder or sphere, for the charge and current models. */
#ifndef MAGREF_VALIDATION_MODELS_SURFACE_H
#define MAGREF_VALIDATION_MODELS_SURFACE_H

#include "validation/models/model.h"

/* What a model puts on a magnet's surface, and what that feels. Vectors are in any one frame;
 * `area` points outward. */
typedef struct {
  /* Whether a flat face, or a cylinder's wall if `normal` is NULL, carries anything. Own frame. */
  bool (*carries)(Vec3 polarization, const Vec3 *normal);
  /* T, at `offset` from a piece of surface. */
  Vec3 (*piece_field)(Vec3 polarization, Vec3 area, Vec3 offset);
  /* T, of a whole box or solid cylinder, in its own frame. */
  Vec3 (*box_field)(Vec3 half, Vec3 polarization, Vec3 point);
  Vec3 (*cylinder_field)(double radius, double half_height, Vec3 polarization, Vec3 point);
  /* N, on a piece of surface. */
  Vec3 (*piece_force)(Vec3 polarization, Vec3 area, Vec3 field);
} SurfaceLaw;

/* The law's own kind of field; for a sphere, the field outside it. A current sheet counts as the
 * solid cylinder within it. */
Vec3 surface_field(const SurfaceLaw *law, const Body *source, Vec3 point);
/* To about ten digits, from contact to any distance. */
Load surface_load(const SurfaceLaw *law, const Body *source, const Body *target);
/* NULL for the shapes that these functions, or those of planar.h, can hold. */
const char *surface_misfit(const Body *body);

#endif
