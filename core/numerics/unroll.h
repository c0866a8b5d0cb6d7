/* For hot loops whose bounds are known once a function is inlined. Only GCC's optimized builds need
 * it, and it slows the sanitized ones badly. */
#ifndef MAGREF_CORE_NUMERICS_UNROLL_H
#define MAGREF_CORE_NUMERICS_UNROLL_H

#ifdef __clang__
#define INLINED static inline
#define UNROLL
#else
#define INLINED static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 9")
#endif

/* Compiles a kernel once for each number of rows, up to four at a time, with its sums in registers.
 */
#define FOR_SIZE(size, kernel, ...)       \
  ((size) == 1   ? kernel(1, __VA_ARGS__) \
   : (size) == 2 ? kernel(2, __VA_ARGS__) \
   : (size) == 3 ? kernel(3, __VA_ARGS__) \
                 : kernel(4, __VA_ARGS__))

#endif
