#include "solver/study/plan.h"

#include "core/tune.h"
#include "mesh/bisection.h"
#include "mesh/layers.h"

#define AIM TUNE("AIM", 0.4) /* of the allowed error, so that one more solve usually does it */

int plan_first_order(Model model, double tolerance) {
  double digits = -log10(tolerance);
  if (TUNE("ORDER", 0)) return (int)TUNE("ORDER", 0);
  if (model != MODEL_3D) return (int)clamp(round(digits + 1.5), 5, 10);
  return (int)clamp(round(0.5 * digits + 2.6), 4, 6);
}

void plan_init(Plan *plan, const Scene *scene, Mesh base, int order) {
  *plan = (Plan){.base = base, .order = order};
  mesh_add_layers(&plan->base, scene, &plan->mesh);
}

void plan_free(Plan *plan) {
  mesh_free(&plan->base);
  mesh_free(&plan->mesh);
}

/* The error that one kind of refinement in one place would attack. */
typedef struct {
  double error;
  double gain;  /* what each round of it leaves of the error */
  double cost;  /* cells added by each round */
  int most;     /* rounds allowed in one step */
} Target;

/* Targets: first each base cell, to bisect; then each base vertex, to wrap in more layers. */
static Target *find_targets(const Plan *plan, const Diagnosis *diagnosis) {
  const Mesh *base = &plan->base, *mesh = &plan->mesh;
  int dimension = base->dimension;
  Target *targets = NEW(Target, base->cell_count + base->vertex_count), *at_vertex = targets + base->cell_count;
  for (int c = 0; c < mesh->cell_count; c++) {
    int parent = mesh->cells[c].parent, sharp_corners = 0;
    const int *corners = base->cells[parent].vertices;
    for (int i = 0; i <= dimension; i++) sharp_corners += base->vertices[corners[i]].sharp;
    double to_layers = cell_is_sharp(mesh, &mesh->cells[c]) ? TUNE("TOLAYER", 0.8) : 0;
    targets[parent].error += (1 - to_layers) * diagnosis->cell_errors[c];
    targets[parent].cost += TUNE("CUTCOST", 2);
    for (int i = 0; i <= dimension && to_layers > 0; i++) {
      if (base->vertices[corners[i]].sharp) at_vertex[corners[i]].error += to_layers * diagnosis->cell_errors[c] / sharp_corners;
    }
  }
  for (int c = 0; c < base->cell_count; c++) {
    targets[c].gain = pow(0.5, TUNE("RATE", 1.2) * plan->order / dimension);
    targets[c].most = dimension == 3 ? 3 : 4;
  }
  for (int v = 0; v < base->vertex_count; v++) {
    int room = (dimension == 3 ? 6 : 16) - base->vertices[v].layers;
    at_vertex[v] = (Target){at_vertex[v].error, TUNE("LGAIN", 0.2), dimension == 3 ? TUNE("LCOST", 60) : 10, min_int(room, dimension == 3 ? 2 : 5)};
  }
  return targets;
}

typedef struct {
  double error_left, cells_added;
} Outlook;

/* Gives each target rounds for as long as a round removes more than `price` of error per cell. */
static Outlook choose_rounds(const Target *targets, int count, double price, int *rounds) {
  Outlook outlook = {0};
  for (int t = 0; t < count; t++) {
    double error = targets[t].error, cost = targets[t].cost;
    for (rounds[t] = 0; rounds[t] < targets[t].most && error * (1 - targets[t].gain) > price * cost; rounds[t]++) {
      error *= targets[t].gain;
      outlook.cells_added += cost;
      cost *= 1.5;
    }
    outlook.error_left += error;
  }
  return outlook;
}

/* The highest price that meets the aim, or the lowest that stays within the room. */
static Outlook settle_rounds(const Target *targets, int count, double aim, double room, int *rounds) {
  double price = 0;
  for (int t = 0; t < count; t++) price = fmax(price, targets[t].error / targets[t].cost);
  Outlook outlook = choose_rounds(targets, count, price, rounds);
  for (int i = 0; i < 300 && outlook.error_left > aim && outlook.cells_added < room; i++) {
    outlook = choose_rounds(targets, count, price *= 0.9, rounds);
  }
  return outlook;
}

static void apply_rounds(const Plan *plan, const Scene *scene, const int *rounds, int order, Plan *next) {
  Mesh marked = plan->base, base;
  marked.vertices = COPY(marked.vertices, marked.vertex_count);
  for (int v = 0; rounds && v < marked.vertex_count; v++) marked.vertices[v].layers += rounds[marked.cell_count + v];
  mesh_bisect(&marked, scene, rounds, &base);
  free(marked.vertices);
  plan_init(next, scene, base, order);
}

bool plan_next(const Plan *plan, const Scene *scene, const Diagnosis *diagnosis, double boldness, Plan *next) {
  int dimension = plan->base.dimension, count = plan->base.cell_count + plan->base.vertex_count;
  Target *targets = find_targets(plan, diagnosis);
  double total = 0, excess = fmin(excess_worst(diagnosis->excess), 1e6), cells = plan->mesh.cell_count;
  for (int t = 0; t < count; t++) total += targets[t].error;
  int *rounds = NEW(int, count), order = plan->order;
  double room = boldness * TUNE("ROOM", 1.0) * cells;
  Outlook outlook = settle_rounds(targets, count, total * AIM / excess, room, rounds);
  /* Digits gained for each doubling of the work, either way. */
  double by_mesh = log(total / outlook.error_left) / log(1 + outlook.cells_added / cells);
  double by_order = log(fmin(1 / diagnosis->decay, excess / AIM)) / ((dimension + 1.5) * log((order + 1.0) / order));
  bool raise = boldness == 1 && order < (dimension == 3 ? MAX_ORDER_3D : MAX_ORDER_2D) && TUNE("PBIAS", 1) * by_order > by_mesh;
  if (raise) {
    order++;
    outlook = settle_rounds(targets, count, total * AIM / (excess * diagnosis->decay), 0.15 * room, rounds);
  }
  if (TUNE("TRACE", 0)) fprintf(stderr, "  plan: by_mesh %.2f by_order %.2f left %.3f added %.0f\n", by_mesh, by_order, outlook.error_left / total, outlook.cells_added);
  bool changes = raise || outlook.cells_added > 0;
  if (changes) apply_rounds(plan, scene, rounds, order, next);
  free(targets);
  free(rounds);
  return changes;
}
