/* What hot loops ask of the compiler. */
#ifndef MAGREF_CORE_NUMERICS_KERNEL_H
#define MAGREF_CORE_NUMERICS_KERNEL_H

/* Compiles a kernel for AVX2 with FMA as well, and picks at load time. */
#if defined(__x86_64__) && !defined(__clang__) && __GNUC__ >= 12
#define KERNEL __attribute__((target_clones("default", "arch=x86-64-v3")))
#else
#define KERNEL
#endif

/* For loops whose bounds are known once a function is inlined. Only GCC's optimized builds need it,
 * and it slows the sanitized ones badly. */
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
