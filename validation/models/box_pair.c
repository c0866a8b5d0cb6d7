#include "validation/models/box_pair.h"

#include "core/numerics/kernel.h"
#include "validation/models/forms.h"

/* A corner of one box less a corner of the other. */
typedef struct {
  Vec3 at;
  double r;
  Vec3 logs;   /* ln(x + r) */
  Vec3 angles; /* atan(y z / (x r)) */
} Corner;

/* Where a logarithm or an angle has no value, its factor in every formula is zero. */
static Corner corner_at(Vec3 at) {
  Corner corner = {.at = at, .r = vec_norm(at)};
  for (int i = 0; i < 3; i++) {
    double x = at.at[i], y = at.at[(i + 1) % 3], z = at.at[(i + 2) % 3];
    double sum = x >= 0 ? x + corner.r : (y * y + z * z) / (corner.r - x);
    corner.logs.at[i] = sum > 0 ? log(sum) : 0;
    if (x == 0 || y * z == 0) continue;
    corner.angles.at[i] = i < 2 ? atan(y * z / (x * corner.r))
                                : copysign(PI / 2, x * y * z) - corner.angles.x - corner.angles.y;
  }
  return corner;
}

/* 1 / r integrated n[0] times along x, n[1] times along y and n[2] times along z, where the counts
 * add up to 3 or 4; less terms that cancel over the corners. */
INLINED double plain_antiderivative(const Corner *corner, const int n[3]) {
  int i = n[1] > n[0] ? (n[2] > n[1] ? 2 : 1) : n[2] > n[0] ? 2 : 0;
  int j = n[(i + 2) % 3] > n[(i + 1) % 3] ? (i + 2) % 3 : (i + 1) % 3, k = 3 - i - j;
  double x = corner->at.at[i], y = corner->at.at[j], z = corner->at.at[k], r = corner->r;
  double lx = corner->logs.at[i], ly = corner->logs.at[j], lz = corner->logs.at[k];
  double ax = corner->angles.at[i], ay = corner->angles.at[j], az = corner->angles.at[k];
  double xx = x * x, yy = y * y, zz = z * z;
  switch (100 * n[i] + 10 * n[j] + n[k]) {
    case 111:
      return x * y * lz + y * z * lx + z * x * ly - (xx * ax + yy * ay + zz * az) / 2;
    case 210:
      return x * y * lx + (xx - zz) / 2 * ly - x * z * az - y * r / 2;
    case 220:
      return x * (yy - zz) / 2 * lx + y * (xx - zz) / 2 * ly - x * y * z * az +
             r * (2 * zz - xx - yy) / 6;
    case 211:
      return x * y * z * lx + z * (3 * xx - zz) / 6 * ly + y * (3 * xx - yy) / 6 * lz -
             x * (xx * ax / 3 + yy * ay + zz * az) / 2 - y * z * r / 3;
    default: /* 310 */
      return y * (6 * xx - yy - 3 * zz) / 12 * lx + x * (xx - 3 * zz) / 6 * ly +
             z * (zz - 3 * xx) / 6 * az - 5 * x * y * r / 12;
  }
}

/* A count of -1 is a derivative, taken by Laplace's equation; this also leaves no jump at contact.
 */
INLINED double antiderivative(const Corner *corner, const int n[3]) {
  int k = n[0] < 0 ? 0 : n[1] < 0 ? 1 : 2;
  if (n[k] >= 0) return plain_antiderivative(corner, n);
  int first[3] = {n[0], n[1], n[2]}, second[3] = {n[0], n[1], n[2]};
  first[k] = second[k] = 1;
  first[(k + 1) % 3] -= 2;
  second[(k + 2) % 3] -= 2;
  return -plain_antiderivative(corner, first) - plain_antiderivative(corner, second);
}

/* Unrolled, so that each formula is chosen when compiling.
 * `arm` is the target's corner. The field along c of polarization along a is their two derivatives
 * of the box's potential. */
static void add_corner(const Corner *restrict corner, Vec3 arm, Vec3 polarization,
                       FaceIntegrals *integrals) {
  UNROLL for (int a = 0; a < 3; a++) {
    if (polarization.at[a] == 0) continue;
    UNROLL for (int bc = 0; bc < 9; bc++) {
      int b = bc / 3, c = bc % 3, n[3] = {2, 2, 2};
      n[a]--;
      n[b]--;
      n[c]--;
      double plain = antiderivative(corner, n);
      integrals->field[b].at[c] += polarization.at[a] * plain;
      UNROLL for (int d = 0; d < 3; d++) {
        n[d]++;
        integrals->moment[b][d].at[c] +=
            polarization.at[a] * (arm.at[d] * plain - (d == b ? 0 : antiderivative(corner, n)));
        n[d]--;
      }
    }
  }
}

static bool parallel_size(const Body *source, const Body *target, Vec3 *size) {
  *size = vec_zero();
  for (int i = 0; i < 3; i++) {
    Vec3 edge = mat_apply_transposed(source->rotation, mat_apply(target->rotation, vec_axis(i)));
    if (fabs(fabs(edge.x) + fabs(edge.y) + fabs(edge.z) - 1) > 1e-14) return false;
    for (int j = 0; j < 3; j++) size->at[j] += round(fabs(edge.at[j])) * target->shape.size.at[i];
  }
  return true;
}

bool box_pair_integrals(const Body *source, const Body *target, FaceIntegrals *integrals) {
  Vec3 size, offset = body_to_own(source, target->center);
  if (!form_of(&source->shape)->rectangular_faces || !form_of(&target->shape)->rectangular_faces ||
      !parallel_size(source, target, &size)) {
    return false;
  }
  /* The terms grow as distance^2 while their sum falls as volumes / distance^4. */
  double unit = vec_norm(offset) + (vec_norm(size) + vec_norm(source->shape.size)) / 4;
  if (pow(unit, 6) > 2e5 * shape_volume(&source->shape) * shape_volume(&target->shape)) {
    return false;
  }
  *integrals =
      (FaceIntegrals){.polarization = mat_apply_transposed(
                          source->rotation, mat_apply(target->rotation, target->polarization))};
  for (int corners = 0; corners < 64; corners++) {
    Vec3 at, arm;
    for (int i = 0; i < 3; i++) {
      arm.at[i] = (corners >> i & 1 ? -0.5 : 0.5) * size.at[i];
      at.at[i] = offset.at[i] + arm.at[i] +
                 (corners >> (i + 3) & 1 ? -0.5 : 0.5) * source->shape.size.at[i];
    }
    Corner corner = corner_at(vec_scale(1 / unit, at));
    double factor = (__builtin_parity(corners) ? -1 : 1) * square(unit) / (4 * PI);
    add_corner(&corner, vec_scale(1 / unit, arm), vec_scale(factor, source->polarization),
               integrals);
  }
  for (int i = 0; i < 9; i++) {
    integrals->moment[i / 3][i % 3] = vec_scale(unit, integrals->moment[i / 3][i % 3]);
  }
  return true;
}
