#include "solver/fem/newton.h"

#include <petscsnes.h>

#include "core/tune.h"
#include "solver/fem/assembly.h"
#include "solver/fem/runtime.h"
#include "solver/fem/team.h"
#include "solver/loads.h"

enum { MAX_STEPS = 100, MAX_TRIALS = 20 };

typedef struct {
  const NewtonProblem *problem;
  const Space *space;
  double energy;              /* J: about twice the field's, to measure steps by */
  double step, previous_step; /* relative, in the tangent's norm */
  bool fresh;                 /* the last step used the tangent at its own start */
  Error *error;
} Iteration;

Lanes *newton_residuals(const NewtonProblem *problem, RuleKind rule, double *const *unknowns, int count) {
  const Space *space = problem->element->space;
  double *loads[LANES] = {NULL};
  for (int lane = 0; lane < count; lane++) loads[lane] = COPY(problem->load, space->count);
  for (int b = 0; b < space->scene->body_count; b++) {
    if (body_is_nonlinear(&space->scene->bodies[b])) load_response(problem->element, b, rule, false, unknowns, count, loads);
  }
  Lanes *residuals = matrix_residuals(problem->linear, loads, unknowns, count);
  for (int lane = 0; lane < count; lane++) free(loads[lane]);
  return residuals;
}

void newton_set_tangent(const NewtonProblem *problem, double *unknowns, double caution) {
  System *tangent = problem->tangent;
  assemble_tangent(problem->element, problem->linear, unknowns, problem->level, caution, &tangent->matrix);
  if (!tangent->solver) tangent->solver = linear_solver_create(&tangent->matrix);
  linear_solver_refresh(tangent->solver);
}

/* The energy's gradient, in the modes up to the level. It is additive over the team and the unknowns
 * are not, so their products, all that SNES is asked for, count the shared modes once. */
static PetscErrorCode gradient(SNES snes, Vec at, Vec result, void *context) {
  (void)snes;
  const Iteration *iteration = context;
  const Space *space = iteration->space;
  int level = iteration->problem->level;
  const double *unknowns;
  double *values;
  PetscCall(VecGetArrayRead(at, &unknowns));
  PetscCall(VecGetArrayWrite(result, &values));
  Lanes *residuals = newton_residuals(iteration->problem, RULE_CURVED, (double *const *)&unknowns, 1);
  for (int i = 0; i < space->count; i++) {
    bool active = i < space->ends[(i >= space->ends[BORDER][0]) + (i >= space->ends[INNER][0])][level];
    values[i] = active ? -residuals[i][0] : 0;
  }
  free(residuals);
  PetscCall(VecRestoreArrayRead(at, &unknowns));
  return VecRestoreArrayWrite(result, &values);
}

static PetscErrorCode update_tangent(SNES snes, Vec at, Mat jacobian, Mat preconditioned, void *context) {
  (void)snes;
  (void)jacobian;
  (void)preconditioned;
  Iteration *iteration = context;
  const NewtonProblem *problem = iteration->problem;
  bool slow = iteration->step > 0.15 * iteration->previous_step && isfinite(iteration->previous_step);
  iteration->fresh = !problem->tangent->solver || slow || !(problem->keeps_tangent || iteration->step < 1e-3);
  if (!iteration->fresh) return 0;
  const double *unknowns;
  PetscCall(VecGetArrayRead(at, &unknowns));
  /* Only the 3-D law flattens as it saturates. The caution fades with the steps, so that the last
   * ones are Newton's own. */
  newton_set_tangent(problem, (double *)unknowns, iteration->space->mesh->dimension == 3 ? fmin(TUNE("CAUT", 6) * iteration->step, TUNE("CMAX", 0.5)) : 0);
  return VecRestoreArrayRead(at, &unknowns);
}

static PetscErrorCode solve_tangent(PC shell, Vec load, Vec step) {
  Iteration *iteration;
  const double *loads;
  double *steps;
  PetscCall(PCShellGetContext(shell, &iteration));
  PetscCall(VecZeroEntries(step));
  PetscCall(VecGetArrayRead(load, &loads));
  PetscCall(VecGetArray(step, &steps));
  bool solved = linear_solver_solve(iteration->problem->tangent->solver, iteration->problem->level, TUNE("NLIN", 0.05), (double *const *)&loads, &steps, 1, iteration->error);
  PetscCall(VecRestoreArrayRead(load, &loads));
  PetscCall(VecRestoreArray(step, &steps));
  return solved ? 0 : PETSC_ERR_NOT_CONVERGED;
}

/* The integral of field . response over air and steel alike is lost to cancellation where a coil's
 * field meets a core, so this takes the nonlinear cells alone: a lower bound. */
static double stored_energy(Element *element, double *unknowns) {
  const Space *space = element->space;
  double sum = 0;
  for (int c = 0; c < space->mesh->cell_count; c++) {
    if (!space_cell_is_nonlinear(space, c) || !space_owns(space, c)) continue;
    element_visit(element, c, RULE_EXACT);
    drive_total_fields(element, &unknowns, 1, element->first);
    for (int q = 0; q < element->count; q++) {
      Vec3 field = lane_get(&element->first[q], 0);
      Vec3 response = law_respond(space_cell_body(space, c), element->points[q].at, formulation_law(space->scene->model), field).response;
      double b_squared = space->mesh->dimension == 3 ? vec_dot(response, response) : vec_dot(field, field);
      sum += element->points[q].volume * fmax(vec_dot(field, response), 1e-3 * b_squared / MU0);
    }
  }
  team_sum(&sum, sizeof sum);
  return sum;
}

static PetscErrorCode measure_step(Iteration *iteration, Vec at, double drop) {
  const double *unknowns;
  PetscCall(VecGetArrayRead(at, &unknowns));
  if (!(iteration->step < 0.03)) iteration->energy = stored_energy(iteration->problem->element, (double *)unknowns);
  iteration->previous_step = iteration->step;
  iteration->step = drop > 0 ? sqrt(drop / iteration->energy) : 0;
  return VecRestoreArrayRead(at, &unknowns);
}

/* Takes the whole step unless the energy then rises steeply; else closes in on its lowest point. */
static PetscErrorCode search_line(SNESLineSearch search, void *context) {
  SNES snes;
  Vec at, slope_vector, step, trial;
  PetscCall(SNESLineSearchGetSNES(search, &snes));
  PetscCall(SNESLineSearchGetVecs(search, &at, &slope_vector, &step, &trial, NULL));
  double start, low = 0, high = 1, length = 1;
  PetscCall(VecDot(slope_vector, step, &start)); /* SNES goes against `step` */
  double at_low = start, at_high = 0, fall;
  for (int i = 0; i < MAX_TRIALS; i++) {
    PetscCall(VecWAXPY(trial, -length, step, at));
    PetscCall(SNESComputeFunction(snes, trial, slope_vector));
    PetscCall(VecDot(slope_vector, step, &fall));
    if (start <= 0 || (fall > -0.3 * start && (fall < 0.3 * start || i == 0))) break;
    *(fall > 0 ? &low : &high) = length;
    *(fall > 0 ? &at_low : &at_high) = fall;
    length = low + (high - low) * clamp(at_low / (at_low - at_high), 0.2, 0.8);
  }
  PetscCall(VecCopy(trial, at));
  PetscCall(measure_step(context, at, start));
  if (TUNE("TRACE", 0) > 1) fprintf(stderr, "   newton level %d step %.2e length %.3f fresh %d\n", ((Iteration *)context)->problem->level, ((Iteration *)context)->step, length, ((Iteration *)context)->fresh);
  PetscCall(SNESLineSearchSetLambda(search, length));
  return SNESLineSearchComputeNorms(search);
}

/* What a step leaves is about its size times the rate at which steps shrink. */
static PetscErrorCode judge_step(SNES snes, PetscInt count, PetscReal size, PetscReal step_size, PetscReal residual, SNESConvergedReason *reason, void *context) {
  (void)snes;
  (void)size;
  (void)step_size;
  const Iteration *iteration = context;
  double rate = count > 1 ? clamp(2 * iteration->step / iteration->previous_step, 0.05, 1) : 1;
  bool at_rounding = count > 1 && iteration->fresh && iteration->step < 1e-7 && rate == 1;
  *reason = !isfinite(residual) ? SNES_DIVERGED_FNORM_NAN
            : residual == 0 || (count > 0 && (rate * iteration->step <= iteration->problem->accuracy || at_rounding)) ? SNES_CONVERGED_SNORM_RELATIVE : SNES_CONVERGED_ITERATING;
  return 0;
}

static PetscErrorCode set_up(SNES snes, Iteration *iteration) {
  PetscInt size = iteration->space->count;
  Mat unused;
  KSP krylov;
  PC shell;
  SNESLineSearch search;
  PetscCall(SNESSetFunction(snes, NULL, gradient, iteration));
  PetscCall(MatCreateShell(team_communicator(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &unused));
  PetscCall(SNESSetJacobian(snes, unused, unused, update_tangent, iteration));
  PetscCall(MatDestroy(&unused));
  PetscCall(SNESSetTolerances(snes, 0, 0, 0, MAX_STEPS, -1));
  PetscCall(SNESSetFromOptions(snes));
  PetscCall(SNESGetKSP(snes, &krylov));
  PetscCall(KSPSetType(krylov, KSPPREONLY));
  PetscCall(KSPGetPC(krylov, &shell));
  PetscCall(PCSetType(shell, PCSHELL));
  PetscCall(PCShellSetContext(shell, iteration));
  PetscCall(PCShellSetApply(shell, solve_tangent));
  PetscCall(SNESGetLineSearch(snes, &search));
  PetscCall(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  PetscCall(SNESLineSearchShellSetUserFunc(search, search_line, iteration));
  return SNESSetConvergenceTest(snes, judge_step, iteration, NULL);
}

bool newton_solve(const NewtonProblem *problem, double *unknowns, Error *error) {
  if (problem->level == 0) return true;
  if (!runtime_start(error)) return false;
  Iteration iteration = {problem, problem->element->space, 0, INFINITY, INFINITY, false, error};
  SNES snes = NULL;
  Vec at = NULL;
  SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
  PetscErrorCode code = SNESCreate(team_communicator(), &snes);
  if (!code) code = VecCreateMPIWithArray(team_communicator(), 1, iteration.space->count, PETSC_DECIDE, unknowns, &at);
  if (!code) code = set_up(snes, &iteration);
  if (!code) code = SNESSolve(snes, NULL, at);
  if (!code) code = SNESGetConvergedReason(snes, &reason);
  VecDestroy(&at);
  SNESDestroy(&snes);
  return runtime_check(code, "solve the nonlinear problem", error) &&
         (reason > 0 || FAIL(error, "Newton's method did not converge (%s); look for sharp bends or noise in the B-H curves", SNESConvergedReasons[reason]));
}
