/* Finite-element results as tables: rounded for reading, or in full for CSV. */
#ifndef MAGREF_IO_RESULTS_TABLE_H
#define MAGREF_IO_RESULTS_TABLE_H

#include "core/result.h"
#include "io/case.h"
#include "io/table.h"

enum { HEADER = -1, FULL_DIGITS = 15 };

/* The swept parameters at a point; their names for HEADER. */
void table_sweep_cells(Table *table, const Case *loaded, int point);
/* Whether the model lets a force, or a torque, have this component. */
bool force_has_axis(Model model, int axis);
bool torque_has_axis(Model model, int axis);

/* A row for each point and part; empty if no force is reported. */
Table results_force_table(const Case *loaded, const PointResult *results);
/* A row for each point and probe; empty if there are none. */
Table results_probe_table(const Case *loaded, const PointResult *results);
/* A row for each point. */
Table results_csv_table(const Case *loaded, const PointResult *results);
/* Adds a warning for each point that failed, fell short of the tolerance or broke a check. */
void results_add_warnings(Case *loaded, const PointResult *results);

#endif
