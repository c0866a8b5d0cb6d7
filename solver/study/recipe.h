/* What refinement did to one point's first mesh, for a new mesh, or the points beside it in a
 * sweep, to start from. It holds no pointers, so that it can pass between processes. */
#ifndef MAGREF_SOLVER_STUDY_RECIPE_H
#define MAGREF_SOLVER_STUDY_RECIPE_H

#include "mesh/generate.h"

enum { MOST_RECIPE_VERTICES = 6000 };

/* A vertex, in the frame of the nearest body, so that it moves with that. */
typedef struct {
  float at[3];
  short body;
  bool sharp;
  uint8_t order, layers, cuts;
} RecipeVertex;

typedef struct {
  int body_count;
  MeshRequest request;
  double linear_accuracy;
  int count; /* 0 if there is nothing to start from */
  RecipeVertex vertices[MOST_RECIPE_VERTICES];
} Recipe;

/* From a base mesh; see plan.h. */
void recipe_record(Recipe *recipe, const Scene *scene, const Mesh *base, MeshRequest request,
                   double linear_accuracy);
/* Gives each vertex the order, layers and cuts of the nearest in the recipe. */
void recipe_apply(const Recipe *recipe, const Scene *scene, Mesh *base);
static inline bool recipe_suits(const Recipe *recipe, const Scene *scene) {
  return recipe && recipe->count > 0 && recipe->body_count == scene->body_count;
}

#endif
