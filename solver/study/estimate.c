#include "solver/study/estimate.h"

#include "mesh/contact.h"
#include "solver/study/readings.h"
#include "solver/study/rims.h"

/* Calibrated with the coverage studies; see docs/validation.md. */
#define SAFETY 2
#define LEAST_TAIL 0.15
#define SINGULAR_SAFETY 1.4
#define GAP_SAFETY 2.8
#define MOST_DRIFT 0.33
#define LEAST_PROBE_DECAY 0.35
static const double ROUNDING = 3e-14; /* of the gross value */

/* What the vertices' contributions say about one family of sketches, relative to its scale. */
typedef struct {
  double decay;   /* the terms' summed sizes, last step over the one before */
  double scatter; /* root sum square of the terms still to come: the error to expect without luck */
  double singular; /* the error still to come from sharp edges of permeable bodies */
  double
      slow_tail; /* all steps still to come over the last, were every term to fall as at an edge */
  double unsolved;
  double *left, *decays; /* for each vertex: the size of its terms still to come, and their decay */
} Signals;

static double sketch_size(const Lanes *values, int first) {
  if (first != FORCE_SKETCHES) return fabs((*values)[first]);
  return sqrt((square((*values)[first]) + square((*values)[first + 1])) / 2);
}

/* All steps still to come, over the last one, if they shrink geometrically. */
static double geometric_tail(double decay) {
  decay = fmin(decay, 0.75);
  return fmax(decay / (1 - decay), LEAST_TAIL);
}

/* Likewise at an edge of iron, where the error falls as order^(-8/3) at a right angle and no
 * slower than order^-2 at a knife edge; where flux crowds, as order^(-2 exponent), and less evenly.
 */
static double algebraic_tail(int order, double exponent) {
  return (2 - exponent) / (pow(order / (order - 1.0), 2 * exponent) - 1);
}

/* One vertex's terms rise and fall by luck, so its decay is taken with its neighbours'. */
static double *local_decays(const Mesh *mesh, const Contributions *contributions, int first) {
  double *decays = NEW(double, mesh->vertex_count), *before = NEW(double, mesh->vertex_count);
  for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
    double sums[RUNGS - 1] = {0};
    for (int i = 0; i <= mesh->dimension; i++) {
      for (int r = 0; r < RUNGS - 1; r++) {
        sums[r] += sketch_size(&contributions->steps[r][cell->vertices[i]], first);
      }
    }
    for (int i = 0; i <= mesh->dimension; i++) {
      decays[cell->vertices[i]] += sums[0];
      before[cell->vertices[i]] += sums[1];
    }
  }
  for (int v = 0; v < mesh->vertex_count; v++) {
    decays[v] = before[v] > 0 ? decays[v] / before[v] : 0;
  }
  free(before);
  return decays;
}

static Signals read_signals(const Mesh *mesh, const Contributions *contributions,
                            const Blame *blames, int first) {
  Signals signals = {.unsolved = sketch_size(&contributions->unsolved, first),
                     .left = NEW(double, mesh->vertex_count),
                     .decays = local_decays(mesh, contributions, first)};
  double squares = 0, last = 0, before = 0;
  Lanes at_edges = {0};
  for (int v = 0; v < mesh->vertex_count; v++) {
    double size = sketch_size(&contributions->steps[0][v], first);
    signals.left[v] = size * geometric_tail(signals.decays[v]);
    squares += square(signals.left[v]);
    last += size;
    before += sketch_size(&contributions->steps[1][v], first);
    signals.slow_tail += size * algebraic_tail(max_int(mesh->vertices[v].order, 2), 1);
    if (!blames[v].singular) continue;
    double tail = algebraic_tail(max_int(mesh->vertices[v].order, 2), blames[v].exponent);
    at_edges += tail * contributions->steps[0][v];
    signals.left[v] += size * tail / SAFETY;
  }
  signals.decay = before > 0 ? last / before : 0;
  signals.slow_tail /= last > 0 ? last : 1;
  signals.scatter = sqrt(squares);
  signals.singular = sketch_size(&at_edges, first);
  return signals;
}

/* Where a value moves the same way on both steps, their ratio is a decay too, and the one that
 * shows a slow part hidden among fast ones. */
static double drift_of(const Vec3 values[RUNGS]) {
  Vec3 last = vec_sub(values[0], values[1]), before = vec_sub(values[1], values[2]);
  return vec_dot(last, before) > 0
             ? fmin(vec_dot(last, before) / vec_dot(before, before), MOST_DRIFT)
             : 0;
}

/* The error that refinement can remove, given the value's last step, its drift and its scale. */
static double discretization_error(const Signals *signals, double step, double drift,
                                   double scale) {
  double smooth = geometric_tail(fmax(signals->decay, drift)) * step + signals->scatter * scale;
  return SAFETY * (smooth + signals->unsolved * scale) +
         SINGULAR_SAFETY * signals->singular * scale;
}

/* Beside a thin gap, the layers around an iron's edge converge no faster than the edge itself. The
 * last step may be small by luck. */
static double error_beside_gap(const Signals *signals, const Vec3 forces[RUNGS]) {
  return GAP_SAFETY * signals->slow_tail *
         fmax(vec_distance(forces[0], forces[1]), 0.1 * vec_distance(forces[1], forces[2]));
}

static bool has_iron(const Scene *scene) {
  for (int b = 0; b < scene->body_count; b++) {
    if (scene->bodies[b].mu_r > 1.2) return true;
  }
  return false;
}

static double judge_parts(const Space *space, const Readings *readings, RimForces rims,
                          const Signals *signals, Scales scales, PointResult *result) {
  const Scene *scene = space->scene;
  const Mesh *mesh = space->mesh;
  double spread = vec_norm(bounds_size(scene_bounds(scene))), worst_built_in = 0;
  bool pinches = (mesh->contact_gap > 0 || mesh->column_count > 0) && has_iron(scene);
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
    part->force_error =
        in_force + discretization_error(signals, vec_distance(work->force[0], work->force[1]),
                                        drift_of(work->force), scales.force);
    double slow = pinched && mesh->dimension == 3 ? error_beside_gap(signals, work->force) : 0;
    double least = fmax(slow, at_rims.unresolved);
    part->force_error = fmax(part->force_error, in_force + least);
    part->torque_error =
        scene->model == MODEL_AXISYMMETRIC
            ? 0
            : in_torque + discretization_error(signals,
                                               vec_distance(work->torque[0], work->torque[1]),
                                               drift_of(work->torque), turning);
    if (scene->model != MODEL_AXISYMMETRIC)
      part->torque_error = fmax(part->torque_error, in_torque + least * length / 2);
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
    coil->linkage_error =
        built_in +
        discretization_error(
            signals, fabs(values[0] - values[1]),
            drift_of((Vec3[]){vec3(values[0], 0, 0), vec3(values[1], 0, 0), vec3(values[2], 0, 0)}),
            scales.linkage);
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
    probe->error = built_in + discretization_error(&local, step, 0, each) + reading->unresolved;
    worst_built_in = fmax(worst_built_in, built_in / scales.field);
  }
  return worst_built_in;
}

/* Spreads a family's excess over the vertices, in proportion to what each will still contribute.
 * Frees the signals. */
static void blame_vertices(Signals *signals, int count, double excess, Blame *blames) {
  double sum = 0;
  for (int v = 0; v < count; v++) sum += signals->left[v];
  for (int v = 0; v < count && sum > 0; v++) {
    double error = fmin(excess, 1e6) * signals->left[v] / sum;
    if (error > blames[v].error) blames[v].decay = signals->decays[v];
    blames[v].error += error;
  }
  free(signals->left);
  free(signals->decays);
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
  Signals forces = read_signals(mesh, contributions, blames, FORCE_SKETCHES);
  Signals probes = read_signals(mesh, contributions, blames, PROBE_SKETCH);
  Signals linkages = read_signals(mesh, contributions, blames, LINKAGE_SKETCH);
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
  blame_vertices(&forces, mesh->vertex_count, excess.forces, blames);
  blame_vertices(&probes, mesh->vertex_count, excess.probes, blames);
  blame_vertices(&linkages, mesh->vertex_count, excess.linkages, blames);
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
