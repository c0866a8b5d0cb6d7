#include "core/numerics/random.h"
#include "materials/bh_curve.h"
#include "materials/law.h"
#include "materials/magnetoelastic.h"
#include "materials/stress.h"
#include "materials/stress_spline.h"
#include "tests/unit.h"

static const double B[] = {0, 0.01, 0.05, 0.2, 0.6, 1, 1.5, 1.8, 2.1},
                    H[] = {0, 27, 100, 205, 320, 555, 2130, 10100, 42700};
static const MagnetoElastic STEEL = {200e9, 0.34, {{600, 150, 135}, {-5e5}, {5e8}}, {3, 1, 1}, 1.6};

TEST(a_curve_keeps_its_points_rises_and_ends_at_mu0) {
  BhCurve curve;
  bh_curve_init(&curve, B, H, COUNT_OF(B));
  for (int i = 0; i < COUNT_OF(B); i++) {
    ASSERT_NEAR(bh_curve_at_b(&curve, B[i]).h, H[i], 1e-12 * H[i]);
  }
  for (int i = 1; i < 3000; i++) {
    CurvePoint point = bh_curve_at_b(&curve, i * 1e-3),
               before = bh_curve_at_b(&curve, i * 1e-3 - 1e-9);
    CU_ASSERT(point.slope > 0);
    ASSERT_NEAR(before.slope, point.slope, 1e-5 * point.slope);
    ASSERT_NEAR(bh_curve_at_h(&curve, point.h).b, point.b, 1e-13);
  }
  ASSERT_NEAR(bh_curve_at_b(&curve, 50).slope * MU0, 1, 1e-4);
  bh_curve_free(&curve);
}

static Mat3 random_stress(Random *random) {
  Mat3 stress = mat_diagonal(0);
  for (int i = 0; i < 3; i++) {
    Vec3 axis = random_direction(random);
    stress = mat_add_outer(stress, random_between(random, -3e7, 3e7), axis, axis);
  }
  return stress;
}

static void check_derivatives(const Material *material, LawDirection direction) {
  Random random = {5};
  for (int i = 0; i < 60; i++) {
    Body body = {.material = material, .stress = random_stress(&random)};
    Vec3 b = vec_scale(random_between(&random, 0.02, 2.6), random_direction(&random)),
         along = random_direction(&random);
    Vec3 field = direction == LAW_H_OF_B ? b : law_respond(&body, b, LAW_H_OF_B, b).response;
    double step = 1e-5 * vec_norm(field);
    LawResponse at = law_respond(&body, b, direction, field),
                ahead = law_respond(&body, b, direction, vec_step(field, step, along)),
                behind = law_respond(&body, b, direction, vec_step(field, -step, along));
    ASSERT_NEAR((ahead.energy - behind.energy) / (2 * step), vec_dot(at.response, along),
                1e-5 * vec_norm(at.response));
    ASSERT_VEC_NEAR(vec_scale(0.5 / step, vec_sub(ahead.response, behind.response)),
                    mat_apply(at.tangent, along), 1e-5 * mat_norm(at.tangent));
    if (direction == LAW_B_OF_H) ASSERT_VEC_NEAR(at.response, b, 1e-11);
  }
}

TEST(responses_and_tangents_are_derivatives_of_the_energy) {
  MagnetoElastic steel = STEEL;
  StressSpline *spline = stress_spline_create(3, 1.7);
  Random random = {2};
  for (int k = 0; k < spline->count; k++) {
    spline->nodes[k].stress = 1e7 * (k * k - 2);
    for (int j = 0; j < SPLINE_SLOPES; j++)
      spline->nodes[k].logs[j] = 5 + j / 6.0 + random_between(&random, -1, 1);
  }
  stress_spline_finish(spline);
  BhCurve curve;
  bh_curve_init(&curve, B, H, COUNT_OF(B));
  const Material materials[] = {{"steel", &magnetoelastic_law, .data = &steel},
                                {"curve", &bh_curve_law, .data = &curve},
                                {"spline", &stress_spline_law, .data = spline}};
  for (int i = 0; i < COUNT_OF(materials); i++) {
    check_derivatives(&materials[i], LAW_H_OF_B);
    check_derivatives(&materials[i], LAW_B_OF_H);
  }
  bh_curve_free(&curve);
  free(spline);
}

TEST(many_points_at_once_get_the_field_that_the_curve_inverts) {
  enum { COUNT = 101 };
  BhCurve curve;
  bh_curve_init(&curve, B, H, COUNT_OF(B));
  Material material = {"curve", &bh_curve_law, .data = &curve};
  Body body = {.material = &material};
  Random random = {4};
  LawSample samples[COUNT];
  Vec3 b[COUNT];
  for (int i = 0; i < COUNT; i++) { /* at the table's points, between them and beyond */
    b[i] = vec_scale(i < COUNT_OF(B) ? B[i] : random_between(&random, 0, 3),
                     random_direction(&random));
    samples[i] = (LawSample){.field = law_respond(&body, vec_zero(), LAW_H_OF_B, b[i]).response};
  }
  law_respond_all(&body, LAW_B_OF_H, samples, COUNT);
  for (int i = 0; i < COUNT; i++)
    ASSERT_NEAR(vec_distance(samples[i].law.response, b[i]), 0, 1e-11);
  bh_curve_free(&curve);
}

TEST(an_equivalent_stress_is_the_uniaxial_one_in_any_frame_and_under_any_pressure) {
  Random random = {3};
  for (int i = 0; i < 20; i++) {
    double stress = random_between(&random, -1e8, 1e8);
    Vec3 axis = random_direction(&random),
         across = vec_unit(vec_cross(axis, random_direction(&random)));
    Mat3 tensor =
        mat_step(stress_uniaxial(stress, axis), random_between(&random, -1e8, 1e8), mat_identity());
    ASSERT_NEAR(stress_equivalent(tensor), stress, 1e-5);
    ASSERT_NEAR(stress_along(tensor, across), -stress / 2, 1e-5);
    ASSERT_NEAR(stress_equivalent(mat_step(tensor, -1, stress_uniaxial(stress, across))), 0, 1e-5);
  }
}

TEST(a_material_tells_its_range_and_its_like) {
  MagnetoElastic steel = STEEL, same = STEEL, stiffer = STEEL;
  stiffer.terms[GAMMA][0] *= 2;
  BhCurve whole, shorter;
  bh_curve_init(&whole, B, H, COUNT_OF(B));
  bh_curve_init(&shorter, B, H, COUNT_OF(B) - 1);
  const Material materials[] = {{"steel", &magnetoelastic_law, .data = &steel},
                                {"stiffer", &magnetoelastic_law, .data = &stiffer},
                                {"whole", &bh_curve_law, .data = &whole},
                                {"shorter", &bh_curve_law, .data = &shorter}};
  const double b_max[] = {1.6, 1.6, 2.1, 1.8};
  for (int i = 0; i < COUNT_OF(materials); i++) {
    ASSERT_NEAR(material_b_max(&materials[i]), b_max[i], 0);
    CU_ASSERT(material_feels_stress(&materials[i]) == (i < 2));
    for (int j = 0; j < COUNT_OF(materials); j++) {
      CU_ASSERT(material_equal(&materials[i], &materials[j]) == (i == j));
    }
  }
  CU_ASSERT(material_equal(&materials[0], &(Material){"same", &magnetoelastic_law, .data = &same}));
  bh_curve_free(&whole);
  bh_curve_free(&shorter);
}

static Mat3 strain_along(int axis, double stress) {
  return magnetoelastic_strain(
      &STEEL, mat_add_outer(mat_diagonal(0), stress, vec_axis(axis), vec_axis(axis)));
}

TEST(the_test_steel_gives_its_worked_values) {
  ASSERT_NEAR(magnetoelastic_at_b(&STEEL, strain_along(0, 0), vec3(0.9, 0, 0)).response.x, 1995.697,
              6e-4);
  ASSERT_NEAR(magnetoelastic_at_b(&STEEL, strain_along(0, 25e6), vec3(0.9, 0, 0)).response.x,
              1906.419, 6e-4);
  ASSERT_NEAR(magnetoelastic_at_b(&STEEL, strain_along(1, 25e6), vec3(0.9, 0, 0)).response.x,
              2048.753, 6e-4);
}

TEST(stress_is_the_derivative_by_strain_and_hookes_without_field) {
  Random random = {6};
  for (int i = 0; i < 40; i++) {
    Mat3 stress = random_stress(&random), strain = magnetoelastic_strain(&STEEL, stress),
         change = magnetoelastic_strain(&STEEL, random_stress(&random));
    Mat3 hooke = magnetoelastic_stress(&STEEL, strain, vec_zero());
    ASSERT_NEAR(mat_norm(mat_step(hooke, -1, stress)), 0, 1e-12 * mat_norm(stress));
    Vec3 b = vec_scale(random_between(&random, 0.3, 2.4), random_direction(&random));
    double slope = (magnetoelastic_at_b(&STEEL, mat_step(strain, 1e-3, change), b).energy -
                    magnetoelastic_at_b(&STEEL, mat_step(strain, -1e-3, change), b).energy) /
                   2e-3;
    ASSERT_NEAR(mat_trace(mat_times_transposed(magnetoelastic_stress(&STEEL, strain, b), change)),
                slope, 1e-5);
  }
}

TEST(the_law_turns_with_its_frame) {
  Random random = {7};
  for (int i = 0; i < 20; i++) {
    Mat3 strain = magnetoelastic_strain(&STEEL, random_stress(&random)),
         turn = mat_rotation(random_direction(&random), random_between(&random, 0, 6));
    Vec3 b = vec_scale(random_between(&random, 0.1, 2.2), random_direction(&random)),
         h = magnetoelastic_at_b(&STEEL, strain, b).response;
    ASSERT_VEC_NEAR(
        magnetoelastic_at_b(&STEEL, mat_turned(strain, turn), mat_apply(turn, b)).response,
        mat_apply(turn, h), 1e-12 * vec_norm(h));
  }
}

TEST(convexity_is_lost_where_stress_outweighs_the_first_term) {
  MagnetoElastic law = STEEL;
  law.counts[GAMMA] = 0;
  double critical = 600 / 5e5 * 200e9 * 1.5 / 1.34; /* alpha + beta e = 0 */
  Vec3 where;
  CU_ASSERT(magnetoelastic_is_convex(&law, strain_along(0, 0.98 * critical), &where));
  CU_ASSERT(!magnetoelastic_is_convex(&law, strain_along(0, 1.02 * critical), &where) &&
            vec_norm(where) == 0);
}
