#include "solver/fem/linear_solver.h"

#include <petscksp.h>

#include "core/clock.h"
#include "core/tune.h"
#include "solver/fem/direct_block.h"
#include "solver/fem/runtime.h"

enum { MAX_ITERATIONS = 3000 };

/* With the matrix in blocks [D B'; B I + L + L'], the iterated operator is
 * (I + L)^-1 (I + L + L' - B D^-1 B') (I + L')^-1. */
struct LinearSolver {
  const Matrix *matrix;
  const Space *space;
  int order;      /* that `direct` and `krylov` are set up for; 0 if none */
  int begin, end; /* the iterated rows of that order */
  DirectBlock direct;
  KSP krylov;
  Vec load, solution;
  Lanes *back, *forward; /* a value for every row */
};

/* Solves (I + L') x = x in place, and subtracts B' x from the direct rows. */
KERNEL static void sweep_backward(const LinearSolver *solver, Lanes *x) {
  const long *starts = solver->matrix->pattern->row_starts;
  const int *columns = solver->matrix->pattern->columns;
  const double *values = solver->matrix->values;
  for (int row = solver->end - 1; row >= solver->begin; row--) {
    Lanes own = x[row];
#pragma GCC unroll 4
    for (long k = starts[row + 1] - 2, first = starts[row]; k >= first; k--) x[columns[k]] -= values[k] * own;
  }
}

/* Solves (I + L) x = x - B (the direct rows of x) in place. */
KERNEL static void sweep_forward(const LinearSolver *solver, Lanes *x) {
  const long *starts = solver->matrix->pattern->row_starts;
  const int *columns = solver->matrix->pattern->columns;
  const double *values = solver->matrix->values;
  for (int row = solver->begin; row < solver->end; row++) {
    Lanes a = {0}, b = {0}, c = {0}, d = {0}; /* four sums hide the adder's latency */
    long k = starts[row], last = starts[row + 1] - 1;
    for (; k + 4 <= last; k += 4) {
      a += values[k] * x[columns[k]];
      b += values[k + 1] * x[columns[k + 1]];
      c += values[k + 2] * x[columns[k + 2]];
      d += values[k + 3] * x[columns[k + 3]];
    }
    for (; k < last; k++) a += values[k] * x[columns[k]];
    x[row] -= (a + b) + (c + d);
  }
}

/* Direct rows above the order take no part. */
static void solve_direct_rows(const LinearSolver *solver, Lanes *x) {
  for (int row = solver->direct.rows; row < solver->begin; row++) x[row] = (Lanes){0};
  direct_block_solve(&solver->direct, x);
}

static PetscErrorCode apply_operator(Mat shell, Vec in, Vec out) {
  LinearSolver *solver;
  const double *input;
  double *output;
  PetscCall(MatShellGetContext(shell, &solver));
  PetscCall(VecGetArrayRead(in, &input));
  PetscCall(VecGetArrayWrite(out, &output));
  const Lanes *x = (const Lanes *)input;
  Lanes *y = (Lanes *)output, *back = solver->back, *forward = solver->forward;
  int begin = solver->begin, end = solver->end;
  for (int row = 0; row < begin; row++) back[row] = (Lanes){0};
  for (int row = begin; row < end; row++) back[row] = x[row - begin];
  sweep_backward(solver, back);
  for (int row = 0; row < begin; row++) forward[row] = -back[row];
  solve_direct_rows(solver, forward);
  for (int row = begin; row < end; row++) forward[row] = x[row - begin] - back[row];
  sweep_forward(solver, forward);
  for (int row = begin; row < end; row++) y[row - begin] = back[row] + forward[row];
  PetscCall(VecRestoreArrayRead(in, &input));
  return VecRestoreArrayWrite(out, &output);
}

static PetscErrorCode release_krylov(LinearSolver *solver) {
  if (!solver->krylov) return 0;
  PetscCall(KSPDestroy(&solver->krylov));
  PetscCall(VecDestroy(&solver->load));
  return VecDestroy(&solver->solution);
}

static PetscErrorCode set_up_krylov(LinearSolver *solver) {
  PetscCall(release_krylov(solver));
  PetscInt size = LANES * (solver->end - solver->begin);
  Mat shell;
  PC none;
  PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, solver, &shell));
  PetscCall(MatShellSetOperation(shell, MATOP_MULT, (void (*)(void))apply_operator));
  PetscCall(MatCreateVecs(shell, &solver->solution, &solver->load));
  PetscCall(KSPCreate(PETSC_COMM_SELF, &solver->krylov));
  PetscCall(KSPSetOperators(solver->krylov, shell, shell));
  PetscCall(MatDestroy(&shell));
  PetscCall(KSPSetType(solver->krylov, KSPCG));
  PetscCall(KSPSetNormType(solver->krylov, KSP_NORM_NATURAL));
  PetscCall(KSPGetPC(solver->krylov, &none));
  return PCSetType(none, PCNONE);
}

/* Solves for solver->forward, whose lanes are first brought to the same size; leaves the answer in
 * solver->back. An unfinished solve is no failure: the error estimate measures what is left. */
static PetscErrorCode iterate(LinearSolver *solver, const Lanes *energies, double accuracy) {
  Lanes sizes;
  for (int lane = 0; lane < LANES; lane++) sizes[lane] = (*energies)[lane] > 0 ? sqrt((*energies)[lane]) : 1;
  double *load;
  PetscCall(VecGetArrayWrite(solver->load, &load));
  for (int row = solver->begin; row < solver->end; row++) {
    ((Lanes *)load)[row - solver->begin] = solver->forward[row] / sizes;
  }
  PetscCall(VecRestoreArrayWrite(solver->load, &load));
  PetscCall(KSPSetTolerances(solver->krylov, 0, accuracy, PETSC_DEFAULT, MAX_ITERATIONS));
  PetscCall(KSPSetFromOptions(solver->krylov));
  double t0 = clock_seconds();
  PetscCall(KSPSolve(solver->krylov, solver->load, solver->solution));
  if (TUNE("TRACE", 0) > 1) { PetscInt its; KSPGetIterationNumber(solver->krylov, &its); fprintf(stderr, "   order %d direct %d iterated %d its %d acc %.1e %.3fs\n", solver->order, solver->direct.rows, solver->end - solver->begin, its, accuracy, clock_seconds() - t0); }
  KSPConvergedReason reason;
  PetscCall(KSPGetConvergedReason(solver->krylov, &reason));
  PetscCheck(reason > 0 || reason == KSP_DIVERGED_ITS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the iteration broke down (%s)", KSPConvergedReasons[reason]);
  const double *solution;
  PetscCall(VecGetArrayRead(solver->solution, &solution));
  for (int row = solver->begin; row < solver->end; row++) {
    solver->back[row] = ((const Lanes *)solution)[row - solver->begin] * sizes;
  }
  return VecRestoreArrayRead(solver->solution, &solution);
}

static PetscErrorCode solve_group(LinearSolver *solver, double accuracy, double *const *loads,
                                  double *const *solutions, int count) {
  const double *scales = solver->matrix->scales;
  Lanes *back = solver->back, *forward = solver->forward, energies = {0};
  int begin = solver->begin, end = solver->end, direct_rows = solver->direct.rows;
  for (int row = 0; row < end; row++) {
    back[row] = forward[row] = (Lanes){0};
    for (int lane = 0; lane < count; lane++) {
      back[row][lane] = solutions[lane][row] / scales[row];
      forward[row][lane] = loads[lane][row] * scales[row];
    }
    energies += back[row] * forward[row];
  }
  matrix_subtract_product(solver->matrix, 0, direct_rows, back, forward);
  matrix_subtract_product(solver->matrix, begin, end, back, forward);
  for (int row = 0; row < begin; row++) back[row] = forward[row];
  if (end > begin) {
    solve_direct_rows(solver, forward);
    sweep_forward(solver, forward);
    for (int row = 0; row < end; row++) energies += forward[row] * (row < begin ? back[row] : forward[row]);
    Lanes *direct_residuals = COPY(back, begin);
    PetscErrorCode code = iterate(solver, &energies, accuracy);
    for (int row = 0; row < begin; row++) back[row] = direct_residuals[row];
    free(direct_residuals);
    PetscCall(code);
    sweep_backward(solver, back);
  }
  solve_direct_rows(solver, back);
  for (int row = 0; row < end; row++) {
    for (int lane = 0; lane < count; lane++) solutions[lane][row] += back[row][lane] * scales[row];
  }
  return 0;
}

LinearSolver *linear_solver_create(const Matrix *matrix) {
  LinearSolver *solver = NEW(LinearSolver, 1);
  solver->matrix = matrix;
  solver->space = matrix->pattern->space;
  solver->back = lanes_new(solver->space->count);
  solver->forward = lanes_new(solver->space->count);
  return solver;
}

bool linear_solver_solve(LinearSolver *solver, int order, double accuracy, double *const *loads,
                         double *const *solutions, int count, Error *error) {
  if (order == 0 || count == 0) return true;
  PetscErrorCode code = 0;
  if (solver->order != order) {
    solver->begin = solver->space->iterated_end[0];
    solver->end = solver->space->iterated_end[order];
    bool iterates = solver->end > solver->begin;
    if ((iterates && !runtime_start(error)) || !direct_block_factor(&solver->direct, solver->matrix, solver->space->direct_end[order], error)) return false;
    if (iterates) code = set_up_krylov(solver);
    solver->order = order;
  }
  for (int first = 0; first < count && !code; first += LANES) {
    code = solve_group(solver, accuracy, loads + first, solutions + first, min_int(LANES, count - first));
  }
  return runtime_check(code, "solve for the field", error);
}

void linear_solver_refresh(LinearSolver *solver) { solver->order = 0; }

void system_free(System *system) {
  linear_solver_destroy(system->solver);
  matrix_free(&system->matrix);
  system->solver = NULL;
}

void linear_solver_destroy(LinearSolver *solver) {
  if (!solver) return;
  release_krylov(solver);
  direct_block_free(&solver->direct);
  free(solver->back);
  free(solver->forward);
  free(solver);
}
