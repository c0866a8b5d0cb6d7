#include "core/threads.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

enum { POLLS = 1000 }; /* before an idle thread sleeps: about a millisecond */

static struct {
  pthread_t threads[MOST_THREADS];
  int count; /* beside the caller */
  int numbers[MOST_THREADS];
  void (*prepare)(void);
  ThreadTask *task;
  void *context;
  _Atomic uint64_t tickets; /* the number of tasks in the high half, the next one in the low */
  Aside *_Atomic aside;     /* that waits for a thread */
  atomic_int finished, sleepers;
  atomic_bool ending;
} pool;

static pthread_mutex_t bed = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t alarm_bell = PTHREAD_COND_INITIALIZER;
static _Thread_local int running = -1; /* this thread's number, while it is in a task */

static bool tasks_wait(uint64_t tickets) { return (uint32_t)tickets < tickets >> 32; }

static void take_tasks(int thread) {
  uint64_t tickets = atomic_load(&pool.tickets);
  while (tasks_wait(tickets)) {
    if (!atomic_compare_exchange_weak(&pool.tickets, &tickets, tickets + 1)) continue;
    running = thread;
    pool.task(pool.context, (int)(uint32_t)tickets, thread);
    running = -1;
    atomic_fetch_add(&pool.finished, 1);
    tickets = atomic_load(&pool.tickets);
  }
}

static void take_aside(int thread) {
  Aside *aside = atomic_exchange(&pool.aside, NULL);
  if (!aside) return;
  running = thread;
  aside->job(aside->context);
  running = -1;
  atomic_store(&aside->done, true);
}

static bool is_called(void) {
  return tasks_wait(atomic_load(&pool.tickets)) || atomic_load(&pool.aside) ||
         atomic_load(&pool.ending);
}

/* Spinning is kinder to a core's twin than a call to the kernel, but must give way now and then to
 * any thread that waits for this core. */
static void relax(void) {
#ifdef __x86_64__
  for (int i = 0; i < 16; i++) __builtin_ia32_pause();
#endif
  sched_yield();
}

static void idle(void) {
  for (int i = 0; i < POLLS; i++) {
    if (is_called()) return;
    relax();
  }
  pthread_mutex_lock(&bed);
  atomic_fetch_add(&pool.sleepers, 1);
  while (!is_called()) pthread_cond_wait(&alarm_bell, &bed);
  atomic_fetch_sub(&pool.sleepers, 1);
  pthread_mutex_unlock(&bed);
}

static void wake_all(void) {
  if (atomic_load(&pool.sleepers) == 0) return;
  pthread_mutex_lock(&bed);
  pthread_cond_broadcast(&alarm_bell);
  pthread_mutex_unlock(&bed);
}

static void *serve(void *number) {
  pool.prepare();
  for (; !atomic_load(&pool.ending); idle()) {
    take_aside(*(const int *)number);
    take_tasks(*(const int *)number);
  }
  return NULL;
}

/* Signals stay with the caller's thread. */
void threads_begin(int count, void (*prepare)(void)) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pool.prepare = prepare;
  atomic_store(&pool.ending, false);
  for (; pool.count + 1 < count && pool.count + 1 < MOST_THREADS; pool.count++) {
    pool.numbers[pool.count] = pool.count + 1;
    if (pthread_create(&pool.threads[pool.count], NULL, serve, &pool.numbers[pool.count])) break;
  }
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void threads_end(void) {
  atomic_store(&pool.ending, true);
  wake_all();
  for (; pool.count > 0; pool.count--) pthread_join(pool.threads[pool.count - 1], NULL);
}

void threads_run(int count, ThreadTask *task, void *context) {
  if (pool.count == 0 || count < 2 || running >= 0) {
    for (int i = 0; i < count; i++) task(context, i, running < 0 ? 0 : running);
    return;
  }
  pool.task = task;
  pool.context = context;
  atomic_store(&pool.finished, 0);
  atomic_store(&pool.tickets, (uint64_t)count << 32);
  wake_all();
  take_tasks(0);
  while (atomic_load(&pool.finished) < count) relax();
}

void threads_wait_for(const atomic_bool *flag) {
  while (!atomic_load(flag)) relax();
}

void aside_start(Aside *aside, void (*job)(void *context), void *context) {
  Aside *none = NULL;
  *aside = (Aside){.job = job, .context = context};
  aside->offered = pool.count > 0 && atomic_compare_exchange_strong(&pool.aside, &none, aside);
  wake_all();
}

void aside_finish(Aside *aside) {
  Aside *waiting = aside;
  if (!aside->job) return;
  if (!aside->offered || atomic_compare_exchange_strong(&pool.aside, &waiting, NULL)) {
    aside->job(aside->context);
  } else {
    threads_wait_for(&aside->done);
  }
  aside->job = NULL;
}
