/* A discretization, and the choice of the next one: a higher order, or a finer mesh where needed. */
#ifndef MAGREF_SOLVER_STUDY_PLAN_H
#define MAGREF_SOLVER_STUDY_PLAN_H

#include "solver/study/estimate.h"

enum { LOWEST_ORDER = 2 };

typedef struct {
  Mesh base; /* well-shaped cells, refined by bisection */
  Mesh mesh; /* the base with its layers: the one to solve on */
  int order;
} Plan;

int plan_first_order(Model model, double tolerance);
/* Takes over the base mesh. */
void plan_init(Plan *plan, const Scene *scene, Mesh base, int order);
/* `boldness`, up to 1, scales how much work the step may add. Returns false, with nothing to free,
 * if the diagnosis points at nothing that can be refined. */
bool plan_next(const Plan *plan, const Scene *scene, const Diagnosis *diagnosis, double boldness, Plan *next);
void plan_free(Plan *plan);

#endif
