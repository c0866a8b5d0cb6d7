#include "cli/run.h"

#include "cli/progress.h"
#include "core/memory.h"
#include "io/output_file.h"
#include "io/results_table.h"
#include "io/vtk.h"
#include "mesh/overlap.h"
#include "solver/study/sweep.h"

static bool any_point_left(const Run *run, Error *error) {
  for (int p = 0; p < run->loaded->point_count; p++) {
    if (!point_failed(&run->results[p])) return true;
  }
  *error = run->results[0].failure;
  char *label = case_point_label(run->loaded, 0);
  error_append(error, "%s", label);
  free(label);
  return false;
}

bool run_open(Run *run, const Options *options, Error *error) {
  *run = (Run){.options = options, .loaded = case_load(options->input, &options->overrides, error)};
  if (!run->loaded) return false;
  run->results = NEW(PointResult, run->loaded->point_count);
  for (int p = 0; p < run->loaded->point_count; p++) {
    point_result_init(&run->results[p], &run->loaded->scenes[p]);
    overlap_check(&run->loaded->scenes[p], &run->results[p].failure);
  }
  if (!any_point_left(run, error) || (options->out && !output_folder_create(options->out, error))) return false;
  run_show_warnings(run);
  return true;
}

typedef struct {
  const Run *run;
  Progress progress;
} Watch;

static void on_step(void *context, const PointResult *so_far, double excess, double seconds_left) {
  const Watch *watch = context;
  progress_step(&watch->progress, so_far, excess, fmin(seconds_left, watch->run->options->max_seconds));
}

static void on_point(void *context, int point, const PointResult *result) {
  (void)point;
  (void)result;
  progress_point_done(&((Watch *)context)->progress);
}

static bool on_field(void *context, int point, Field *field, Error *error) {
  const Run *run = ((const Watch *)context)->run;
  char name[32] = "fields.vtk";
  if (run->loaded->point_count > 1) snprintf(name, sizeof name, "fields_%04d.vtk", point);
  OutputFile file;
  if (!output_open(&file, run->options->out, name, error)) return false;
  vtk_write(field, file.stream);
  return output_commit(&file, error);
}

bool run_solve(Run *run, Error *error) {
  const Options *options = run->options;
  Case *loaded = run->loaded;
  bool *wanted = NEW(bool, loaded->point_count);
  int wanted_count = 0;
  for (int p = 0; p < loaded->point_count; p++) wanted_count += wanted[p] = !point_failed(&run->results[p]);
  Watch watch = {run, progress_start(wanted_count, options->quiet)};
  Sweep sweep = {loaded->scenes, loaded->point_count, loaded->tolerance, options->max_unknowns, options->max_seconds,
                 getenv("T_INLINE") ? 0 : options->jobs, {&watch, on_step, options->out ? on_field : NULL, on_point}};
  sweep_solve(&sweep, wanted, run->results);
  progress_end(&watch.progress);
  free(wanted);
  if (!any_point_left(run, error)) return false;
  results_add_warnings(loaded, run->results);
  run_show_warnings(run);
  return true;
}

Status run_status(const Run *run) {
  for (int p = 0; p < run->loaded->point_count; p++) {
    if (!point_is_sound(&run->results[p], &run->loaded->scenes[p])) return STATUS_FLAGGED;
  }
  return STATUS_OK;
}

void run_show_warnings(Run *run) {
  const Warnings *warnings = &run->loaded->warnings;
  for (; run->warnings_shown < warnings->count && !run->options->quiet; run->warnings_shown++) {
    fputs("warning: ", stderr);
    print_plain(warnings->texts[run->warnings_shown], stderr);
    fputc('\n', stderr);
  }
}

void run_close(Run *run) {
  for (int p = 0; run->results && p < run->loaded->point_count; p++) point_result_free(&run->results[p]);
  free(run->results);
  case_destroy(run->loaded);
}

void deliver_to_terminal(const Options *options, const json_t *document, Table *tables, int count) {
  if (options->json) results_json_print(document, stdout);
  for (int i = 0, printed = 0; i < count; i++) {
    if (!options->json && tables[i].rows > 0) {
      if (printed++) putchar('\n');
      table_print(&tables[i], stdout);
    }
    table_free(&tables[i]);
  }
}

static bool write_files(const char *folder, const json_t *document, const Table *csv, Error *error) {
  OutputFile file;
  if (!output_open(&file, folder, "results.json", error)) return false;
  results_json_print(document, file.stream);
  if (!output_commit(&file, error) || !output_open(&file, folder, "results.csv", error)) return false;
  table_print_csv(csv, file.stream);
  return output_commit(&file, error);
}

bool deliver_to_files(const Options *options, const json_t *document, Table *csv, Error *error) {
  bool written = !options->out || write_files(options->out, document, csv, error);
  table_free(csv);
  return written;
}
