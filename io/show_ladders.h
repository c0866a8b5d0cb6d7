#ifndef MAGREF_IO_SHOW_LADDERS_H
#define MAGREF_IO_SHOW_LADDERS_H

#include "io/case.h"
#include "io/output.h"
#include "solver/study/converge.h"

/* A convergence study of the case's first point. */
void show_ladders(Output *output, const Case *loaded, const ConvergenceLadder ladders[LADDER_KINDS],
                  bool with_figures);

#endif
