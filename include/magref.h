/* magref: reference magnet forces and fields, with error estimates.
 *
 * No function prints or exits. All run in the calling thread, and only one thread may use the
 * library at a time. A host may have started MPI or PETSc: each rank then solves its own cases.
 *
 * A call leaves these as it found them: the states of rand(), random() and drand48(); the thread
 * settings of OpenMP and OpenBLAS; the environment, the locale, signal handlers, the stack limit
 * and the floating-point modes; and, if the host uses Gmsh, its models, views and options, which
 * have no effect on our meshes. It changes them while it runs, so other threads must leave them
 * alone.
 *
 * What is not put back:
 * - MPI cannot start twice. If the host has not started it, the first nonlinear solve does,
 *   and it stays up until the process ends. A host that needs MPI must start it first.
 * - Gmsh's last error is cleared. In Gmsh 4.8, so is the host's mesh size callback. Gmsh finds the
 *   current model again by its name, which must therefore be unique.
 * - Parameters given to lcong48() return to those of drand48().
 * - Gmsh, PETSc and MPI stay loaded.
 * - Standard output is muted while a CAD file is read, and standard error for an instant as Gmsh is
 *   asked whether it is running.
 *
 * Results are in SI. Every `error` argument may be NULL; it is filled only when the status is
 * MAGREF_BAD_INPUT or MAGREF_CANNOT_COMPUTE. */
#ifndef MAGREF_H
#define MAGREF_H

#ifdef __cplusplus
extern "C" {
#endif

#define MAGREF_API __attribute__((visibility("default")))

/* The program's exit codes. */
typedef enum {
  MAGREF_OK = 0,
  MAGREF_FLAGGED = 1, /* results are given, but the tolerance was not reached or a check failed */
  MAGREF_BAD_INPUT = 2,
  MAGREF_CANNOT_COMPUTE = 3
} MagrefStatus;

typedef struct {
  char message[1024];
} MagrefError;

/* `error` estimates, on the safe side, the length of the true error vector. */
typedef struct {
  double value[3];
  double error;
} MagrefVector;

typedef struct MagrefCase MagrefCase;
typedef struct MagrefResults MagrefResults;

MAGREF_API const char *magref_version(void);

/* On failure *loaded is NULL. In a case parsed from text, paths start at the working folder. */
MAGREF_API MagrefStatus magref_case_load(const char *path, MagrefCase **loaded, MagrefError *error);
MAGREF_API MagrefStatus magref_case_parse(const char *text, MagrefCase **loaded,
                                          MagrefError *error);
/* As --set and --tol. A refused value leaves the case as it was. */
MAGREF_API MagrefStatus magref_case_set(MagrefCase *loaded, const char *parameter, double value,
                                        MagrefError *error);
MAGREF_API MagrefStatus magref_case_set_tolerance(MagrefCase *loaded, double tolerance,
                                                  MagrefError *error);
/* As --max-unknowns and --max-seconds. */
MAGREF_API MagrefStatus magref_case_set_limits(MagrefCase *loaded, int unknowns, double seconds,
                                               MagrefError *error);
/* Safe on NULL, as is magref_results_destroy(). */
MAGREF_API void magref_case_destroy(MagrefCase *loaded);

/* With MAGREF_OK or MAGREF_FLAGGED there are results, which may outlive the case. */
MAGREF_API MagrefStatus magref_solve(MagrefCase *loaded, MagrefResults **results,
                                     MagrefError *error);
MAGREF_API void magref_results_destroy(MagrefResults *results);

/* Points and probes count from 0. A point that could not be solved gives MAGREF_CANNOT_COMPUTE. */
MAGREF_API int magref_point_count(const MagrefResults *results);
MAGREF_API MagrefStatus magref_parameter(const MagrefResults *results, int point, const char *name,
                                         double *value, MagrefError *error);
MAGREF_API MagrefStatus magref_force(const MagrefResults *results, int point, const char *body,
                                     MagrefVector *force, MagrefError *error);
MAGREF_API MagrefStatus magref_torque(const MagrefResults *results, int point, const char *body,
                                      MagrefVector *torque, MagrefError *error);
/* On a sharp edge the error is infinite. */
MAGREF_API MagrefStatus magref_field(const MagrefResults *results, int point, int probe,
                                     MagrefVector *b, MagrefError *error);
/* Everything, warnings and flux linkages too, as `magref solve --json` prints it. The results own
 * the text. */
MAGREF_API const char *magref_json(const MagrefResults *results);

#ifdef __cplusplus
}
#endif

#endif
