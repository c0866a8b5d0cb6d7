/* The sharp edges and corners of the bodies, and how hard they make the field to follow along an
 * edge of the mesh.
 *
 * Polynomials on a segment converge as rho^-order, where rho belongs to the largest ellipse about
 * the segment that holds no singularity (Bernstein). For a segment of length l whose ends lie a
 * and b from the singularity,
 *
 *   1 / rho = u / (1 + sqrt(1 - u^2)),    u = l / (a + b).
 *
 * The field hardly varies along a sharp edge, so there l counts across the edge alone: cells may
 * be long beside it. Each distance is raised by a core, within which layers do the work. */
#ifndef MAGREF_MESH_OPTIMIZE_FEATURES_H
#define MAGREF_MESH_OPTIMIZE_FEATURES_H

#include "mesh/round/curving.h"
#include "mesh/sizing.h"

typedef enum { FEATURE_CORNER, FEATURE_LINE, FEATURE_ARC } FeatureKind;

typedef struct {
  FeatureKind kind;
  Vec3 ends[2];
  Axis axis;     /* a line's own, from its first end; the one that an arc turns about */
  double extent; /* m: a line's length, an arc's radius */
  Vec3 middle;   /* an arc has the unit radial directions d with d . middle >= least_cosine */
  double least_cosine;
  double least_core, most_core; /* m */
} Feature;

typedef struct {
  Feature *items;
  int count, capacity;
  bool guides;        /* whether edges may turn about the axes of arcs */
  double spread;      /* m: of all bodies */
  double usual_decay; /* 1 / rho of an edge whose error is worth one cell */
  double widest_arc;  /* rad */
  double least_fade;  /* what an error far away counts for */
} Features;

enum { NEAR_EDGES = 6, NEAR_CORNERS = 3, NEAR_FEATURES = NEAR_EDGES + NEAR_CORNERS };

/* A point, with the features nearest to it. */
typedef struct {
  Vec3 at;
  double gap;              /* m: between the two nearest bodies, through the point */
  double largest;          /* m: the cell size that probes and skins allow */
  Vec3 opening;            /* see gaps_opening_at() */
  int near[NEAR_FEATURES]; /* edges, then corners, each by rising distance; -1 for none */
  double distances[NEAR_FEATURES];
} Place;

/* Knowing no feature yet. */
Place place_measured(const Sizing *sizing, Vec3 at);
/* Likewise, a share t of the way between two others, without measuring its surroundings. */
Place place_between(const Place *from, const Place *to, double t, Vec3 at);
/* m: to the nearest feature, with its core. */
static inline double place_reach(const Place *place) {
  return fmin(place->distances[0], place->distances[NEAR_EDGES]);
}
/* Keeps the feature if it is among the nearest. */
void place_consider(Place *place, const Features *features, int feature);
void place_consider_those_of(Place *place, const Features *features, const Place *other);

/* The energy of the error along an edge whose middle lies `bulge` off its chord, in the price of
 * one cell, for each metre of the stiffness V |grad lambda|^2 at its ends. */
double features_edge_error(const Features *features, const Place *from, const Place *to,
                           Vec3 bulge);
/* The arc whose axis an edge should turn about, to keep its distance from a round face; or -1. */
int features_guide(const Features *features, const Place *from, const Place *to);

#endif
