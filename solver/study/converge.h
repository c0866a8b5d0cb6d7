/* A convergence study: the same scene on ever finer meshes, and at ever higher orders. */
#ifndef MAGREF_SOLVER_STUDY_CONVERGE_H
#define MAGREF_SOLVER_STUDY_CONVERGE_H

#include "solver/study/refine.h"

enum { MAX_LADDER_RUNGS = MAX_ORDER };

typedef enum { LADDER_SIZE, LADDER_ORDER, LADDER_KINDS } LadderKind;

typedef struct {
  LadderKind kind;
  PointResult rungs[MAX_LADDER_RUNGS]; /* their error estimates are not set */
  int count;
} ConvergenceLadder;

/* Where a ladder's forces on one part are heading. */
typedef struct {
  double rate; /* errors go as size^rate, or as order^-rate; NaN if the steps do not fall */
  Vec3 force;  /* extrapolated, or the last one where the ladder is not asymptotic */
  double uncertainty;
  bool asymptotic; /* the last two rates agree, and the last steps point the same way */
} Extrapolation;

/* Climbs until the limits, or the ladder's usual length, stop it. Free the ladder in any case. */
bool converge_climb(ConvergenceLadder *ladder, LadderKind kind, const Scene *scene, Limits limits,
                    const Observer *observer, Error *error);
Extrapolation converge_extrapolate(const ConvergenceLadder *ladder, int part);
void converge_free(ConvergenceLadder *ladder);

#endif
