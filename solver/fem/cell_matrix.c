#include "solver/fem/cell_matrix.h"

#include <cblas.h>
#include <string.h>

enum { METRIC_TERMS = 6 };
static const int METRIC_PAIRS[METRIC_TERMS][2] = {{1, 1}, {2, 2}, {3, 3}, {1, 2}, {1, 3}, {2, 3}};

static void make_room(Element *element) {
  int modes = element->space->basis.count;
  if (element->packed) return;
  element->samples = reallocate(
      NULL, 3 * (size_t)element->capacity * (size_t)padded_to_lanes(modes), sizeof(double));
  element->square = NEW(double, modes *modes);
  element->packed = NEW(double, packed_count(modes));
}

static void pack(const double *square, long modes, double *packed) {
  for (int i = 0; i < modes; i++) {
    memcpy(&packed[packed_count(i)], &square[i * modes], (size_t)(i + 1) * sizeof *packed);
  }
}

double *reference_matrices(Element *element) {
  const Tabulation *table = element_table(element, element->space->basis.order, RULE_EXACT);
  int modes = table->mode_count, stride = padded_to_lanes(modes), points = table->rule.count;
  make_room(element);
  for (long i = 0; i < 3L * points * stride; i++) {
    long q = i / stride / 3;
    element->samples[i] = sqrt(table->rule.weights[q]) * table->planes[i + (q + 1) * stride];
  }
  double *references = NEW(double, METRIC_TERMS *packed_count(modes));
  for (long term = 0; term < METRIC_TERMS; term++) {
    long a = METRIC_PAIRS[term][0] - 1, b = METRIC_PAIRS[term][1] - 1;
    cblas_dsyr2k(CblasRowMajor, CblasLower, CblasTrans, modes, points, a == b ? 0.5 : 1,
                 &element->samples[a * stride], 3 * stride, &element->samples[b * stride],
                 3 * stride, 0, element->square, modes);
    pack(element->square, modes, &references[term * packed_count(modes)]);
  }
  return references;
}

void straight_cell_matrix(Element *element, int cell, const double *references) {
  const Space *space = element->space;
  CellMap map = cell_straight_map(space->mesh, &space->mesh->cells[cell], bary_corner(0));
  CellPoint point = formulation_point(space->scene, space->mesh, map, 1);
  double metric[METRIC_TERMS];
  for (int term = 0; term < METRIC_TERMS; term++) {
    const int *pair = METRIC_PAIRS[term];
    metric[term] = point.volume * vec_dot(point.field_of[pair[0]], point.field_of[pair[1]]);
  }
  make_room(element);
  cblas_dgemv(CblasRowMajor, CblasTrans, METRIC_TERMS, packed_count(space_cell_modes(space, cell)),
              1, references, packed_count(space->basis.count), metric, 1, 0, element->packed, 1);
}

/* The tangent is root' root, with the root upper triangular. */
KERNEL void weigh_point(CellPoint *point, Mat3 tangent) {
  const Vec3 *t = tangent.row;
  double xx = sqrt(t[0].x), xy = t[0].y / xx, xz = t[0].z / xx, yy = sqrt(t[1].y - xy * xy),
         yz = (t[1].z - xy * xz) / yy, zz = sqrt(t[2].z - xz * xz - yz * yz);
  for (Vec3 *of = point->field_of; of < point->field_of + 4; of++) {
    *of = vec3(xx * of->x + xy * of->y + xz * of->z, yy * of->y + yz * of->z, zz * of->z);
  }
}

/* samples[3 * point + axis][mode] = field(mode) times the root of the volume. */
KERNEL static void sample_modes(const Element *element, long blocks) {
  Lanes *samples = (Lanes *)element->samples;
  const Lanes *planes = (const Lanes *)element->table->planes;
  for (int q = 0; q < element->count; q++, planes += 4 * blocks) {
    const CellPoint *point = &element->points[q];
    double root = sqrt(point->volume);
    for (int axis = 0; axis < 3; axis++, samples += blocks) {
      double of[4];
      for (int j = 0; j < 4; j++) of[j] = root * point->field_of[j].at[axis];
      for (long m = 0; m < blocks; m++) {
        samples[m] = of[1] * planes[blocks + m] + of[2] * planes[2 * blocks + m] +
                     of[3] * planes[3 * blocks + m];
      }
      for (long m = 0; m < blocks && of[0] != 0; m++) samples[m] += of[0] * planes[m];
    }
  }
}

void integrate_cell_matrix(Element *element) {
  int modes = element->table->mode_count, stride = padded_to_lanes(modes);
  make_room(element);
  sample_modes(element, stride / LANES);
  cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, modes, 3 * element->count, 1, element->samples,
              stride, 0, element->square, modes);
  pack(element->square, modes, element->packed);
}
