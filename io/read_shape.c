#include "io/read_shape.h"

#include <string.h>

#include "core/memory.h"

static const char *const KEYS_OF_SHAPE[][5] = {
    [SHAPE_BOX] = {"size"},
    [SHAPE_CYLINDER] = {"radius", "diameter", "inner_radius", "height"},
    [SHAPE_SPHERE] = {"radius", "diameter"},
    [SHAPE_PRISM] = {"outline", "height"},
    [SHAPE_REVOLVE] = {"outline"}};

static bool reject_other_shapes_keys(const Reader *reader, const Node *body, ShapeKind kind) {
  for (const char *const *key = KEYS(SHAPE_KEYS) + 1; *key; key++) {
    const char *const *own = KEYS_OF_SHAPE[kind];
    while (*own && strcmp(*own, *key) != 0) own++;
    Entry entry = entry_of(body, *key);
    if (entry.node && !*own) {
      return FAIL_AT(reader->error, entry.origin, "a %s has no '%s'; remove it, and give '%s'", shape_name(kind), *key, KEYS_OF_SHAPE[kind][0]);
    }
  }
  return true;
}

static bool read_radius(const Reader *reader, const Node *body, double *radius) {
  Entry given = entry_of(body, "radius"), diameter = entry_of(body, "diameter");
  if (!reject_both(reader, given, diameter) || !read_positive(reader, diameter.node ? diameter : given, QUANTITY_LENGTH, radius)) return false;
  if (diameter.node) *radius /= 2;
  return true;
}

/* A planar model checks a height if there is one, and uses the depth. */
static bool read_height(const Reader *reader, Entry entry, double depth, double *height) {
  bool planar = reader->model == MODEL_PLANAR;
  if ((entry.node || !planar) && !read_positive(reader, entry, QUANTITY_LENGTH, height)) return false;
  if (planar) *height = depth;
  return true;
}

static bool read_box(const Reader *reader, const Node *body, double depth, Shape *shape) {
  Entry entry = entry_of(body, "size");
  Vec3 size;
  if (!read_vector(reader, entry, QUANTITY_LENGTH, &size)) return false;
  for (int i = 0; i < entry.node->count; i++) {
    if (!read_positive(reader, entry_item(entry, i), QUANTITY_LENGTH, &size.at[i])) return false;
  }
  if (reader->model == MODEL_PLANAR) size.z = depth;
  *shape = shape_box(size);
  return true;
}

static bool read_cylinder(const Reader *reader, const Node *body, double depth, Shape *shape) {
  double radius, height, inner = 0;
  Entry bore = entry_of(body, "inner_radius");
  if (!read_radius(reader, body, &radius) || !read_height(reader, entry_of(body, "height"), depth, &height) ||
      (bore.node && !read_number(reader, bore, QUANTITY_LENGTH, &inner))) {
    return false;
  }
  if (inner < 0 || inner >= radius) {
    double unit = reader->evaluator->length_unit;
    return FAIL_AT(reader->error, bore.origin, "'inner_radius' is %g; give a value from 0 to below the radius, %g", inner / unit, radius / unit);
  }
  *shape = shape_cylinder(radius, inner, height);
  return true;
}

static bool read_corners(const Reader *reader, Entry entry, bool revolved, Polygon *outline) {
  for (int i = 0; i < entry.node->count; i++) {
    Entry pair = entry_item(entry, i);
    Vec2 corner;
    if (pair.node->kind != NODE_LIST || pair.node->count != 2) {
      return FAIL_AT(reader->error, pair.origin, "corner %d of 'outline' is not a pair; write %s", i + 1, revolved ? "[r, z]" : "[x, y]");
    }
    if (!read_number(reader, entry_item(pair, 0), QUANTITY_LENGTH, &corner.x) || !read_number(reader, entry_item(pair, 1), QUANTITY_LENGTH, &corner.y)) return false;
    if (revolved && corner.x < 0) {
      return FAIL_AT(reader->error, pair.origin, "corner %d of 'outline' has a negative radius; keep r at 0 or above", i + 1);
    }
    const Vec2 *first = outline->corners;
    bool closes = i > 0 && i == entry.node->count - 1 && corner.x == first->x && corner.y == first->y;
    if (!closes) outline->corners[outline->count++] = corner;
  }
  return (outline->count >= 3 && polygon_is_simple(outline)) ||
         FAIL_AT(reader->error, entry.origin, "'outline' crosses or touches itself, or encloses nothing; list three or more corners in order around it");
}

static bool read_outlined(const Reader *reader, const Node *body, double depth, bool revolved, Shape *shape) {
  Entry entry = entry_of(body, "outline");
  double height = 0;
  if (!read_list(reader, entry, "[[0, 0], [4, 0], [0, 3]]")) return false;
  if (entry.node->count > MAX_OUTLINE_CORNERS) {
    return FAIL_AT(reader->error, entry.origin, "'outline' has more than the limit of %d corners; simplify it", MAX_OUTLINE_CORNERS);
  }
  if (!revolved && !read_height(reader, entry_of(body, "height"), depth, &height)) return false;
  Polygon outline = {NEW(Vec2, entry.node->count), 0};
  if (!read_corners(reader, entry, revolved, &outline)) {
    free(outline.corners);
    return false;
  }
  *shape = revolved ? shape_revolve(outline) : shape_prism(outline, height);
  return true;
}

static bool read_kind(const Reader *reader, const Node *body, double depth, ShapeKind kind, Shape *shape) {
  if (kind == SHAPE_BOX) return read_box(reader, body, depth, shape);
  if (kind == SHAPE_CYLINDER) return read_cylinder(reader, body, depth, shape);
  if (kind != SHAPE_SPHERE) return read_outlined(reader, body, depth, kind == SHAPE_REVOLVE, shape);
  double radius;
  if (!read_radius(reader, body, &radius)) return false;
  *shape = shape_sphere(radius);
  return true;
}

bool read_shape(const Reader *reader, const Node *body, double depth, Shape *shape) {
  const char *names[COUNT_OF(KEYS_OF_SHAPE) + 1] = {NULL};
  for (int i = 0; i < COUNT_OF(KEYS_OF_SHAPE); i++) names[i] = shape_name((ShapeKind)i);
  int kind;
  if (!read_choice(reader, entry_of(body, "shape"), names, &kind) || !reject_other_shapes_keys(reader, body, (ShapeKind)kind) ||
      !read_kind(reader, body, depth, (ShapeKind)kind, shape)) {
    return false;
  }
  shape->endless = reader->model == MODEL_PLANAR;
  return true;
}
