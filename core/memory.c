#include "core/memory.h"

#include <malloc.h>
#include <string.h>

static void *checked(void *block) {
  if (!block) abort();
  return block;
}

/* A fresh page that is read before it is written faults twice, and the second fault interrupts
 * every other thread. */
void touch_pages(void *block, size_t bytes) {
  enum { PAGE = 4096 };
  for (size_t i = 0; i < bytes; i += PAGE) ((volatile char *)block)[i] = 0;
}

void *allocate_zeroed(size_t count, size_t size) {
  void *block = checked(calloc(count ? count : 1, size));
  if (count * size <= TOUCHED_UP_TO) touch_pages(block, count * size);
  return block;
}

void *reallocate(void *block, size_t count, size_t size) {
  return checked(reallocarray(block, count ? count : 1, size));
}

void *copy_block(const void *block, size_t count, size_t size) {
  void *copy = reallocate(NULL, count, size);
  if (count) memcpy(copy, block, count * size);
  return copy;
}

char *copy_text(const char *text) { return copy_block(text, strlen(text) + 1, 1); }

void return_freed_memory(void) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}
