/* The nonlinear materials of a case: `bh` and `magnetoelastic`. */
#ifndef MAGREF_IO_READ_LAW_H
#define MAGREF_IO_READ_LAW_H

#include "io/reader.h"

/* From one entry under `materials`; NULL on failure. The library keeps it. */
Holding *read_law(const Reader *reader, Entry definition);
/* Fails unless the material's energy is convex under the stress. */
bool check_convexity(const Reader *reader, Holding *holding, Mat3 stress, Origin origin);

#endif
