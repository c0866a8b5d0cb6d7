/* The checks must be able to fail. */
#include "mesh/generate.h"
#include "solver/study/estimate.h"
#include "solver/study/finish.h"
#include "tests/unit.h"

TEST(a_wrong_force_breaks_the_third_law_and_the_agreement_of_methods) {
  Case *loaded = unit_case(
      "{length_unit: mm, bodies: {a: {shape: sphere, radius: 5, polarization: [0, 0, 1]},"
      " b: {shape: cylinder, radius: 4, height: 3, center: [0, 0, 9], polarization: [0, 0, 1]}}}");
  const Scene *scene = loaded->scenes;
  Mesh mesh;
  Field field;
  PointResult result;
  Diagnosis diagnosis = {0};
  Error error = {0};
  CU_ASSERT_FATAL(mesh_generate(scene, (MeshRequest){1e-5, 1}, &mesh, &error));
  mesh_set_order(&mesh, 7);
  field_init(&field, scene, &mesh);
  point_result_init(&result, scene);
  CU_ASSERT_FATAL(field_solve(&field, true, 1e-9, &error) &&
                  estimate(&field, &(Goal){.tolerance = 1e-4}, &result, &diagnosis, &error));
  result.converged = true;
  CU_ASSERT(finish_result(&field, 1e-9, &result, &error) && point_is_sound(&result, scene));
  result.parts[0].force.z *= 1.02;
  CU_ASSERT(finish_result(&field, 1e-9, &result, &error));
  CU_ASSERT(!result.third_law.ok && !force_methods_agree(&result.parts[0]) &&
            !point_is_sound(&result, scene));
  free(diagnosis.blames);
  point_result_free(&result);
  field_free(&field);
  mesh_free(&mesh);
  case_destroy(loaded);
}
