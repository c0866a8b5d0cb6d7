#include "solver/fem/cell_loop.h"

#include "core/threads.h"

enum { LARGEST_BATCH = 16, LEAST_BATCHES = 1000, COLOURS = 64 };
enum { CACHE_LINE = 8 }; /* doubles between two turns' sums */

struct CellLoop {
  int count;
  int *order;     /* of the batches: by colour, so that neighbours seldom follow each other */
  IntList *after; /* for each turn, the earlier ones that it waits for */
  Element *elements[MOST_THREADS]; /* but the caller's; each is made when first needed */
};

/* Few batches would nearly all touch each other. */
static int batch_size(const Mesh *mesh) {
  return (int)clamp(mesh->cell_count / (double)LEAST_BATCHES, 2, LARGEST_BATCH);
}

static int batch_start(const Mesh *mesh, int batch) {
  return min_int(batch * batch_size(mesh), mesh->cell_count);
}

/* Lists the vertices of a batch's cells, with repeats. */
static int batch_vertices(const Mesh *mesh, int batch, int *vertices) {
  int count = 0;
  for (int c = batch_start(mesh, batch), end = batch_start(mesh, batch + 1); c < end; c++) {
    for (int i = 0; i <= mesh->dimension; i++) vertices[count++] = mesh->cells[c].vertices[i];
  }
  return count;
}

static int *order_by_colour(const Mesh *mesh, int count) {
  uint64_t *taken = NEW(uint64_t, mesh->vertex_count);
  int *colours = NEW(int, count), *order = NEW(int, count), starts[COLOURS + 1] = {0};
  for (int b = 0; b < count; b++) {
    int vertices[LARGEST_BATCH * MAX_CORNERS], size = batch_vertices(mesh, b, vertices);
    uint64_t near = 0;
    for (int i = 0; i < size; i++) near |= taken[vertices[i]];
    colours[b] = ~near ? __builtin_ctzll(~near) : b % COLOURS;
    for (int i = 0; i < size; i++) taken[vertices[i]] |= (uint64_t)1 << colours[b];
    starts[colours[b] + 1]++;
  }
  for (int colour = 0; colour < COLOURS; colour++) starts[colour + 1] += starts[colour];
  for (int b = 0; b < count; b++) order[starts[colours[b]]++] = b;
  free(taken);
  free(colours);
  return order;
}

static CellLoop *cell_loop_create(const Mesh *mesh) {
  CellLoop *loop = NEW(CellLoop, 1);
  loop->count = (mesh->cell_count + batch_size(mesh) - 1) / batch_size(mesh);
  loop->order = order_by_colour(mesh, loop->count);
  loop->after = NEW(IntList, loop->count);
  int *latest = NEW(int, mesh->vertex_count); /* the turn, plus one */
  for (int turn = 0; turn < loop->count; turn++) {
    int vertices[LARGEST_BATCH * MAX_CORNERS],
        size = batch_vertices(mesh, loop->order[turn], vertices);
    for (int i = 0; i < size; i++) {
      int before = latest[vertices[i]] - 1;
      if (before >= 0 && before != turn) int_list_add_once(&loop->after[turn], before);
      latest[vertices[i]] = turn + 1;
    }
  }
  free(latest);
  return loop;
}

void cell_loop_free(CellLoop *loop) {
  if (!loop) return;
  for (int turn = 0; turn < loop->count; turn++) free(loop->after[turn].items);
  for (int t = 0; t < MOST_THREADS; t++) {
    if (loop->elements[t]) element_free(loop->elements[t]);
    free(loop->elements[t]);
  }
  free(loop->order);
  free(loop->after);
  free(loop);
}

typedef struct {
  Element *element;
  const IntList *cells;
  CellVisit *visit;
  const void *context;
  double *sums;
  size_t stride; /* from one turn's sums to the next's */
  atomic_bool *done;
} Pass;

static Element *element_of(const Pass *pass, int thread) {
  if (thread == 0) return pass->element;
  Element **own = &pass->element->loop->elements[thread];
  if (!*own) element_init(*own = NEW(Element, 1), pass->element->space);
  (*own)->lowered = pass->element->lowered;
  return *own;
}

/* How many of the pass's cells lie below this one. */
static int count_below(const Pass *pass, int cell) {
  if (!pass->cells) return cell;
  int low = 0;
  for (int high = pass->cells->count; low < high;) {
    int middle = (low + high) / 2;
    if (pass->cells->items[middle] < cell) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void take_turn(void *context, int turn, int thread) {
  const Pass *pass = context;
  const CellLoop *loop = pass->element->loop;
  const Space *space = pass->element->space;
  Element *element = element_of(pass, thread);
  for (int i = 0; i < loop->after[turn].count; i++) {
    threads_wait_for(&pass->done[loop->after[turn].items[i]]);
  }
  int batch = loop->order[turn], end = count_below(pass, batch_start(space->mesh, batch + 1));
  for (int i = count_below(pass, batch_start(space->mesh, batch)); i < end; i++) {
    int c = pass->cells ? pass->cells->items[i] : i;
    if (space_owns(space, c)) {
      pass->visit(pass->context, element, c, &pass->sums[(size_t)turn * pass->stride]);
    }
  }
  atomic_store(&pass->done[turn], true);
}

/* A formula keeps its variables in one place. */
static bool has_formulas(const Scene *scene) {
  for (const Body *body = scene->bodies; body < scene->bodies + scene->body_count; body++) {
    if (body->distribution || body->stress_field) return true;
  }
  return false;
}

void listed_cells_sum(Element *element, const IntList *cells, CellVisit *visit, const void *context,
                      void *sums, size_t bytes) {
  if (!element->loop) element->loop = cell_loop_create(element->space->mesh);
  size_t turns = (size_t)element->loop->count, count = bytes / sizeof(double),
         stride = count ? count + CACHE_LINE : 0;
  Pass pass = {
      element, cells, visit, context, NEW(double, turns *stride), stride, NEW(atomic_bool, turns)};
  if (has_formulas(element->space->scene)) {
    for (int turn = 0; turn < (int)turns; turn++) take_turn(&pass, turn, 0);
  } else {
    threads_run((int)turns, take_turn, &pass);
  }
  for (size_t turn = 0; turn < turns; turn++) {
    for (size_t i = 0; i < count; i++) ((double *)sums)[i] += pass.sums[turn * stride + i];
  }
  free(pass.sums);
  free(pass.done);
}
