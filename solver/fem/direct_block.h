/* The Cholesky factor of a matrix's leading rows, through PETSc (options prefix "direct_"). */
#ifndef MAGREF_SOLVER_FEM_DIRECT_BLOCK_H
#define MAGREF_SOLVER_FEM_DIRECT_BLOCK_H

#include <petscksp.h>

#include "solver/fem/matrix.h"

/* Starts as all zeros. */
typedef struct {
  int rows;
  PC factor;
  Mat loads, solutions; /* dense; a column for each lane */
} DirectBlock;

PetscErrorCode direct_block_factor(DirectBlock *block, const Matrix *matrix, int rows);
/* In place, on the leading rows. */
PetscErrorCode direct_block_solve(const DirectBlock *block, Lanes *values);
PetscErrorCode direct_block_free(DirectBlock *block);

#endif
