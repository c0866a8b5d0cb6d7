#include "input/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <locale.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "core/memory.h"
#include "core/vec.h"

/* NULL if the bytes are not valid in that encoding. */
static char *convert(const char *bytes, size_t size, const char *encoding, size_t *length) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return NULL;
  size_t room = 3 * size;
  char *text = NEW(char, room + 1), *in = (char *)bytes, *out = text;
  bool valid = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
  iconv_close(converter);
  *length = (size_t)(out - text);
  if (valid) return text;
  free(text);
  return NULL;
}

/* Without a byte-order mark, UTF-16 shows as a zero in every other byte. */
static const char *wide_encoding(const unsigned char *bytes, size_t size) {
  if (size < 2) return NULL;
  if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1])) return "UTF-16LE";
  if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1])) return "UTF-16BE";
  return NULL;
}

/* Drops byte-order marks and a DOS end-of-file mark, and evens out line ends and no-break spaces.
 */
static void normalize(char *text) {
  char *out = text;
  for (const char *in = text; *in; in++) {
    if (strncmp(in, "\ufeff", 3) == 0) {
      in += 2;
    } else if (strncmp(in, "\u00a0", 2) == 0) {
      in++;
      *out++ = ' ';
    } else if (strncmp(in, "\u2212", 3) == 0) { /* the typographic minus */
      in += 2;
      *out++ = '-';
    } else if (*in == '\r') {
      if (in[strspn(in, "\r") == 2 ? 2 : 1] != '\n') *out++ = '\n';
    } else if (*in != '\x1a') {
      *out++ = *in;
    }
  }
  *out = '\0';
}

char *text_decode(const char *bytes, size_t size, const char *name, Error *error) {
  const char *wide = wide_encoding((const unsigned char *)bytes, size);
  size_t length = 0;
  char *text = convert(bytes, size, wide ? wide : "UTF-8", &length);
  if (!text && !wide) text = convert(bytes, size, "WINDOWS-1252", &length);
  if (!text || strlen(text) != length) {
    error_set_at(error, (Origin){name, 1},
                 "this is not a text file; save it as plain text in UTF-8");
    free(text);
    return NULL;
  }
  normalize(text);
  return text;
}

char *text_read_stream(FILE *file, const char *name, Error *error) {
  Origin whole = {name, 0};
  char *bytes = NULL, *text = NULL;
  size_t size = 0;
  for (size_t room = 8192; size <= MAX_FILE_BYTES && !feof(file) && !ferror(file); room *= 2) {
    RESIZE(bytes, room + 1);
    size += fread(bytes + size, 1, room + 1 - size, file);
  }
  if (ferror(file)) {
    error_set_at(error, whole, "cannot read it: %s; check the path", strerror(errno));
  } else if (size > MAX_FILE_BYTES) {
    error_set_at(error, whole,
                 "the file is larger than the limit of %d MiB; check that it is the right one",
                 MAX_FILE_BYTES >> 20);
  } else {
    text = text_decode(bytes, size, name, error);
  }
  free(bytes);
  return text;
}

char *text_read(const char *path, Error *error) {
  FILE *file = fopen(path, "rb");
  if (!file) {
    error_set_at(error, (Origin){path, 0}, "cannot open it: %s; check the path", strerror(errno));
    return NULL;
  }
  char *text = text_read_stream(file, path, error);
  fclose(file);
  return text;
}

double text_to_number(const char *text, const char **end) {
  static locale_t plain;
  if (!plain) plain = newlocale(LC_ALL_MASK, "C", NULL);
  const char *digits = text + (*text == '+' || *text == '-');
  *end = text;
  if (!isdigit((unsigned char)digits[*digits == '.'])) return 0;
  if (digits[0] != '0' || tolower((unsigned char)digits[1]) != 'x') {
    return strtod_l(text, (char **)end, plain);
  }
  *end = digits + 1;
  return 0;
}

bool text_is_number(const char *text, double *value) {
  const char *end;
  *value = text_to_number(text, &end);
  return end != text && !*end && isfinite(*value);
}

enum { LONGEST_WORD = 48 };

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static int edit_distance(const char *a, const char *b) {
  int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
  int d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (int i = 0; i <= rows; i++) {
    for (int j = 0; j <= columns; j++) {
      d[i][j] = i + j;
      if (!i || !j) continue;
      int change = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
      d[i][j] = min_int(d[i - 1][j - 1] + change, 1 + min_int(d[i - 1][j], d[i][j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = min_int(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[rows][columns];
}

const char *text_nearest(const char *word, const char *const *candidates) {
  const char *nearest = NULL;
  int length = (int)strnlen(word, LONGEST_WORD), least = length / 2 + 1;
  for (; *candidates; candidates++) {
    int distance = edit_distance(word, *candidates);
    if (length >= 3 && strstr(*candidates, word)) distance = min_int(distance, length / 2);
    if (distance >= least) continue;
    least = distance;
    nearest = *candidates;
  }
  return nearest;
}

char *text_format(const char *format, ...) {
  char *text;
  va_list arguments;
  va_start(arguments, format);
  if (vasprintf(&text, format, arguments) < 0) abort();
  va_end(arguments);
  return text;
}
