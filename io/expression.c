#include "io/expression.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <string.h>

#include "core/memory.h"
#include "core/vec.h"
#include "io/text.h"

static const char *const FUNCTIONS[] = {
    "sin",  "cos",  "tan", "sind", "cosd",  "tand", "asin", "acos", "atan", "atan2", "sinh", "cosh",
    "tanh", "sqrt", "exp", "ln",   "log10", "abs",  "sign", "rint", "min",  "max",   NULL};
enum { RADIAN_FUNCTIONS = 3 }; /* the first of them */
static const char *const CONSTANTS[] = {"pi", "mu0", NULL};

static double sine_of_degrees(double angle) {
  return mat_rotation(vec_axis(2), angle * PI / 180).row[1].x;
}
static double cosine_of_degrees(double angle) {
  return mat_rotation(vec_axis(2), angle * PI / 180).row[0].x;
}
static double tangent_of_degrees(double angle) {
  return sine_of_degrees(angle) / cosine_of_degrees(angle);
}

void evaluator_init(Evaluator *evaluator, double length_unit) {
  *evaluator =
      (Evaluator){length_unit, NEW(Parameter, MAX_PARAMETERS), 0, mupCreate(muBASETYPE_FLOAT)};
  mupDefineConst(evaluator->parser, "pi", PI);
  mupDefineConst(evaluator->parser, "mu0", MU0);
  mupDefineFun1(evaluator->parser, "sind", sine_of_degrees, 1);
  mupDefineFun1(evaluator->parser, "cosd", cosine_of_degrees, 1);
  mupDefineFun1(evaluator->parser, "tand", tangent_of_degrees, 1);
}

void evaluator_free(Evaluator *evaluator) {
  if (evaluator->parser) mupRelease(evaluator->parser);
  free(evaluator->parameters);
  *evaluator = (Evaluator){0};
}

static int index_in(const char *const *names, const char *name) {
  for (int i = 0; names[i]; i++) {
    if (strcmp(names[i], name) == 0) return i;
  }
  return -1;
}

static size_t name_length(const char *text) {
  size_t length = 0;
  while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
         (unsigned char)text[length] >= 0x80 || (length && isdigit((unsigned char)text[length]))) {
    length++;
  }
  return length;
}

Parameter *evaluator_find(const Evaluator *evaluator, const char *name) {
  for (int i = 0; i < evaluator->count; i++) {
    if (strcmp(evaluator->parameters[i].name, name) == 0) return &evaluator->parameters[i];
  }
  return NULL;
}

Parameter *evaluator_declare(Evaluator *evaluator, const char *name, Origin origin, Error *error) {
  Parameter *parameter = evaluator_find(evaluator, name);
  if (parameter) return parameter;
  if (!*name || name[name_length(name)]) {
    error_set_at(error, origin,
                 "'%s' cannot name a parameter; use letters, digits and _, starting with a letter",
                 name);
  } else if (index_in(CONSTANTS, name) >= 0) {
    error_set_at(error, origin, "'%s' is a built-in constant; give the parameter another name",
                 name);
  } else if (evaluator->count == MAX_PARAMETERS) {
    error_set_at(error, origin, "more than the limit of %d parameters; remove some",
                 MAX_PARAMETERS);
  } else {
    parameter = &evaluator->parameters[evaluator->count];
    *parameter = (Parameter){.name = name, .origin = origin};
    char variable[16]; /* users' names never reach muParser, which has its own rules for them */
    snprintf(variable, sizeof variable, "v%d", evaluator->count++);
    mupDefineVar(evaluator->parser, variable, &parameter->value);
  }
  return parameter;
}

void evaluator_reset(Evaluator *evaluator) {
  for (int i = 0; i < evaluator->count; i++) {
    if (evaluator->parameters[i].definition) evaluator->parameters[i].state = VALUE_STALE;
  }
}

bool evaluator_resolve(Evaluator *evaluator, Parameter *parameter, Error *error) {
  if (parameter->state == VALUE_KNOWN) return true;
  if (!parameter->definition) {
    return FAIL_AT(error, parameter->origin,
                   "the swept parameter '%s' cannot set the range of a sweep; use a fixed one",
                   parameter->name);
  }
  if (parameter->state == VALUE_PENDING) {
    return FAIL_AT(error, parameter->origin,
                   "parameter '%s' is defined in terms of itself; give it a value",
                   parameter->name);
  }
  parameter->state = VALUE_PENDING;
  bool known = evaluate(evaluator, parameter->definition, QUANTITY_ANY, parameter->origin,
                        &parameter->value, error);
  parameter->state = known ? VALUE_KNOWN : VALUE_STALE;
  return known;
}

/* Rewrites a user's expression for muParser: units multiplied out, parameters renamed. */
typedef struct {
  Evaluator *evaluator;
  const char *text, *at;
  Quantity quantity;
  Origin origin;
  FILE *out;
  bool has_angle, has_radian_function;
  Error *error;
} Translation;

static const Unit *take_unit(const char **at) {
  size_t length = name_length(*at);
  const Unit *unit = NULL;
  if ((*at)[length] == '/') unit = unit_find(*at, length + 1 + name_length(*at + length + 1));
  if (!unit) unit = unit_find(*at, length);
  if (unit) *at += strlen(unit->symbol);
  return unit;
}

/* The denominator of a fraction with a unit, as in "1/4 in", after its numerator at `start`.
 * Leaves the unit to be read. 1 if there is no such fraction. */
static bool take_denominator(Translation *t, const char *start, double *denominator) {
  const char *slash = t->at + strspn(t->at, " \t"), *before = start, *end;
  *denominator = 1;
  if (*slash != '/') return true;
  const char *digits = slash + 1 + strspn(slash + 1, " \t");
  double number = text_to_number(digits, &end);
  const char *rest = end + strspn(end, " \t");
  const Unit *unit = end > digits ? take_unit(&rest) : NULL;
  while (before > t->text && isblank((unsigned char)before[-1])) before--;
  bool bound = before > t->text && (strchr("/^", before[-1]) ||
                                    (before > t->text + 1 && strncmp(before - 2, "**", 2) == 0));
  if (!unit || bound) return true;
  if (start > t->text + 1 && start[-1] == '-' && isdigit((unsigned char)start[-2])) {
    return FAIL_AT(t->error, t->origin,
                   "'%s' may be a mixed number or a difference; write it with decimals", t->text);
  }
  if (unit->quantity != t->quantity && strcmp(unit->symbol, "in") != 0) {
    return FAIL_AT(t->error, t->origin,
                   "in '%s', the unit may belong to the fraction or to its denominator; write a "
                   "decimal, or brackets as in 1 / (2 %s)",
                   t->text, unit->symbol);
  }
  t->at = end;
  *denominator = number;
  return true;
}

static bool translate_number(Translation *t) {
  const char *start = t->at;
  double value = text_to_number(start, &t->at), denominator;
  if (!take_denominator(t, start, &denominator)) return false;
  value /= denominator;
  t->at += strspn(t->at, " \t");
  int length = (int)name_length(t->at);
  const Unit *unit = length ? take_unit(&t->at) : NULL;
  if (length && !unit) {
    return FAIL_AT(t->error, t->origin, "'%.*s' in '%s' is not a known unit; to multiply, write *",
                   length, t->at, t->text);
  }
  if (unit) {
    /* In a product or a quotient, another kind of unit can be right: 1.2 T / mu0. */
    bool combined = strpbrk(t->at, "*/(") || t->text + strcspn(t->text, "*/(") < start;
    if (t->quantity != QUANTITY_ANY && unit->quantity != t->quantity && !combined) {
      return FAIL_AT(t->error, t->origin, "'%s' is %s, but %s is needed here; change the unit",
                     t->text, quantity_name(unit->quantity), quantity_name(t->quantity));
    }
    value *= unit->si / (unit->quantity == QUANTITY_LENGTH ? t->evaluator->length_unit : 1);
    t->has_angle |= unit->quantity == QUANTITY_ANGLE;
  }
  if (!isfinite(value)) {
    return FAIL_AT(t->error, t->origin, "'%s' is too large; check the exponent", t->text);
  }
  /* Digits and an exponent read the same in every locale. */
  char digits[32];
  snprintf(digits, sizeof digits, "%.16e", value);
  const char *exponent = strchr(digits, 'e');
  fprintf(t->out, " %c.%s ", digits[0], exponent - 16);
  return true;
}

static bool fail_on_name(const Translation *t, const char *name, bool called) {
  const char *names[MAX_PARAMETERS + 1] = {NULL};
  for (int i = 0; i < t->evaluator->count; i++) names[i] = t->evaluator->parameters[i].name;
  const char *nearest = text_nearest(name, called ? FUNCTIONS : names);
  error_set_at(t->error, t->origin, "unknown %s '%s' in '%s'; ", called ? "function" : "parameter",
               name, t->text);
  if (nearest) {
    error_append(t->error, "did you mean '%s'?", nearest);
  } else {
    error_append(t->error, called ? "see the list of functions in the manual"
                                  : "give a number, or define it under 'parameters'");
  }
  return false;
}

static bool translate_name(Translation *t) {
  size_t length = name_length(t->at);
  char *name = text_format("%.*s", (int)length, t->at);
  t->at += length + strspn(t->at + length, " \t");
  bool called = *t->at == '(', known = true;
  int built_in = index_in(called ? FUNCTIONS : CONSTANTS, name);
  Parameter *parameter = called ? NULL : evaluator_find(t->evaluator, name);
  if (built_in >= 0) {
    fprintf(t->out, called ? " %s" : " %s ", name);
    t->has_radian_function |= called && built_in < RADIAN_FUNCTIONS;
  } else if (parameter) {
    parameter->used = true;
    known = evaluator_resolve(t->evaluator, parameter, t->error);
    fprintf(t->out, " v%d ", (int)(parameter - t->evaluator->parameters));
  } else {
    known = fail_on_name(t, name, called);
  }
  free(name);
  return known;
}

static bool translate(Translation *t) {
  while (*t->at) {
    if (isdigit((unsigned char)t->at[*t->at == '.'])) {
      if (!translate_number(t)) return false;
    } else if (name_length(t->at)) {
      if (!translate_name(t)) return false;
    } else if (strncmp(t->at, "**", 2) == 0) {
      fputc('^', t->out);
      t->at += 2;
    } else if (strchr("+-*/^(),<>?: \t\n", *t->at) ||
               (*t->at == '=' && t->at > t->text && strchr("<>", t->at[-1]))) {
      fputc(*t->at++, t->out);
    } else {
      return FAIL_AT(t->error, t->origin,
                     "'%c' has no meaning in '%s'; write a number or a formula", *t->at, t->text);
    }
  }
  return !(t->has_angle && t->has_radian_function) ||
         FAIL_AT(t->error, t->origin,
                 "angles are in degrees, but sin, cos and tan in '%s' take radians; use sind, cosd "
                 "or tand",
                 t->text);
}

static bool run_parser(const Translation *t, const char *translated, double *value) {
  void *parser = t->evaluator->parser;
  int count = 0;
  mupSetExpr(parser, translated);
  const double *values = mupError(parser) ? NULL : mupEvalMulti(parser, &count);
  if (mupError(parser) || !values) {
    bool unclosed = strchr(t->text, '(') && !strchr(t->text, ')');
    return FAIL_AT(t->error, t->origin, "cannot read '%s' as a number or a formula; %s", t->text,
                   unclosed ? "close the bracket, or put the formula in quotes if it has a comma"
                            : "check its operators and brackets");
  }
  if (count != 1) {
    return FAIL_AT(t->error, t->origin,
                   "'%s' holds more than one number; write decimals with a point, and lists in [ ]",
                   t->text);
  }
  *value = values[0];
  return isfinite(*value) ||
         FAIL_AT(t->error, t->origin,
                 "'%s' has no finite value; look for a division by zero or a negative root",
                 t->text);
}

bool evaluate(Evaluator *evaluator, const char *text, Quantity quantity, Origin origin,
              double *value, Error *error) {
  if (text_is_number(text, value)) return true;
  Parameter *alone = evaluator_find(evaluator, text); /* the usual case, and far quicker to read */
  if (alone) {
    alone->used = true;
    bool known = evaluator_resolve(evaluator, alone, error);
    *value = alone->value;
    return known;
  }
  if (!*text) return FAIL_AT(error, origin, "a value is missing; give a number");
  if (strlen(text) > MAX_EXPRESSION_LENGTH) {
    return FAIL_AT(
        error, origin,
        "the formula is longer than the limit of %d characters; split it into parameters",
        MAX_EXPRESSION_LENGTH);
  }
  char *translated = NULL;
  size_t size;
  Translation t = {evaluator, text,  text, quantity, origin, open_memstream(&translated, &size),
                   false,     false, error};
  if (!t.out) return FAIL(error, "out of memory");
  bool done = translate(&t);
  fclose(t.out);
  done = done && run_parser(&t, translated, value);
  free(translated);
  return done;
}
