#include "solver/fem/assembly.h"

#include <cblas.h>

enum { METRIC_TERMS = 6 };
static const int METRIC_PAIRS[METRIC_TERMS][2] = {{1, 1}, {2, 2}, {3, 3}, {1, 2}, {1, 3}, {2, 3}};

/* Cell matrices for a unit slope. On a straight 3-D cell the matrix is a mix of six fixed ones. */
typedef struct {
  double *references; /* [term][packed entry] */
  double *samples;    /* [3 * point + axis][mode]: field(mode) times the root of the volume */
  double *full, *packed;
} Stiffness;

static double *reference_matrices(Element *element) {
  const Tabulation *table = element_table(element, element->space->basis.order, RULE_EXACT);
  int modes = element->space->basis.count, size = packed_count(modes);
  double *references = NEW(double, METRIC_TERMS *size), *entry = references;
  for (int term = 0; term < METRIC_TERMS; term++) {
    int a = METRIC_PAIRS[term][0], b = METRIC_PAIRS[term][1];
    for (int i = 0; i < modes; i++) {
      for (long q = 0; q < table->rule.count; q++) {
        const Jet *jets = &table->modes[q * modes];
        double weight = table->rule.weights[q] * (a == b ? 0.5 : 1);
        for (int j = 0; j <= i; j++) entry[j] += weight * (jets[i][a] * jets[j][b] + jets[i][b] * jets[j][a]);
      }
      entry += i + 1;
    }
  }
  return references;
}

static void straight_cell_matrix(const Space *space, int cell, Stiffness *stiffness) {
  CellMap map = cell_straight_map(space->mesh, &space->mesh->cells[cell], bary_corner(0));
  CellPoint point = formulation_point(space->scene, map, 1);
  double metric[METRIC_TERMS];
  for (int term = 0; term < METRIC_TERMS; term++) {
    const int *pair = METRIC_PAIRS[term];
    metric[term] = point.volume * vec_dot(point.field_of[pair[0]], point.field_of[pair[1]]);
  }
  cblas_dgemv(CblasRowMajor, CblasTrans, METRIC_TERMS, packed_count(space_cell_modes(space, cell)), 1,
              stiffness->references, packed_count(space->basis.count), metric, 1, 0, stiffness->packed, 1);
}

KERNEL static void sample_modes(const Element *element, double *samples) {
  int modes = element->table->mode_count;
  for (long q = 0; q < element->count; q++) {
    const CellPoint *point = &element->points[q];
    const Jet *jets = &element->table->modes[q * modes];
    Lanes of[4];
    for (int j = 0; j < 4; j++) {
      Vec3 field = point->field_of[j];
      of[j] = sqrt(point->volume) * (Lanes){field.x, field.y, field.z, 0};
    }
    for (int m = 0; m < modes; m++) {
      Lanes field = jets[m][0] * of[0] + jets[m][1] * of[1] + jets[m][2] * of[2] + jets[m][3] * of[3];
      for (int axis = 0; axis < 3; axis++) samples[(3 * q + axis) * modes + m] = field[axis];
    }
  }
}

static void integrated_cell_matrix(Element *element, int cell, Stiffness *stiffness) {
  int modes = space_cell_modes(element->space, cell);
  element_visit(element, cell, RULE_EXACT);
  sample_modes(element, stiffness->samples);
  cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, modes, 3 * element->count, 1, stiffness->samples,
              modes, 0, stiffness->full, modes);
  for (int i = 0, k = 0; i < modes; i++) {
    for (int j = 0; j <= i; j++) stiffness->packed[k++] = stiffness->full[i * modes + j];
  }
}

static double cell_slope(const Space *space, int cell) {
  return law_at(space_cell_body(space, cell), vec_zero(), formulation_law(space->scene->model)).slope;
}

void assemble_matrices(Element *element, Matrix *actual, Matrix *vacuum) {
  const Space *space = element->space;
  const Mesh *mesh = space->mesh;
  int modes = space->basis.count;
  Stiffness stiffness = {mesh->dimension == 3 ? reference_matrices(element) : NULL,
                         NEW(double, 3 * element->capacity * modes), NEW(double, modes *modes),
                         NEW(double, packed_count(modes))};
  for (int c = 0; c < mesh->cell_count; c++) {
    if (stiffness.references && mesh->cells[c].curve == STRAIGHT) {
      straight_cell_matrix(space, c, &stiffness);
    } else {
      integrated_cell_matrix(element, c, &stiffness);
    }
    if (actual) matrix_add_cell(actual, c, cell_slope(space, c), stiffness.packed);
    if (vacuum) matrix_add_cell(vacuum, c, formulation_air_slope(mesh->model), stiffness.packed);
  }
  if (actual) matrix_equilibrate(actual);
  if (vacuum) matrix_equilibrate(vacuum);
  free(stiffness.references);
  free(stiffness.samples);
  free(stiffness.full);
  free(stiffness.packed);
}

void assemble_given_load(Element *element, int body_number, double *load) {
  const Space *space = element->space;
  const Scene *scene = space->scene;
  const Body *body = &scene->bodies[body_number];
  Vec3 applied = formulation_applied_field(scene);
  if (!body_is_magnet(body) && vec_norm(applied) == 0) return;
  Vec3 in_air = vec_scale(formulation_air_slope(scene->model), applied);
  for (int c = 0; c < space->mesh->cell_count; c++) {
    if (space->mesh->cells[c].body != body_number) continue;
    element_visit(element, c, body->radial_polarization != 0 ? RULE_RADIAL : RULE_EXACT);
    for (int q = 0; q < element->count; q++) {
      LinearLaw law = law_at(body, element->points[q].at, formulation_law(scene->model));
      element->first[q] = (VecLanes){0};
      lane_set(&element->first[q], 0, vec_sub(in_air, law_response(law, applied)));
    }
    Lanes local[MAX_MODES];
    element_load(element, element->first, local);
    space_scatter(space, c, local, 0, load);
  }
}

void assemble_induced_loads(Element *element, int body, double *const *vectors, int count,
                            double *const *loads) {
  const Space *space = element->space;
  if (space->scene->bodies[body].mu_r == 1) return;
  for (int c = 0; c < space->mesh->cell_count; c++) {
    if (space->mesh->cells[c].body != body) continue;
    element_visit(element, c, RULE_EXACT);
    element_fields(element, vectors, count, element->first);
    Lanes local[MAX_MODES];
    element_load(element, element->first, local);
    double contrast = formulation_air_slope(space->scene->model) - cell_slope(space, c);
    for (int m = 0; m < space_cell_modes(space, c); m++) local[m] *= contrast;
    for (int lane = 0; lane < count; lane++) space_scatter(space, c, local, lane, loads[lane]);
  }
}
