/* The matrices of the weak form (see formulation.h). */
#ifndef MAGREF_SOLVER_FEM_ASSEMBLY_H
#define MAGREF_SOLVER_FEM_ASSEMBLY_H

#include "solver/fem/element.h"
#include "solver/fem/matrix.h"

/* Fills and equilibrates the matrix of the scene's linear materials, in which nonlinear cells count
 * for next to nothing, and the one with every body turned to air. Either may be NULL. */
void assemble_matrices(Element *element, Matrix *linear, Matrix *vacuum);
/* Sets `tangent` to `linear` plus the nonlinear cells' tangent at a field, and equilibrates it. Only
 * the rows up to `level` are complete. */
void assemble_tangent(Element *element, const Matrix *linear, double *unknowns, int level, Matrix *tangent);

#endif
