#include "mesh/gmsh_api.h"

#include <dlfcn.h>

GmshApi gmsh;
static int latest_status;
static bool any_failed;

int *gmsh_status(void) {
  any_failed |= latest_status != 0;
  latest_status = 0;
  return &latest_status;
}

static bool load(Error *error) {
  int mode = RTLD_LAZY | RTLD_LOCAL;
  /* Looking in Gmsh's own libraries first saves 30 ms; the sanitizers do not allow it. */
  if (!dlsym(RTLD_DEFAULT, "__asan_init")) mode |= RTLD_DEEPBIND;
  void *library = dlopen(GMSH_LIBRARY_NAME, mode);
  if (!library) return FAIL(error, "cannot load Gmsh: %s; install libgmsh-dev", dlerror());
  GmshApi api;
#define RESOLVE(name)                                \
  *(void **)&api.name = dlsym(library, "gmsh" #name); \
  if (!api.name) return FAIL(error, "this Gmsh has no gmsh%s; use version 4.8", #name);
  GMSH_FUNCTIONS(RESOLVE)
#undef RESOLVE
  gmsh = api;
  gmsh.Initialize(0, NULL, 0, gmsh_status());
  gmsh.OptionSetNumber("General.Terminal", 0, gmsh_status());
  gmsh.OptionSetNumber("General.Verbosity", 1, gmsh_status());
  gmsh.OptionSetNumber("General.NumThreads", 1, gmsh_status());
  /* An exception thrown inside Gmsh's threaded loops would end the process. */
  gmsh.OptionSetNumber("General.AbortOnError", 0, gmsh_status());
  return gmsh_check("start", error);
}

bool gmsh_begin(Error *error) {
  latest_status = 0;
  any_failed = false;
  if (!gmsh.Initialize) return load(error);
  gmsh.Clear(gmsh_status());
  return gmsh_check("clear its model", error);
}

bool gmsh_check(const char *task, Error *error) {
  gmsh_status();
  if (!any_failed) return true;
  char *cause = NULL;
  gmsh.LoggerGetLastError(&cause, gmsh_status());
  error_set(error, STATUS_CANNOT_COMPUTE, "Gmsh could not %s: %s", task, cause ? cause : "");
  gmsh.Free(cause);
  return false;
}
