#include "cli/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "core/clock.h"
#include "output/formats/table.h"

#define CLEAR_LINE "\r\033[K"

/* `seconds_left` is NAN where it is not known. */
PRINTF_LIKE(3, 4)
static void show(const Progress *progress, double seconds_left, const char *format, ...) {
  if (!progress->shown) return;
  fputs(progress->in_lines ? "progress: " : CLEAR_LINE, stderr);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  if (seconds_left < 90) {
    fprintf(stderr, ", about %.0f s left", ceil(seconds_left));
  } else if (!isnan(seconds_left)) {
    fprintf(stderr, ", about %.0f min left", round(fmin(seconds_left, 1e7) / 60));
  }
  if (progress->in_lines) fputc('\n', stderr);
}

Progress progress_start(int total, const Options *options) {
  Progress progress = {options->progress || (!options->quiet && isatty(STDERR_FILENO)),
                       options->progress, total, 0, clock_seconds()};
  show(&progress, NAN, "solving %d point%s", total, total == 1 ? "" : "s");
  return progress;
}

void progress_point_done(Progress *progress) {
  progress->done++;
  show(progress,
       (clock_seconds() - progress->start) * (progress->total - progress->done) / progress->done,
       "%d of %d points", progress->done, progress->total);
}

void progress_step(const Progress *progress, const PointResult *so_far, double excess,
                   double seconds_left) {
  if (progress->total > 1) return;
  show(progress, seconds_left, "order %d, %d unknowns: error %.2g times the tolerance",
       so_far->order, so_far->unknowns, excess);
}

void progress_end(const Progress *progress) {
  if (progress->shown && !progress->in_lines) fputs(CLEAR_LINE, stderr);
}

int progress_warn(const Warnings *warnings, int first, bool quiet) {
  for (int i = first; i < warnings->count && !quiet; i++) {
    fputs("warning: ", stderr);
    print_plain(warnings->texts[i], stderr);
    fputc('\n', stderr);
  }
  return warnings->count;
}
