/* The windings' flux linkages through a series of scenes in time. Without eddy currents each
 * instant is a static problem; where nothing moves they share one mesh, and each starts from the
 * last. */
#ifndef MAGREF_SOLVER_STUDY_TRANSIENT_H
#define MAGREF_SOLVER_STUDY_TRANSIENT_H

#include "solver/study/sweep.h"

typedef struct {
  double linkage, error; /* Wb */
  double step_error;     /* of the change since the instant before */
} Sample;

/* The frames are the sweep's scenes. Fills samples[part * count + frame], and in the summary the
 * failure, the state of convergence, the mesh's size and the overrun. The observer's field, if any,
 * is that of the frame that the mesh was refined for. */
void transient_solve(const Sweep *frames, Sample *samples, PointResult *summary);

typedef struct {
  double rms, rms_error;
  double error; /* the largest of any one voltage, the time step's included */
} VoltageSummary;

/* -d linkage / dt by implicit Euler's backward differences; the first repeats the second. */
VoltageSummary transient_voltages(const Sample *samples, int count, double step, double *voltages);

#endif
