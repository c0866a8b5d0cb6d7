#include "core/memory.h"

#include <string.h>

static void *checked(void *block) {
  if (!block) abort();
  return block;
}

void *allocate_zeroed(size_t count, size_t size) {
  return checked(calloc(count ? count : 1, size));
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
