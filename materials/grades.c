#include "materials/grades.h"

#include <strings.h>

/* The ferrite's recoil permeability is the middle of 1.05 to 1.3. */
const Grade grades[GRADES] = {{"N35", 1.17, 1.22, 1.05},  {"N38", 1.22, 1.25, 1.05},
                              {"N38H", 1.22, 1.25, 1.05}, {"N40", 1.25, 1.28, 1.05},
                              {"N42", 1.28, 1.32, 1.05},  {"N45", 1.32, 1.37, 1.05},
                              {"N48", 1.37, 1.42, 1.05},  {"N50", 1.39, 1.44, 1.05},
                              {"N52", 1.42, 1.46, 1.05},  {"Y30BH", 0.38, 0.39, 1.175}};

const Grade *grade_find(const char *name) {
  for (const Grade *grade = grades; grade < grades + GRADES; grade++) {
    if (strcasecmp(grade->name, name) == 0) return grade;
  }
  return NULL;
}
