#include "solver/fem/direct_block.h"

/* PETSc wants the upper triangle with sorted rows: our lower one, transposed. */
static PetscErrorCode upper_triangle(const Matrix *matrix, int rows, Mat *upper) {
  const Pattern *pattern = matrix->pattern;
  long entries = pattern->row_starts[rows];
  PetscCheck(entries < PETSC_MAX_INT, PETSC_COMM_SELF, PETSC_ERR_SUP, "too many entries to factorize");
  PetscInt *starts = NEW(PetscInt, rows + 2), *columns = NEW(PetscInt, entries);
  double *values = NEW(double, entries);
  for (long k = 0; k < entries; k++) starts[pattern->columns[k] + 2]++;
  for (int row = 0; row < rows; row++) starts[row + 2] += starts[row + 1];
  for (int row = 0; row < rows; row++) {
    for (long k = pattern->row_starts[row]; k < pattern->row_starts[row + 1]; k++) {
      PetscInt place = starts[pattern->columns[k] + 1]++;
      columns[place] = row;
      values[place] = matrix->values[k];
    }
  }
  PetscErrorCode code = MatCreate(PETSC_COMM_SELF, upper);
  if (!code) code = MatSetSizes(*upper, rows, rows, rows, rows);
  if (!code) code = MatSetType(*upper, MATSEQSBAIJ);
  if (!code) code = MatSeqSBAIJSetPreallocationCSR(*upper, 1, starts, columns, values);
  free(starts);
  free(columns);
  free(values);
  return code;
}

PetscErrorCode direct_block_factor(DirectBlock *block, const Matrix *matrix, int rows) {
  block->rows = rows;
  Mat upper = NULL;
  PetscCall(upper_triangle(matrix, rows, &upper));
  PetscCall(PCCreate(PETSC_COMM_SELF, &block->factor));
  PetscCall(PCSetOperators(block->factor, upper, upper));
  PetscCall(MatDestroy(&upper));
  PetscCall(PCSetType(block->factor, PCCHOLESKY));
  PetscCall(PCFactorSetMatSolverType(block->factor, MATSOLVERCHOLMOD));
  PetscCall(PCSetOptionsPrefix(block->factor, "direct_"));
  PetscCall(PCSetFromOptions(block->factor));
  PetscCall(PCSetErrorIfFailure(block->factor, PETSC_TRUE));
  PetscCall(PCSetUp(block->factor));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, LANES, NULL, &block->loads));
  return MatCreateSeqDense(PETSC_COMM_SELF, rows, LANES, NULL, &block->solutions);
}

PetscErrorCode direct_block_solve(const DirectBlock *block, Lanes *values) {
  double *loads;
  PetscCall(MatDenseGetArrayWrite(block->loads, &loads));
  for (int row = 0; row < block->rows; row++) {
    for (long lane = 0; lane < LANES; lane++) loads[lane * block->rows + row] = values[row][lane];
  }
  PetscCall(MatDenseRestoreArrayWrite(block->loads, &loads));
  PetscCall(PCMatApply(block->factor, block->loads, block->solutions));
  const double *solutions;
  PetscCall(MatDenseGetArrayRead(block->solutions, &solutions));
  for (int row = 0; row < block->rows; row++) {
    for (long lane = 0; lane < LANES; lane++) values[row][lane] = solutions[lane * block->rows + row];
  }
  return MatDenseRestoreArrayRead(block->solutions, &solutions);
}

PetscErrorCode direct_block_free(DirectBlock *block) {
  PetscCall(PCDestroy(&block->factor));
  PetscCall(MatDestroy(&block->loads));
  return MatDestroy(&block->solutions);
}
