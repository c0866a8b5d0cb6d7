#include "core/wires.h"

enum { CIRCLE_STEPS = 48 };

typedef struct {
  const Body *body;
  WireVisitor *visit;
  void *context;
} Pen;

static void line(const Pen *pen, Vec3 from, Vec3 to) {
  pen->visit(pen->context, body_to_world(pen->body, from), body_to_world(pen->body, to));
}

static void circle(const Pen *pen, Vec3 center, int axis, double radius) {
  Vec3 last = center;
  for (int i = 0; i <= CIRCLE_STEPS && radius > 0; i++) {
    Vec3 next = vec_step(center, radius,
                         mat_apply(mat_rotation(vec_axis(axis), 2 * PI * i / CIRCLE_STEPS),
                                   vec_axis((axis + 1) % 3)));
    if (i) line(pen, last, next);
    last = next;
  }
}

static void racetrack(const Pen *pen, const Shape *shape) {
  for (int rim = 0; rim < 4; rim++) {
    double inset = rim % 2 * shape->wall, radius = fmax(shape->radius - inset, 0);
    Vec3 last = vec_zero();
    for (int i = 0; i <= CIRCLE_STEPS; i++) {
      double angle = 2 * PI * (i + 0.5) / CIRCLE_STEPS, x = cos(angle), y = sin(angle);
      Vec3 next = vec3(copysign(shape->size.x / 2 - inset - radius, x) + radius * x,
                       copysign(shape->size.y / 2 - inset - radius, y) + radius * y,
                       shape->size.z / (rim < 2 ? 2 : -2));
      if (i) line(pen, last, next);
      if (rim == 0 && i % (CIRCLE_STEPS / 4) == CIRCLE_STEPS / 8) {
        line(pen, next, vec3(next.x, next.y, -next.z));
      }
      last = next;
    }
  }
}

void body_wires(const Body *body, WireVisitor *visit, void *context) {
  const Shape *shape = &body->shape;
  Pen pen = {body, visit, context};
  for (int axis = 0; axis < 3 && shape->kind == SHAPE_SPHERE; axis++) {
    circle(&pen, vec_zero(), axis, shape->radius);
  }
  if (shape->kind == SHAPE_RACETRACK) racetrack(&pen, shape);
  for (int i = 0; shape->kind == SHAPE_FILE && i < shape->solid->edges.count; i++) {
    line(&pen, shape->solid->edges.items[i].corners[0], shape->solid->edges.items[i].corners[1]);
  }
  for (int i = 0; i < shape->outline.count; i++) {
    Vec2 a = shape->outline.corners[i], b = polygon_corner(&shape->outline, i + 1);
    if (shape_is_extruded(shape)) {
      double z = shape->size.z / 2;
      line(&pen, vec3(a.x, a.y, z), vec3(b.x, b.y, z));
      line(&pen, vec3(a.x, a.y, -z), vec3(b.x, b.y, -z));
      line(&pen, vec3(a.x, a.y, -z), vec3(a.x, a.y, z));
      continue;
    }
    circle(&pen, vec3(0, 0, a.y), 2, a.x);
    for (int quarter = 0; quarter < 4 && !shape->endless && a.y != b.y && a.x + b.x > 0;
         quarter++) {
      Mat3 turn = mat_rotation(vec_axis(2), quarter * PI / 2);
      line(&pen, mat_apply(turn, vec3(a.x, 0, a.y)), mat_apply(turn, vec3(b.x, 0, b.y)));
    }
  }
}
