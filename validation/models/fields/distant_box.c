#include "validation/models/fields/distant_box.h"

#include "core/numerics/kernel.h"

/* In half diagonals of the box. The error of the rule falls as the sixth power of the distance. */
static const double CORNERS_FROM = 2, DIPOLES_FROM = 24;
/* The sums over corners cancel to one part in distance^3 / volume. */
static const double MOST_CANCELLED = 3e4;

/* Gauss's rule of three points along each axis, on the dipole's field. */
static Vec3 by_dipoles(Vec3 half, Vec3 polarization, Vec3 point) {
  static const double weights[] = {5.0 / 9, 8.0 / 9, 5.0 / 9};
  Vec3 along = vec_zero(), step = vec_scale(sqrt(0.6), half);
  double against = 0;
  UNROLL for (int i = 0; i < 9; i++) {
    UNROLL for (int k = 0; k < 3; k++) {
      int x = i / 3, y = i % 3;
      Vec3 offset = vec_sub(point, vec3((x - 1) * step.x, (y - 1) * step.y, (k - 1) * step.z));
      double inverse = 1 / vec_dot(offset, offset),
             share = weights[x] * weights[y] * weights[k] * inverse * sqrt(inverse);
      along = vec_step(along, share * inverse * vec_dot(polarization, offset), offset);
      against += share;
    }
  }
  return vec_scale(half.x * half.y * half.z / (4 * PI),
                   vec_step(vec_scale(3, along), -against, polarization));
}

/* Over the corners, with alternating signs: ln(z + r) sums to the tensor's xy part, and
 * -atan(y z / (x r)) to its xx part. Each sum is the logarithm, or the angle, of one product. The
 * point has no negative coordinate. */
static Mat3 by_corners(Vec3 half, Vec3 point) {
  Vec3 products[2] = {vec3(1, 1, 1), vec3(1, 1, 1)};
  Vec2 turns[2] = {{1, 0}, {1, 0}};
  UNROLL for (int corner = 0; corner < 8; corner++) {
    int odd = __builtin_parity(corner);
    Vec3 at;
    UNROLL for (int i = 0; i < 3; i++) at.at[i] =
        point.at[i] + (corner >> i & 1 ? -1 : 1) * half.at[i];
    double r = vec_norm(at);
    UNROLL for (int i = 0; i < 3; i++) products[odd].at[i] *= at.at[i] + r;
    UNROLL for (int i = 0; i < 2; i++) {
      Vec2 by = {at.at[i] * r, (odd ? 1 : -1) * at.at[1 - i] * at.z}, so_far = turns[i];
      turns[i] = (Vec2){so_far.x * by.x - so_far.y * by.y, so_far.x * by.y + so_far.y * by.x};
    }
  }
  Vec3 logs;
  for (int i = 0; i < 3; i++) logs.at[i] = log(products[0].at[i] / products[1].at[i]);
  double xx = atan(turns[0].y / turns[0].x), yy = atan(turns[1].y / turns[1].x);
  return (Mat3){
      {vec3(xx, logs.z, logs.y), vec3(logs.z, yy, logs.x), vec3(logs.y, logs.x, -xx - yy)}};
}

bool distant_box_field(Vec3 half, Vec3 polarization, Vec3 point, Vec3 *field) {
  double distance = vec_norm(point), reach = vec_norm(half);
  if (distance > DIPOLES_FROM * reach) {
    *field = by_dipoles(half, polarization, point);
    return true;
  }
  if (distance < CORNERS_FROM * reach ||
      distance * square(distance) > MOST_CANCELLED * 8 * half.x * half.y * half.z) {
    return false;
  }
  Vec3 signs;
  for (int i = 0; i < 3; i++) {
    signs.at[i] = copysign(1, point.at[i]);
    point.at[i] *= signs.at[i];
    polarization.at[i] *= signs.at[i] / (4 * PI);
  }
  *field = mat_apply(by_corners(half, point), polarization);
  for (int i = 0; i < 3; i++) field->at[i] *= signs.at[i];
  return isfinite(field->x + field->y + field->z); /* not so in line with an edge */
}
