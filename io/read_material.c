#include "io/read_material.h"

#include "core/memory.h"

static bool read_permeability(const Reader *reader, Entry entry, double *mu_r) {
  static const double LEAST = 1e-6, MOST = 1e7; /* beyond these, rounding swamps the field */
  if (!read_positive(reader, entry, QUANTITY_NUMBER, mu_r)) return false;
  if (*mu_r < LEAST || *mu_r > MOST) {
    return FAIL_AT(reader->error, entry.origin, "'mu_r' is %g; give a relative permeability from %g to %g", *mu_r, LEAST, MOST);
  }
  if (*mu_r < 0.99) warn_at(reader, entry.origin, "mu_r is below 1; it is the relative permeability, not the absolute one");
  return true;
}

static bool read_definition(const Reader *reader, Entry definition, Body *body) {
  return read_map(reader, definition, KEYS("mu_r")) && read_permeability(reader, entry_of(definition.node, "mu_r"), &body->mu_r);
}

bool check_materials(const Reader *reader, Entry materials) {
  if (!materials.node) return true;
  if (!read_any_map(reader, materials, "soft: {mu_r: 1000}")) return false;
  for (int i = 0; i < materials.node->count; i++) {
    Body unused;
    if (!read_definition(reader, entry_at(materials.node, i), &unused)) return false;
  }
  return true;
}

static bool read_named_material(const Reader *reader, Entry entry, Entry materials, Body *body) {
  const char *name;
  if (!read_name(reader, entry, &name)) return false;
  if (node_get(materials.node, name)) return read_definition(reader, entry_of(materials.node, name), body);
  int count = materials.node ? materials.node->count : 0;
  const char **known = NEW(const char *, count + 1);
  for (int i = 0; i < count; i++) known[i] = materials.node->keys[i]->text;
  reject_unknown(reader, entry.origin, "material", name, known);
  free(known);
  return false;
}

/* The strongest magnets reach 1.5 T; the weakest, rubber-bonded ones 0.1 T. */
static void warn_of_unit_slips(const Reader *reader, Entry entry, Quantity quantity, double tesla) {
  if (tesla > 3) {
    warn_at(reader, entry.origin, quantity == QUANTITY_FLUX_DENSITY
        ? "this polarization is stronger than any magnet; it is in T, so write a unit for others, as in 1200 mT"
        : "this magnetization is stronger than any magnet; it is in A/m");
  } else if (quantity == QUANTITY_FIELD_STRENGTH && tesla > 0 && tesla < 3e-3) {
    warn_at(reader, entry.origin, "this magnetization is very weak; it is in A/m, so use 'polarization' for T, or write kA/m");
  }
}

static bool read_remanence(const Reader *reader, Entry entry, Quantity quantity, Body *body) {
  if (entry.node->kind != NODE_MAP) {
    if (!read_vector(reader, entry, quantity, &body->polarization)) return false;
  } else if (!read_map(reader, entry, KEYS("radial")) || !read_number(reader, entry_of(entry.node, "radial"), quantity, &body->radial_polarization)) {
    return false;
  } else if (body->shape.kind != SHAPE_CYLINDER) {
    return FAIL_AT(reader->error, entry.origin, "only a cylinder can be polarized radially; give a vector [x, y, z]");
  }
  double to_tesla = quantity == QUANTITY_FIELD_STRENGTH ? MU0 : 1;
  body->polarization = vec_scale(to_tesla, body->polarization);
  body->radial_polarization *= to_tesla;
  warn_of_unit_slips(reader, entry, quantity, vec_norm(body->polarization) + fabs(body->radial_polarization));
  return true;
}

bool read_body_material(const Reader *reader, const Node *map, Entry materials, Body *body) {
  Entry polarization = entry_of(map, "polarization"), magnetization = entry_of(map, "magnetization");
  Entry mu_r = entry_of(map, "mu_r"), material = entry_of(map, "material");
  body->mu_r = 1;
  return reject_both(reader, polarization, magnetization) && reject_both(reader, material, mu_r) &&
         (!material.node || read_named_material(reader, material, materials, body)) &&
         (!mu_r.node || read_permeability(reader, mu_r, &body->mu_r)) &&
         (!polarization.node || read_remanence(reader, polarization, QUANTITY_FLUX_DENSITY, body)) &&
         (!magnetization.node || read_remanence(reader, magnetization, QUANTITY_FIELD_STRENGTH, body));
}
