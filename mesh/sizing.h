/* The cell size that Gmsh is asked for: coarse, graded toward edges, curved faces, gaps, probes and
 * skins. Refinement (bisection.h, layers.h) does the rest. */
#ifndef MAGREF_MESH_SIZING_H
#define MAGREF_MESH_SIZING_H

#include "core/geometry/nearby.h"
#include "core/memory.h"
#include "mesh/gaps.h"

#define SIZING_ARC 0.8 /* rad; the most that a cell spans of a curved face */

/* A probe, a corner beside a thin gap, or a place where an earlier attempt left a cell too flat to
 * bend. */
typedef struct {
  Vec3 at;
  double size;
} Spot;

typedef struct {
  const Scene *scene;
  double coarseness;  /* scales every size */
  double *edge_sizes; /* m, for each body */
  Nearby nearby;
  IntList skinned; /* the bodies that have a skin depth */
  Spot *spots;
  int spot_count;
  const Gaps *gaps; /* that are opened later */
} Sizing;

/* For the scene with its gaps closed. */
void sizing_init(Sizing *sizing, const Gaps *gaps, double coarseness);
void sizing_add_spot(Sizing *sizing, Spot spot);
double sizing_at(const Sizing *sizing, Vec3 point);
/* What skins and spots alone allow. */
double sizing_limit_at(const Sizing *sizing, Vec3 point);
/* m: the width of the air between the two nearest parts, or the bodies of a lone part, through a
 * point. */
double sizing_gap_at(const Sizing *sizing, Vec3 point);
void sizing_free(Sizing *sizing);

#endif
