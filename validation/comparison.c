#include "validation/comparison.h"

const double error_bands[ERROR_BANDS] = {0.01, 0.05, 0.1};

double force_floor(const Vec3 *reference, int count) {
  static const double PAPERS_FLOOR = 0.05;
  double peak = 0;
  for (int i = 0; i < count; i++) peak = fmax(peak, vec_norm(reference[i]));
  return peak >= 2 * PAPERS_FLOOR ? PAPERS_FLOOR : peak / 20;
}

double relative_error(Vec3 model, Vec3 reference, double floor) {
  double error = vec_distance(model, reference);
  return error == 0 ? 0 : error / fmax(vec_norm(reference), floor);
}

Scores comparison_scores(const Vec3 *model, const Vec3 *reference, int count) {
  Scores scores = {.floor = force_floor(reference, count)};
  double model_peak = 0, reference_peak = 0;
  int counted = 0;
  for (int i = 0; i < count; i++) {
    double error = relative_error(model[i], reference[i], scores.floor);
    if (isnan(error)) continue;
    model_peak = fmax(model_peak, vec_norm(model[i]));
    reference_peak = fmax(reference_peak, vec_norm(reference[i]));
    scores.largest = fmax(scores.largest, error);
    scores.newtons = fmax(scores.newtons, vec_distance(model[i], reference[i]));
    if (vec_norm(reference[i]) < scores.floor) continue;
    scores.mean += error;
    counted++;
  }
  scores.mean /= counted;
  scores.peak = model_peak / reference_peak - 1;
  return scores;
}

int error_band(double error) {
  int band = 0;
  while (band < ERROR_BANDS && !(error <= error_bands[band])) band++;
  return band;
}

const char *comparison_verdict(Scores scores, double doubt) {
  static const char *const verdicts[] = {"good to 1 %", "good to 5 %", "good to 10 %",
                                         "do not trust it here"};
  if (doubt >= 1) return "the force is zero within the reference's error";
  if (scores.largest <= doubt) return "agrees within the reference's error";
  return verdicts[error_band(scores.largest)];
}

/* Forces go as the factor squared, so the least squares have a closed form. */
double fit_polarization_factor(const Vec3 *model, const Vec3 *measured, int count) {
  double products = 0, squares = 0;
  for (int i = 0; i < count; i++) {
    if (isnan(vec_dot(model[i], measured[i]))) continue;
    products += vec_dot(model[i], measured[i]);
    squares += vec_dot(model[i], model[i]);
  }
  return products > 0 ? sqrt(products / squares) : NAN;
}
