#include "mesh/generate.h"

#include "core/memory.h"
#include "core/tune.h"
#include "mesh/bisection.h"
#include "mesh/curving.h"
#include "mesh/far_field.h"
#include "mesh/gmsh_api.h"
#include "mesh/sizing.h"
#include "mesh/solids.h"

enum { GMSH_TRIANGLE = 2, GMSH_TETRAHEDRON = 4, MESH_ADAPT = 1, FRONTAL_DELAUNAY = 6, ATTEMPTS = 12 };

typedef struct {
  const Scene *scene;
  Frame frame;
  Sizing sizing;
  Bounds air;
} Job;

static double size_for_gmsh(int dimension, int tag, double x, double y, double z, void *context) {
  (void)dimension;
  (void)tag;
  const Job *job = context;
  return sizing_at(&job->sizing, frame_to_world(&job->frame, vec3(x, y, z))) / job->frame.unit;
}

static void run_gmsh(Job *job, int attempt) {
  const struct {
    const char *name;
    double value;
  } options[] = {{"Mesh.MeshSizeExtendFromBoundary", 0},
                 {"Mesh.MeshSizeFromPoints", 0},
                 {"Mesh.LcIntegrationPrecision", 1e-3},
                 {"Mesh.Algorithm", attempt % 3 == 2 ? MESH_ADAPT : FRONTAL_DELAUNAY},
                 {"Mesh.OptimizeThreshold", TUNE("OPT", 0.3)},
                 {"Mesh.RandomSeed", 1 + attempt}};
  for (int i = 0; i < COUNT_OF(options); i++) {
    gmsh.OptionSetNumber(options[i].name, options[i].value, gmsh_status());
  }
  gmsh.ModelOccSynchronize(gmsh_status());
  gmsh.ModelMeshSetSizeCallback(size_for_gmsh, job, gmsh_status());
  gmsh.ModelMeshGenerate(model_dimension(job->scene->model), gmsh_status());
  gmsh.ModelMeshRemoveSizeCallback(gmsh_status());
}

/* Leaves Gmsh's node tags in place of vertex numbers. */
static void read_cells(const Region *region, Mesh *mesh) {
  size_t *tags = NULL, *nodes = NULL, count = 0, node_count = 0;
  gmsh.ModelMeshGetElementsByType(mesh->dimension == 3 ? GMSH_TETRAHEDRON : GMSH_TRIANGLE, &tags,
                                  &count, &nodes, &node_count, region->tag, 0, 1, gmsh_status());
  RESIZE(mesh->cells, (size_t)mesh->cell_count + count);
  const size_t *node = nodes;
  for (size_t i = 0; i < count; i++) {
    Cell cell = {.body = region->body, .curve = STRAIGHT};
    for (int c = 0; c <= mesh->dimension; c++) cell.vertices[c] = (int)*node++;
    mesh->cells[mesh->cell_count++] = cell;
  }
  gmsh.Free(tags);
  gmsh.Free(nodes);
}

/* Keeps only the nodes that cells use. */
static void read_vertices(const Job *job, Mesh *mesh) {
  size_t *tags = NULL, count = 0, coordinate_count = 0, unused_count = 0, last_tag = 0;
  double *coordinates = NULL, *unused = NULL;
  gmsh.ModelMeshGetNodes(&tags, &count, &coordinates, &coordinate_count, &unused, &unused_count, -1,
                         -1, 0, 0, gmsh_status());
  for (size_t i = 0; i < count; i++) last_tag = tags[i] > last_tag ? tags[i] : last_tag;
  size_t *places = NEW(size_t, last_tag + 1);
  int *numbers_from_one = NEW(int, last_tag + 1);
  for (size_t i = 0; i < count; i++) places[tags[i]] = 3 * i;
  mesh->vertices = NEW(Vertex, count);
  for (Cell *cell = mesh->cells; count && cell < mesh->cells + mesh->cell_count; cell++) {
    for (int c = 0; c <= mesh->dimension; c++) {
      int tag = cell->vertices[c];
      if (!numbers_from_one[tag]) {
        const double *x = &coordinates[places[tag]];
        Vec3 at = frame_to_world(&job->frame, vec3(x[0], x[1], x[2]));
        bool sharp = scene_edge_distance(job->scene, at) < 1e-7 * job->frame.unit;
        mesh->vertices[mesh->vertex_count] = (Vertex){.at = at, .sharp = sharp};
        numbers_from_one[tag] = ++mesh->vertex_count;
      }
      cell->vertices[c] = numbers_from_one[tag] - 1;
    }
  }
  free(places);
  free(numbers_from_one);
  gmsh.Free(tags);
  gmsh.Free(coordinates);
  gmsh.Free(unused);
}

static double section_measure(const Shape *shape, Model model) {
  if (model == MODEL_3D) return shape_volume(shape);
  if (model == MODEL_PLANAR) return shape_volume(shape) / shape->size.z;
  return shape->kind == SHAPE_SPHERE ? PI / 2 * square(shape->radius)
                                     : polygon_moments(&shape->outline).area;
}

/* Gmsh can leave holes or whole regions out without an error. */
static bool fills_the_scene(const Job *job, const Mesh *mesh) {
  const Scene *scene = job->scene;
  double *measures = NEW(double, scene->body_count), total = 0;
  bool sound = true;
  for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
    total += cell_measure(mesh, cell);
    if (cell->body != AIR) measures[cell->body] += cell_measure(mesh, cell);
    sound &= cell_aspect(mesh, cell) < 1e7;
  }
  for (int b = 0; b < scene->body_count; b++) {
    const Shape *shape = &scene->bodies[b].shape;
    double lost_to_flat_cells = shape_is_extruded(shape) ? 1e-6 : 0.4;
    sound &= fabs(measures[b] / section_measure(shape, scene->model) - 1) < lost_to_flat_cells;
  }
  free(measures);
  Vec3 size = bounds_size(job->air);
  if (mesh->dimension == 2) size = vec_add(size, model_normal(mesh->model));
  return sound && fabs(total / (size.x * size.y * size.z) - 1) < 1e-9;
}

static bool mesh_near_field(Job *job, int attempt, Mesh *mesh, Error *error) {
  *mesh = (Mesh){.model = job->scene->model, .dimension = model_dimension(job->scene->model)};
  Region *regions;
  int region_count;
  if (!solids_build(job->scene, &job->frame, &job->air, &regions, &region_count, error)) return false;
  run_gmsh(job, attempt);
  for (int r = 0; r < region_count; r++) read_cells(&regions[r], mesh);
  free(regions);
  read_vertices(job, mesh);
  if (!gmsh_check("mesh the bodies", error)) return false;
  return fills_the_scene(job, mesh) ||
         FAIL(error, "Gmsh could not fill the bodies and the air; look for slivers of overlap or gap");
}

static bool bend(Job *job, double accuracy, Mesh *mesh, Error *error) {
  curving_apply(mesh, job->scene, accuracy / 100);
  int spots_before = job->sizing.spot_count;
  for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
    if (!curving_spoils(mesh, cell)) continue;
    Vec3 center = cell_straight_map(mesh, cell, bary_center(mesh->dimension)).at;
    sizing_add_spot(&job->sizing, (Spot){center, 0.45 * cell_longest_edge(mesh, cell)});
  }
  if (job->sizing.spot_count == spots_before) return true;
  Vec3 at = job->sizing.spots[spots_before].at;
  return FAIL(error, "cannot fit cells to the round surface near (%g, %g, %g) m; widen the gap there",
              at.x, at.y, at.z);
}

static Bounds air_box(const Scene *scene, Vec3 center, double *nearest_wall) {
  Vec3 size = bounds_size(scene_bounds(scene));
  double margin = TUNE("MARGIN", 0.8) * fmax(size.x, fmax(size.y, size.z));
  Vec3 half = vec_step(vec3(margin, margin, margin), 0.5, size);
  *nearest_wall = fmin(half.x, fmin(half.y, half.z));
  if (scene->model == MODEL_PLANAR) half.z = 0;
  if (scene->model == MODEL_AXISYMMETRIC) half.y = 0;
  Bounds air = {vec_sub(center, half), vec_add(center, half)};
  if (scene->model == MODEL_AXISYMMETRIC) air.low.x = 0;
  return air;
}

/* The boundary's echo, relative to the field at the farthest body or probe, falls as the cube of
 * their distances' ratio; in the plane, as the square. Torques need it smaller by the ratio of the
 * bodies' spread to their size. */
static void add_open_space(const Job *job, double nearest_wall, double accuracy, Mesh *mesh) {
  const Scene *scene = job->scene;
  double spread = vec_norm(bounds_size(scene_bounds(scene))), reach = spread;
  for (int p = 0; p < scene->probe_count; p++) {
    reach = fmax(reach, vec_distance(scene->probes[p], job->frame.origin));
  }
  double power = scene->model == MODEL_PLANAR ? 2 : 3;
  double allowed = accuracy * fmin(5e-3, job->frame.unit / spread);
  double radius = far_field_add(mesh, job->frame.origin, nearest_wall, reach * pow(allowed, -1 / power));
  mesh->echo = pow(reach / radius, power);
}

bool mesh_generate(const Scene *scene, MeshRequest request, Mesh *mesh, Error *error) {
  Job job = {.scene = scene, .frame = frame_for(scene)};
  double nearest_wall;
  job.air = air_box(scene, job.frame.origin, &nearest_wall);
  sizing_init(&job.sizing, scene, request.coarseness);
  Mesh draft;
  bool done = false;
  for (int attempt = 0; attempt < ATTEMPTS && !done; attempt++) {
    if (!mesh_near_field(&job, attempt, &draft, error)) {
      job.sizing.coarseness *= 0.93;
    } else {
      done = bend(&job, request.accuracy, &draft, error);
    }
    if (getenv("T_TRACE") && !done) fprintf(stderr, "attempt %d cells %d spots %d: %s\n", attempt, draft.cell_count, job.sizing.spot_count, error->message);
    if (!done) mesh_free(&draft);
  }
  sizing_free(&job.sizing);
  if (!done) return false;
  add_open_space(&job, nearest_wall, request.accuracy, &draft);
  mesh_bisect(&draft, scene, NULL, mesh);
  mesh_free(&draft);
  *error = (Error){0};
  if (mesh_is_valid(mesh)) return true;
  mesh_free(mesh);
  return FAIL(error, "Gmsh gave a mesh whose cells do not join up");
}

const char *mesh_generator_version(void) { return GMSH_API_VERSION; }
