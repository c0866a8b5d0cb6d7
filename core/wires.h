/* A body as the lines that a drawing of it would show. */
#ifndef MAGREF_CORE_WIRES_H
#define MAGREF_CORE_WIRES_H

#include "core/scene.h"

/* Gets one straight piece, in world coordinates. */
typedef void WireVisitor(void *context, Vec3 from, Vec3 to);
void body_wires(const Body *body, WireVisitor *visit, void *context);

#endif
