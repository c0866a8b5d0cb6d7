#include "validation/models/surface.h"

#include "core/gauss.h"
#include "core/memory.h"
#include "validation/models/dipole.h"

enum { MAX_PATCHES = 6, FAR_POINTS = 5, FAR_ANGLES = 14, MAX_SPLITS = 9 };
static const double FAR_RADII = 14; /* beyond this, closed forms cancel and a fixed rule is exact */
static const double DIGITS = 10.5;

typedef enum { PATCH_FACE, PATCH_END, PATCH_WALL, PATCH_BALL } PatchKind;

/* A part of a surface over the unit square; u runs once around the z axis on all but a face. */
typedef struct {
  PatchKind kind;
  int axis;      /* of a face's normal */
  double side;   /* 1 or -1: which face or end; -1 for a bore's wall */
  double radius; /* of a wall */
} Patch;

typedef struct {
  Vec3 at, area;
} Piece;

static double bore(const Shape *shape) { return shape_is_sheet(shape) ? 0 : shape->inner_radius; }

static int find_patches(const SurfaceLaw *law, const Body *body, Patch *patches) {
  const Shape *shape = &body->shape;
  int count = 0;
  if (shape->kind == SHAPE_SPHERE) {
    patches[count++] = (Patch){.kind = PATCH_BALL};
    return count;
  }
  bool box = shape->kind == SHAPE_BOX;
  for (int face = box ? 0 : 4; face < 6; face++) {
    Vec3 normal = vec_axis(face / 2);
    if (law->carries(body->polarization, &normal)) {
      patches[count++] = (Patch){box ? PATCH_FACE : PATCH_END, face / 2, face % 2 ? -1 : 1, 0};
    }
  }
  if (box || !law->carries(body->polarization, NULL)) return count;
  patches[count++] = (Patch){PATCH_WALL, 0, 1, shape->radius};
  if (bore(shape) > 0) patches[count++] = (Patch){PATCH_WALL, 0, -1, bore(shape)};
  return count;
}

/* In the body's own frame; the area is for each unit of u and v. */
static Piece patch_piece(const Shape *shape, const Patch *patch, double u, double v) {
  Vec3 size = shape->size;
  if (patch->kind == PATCH_FACE) {
    int a = patch->axis, b = (a + 1) % 3, c = (a + 2) % 3;
    Piece piece = {0};
    piece.at.at[a] = patch->side * size.at[a] / 2;
    piece.at.at[b] = (u - 0.5) * size.at[b];
    piece.at.at[c] = (v - 0.5) * size.at[c];
    piece.area.at[a] = patch->side * size.at[b] * size.at[c];
    return piece;
  }
  Vec3 outward = vec3(cos(2 * PI * u), sin(2 * PI * u), 0), up = vec_axis(2);
  if (patch->kind == PATCH_WALL) {
    return (Piece){vec_step(vec_scale(patch->radius, outward), (v - 0.5) * size.z, up),
                   vec_scale(patch->side * 2 * PI * patch->radius * size.z, outward)};
  }
  if (patch->kind == PATCH_END) {
    double width = shape->radius - bore(shape), r = bore(shape) + v * width;
    return (Piece){vec_step(vec_scale(r, outward), patch->side * size.z / 2, up),
                   vec_scale(patch->side * 2 * PI * r * width, up)};
  }
  Vec3 normal = vec_step(vec_scale(sin(PI * v), outward), cos(PI * v), up);
  return (Piece){vec_scale(shape->radius, normal),
                 vec_scale(2 * square(PI * shape->radius) * sin(PI * v), normal)};
}

typedef struct {
  double low[2], high[2];
} Tile;

/* Around a whole turn the trapezoid rule is the better one. */
static double rule_node(const Patch *patch, const Tile *tile, int direction, int count, int i,
                        double *weight) {
  double width = tile->high[direction] - tile->low[direction];
  bool periodic = direction == 0 && patch->kind != PATCH_FACE && width == 1;
  *weight = periodic ? 1.0 / count : width * gauss_rule(count)->weights[i];
  return tile->low[direction] +
         width * (periodic ? (i + 0.5) / count : gauss_rule(count)->nodes[i]);
}

typedef struct {
  const SurfaceLaw *law;
  const Body *body;
  Piece pieces[4 * FAR_POINTS * FAR_ANGLES]; /* for distant points; filled on first use */
  int piece_count;
} Source;

static void list_pieces(Source *source) {
  Patch patches[MAX_PATCHES];
  Tile whole = {{0, 0}, {1, 1}};
  for (int p = find_patches(source->law, source->body, patches) - 1; p >= 0; p--) {
    int around = patches[p].kind == PATCH_FACE ? FAR_POINTS : FAR_ANGLES;
    for (int i = 0; i < around * FAR_POINTS; i++) {
      double along_u, along_v, u = rule_node(&patches[p], &whole, 0, around, i % around, &along_u);
      Piece piece =
          patch_piece(&source->body->shape, &patches[p], u,
                      rule_node(&patches[p], &whole, 1, FAR_POINTS, i / around, &along_v));
      source->pieces[source->piece_count++] =
          (Piece){piece.at, vec_scale(along_u * along_v, piece.area)};
    }
  }
}

static Vec3 source_field(Source *source, Vec3 point) {
  const Body *body = source->body;
  const Shape *shape = &body->shape;
  if (shape->kind == SHAPE_SPHERE) return dipole_field(body, point);
  Vec3 own = body_to_own(body, point), half = vec_scale(0.5, shape->size), field = vec_zero();
  if (vec_dot(own, own) > square(FAR_RADII) * vec_dot(half, half)) {
    if (source->piece_count == 0) list_pieces(source);
    for (const Piece *piece = source->pieces; piece < source->pieces + source->piece_count;
         piece++) {
      field = vec_add(field, source->law->piece_field(body->polarization, piece->area,
                                                      vec_sub(own, piece->at)));
    }
  } else if (shape->kind == SHAPE_BOX) {
    field = source->law->box_field(half, body->polarization, own);
  } else {
    field = source->law->cylinder_field(shape->radius, half.z, body->polarization, own);
    if (bore(shape) > 0) {
      field =
          vec_sub(field, source->law->cylinder_field(bore(shape), half.z, body->polarization, own));
    }
  }
  return mat_apply(body->rotation, field);
}

Vec3 surface_field(const SurfaceLaw *law, const Body *body, Vec3 point) {
  Source source = {.law = law, .body = body};
  return source_field(&source, point);
}

typedef struct {
  Source *source;
  const Body *target;
  const Patch *patch;
  Tile tile;
  double length; /* torques are integrated over this, to be of one size with forces */
  double allowed, u;
  bool touching;
} Job;

static Integrals piece_load(const Job *job, double u, double v) {
  const Body *target = job->target;
  Piece piece = patch_piece(&target->shape, job->patch, u, v);
  Vec3 arm = mat_apply(target->rotation, piece.at), area = mat_apply(target->rotation, piece.area),
       at = vec_add(target->center, arm);
  if (job->touching) { /* the field that counts is the one just outside the source */
    double depth = 1e-12 * (job->length + vec_norm(at)) - body_distance(job->source->body, at);
    if (depth > 0) at = vec_step(at, -depth, vec_unit(area));
  }
  Vec3 force = job->source->law->piece_force(mat_apply(target->rotation, target->polarization),
                                             area, source_field(job->source, at));
  Vec3 torque = vec_scale(1 / job->length, vec_cross(arm, force));
  return (Integrals){{force.x, force.y, force.z, torque.x, torque.y, torque.z}};
}

static Integrals along_v(double v, const void *context) {
  const Job *job = context;
  return piece_load(job, job->u, v);
}

static Integrals along_u(double u, const void *context) {
  Job line = *(const Job *)context;
  line.u = u;
  return integrate_adaptively(along_v, &line, line.tile.low[1], line.tile.high[1],
                              line.allowed / 4 / (line.tile.high[0] - line.tile.low[0]));
}

/* How far the source's field, continued through its faces, is from being singular. */
static double clearance(const Body *source, Vec3 point) {
  const Shape *shape = &source->shape;
  if (shape->kind == SHAPE_SPHERE) return vec_distance(point, source->center);
  double to_edge = body_edge_distance(source, point);
  if (shape->kind == SHAPE_BOX || vec_radius(source->polarization) == 0) return to_edge;
  return fmin(to_edge, fabs(body_distance(source, point)) +
                           (bore(shape) > 0 ? bore(shape) : shape->radius) / 2);
}

/* The least clearance over a tile, from a grid of samples; zero if the grid is too coarse to tell.
 */
static double tile_clearance(const Job *job, const double lengths[2]) {
  int steps[] = {
      job->patch->kind != PATCH_FACE && job->tile.high[0] - job->tile.low[0] > 0.3 ? 8 : 2, 2};
  double least = INFINITY;
  for (int i = 0; i < (steps[0] + 1) * (steps[1] + 1); i++) {
    int index[] = {i / (steps[1] + 1), i % (steps[1] + 1)};
    double at[2];
    for (int d = 0; d < 2; d++) {
      at[d] = job->tile.low[d] + (job->tile.high[d] - job->tile.low[d]) * index[d] / steps[d];
    }
    least = fmin(
        least,
        clearance(job->source->body,
                  body_to_world(job->target,
                                patch_piece(&job->target->shape, job->patch, at[0], at[1]).at)));
  }
  return sqrt(fmax(
      square(least) - square(lengths[0] / steps[0] / 2) - square(lengths[1] / steps[1] / 2), 0));
}

/* The metres that each direction of the whole patch spans, and the radius that it bends with. */
static void patch_extent(const Shape *shape, const Patch *patch, double lengths[2],
                         double radii[2]) {
  double radius = patch->kind == PATCH_WALL ? patch->radius : shape->radius;
  radii[0] = patch->kind == PATCH_FACE ? 0 : radius;
  radii[1] = patch->kind == PATCH_BALL ? radius : 0;
  lengths[0] = patch->kind == PATCH_FACE ? shape->size.at[(patch->axis + 1) % 3] : 2 * PI * radius;
  lengths[1] = patch->kind == PATCH_FACE   ? shape->size.at[(patch->axis + 2) % 3]
               : patch->kind == PATCH_WALL ? shape->size.z
               : patch->kind == PATCH_END  ? radius - bore(shape)
                                           : PI * radius;
}

/* A rule's error falls geometrically, at a rate set by the nearest singularity. */
static int points_needed(double length, double radius, double clear, bool periodic) {
  if (radius > 0) clear = radius * fmin(log1p(clear / radius), periodic ? 3 : 1.5);
  double decay = periodic ? clear / radius : 2 * asinh(2 * clear / length);
  return (int)fmin(ceil(DIGITS * log(10) / decay) + (periodic ? 3 : 1), 1000);
}

static Integrals fixed_rule(const Job *job, const int counts[2]) {
  Integrals sum = {{0}};
  for (int i = 0; i < counts[0]; i++) {
    double weight_u, weight_v, u = rule_node(job->patch, &job->tile, 0, counts[0], i, &weight_u);
    for (int j = 0; j < counts[1]; j++) {
      double v = rule_node(job->patch, &job->tile, 1, counts[1], j, &weight_v);
      integrals_add(&sum, weight_u * weight_v, piece_load(job, u, v));
    }
  }
  return sum;
}

static Integrals tile_load(Job job, int splits) {
  double lengths[2], radii[2];
  patch_extent(&job.target->shape, job.patch, lengths, radii);
  for (int d = 0; d < 2; d++) lengths[d] *= job.tile.high[d] - job.tile.low[d];
  double clear = tile_clearance(&job, lengths);
  bool periodic = radii[0] > 0 && job.tile.high[0] - job.tile.low[0] == 1;
  int counts[] = {points_needed(lengths[0], radii[0], clear, periodic),
                  points_needed(lengths[1], radii[1], clear, false)};
  if (counts[0] <= (periodic ? 72 : 24) && counts[1] <= 24) return fixed_rule(&job, counts);
  if (splits >= (job.touching ? 0 : MAX_SPLITS)) {
    return integrate_adaptively(along_u, &job, job.tile.low[0], job.tile.high[0], job.allowed);
  }
  int d = lengths[1] > lengths[0];
  Job second = job;
  job.tile.high[d] = second.tile.low[d] = (job.tile.low[d] + job.tile.high[d]) / 2;
  Integrals sum = tile_load(job, splits + 1);
  integrals_add(&sum, 1, tile_load(second, splits + 1));
  return sum;
}

/* Hopping to the nearest point of each body in turn closes in on the narrowest gap. */
static bool nearly_touch(const Body *a, const Body *b, double length) {
  if (shape_is_sheet(&a->shape) || shape_is_sheet(&b->shape)) return false;
  if (vec_distance(a->center, b->center) >
      (vec_norm(a->shape.size) + vec_norm(b->shape.size)) / 2) {
    return false;
  }
  Vec3 point = b->center;
  for (int hop = 0; hop < 6; hop++) point = body_nearest_point(hop % 2 ? b : a, point);
  return body_distance(a, point) < 1e-2 * length;
}

/* A sphere's field is the simplest, and a cylinder's across its axis the dearest. */
static bool is_better_source(const Body *a, const Body *b) {
  int ranks[2];
  for (int i = 0; i < 2; i++) {
    const Body *body = i ? b : a;
    ranks[i] = body->shape.kind == SHAPE_SPHERE                                           ? 0
               : body->shape.kind == SHAPE_CYLINDER && vec_radius(body->polarization) > 0 ? 2
                                                                                          : 1;
  }
  return ranks[0] != ranks[1] ? ranks[0] < ranks[1]
                              : shape_length(&a->shape) > shape_length(&b->shape);
}

Load surface_load(const SurfaceLaw *law, const Body *source, const Body *target) {
  if (is_better_source(target, source)) {
    return load_reaction(surface_load(law, target, source), target, source);
  }
  Source prepared = {.law = law, .body = source};
  double length = shape_length(&target->shape),
         thickness = fmin(length, fmin(source->shape.size.z, target->shape.size.z));
  double usual_force =
      vec_norm(source->polarization) * vec_norm(target->polarization) * square(thickness) / MU0;
  Job job = {&prepared, target,
             NULL,      {{0, 0}, {1, 1}},
             length,    3e-12 * usual_force,
             0,         nearly_touch(source, target, length)};
  Patch patches[MAX_PATCHES];
  Integrals sum = {{0}};
  for (int p = find_patches(law, target, patches) - 1; p >= 0; p--) {
    job.patch = &patches[p];
    integrals_add(&sum, 1, tile_load(job, 0));
  }
  return (Load){vec3(sum.at[0], sum.at[1], sum.at[2]),
                vec_scale(length, vec3(sum.at[3], sum.at[4], sum.at[5]))};
}

const char *surface_misfit(const Body *body) {
  ShapeKind kind = body->shape.kind;
  return body->shape.endless || kind == SHAPE_BOX || kind == SHAPE_CYLINDER || kind == SHAPE_SPHERE
             ? NULL
             : "is not a box, cylinder or sphere";
}
