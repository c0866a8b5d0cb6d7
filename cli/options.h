#ifndef MAGREF_CLI_OPTIONS_H
#define MAGREF_CLI_OPTIONS_H

#include "io/case.h"

typedef struct {
  const char *command, *input; /* NULL if not given */
  CaseOverrides overrides;
  const char *out; /* or NULL */
  bool json, quiet, help, version;
  int jobs, max_unknowns;
  double max_seconds;
  char **petsc_options;
  int petsc_option_count;
} Options;

/* Cuts the NAME=VALUE of each --set in place. Free the options whether or not this succeeds. */
bool options_parse(int count, char **arguments, Options *options, Error *error);
void options_free(Options *options);
/* The options' part of --help. */
extern const char OPTIONS_HELP[];

#endif
