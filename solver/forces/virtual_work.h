/* Force by virtual work: the exact derivative of the discrete energy as the part moves and the
 * mesh follows it by the shell's weight (Coulomb's local Jacobian derivative). */
#ifndef MAGREF_SOLVER_FORCES_VIRTUAL_WORK_H
#define MAGREF_SOLVER_FORCES_VIRTUAL_WORK_H

#include "solver/forces/shell.h"

/* A small rigid motion: the work along it is shift . force + turn . torque. */
typedef struct {
  Vec3 shift, turn;
} Motion;

enum { MOTIONS = 2 };

/* `gross` gets the sum of the sizes of all the forces that add up to the top rung's. */
Wrench virtual_work(const Shell *shell, double *gross);
/* Adds the derivatives of the work along each motion by the unknowns of `own` and of `rest`, taken
 * midway between the two top rungs: times the step between them, they give the work's step exactly.
 */
void virtual_work_derivatives(const Shell *shell, const Motion motions[MOTIONS],
                              double *const *by_own, double *const *by_rest);

#endif
