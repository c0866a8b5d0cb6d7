/* The unknowns on one mesh, each edge, face and cell at the highest order among its vertices.
 *
 * A mode's level is its degree plus what its entity's order lacks of the highest. The modes up to a
 * level therefore span the space with every order lowered by the same amount.
 *
 * The numbering has three blocks, each sorted by level. The direct block is factorized; it has the
 * vertices, all of a 2-D mesh, and every mode of a cell too flat for iteration to cope with. The
 * border block has the other modes that the cells of two ranks share. Every rank holds those two
 * alike. The inner block has the rest of this rank's own. */
#ifndef MAGREF_SOLVER_FEM_SPACE_H
#define MAGREF_SOLVER_FEM_SPACE_H

#include "mesh/mesh.h"
#include "solver/fem/basis.h"

enum {
  FIXED = -1
}; /* a mode held at zero: on the far boundary, above its entity's order, or another rank's */
typedef enum { DIRECT, BORDER, INNER, BLOCKS } Block;

typedef struct {
  const Scene *scene;
  const Mesh *mesh;
  Basis basis; /* of the highest order */
  int count;
  long *cell_starts; /* in `unknowns`; one more than there are cells */
  int *unknowns;     /* for each mode of each cell, FIXED or a number */
  int ends[BLOCKS][MAX_ORDER +
                   1]; /* [k]: the end of the block's unknowns of level <= k; [0] is its start */
  int *ranks;          /* that each cell belongs to */
  int rank;            /* this one's */
  int total;           /* unknowns over all ranks */
} Space;

void space_init(Space *space, const Scene *scene, const Mesh *mesh);
void space_free(Space *space);
int space_cell_order(const Space *space, int cell);
int space_level(const Space *space, int unknown);

static inline bool space_owns(const Space *space, int cell) {
  return space->ranks[cell] == space->rank;
}
/* Whether the cell is this rank's, and in that body. */
static inline bool space_owns_in(const Space *space, int cell, int body) {
  return space->mesh->cells[cell].body == body && space_owns(space, cell);
}
/* The number of leading unknowns that all ranks hold. */
static inline int space_shared(const Space *space) { return space->ends[INNER][0]; }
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
