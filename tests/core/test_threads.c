#include "core/threads.h"
#include "tests/unit.h"

enum { TASKS = 500 };

typedef struct {
  atomic_bool done[TASKS];
  long sums[TASKS];
} Chain;

static void prepare_nothing(void) {}

static void add_index(void *sum, int index, int thread) {
  (void)thread;
  *(long *)sum += index;
}

/* Each waits for the one before, and runs a loop of its own. */
static void extend(void *context, int index, int thread) {
  (void)thread;
  Chain *chain = context;
  if (index > 0) threads_wait_for(&chain->done[index - 1]);
  chain->sums[index] = index > 0 ? chain->sums[index - 1] : 0;
  threads_run(4, add_index, &chain->sums[index]);
  atomic_store(&chain->done[index], true);
}

TEST(every_task_runs_once_on_any_number_of_threads) {
  for (int threads = 0; threads <= 4; threads++) {
    threads_begin(threads, prepare_nothing);
    for (int round = 0; round < 3; round++) {
      Chain *chain = NEW(Chain, 1);
      threads_run(TASKS, extend, chain);
      CU_ASSERT_EQUAL(chain->sums[TASKS - 1], 6 * TASKS);
      free(chain);
    }
    threads_end();
  }
}

static void count_run(void *runs) { ++*(int *)runs; }

TEST(a_job_aside_runs_once_whether_or_not_a_thread_takes_it) {
  for (int threads = 0; threads <= 3; threads++) {
    threads_begin(threads, prepare_nothing);
    for (int round = 0; round < 50; round++) {
      Aside asides[3] = {{0}};
      int runs[3] = {0};
      for (int i = 0; i < 3; i++) aside_start(&asides[i], count_run, &runs[i]);
      Chain *chain = NEW(Chain, 1);
      threads_run(round, extend, chain);
      free(chain);
      for (int i = 0; i < 6; i++) aside_finish(&asides[i % 3]);
      CU_ASSERT(runs[0] == 1 && runs[1] == 1 && runs[2] == 1);
    }
    threads_end();
  }
}
