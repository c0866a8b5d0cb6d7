/* Kernels work on four fields at once (orders, sources or right-hand sides), one in each lane of
 * a SIMD register, so that a matrix or table is read once for all four. */
#ifndef MAGREF_SOLVER_FEM_LANES_H
#define MAGREF_SOLVER_FEM_LANES_H

#include <stdint.h>

#include "core/memory.h"
#include "core/numerics/kernel.h"
#include "core/vec.h"

enum { LANES = 4 };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

static inline int padded_to_lanes(int count) { return (count + LANES - 1) / LANES * LANES; }

/* A vector in each lane. */
typedef struct {
  Lanes at[3];
} VecLanes;

static inline Vec3 lane_get(const VecLanes *lanes, int lane) {
  return vec3(lanes->at[0][lane], lanes->at[1][lane], lanes->at[2][lane]);
}
static inline void lanes_add(VecLanes *lanes, Vec3 value) {
  for (int i = 0; i < 3; i++) lanes->at[i] += value.at[i];
}
static inline void lane_set(VecLanes *lanes, int lane, Vec3 value) {
  for (int i = 0; i < 3; i++) lanes->at[i][lane] = value.at[i];
}

#endif
