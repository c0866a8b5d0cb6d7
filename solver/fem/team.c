#include "solver/fem/team.h"

#include "core/memory.h"
#include "solver/fem/runtime.h"

enum { CHUNK = 1 << 27 }; /* MPI counts are ints */
static int size = 1, rank = 0;

void team_begin(void) {
  size = runtime_rank_count();
  rank = runtime_rank();
}

void team_end(void) {
  size = 1;
  rank = 0;
}

int team_size(void) { return size; }
int team_rank(void) { return rank; }

MPI_Comm team_communicator(void) { return size > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF; }

void team_sum(void *values, size_t bytes) {
  for (size_t done = 0, count = bytes / sizeof(double); size > 1 && done < count; done += CHUNK) {
    MPI_Allreduce(MPI_IN_PLACE, (double *)values + done, (int)(count - done < CHUNK ? count - done : CHUNK), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  }
}

double team_max(double value) {
  if (size > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

bool team_agree(bool succeeded, Error *error) {
  int first_failed = size - (int)team_max(succeeded ? 0 : size - rank);
  if (first_failed < size && size > 1) MPI_Bcast(error, sizeof *error, MPI_BYTE, first_failed, MPI_COMM_WORLD);
  return first_failed == size;
}

static void *share_array(void *array, size_t bytes) {
  if (rank > 0) array = NEW(char, bytes);
  for (size_t done = 0; done < bytes; done += CHUNK) MPI_Bcast((char *)array + done, (int)(bytes - done < CHUNK ? bytes - done : CHUNK), MPI_BYTE, 0, MPI_COMM_WORLD);
  return array;
}

void team_share_mesh(Mesh *mesh) {
  if (size == 1) return;
  MPI_Bcast(mesh, sizeof *mesh, MPI_BYTE, 0, MPI_COMM_WORLD);
  mesh->vertices = share_array(mesh->vertices, (size_t)mesh->vertex_count * sizeof(Vertex));
  mesh->cells = share_array(mesh->cells, (size_t)mesh->cell_count * sizeof(Cell));
  mesh->bulges = share_array(mesh->bulges, (size_t)mesh->curve_count * (size_t)mesh->lattice.count * sizeof(Vec3));
}
