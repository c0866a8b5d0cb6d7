/* How a case was understood, for `magref check`. */
#ifndef MAGREF_IO_DESCRIBE_H
#define MAGREF_IO_DESCRIBE_H

#include "io/case.h"
#include "io/output.h"

void describe_case(Output *output, const Case *loaded);
/* States the grades that the document lists. */
void describe_grades(Output *output);

#endif
