/* A sparse Cholesky factor. CHOLMOD computes it, and is called directly: its own solves, the only
 * ones that PETSc can reach, spend most of their time copying small blocks. */
#ifndef MAGREF_SOLVER_ALGEBRA_CHOLESKY_H
#define MAGREF_SOLVER_ALGEBRA_CHOLESKY_H

#include <suitesparse/cholmod.h>

#include "solver/fem/lanes.h"
#include "solver/petsc/backend.h"

/* Starts as all zeros. */
typedef struct {
  bool started;
  cholmod_common common;
  cholmod_factor *factor;
} Cholesky;

/* An order of elimination that keeps the factor sparse, for a graph in which each node lists its
 * earlier neighbours. The caller frees it. */
int *cholesky_order(int count, const int *starts, const int *neighbours);
/* Eliminates in the order given. Later calls must bring the same pattern. */
bool cholesky_factor(Cholesky *cholesky, const LowerTriangle *lower, Error *error);
/* In place, on the first `count` lanes at least. */
void cholesky_solve(const Cholesky *cholesky, Lanes *values, int count);
void cholesky_free(Cholesky *cholesky);

#endif
