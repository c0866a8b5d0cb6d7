/* How far a run is, on standard error: one line that a terminal rewrites, or under --progress a
 * line for each step that begins "progress: ". */
#ifndef MAGREF_CLI_PROGRESS_H
#define MAGREF_CLI_PROGRESS_H

#include "cli/options.h"
#include "core/result.h"

typedef struct {
  bool shown, in_lines;
  int total, done;
  double start;
} Progress;

Progress progress_start(int total, const Options *options);
void progress_point_done(Progress *progress);
/* A refinement step; shown when the run has a single point. */
void progress_step(const Progress *progress, const PointResult *so_far, double excess,
                   double seconds_left);
void progress_end(const Progress *progress);
/* Prints the warnings from `first` on, on a terminal or not, and returns their count. */
int progress_warn(const Warnings *warnings, int first, bool quiet);

#endif
