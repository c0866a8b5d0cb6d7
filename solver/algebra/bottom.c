#include "solver/algebra/bottom.h"

#include <limits.h>
#include <string.h>

#include "solver/algebra/communicator.h"
#include "solver/algebra/runtime.h"

bool bottom_is_distributed(void) { return comm_size() > 1 || runtime_wants_petsc_bottom(); }

/* Gives the first row of each group. */
static int *number_rows(BottomSolver *bottom, Pattern *pattern) {
  const Space *space = pattern->space;
  const int *order = pattern_bottom_order(pattern);
  int *firsts = NEW(int, space->block_starts[BORDER]);
  bottom->unknowns = NEW(int, space_bottom_size(space));
  for (int i = 0; i < space->block_starts[BORDER]; i++) {
    int g = order ? order[i] : i;
    firsts[g] = bottom->lower.size;
    for (int j = 0; j < group_size_at(&space->groups[g], bottom->level); j++) {
      bottom->unknowns[bottom->lower.size++] = space->groups[g].first + j;
    }
  }
  return firsts;
}

/* Counts each column's entries in `ends`; or, once there is room, moves them on as it fills them.
 */
static void list_strip(BottomSolver *bottom, const Pattern *pattern, int group, const int *firsts,
                       long *ends) {
  const ModeGroup *groups = pattern->space->groups;
  const Strip *strip = &pattern->strips[group];
  int rows = group_size_at(&groups[group], bottom->level), place = 0;
  for (int n = strip->neighbours; n <= strip[1].neighbours && rows; n++) {
    int other = n < strip[1].neighbours ? pattern->neighbours[n] : group,
        size = group_size_at(&groups[other], bottom->level);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < (other == group ? i + 1 : size); j++) {
        int row = firsts[group] + i, column = firsts[other] + j;
        long entry = ends[min_int(row, column)]++;
        if (!bottom->sources) continue;
        bottom->lower.rows[entry] = max_int(row, column);
        bottom->sources[entry] = strip->values + (long)i * strip->width + place + j;
      }
    }
    place += groups[other].size;
  }
}

static bool lay_out(BottomSolver *bottom, Pattern *pattern, int level, Error *error) {
  bottom_free(bottom);
  bottom->level = level;
  LowerTriangle *lower = &bottom->lower;
  int *firsts = number_rows(bottom, pattern), groups = pattern->space->block_starts[BORDER];
  long *ends = NEW(long, lower->size + 1);
  for (int g = 0; g < groups; g++) list_strip(bottom, pattern, g, firsts, ends + 1);
  for (int row = 0; row < lower->size; row++) ends[row + 1] += ends[row];
  bool fits = ends[lower->size] < INT_MAX / 2;
  if (fits) {
    lower->starts = NEW(int, lower->size + 1);
    for (int row = 0; row <= lower->size; row++) lower->starts[row] = (int)ends[row];
    lower->rows = NEW(int, ends[lower->size]);
    bottom->sources = NEW(long, ends[lower->size]);
    for (int g = 0; g < groups; g++) list_strip(bottom, pattern, g, firsts, ends);
  } else {
    bottom_free(bottom);
  }
  free(firsts);
  free(ends);
  return fits || FAIL(error, "the matrix has too many entries to factorize");
}

static bool distribute(BottomSolver *bottom, const Space *space, Error *error) {
  const Bottom *all = &space->bottom;
  int *firsts = NEW(int, all->count + 1), *globals = NEW(int, bottom->lower.size);
  for (int g = 0; g < all->count; g++) {
    firsts[g + 1] = firsts[g] + group_size_at(&all->groups[g], bottom->level);
  }
  for (int g = 0, row = 0; g < space->block_starts[BORDER]; g++) {
    int global = space->groups[g].global;
    for (int i = firsts[global]; i < firsts[global + 1]; i++) globals[row++] = i;
  }
  BottomProblem problem = {bottom->lower, globals,
                           firsts[all->end_owned] - firsts[all->first_owned], comm_size() > 1};
  bool started = runtime_start(error);
  if (started) {
    bottom->distributed = runtime_backend()->set_bottom(bottom->distributed, &problem, error);
  }
  free(firsts);
  free(globals);
  return started && bottom->distributed;
}

bool bottom_set(BottomSolver *bottom, const Matrix *matrix, int level, Error *error) {
  bool fits = bottom->level == level || lay_out(bottom, matrix->pattern, level, error);
  if (!comm_agree(fits, error) || !fits) return false;
  LowerTriangle *lower = &bottom->lower;
  int entries = lower->starts[lower->size];
  lower->values = reallocate(NULL, (size_t)entries, sizeof(double));
  for (int i = 0; i < entries; i++) lower->values[i] = matrix->values[bottom->sources[i]];
  bool done = bottom_is_distributed() ? distribute(bottom, matrix->pattern->space, error)
                                      : cholesky_factor(&bottom->cholesky, lower, error);
  free(lower->values);
  lower->values = NULL;
  return done;
}

bool bottom_solve(const BottomSolver *bottom, Lanes *values, int count, double accuracy,
                  Error *error) {
  if (bottom->distributed) {
    return runtime_backend()->solve_bottom(bottom->distributed, (double *)values, LANES, count,
                                           accuracy, error);
  }
  cholesky_solve(&bottom->cholesky, values);
  return true;
}

void bottom_free(BottomSolver *bottom) {
  if (bottom->distributed) runtime_backend()->destroy_bottom(bottom->distributed);
  cholesky_free(&bottom->cholesky);
  free(bottom->unknowns);
  free(bottom->lower.starts);
  free(bottom->lower.rows);
  free(bottom->sources);
  memset(bottom, 0, sizeof *bottom);
}
