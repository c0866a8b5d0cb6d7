#include "solver/study/sweep.h"

#include <string.h>

#include "solver/study/budget.h"
#include "solver/study/workers.h"

enum { SCOUTS = 4 };

typedef struct {
  const Sweep *sweep;
  PointResult *results;
  bool *pending;
  Goal goal;
  Limits limits;
  bool scouting;
  int point; /* being solved in this process */
} Run;

static bool forward_field(void *context, Field *field, Error *error) {
  const Run *run = context;
  return run->sweep->observer.on_field(run->sweep->observer.context, run->point, field, error);
}

static void forward_step(void *context, const PointResult *so_far, double excess, double seconds_left) {
  const SweepObserver *observer = &((const Run *)context)->sweep->observer;
  if (observer->on_step) observer->on_step(observer->context, so_far, excess, seconds_left);
}

static void solve_point(void *context, int point, void *reply) {
  Run *run = context;
  const Scene *scene = &run->sweep->scenes[point];
  run->point = point;
  Observer observer = {run, forward_step, run->sweep->observer.on_field ? forward_field : NULL};
  PointResult result;
  point_result_init(&result, scene);
  refine_solve(scene, &run->goal, run->limits, run->scouting, &observer, &result);
  point_result_pack(&result, scene, reply);
  point_result_free(&result);
}

static void finish_point(void *context, int point, const void *reply, const char *cause) {
  Run *run = context;
  PointResult *result = &run->results[point];
  if (reply) {
    point_result_unpack(result, &run->sweep->scenes[point], reply);
  } else {
    error_set(&result->failure, STATUS_CANNOT_COMPUTE, "the mesher or solver crashed: %s", cause);
  }
  if (run->scouting && !result->converged && !point_failed(result)) return;
  run->pending[point] = false;
  const SweepObserver *observer = &run->sweep->observer;
  if (observer->on_point) observer->on_point(observer->context, point, result);
}

/* Solves those of `count` evenly spread points that are pending, and learns the scales from all. */
static void solve_spread(Run *run, int count) {
  const Sweep *sweep = run->sweep;
  IntList spread = {0}, pending = {0};
  for (long i = 0; i < count; i++) {
    int point = count > 1 ? (int)(i * (sweep->count - 1) / (count - 1)) : 0;
    int_list_add(&spread, point);
    if (run->pending[point]) int_list_add(&pending, point);
  }
  Tasks tasks = {run, point_result_size(sweep->scenes), solve_point, finish_point};
  workers_run(&tasks, pending.items, pending.count, sweep->jobs);
  for (int i = 0; i < spread.count; i++) goal_learn(&run->goal, &sweep->scenes[spread.items[i]], &run->results[spread.items[i]]);
  free(spread.items);
  free(pending.items);
}

void sweep_solve(const Sweep *sweep, const bool *wanted, PointResult *results) {
  int sharing = max_int(1, min_int(sweep->jobs, sweep->count));
  Run run = {.sweep = sweep,
             .results = results,
             .pending = NEW(bool, sweep->count),
             .goal = {.tolerance = sweep->tolerance},
             .limits = {sweep->max_unknowns, sweep->max_seconds, 0.9 * available_memory() / sharing}};
  for (int p = 0; p < sweep->count; p++) run.pending[p] = !wanted || wanted[p];
  /* A point near a zero crossing needs the run's largest values. One solve at a few points gives a
   * lower bound for them, the same whichever job finishes first. */
  run.scouting = true;
  if (sweep->count > 1) solve_spread(&run, min_int(SCOUTS, sweep->count));
  run.scouting = false;
  solve_spread(&run, sweep->count);
  for (int p = 0; p < sweep->count; p++) {
    if (point_failed(&results[p])) continue;
    results[p].converged = excess_worst(goal_excess(&run.goal, &sweep->scenes[p], &results[p])) <= 1;
    if (results[p].converged) results[p].limit = LIMIT_NONE;
  }
  free(run.pending);
}
