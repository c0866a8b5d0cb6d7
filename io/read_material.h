#ifndef MAGREF_IO_READ_MATERIAL_H
#define MAGREF_IO_READ_MATERIAL_H

#include "io/reader.h"

/* The body keys that describe what it is made of. */
#define MATERIAL_KEYS "polarization", "magnetization", "mu_r", "material"

/* Checks the case's `materials`, used or not. */
bool check_materials(const Reader *reader, Entry materials);
/* Sets a body's permeability and remanence from its map. Its shape must be set. */
bool read_body_material(const Reader *reader, const Node *map, Entry materials, Body *body);

#endif
