#include "core/numerics/tuple_map.h"

#include <stdint.h>

#include "core/memory.h"

Tuple tuple_of(const int *vertices, unsigned mask) {
  Tuple tuple = {{-1, -1, -1}};
  for (int c = 0; mask >> c; c++) {
    if (!(mask >> c & 1)) continue;
    int place = 0;
    for (; place < 2 && tuple.at[place + 1] < vertices[c]; place++) {
      tuple.at[place] = tuple.at[place + 1];
    }
    tuple.at[place] = vertices[c];
  }
  return tuple;
}

static uint64_t hash_of(Tuple tuple) {
  uint64_t hash = 0;
  for (int i = 0; i < 3; i++) hash = (hash + (uint64_t)(tuple.at[i] + 1)) * 0x9e3779b97f4a7c15U;
  return hash;
}

/* Bits of the hash, where a slot has room above its number. They spare most looks at a tuple. */
static unsigned tag_of(const TupleMap *map, uint64_t hash) {
  return (unsigned)(hash >> 32) & ~(unsigned)(map->slot_count - 1);
}

static int number_in(const TupleMap *map, unsigned slot) {
  return (int)(slot & (unsigned)(map->slot_count - 1)) - 1;
}

/* The slot that holds the tuple, or the empty one where it belongs. */
static inline unsigned *slot_for(const TupleMap *map, Tuple tuple, uint64_t hash) {
  unsigned tag = tag_of(map, hash), mask = (unsigned)map->slot_count - 1;
  for (uint64_t i = hash >> 32;; i++) {
    unsigned *slot = &map->slots[i & mask];
    if (!*slot) return slot;
    if ((*slot & ~mask) != tag) continue;
    const int *at = map->tuples[number_in(map, *slot)].at;
    if (at[0] == tuple.at[0] && at[1] == tuple.at[1] && at[2] == tuple.at[2]) return slot;
  }
}

static void grow(TupleMap *map) {
  map->slot_count = map->slot_count ? 4 * map->slot_count : 1024;
  free(map->slots);
  map->slots = NEW(unsigned, map->slot_count);
  RESIZE(map->tuples, map->slot_count / 2);
  for (int i = 0; i < map->count; i++) {
    uint64_t hash = hash_of(map->tuples[i]);
    *slot_for(map, map->tuples[i], hash) = tag_of(map, hash) | (unsigned)(i + 1);
  }
}

int tuple_map_add(TupleMap *map, Tuple tuple) {
  if (2 * map->count >= map->slot_count) grow(map);
  uint64_t hash = hash_of(tuple);
  unsigned *slot = slot_for(map, tuple, hash);
  if (!*slot) {
    map->tuples[map->count] = tuple;
    *slot = tag_of(map, hash) | (unsigned)++map->count;
  }
  return number_in(map, *slot);
}

int tuple_map_find(const TupleMap *map, Tuple tuple) {
  return map->count ? number_in(map, *slot_for(map, tuple, hash_of(tuple))) : -1;
}

void tuple_map_free(TupleMap *map) {
  free(map->tuples);
  free(map->slots);
  *map = (TupleMap){0};
}
