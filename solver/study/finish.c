#include "solver/study/finish.h"

#include "materials/material.h"
#include "mesh/contact.h"
#include "solver/fem/team.h"
#include "solver/forces/maxwell.h"
#include "solver/forces/virtual_work.h"
#include "solver/linkage.h"

static void add_maxwell_force(Field *field, int p, PartResult *part) {
  part->touching = mesh_part_touches(field->space.mesh, field->space.scene, p);
  if (part->touching) {
    part->force_maxwell = part->plain_maxwell = vec3(NAN, NAN, NAN);
    part->force_maxwell_error = NAN;
    return;
  }
  Shell shell;
  shell_init(&shell, field, p);
  double scatter;
  Wrench stress = maxwell_stress(&shell, &scatter);
  part->force_maxwell = stress.force[0];
  part->plain_maxwell = stress.plain;
  /* It shares the field's error with virtual work, and adds that of sampling it on a surface. */
  part->force_maxwell_error =
      part->force_error + 2 * (vec_distance(stress.force[0], stress.force[1]) + scatter);
  shell_free(&shell);
}

/* Without an adjoint, the two last steps must do. The margin allows for convergence as slow as at a
 * singular edge, and for a last step that is small by luck. */
static double ladder_error(const Mesh *mesh, double last_step, double step_before, double gross) {
  return 3 * fmax(last_step, 0.2 * step_before) +
         (4 * mesh->echo + 3 * mesh->shape_error + mesh->contact_error + 1e-11) * gross;
}

static bool add_response(Field *field, int p, double accuracy, CoilResult *coil, Error *error) {
  const Space *space = &field->space;
  Ladder response;
  double inductances[RUNGS], gross;
  bool solved = linkage_respond(field, p, accuracy, &response, inductances, error);
  if (solved) {
    bool endless = part_has_net_turns(space->scene, p, false);
    coil->inductance = endless ? NAN : inductances[0];
    coil->inductance_error = ladder_error(space->mesh, fabs(inductances[0] - inductances[1]),
                                          fabs(inductances[1] - inductances[2]), coil->inductance);
    Shell shell;
    shell_init(&shell, field, p);
    shell_differentiate(&shell, &response);
    Wrench work = virtual_work(&shell, &gross);
    coil->coupling = work.force[0];
    coil->coupling_error =
        accuracy * gross + ladder_error(space->mesh, vec_distance(work.force[0], work.force[1]),
                                        vec_distance(work.force[1], work.force[2]), gross);
    shell_free(&shell);
  }
  ladder_free(&response);
  return solved;
}

void finish_find_overrun(Element *element, double *unknowns, Overrun *overrun) {
  const Space *space = element->space;
  const Mirrors *mirrors = &space->mesh->mirrors;
  double *beyond = NEW(double, space->scene->body_count);
  for (int c = 0; c < space->mesh->cell_count; c++) {
    if (!space_cell_is_nonlinear(space, c) || !space_owns(space, c)) continue;
    const Body *body = space_cell_body(space, c);
    double whole =
        shape_volume(&body->shape) * mirrors_share_of(mirrors, body) * mirrors_image_count(mirrors);
    element_visit(element, c, RULE_EXACT);
    drive_total_fields(element, &unknowns, 1, element->first);
    for (int q = 0; q < element->count; q++) {
      Vec3 b = lane_get(&element->first[q], 0);
      if (space->mesh->dimension == 3) {
        b = law_respond(body, element->points[q].at, LAW_B_OF_H, b).response;
      }
      if (vec_norm(b) > material_b_max(body->material)) {
        beyond[space->mesh->cells[c].body] += element->points[q].volume / whole;
      }
    }
  }
  team_sum(beyond, (size_t)space->scene->body_count * sizeof *beyond);
  for (int b = 0; b < space->scene->body_count; b++) {
    if (beyond[b] > overrun->share) *overrun = (Overrun){b, beyond[b]};
  }
  free(beyond);
}

bool finish_result(Field *field, double accuracy, PointResult *result, Error *error) {
  const Scene *scene = field->space.scene;
  ThirdLaw law = {.applies = scene_obeys_third_law(scene)};
  for (int p = 0; p < scene->part_count; p++) {
    PartResult *part = &result->parts[p];
    if (part_is_winding(scene, p) && !add_response(field, p, accuracy, &part->coil, error)) {
      return false;
    }
    if (!scene->parts[p].reported) continue;
    add_maxwell_force(field, p, part);
    law.residual = vec_add(law.residual, part->force);
    law.bound += part->force_error;
  }
  law.ok = vec_norm(law.residual) <= law.bound;
  result->third_law = law;
  result->overrun = (Overrun){0};
  finish_find_overrun(&field->element, field->total.unknowns[0], &result->overrun);
  return true;
}
