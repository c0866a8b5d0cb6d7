/* Threads that share the loops of one solve. Work is divided by the problem alone, and sums are
 * taken in a fixed order, so that a result does not depend on their number.
 *
 * These are plain POSIX threads: OpenMP's do not survive the fork into a worker. */
#ifndef MAGREF_CORE_THREADS_H
#define MAGREF_CORE_THREADS_H

#include <stdatomic.h>

enum { MOST_THREADS = 16 };

/* `thread` is below MOST_THREADS, and 0 for the caller. */
typedef void ThreadTask(void *context, int index, int thread);

/* Until threads_end(), up to `count` threads take tasks, the caller among them. Each new one first
 * calls `prepare`. */
void threads_begin(int count, void (*prepare)(void));
void threads_end(void);
/* Tasks start in the order of their indices. Inside a task, it is a plain loop. */
void threads_run(int count, ThreadTask *task, void *context);
/* Until another thread sets the flag. */
void threads_wait_for(const atomic_bool *flag);

#endif
