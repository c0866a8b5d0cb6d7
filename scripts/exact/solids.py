"""Boxes, cylinders and spheres in 3-D: their fields, and the force between two of them."""
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Callable, Iterator

import numpy as np
from scipy.special import elliprf, elliprj, roots_legendre

Array = Any  # numpy arrays; points and vectors have their three components last
Patch = Callable[[Array, Array], tuple[Array, Array]]  # (u, v) in [0, 1]^2 -> point, area vector
MU0 = 4e-7 * np.pi


def rotation(axis: Array, degrees: float) -> Array:
    k = np.cross(np.eye(3), np.asarray(axis) / np.linalg.norm(axis))
    angle = np.radians(degrees)
    return np.eye(3) + np.sin(angle) * k + (1 - np.cos(angle)) * k @ k


def norm(vectors: Array) -> Array:
    return np.linalg.norm(vectors, axis=-1)


@dataclass
class Solid:
    """`half` holds the half lengths. A cylinder that acts as a source is polarized along z."""

    shape: str
    half: Array
    polarization: Array
    center: Array = field(default_factory=lambda: np.zeros(3))
    axis: Array = field(default_factory=lambda: np.array([0.0, 0.0, 1.0]))
    degrees: float = 0.0
    mu_r: float = 1.0
    ampere_turns: float = 0.0  # a coil that fills the cylinder from the bore outward
    bore: float = 0.0  # its inner radius

    @property
    def turn(self) -> Array:
        return rotation(self.axis, self.degrees)

    def to_own(self, points: Array) -> Array:
        return (points - self.center) @ self.turn

    def overhang(self, points: Array) -> Array:
        """How far the points lie beyond each pair of faces; negative between them."""
        own = self.to_own(points)
        if self.shape == "box":
            return np.abs(own) - self.half
        if self.shape == "sphere":
            return norm(own)[..., None] - self.half[0]
        return np.stack([norm(own[..., :2]), np.abs(own[..., 2])], -1) - self.half[1:]

    def distance(self, points: Array) -> Array:
        beyond = self.overhang(points)
        return norm(np.maximum(beyond, 0)) + np.minimum(beyond.max(-1), 0)

    def singular_distance(self, points: Array) -> Array:
        """To the nearest place where the outside field, continued inward, is singular."""
        if self.shape == "sphere":
            return norm(points - self.center)
        if self.ampere_turns:
            return self.distance(points)
        beyond = np.sort(self.overhang(points), -1)
        return np.hypot(norm(beyond[..., -2:]), norm(np.maximum(beyond[..., :-2], 0)))

    def patches(self) -> Iterator[Patch]:
        """The surface, in the solid's own frame."""
        if self.shape == "box":
            for normal, side in product(range(3), (-1, 1)):
                yield box_face(self.half, normal, side)
        elif self.shape == "sphere":
            yield sphere_surface(self.half[0])
        else:
            yield cylinder_wall(self.half)
            yield cylinder_end(self.half, 1)
            yield cylinder_end(self.half, -1)


def box_face(half: Array, normal: int, side: int) -> Patch:
    def patch(u: Array, v: Array) -> tuple[Array, Array]:
        point = np.roll(np.stack([side + 0 * u, 2 * u - 1, 2 * v - 1], -1), normal, -1) * half
        return point, 0 * point + side * np.eye(3)[normal] * 4 * half.prod() / half[normal]

    return patch


def around(u: Array) -> Array:
    return np.stack([np.cos(2 * np.pi * u), np.sin(2 * np.pi * u), 0 * u], -1)


def sphere_surface(radius: float) -> Patch:
    def patch(u: Array, v: Array) -> tuple[Array, Array]:
        sine = np.sin(np.pi * v)[..., None]
        outward = sine * around(u) + np.cos(np.pi * v)[..., None] * np.eye(3)[2]
        return radius * outward, 2 * np.pi**2 * radius**2 * sine * outward

    return patch


def cylinder_wall(half: Array) -> Patch:
    def patch(u: Array, v: Array) -> tuple[Array, Array]:
        point = half[0] * around(u) + (2 * v - 1)[..., None] * np.eye(3)[2] * half[2]
        return point, 4 * np.pi * half[0] * half[2] * around(u)

    return patch


def cylinder_end(half: Array, side: int) -> Patch:
    def patch(u: Array, v: Array) -> tuple[Array, Array]:
        up = side * np.eye(3)[2]
        r = half[0] * v[..., None]
        return r * around(u) + half[2] * up, 2 * np.pi * half[0] * r * up

    return patch


def charges(solid: Solid, clearance: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Gauss points and their charges (Wb), on tiles smaller than their clearance."""
    nodes, weights = roots_legendre(10)
    du, dv = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
    points, amounts = [], []
    for patch in solid.patches():
        u, v = (grid.ravel() for grid in np.meshgrid(np.arange(1, 8, 2) / 8, [0.25, 0.75]))
        half_u, half_v = 1 / 8, 1 / 4
        while len(u):
            own, area = patch(u[:, None] + half_u * du, v[:, None] + half_v * dv)
            world = own @ solid.turn.T + solid.center
            middle = world.mean(1)
            fine = 2.2 * norm(world - middle[:, None]).max(1) < clearance(middle)
            weight = half_u * half_v * np.outer(weights, weights).ravel()
            points.append(world[fine].reshape(-1, 3))
            amounts.append((area[fine] @ solid.polarization * weight).ravel())
            half_u, half_v = half_u / 2, half_v / 2
            u = (u[~fine, None] + half_u * np.array([-1, -1, 1, 1])).ravel()
            v = (v[~fine, None] + half_v * np.array([-1, 1, -1, 1])).ravel()
    charged = np.concatenate(amounts) != 0
    return np.concatenate(points)[charged], np.concatenate(amounts)[charged]


def box_field(half: Array, polarization: Array, points: Array) -> Array:
    """mu0 H of the charged rectangles."""
    total = np.zeros_like(points)
    for shift in range(3):
        for signs in product((-1, 1), repeat=3):
            w, u, v = np.roll(points - np.array(signs) * half, -shift, -1).T
            corner = [
                np.arctan(u * v / (w * np.sqrt(u * u + v * v + w * w))),
                -np.arcsinh(v / np.hypot(u, w)),
                -np.arcsinh(u / np.hypot(v, w)),
            ]
            total += np.prod(signs) * polarization[shift] * np.roll(np.stack(corner, -1), shift, -1)
    return total / (4 * np.pi)


def cylinder_field(half: Array, polarization: float, points: Array) -> Array:
    """B of the equivalent solenoid (Derby and Olbert, 2010), through Carlson's integrals."""

    def cel(kc: Array, p: Array, c: float, s: Array) -> Array:
        return c * elliprf(0, kc**2, 1) + (s - p * c) * elliprj(0, kc**2, 1, p) / 3

    a, r = half[0], np.maximum(norm(points[:, :2]), 1e-300)
    gamma = (a - r) / (a + r)
    radial, axial = np.zeros_like(r), np.zeros_like(r)
    for side in (1, -1):
        z = points[:, 2] + side * half[2]
        far = np.hypot(z, a + r)
        kc = np.hypot(z, a - r) / far
        radial += side * a / far * cel(kc, 1.0, 1, -1.0)
        axial += side * z / far * cel(kc, gamma**2, 1, gamma) * a / (a + r)
    return polarization / np.pi * np.column_stack([(radial / r)[:, None] * points[:, :2], axial])


def coil_field(coil: Solid, points: Array) -> Array:
    """B outside a thick coil's hull, as that of many thin solenoids."""
    nodes, weights = roots_legendre(8)
    wall, clearance = coil.half[0] - coil.bore, coil.distance(points).min()
    panels = int(wall / clearance) + 2
    radii = coil.bore + wall * (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels
    strengths = MU0 * coil.ampere_turns / (2 * coil.half[2]) * np.tile(weights / 2 / panels, panels)
    return (
        sum(
            cylinder_field(np.array([radius, radius, coil.half[2]]), strength, coil.to_own(points))
            for radius, strength in zip(radii, strengths)
        )
        @ coil.turn.T
    )


def dipole_field(moment: Array, offsets: Array) -> Array:
    """B of a dipole; the moment is polarization times volume."""
    r = norm(offsets)[:, None]
    return (3 * offsets * (offsets @ moment)[:, None] / r**2 - moment) / (4 * np.pi * r**3)


def field_of_charges(at: Array, amounts: Array, points: Array) -> Array:
    offsets = (point - at for point in points)
    return np.array([(amounts / norm(d) ** 3) @ d for d in offsets]) / (4 * np.pi)


def flux_density(solid: Solid, points: Array) -> Array:
    """B at world points, inside or outside."""
    own, inside = solid.to_own(points), (solid.distance(points) < 0)[:, None]
    if solid.ampere_turns:
        return coil_field(solid, points)
    if solid.shape == "sphere":
        outside = dipole_field(solid.polarization * 4 * np.pi / 3 * solid.half[0] ** 3, own)
        b = np.where(inside, 2 / 3 * solid.polarization, outside)
    elif norm(own).min() > 12 * norm(solid.half):  # the closed forms cancel badly far away
        return field_of_charges(
            *charges(solid, lambda middle: np.full(len(middle), np.inf)), points
        )
    elif solid.shape == "cylinder" and solid.polarization[:2].any():
        sheet = charges(solid, lambda middle: norm(middle[:, None] - points).min(1))
        return field_of_charges(*sheet, points) + inside * (solid.turn @ solid.polarization)
    elif solid.shape == "box":
        b = box_field(solid.half, solid.polarization, own) + inside * solid.polarization
    else:
        b = cylinder_field(solid.half, solid.polarization[2], own)
    return b @ solid.turn.T


def soft_sphere_wrench(magnet: Solid, soft: Solid) -> tuple[Array, Array]:
    """Force on a soft sphere beside a magnetized one, from the multipole series of the energy."""
    offset = soft.center - magnet.center
    d = norm(offset)
    moment = magnet.turn @ magnet.polarization * 4 * np.pi / 3 * magnet.half[0] ** 3
    along = moment @ offset / d
    across = moment - along * offset / d
    n = np.arange(1, 3000)
    response = n * (soft.mu_r - 1) / (n * soft.mu_r + n + 1) * (soft.half[0] / d) ** (2 * n + 1)
    response /= 4 * np.pi * MU0 * d**4
    axial, transverse = response * (n + 1) ** 2, response * n * (n + 1) / 2
    pull = ((n + 2) * (axial * along**2 + transverse * (across @ across))).sum()
    return -pull * offset / d + (axial - transverse).sum() * along * across, np.zeros(3)


def wrench(source: Solid, target: Solid) -> tuple[Array, Array]:
    """Force on the target, and torque about its centre."""
    if target.mu_r != 1:
        return soft_sphere_wrench(source, target)
    points, amounts = charges(target, source.singular_distance)
    forces = amounts[:, None] * flux_density(source, points) / MU0
    return forces.sum(0), np.cross(points - target.center, forces).sum(0)
