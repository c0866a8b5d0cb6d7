#include "solver/fem/space.h"

#include "core/tune.h"

#define FLAT_ASPECT TUNE("ASPECT", 12) /* beyond this, Gauss-Seidel no longer smooths a cell's modes */

typedef struct {
  int corners; /* 1 for a vertex, up to 4 */
  bool far, direct;
  int first; /* its first unknown of the degree being numbered */
} Entity;

enum { MASKS = 1 << MAX_CORNERS };

typedef struct {
  Entity *items;
  int count;
  int (*of_cell)[MASKS];
} Entities;

static bool all_far(const Mesh *mesh, const Cell *cell, unsigned mask) {
  for (int c = 0; c <= mesh->dimension; c++) {
    if (mask >> c & 1 && !mesh->vertices[cell->vertices[c]].far) return false;
  }
  return true;
}

/* Cell interiors come first, so that a sweep meets them first, much as if they were condensed. */
static Entities find_entities(const Mesh *mesh) {
  Entities entities = {NEW(Entity, (long)mesh->cell_count * MASKS), 0,
                       allocate_zeroed((size_t)mesh->cell_count, sizeof(int[MASKS]))};
  TupleMap shared = {0};
  for (int c = 0; c < mesh->cell_count; c++) {
    const Cell *cell = &mesh->cells[c];
    bool direct = mesh->dimension == 2 || cell_aspect(mesh, cell) > FLAT_ASPECT;
    for (unsigned mask = 1; mask <= all_corners(mesh); mask++) {
      int number = mask == all_corners(mesh)
                       ? c
                       : mesh->cell_count + tuple_map_add(&shared, tuple_of(cell->vertices, mask));
      Entity *entity = &entities.items[number];
      entity->corners = corners_in(mask);
      entity->far = mask != all_corners(mesh) && all_far(mesh, cell, mask);
      entity->direct |= direct || entity->corners == 1;
      entities.of_cell[c][mask] = number;
    }
  }
  entities.count = mesh->cell_count + shared.count;
  tuple_map_free(&shared);
  return entities;
}

static int modes_of_degree(int corners, int degree) {
  if (corners == 1) return degree == 1;
  return degree < corners ? 0 : polynomial_count(corners - 2, degree - corners);
}

static void number_degree(Space *space, Entities *entities, bool direct, int degree) {
  for (Entity *entity = entities->items; entity < entities->items + entities->count; entity++) {
    if (entity->far || entity->direct != direct) continue;
    entity->first = space->count;
    space->count += modes_of_degree(entity->corners, degree);
  }
  int dimension = space->mesh->dimension;
  int first_mode = degree == 1 ? 0 : polynomial_count(dimension, degree - 1);
  int end_mode = polynomial_count(dimension, degree);
  for (int c = 0; c < space->mesh->cell_count; c++) {
    for (int m = first_mode; m < end_mode; m++) {
      const Mode *mode = &space->basis.modes[m];
      const Entity *entity = &entities->items[entities->of_cell[c][mode->mask]];
      if (entity->direct != direct) continue;
      space->unknowns[(long)c * space->basis.count + m] = entity->far ? FIXED : entity->first + mode->slot;
    }
  }
}

void space_init(Space *space, const Scene *scene, const Mesh *mesh, int order) {
  *space = (Space){.scene = scene, .mesh = mesh};
  basis_init(&space->basis, mesh->dimension, order);
  space->unknowns = NEW(int, (long)mesh->cell_count * space->basis.count);
  Entities entities = find_entities(mesh);
  for (int degree = 1; degree <= order; degree++) {
    number_degree(space, &entities, true, degree);
    space->direct_end[degree] = space->count;
  }
  space->iterated_end[0] = space->count;
  for (int degree = 1; degree <= order; degree++) {
    number_degree(space, &entities, false, degree);
    space->iterated_end[degree] = space->count;
  }
  free(entities.items);
  free(entities.of_cell);
}

void space_free(Space *space) {
  free(space->unknowns);
  space->unknowns = NULL;
}

void space_gather(const Space *space, int cell, double *const *vectors, int count, Lanes *local) {
  const int *unknowns = space_cell_unknowns(space, cell);
  for (int m = 0; m < space->basis.count; m++) {
    local[m] = (Lanes){0};
    if (unknowns[m] == FIXED) continue;
    for (int lane = 0; lane < count; lane++) local[m][lane] = vectors[lane][unknowns[m]];
  }
}

void space_scatter(const Space *space, int cell, const Lanes *local, int lane, double *vector) {
  const int *unknowns = space_cell_unknowns(space, cell);
  for (int m = 0; m < space->basis.count; m++) {
    if (unknowns[m] != FIXED) vector[unknowns[m]] += local[m][lane];
  }
}
