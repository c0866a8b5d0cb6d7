/* The tips of cones, in 3-D.
 *
 * A bent facet is a polynomial, and so flat at its corner: around a tip the facets make a pyramid,
 * which misses the same share of the cone's section however small they are. The volume is slight,
 * but flux crowds there. Within a distance h of an iron tip the field holds an energy that goes as
 * h^(2 nu + 1), with nu about a third. So tip facets of length h change a result by
 *
 *   (the share that they miss) (h / (h + reach))^(2 nu + 1),
 *
 * where `reach` is the distance to the nearest other body. */
#ifndef MAGREF_MESH_ROUND_TIPS_H
#define MAGREF_MESH_ROUND_TIPS_H

#include "mesh/mesh.h"
#include "mesh/sizing.h"

bool body_has_tip_at(const Body *body, Vec3 point);
/* Makes the cells at each tip small enough to change no result by more than `allowed`. */
void tips_add_spots(Sizing *sizing, double allowed);
/* That change, relative, for a round facet of a body; 0 if it holds no tip. */
double tip_facet_error(const Mesh *mesh, const Scene *scene, const Body *body, Facet facet);

#endif
