#include <stdio.h>
#include <stdlib.h>
#define TUNE(n, d) ({ static double v_; static int s_; if (!s_) { s_ = 1; const char *e_ = getenv("T_" n); v_ = e_ ? atof(e_) : (d); } v_; })
