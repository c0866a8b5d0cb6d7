#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "core/memory.h"
#include "io/table.h"
#include "io/text.h"
#include "solver/fem/runtime.h"

typedef struct {
  const char *name, *argument, *summary;
  Status (*run)(const Options *options, Error *error);
} Command;

static const Command COMMANDS[] = {
    {"solve", "CASE", "forces, torques and fields, with error estimates", command_solve},
    {"check", "CASE", "say how the case is understood; solve nothing", command_check},
};

static void print_help(FILE *out) {
  fputs("magref: reference magnet forces and fields, with error bars\n\nUsage:\n", out);
  for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
    fprintf(out, "  magref %-9s %-6s  %s\n", command->name, command->argument, command->summary);
  }
  fprintf(out, "\nOptions:\n%s\nExit codes: 0 done, 1 results flagged, 2 bad input, 3 could not compute or write\n", OPTIONS_HELP);
}

static const Command *find_command(const Options *options, Error *error) {
  Origin origin = {"magref", 0};
  const char *names[COUNT_OF(COMMANDS) + 1] = {NULL};
  for (int i = 0; i < COUNT_OF(COMMANDS); i++) {
    const Command *command = &COMMANDS[i];
    names[i] = command->name;
    if (strcmp(command->name, options->command) != 0) continue;
    if (!*command->argument == !options->input) return command;
    error_set_at(error, origin, "wrong arguments; write magref %s %s", command->name, command->argument);
    return NULL;
  }
  const char *nearest = text_nearest(options->command, names);
  error_set_at(error, origin, "unknown command '%s'; ", options->command);
  error_append(error, nearest ? "did you mean '%s'?" : "see magref %s", nearest ? nearest : "--help");
  return NULL;
}

static Status run(const Options *options, Error *error) {
  if (options->version) {
    puts("magref " MAGREF_VERSION);
    return STATUS_OK;
  }
  if (options->help || !options->command) {
    print_help(options->help ? stdout : stderr);
    return options->help ? STATUS_OK : STATUS_BAD_INPUT;
  }
  const Command *command = find_command(options, error);
  if (!command) return error->status;
  runtime_set_options(options->petsc_option_count, options->petsc_options);
  return command->run(options, error);
}

int main(int count, char **arguments) {
  signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, as a full disk does */
  Options options;
  Error error = {0};
  Status status = options_parse(count, arguments, &options, &error) ? run(&options, &error) : error.status;
  if ((fflush(stdout) != 0 || ferror(stdout)) && status < STATUS_BAD_INPUT) {
    error_set(&error, status = STATUS_CANNOT_COMPUTE, "cannot write to standard output: %s", strerror(errno));
  }
  if (status >= STATUS_BAD_INPUT && *error.message) {
    print_plain(error.message, stderr);
    fputc('\n', stderr);
  }
  options_free(&options);
  runtime_stop();
  return (int)status;
}
