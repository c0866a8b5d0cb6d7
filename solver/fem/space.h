/* The unknowns on one mesh, each edge, face and cell at the highest order among its vertices.
 *
 * A mode's level is its degree plus what its entity's order lacks of the highest. The modes up to a
 * level therefore span the space with every order lowered by the same amount.
 *
 * The numbering has two blocks, each sorted by level. The direct block is factorized; it has the
 * vertices, all of a 2-D mesh, and every mode of a cell too flat for iteration to cope with. */
#ifndef MAGREF_SOLVER_FEM_SPACE_H
#define MAGREF_SOLVER_FEM_SPACE_H

#include "mesh/mesh.h"
#include "solver/fem/basis.h"

enum { FIXED = -1 }; /* a mode held at zero: on the far boundary, or above its entity's order */

typedef struct {
  const Scene *scene;
  const Mesh *mesh;
  Basis basis; /* of the highest order */
  int count;
  long *cell_starts;               /* in `unknowns`; one more than there are cells */
  int *unknowns;                   /* for each mode of each cell, FIXED or a number */
  int direct_end[MAX_ORDER + 1];   /* [k]: the end of the direct unknowns of level <= k */
  int iterated_end[MAX_ORDER + 1]; /* likewise; [0] is where the block starts */
} Space;

void space_init(Space *space, const Scene *scene, const Mesh *mesh);
void space_free(Space *space);
int space_cell_order(const Space *space, int cell);
int space_level(const Space *space, int unknown);

static inline int space_cell_modes(const Space *space, int cell) {
  return (int)(space->cell_starts[cell + 1] - space->cell_starts[cell]);
}
static inline const int *space_cell_unknowns(const Space *space, int cell) {
  return &space->unknowns[space->cell_starts[cell]];
}
/* NULL for air. */
static inline const Body *space_cell_body(const Space *space, int cell) {
  int body = space->mesh->cells[cell].body;
  return body == AIR ? NULL : &space->scene->bodies[body];
}

static inline bool space_cell_is_nonlinear(const Space *space, int cell) {
  const Body *body = space_cell_body(space, cell);
  return body && body_is_nonlinear(body);
}

/* A cell's coefficients from up to four vectors, one in each lane; the other lanes are zero. */
void space_gather(const Space *space, int cell, double *const *vectors, int count, Lanes *local);
/* Adds one lane of a cell's values into a vector. */
void space_scatter(const Space *space, int cell, const Lanes *local, int lane, double *vector);

#endif
