/* Small vectors and matrices, passed by value. */
#ifndef MAGREF_CORE_VEC_H
#define MAGREF_CORE_VEC_H

#include <math.h>

#define PI 3.14159265358979323846
#define MU0 (4e-7 * PI) /* H/m */

typedef struct {
  double x, y;
} Vec2;

typedef union {
  struct {
    double x, y, z;
  };
  double at[3];
} Vec3;

typedef struct {
  Vec3 row[3];
} Mat3;

/* The library's versions are calls, and these are in every inner loop. Both skip a NaN likewise. */
static inline double inline_fmin(double a, double b) { return a < b || b != b ? a : b; }
static inline double inline_fmax(double a, double b) { return a > b || b != b ? a : b; }
#define fmin(a, b) inline_fmin(a, b)
#define fmax(a, b) inline_fmax(a, b)

static inline double square(double a) { return a * a; }
static inline double clamp(double a, double low, double high) {
  return a < low ? low : a > high ? high : a;
}
static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }

static inline Vec3 vec3(double x, double y, double z) { return (Vec3){.at = {x, y, z}}; }
static inline Vec3 vec_zero(void) { return vec3(0, 0, 0); }
static inline Vec3 vec_axis(int i) { return vec3(i == 0, i == 1, i == 2); }
static inline Vec3 vec_add(Vec3 a, Vec3 b) { return vec3(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline Vec3 vec_sub(Vec3 a, Vec3 b) { return vec3(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline Vec3 vec_scale(double s, Vec3 a) { return vec3(s * a.x, s * a.y, s * a.z); }
/* a + s b */
static inline Vec3 vec_step(Vec3 a, double s, Vec3 b) { return vec_add(a, vec_scale(s, b)); }
static inline Vec3 vec_between(Vec3 a, Vec3 b, double t) { return vec_step(a, t, vec_sub(b, a)); }
static inline double vec_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec_norm(Vec3 a) { return sqrt(vec_dot(a, a)); }
static inline double vec_distance(Vec3 a, Vec3 b) { return vec_norm(vec_sub(a, b)); }
static inline Vec3 vec_cross(Vec3 a, Vec3 b) {
  return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
/* Zero stays zero. */
static inline Vec3 vec_unit(Vec3 a) {
  double length = vec_norm(a);
  return length > 0 ? vec_scale(1 / length, a) : a;
}
/* Distance from the z axis. */
static inline double vec_radius(Vec3 a) { return sqrt(a.x * a.x + a.y * a.y); }

static inline Mat3 mat_identity(void) { return (Mat3){{vec_axis(0), vec_axis(1), vec_axis(2)}}; }
static inline Vec3 mat_apply(Mat3 m, Vec3 a) {
  return vec3(vec_dot(m.row[0], a), vec_dot(m.row[1], a), vec_dot(m.row[2], a));
}
static inline Vec3 mat_apply_transposed(Mat3 m, Vec3 a) {
  return vec_step(vec_step(vec_scale(a.x, m.row[0]), a.y, m.row[1]), a.z, m.row[2]);
}
/* m + s a b' */
static inline Mat3 mat_add_outer(Mat3 m, double s, Vec3 a, Vec3 b) {
  for (int i = 0; i < 3; i++) m.row[i] = vec_step(m.row[i], s * a.at[i], b);
  return m;
}
/* a + s b */
static inline Mat3 mat_step(Mat3 a, double s, Mat3 b) {
  for (int i = 0; i < 3; i++) a.row[i] = vec_step(a.row[i], s, b.row[i]);
  return a;
}
static inline Mat3 mat_diagonal(double s) {
  return (Mat3){{vec3(s, 0, 0), vec3(0, s, 0), vec3(0, 0, s)}};
}
static inline double mat_trace(Mat3 m) { return m.row[0].x + m.row[1].y + m.row[2].z; }
static inline double mat_norm(Mat3 m) {
  return sqrt(vec_dot(m.row[0], m.row[0]) + vec_dot(m.row[1], m.row[1]) +
              vec_dot(m.row[2], m.row[2]));
}
/* a b' */
static inline Mat3 mat_times_transposed(Mat3 a, Mat3 b) {
  return (Mat3){{mat_apply(b, a.row[0]), mat_apply(b, a.row[1]), mat_apply(b, a.row[2])}};
}
/* A symmetric tensor carried along by a turn. */
static inline Mat3 mat_turned(Mat3 tensor, Mat3 turn) {
  return mat_times_transposed(turn, mat_times_transposed(turn, tensor));
}
static inline double mat_determinant(Mat3 m) {
  return vec_dot(m.row[0], vec_cross(m.row[1], m.row[2]));
}
/* The dual basis of the rows: result.row[i] . m.row[j] is 1 where i = j, else 0. */
static inline Mat3 mat_dual(Mat3 m) {
  double s = 1 / mat_determinant(m);
  return (Mat3){{vec_scale(s, vec_cross(m.row[1], m.row[2])),
                 vec_scale(s, vec_cross(m.row[2], m.row[0])),
                 vec_scale(s, vec_cross(m.row[0], m.row[1]))}};
}
/* Right-handed turn by `angle` radians about a unit axis. */
static inline Mat3 mat_rotation(Vec3 axis, double angle) {
  double c = cos(angle), s = sin(angle);
  if (fabs(c) < 1e-15) c = 0; /* quarter turns come out exact */
  if (fabs(s) < 1e-15) s = 0;
  Mat3 m;
  for (int i = 0; i < 3; i++) {
    Vec3 e = vec_axis(i);
    m.row[i] =
        vec_step(vec_step(vec_scale(c, e), s, vec_cross(e, axis)), (1 - c) * axis.at[i], axis);
  }
  return m;
}

#endif
