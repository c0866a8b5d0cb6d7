#include "cli/streams.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PAUSE_MICROSECONDS = 1000, MOST_PAUSES = 10000 };

FILE *streams_open(bool for_json) {
  /* On a terminal the progress line has no end. */
  if (!isatty(STDERR_FILENO)) setvbuf(stderr, NULL, _IOLBF, 0);
  int own = for_json ? dup(STDOUT_FILENO) : -1;
  FILE *stream = own < 0 ? NULL : fdopen(own, "w");
  if (stream) dup2(STDERR_FILENO, STDOUT_FILENO);
  return stream ? stream : stdout;
}

void streams_settle(void) {
  struct stat file;
  if (!getenv("PMIX_RANK") || fstat(STDERR_FILENO, &file) != 0 || !S_ISFIFO(file.st_mode)) return;
  fflush(NULL);
  for (int pause = 0, unread = 0; pause < MOST_PAUSES; pause++) {
    if (ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread == 0) return;
    usleep(PAUSE_MICROSECONDS);
  }
}
