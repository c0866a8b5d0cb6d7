#include "core/mirrors.h"

static const double ROUNDING = 1e-12; /* relative */

enum { ALONG = 1, ACROSS = 2 }; /* how the flux may meet a plane */

static Mat3 reflection(unsigned image) {
  Mat3 flip = mat_identity();
  for (int i = 0; i < 3; i++) flip.row[i].at[i] = image >> i & 1 ? -1 : 1;
  return flip;
}

Vec3 mirrors_reflect_point(const Mirrors *mirrors, unsigned image, Vec3 point) {
  for (int i = 0; i < 3; i++) {
    if (image >> i & 1) point.at[i] = 2 * mirrors->center.at[i] - point.at[i];
  }
  return point;
}

/* A body, and another that may be its image. */
typedef struct {
  const Mirrors *mirrors;
  unsigned image;
  const Body *body, *twin;
  double slack; /* m */
} Match;

/* From the body's own frame to the twin's. */
static Vec3 carry(const Match *match, Vec3 own) {
  Vec3 at = mirrors_reflect_point(match->mirrors, match->image, body_to_world(match->body, own));
  return body_to_own(match->twin, at);
}

/* An outline lies in (x, y) if it is extruded, and in (r, z) if it is turned. */
static Vec2 carry_corner(const Match *match, Vec2 corner) {
  if (!shape_is_extruded(&match->body->shape)) {
    return (Vec2){corner.x, carry(match, vec3(0, 0, corner.y)).z};
  }
  Vec3 at = carry(match, vec3(corner.x, corner.y, 0));
  return (Vec2){at.x, at.y};
}

static bool meet(const Match *match, Vec2 a, Vec2 b) {
  return hypot(a.x - b.x, a.y - b.y) <= match->slack;
}

static bool outlines_match(const Match *match) {
  const Polygon *own = &match->body->shape.outline, *twin = &match->twin->shape.outline;
  int count = own->count;
  if (twin->count != count) return false;
  for (int tried = 0; tried < 2 * count; tried++) {
    int start = tried / 2, step = tried % 2 ? count - 1 : 1, met = 0;
    while (met < count && meet(match, carry_corner(match, own->corners[met]),
                               twin->corners[(start + (long)met * step) % count])) {
      met++;
    }
    if (met == count) return true;
  }
  return false;
}

static bool corners_match(const Match *match) {
  for (unsigned corner = 0; corner < 4; corner++) {
    Vec3 half = vec_scale(0.5, match->body->shape.size),
         at = carry(match, mat_apply(reflection(corner), half));
    at = vec3(fabs(at.x), fabs(at.y), fabs(at.z));
    if (vec_distance(at, vec_scale(0.5, match->twin->shape.size)) > match->slack) return false;
  }
  return true;
}

static bool shapes_match(const Match *match) {
  const Shape *own = &match->body->shape, *twin = &match->twin->shape;
  double slack = match->slack;
  if (own->kind != twin->kind || own->kind == SHAPE_FILE ||
      fabs(own->radius - twin->radius) > slack || fabs(own->wall - twin->wall) > slack ||
      fabs(own->size.z - twin->size.z) > slack) {
    return false;
  }
  Vec3 origin = carry(match, vec_zero());
  if (own->kind == SHAPE_SPHERE) return vec_norm(origin) <= slack;
  if (vec_radius(vec_sub(carry(match, vec3(0, 0, shape_length(own))), origin)) > slack)
    return false;
  if (own->kind == SHAPE_RACETRACK) return vec_norm(origin) <= slack && corners_match(match);
  return (shape_is_extruded(own) ? fabs(origin.z) : vec_radius(origin)) <= slack &&
         outlines_match(match);
}

static bool materials_match(const Match *match) {
  const Body *body = match->body, *twin = match->twin;
  Mat3 stress = mat_turned(body->stress, reflection(match->image));
  return body->mu_r == twin->mu_r && body->material == twin->material &&
         body->current == twin->current &&
         mat_norm(mat_step(stress, -1, twin->stress)) <= ROUNDING * mat_norm(stress);
}

/* How flux may meet the plane, if a source's reflection is `reflected` and its twin is `found`. */
static unsigned ways_of(Vec3 reflected, Vec3 found) {
  double slack = ROUNDING * vec_norm(found);
  return (vec_distance(reflected, found) <= slack ? ALONG : 0) |
         (vec_norm(vec_add(reflected, found)) <= slack ? ACROSS : 0);
}

static unsigned ways_of_own(const Match *match, Vec3 of_body, Vec3 of_twin) {
  return ways_of(mat_apply(reflection(match->image), mat_apply(match->body->rotation, of_body)),
                 mat_apply(match->twin->rotation, of_twin));
}

static unsigned ways_of_sources(const Match *match) {
  const Body *body = match->body, *twin = match->twin;
  return ways_of_own(match, body->polarization, twin->polarization) &
         ways_of_own(match, vec3(0, 0, body->turns), vec3(0, 0, twin->turns)) &
         ways_of(vec3(body->radial_polarization, 0, 0), vec3(twin->radial_polarization, 0, 0));
}

/* A radial polarization turns about the body's own axis, whatever its shape. */
static bool radial_axes_match(const Match *match) {
  Vec3 up = vec3(0, 0, shape_length(&match->body->shape));
  return match->body->radial_polarization == 0 ||
         vec_radius(carry(match, vec_zero())) + vec_radius(carry(match, up)) <= match->slack;
}

/* A twin in another part would not do: each part's force is found on its own. */
static unsigned ways_of_body(const Scene *scene, Match match) {
  for (match.twin = scene->bodies; match.twin < scene->bodies + scene->body_count; match.twin++) {
    if (match.twin->part == match.body->part && shapes_match(&match) && materials_match(&match) &&
        radial_axes_match(&match)) {
      return ways_of_sources(&match);
    }
  }
  return 0;
}

Mirrors mirrors_find(const Scene *scene) {
  Mirrors mirrors = {.center = bounds_center(scene_bounds(scene))};
  for (unsigned plane = 1; plane <= ALL_MIRRORS && scene->model == MODEL_3D; plane *= 2) {
    if (scene->barred_mirrors & plane) continue;
    unsigned ways =
        ways_of(mat_apply(reflection(plane), scene->applied_field), scene->applied_field);
    for (const Body *body = scene->bodies; body < scene->bodies + scene->body_count && ways;
         body++) {
      ways &= ways_of_body(
          scene, (Match){&mirrors, plane, body, NULL, ROUNDING * shape_length(&body->shape)});
    }
    if (ways) mirrors.planes |= plane;
    if (ways == ACROSS) mirrors.crossed |= plane;
  }
  return mirrors;
}

Mirrors mirrors_shared(Mirrors first, Mirrors second) {
  first.planes &= second.planes & ~(first.crossed ^ second.crossed);
  first.crossed &= first.planes;
  return first;
}

double mirrors_share_of(const Mirrors *mirrors, const Body *body) {
  Vec3 offset = vec_sub(body_centroid(body), mirrors->center);
  double share = 1, slack = 1e3 * ROUNDING * shape_length(&body->shape);
  for (int i = 0; i < 3; i++) {
    if (mirrors->planes >> i & 1) share *= fabs(offset.at[i]) <= slack ? 0.5 : offset.at[i] > 0;
  }
  return share;
}

unsigned mirrors_image_at(const Mirrors *mirrors, Vec3 point) {
  unsigned image = 0;
  for (int i = 0; i < 3; i++) image |= (unsigned)(point.at[i] < mirrors->center.at[i]) << i;
  return image & mirrors->planes;
}

double mirrors_sign(const Mirrors *mirrors, unsigned image) {
  return __builtin_parity(image & mirrors->crossed) ? -1 : 1;
}

Mat3 mirrors_field_map(const Mirrors *mirrors, unsigned image) {
  return mat_step((Mat3){0}, mirrors_sign(mirrors, image), reflection(image));
}
