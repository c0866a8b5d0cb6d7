/* The matrices of the weak form (see formulation.h). */
#ifndef MAGREF_SOLVER_FEM_ASSEMBLY_H
#define MAGREF_SOLVER_FEM_ASSEMBLY_H

#include "solver/algebra/matrix.h"
#include "solver/fem/element.h"

/* The straight line that a Newton step took for the law at one point: response = offset + tangent
 * field. The tangent is xx, yy, zz, xy, xz, yz. */
typedef struct {
  float offset[3], tangent[6];
} Linearization;

/* Adds up the matrix of the scene's linear materials, in which nonlinear cells count for next to
 * nothing, and the one with every body turned to air. Either may be NULL. */
void assemble_matrices(Element *element, Matrix *linear, Matrix *vacuum);
/* Sets the rows of `tangent` up to the element's level to `linear` plus the nonlinear cells'
 * tangent at a field.
 *
 * B(H) flattens as steel saturates, so a step along the tangent overshoots the knee. If `last` is
 * given, it holds each cell's linearizations of the step before, or NULL, and takes this step's. A
 * slope is then that of the chord to the flux density that the last step predicted. */
void assemble_tangent(Element *element, const Matrix *linear, double *unknowns,
                      Linearization **last, Matrix *tangent);

#endif
