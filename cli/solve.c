#include "cli/commands.h"
#include "cli/run.h"
#include "core/memory.h"
#include "io/results_table.h"

static bool deliver(const Run *run, Error *error) {
  json_t *document = results_json_create(run->loaded);
  results_json_add_reference(document, run->loaded, run->results);
  Table tables[] = {results_force_table(run->loaded, run->results), results_probe_table(run->loaded, run->results)};
  Table csv = results_csv_table(run->loaded, run->results);
  deliver_to_terminal(run->options, document, tables, COUNT_OF(tables));
  bool written = deliver_to_files(run->options, document, &csv, error);
  json_decref(document);
  return written;
}

Status command_solve(const Options *options, Error *error) {
  Run run;
  bool done = run_open(&run, options, error) && run_solve(&run, error) && deliver(&run, error);
  Status status = done ? run_status(&run) : error->status;
  run_close(&run);
  return status;
}
