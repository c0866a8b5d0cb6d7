/* Numbers unordered tuples of up to three vertices (edges, faces) in the order first seen. */
#ifndef MAGREF_CORE_NUMERICS_TUPLE_MAP_H
#define MAGREF_CORE_NUMERICS_TUPLE_MAP_H

typedef struct {
  int at[3]; /* rising; unused places hold -1 and come first */
} Tuple;

/* Starts as all zeros. */
typedef struct {
  Tuple *tuples; /* by number */
  int count;
  unsigned *slots; /* a tag and number + 1, or 0 if empty; never more than half full */
  int slot_count;  /* a power of two */
} TupleMap;

/* The tuple of those `vertices` whose bit is set in `mask`. */
Tuple tuple_of(const int *vertices, unsigned mask);
int tuple_map_add(TupleMap *map, Tuple tuple);
/* -1 if absent. */
int tuple_map_find(const TupleMap *map, Tuple tuple);
void tuple_map_free(TupleMap *map);

#endif
