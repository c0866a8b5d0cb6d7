#include "core/gauss.h"

#include <gsl/gsl_integration.h>
#include <math.h>

const GaussRule *gauss_rule(int points) {
  static _Thread_local GaussRule rules[MAX_GAUSS_POINTS + 1];
  GaussRule *rule = &rules[points];
  if (rule->weights[0] > 0) return rule;
  gsl_integration_fixed_workspace *table =
      gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, (size_t)points, 0, 1, 0, 0);
  for (int i = 0; i < points; i++) { /* symmetric to the last bit, so that odd integrands vanish */
    rule->nodes[i] = 0.5 + (table->x[i] - table->x[points - 1 - i]) / 2;
    rule->weights[i] = (table->weights[i] + table->weights[points - 1 - i]) / 2;
  }
  gsl_integration_fixed_free(table);
  return rule;
}

void integrals_add(Integrals *sum, double factor, Integrals added) {
  for (int i = 0; i < INTEGRANDS; i++) sum->at[i] += factor * added.at[i];
}

typedef struct {
  Integrand *f;
  const void *context;
  double allowed;
} Problem;

static Integrals apply_rule(const Problem *problem, double from, double to) {
  enum { POINTS = 8 };
  const GaussRule *rule = gauss_rule(POINTS);
  Integrals sum = {{0}};
  for (int i = 0; i < POINTS; i++) {
    integrals_add(&sum, rule->weights[i] * (to - from),
                  problem->f(from + rule->nodes[i] * (to - from), problem->context));
  }
  return sum;
}

static Integrals refine(const Problem *problem, double from, double to, Integrals whole,
                        int depth) {
  double middle = (from + to) / 2, change = 0, size = 0;
  Integrals left = apply_rule(problem, from, middle), right = apply_rule(problem, middle, to);
  for (int i = 0; i < INTEGRANDS; i++) {
    change += fabs(left.at[i] + right.at[i] - whole.at[i]);
    size += fabs(left.at[i]) + fabs(right.at[i]);
  }
  if (change > problem->allowed + 1e-14 * size && depth < 40) {
    left = refine(problem, from, middle, left, depth + 1);
    right = refine(problem, middle, to, right, depth + 1);
  }
  integrals_add(&left, 1, right);
  return left;
}

Integrals integrate_adaptively(Integrand *f, const void *context, double from, double to,
                               double allowed) {
  Problem problem = {f, context, allowed};
  return refine(&problem, from, to, apply_rule(&problem, from, to), 0);
}
