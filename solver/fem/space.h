/* The unknowns of one order on one mesh, numbered so that lower orders are sub-blocks.
 *
 * The numbering has two blocks, each sorted by degree. The direct block is factorized; it has the
 * vertices, all of a 2-D mesh, and every mode of a cell too flat for iteration to cope with. */
#ifndef MAGREF_SOLVER_FEM_SPACE_H
#define MAGREF_SOLVER_FEM_SPACE_H

#include "mesh/mesh.h"
#include "solver/fem/basis.h"

enum { FIXED = -1 }; /* a mode on the far boundary, held at zero */

typedef struct {
  const Scene *scene;
  const Mesh *mesh;
  Basis basis;
  int count;
  int *unknowns;                   /* basis.count for each cell; FIXED or a number */
  int direct_end[MAX_ORDER + 1];   /* [k]: the end of the direct unknowns of degree <= k */
  int iterated_end[MAX_ORDER + 1]; /* likewise; [0] is where the block starts */
} Space;

void space_init(Space *space, const Scene *scene, const Mesh *mesh, int order);
void space_free(Space *space);

static inline const int *space_cell_unknowns(const Space *space, int cell) {
  return &space->unknowns[(long)cell * space->basis.count];
}
/* NULL for air. */
static inline const Body *space_cell_body(const Space *space, int cell) {
  int body = space->mesh->cells[cell].body;
  return body == AIR ? NULL : &space->scene->bodies[body];
}

/* A cell's coefficients from up to four vectors, one in each lane; the other lanes are zero. */
void space_gather(const Space *space, int cell, double *const *vectors, int count, Lanes *local);
/* Adds one lane of a cell's values into a vector. */
void space_scatter(const Space *space, int cell, const Lanes *local, int lane, double *vector);

#endif
