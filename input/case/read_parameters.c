#include "input/case/read_parameters.h"

#include "core/memory.h"

static bool read_formula_text(const Reader *reader, Entry entry, const char **text) {
  *text = entry.node->text;
  return entry.node->kind == NODE_SCALAR ||
         FAIL_AT(reader->error, entry.origin,
                 "'%s' holds a list or a map here; give one number or formula", entry.key);
}

/* {by: FORMULA, values: [...]} */
static bool read_listed(const Reader *reader, Entry entry, Parameter *parameter) {
  if (entry.node->kind != NODE_MAP ||
      !(node_get(entry.node, "by") || node_get(entry.node, "values"))) {
    return FAIL_AT(
        reader->error, entry.origin,
        "parameter '%s' must be one number or formula; put a list or a range under 'sweep'",
        entry.key);
  }
  Entry by = entry_of(entry.node, "by"), values = entry_of(entry.node, "values");
  if (!read_map(reader, entry, KEYS("by", "values"))) return false;
  if (!by.node || !values.node || values.node->kind != NODE_LIST || values.node->count == 0) {
    return FAIL_AT(reader->error, entry.origin,
                   "parameter '%s' needs an index and a list; write {by: step, values: [1, 2, 5]}",
                   entry.key);
  }
  parameter->list_count = values.node->count;
  parameter->list = NEW(const char *, parameter->list_count);
  for (int i = 0; i < parameter->list_count; i++) {
    if (!read_formula_text(reader, entry_item(values, i), &parameter->list[i])) return false;
  }
  return read_formula_text(reader, by, &parameter->definition);
}

static bool declare_parameters(const Reader *reader, Entry entry) {
  if (!entry.node) return true;
  if (!read_any_map(reader, entry, "{gap: 10}")) return false;
  for (int i = 0; i < entry.node->count; i++) {
    Entry item = entry_at(entry.node, i);
    Parameter *parameter =
        evaluator_declare(reader->evaluator, item.key, item.origin, reader->error);
    if (!parameter) return false;
    if (item.node->kind == NODE_SCALAR) {
      parameter->definition = item.node->text;
    } else if (!read_listed(reader, item, parameter)) {
      return false;
    }
  }
  return true;
}

/* A swept parameter has no definition; --set gives it one again, which pins it. */
static bool declare_swept(const Reader *reader, Entry sweep) {
  if (!sweep.node) return true;
  if (!read_any_map(reader, sweep, "gap: {from: 1, to: 20, points: 20}")) return false;
  for (int i = 0; i < sweep.node->count; i++) {
    Entry item = entry_at(sweep.node, i);
    Parameter *parameter =
        evaluator_declare(reader->evaluator, item.key, item.origin, reader->error);
    if (!parameter) return false;
    parameter_define(parameter, NULL, item.origin);
  }
  return true;
}

static bool declare_clock(const Reader *reader, Entry time, Case *loaded) {
  if (!time.node) return true;
  const Parameter *taken = evaluator_find(reader->evaluator, "t");
  if (taken) {
    return FAIL_AT(reader->error, taken->origin,
                   "in a case with 'time', t is the time; give this parameter another name");
  }
  if (!(loaded->clock = evaluator_declare(reader->evaluator, "t", time.origin, reader->error))) {
    return false;
  }
  loaded->clock->definition = "0";
  loaded->clock->used = true;
  return read_map(reader, time, KEYS("until", "steps"));
}

static bool apply_settings(const Reader *reader, const CaseOverrides *overrides) {
  Origin origin = {"--set", 0};
  for (int i = 0; i < overrides->set_count; i++) {
    Parameter *parameter = evaluator_find(reader->evaluator, overrides->set_names[i]);
    if (!parameter) {
      const char *known[MAX_PARAMETERS + 1] = {NULL};
      for (int p = 0; p < reader->evaluator->count; p++) {
        known[p] = reader->evaluator->parameters[p].name;
      }
      return reject_unknown(reader, origin, "parameter", overrides->set_names[i], known);
    }
    parameter_define(parameter, overrides->set_values[i], origin);
  }
  return true;
}

bool read_parameters(const Reader *reader, const CaseOverrides *overrides, Case *loaded) {
  const Node *root = loaded->document.root;
  return declare_parameters(reader, entry_of(root, "parameters")) &&
         declare_swept(reader, entry_of(root, "sweep")) &&
         declare_clock(reader, entry_of(root, "time"), loaded) && apply_settings(reader, overrides);
}
