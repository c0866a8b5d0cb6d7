/* All that differs between the three models: the unknown, how a field comes from it, the measure.
 *
 *   model         unknown                 field                 response
 *   3d            scalar potential, A     H = -grad u           B
 *   planar        A_z, T m                B = grad u x z        H
 *   axisymmetric  A_phi / r, T            B = curl (r u phi)    H
 *
 * The unknown describes the bodies' own field; an applied field is added to it. Each model makes
 * the integral of response . field(v) vanish for every test function v, and in air its Maxwell
 * stress is slope * (field field - |field|^2 / 2). */
#ifndef MAGREF_SOLVER_FORMULATION_H
#define MAGREF_SOLVER_FORMULATION_H

#include "core/numerics/kernel.h"
#include "materials/law.h"
#include "mesh/mesh.h"

/* A quadrature point in the world. */
typedef struct {
  Vec3 at;
  double volume;    /* m^3 that it and its mirror images stand for */
  Mat3 gradients;   /* row i: of reference coordinate i */
  Vec3 field_of[4]; /* the field is the sum of these times the unknown's Jet */
} CellPoint;

CellPoint formulation_point(const Scene *scene, const Mesh *mesh, CellMap map, double weight);
/* The same, in place and inlined, for the loop over a cell's points. */
INLINED void formulation_set_point(const Scene *scene, const Mesh *mesh, CellMap map, double weight,
                                   CellPoint *point) {
  Mat3 gradients = mat_dual(map.tangents);
  double volume = weight * fabs(mat_determinant(map.tangents));
  point->at = map.at;
  point->gradients = gradients;
  if (scene->model == MODEL_3D) {
    point->field_of[0] = vec_zero();
    point->field_of[1] = vec_scale(-1, gradients.row[0]);
    point->field_of[2] = vec_scale(-1, gradients.row[1]);
    point->field_of[3] = vec_scale(-1, gradients.row[2]);
    point->volume = volume * mirrors_image_count(&mesh->mirrors);
    return;
  }
  bool turning = scene->model == MODEL_AXISYMMETRIC;
  Vec3 normal = vec_scale(turning ? map.at.x : 1, model_normal(scene->model));
  point->field_of[0] = vec3(0, 0, turning ? 2 : 0);
  point->field_of[1] = vec_cross(gradients.row[0], normal);
  point->field_of[2] = vec_cross(gradients.row[1], normal);
  point->field_of[3] = vec_zero();
  point->volume = volume * (turning ? 2 * PI * map.at.x : scene->depth);
}

static inline LawDirection formulation_law(Model model) {
  return model == MODEL_3D ? LAW_B_OF_H : LAW_H_OF_B;
}
static inline double formulation_air_slope(Model model) {
  return model == MODEL_3D ? MU0 : 1 / MU0;
}
/* The scene's applied field, as the model's own kind of field. */
Vec3 formulation_applied_field(const Scene *scene);
/* The scalar potential (A), or the one component of the vector potential (T m), in full. */
double formulation_potential(const Scene *scene, Vec3 at, double unknown);
/* Drop the components that the model's symmetry, or the mirror planes, cancel. */
Vec3 formulation_force(Model model, unsigned mirrors, Vec3 force);
Vec3 formulation_torque(Model model, unsigned mirrors, Vec3 torque);
/* Where a world point lies in the mesh, and the map that carries B from there back to it. */
Vec3 formulation_mesh_point(const Mesh *mesh, Vec3 point, Mat3 *back);

#endif
