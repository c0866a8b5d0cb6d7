/* Where two irons meet, or nearly, and one reaches past the other's edge, the flux crowds toward
 * that rim. The force within a distance r of it falls only as r^exponent, with an exponent of 1/3
 * at a right angle. A gap g ends this at about r = mu_r g. */
#ifndef MAGREF_MESH_CROWDING_H
#define MAGREF_MESH_CROWDING_H

#include "core/scene.h"

typedef struct {
  double exponent; /* 1 where nothing crowds */
  double contrast; /* the lesser mu_r of the two parts */
  double gap;      /* m, to the other part */
} Crowding;

/* At a point on a body's edge, as seen from a distance of about `scale`. */
Crowding crowding_at(const Scene *scene, Vec3 point, double scale);

#endif
