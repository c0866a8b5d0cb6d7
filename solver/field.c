#include "solver/field.h"

#include <string.h>

#include "solver/fem/assembly.h"

void vectors_new(const Space *space, double **vectors, int count) {
  for (int i = 0; i < count; i++) vectors[i] = NEW(double, space->count);
}

void vectors_free(double **vectors, int count) {
  for (int i = 0; i < count; i++) free(vectors[i]);
}

static void ladder_init(Ladder *ladder, const Space *space) {
  vectors_new(space, ladder->unknowns, RUNGS);
  vectors_new(space, ladder->loads, RUNGS);
}

static void ladder_free(Ladder *ladder) {
  vectors_free(ladder->unknowns, RUNGS);
  vectors_free(ladder->loads, RUNGS);
}

void field_init(Field *field, const Scene *scene, const Mesh *mesh) {
  *field = (Field){0};
  space_init(&field->space, scene, mesh);
  element_init(&field->element, &field->space);
}

static void set_up_shares(Field *field) {
  const Scene *scene = field->space.scene;
  int reported = scene_reported_count(scene);
  field->share_count = reported + (reported < scene->part_count);
  field->share_of_part = NEW(int, scene->part_count);
  for (int p = 0, next = 0; p < scene->part_count; p++) {
    field->share_of_part[p] = scene->parts[p].reported ? next++ : reported;
  }
  field->shares = NEW(Ladder, field->share_count);
  for (int s = 0; s < field->share_count; s++) ladder_init(&field->shares[s], &field->space);
}

static void set_up_systems(Field *field, bool with_emptied) {
  pattern_init(&field->pattern, &field->space);
  matrix_init(&field->actual.matrix, &field->pattern);
  if (with_emptied) matrix_init(&field->emptied.matrix, &field->pattern);
  assemble_matrices(&field->element, &field->actual.matrix, with_emptied ? &field->emptied.matrix : NULL);
  field->actual.solver = linear_solver_create(&field->actual.matrix);
  if (with_emptied) field->emptied.solver = linear_solver_create(&field->emptied.matrix);
}

void vector_add(const Space *space, const double *added, double *sum) {
  for (int i = 0; i < space->count; i++) sum[i] += added[i];
}

static void set_given_loads(Field *field) {
  const Space *space = &field->space;
  double *load = NEW(double, space->count);
  for (int b = 0; b < space->scene->body_count; b++) {
    memset(load, 0, (size_t)space->count * sizeof *load);
    assemble_given_load(&field->element, b, load);
    for (int rung = 0; rung < RUNGS; rung++) {
      vector_add(space, load, field->total.loads[rung]);
      if (field->shares) vector_add(space, load, field->shares[field_share_of_body(field, b)].loads[rung]);
    }
  }
  free(load);
}

/* Each rung starts from the one below. */
static bool climb(const Space *space, System *system, Ladder *ladders, int count, double accuracy,
                  Error *error) {
  double **loads = NEW(double *, count), **unknowns = NEW(double *, count);
  bool solved = true;
  for (int rung = RUNGS - 1; rung >= 0 && solved; rung--) {
    for (int i = 0; i < count; i++) {
      loads[i] = ladders[i].loads[rung];
      unknowns[i] = ladders[i].unknowns[rung];
      if (rung + 1 < RUNGS) vector_add(space, ladders[i].unknowns[rung + 1], unknowns[i]);
    }
    solved = linear_solver_solve(system->solver, max_int(space->basis.order - rung, 0), accuracy,
                                 loads, unknowns, count, error);
  }
  free(loads);
  free(unknowns);
  return solved;
}

bool field_solve(Field *field, bool with_shares, double accuracy, Error *error) {
  const Space *space = &field->space;
  bool permeable = scene_is_permeable(space->scene);
  ladder_init(&field->total, space);
  if (with_shares) set_up_shares(field);
  set_up_systems(field, with_shares && permeable);
  set_given_loads(field);
  if (permeable || !with_shares) {
    if (!climb(space, &field->actual, &field->total, 1, accuracy, error)) return false;
  }
  if (!with_shares) return true;
  for (int b = 0; b < space->scene->body_count; b++) {
    assemble_induced_loads(&field->element, b, field->total.unknowns, RUNGS,
                           field->shares[field_share_of_body(field, b)].loads);
  }
  if (!climb(space, field_vacuum(field), field->shares, field->share_count, accuracy, error)) return false;
  for (int s = 0; s < field->share_count && !permeable; s++) {
    for (int rung = 0; rung < RUNGS; rung++) {
      vector_add(space, field->shares[s].unknowns[rung], field->total.unknowns[rung]);
    }
  }
  return true;
}

static void system_free(System *system) {
  linear_solver_destroy(system->solver);
  matrix_free(&system->matrix);
}

void field_free(Field *field) {
  for (int s = 0; s < field->share_count; s++) ladder_free(&field->shares[s]);
  free(field->shares);
  free(field->share_of_part);
  ladder_free(&field->total);
  system_free(&field->actual);
  system_free(&field->emptied);
  pattern_free(&field->pattern);
  element_free(&field->element);
  space_free(&field->space);
}
