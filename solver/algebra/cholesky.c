#include "solver/algebra/cholesky.h"

#include "solver/algebra/matrix.h"

enum { NESTED_DISSECTION_FROM = 10000 }; /* nodes; below, minimum degree does as well, and sooner */

static cholmod_sparse sparse_of(int size, const int *starts, const int *rows, int triangle) {
  return (cholmod_sparse){.nrow = (size_t)size,
                          .ncol = (size_t)size,
                          .nzmax = (size_t)starts[size],
                          .p = (int *)starts,
                          .i = (int *)rows,
                          .stype = triangle,
                          .itype = CHOLMOD_INT,
                          .xtype = CHOLMOD_PATTERN,
                          .dtype = CHOLMOD_DOUBLE,
                          .packed = true};
}

/* If CHOLMOD fails, so will the factorization, which then says why. */
int *cholesky_order(int count, const int *starts, const int *neighbours) {
  cholmod_common common;
  cholmod_start(&common);
  common.print = 0;
  common.supernodal = CHOLMOD_SIMPLICIAL;
  common.nmethods = count < NESTED_DISSECTION_FROM ? 1 : 2;
  common.method[0].ordering = CHOLMOD_AMD;
  common.method[1].ordering = CHOLMOD_METIS;
  cholmod_sparse graph = sparse_of(count, starts, neighbours, 1);
  cholmod_factor *factor = starts[count] ? cholmod_analyze(&graph, &common) : NULL;
  int *order = NEW(int, count);
  for (int i = 0; i < count; i++) order[i] = factor ? ((const int *)factor->Perm)[i] : i;
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  return order;
}

static void start(Cholesky *cholesky) {
  cholmod_common *common = &cholesky->common;
  cholmod_start(common);
  cholesky->started = true;
  common->print = 0;
  common->supernodal = CHOLMOD_SUPERNODAL;
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_NATURAL;
  common->postorder = false;
}

bool cholesky_factor(Cholesky *cholesky, const LowerTriangle *lower, Error *error) {
  if (lower->size == 0) return true;
  if (!cholesky->started) start(cholesky);
  cholmod_sparse matrix = sparse_of(lower->size, lower->starts, lower->rows, -1);
  matrix.x = lower->values;
  matrix.xtype = CHOLMOD_REAL;
  if (!cholesky->factor) cholesky->factor = cholmod_analyze(&matrix, &cholesky->common);
  if (cholesky->factor) cholmod_factorize(&matrix, cholesky->factor, &cholesky->common);
  int status = cholesky->common.status;
  return status == CHOLMOD_OK ||
         FAIL(error, "CHOLMOD could not factorize the matrix: %s",
              status == CHOLMOD_NOT_POSDEF ? "rounding has made it singular; lower the largest mu_r"
                                           : "it does not fit in memory; use fewer --jobs");
}

/* Columns of the factor that share their rows: a dense block, stored by columns. */
typedef struct {
  const int *rows;
  const double *values;
  long width, height;
} Supernode;

static Supernode supernode_at(const cholmod_factor *factor, size_t s) {
  const int *columns = factor->super, *row_starts = factor->pi, *value_starts = factor->px;
  return (Supernode){(const int *)factor->s + row_starts[s],
                     (const double *)factor->x + value_starts[s], columns[s + 1] - columns[s],
                     row_starts[s + 1] - row_starts[s]};
}

/* Both sweeps take four columns at a time where they can, to pass over the rows less often. */
KERNEL static void sweep_down(Supernode node, Lanes *x) {
  for (long j = 0, end; j < node.width; j = end) {
    end = j + 4 <= node.width ? j + 4 : j + 1;
    for (long k = j; k < end; k++) {
      const double *column = &node.values[k * node.height];
      Lanes own = x[k] /= column[k];
      for (long i = k + 1; i < (end == j + 1 ? node.height : end); i++) x[i] -= column[i] * own;
    }
    if (end == j + 1) continue;
    const double *a = &node.values[j * node.height], *b = a + node.height, *c = b + node.height,
                 *d = c + node.height;
    Lanes first = x[j], second = x[j + 1], third = x[j + 2], fourth = x[j + 3];
    for (long i = end; i < node.height; i++) {
      x[i] = x[i] - a[i] * first - b[i] * second - c[i] * third - d[i] * fourth;
    }
  }
}

KERNEL static void sweep_up(Supernode node, Lanes *x) {
  for (long end = node.width, j; end > 0; end = j) {
    j = end >= 4 ? end - 4 : end - 1;
    if (j + 1 < end) {
      const double *a = &node.values[j * node.height], *b = a + node.height, *c = b + node.height,
                   *d = c + node.height;
      Lanes first = x[j], second = x[j + 1], third = x[j + 2], fourth = x[j + 3];
      for (long i = end; i < node.height; i++) {
        first -= a[i] * x[i];
        second -= b[i] * x[i];
        third -= c[i] * x[i];
        fourth -= d[i] * x[i];
      }
      x[j] = first;
      x[j + 1] = second;
      x[j + 2] = third;
      x[j + 3] = fourth;
    }
    for (long k = end - 1; k >= j; k--) {
      const double *column = &node.values[k * node.height];
      Lanes sum = x[k];
      for (long i = k + 1; i < (end == j + 1 ? node.height : end); i++) sum -= column[i] * x[i];
      x[k] = sum / column[k];
    }
  }
}

KERNEL void cholesky_solve(const Cholesky *cholesky, Lanes *values, int count) {
  const cholmod_factor *factor = cholesky->factor;
  if (!factor) return;
  (void)count;
  long tallest = 0;
  for (size_t s = 0; s < factor->nsuper; s++)
    tallest = max_int(tallest, supernode_at(factor, s).height);
  Lanes *local = lanes_new(tallest);
  for (size_t step = 0; step < 2 * factor->nsuper; step++) {
    bool down = step < factor->nsuper;
    Supernode node = supernode_at(factor, down ? step : 2 * factor->nsuper - 1 - step);
    for (long i = 0; i < node.height; i++) local[i] = values[node.rows[i]];
    (down ? sweep_down : sweep_up)(node, local);
    for (long i = 0; i < (down ? node.height : node.width); i++) values[node.rows[i]] = local[i];
  }
  free(local);
}

void cholesky_free(Cholesky *cholesky) {
  if (!cholesky->started) return;
  cholmod_free_factor(&cholesky->factor, &cholesky->common);
  cholmod_finish(&cholesky->common);
  *cholesky = (Cholesky){0};
}
