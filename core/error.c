#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/memory.h"

static void append_formatted(Error *error, const char *format, va_list arguments) {
  size_t used = strlen(error->message);
  vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
}

void error_set(Error *error, Status status, const char *format, ...) {
  error->status = status;
  error->message[0] = '\0';
  va_list arguments;
  va_start(arguments, format);
  append_formatted(error, format, arguments);
  va_end(arguments);
}

void error_set_at(Error *error, Origin origin, const char *format, ...) {
  if (origin.line > 0) {
    error_set(error, STATUS_BAD_INPUT, "%s:%d: ", origin.file, origin.line);
  } else {
    error_set(error, STATUS_BAD_INPUT, "%s: ", origin.file);
  }
  va_list arguments;
  va_start(arguments, format);
  append_formatted(error, format, arguments);
  va_end(arguments);
}

void error_append(Error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  append_formatted(error, format, arguments);
  va_end(arguments);
}

void warnings_add(Warnings *warnings, const char *format, ...) {
  Error text = {0};
  va_list arguments;
  va_start(arguments, format);
  append_formatted(&text, format, arguments);
  va_end(arguments);
  for (int i = 0; i < warnings->count; i++) {
    if (strcmp(warnings->texts[i], text.message) == 0) return;
  }
  RESIZE(warnings->texts, warnings->count + 1);
  warnings->texts[warnings->count++] = copy_text(text.message);
}

void warnings_free(Warnings *warnings) {
  for (int i = 0; i < warnings->count; i++) free(warnings->texts[i]);
  free(warnings->texts);
  *warnings = (Warnings){0};
}
