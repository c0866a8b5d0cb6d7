/* How a case was understood, for `magref check`. */
#ifndef MAGREF_IO_DESCRIBE_H
#define MAGREF_IO_DESCRIBE_H

#include "io/results_json.h"

void describe_print(const Case *loaded, FILE *out);
/* Adds the bodies of the first point, in SI and in world coordinates. */
void describe_add_json(json_t *document, const Case *loaded);

#endif
