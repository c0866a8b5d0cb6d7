/* Solves with the bottom block of a matrix, up to a level. On one rank that is a Cholesky factor of
 * our own keeping. On several, or if the user's options ask for it, the block goes into a
 * distributed PETSc matrix, with any of PETSc's solvers. */
#ifndef MAGREF_SOLVER_ALGEBRA_BOTTOM_H
#define MAGREF_SOLVER_ALGEBRA_BOTTOM_H

#include "solver/algebra/cholesky.h"
#include "solver/algebra/matrix.h"

/* Starts as all zeros. */
typedef struct {
  int level;
  int *unknowns;       /* for each row */
  LowerTriangle lower; /* in an order that keeps the factor sparse */
  long *sources;       /* for each of its entries, that of the matrix */
  Cholesky cholesky;
  void *distributed; /* see Backend.set_bottom */
} BottomSolver;

bool bottom_is_distributed(void);
/* Takes the matrix's present values. */
bool bottom_set(BottomSolver *bottom, const Matrix *matrix, int level, Error *error);
/* In place, on a value for each row, in the first `count` lanes: from loads that are additive over
 * the communicator to solutions that agree. An iterative solver must reach `accuracy`. */
bool bottom_solve(const BottomSolver *bottom, Lanes *values, int count, double accuracy,
                  Error *error);
void bottom_free(BottomSolver *bottom);

#endif
