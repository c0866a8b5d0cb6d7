/* Allocation that never returns NULL. Large solves are sized against the free memory beforehand
 * (solver/study/budget.h), so a failure here is unrecoverable and aborts. */
#ifndef MAGREF_CORE_MEMORY_H
#define MAGREF_CORE_MEMORY_H

#include <stdlib.h>

enum {
  TOUCHED_UP_TO = 1 << 23
}; /* bytes; a larger zeroed block's pages are mapped as they are used */
/* Maps the pages of a block of zeros now. */
void touch_pages(void *block, size_t bytes);
void *allocate_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *copy_block(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *copy_text(const char *text) __attribute__((returns_nonnull));
/* To the system. It walks the whole heap, so it pays only after much has been freed. */
void return_freed_memory(void);

#define NEW(type, count) ((type *)allocate_zeroed((size_t)(count), sizeof(type)))
#define COPY(array, count) copy_block(array, (size_t)(count), sizeof *(array))
#define RESIZE(array, count) ((array) = reallocate(array, (size_t)(count), sizeof *(array)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Makes room for `needed` items, doubling `capacity`. */
#define RESERVE(array, capacity, needed) \
  do {                                   \
    if ((needed) > (capacity)) {         \
      (capacity) = 2 * (needed);         \
      RESIZE(array, capacity);           \
    }                                    \
  } while (0)

typedef struct {
  int *items;
  int count, capacity;
} IntList;

static inline void int_list_add(IntList *list, int item) {
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = item;
}

static inline void int_list_add_once(IntList *list, int item) {
  for (int i = 0; i < list->count; i++) {
    if (list->items[i] == item) return;
  }
  int_list_add(list, item);
}

/* The item must be there. The last one takes its place. */
static inline void int_list_remove(IntList *list, int item) {
  int i = 0;
  while (list->items[i] != item) i++;
  list->items[i] = list->items[--list->count];
}

#endif
