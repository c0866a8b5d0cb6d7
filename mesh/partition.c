#include "mesh/partition.h"

#include <metis.h>

#include "core/memory.h"

_Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit indices");

int *mesh_partition(const Mesh *mesh, const int *weights, int count, Error *error) {
  int cells = mesh->cell_count, vertices = mesh->vertex_count, corners = mesh->dimension + 1,
      shared = mesh->dimension, cut, options[METIS_NOPTIONS];
  int *pieces = NEW(int, cells);
  if (count == 1) return pieces;
  int *starts = NEW(int, cells + 1), *indices = NEW(int, (long)cells *corners),
      *of_vertices = NEW(int, vertices);
  for (int i = 0; i < cells * corners; i++) {
    indices[i] = mesh->cells[i / corners].vertices[i % corners];
  }
  for (int c = 0; c <= cells; c++) starts[c] = c * corners;
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_UFACTOR] = 10; /* an imbalance of 1 % */
  int status = METIS_PartMeshDual(&cells, &vertices, starts, indices, (int *)weights, NULL, &shared,
                                  &count, NULL, options, &cut, pieces, of_vertices);
  free(starts);
  free(indices);
  free(of_vertices);
  if (status == METIS_OK) return pieces;
  free(pieces);
  error_set(error, STATUS_CANNOT_COMPUTE, "METIS could not split the mesh of %d cells in %d: %s",
            cells, count,
            status == METIS_ERROR_MEMORY ? "it ran out of memory" : "it gave no cause");
  return NULL;
}
