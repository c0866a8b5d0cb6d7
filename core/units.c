#include "core/units.h"

#include <string.h>

#include "core/memory.h"
#include "core/vec.h"

static const Unit UNITS[] = {
    {"m", QUANTITY_LENGTH, 1},
    {"cm", QUANTITY_LENGTH, 1e-2},
    {"mm", QUANTITY_LENGTH, 1e-3},
    {"um", QUANTITY_LENGTH, 1e-6},
    {"\u00b5m", QUANTITY_LENGTH, 1e-6},
    {"\u03bcm", QUANTITY_LENGTH, 1e-6},
    {"in", QUANTITY_LENGTH, 0.0254},
    {"deg", QUANTITY_ANGLE, 1},
    {"\u00b0", QUANTITY_ANGLE, 1},
    {"rad", QUANTITY_ANGLE, 180 / PI},
    {"T", QUANTITY_FLUX_DENSITY, 1},
    {"mT", QUANTITY_FLUX_DENSITY, 1e-3},
    {"uT", QUANTITY_FLUX_DENSITY, 1e-6},
    {"G", QUANTITY_FLUX_DENSITY, 1e-4},
    {"kG", QUANTITY_FLUX_DENSITY, 0.1},
    {"A/m", QUANTITY_FIELD_STRENGTH, 1},
    {"kA/m", QUANTITY_FIELD_STRENGTH, 1e3},
    {"MA/m", QUANTITY_FIELD_STRENGTH, 1e6},
    {"Oe", QUANTITY_FIELD_STRENGTH, 1e-4 / MU0},
    {"kOe", QUANTITY_FIELD_STRENGTH, 0.1 / MU0},
    {"Pa", QUANTITY_STRESS, 1},
    {"kPa", QUANTITY_STRESS, 1e3},
    {"MPa", QUANTITY_STRESS, 1e6},
    {"GPa", QUANTITY_STRESS, 1e9},
    {"A", QUANTITY_CURRENT, 1},
    {"mA", QUANTITY_CURRENT, 1e-3},
    {"kA", QUANTITY_CURRENT, 1e3},
    {"s", QUANTITY_TIME, 1},
    {"ms", QUANTITY_TIME, 1e-3},
    {"N", QUANTITY_FORCE, 1},
    {"mN", QUANTITY_FORCE, 1e-3},
    {"kN", QUANTITY_FORCE, 1e3},
};

const Unit *unit_find(const char *symbol, size_t length) {
  for (int i = 0; i < COUNT_OF(UNITS); i++) {
    if (strlen(UNITS[i].symbol) == length && memcmp(UNITS[i].symbol, symbol, length) == 0) {
      return &UNITS[i];
    }
  }
  return NULL;
}

const char *quantity_name(Quantity quantity) {
  static const char *const names[] = {
      "a number",           "a plain number",         "a length", "an angle",
      "a flux density (T)", "a field strength (A/m)", "a stress", "a current",
      "a time",             "a force"};
  return names[quantity];
}
