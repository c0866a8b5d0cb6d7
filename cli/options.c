#include "cli/options.h"

#include <limits.h>
#include <string.h>

#include "core/memory.h"
#include "io/text.h"
#include "solver/study/workers.h"

const char OPTIONS_HELP[] =
    "  --tol X            relative error to reach (default: the case's, else 1e-4)\n"
    "  --model M          auto, 3d, axisymmetric or planar\n"
    "  --set NAME=VALUE   override a parameter, or pin a swept one\n"
    "  --jobs N           cores to use (default: all)\n"
    "  --json             print one JSON document instead of tables\n"
    "  --out DIR          also write result files into DIR\n"
    "  --quiet            no progress or warnings\n"
    "  --max-unknowns N   stop refining at this size (default: 3000000)\n"
    "  --max-seconds S    stop refining a point after about this long (default: 300)\n"
    "  --help, --version\n"
    "  -- ...             pass the rest to PETSc\n";

typedef enum { TOL, MODEL, SET, JOBS, OUT, MAX_UNKNOWNS, MAX_SECONDS, JSON, QUIET, HELP, VERSION } Flag;
enum { FIRST_SWITCH = JSON }; /* those before it take a value */
static const char *const FLAGS[] = {"--tol", "--model", "--set", "--jobs", "--out", "--max-unknowns", "--max-seconds", "--json", "--quiet", "--help", "--version", NULL};

static bool parse_number(Flag flag, const char *text, double least, double most, double *value, Error *error) {
  return (text_is_number(text, value) && *value >= least && *value <= most) ||
         FAIL_AT(error, ((Origin){FLAGS[flag], 0}), "'%s' is not allowed; give a number from %g to %g", text, least, most);
}

static bool parse_count(Flag flag, const char *text, int most, int *count, Error *error) {
  double value;
  if (!text_is_number(text, &value) || value < 1 || value != floor(value)) {
    return FAIL_AT(error, ((Origin){FLAGS[flag], 0}), "'%s' is not allowed; give a whole number, 1 or more", text);
  }
  *count = (int)fmin(value, most);
  return true;
}

static bool parse_setting(char *text, CaseOverrides *overrides, Error *error) {
  char *equals = strchr(text, '=');
  if (!equals) return FAIL_AT(error, ((Origin){FLAGS[SET], 0}), "'%s' has no value; write NAME=VALUE", text);
  *equals = '\0';
  ((const char **)overrides->set_names)[overrides->set_count] = text;
  ((const char **)overrides->set_values)[overrides->set_count++] = equals + 1;
  return true;
}

static bool apply(Flag flag, char *value, Options *options, Error *error) {
  switch (flag) {
    case TOL: return parse_number(flag, value, TIGHTEST_TOLERANCE, LOOSEST_TOLERANCE, &options->overrides.tolerance, error);
    case SET: return parse_setting(value, &options->overrides, error);
    case JOBS: return parse_count(flag, value, 1024, &options->jobs, error);
    case MAX_UNKNOWNS: return parse_count(flag, value, INT_MAX, &options->max_unknowns, error);
    case MAX_SECONDS: return parse_number(flag, value, 1e-9, 1e9, &options->max_seconds, error);
    case MODEL: options->overrides.model = value; break;
    case OUT: options->out = value; break;
    case JSON: options->json = true; break;
    case QUIET: options->quiet = true; break;
    case HELP: options->help = true; break;
    case VERSION: options->version = true; break;
  }
  return true;
}

static bool reject_flag(const char *word, Error *error) {
  const char *nearest = text_nearest(word, FLAGS);
  error_set_at(error, (Origin){"magref", 0}, "unknown option '%s'; ", word);
  error_append(error, nearest ? "did you mean %s?" : "see magref %s", nearest ? nearest : "--help");
  return false;
}

/* Takes "--flag value" or "--flag=value", and moves past what it used. */
static bool parse_flag(char ***at, Options *options, Error *error) {
  char *word = **at;
  if (strcmp(word, "-h") == 0) return apply(HELP, word, options, error);
  size_t length = strcspn(word, "=");
  int flag = 0;
  while (FLAGS[flag] && (strlen(FLAGS[flag]) != length || strncmp(FLAGS[flag], word, length) != 0)) flag++;
  if (!FLAGS[flag] || (flag >= FIRST_SWITCH && word[length])) return reject_flag(word, error);
  char *value = word;
  if (flag < FIRST_SWITCH) value = word[length] ? word + length + 1 : *++*at;
  if (!value || !*value) return FAIL_AT(error, ((Origin){FLAGS[flag], 0}), "a value must follow; see magref --help");
  return apply((Flag)flag, value, options, error);
}

bool options_parse(int count, char **arguments, Options *options, Error *error) {
  *options = (Options){.overrides = {.set_names = NEW(const char *, count), .set_values = NEW(const char *, count)},
                       .jobs = workers_available(),
                       .max_unknowns = 3000000,
                       .max_seconds = 300};
  for (char **at = arguments + 1; *at; at++) {
    if (strcmp(*at, "--") == 0) {
      options->petsc_options = at + 1;
      options->petsc_option_count = count - (int)(at + 1 - arguments);
      break;
    }
    if (**at == '-') {
      if (!parse_flag(&at, options, error)) return false;
    } else if (options->input) {
      return FAIL_AT(error, ((Origin){"magref", 0}), "unexpected argument '%s'; give one file", *at);
    } else {
      *(options->command ? &options->input : &options->command) = *at;
    }
  }
  return true;
}

void options_free(Options *options) {
  free((void *)options->overrides.set_names);
  free((void *)options->overrides.set_values);
}
