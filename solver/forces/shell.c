#include "solver/forces/shell.h"

#include <string.h>

#include "mesh/contact.h"
#include "solver/fem/team.h"

/* Where the weight starts and ends its fall, as shares of the way to the next body. They are not
 * symmetric about a half: weights that add up to one would obey the third law by construction. */
#define FADE_START 0.1
#define FADE_END 0.7
#define REACH 3 /* the way counts as no longer than this many lengths of the part */

static double weight_at(const Scene *scene, int part, double reach, Vec3 point) {
  double to_own = INFINITY, to_other = INFINITY;
  for (const Body *body = scene->bodies; body < scene->bodies + scene->body_count; body++) {
    double *nearest = body->part == part ? &to_own : &to_other;
    *nearest = fmin(*nearest, fmax(body_distance(body, point), 0));
  }
  if (to_own == 0) return 1;
  double way = to_own / fmin(to_own + to_other, reach);
  return clamp((FADE_END - way) / (FADE_END - FADE_START), 0, 1);
}

/* Vertices of bodies get their weight from the mesh, whatever rounding does to the distance. */
static void set_weights(Shell *shell) {
  const Scene *scene = shell->field->space.scene;
  const Mesh *mesh = shell->field->space.mesh;
  double reach = REACH * part_length(scene, shell->part);
  int *parts = mesh_vertex_parts(mesh, scene);
  for (int v = 0; v < mesh->vertex_count; v++) {
    shell->weights[v] = parts[v] == NO_PART
                            ? weight_at(scene, shell->part, reach, mesh->vertices[v].at)
                            : parts[v] == shell->part;
  }
  free(parts);
}

static void split_field(Shell *shell) {
  const Field *field = shell->field;
  for (int rung = 0; rung < RUNGS; rung++) {
    double *own = shell->own[rung], *rest = shell->rest[rung];
    for (int s = 0; s < field->share_count; s++) {
      double *sum = s == field->share_of_part[shell->part] ? own : rest;
      for (int i = 0; i < field->space.count; i++) sum[i] += field->shares[s].unknowns[rung][i];
    }
    for (int i = 0; i < field->space.count && !field->shares; i++) {
      own[i] = rest[i] = field->total.unknowns[rung][i] / 2;
    }
  }
}

void shell_init(Shell *shell, Field *field, int part) {
  const Mesh *mesh = field->space.mesh;
  *shell = (Shell){.field = field,
                   .part = part,
                   .centroid = part_centroid(field->space.scene, part),
                   .weights = NEW(double, mesh->vertex_count)};
  vectors_new(&field->space, shell->own, RUNGS);
  vectors_new(&field->space, shell->rest, RUNGS);
  set_weights(shell);
  split_field(shell);
  /* Two halves' mutual stress is half the whole's. */
  shell->factor = field->shares ? 1 : 2;
  shell->own_drive = field->shares ? (Drive){0, 0, 1, 0, part} : (Drive){0.5, 0.5, 0.5, 0, part};
  shell->rest_drive = field->shares ? (Drive){1, 1, 0, 0, part} : shell->own_drive;
  for (int c = 0; c < mesh->cell_count; c++) {
    const int *vertices = mesh->cells[c].vertices;
    bool varies = false;
    for (int i = 1; i <= mesh->dimension; i++) {
      varies |= shell->weights[vertices[i]] != shell->weights[vertices[0]];
    }
    if (varies && space_owns(&field->space, c)) int_list_add(&shell->cells, c);
  }
}

void shell_differentiate(Shell *shell, const Ladder *response) {
  size_t bytes = (size_t)shell->field->space.count * sizeof(double);
  for (int rung = 0; rung < RUNGS; rung++) {
    memcpy(shell->own[rung], response->unknowns[rung], bytes);
    memcpy(shell->rest[rung], shell->field->total.unknowns[rung], bytes);
  }
  shell->own_drive = drive_of_one_ampere(shell->part);
  shell->rest_drive = WHOLE_DRIVE;
  shell->factor = 1;
}

void shell_free(Shell *shell) {
  free(shell->weights);
  free(shell->cells.items);
  vectors_free(shell->own, RUNGS);
  vectors_free(shell->rest, RUNGS);
}

Vec3 shell_slope(const Shell *shell, int cell, const CellPoint *point) {
  const Mesh *mesh = shell->field->space.mesh;
  const int *vertices = mesh->cells[cell].vertices;
  Vec3 rises = vec_zero();
  for (int i = 0; i < mesh->dimension; i++) {
    rises.at[i] = shell->weights[vertices[i + 1]] - shell->weights[vertices[0]];
  }
  return mat_apply_transposed(point->gradients, rises);
}

void shell_complete_fields(const Shell *shell, int cell, const CellPoint *point, VecLanes *own,
                           VecLanes *rest) {
  lanes_add(own, drive_field(&shell->field->space, shell->own_drive, cell, point));
  lanes_add(rest, drive_field(&shell->field->space, shell->rest_drive, cell, point));
}

Vec3 shell_add_stress(const Shell *shell, const VecLanes *own, const VecLanes *rest, Vec3 at,
                      Vec3 area, Wrench *sum) {
  area = vec_scale(formulation_air_slope(shell->field->space.scene->model), area);
  Vec3 whole = vec_add(lane_get(own, 0), lane_get(rest, 0)), arm = vec_sub(at, shell->centroid);
  sum->plain = vec_step(sum->plain, 0.5, mutual_stress(whole, whole, area));
  area = vec_scale(shell->factor, area);
  Vec3 force;
  for (int rung = RUNGS - 1; rung >= 0; rung--) {
    force = mutual_stress(lane_get(own, rung), lane_get(rest, rung), area);
    sum->force[rung] = vec_add(sum->force[rung], force);
    sum->torque[rung] = vec_add(sum->torque[rung], vec_cross(arm, force));
  }
  return force;
}

void shell_finish(const Shell *shell, Wrench *sum) {
  Model model = shell->field->space.scene->model;
  team_sum(sum, sizeof *sum);
  sum->plain = formulation_force(model, sum->plain);
  for (int rung = 0; rung < RUNGS; rung++) {
    sum->force[rung] = formulation_force(model, sum->force[rung]);
    sum->torque[rung] = formulation_torque(model, sum->torque[rung]);
  }
}
