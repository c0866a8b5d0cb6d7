#include "solver/fem/space.h"

#include "core/tune.h"

#define FLAT_ASPECT TUNE("ASPECT", 30) /* beyond this, Gauss-Seidel no longer smooths a cell's modes */

typedef struct {
  int corners; /* 1 for a vertex, up to 4 */
  bool far, direct;
  int order;
  int first; /* its first unknown of the level being numbered */
} Entity;

enum { MASKS = 1 << MAX_CORNERS };

typedef struct {
  Entity *items;
  int count;
  int (*of_cell)[MASKS];
} Entities;

static bool all_far(const Mesh *mesh, const Cell *cell, unsigned mask) {
  unsigned walls = ~0U;
  for (int c = 0; c <= mesh->dimension; c++) {
    if (mask >> c & 1) walls &= mesh->vertices[cell->vertices[c]].walls;
  }
  return walls != 0;
}

static int highest_order(const Mesh *mesh, const Cell *cell, unsigned mask) {
  int order = 1;
  for (int c = 0; c <= mesh->dimension; c++) {
    if (mask >> c & 1) order = max_int(order, mesh->vertices[cell->vertices[c]].order);
  }
  return order;
}

int space_cell_order(const Space *space, int cell) {
  return highest_order(space->mesh, &space->mesh->cells[cell], all_corners(space->mesh));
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
      entity->order = highest_order(mesh, cell, mask);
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

static int degree_at_level(const Space *space, const Entity *entity, int level) {
  return entity->corners == 1 ? level : level - (space->basis.order - entity->order);
}

static void number_level(Space *space, Entities *entities, bool direct, int level) {
  for (Entity *entity = entities->items; entity < entities->items + entities->count; entity++) {
    if (entity->far || entity->direct != direct) continue;
    entity->first = space->count;
    space->count += modes_of_degree(entity->corners, degree_at_level(space, entity, level));
  }
  for (int c = 0; c < space->mesh->cell_count; c++) {
    for (int m = 0; m < space_cell_modes(space, c); m++) {
      const Mode *mode = &space->basis.modes[m];
      const Entity *entity = &entities->items[entities->of_cell[c][mode->mask]];
      if (entity->far || entity->direct != direct || mode->degree != degree_at_level(space, entity, level)) continue;
      space->unknowns[space->cell_starts[c] + m] = entity->first + mode->slot;
    }
  }
}

void space_init(Space *space, const Scene *scene, const Mesh *mesh) {
  *space = (Space){.scene = scene, .mesh = mesh, .cell_starts = NEW(long, mesh->cell_count + 1)};
  int order = 1;
  for (int c = 0; c < mesh->cell_count; c++) {
    order = max_int(order, space_cell_order(space, c));
    space->cell_starts[c + 1] = space->cell_starts[c] + polynomial_count(mesh->dimension, space_cell_order(space, c));
  }
  basis_init(&space->basis, mesh->dimension, order);
  space->unknowns = NEW(int, space->cell_starts[mesh->cell_count]);
  for (long i = 0; i < space->cell_starts[mesh->cell_count]; i++) space->unknowns[i] = FIXED;
  Entities entities = find_entities(mesh);
  for (int level = 1; level <= order; level++) {
    number_level(space, &entities, true, level);
    space->direct_end[level] = space->count;
  }
  space->iterated_end[0] = space->count;
  for (int level = 1; level <= order; level++) {
    number_level(space, &entities, false, level);
    space->iterated_end[level] = space->count;
  }
  free(entities.items);
  free(entities.of_cell);
}

int space_level(const Space *space, int unknown) {
  const int *ends = unknown < space->iterated_end[0] ? space->direct_end : space->iterated_end;
  int level = 1;
  while (unknown >= ends[level]) level++;
  return level;
}

void space_free(Space *space) {
  free(space->cell_starts);
  free(space->unknowns);
  *space = (Space){0};
}

void space_gather(const Space *space, int cell, double *const *vectors, int count, Lanes *local) {
  const int *unknowns = space_cell_unknowns(space, cell);
  for (int m = 0; m < space_cell_modes(space, cell); m++) {
    local[m] = (Lanes){0};
    if (unknowns[m] == FIXED) continue;
    for (int lane = 0; lane < count; lane++) local[m][lane] = vectors[lane][unknowns[m]];
  }
}

void space_scatter(const Space *space, int cell, const Lanes *local, int lane, double *vector) {
  const int *unknowns = space_cell_unknowns(space, cell);
  for (int m = 0; m < space_cell_modes(space, cell); m++) {
    if (unknowns[m] != FIXED) vector[unknowns[m]] += local[m][lane];
  }
}
