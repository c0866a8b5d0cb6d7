#include "solver/study/stage.h"

#include "solver/algebra/communicator.h"

static Stage *stage_create(const Scene *scene, Plan plan) {
  Stage *stage = NEW(Stage, 1);
  stage->plan = plan;
  field_init(&stage->field, scene, &stage->plan.mesh);
  return stage;
}

void stage_destroy(Stage *stage) {
  if (!stage) return;
  field_free(&stage->field);
  plan_free(&stage->plan);
  free(stage);
}

static Stage *stage_at_order(const Scene *scene, const Mesh *base, int order,
                             const Recipe *recipe) {
  Plan plan;
  plan_start(&plan, scene, mesh_copy(base), order, recipe);
  return stage_create(scene, plan);
}

Stage *stage_first(const Scene *scene, MeshRequest request, int order, const Recipe *recipe,
                   const Budget *budget, Error *error) {
  Mesh base = {0};
  if (!comm_agree(comm_rank() > 0 || mesh_generate(scene, request, &base, error), error)) {
    return NULL;
  }
  comm_broadcast_mesh(&base);
  Stage *stage = stage_at_order(scene, &base, order, recipe);
  if (recipe && budget_check(budget, &stage->field.space) != LIMIT_NONE) {
    stage_destroy(stage);
    stage = stage_at_order(scene, &base, order, NULL);
  }
  while (order > LOWEST_ORDER && budget_check(budget, &stage->field.space) != LIMIT_NONE) {
    stage_destroy(stage);
    stage = stage_at_order(scene, &base, --order, NULL);
  }
  mesh_free(&base);
  if (budget_check(budget, &stage->field.space) != LIMIT_MEMORY) return stage;
  error_set(error, STATUS_CANNOT_COMPUTE,
            "even the coarsest mesh, of %d cells, does not fit in memory",
            stage->plan.mesh.cell_count);
  stage_destroy(stage);
  return NULL;
}

/* NULL if the step changes nothing, or else with the limit that it passes. */
static Stage *stage_after(const Stage *stage, const Diagnosis *diagnosis, const Budget *budget,
                          double boldness, Limit *limit) {
  const Scene *scene = stage->field.space.scene;
  Plan plan;
  if (!plan_next(&stage->plan, scene, diagnosis, boldness, &plan)) return NULL;
  Stage *next = stage_create(scene, plan);
  Limit passed = budget_check(budget, &next->field.space);
  if (passed == LIMIT_NONE) return next;
  *limit = passed;
  stage_destroy(next);
  return NULL;
}

/* A small step costs a whole solve, and pays only if it may reach the tolerance. */
Stage *stage_refined(const Stage *stage, const Diagnosis *diagnosis, const Budget *budget,
                     Limit *limit) {
  *limit = LIMIT_STALLED;
  Stage *best = stage_after(stage, diagnosis, budget, 1, limit);
  if (*limit == LIMIT_STALLED) return best;
  double boldness = 0.5;
  for (int halving = 2; halving < 6 && budget_has_time(budget, stage->seconds); halving++) {
    Stage *next = stage_after(stage, diagnosis, budget, boldness, limit);
    boldness += ldexp(next ? 1 : -1, -halving);
    if (next) stage_destroy(best);
    if (next) best = next;
  }
  double worthwhile = excess_worst(diagnosis->reducible) < 2 ? 1.05 : 1.3;
  if (best && best->field.space.total > worthwhile * stage->field.space.total) return best;
  stage_destroy(best);
  return NULL;
}
