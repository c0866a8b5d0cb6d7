/* Built-in magnet grades, from vendors' ranges of remanence. */
#ifndef MAGREF_MATERIALS_GRADES_H
#define MAGREF_MATERIALS_GRADES_H

#include "core/scene.h"

struct Grade {
  const char *name;
  double least, most; /* T: the range of Br */
  double mu_r;
};

enum { GRADES = 10 };
extern const Grade grades[GRADES];

/* Ignores case; NULL if there is none of that name. */
const Grade *grade_find(const char *name);
static inline double grade_remanence(const Grade *grade) {
  return (grade->least + grade->most) / 2;
}

#endif
