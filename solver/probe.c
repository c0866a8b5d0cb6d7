#include "solver/probe.h"

/* The body that holds the point, or AIR for a point outside all of them or on a surface. */
static int body_around(const Scene *scene, Vec3 point) {
  for (int b = 0; b < scene->body_count; b++) {
    const Body *body = &scene->bodies[b];
    if (body_distance(body, point) < -1e-9 * shape_length(&body->shape)) return b;
  }
  return AIR;
}

bool probe_locate(const Space *space, Vec3 point, Site *site) {
  const Mesh *mesh = space->mesh;
  int body = body_around(space->scene, point);
  /* Bent cells miss a round surface slightly, so the scene decides which side the point is on. */
  double best = -INFINITY;
  for (int i = 0, start = site->cell; i < mesh->cell_count && best < 0; i++) {
    int c = (start + (i % 2 ? mesh->cell_count - 1 - i / 2 : i / 2)) % mesh->cell_count; /* neighbours have near numbers */
    Bary place;
    double depth = cell_locate(mesh, &mesh->cells[c], point, &place);
    if (mesh->cells[c].body != body) depth = fmin(depth, 0) - 1e-2;
    if (depth <= best) continue;
    best = depth;
    *site = (Site){c, place};
  }
  return best > -2e-2;
}

static CellPoint site_point(const Space *space, Site site, Jet *jets) {
  basis_evaluate(&space->basis, space_cell_modes(space, site.cell), site.point, jets);
  CellPoint point = formulation_point(space->scene, cell_map(space->mesh, &space->mesh->cells[site.cell], site.point), 1);
  point.volume = 1;
  return point;
}

/* dB / d field */
static double b_per_field(const Space *space, int cell) {
  if (formulation_law(space->scene->model) == LAW_H_OF_B) return 1;
  return law_at(space_cell_body(space, cell), vec_zero(), LAW_B_OF_H).slope;
}

FieldSample probe_sample(const Field *field, Site site) {
  const Space *space = &field->space;
  Jet jets[MAX_MODES];
  CellPoint point = site_point(space, site, jets);
  Lanes coefficients[MAX_MODES];
  space_gather(space, site.cell, field->total.unknowns, RUNGS, coefficients);
  VecLanes fields;
  point_field(&point, jets, space_cell_modes(space, site.cell), coefficients, &fields);
  LawDirection direction = formulation_law(space->scene->model);
  LinearLaw law = law_at(space_cell_body(space, site.cell), point.at, direction);
  FieldSample sample = {.at = point.at};
  for (int rung = RUNGS - 1; rung >= 0; rung--) {
    Vec3 own = vec_add(lane_get(&fields, rung), formulation_applied_field(space->scene));
    sample.b[rung] = direction == LAW_H_OF_B ? own : law_response(law, own);
    sample.h = direction == LAW_H_OF_B ? law_response(law, own) : own;
  }
  double unknown = 0;
  for (int m = 0; m < space_cell_modes(space, site.cell); m++) unknown += coefficients[m][0] * jets[m][0];
  sample.potential = formulation_potential(space->scene, point.at, unknown);
  return sample;
}

void probe_cell_steps(Field *field, int cell, double steps[RUNGS - 1]) {
  Element *element = &field->element;
  element_visit(element, cell, RULE_EXACT);
  element_fields(element, field->total.unknowns, RUNGS, element->first);
  for (int rung = 0; rung < RUNGS - 1; rung++) {
    double sum = 0, measure = 0;
    for (int q = 0; q < element->count; q++) {
      double weight = element->table->rule.weights[q];
      sum += weight * square(vec_distance(lane_get(&element->first[q], rung), lane_get(&element->first[q], rung + 1)));
      measure += weight;
    }
    steps[rung] = b_per_field(&field->space, cell) * sqrt(sum / measure);
  }
}

void probe_add_derivative(const Field *field, Site site, Vec3 direction, double *derivative) {
  const Space *space = &field->space;
  Jet jets[MAX_MODES];
  CellPoint point = site_point(space, site, jets);
  VecLanes response = {0};
  lane_set(&response, 0, vec_scale(b_per_field(space, site.cell), direction));
  Lanes load[MAX_MODES] = {{0}};
  point_load(&point, jets, space_cell_modes(space, site.cell), &response, load);
  space_scatter(space, site.cell, load, 0, derivative);
}
