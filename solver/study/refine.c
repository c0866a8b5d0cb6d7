#include "solver/study/refine.h"

#include "core/clock.h"
#include "mesh/generate.h"
#include "solver/fem/team.h"
#include "solver/study/budget.h"
#include "solver/study/finish.h"
#include "solver/study/plan.h"

enum { MAX_IDLE_SOLVES = 5, FEW_PARTS = 6 };

/* A plan with its field. The field points into the plan, so stages live on the heap. */
typedef struct {
  Plan plan;
  Field field;
} Stage;

typedef struct {
  const Scene *scene;
  const Goal *goal;
  Budget budget;
  bool with_shares;
  double mesh_accuracy, coarseness, linear_accuracy;
  Stage *stage;
  Diagnosis diagnosis;
  int solves, idle_solves; /* idle: since the error last fell */
  double best_excess, last_seconds;
} Refinement;

/* How far the part is from the nearest other, in lengths of the smaller: a lower bound. */
static double isolation(const Scene *scene, int part) {
  double nearest = INFINITY;
  for (const Body *own = scene->bodies; own < scene->bodies + scene->body_count; own++) {
    for (int b = 0; b < scene->body_count && own->part == part; b++) {
      const Body *other = &scene->bodies[b];
      if (other->part == part) continue;
      double gap = body_distance(other, own->center) - shape_length(&own->shape) / 2;
      nearest = fmin(nearest, gap / fmin(shape_length(&own->shape), shape_length(&other->shape)));
    }
  }
  return nearest;
}

/* Shares cost a solve each. Among many close parts, the forces are as large as the self-forces
 * and little is gained. */
static bool wants_shares(const Scene *scene) {
  int reported = scene_reported_count(scene);
  if (reported <= FEW_PARTS) return reported > 0;
  for (int p = 0; p < scene->part_count; p++) {
    if (scene->parts[p].reported && isolation(scene, p) < 0.5) return false;
  }
  return true;
}

/* The accuracy that the linear solves start from. */
static double first_linear_accuracy(const Scene *scene, double tolerance) {
  double smallest = INFINITY;
  for (int b = 0; b < scene->body_count; b++) {
    smallest = fmin(smallest, shape_length(&scene->bodies[b].shape));
  }
  /* A distant body feels only the gradient of a field; distant iron, only its own faint echo. */
  double nearness = fmin(1, 2 * smallest / vec_norm(bounds_size(scene_bounds(scene))));
  /* An applied field turns a body by its far field, which the iteration settles last. */
  double margin = vec_norm(scene->applied_field) > 0 ? 0.1 : 2;
  return margin / sqrt(scene_coil_contrast(scene)) * tolerance *
         pow(nearness, scene_is_permeable(scene) ? 3 : 1);
}

static Stage *stage_create(const Scene *scene, Plan plan) {
  Stage *stage = NEW(Stage, 1);
  stage->plan = plan;
  field_init(&stage->field, scene, &stage->plan.mesh);
  return stage;
}

static void stage_destroy(Stage *stage) {
  if (!stage) return;
  field_free(&stage->field);
  plan_free(&stage->plan);
  free(stage);
}

static Limit stage_limit(const Refinement *run, const Stage *stage) {
  int shares = run->with_shares ? scene_reported_count(run->scene) + 1 : 0;
  return budget_check(&run->budget, &stage->field.space, shares);
}

static Stage *restart_stage(Stage *stage, const Scene *scene, int order) {
  Mesh base = stage->plan.base;
  stage->plan.base = (Mesh){0};
  stage_destroy(stage);
  Plan plan;
  plan_start(&plan, scene, base, order);
  return stage_create(scene, plan);
}

/* Lowers the order to fit the limits. An answer is owed, so the lowest order may exceed them. */
static Stage *first_stage(const Refinement *run, Error *error) {
  Mesh base = {0};
  if (!team_agree(team_rank() > 0 ||
                      mesh_generate(run->scene, (MeshRequest){run->mesh_accuracy, run->coarseness},
                                    &base, error),
                  error)) {
    return NULL;
  }
  team_share_mesh(&base);
  int order = plan_first_order(run->scene->model, run->goal->tolerance);
  Plan plan;
  plan_start(&plan, run->scene, base, order);
  Stage *stage = stage_create(run->scene, plan);
  while (order > LOWEST_ORDER && stage_limit(run, stage) != LIMIT_NONE) {
    stage = restart_stage(stage, run->scene, --order);
  }
  if (stage_limit(run, stage) != LIMIT_MEMORY) return stage;
  error_set(error, STATUS_CANNOT_COMPUTE,
            "even the coarsest mesh, of %d cells, does not fit in memory",
            stage->plan.mesh.cell_count);
  stage_destroy(stage);
  return NULL;
}

static bool solve_stage(Refinement *run, PointResult *result) {
  double start = clock_seconds();
  Field *field = &run->stage->field;
  free(run->diagnosis.blames);
  run->diagnosis = (Diagnosis){0};
  if (!field_solve(field, run->with_shares, run->linear_accuracy, &result->failure)) return false;
  if (!estimate(field, run->goal, result, &run->diagnosis, &result->failure)) return false;
  run->last_seconds = clock_seconds() - start;
  budget_learn(&run->budget, &field->space, run->last_seconds);
  double excess = excess_worst(run->diagnosis.excess);
  result->steps[run->solves++] = (Step){result->unknowns, excess * run->goal->tolerance};
  result->step_count = run->solves;
  run->idle_solves = excess < 0.9 * run->best_excess ? 0 : run->idle_solves + 1;
  run->best_excess = fmin(run->best_excess, excess);
  result->converged = excess <= 1;
  return !isnan(vec_norm(result->parts[0].force)) ||
         FAIL(&result->failure, "the solution is not a number");
}

/* NULL if the step changes nothing, or else with the limit that it passes. */
static Stage *stage_after(const Refinement *run, double boldness, Limit *limit) {
  Plan plan;
  if (!plan_next(&run->stage->plan, run->scene, &run->diagnosis, boldness, &plan)) return NULL;
  Stage *stage = stage_create(run->scene, plan);
  Limit passed = stage_limit(run, stage);
  if (passed == LIMIT_NONE) return stage;
  *limit = passed;
  stage_destroy(stage);
  return NULL;
}

/* The largest step that fits the limits, or NULL with the limit that stops it. A small step costs
 * a whole solve, and pays only if it may reach the tolerance. */
static Stage *refined_stage(const Refinement *run, Limit *limit) {
  *limit = LIMIT_STALLED;
  Stage *best = stage_after(run, 1, limit);
  if (*limit == LIMIT_STALLED) return best;
  double boldness = 0.5;
  for (int halving = 2; halving < 6; halving++) {
    Stage *stage = stage_after(run, boldness, limit);
    boldness += ldexp(stage ? 1 : -1, -halving);
    if (stage) stage_destroy(best);
    if (stage) best = stage;
  }
  double worthwhile = excess_worst(run->diagnosis.excess) < 2 ? 1.05 : 1.3;
  if (best && best->field.space.total > worthwhile * run->stage->field.space.total) return best;
  stage_destroy(best);
  return NULL;
}

static Stage *next_stage(Refinement *run, Limit *limit) {
  const Diagnosis *diagnosis = &run->diagnosis;
  *limit = team_max(clock_seconds() - run->budget.deadline) > 0 ? LIMIT_SECONDS : LIMIT_STALLED;
  if (*limit == LIMIT_SECONDS || run->solves >= MAX_SOLVES || run->idle_solves >= MAX_IDLE_SOLVES) {
    return NULL;
  }
  if (diagnosis->unsolved > 0.1) {
    run->linear_accuracy =
        fmax(run->linear_accuracy * fmax(0.02 / diagnosis->unsolved, 1e-3), 1e-14);
  }
  const Mesh *mesh = &run->stage->plan.mesh;
  if (diagnosis->built_in > 0.4 && run->solves <= 3 && run->mesh_accuracy > 1e-12 &&
      !mesh->at_best) {
    double gain = fmax(0.05 / diagnosis->built_in, 1e-4);
    run->mesh_accuracy *= gain;
    /* Near their highest degree, bent cells must shrink to follow a surface more closely. */
    if (mesh->curve_count > 0 && mesh->lattice.degree >= 8) {
      run->coarseness *= pow(gain, 1.0 / (mesh->lattice.degree + 1));
    }
    Error ignored = {0};
    Stage *fresh = first_stage(run, &ignored);
    if (fresh) return fresh;
  }
  bool futile =
      diagnosis->built_in > 1 && excess_worst(diagnosis->excess) < 1.5 * diagnosis->built_in;
  return futile ? NULL : refined_stage(run, limit);
}

static double worst_force_error(const Scene *scene, const PointResult *result) {
  double worst = 0;
  for (int p = 0; p < scene->part_count; p++) worst = fmax(worst, result->parts[p].force_error);
  return worst;
}

/* Layers thinner than a bent cell's miss, or rounding in a sliver, can ruin a finer solve. The last
 * plan is then solved again, as the best there is. Returns whether to go on. */
static bool advance(Refinement *run, Stage *next, PointResult *result) {
  double error_before = worst_force_error(run->scene, result);
  Plan before = run->stage->plan;
  run->stage->plan = (Plan){0};
  stage_destroy(run->stage);
  run->stage = next;
  bool solved = solve_stage(run, result);
  if (!solved || run->solves < 3 || run->solves == MAX_SOLVES ||
      run->diagnosis.excess.forces < 10 ||
      worst_force_error(run->scene, result) < 10 * error_before) {
    plan_free(&before);
    return solved;
  }
  stage_destroy(run->stage);
  run->stage = stage_create(run->scene, before);
  if (solve_stage(run, result) && !result->converged) result->limit = LIMIT_STALLED;
  return false;
}

void refine_solve(const Scene *scene, const Goal *goal, Limits limits, bool first_solve_only,
                  const Observer *observer, PointResult *result) {
  double start = clock_seconds();
  Refinement run = {
      .scene = scene,
      .goal = goal,
      .budget = {limits.max_unknowns, start + limits.max_seconds, limits.max_bytes, 0},
      .with_shares = wants_shares(scene),
      .mesh_accuracy = goal->tolerance,
      .coarseness = 1,
      .linear_accuracy = first_linear_accuracy(scene, goal_solving_tolerance(goal, scene)),
      .best_excess = INFINITY};
  result->failure = (Error){0};
  result->limit = LIMIT_NONE;
  run.stage = first_stage(&run, &result->failure);
  bool going = run.stage && solve_stage(&run, result) && !first_solve_only;
  while (going && !result->converged) {
    double excess = excess_worst(run.diagnosis.excess);
    if (observer->on_step) {
      observer->on_step(observer->context, result, excess, 2 * run.last_seconds * cbrt(excess));
    }
    Stage *next = next_stage(&run, &result->limit);
    if (!next) break;
    result->limit = LIMIT_NONE;
    going = advance(&run, next, result);
  }
  if (run.stage && !point_failed(result) && !first_solve_only) {
    Field *field = &run.stage->field;
    if (finish_result(field, run.linear_accuracy, result, &result->failure) && observer->on_field) {
      team_agree(observer->on_field(observer->context, field, &result->failure), &result->failure);
    }
  }
  stage_destroy(run.stage);
  free(run.diagnosis.blames);
  result->seconds = clock_seconds() - start;
}
