#include "mesh/layers.h"

#include "core/tune.h"
#include "mesh/splitter.h"

#define SHRINK TUNE("SHRINK", 0.3) /* a layer's thickness over that of the one around it */

static void list_neighbours(const Splitter *splitter, int vertex, IntList *neighbours) {
  neighbours->count = 0;
  for (int i = 0; i < splitter->stars[vertex].count; i++) {
    const Piece *piece = &splitter->pieces[splitter->stars[vertex].items[i]];
    for (int c = 0; c <= splitter->source->dimension; c++) {
      int other = piece->vertices[c], seen = 0;
      while (seen < neighbours->count && neighbours->items[seen] != other) seen++;
      if (other != vertex && seen == neighbours->count) int_list_add(neighbours, other);
    }
  }
}

/* Anything but a point in the run of one edge. */
static bool is_corner(const Splitter *splitter, int vertex, const IntList *neighbours) {
  int sharp_edges = 0;
  for (int i = 0; i < neighbours->count; i++) {
    sharp_edges += splitter_edge_is_sharp(splitter, vertex, neighbours->items[i]);
  }
  return sharp_edges != 2;
}

/* How far the cut on this edge would lie from the singularity; 0 for an edge not to be cut. */
static double depth_of_cut(const Splitter *splitter, int vertex, int other, bool corner) {
  Vec3 cut = splitter_edge_point(splitter, vertex, other, SHRINK);
  if (corner) return vec_distance(cut, splitter->vertices[vertex].at);
  return splitter_edge_is_sharp(splitter, vertex, other) ? 0 : scene_edge_distance(splitter->scene, cut);
}

static void wrap(Splitter *splitter, int vertex, const IntList *neighbours, bool corner, bool graded) {
  double *depths = NEW(double, neighbours->count), deepest = 0;
  for (int i = 0; i < neighbours->count; i++) {
    depths[i] = depth_of_cut(splitter, vertex, neighbours->items[i], corner);
    deepest = fmax(deepest, depths[i]);
  }
  /* An edge that is already as short as the new layer, such as one across a gap, is left whole. */
  for (int i = 0; i < neighbours->count; i++) {
    if (depths[i] > TUNE("SKIP", 0.3) * deepest) splitter_cut(splitter, vertex, neighbours->items[i], SHRINK);
  }
  /* Each layer holds less of the error than the one around it, by about what one order gains. */
  Vertex *core = &splitter->vertices[vertex];
  if (graded && core->order > TUNE("LFLOOR", 3)) core->order--;
  free(depths);
}

static bool wrap_all(Splitter *splitter, int layer, bool corners) {
  IntList neighbours = {0};
  bool any = false;
  for (int v = 0, count = splitter->vertex_count; v < count; v++) {
    if (splitter->vertices[v].layers < layer) continue;
    any = true;
    list_neighbours(splitter, v, &neighbours);
    if (is_corner(splitter, v, &neighbours) == corners) wrap(splitter, v, &neighbours, corners, splitter->source->dimension == 3);
  }
  free(neighbours.items);
  return any;
}

void mesh_add_layers(const Mesh *mesh, const Scene *scene, Mesh *result) {
  Splitter splitter;
  splitter_init(&splitter, mesh, scene);
  for (int v = 0; v < splitter.vertex_count; v++) splitter.vertices[v].anchor = v;
  for (int layer = 1; wrap_all(&splitter, layer, true); layer++) wrap_all(&splitter, layer, false);
  splitter_finish(&splitter, result);
}
