#include "solver/fem/linear_solver.h"

#include <string.h>

#include "solver/fem/direct_block.h"
#include "solver/fem/runtime.h"
#include "solver/fem/team.h"

typedef struct {
  int begin, end;
} Rows;

/* With the matrix in blocks [D B'; B I + L + L'], the iterated operator is
 * (I + L)^-1 (I + L + L' - B D^-1 B') (I + L')^-1. Every rank sweeps the border rows, so the
 * iteration is a serial one in another order, with one sum over the team in each step. */
struct LinearSolver {
  const Matrix *matrix;
  const Space *space;
  int order;         /* that the rest is set up for; 0 if none */
  Rows rows[BLOCKS]; /* of that order */
  DirectBlock direct;
  int iterated;  /* rows on this rank that are not direct */
  bool iterates; /* any rank has some */
  Lanes *back, *forward; /* a value for every row */
};

/* Solves (I + L') x = x in place on the rows, and subtracts their part of B' x from earlier ones. */
KERNEL static void sweep_backward(const Matrix *matrix, Rows rows, Lanes *x) {
  const long *starts = matrix->pattern->row_starts;
  const int *columns = matrix->pattern->columns;
  const double *values = matrix->values;
  for (int row = rows.end - 1; row >= rows.begin; row--) {
    matrix_spread(values, columns, starts[row], starts[row + 1] - 1, &x[row], x);
  }
}

/* Solves (I + L) x = x - B (the earlier rows of x) in place. */
KERNEL static void sweep_forward(const Matrix *matrix, Rows rows, Lanes *x) {
  const long *starts = matrix->pattern->row_starts;
  const int *columns = matrix->pattern->columns;
  const double *values = matrix->values;
  for (int row = rows.begin; row < rows.end; row++) {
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

static void clear_rows(Lanes *x, int begin, int end) { memset(x + begin, 0, (size_t)(end - begin) * sizeof *x); }

/* Shared rows above the order take no part. */
static void clear_idle_rows(const LinearSolver *solver, Lanes *x) {
  for (Block block = DIRECT; block < INNER; block++) clear_rows(x, solver->rows[block].end, solver->rows[block + 1].begin);
}

/* Only the first rank's shared rows may hold anything on entry. */
static void sweep_all_backward(const LinearSolver *solver, Lanes *x) {
  sweep_backward(solver->matrix, solver->rows[INNER], x);
  team_sum(x, (size_t)solver->rows[BORDER].end * sizeof *x);
  sweep_backward(solver->matrix, solver->rows[BORDER], x);
}

static void sweep_all_forward(const LinearSolver *solver, Lanes *x) {
  clear_idle_rows(solver, x);
  direct_block_solve(&solver->direct, x);
  for (Block block = BORDER; block < BLOCKS; block++) sweep_forward(solver->matrix, solver->rows[block], x);
}

/* In PETSc's vectors every rank holds the border rows, scaled so that products count them once. */
static double vector_scale(Block block) { return block == BORDER ? 1 / sqrt(team_size()) : 1; }

KERNEL static void from_vector(const LinearSolver *solver, const Lanes *values, const Lanes *sizes, Lanes *x) {
  clear_rows(x, 0, solver->rows[INNER].begin);
  for (Block block = BORDER; block < BLOCKS; block++) {
    Lanes factors = *sizes * (block == BORDER && team_rank() > 0 ? 0 : 1 / vector_scale(block));
    for (int row = solver->rows[block].begin; row < solver->rows[block].end; row++) x[row] = *values++ * factors;
  }
}

KERNEL static void apply_sweeps(void *context, const double *input, double *output) {
  const LinearSolver *solver = context;
  const Lanes *x = (const Lanes *)input;
  Lanes *y = (Lanes *)output;
  Lanes *back = solver->back, *forward = solver->forward;
  from_vector(solver, x, &(Lanes){1, 1, 1, 1}, back);
  sweep_all_backward(solver, back);
  for (int row = 0; row < solver->rows[DIRECT].end; row++) forward[row] = -back[row];
  for (Block block = BORDER; block < BLOCKS; block++) {
    double scale = 1 / vector_scale(block);
    for (int row = solver->rows[block].begin; row < solver->rows[block].end; row++) forward[row] = *x++ * scale - back[row];
  }
  sweep_all_forward(solver, forward);
  for (Block block = BORDER; block < BLOCKS; block++) {
    double scale = vector_scale(block);
    for (int row = solver->rows[block].begin; row < solver->rows[block].end; row++) *y++ = (back[row] + forward[row]) * scale;
  }
}

static bool set_up_order(LinearSolver *solver, int order, Error *error) {
  solver->iterated = 0;
  for (Block block = 0; block < BLOCKS; block++) {
    solver->rows[block] = (Rows){solver->space->ends[block][0], solver->space->ends[block][order]};
    if (block != DIRECT) solver->iterated += solver->rows[block].end - solver->rows[block].begin;
  }
  if (!team_agree(direct_block_factor(&solver->direct, solver->matrix, solver->rows[DIRECT].end, error), error)) return false;
  solver->order = order;
  solver->iterates = team_max(solver->iterated) > 0;
  return !solver->iterates || runtime_start(error);
}

/* Solves for solver->forward, whose lanes are first brought to the same size; leaves the answer in
 * solver->back. */
static bool iterate(LinearSolver *solver, const Lanes *energies, double accuracy, Error *error) {
  Lanes sizes, *load = lanes_new(solver->iterated), *solution = lanes_new(solver->iterated), *next = load;
  for (int lane = 0; lane < LANES; lane++) sizes[lane] = (*energies)[lane] > 0 ? sqrt((*energies)[lane]) : 1;
  for (Block block = BORDER; block < BLOCKS; block++) {
    Lanes factors = vector_scale(block) / sizes;
    for (int row = solver->rows[block].begin; row < solver->rows[block].end; row++) *next++ = solver->forward[row] * factors;
  }
  LinearProblem problem = {solver, LANES * solver->iterated, team_size() > 1, apply_sweeps};
  bool solved = runtime_backend()->solve_linear(&problem, accuracy, (double *)load, (double *)solution, error);
  from_vector(solver, solution, &sizes, solver->back);
  free(load);
  free(solution);
  return solved;
}

/* Leaves the equilibrated residuals in solver->forward, and the guesses' work on the loads. */
static void find_residuals(const LinearSolver *solver, double *const *loads, double *const *solutions, int count, Lanes *energies) {
  const double *scales = solver->matrix->scales;
  Lanes *guess = solver->back, *residual = solver->forward;
  bool guessed = false;
  for (int row = 0; row < solver->rows[INNER].end; row++) {
    guess[row] = residual[row] = (Lanes){0};
    for (int lane = 0; lane < count; lane++) {
      guess[row][lane] = solutions[lane][row] / scales[row];
      residual[row][lane] = loads[lane][row] * scales[row];
      guessed |= solutions[lane][row] != 0;
    }
    *energies += guess[row] * residual[row];
  }
  for (Block block = 0; block < BLOCKS && guessed; block++) matrix_subtract_product(solver->matrix, solver->rows[block].begin, solver->rows[block].end, guess, residual);
  team_sum(residual, (size_t)solver->rows[BORDER].end * sizeof *residual);
}

static bool solve_group(LinearSolver *solver, double accuracy, double *const *loads, double *const *solutions, int count, Error *error) {
  Lanes *back = solver->back, *forward = solver->forward, energies = {0};
  int direct_rows = solver->rows[DIRECT].end;
  find_residuals(solver, loads, solutions, count, &energies);
  Lanes *direct_residuals = COPY(forward, direct_rows);
  bool solved = true;
  clear_rows(back, 0, solver->rows[INNER].end);
  if (solver->iterates) {
    sweep_all_forward(solver, forward);
    for (int row = team_rank() > 0 ? solver->rows[INNER].begin : 0; row < solver->rows[INNER].end; row++) energies += forward[row] * (row < direct_rows ? direct_residuals[row] : forward[row]);
    team_sum(&energies, sizeof energies);
    solved = iterate(solver, &energies, accuracy, error);
    sweep_all_backward(solver, back);
  }
  for (int row = 0; row < direct_rows; row++) back[row] += direct_residuals[row];
  free(direct_residuals);
  clear_idle_rows(solver, back);
  direct_block_solve(&solver->direct, back);
  for (int row = 0; row < solver->rows[INNER].end; row++) {
    for (int lane = 0; lane < count; lane++) solutions[lane][row] += back[row][lane] * solver->matrix->scales[row];
  }
  return solved;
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
  if (solver->order != order && !set_up_order(solver, order, error)) return false;
  for (int first = 0; first < count; first += LANES) {
    if (!solve_group(solver, accuracy, loads + first, solutions + first, min_int(LANES, count - first), error)) return false;
  }
  return true;
}

void linear_solver_refresh(LinearSolver *solver) { solver->order = 0; }

void system_free(System *system) {
  linear_solver_destroy(system->solver);
  matrix_free(&system->matrix);
  system->solver = NULL;
}

void linear_solver_destroy(LinearSolver *solver) {
  if (!solver) return;
  direct_block_free(&solver->direct);
  free(solver->back);
  free(solver->forward);
  free(solver);
}
