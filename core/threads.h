/* Threads that share the loops of one solve. Work is divided by the problem alone, and sums are
 * taken in a fixed order, so that a result does not depend on their number.
 *
 * These are plain POSIX threads: OpenMP's do not survive the fork into a worker. */
#ifndef MAGREF_CORE_THREADS_H
#define MAGREF_CORE_THREADS_H

#include <stdatomic.h>
#include <stdbool.h>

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

/* A long job that another thread may do while the caller goes on. Starts as all zeros. */
typedef struct {
  void (*job)(void *context); /* NULL unless it has been started and is not yet finished */
  void *context;
  bool offered;
  atomic_bool done;
} Aside;

/* The struct stays in place until aside_finish(). */
void aside_start(Aside *aside, void (*job)(void *context), void *context);
/* Waits for the job, or does it now if no thread has taken it. */
void aside_finish(Aside *aside);

#endif
