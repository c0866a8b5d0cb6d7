/* The size and direction of B on a section, as SVG text that the caller frees. */
#ifndef MAGREF_IO_FIELD_MAP_H
#define MAGREF_IO_FIELD_MAP_H

#include "io/case.h"
#include "solver/field.h"
#include "validation/models/model.h"

char *field_map_of_solution(const Case *loaded, int point, const Field *field);
char *field_map_of_model(const Case *loaded, int point, const AnalyticModel *model);

#endif
