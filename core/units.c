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
    {"A/cm", QUANTITY_FIELD_STRENGTH, 1e2},
    {"m/s^2", QUANTITY_ACCELERATION, 1},
    {"g", QUANTITY_ACCELERATION, 9.80665},
    {"A", QUANTITY_CURRENT, 1},
    {"mA", QUANTITY_CURRENT, 1e-3},
    {"kA", QUANTITY_CURRENT, 1e3},
    {"s", QUANTITY_TIME, 1},
    {"ms", QUANTITY_TIME, 1e-3},
    {"N", QUANTITY_FORCE, 1},
    {"mN", QUANTITY_FORCE, 1e-3},
    {"kN", QUANTITY_FORCE, 1e3},
    {"kg", QUANTITY_MASS, 1},
    {"Hz", QUANTITY_FREQUENCY, 1},
    {"kHz", QUANTITY_FREQUENCY, 1e3},
    {"ohm", QUANTITY_RESISTANCE, 1},
    {"kohm", QUANTITY_RESISTANCE, 1e3},
};

const Unit *unit_find(const char *symbol, size_t length) {
  for (int i = 0; i < COUNT_OF(UNITS); i++) {
    if (strlen(UNITS[i].symbol) == length && memcmp(UNITS[i].symbol, symbol, length) == 0) {
      return &UNITS[i];
    }
  }
  return NULL;
}

const Unit *unit_find_spelled(const char *text) {
  static const char *const spellings[][2] = {
      {"tesla", "T"},     {"millitesla", "mT"},   {"mtesla", "mT"},    {"gauss", "G"},
      {"gs", "G"},        {"kilogauss", "kG"},    {"kgauss", "kG"},    {"kgs", "kG"},
      {"oersted", "Oe"},  {"oe", "Oe"},           {"a/m", "A/m"},      {"am-1", "A/m"},
      {"am^-1", "A/m"},   {"apm", "A/m"},         {"aperm", "A/m"},    {"apermeter", "A/m"},
      {"at/m", "A/m"},    {"ka/m", "kA/m"},       {"kam-1", "kA/m"},   {"kam^-1", "kA/m"},
      {"kaperm", "kA/m"}, {"kapermeter", "kA/m"}, {"mpa", "MPa"},      {"n/mm2", "MPa"},
      {"n/mm^2", "MPa"},  {"newton", "N"},        {"sec", "s"},        {"seconds", "s"},
      {"m/s2", "m/s^2"},  {"m/s\u00b2", "m/s^2"}, {"mpers2", "m/s^2"}, {"wb/m2", "T"},
      {"wb/m^2", "T"},    {"wb/m\u00b2", "T"},    {"kg", "kG"}};
  char packed[24] = "";
  size_t length = 0;
  for (; *text && length + 1 < sizeof packed; text++) {
    if (*text != ' ' && *text != '_') packed[length++] = *text;
  }
  for (int i = 0; i < COUNT_OF(spellings); i++) {
    if (strcasecmp(packed, spellings[i][0]) == 0) {
      return unit_find(spellings[i][1], strlen(spellings[i][1]));
    }
  }
  return unit_find(packed, length);
}

const Unit *unit_find_any_case(const char *symbol) {
  const Unit *found = NULL;
  for (const Unit *unit = UNITS; unit < UNITS + COUNT_OF(UNITS); unit++) {
    if (strcasecmp(unit->symbol, symbol) != 0) continue;
    if (found) return NULL;
    found = unit;
  }
  return found;
}

const char *quantity_name(Quantity quantity) {
  static const char *const names[] = {"a number",    "a plain number",     "a length",
                                      "an angle",    "a flux density (T)", "a field strength (A/m)",
                                      "a stress",    "a current",          "a time",
                                      "a force",     "an acceleration",    "a mass (kg)",
                                      "a frequency", "a resistance",       "a plain number"};
  return names[quantity];
}
