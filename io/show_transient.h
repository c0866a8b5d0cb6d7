#ifndef MAGREF_IO_SHOW_TRANSIENT_H
#define MAGREF_IO_SHOW_TRANSIENT_H

#include "io/output.h"
#include "io/read_time.h"
#include "solver/study/transient.h"

/* One point's run; see transient_solve(). */
typedef struct {
  Timeline timeline;
  Sample *samples;
} Waveforms;

void show_transient(Output *output, const Case *loaded, const PointResult *summaries,
                    const Waveforms *runs, bool with_files);

#endif
