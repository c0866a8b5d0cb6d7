"""The planar counterparts, in complex numbers: a box is its rectangle, a cylinder its circle."""
from typing import Iterator

import numpy as np
from scipy.special import roots_legendre

from exact.solids import MU0, Array, Solid


def as_complex(vector: Array) -> complex:
    return complex(vector[0], vector[1])


def sides(solid: Solid) -> Iterator[tuple[complex, complex, float]]:
    """A rectangle's sides, anticlockwise, each with its charge density in T."""
    turn, half = as_complex(solid.turn[:, 0]), as_complex(solid.half)
    corners = [half, -half.conjugate(), -half, half.conjugate()]
    for start, end in zip(corners, corners[1:] + corners[:1]):
        normal = -1j * (end - start) / abs(end - start)
        density = (as_complex(solid.polarization) * normal.conjugate()).real
        center = as_complex(solid.center)
        yield center + turn * start, center + turn * end, density


def field(solid: Solid, z: Array) -> Array:
    """mu0 (Hx + i Hy) of a magnet or a round conductor; outside only, for a circle."""
    if solid.ampere_turns:
        return 1j * MU0 * solid.ampere_turns / (2 * np.pi * np.conj(z - as_complex(solid.center)))
    if solid.shape == "cylinder":
        polarization = as_complex(solid.turn @ solid.polarization)
        return np.conj(
            polarization * solid.half[0] ** 2 / (2 * (z - as_complex(solid.center)) ** 2)
        )
    return np.conj(
        sum(
            density * abs(end - start) / (end - start) * np.log((z - start) / (z - end))
            for start, end, density in sides(solid)
        )
        / (2 * np.pi)
    )


def induced_field(magnet: Solid, soft: Solid, z: Array) -> Array:
    """What a soft circle adds outside itself, by the circle theorem."""
    center, radius = as_complex(soft.center), soft.half[0]
    mirrored = center + radius**2 / np.conj(z - center)
    contrast = (soft.mu_r - 1) / (soft.mu_r + 1)
    return contrast * np.conj(field(magnet, mirrored) * radius**2 / (z - center) ** 2)


def charges(solid: Solid) -> tuple[Array, Array]:
    """Points and their charges per depth, dense enough for gaps of a hundredth of the size."""
    nodes, weights = roots_legendre(8)
    panels = 600
    t = ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel()
    dt = np.tile(weights / 2 / panels, panels)
    if solid.shape == "cylinder":
        outward = np.exp(2j * np.pi * t)
        density = (as_complex(solid.turn @ solid.polarization) * np.conj(outward)).real
        radius = solid.half[0]
        return as_complex(solid.center) + radius * outward, density * 2 * np.pi * radius * dt
    return (
        np.concatenate([start + t * (end - start) for start, end, _ in sides(solid)]),
        np.concatenate([density * abs(end - start) * dt for start, end, density in sides(solid)]),
    )


def wrench(source: Solid, target: Solid, depth: float) -> tuple[Array, Array]:
    """Force on the target, and torque about its centre."""
    if target.mu_r == 1:
        z, amounts = charges(target)
        forces = amounts * field(source, z) * depth / MU0
    else:  # the opposite of what the soft circle does to the magnet
        z, amounts = charges(source)
        forces = -amounts * induced_field(source, target, z) * depth / MU0
    force, torque = forces.sum(), (np.conj(z - as_complex(target.center)) * forces).imag.sum()
    return np.array([force.real, force.imag, 0]), np.array([0, 0, torque])
