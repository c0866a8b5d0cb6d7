/* The bottom block as one distributed matrix. Its solver takes the options that begin -bottom_. */
#include <petscksp.h>

#include "core/memory.h"
#include "solver/petsc/module.h"

typedef struct {
  KSP solver;
  Vec load, solution; /* each rank has the rows that it owns */
  Vec local;          /* and here those of its cells */
  VecScatter to_local;
  int size;
} DistributedBottom;

static PetscErrorCode add_entries(const BottomProblem *problem, Mat matrix) {
  const LowerTriangle *lower = &problem->lower;
  for (int column = 0; column < lower->size; column++) {
    for (int k = lower->starts[column]; k < lower->starts[column + 1]; k++) {
      int i = problem->globals[lower->rows[k]], j = problem->globals[column];
      PetscCall(MatSetValues(matrix, 1, &i, 1, &j, &lower->values[k], ADD_VALUES));
      if (i != j) PetscCall(MatSetValues(matrix, 1, &j, 1, &i, &lower->values[k], ADD_VALUES));
    }
  }
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode create_matrix(const BottomProblem *problem, MatType type, Mat *matrix) {
  PetscCall(MatCreate(communicator(problem->shared), matrix));
  PetscCall(MatSetSizes(*matrix, problem->owned, problem->owned, PETSC_DETERMINE, PETSC_DETERMINE));
  return MatSetType(*matrix, type);
}

static PetscErrorCode assemble(const BottomProblem *problem, Mat *matrix) {
  Mat counter;
  PetscCall(create_matrix(problem, MATPREALLOCATOR, &counter));
  PetscCall(MatSetUp(counter));
  PetscCall(add_entries(problem, counter));
  PetscCall(create_matrix(problem, MATAIJ, matrix));
  PetscCall(MatPreallocatorPreallocate(counter, PETSC_TRUE, *matrix));
  PetscCall(MatDestroy(&counter));
  PetscCall(add_entries(problem, *matrix));
  return MatSetOption(*matrix, MAT_SPD, PETSC_TRUE);
}

/* A parallel factorization if PETSc has one, else algebraic multigrid. Any other preconditioner
 * that the user picks gets conjugate gradients around it. */
static PetscErrorCode choose_solver(KSP solver) {
  PC preconditioner;
  PetscBool is_direct;
  PetscCall(KSPSetOptionsPrefix(solver, "bottom_"));
  PetscCall(KSPGetPC(solver, &preconditioner));
#ifdef PETSC_HAVE_MUMPS
  PetscCall(PCSetType(preconditioner, PCCHOLESKY));
  PetscCall(PCFactorSetMatSolverType(preconditioner, MATSOLVERMUMPS));
#else
  PetscCall(PCSetType(preconditioner, PCGAMG));
#endif
  if (takes_options()) PetscCall(PCSetFromOptions(preconditioner));
  PetscCall(
      PetscObjectTypeCompareAny((PetscObject)preconditioner, &is_direct, PCCHOLESKY, PCLU, ""));
  PetscCall(KSPSetType(solver, is_direct ? KSPPREONLY : KSPCG));
  if (!is_direct) PetscCall(KSPSetNormType(solver, KSP_NORM_NATURAL));
  PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
  return takes_options() ? KSPSetFromOptions(solver) : 0;
}

static PetscErrorCode set_up(const BottomProblem *problem, DistributedBottom *bottom) {
  Mat matrix;
  IS globals;
  PetscCall(assemble(problem, &matrix));
  PetscCall(MatCreateVecs(matrix, &bottom->solution, &bottom->load));
  PetscCall(KSPCreate(communicator(problem->shared), &bottom->solver));
  PetscCall(KSPSetOperators(bottom->solver, matrix, matrix));
  PetscCall(MatDestroy(&matrix));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, bottom->size, &bottom->local));
  PetscCall(ISCreateGeneral(PETSC_COMM_SELF, bottom->size, problem->globals, PETSC_COPY_VALUES,
                            &globals));
  PetscCall(VecScatterCreate(bottom->load, globals, bottom->local, NULL, &bottom->to_local));
  PetscCall(ISDestroy(&globals));
  PetscCall(choose_solver(bottom->solver));
  return KSPSetUp(bottom->solver);
}

void *create_bottom(const BottomProblem *problem, Error *error) {
  DistributedBottom *bottom = NEW(DistributedBottom, 1);
  bottom->size = problem->lower.size;
  task_begin();
  if (task_end(set_up(problem, bottom), "set up the solver at the bottom", error)) return bottom;
  destroy_bottom(bottom);
  return NULL;
}

static PetscErrorCode solve_one(const DistributedBottom *bottom, double *values, long stride) {
  double *local;
  PetscCall(VecGetArray(bottom->local, &local));
  for (long i = 0; i < bottom->size; i++) local[i] = values[i * stride];
  PetscCall(VecRestoreArray(bottom->local, &local));
  PetscCall(VecZeroEntries(bottom->load));
  PetscCall(
      VecScatterBegin(bottom->to_local, bottom->local, bottom->load, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(
      VecScatterEnd(bottom->to_local, bottom->local, bottom->load, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(KSPSolve(bottom->solver, bottom->load, bottom->solution));
  PetscCall(VecScatterBegin(bottom->to_local, bottom->solution, bottom->local, INSERT_VALUES,
                            SCATTER_FORWARD));
  PetscCall(VecScatterEnd(bottom->to_local, bottom->solution, bottom->local, INSERT_VALUES,
                          SCATTER_FORWARD));
  PetscCall(VecGetArray(bottom->local, &local));
  for (long i = 0; i < bottom->size; i++) values[i * stride] = local[i];
  return VecRestoreArray(bottom->local, &local);
}

bool solve_bottom(void *handle, double *values, int stride, int count, double accuracy,
                  Error *error) {
  const DistributedBottom *bottom = handle;
  task_begin();
  PetscErrorCode code =
      KSPSetTolerances(bottom->solver, accuracy, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT);
  for (int i = 0; i < count && !code; i++) code = solve_one(bottom, values + i, stride);
  return task_end(code, "solve at the bottom", error);
}

void destroy_bottom(void *handle) {
  DistributedBottom *bottom = handle;
  if (!bottom) return;
  KSPDestroy(&bottom->solver);
  VecDestroy(&bottom->load);
  VecDestroy(&bottom->solution);
  VecDestroy(&bottom->local);
  VecScatterDestroy(&bottom->to_local);
  free(bottom);
}
