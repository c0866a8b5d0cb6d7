/* The steps that the commands on a case share: load it, solve it, and hand out the results. */
#ifndef MAGREF_CLI_RUN_H
#define MAGREF_CLI_RUN_H

#include "cli/options.h"
#include "io/results_json.h"
#include "io/table.h"

typedef struct {
  const Options *options;
  Case *loaded;
  PointResult *results; /* a point whose bodies overlap is marked as failed from the start */
  int warnings_shown;
} Run;

/* Fails if no point can be solved. Close the run whether or not this succeeds. */
bool run_open(Run *run, const Options *options, Error *error);
/* Solves every point by finite elements; with --out, writes the field files. Fails if none could be. */
bool run_solve(Run *run, Error *error);
Status run_status(const Run *run);
void run_show_warnings(Run *run);
void run_close(Run *run);

/* Prints the JSON document or the tables that are not empty, and frees the tables. */
void deliver_to_terminal(const Options *options, const json_t *document, Table *tables, int count);
/* With --out, writes results.json and results.csv. Frees the table. */
bool deliver_to_files(const Options *options, const json_t *document, Table *csv, Error *error);

#endif
