/* How every nonlinear law goes on beyond its last known point: with no kink, and with the
 * polarization closing in on its limit as 1 / H, so that dB/dH tends to mu0. */
#ifndef MAGREF_MATERIALS_SATURATION_H
#define MAGREF_MATERIALS_SATURATION_H

/* A point of a curve of H against B. */
typedef struct {
  double b, h;   /* T, A/m */
  double slope;  /* dH/dB */
  double energy; /* J/m^3: the integral of H dB from zero */
} CurvePoint;

CurvePoint saturation_at_h(const CurvePoint *last, double h);
CurvePoint saturation_at_b(const CurvePoint *last, double b);

#endif
