#include "solver/study/estimate.h"

#include "mesh/contact.h"
#include "solver/study/readings.h"
#include "solver/study/rims.h"
#include "solver/study/signals.h"

#define LEAST_PROBE_DECAY 0.35
static const double ROUNDING = 3e-14; /* of the gross value */

static double error_of_steps(const Signals *signals, const Vec3 values[RUNGS], double scale) {
  return signals_error(signals, vec_distance(values[0], values[1]), signals_drift(values), scale);
}

static double judge_parts(const Space *space, const Readings *readings, RimForces rims,
                          const Signals *signals, Scales scales, PointResult *result) {
  const Scene *scene = space->scene;
  const Mesh *mesh = space->mesh;
  double spread = vec_norm(bounds_size(scene_bounds(scene))), worst_built_in = 0;
  bool pinches = mesh->contact_gap > 0 || mesh->column_count > 0;
  for (int p = 0; p < scene->part_count && scales.force > 0; p++) {
    if (!scene->parts[p].reported) continue;
    PartResult *part = &result->parts[p];
    const Wrench *work = &readings->work[p];
    double length = part_length(scene, p), force = vec_norm(part->force),
           turning = torque_scale(scales, scene, p);
    double relative = 4 * mesh->echo + 2 * mesh->shape_error + mesh->contact_error;
    double cancelled = (0.05 * mesh->shape_error + ROUNDING) * part->gross_force;
    double in_force = relative * fmax(force, 0.1 * scales.force) + cancelled;
    bool pinched = pinches && mesh_part_borders_gap(mesh, scene, p);
    RimForces at_rims = pinched ? rims : (RimForces){0};
    in_force += at_rims.in_slivers;
    double in_torque =
        relative * vec_norm(part->torque) + (in_force * length + 0.5 * mesh->echo * force * spread);
    double least = at_rims.unresolved;
    if (pinched && mesh->dimension == 3) {
      least = fmax(least, signals_error_beside_gap(signals, work->force));
    }
    part->force_error = in_force + fmax(least, error_of_steps(signals, work->force, scales.force));
    part->torque_error =
        scene->model == MODEL_AXISYMMETRIC
            ? 0
            : in_torque + fmax(least * length / 2, error_of_steps(signals, work->torque, turning));
    worst_built_in = fmax(worst_built_in, fmax(in_force / scales.force, in_torque / turning));
  }
  return worst_built_in;
}

static double judge_windings(const Space *space, const Readings *readings, const Signals *signals,
                             Scales scales, PointResult *result) {
  const Mesh *mesh = space->mesh;
  double worst_built_in = 0;
  for (int p = 0; p < space->scene->part_count && scales.linkage > 0; p++) {
    CoilResult *coil = &result->parts[p].coil;
    if (coil->gross_linkage == 0) continue;
    const double *values = readings->linkages[p].values;
    double built_in =
        (2 * mesh->echo + 3 * mesh->shape_error + mesh->contact_error + 30 * ROUNDING) *
        coil->gross_linkage;
    Vec3 rungs[] = {vec3(values[0], 0, 0), vec3(values[1], 0, 0), vec3(values[2], 0, 0)};
    coil->linkage_error = built_in + error_of_steps(signals, rungs, scales.linkage);
    worst_built_in = fmax(worst_built_in, built_in / scales.linkage);
  }
  return worst_built_in;
}

/* Bent cells miss a round surface by a fine ripple. Its slope, not its height, upsets the field
 * nearby, which no step in order shows. Relative to the field. */
static double ripple_error(const Space *space, const ProbeReading *reading) {
  const Mesh *mesh = space->mesh;
  Vec3 at = cell_map(mesh, &mesh->cells[reading->site.cell], reading->site.point).at;
  double degree = mesh->lattice.degree, reach = 0;
  for (const Body *body = space->scene->bodies;
       body < space->scene->bodies + space->scene->body_count; body++) {
    bool flat = body->shape.kind == SHAPE_BOX || body->shape.kind == SHAPE_PRISM;
    if (!flat) {
      reach = fmax(reach,
                   exp(-4 * degree * fabs(body_distance(body, at)) / shape_length(&body->shape)));
    }
  }
  return 2 * square(degree) * mesh->shape_error * reach;
}

static double judge_probes(const Space *space, const Readings *readings, const Signals *signals,
                           Scales scales, PointResult *result) {
  double worst_built_in = 0, each = scales.field / sqrt(space->scene->probe_count);
  for (int p = 0; p < space->scene->probe_count; p++) {
    ProbeResult *probe = &result->probes[p];
    const ProbeReading *reading = &readings->probes[p];
    if (probe->singular) probe->error = INFINITY;
    if (probe->singular || scales.field == 0) continue;
    double built_in = (2 * space->mesh->echo + 2 * space->mesh->shape_error +
                       space->mesh->contact_error + 30 * ROUNDING) *
                      probe->gross;
    built_in += ripple_error(space, reading) * fmax(probe->gross, vec_norm(probe->b));
    /* A field is worst at a cell's corners, and has no luck across a whole cell. */
    double step = fmax(vec_distance(reading->b[0], reading->b[1]), 2 * reading->cell_steps[0]);
    Signals local = *signals;
    local.scatter *= 0.5;
    if (reading->cell_steps[1] > 0) {
      local.decay = fmax(reading->cell_steps[0] / reading->cell_steps[1], LEAST_PROBE_DECAY);
    }
    probe->error = built_in + signals_error(&local, step, 0, each) + reading->unresolved;
    worst_built_in = fmax(worst_built_in, built_in / scales.field);
  }
  return worst_built_in;
}

/* The sketch of all probes says little about any one, so each also blames its own cell. */
static void blame_probe_cells(const Space *space, const Readings *readings,
                              const PointResult *result, double allowed, Blame *blames) {
  int corners = space->mesh->dimension + 1;
  for (int p = 0; p < space->scene->probe_count && allowed > 0; p++) {
    const ProbeReading *reading = &readings->probes[p];
    double excess = result->probes[p].error / allowed;
    if (result->probes[p].singular || excess < 0.7) continue;
    for (int i = 0; i < corners; i++) {
      Blame *blame = &blames[space->mesh->cells[reading->site.cell].vertices[i]];
      blame->error =
          fmax(blame->error, excess *
                                 fmin(1, (4 * reading->cell_steps[0] + reading->unresolved) /
                                             result->probes[p].error) /
                                 corners);
    }
  }
}

static void judge(Field *field, const Goal *goal, const Readings *readings,
                  const Contributions *contributions, Scales scales, PointResult *result,
                  Diagnosis *diagnosis) {
  const Space *space = &field->space;
  const Mesh *mesh = space->mesh;
  Blame *blames = NEW(Blame, mesh->vertex_count);
  rims_mark(space, blames);
  Signals forces = signals_read(mesh, contributions, blames, FORCE_SKETCHES);
  Signals probes = signals_read(mesh, contributions, blames, PROBE_SKETCH);
  Signals linkages = signals_read(mesh, contributions, blames, LINKAGE_SKETCH);
  double built_in =
      fmax(judge_parts(space, readings, rims_forces(field, blames), &forces, scales, result),
           judge_probes(space, readings, &probes, scales, result));
  built_in = fmax(built_in, judge_windings(space, readings, &linkages, scales, result));
  Excess excess = goal_excess(goal, space->scene, result);
  *diagnosis = (Diagnosis){
      .excess = excess,
      .blames = blames,
      .unsolved = SAFETY * fmax(forces.unsolved, fmax(probes.unsolved, linkages.unsolved)) /
                  goal->tolerance,
      .built_in = built_in / goal->tolerance};
  signals_blame(&forces, mesh->vertex_count, excess.forces, blames);
  signals_blame(&probes, mesh->vertex_count, excess.probes, blames);
  signals_blame(&linkages, mesh->vertex_count, excess.linkages, blames);
  signals_free(&forces);
  signals_free(&probes);
  signals_free(&linkages);
  blame_probe_cells(space, readings, result, goal->tolerance * scales.field, blames);
}

static bool trace_and_judge(Field *field, const Goal *goal, const Readings *readings, Scales scales,
                            PointResult *result, Diagnosis *diagnosis, Error *error) {
  const Scene *scene = field->space.scene;
  Contributions contributions = {0};
  /* Forces and torques share a sketch. Where the forces' scale is much the smaller, their share of
   * it is the larger, and the torques' must still be solved for. */
  double balance = 1;
  for (int p = 0; p < scene->part_count && scales.torque > 0; p++) {
    if (scene->parts[p].reported)
      balance = fmin(balance, 3 * scales.force * part_length(scene, p) / scales.torque);
  }
  double adjoint_accuracy = 0.5 * sqrt(goal_solving_tolerance(goal, scene)) * fmax(balance, 1e-4);
  bool done =
      readings_trace(readings, field, result, scales, adjoint_accuracy, &contributions, error);
  if (done) judge(field, goal, readings, &contributions, scales, result, diagnosis);
  contributions_free(&contributions);
  return done;
}

bool estimate(Field *field, const Goal *goal, PointResult *result, Diagnosis *diagnosis,
              Error *error) {
  const Space *space = &field->space;
  result->order = space->basis.order;
  result->elements = space->mesh->cell_count;
  result->unknowns = space->total;
  result->mirrors = space->mesh->mirrors.planes;
  Readings readings;
  bool done = readings_take(&readings, field, result, error);
  Scales scales = goal_scales(goal, space->scene, result);
  done = done && trace_and_judge(field, goal, &readings, scales, result, diagnosis, error);
  /* Noise can pass for a force until its error is known. As a scale, it swamps the torques. */
  Scales known = goal_scales(goal, space->scene, result);
  if (done && known.force > 30 * scales.force) {
    free(diagnosis->blames);
    *diagnosis = (Diagnosis){0};
    done = trace_and_judge(field, goal, &readings, known, result, diagnosis, error);
  }
  readings_free(&readings);
  return done;
}
