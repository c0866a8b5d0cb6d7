#ifndef MAGREF_IO_SHOW_FIT_H
#define MAGREF_IO_SHOW_FIT_H

#include "io/output.h"
#include "materials/fit.h"

/* Says where the law cannot follow the data. */
void fit_add_warnings(const Fit *fit, Warnings *warnings);
void show_fit(Output *output, const Fit *fit, const Warnings *warnings, bool with_figures);

#endif
