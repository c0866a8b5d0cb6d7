/* Gauss-Legendre rules on a line, fixed and adaptive. */
#ifndef MAGREF_CORE_GAUSS_H
#define MAGREF_CORE_GAUSS_H

enum { MAX_GAUSS_POINTS = 32, INTEGRANDS = 6 };

/* On [0, 1]. */
typedef struct {
  double nodes[MAX_GAUSS_POINTS], weights[MAX_GAUSS_POINTS];
} GaussRule;

const GaussRule *gauss_rule(int points);

/* Integrals that share their evaluations, which GSL's adaptive rules cannot do. */
typedef struct {
  double at[INTEGRANDS];
} Integrals;

typedef Integrals Integrand(double x, const void *context);

void integrals_add(Integrals *sum, double factor, Integrals added);
/* Halves each interval until that changes it by less than `allowed`, or than rounding. Copes with
 * logarithmic singularities, which it never evaluates at the ends. */
Integrals integrate_adaptively(Integrand *f, const void *context, double from, double to,
                               double allowed);

#endif
