/* Keeps results on standard output apart from all else. */
#ifndef MAGREF_CLI_STREAMS_H
#define MAGREF_CLI_STREAMS_H

#include <stdbool.h>
#include <stdio.h>

/* Sets the streams up, and gives the one for results. PETSc's monitors write to standard output, so
 * for a JSON document that leads to standard error, and the document alone goes where it led. */
FILE *streams_open(bool for_json);

/* Call before printing results. Open MPI 5 joins an unfinished line of one stream to the next text
 * of the other, so under its launcher this waits until standard error has been read. */
void streams_settle(void);

#endif
