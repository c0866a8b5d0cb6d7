/* The matrices and loads of the weak form (see formulation.h). */
#ifndef MAGREF_SOLVER_FEM_ASSEMBLY_H
#define MAGREF_SOLVER_FEM_ASSEMBLY_H

#include "solver/fem/element.h"
#include "solver/fem/matrix.h"

/* Fills and equilibrates the scene's matrix, and the one with every body turned to air. Either may
 * be NULL. */
void assemble_matrices(Element *element, Matrix *actual, Matrix *vacuum);
/* Adds the load of a body's remanence, and of what the applied field induces in it. */
void assemble_given_load(Element *element, int body, double *load);
/* Adds the load of the magnetization that each of up to four fields induces in a body: the
 * vacuum matrix less the actual one, on the body's cells, times the field's unknowns. */
void assemble_induced_loads(Element *element, int body, double *const *vectors, int count,
                            double *const *loads);

#endif
