#ifndef MAGREF_CORE_CLOCK_H
#define MAGREF_CORE_CLOCK_H

#include <time.h>

/* Wall time in seconds from an arbitrary start, shared by all processes. */
static inline double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
