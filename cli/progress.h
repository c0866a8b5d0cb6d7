/* One line on standard error that says how far a run is, shown only on a terminal. */
#ifndef MAGREF_CLI_PROGRESS_H
#define MAGREF_CLI_PROGRESS_H

#include "core/result.h"

typedef struct {
  bool shown;
  int total, done;
  double start;
} Progress;

Progress progress_start(int total, bool quiet);
void progress_point_done(Progress *progress);
/* A refinement step; shown when the run has a single point. */
void progress_step(const Progress *progress, const PointResult *so_far, double excess,
                   double seconds_left);
void progress_end(const Progress *progress);
/* Prints the warnings from `first` on, on a terminal or not, and returns their count. */
int progress_warn(const Warnings *warnings, int first, bool quiet);

#endif
