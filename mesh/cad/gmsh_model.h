/* Our model in Gmsh, of which a process has one instance. A host program may be using it too. */
#ifndef MAGREF_MESH_CAD_GMSH_MODEL_H
#define MAGREF_MESH_CAD_GMSH_MODEL_H

#include "mesh/cad/gmsh_api.h"

/* Starts an empty, silent model, with every option that bears on a mesh at its usual value. */
bool gmsh_begin(Error *error);
/* Only for options that gmsh_model.c lists, so that they are put back. */
void gmsh_set_option(const char *name, double value);
/* Frees the shapes and the mesh of the model in hand. */
void gmsh_drop_model(void);
/* Gives a host back its options and its current model; if it had not started Gmsh, ends that. */
void gmsh_release(void);

#endif
