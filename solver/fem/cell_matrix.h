/* The matrix of one cell, as a lower triangle packed by rows, in Element.packed. */
#ifndef MAGREF_SOLVER_FEM_CELL_MATRIX_H
#define MAGREF_SOLVER_FEM_CELL_MATRIX_H

#include "solver/fem/element.h"

/* On a straight 3-D cell the matrix is a mix of six fixed ones. The caller frees them. */
double *reference_matrices(Element *element);
/* For a unit slope. */
void straight_cell_matrix(Element *element, int cell, const double *references);
/* Puts a law's tangent into a point of the visited cell, for the next function. */
void weigh_point(CellPoint *point, Mat3 tangent);
void integrate_cell_matrix(Element *element);

#endif
