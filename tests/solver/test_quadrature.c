#include "solver/fem/quadrature.h"
#include "tests/unit.h"

/* Over the reference simplex, x^a y^b z^c integrates to a! b! c! / (a + b + c + dimension)!. */
TEST(rules_are_exact_to_their_degree) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    for (int points = 1; points <= 9; points++) {
      Rule rule = rule_create(dimension, points);
      int degree = 2 * points - 1, a = degree / 2, c = dimension == 3 ? degree / 3 : 0,
          b = degree - a - c;
      double sum = 0,
             exact = tgamma(a + 1) * tgamma(b + 1) * tgamma(c + 1) / tgamma(degree + dimension + 1);
      for (int q = 0; q < rule.count; q++) {
        const double *at = rule.points[q].at;
        sum += rule.weights[q] * pow(at[1], a) * pow(at[2], b) * pow(at[3], c);
      }
      ASSERT_NEAR(sum, exact, 1e-12 * exact);
      rule_free(&rule);
    }
  }
}
