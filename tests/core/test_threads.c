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
