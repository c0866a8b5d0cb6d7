#include "cli/commands.h"
#include "cli/run.h"
#include "io/describe.h"
#include "io/results_table.h"

/* Returns whether every point can be solved. */
static bool describe(Run *run) {
  bool all_sound = true;
  for (int p = 0; p < run->loaded->point_count; p++) {
    run->results[p].converged = true; /* nothing was solved, so only overlaps are flagged */
    all_sound = all_sound && !point_failed(&run->results[p]);
  }
  results_add_warnings(run->loaded, run->results);
  run_show_warnings(run);
  if (!run->options->json) {
    describe_print(run->loaded, stdout);
    return all_sound;
  }
  json_t *document = results_json_create(run->loaded);
  describe_add_json(document, run->loaded);
  results_json_print(document, stdout);
  json_decref(document);
  return all_sound;
}

Status command_check(const Options *options, Error *error) {
  Run run;
  Status status = !run_open(&run, options, error) ? error->status : describe(&run) ? STATUS_OK : STATUS_FLAGGED;
  run_close(&run);
  return status;
}
