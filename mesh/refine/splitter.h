/* Refines a mesh by cutting edges. Cutting an edge cuts every cell around it, so the mesh stays
 * conforming, and each piece keeps the exact shape it had in its parent. */
#ifndef MAGREF_MESH_REFINE_SPLITTER_H
#define MAGREF_MESH_REFINE_SPLITTER_H

#include "core/geometry/nearby.h"
#include "core/memory.h"
#include "mesh/mesh.h"

typedef struct {
  int vertices[MAX_CORNERS];
  Bary corners[MAX_CORNERS]; /* in the parent */
  int parent;
  int cuts; /* since the parent */
} Piece;

typedef struct {
  const Mesh *source;
  const Scene *scene;
  Nearby nearby;
  Vertex *vertices;
  IntList *stars; /* for each vertex, the pieces that have it */
  int vertex_count, vertex_capacity, column_count;
  Piece *pieces;
  int piece_count, piece_capacity;
} Splitter;

void splitter_init(Splitter *splitter, const Mesh *source, const Scene *scene);
/* Which corner of the piece a vertex is, or -1. */
int piece_corner(const Splitter *splitter, const Piece *piece, int vertex);
/* The point a share `t` of the way along the (perhaps bent) edge from a to b. */
Vec3 splitter_edge_point(const Splitter *splitter, int a, int b, double t);
/* Whether the edge runs along a sharp edge of a body. */
bool splitter_edge_is_sharp(const Splitter *splitter, int a, int b);
bool splitter_joins(const Splitter *splitter, int a, int b);
/* The vertex and the others of its column. The caller frees the items. */
IntList splitter_column(const Splitter *splitter, int vertex);
/* Cuts every edge between the two vertices' columns, so that a thin gap keeps matching faces. */
void splitter_cut(Splitter *splitter, int a, int b, double t);
/* Numbers the result so that neighbours lie close in memory, drops vertices that no cell has, and
 * frees the splitter. */
void splitter_finish(Splitter *splitter, Mesh *result);

#endif
