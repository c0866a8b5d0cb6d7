/* Bodies as OpenCASCADE solids (sections, in 2-D) in Gmsh's current model. */
#ifndef MAGREF_MESH_SOLIDS_H
#define MAGREF_MESH_SOLIDS_H

#include "core/scene.h"

/* OpenCASCADE's tolerances are absolute, so Gmsh works where the smallest body measures about 10. */
typedef struct {
  Model model;
  Vec3 origin; /* m */
  double unit; /* m */
} Frame;

/* The regions that the solids cut each other into. */
typedef struct {
  int tag;
  int body;        /* AIR if in none */
  int second_body; /* another body that claims it too, or AIR */
  uint64_t coils;  /* see Cell.coils */
} Region;

Frame frame_for(const Scene *scene);
Vec3 frame_to_world(const Frame *frame, Vec3 point);
Vec3 frame_from_world(const Frame *frame, Vec3 point);

/* Builds the bodies, and unless `air` is NULL the coils' bores and an air box. The caller frees the regions. */
bool solids_build(const Scene *scene, const Frame *frame, const Bounds *air, Region **regions,
                  int *region_count, Error *error);

#endif
