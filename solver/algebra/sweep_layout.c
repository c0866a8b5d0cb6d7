/* Lays a matrix out for the sweeps; see sweeps.h. */
#include "core/threads.h"

#include <string.h>
#include "solver/algebra/sweeps.h"

static int quads_for(int modes) { return (modes + QUAD - 1) / QUAD; }

typedef struct {
  Sweeps *sweeps;
  const Matrix *matrix;
} Job;

/* `ghosts` holds, for each shared quad, its ghost in this block plus one; NULL if it has none. */
static void add_source(SweptBlock *block, int quad, int counted, int shared, int *ghosts) {
  if (ghosts && quad < shared) {
    if (!ghosts[quad]) int_list_add(&block->originals, quad);
    if (!ghosts[quad]) ghosts[quad] = block->originals.count;
    quad = block->first_ghost + ghosts[quad] - 1;
  }
  int_list_add(&block->sources, quad * QUAD + counted - 1);
}

/* The first domain uses the shared quads themselves. Each block's ghosts start at the same quad,
 * until place_ghosts(). */
static void lay_out_block(void *context, int turn, int thread) {
  (void)thread;
  Sweeps *sweeps = ((const Job *)context)->sweeps;
  const Pattern *pattern = ((const Job *)context)->matrix->pattern;
  const Space *space = pattern->space;
  int number = sweeps->block_count - 1 - turn;
  SweptBlock *block = &sweeps->blocks[number];
  int shared = sweeps->blocks[BORDER].end_quad,
      *ghosts = number > FIRST_DOMAIN ? NEW(int, shared) : NULL;
  block->first_ghost = sweeps->quad_count;
  block->strips = NEW(SweptStrip, space->block_starts[number + 1] - space->block_starts[number]);
  for (int g = space->block_starts[number]; g < space->block_starts[number + 1]; g++) {
    SweptStrip strip = {sweeps->quads[g],
                        .rows = (short)group_size_at(&space->groups[g], sweeps->level)};
    if (strip.rows == 0) continue;
    for (int n = pattern->strips[g].neighbours; n < pattern->strips[g + 1].neighbours; n++) {
      int other = pattern->neighbours[n],
          size = group_size_at(&space->groups[other], sweeps->level);
      for (int k = 0; k < quads_for(size); k++, strip.sources++) {
        add_source(block, sweeps->quads[other] + k, min_int(size - k * QUAD, QUAD), shared, ghosts);
      }
      strip.columns += size;
    }
    for (int row = 0; row < strip.rows; row += QUAD) {
      block->value_count += bundle_floats(min_int(strip.rows - row, QUAD), strip.columns + row);
    }
    block->strips[block->count++] = strip;
  }
  block->values = NEW(float, block->value_count);
  block->columns = NEW(float, pattern->widest + 2 * OCTET);
  free(ghosts);
}

static void place_ghosts(Sweeps *sweeps, SweptBlock *block) {
  int first = QUAD * block->first_ghost, shift = QUAD * sweeps->quad_count - first,
      *sources = block->sources.items;
  for (int i = 0, count = shift ? block->sources.count : 0; i < count; i++)
    sources[i] += sources[i] >= first ? shift : 0;
  block->first_ghost = sweeps->quad_count;
  sweeps->quad_count += block->originals.count;
}

static void lay_out(Sweeps *sweeps, const Matrix *matrix, int level) {
  const Space *space = matrix->pattern->space;
  sweeps_free(sweeps);
  sweeps->level = level;
  sweeps->quads = NEW(int, space_group_count(space));
  sweeps->block_count = space->block_count;
  sweeps->scales = NEW(double, space->count);
  for (int b = 0; b < space->block_count; b++) {
    sweeps->blocks[b].first_quad = sweeps->quad_count;
    for (int g = space->block_starts[b]; g < space->block_starts[b + 1]; g++) {
      sweeps->quads[g] = sweeps->quad_count;
      sweeps->quad_count += quads_for(group_size_at(&space->groups[g], level));
    }
    sweeps->blocks[b].end_quad = sweeps->quad_count;
  }
  threads_run(space->block_count - BORDER, lay_out_block, &(Job){sweeps, matrix});
  for (int b = BORDER; b < space->block_count; b++) place_ghosts(sweeps, &sweeps->blocks[b]);
}

static void scale_block(void *context, int block, int thread) {
  (void)thread;
  const Job *job = context;
  const Space *space = job->matrix->pattern->space;
  for (int g = space->block_starts[block]; g < space->block_starts[block + 1]; g++) {
    for (int i = group_size_at(&space->groups[g], job->sweeps->level) - 1; i >= 0; i--) {
      job->sweeps->scales[space->groups[g].first + i] =
          1 / sqrt(matrix_diagonal(job->matrix, g, i));
    }
  }
}

/* The columns of a strip that reach no higher than the level, its own last. */
typedef struct {
  int *places; /* in the matrix's strip */
  double *scales;
} Picked;

static int pick_columns(const Job *job, int group, Picked picked) {
  const Pattern *pattern = job->matrix->pattern;
  const Strip *strip = &pattern->strips[group];
  int count = 0;
  for (int n = strip->neighbours, place = 0; n <= strip[1].neighbours; n++) {
    const ModeGroup *other =
        &pattern->space->groups[n < strip[1].neighbours ? pattern->neighbours[n] : group];
    for (int j = 0, size = group_size_at(other, job->sweeps->level); j < size; j++, count++) {
      picked.places[count] = place + j;
      picked.scales[count] = job->sweeps->scales[other->first + j];
    }
    place += other->size;
  }
  return count;
}

/* The padding of the last octet stays zero. */
KERNEL static void copy_bundle(const double *row, long width, int rows, int before, Picked picked,
                               float *values) {
  float *triangle = values + (long)rows * OCTET * octets_for(before);
  bool in_a_run = before == 0 || picked.places[before - 1] == before - 1;
  for (long i = 0; i < rows; i++, row += width) {
    double own = picked.scales[before + i];
    float *octet = values + i * OCTET;
    int j = 0;
    for (; in_a_run && j + OCTET <= before; j += OCTET, octet += (long)rows * OCTET) {
      for (int k = 0; k < OCTET; k++) octet[k] = (float)(own * picked.scales[j + k] * row[j + k]);
    }
    for (; j < before; j += OCTET, octet += (long)rows * OCTET) {
      for (int k = 0; k < min_int(OCTET, before - j); k++) {
        octet[k] = (float)(own * picked.scales[j + k] * row[picked.places[j + k]]);
      }
    }
    for (j = before; j < before + i; j++) {
      *triangle++ = (float)(own * picked.scales[j] * row[picked.places[j]]);
    }
  }
}

void sweeps_copy_block(Sweeps *sweeps, const Matrix *matrix, int block) {
  const Job *job = &(Job){sweeps, matrix};
  const Pattern *pattern = job->matrix->pattern;
  const Space *space = pattern->space;
  Picked picked = {NEW(int, pattern->widest), NEW(double, pattern->widest)};
  float *values = job->sweeps->blocks[block].values;
  for (int g = space->block_starts[block]; g < space->block_starts[block + 1]; g++) {
    int size = group_size_at(&space->groups[g], job->sweeps->level),
        columns = size ? pick_columns(job, g, picked) - size : 0;
    for (int row = 0; row < size; row += QUAD) {
      int rows = min_int(size - row, QUAD);
      copy_bundle(matrix_row(job->matrix, g, row), pattern->strips[g].width, rows, columns + row,
                  picked, values);
      values += bundle_floats(rows, columns + row);
    }
  }
  free(picked.places);
  free(picked.scales);
}

void sweeps_scale(Sweeps *sweeps, const Matrix *matrix, int level) {
  if (sweeps->level != level) lay_out(sweeps, matrix, level);
  Job job = {sweeps, matrix};
  threads_run(sweeps->block_count, scale_block, &job);
}

void sweeps_free(Sweeps *sweeps) {
  for (SweptBlock *block = sweeps->blocks; block < sweeps->blocks + sweeps->block_count; block++) {
    free(block->strips);
    free(block->sources.items);
    free(block->values);
    free(block->originals.items);
    free(block->columns);
  }
  free(sweeps->quads);
  free(sweeps->scales);
  memset(sweeps, 0, sizeof *sweeps);
}
