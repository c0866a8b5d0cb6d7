/* Users' text files, as editors and spreadsheets save them. */
#ifndef MAGREF_INPUT_TEXT_H
#define MAGREF_INPUT_TEXT_H

#include <stdio.h>

#include "core/error.h"

enum { MAX_FILE_BYTES = 32 << 20 };

/* The file as UTF-8 with "\n" line ends, or NULL. It may be UTF-8 (with or without a byte-order
 * mark), UTF-16 or Windows-1252, with any line end. The caller frees the text. */
char *text_read(const char *path, Error *error);
/* Likewise from a stream, or from memory; `name` is for messages. */
char *text_read_stream(FILE *file, const char *name, Error *error);
char *text_decode(const char *bytes, size_t size, const char *name, Error *error);

/* strtod() with a decimal point whatever the locale, and decimal digits only: no "inf" or "0x". */
double text_to_number(const char *text, const char **end);
/* Whether the whole text is one finite number. */
bool text_is_number(const char *text, double *value);
/* The candidate that `word` is most likely a slip for, or NULL. The list ends with NULL. */
const char *text_nearest(const char *word, const char *const *candidates);
/* printf into a new string. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
