#include "cli/commands.h"
#include "cli/run.h"
#include "io/describe.h"

Status command_check(const Options *options, Output *output, Error *error) {
  Run run;
  bool done = run_open(&run, options, error);
  if (done) {
    run_skip_solves(&run);
    run_start_output(&run, output);
    describe_case(output, run.loaded);
    run_add_pictures(&run, false, output);
  }
  return run_close(&run, done, error);
}
