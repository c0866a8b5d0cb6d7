"""The benchmark's four cases in NGSolve: a scalar potential, and the force by virtual work.

Usage: ngsolve_peer.py CASE SETTINGS, the latter as JSON; see Settings. Prints the force in newtons,
the number of unknowns and the seconds spent after the imports. Lengths are in millimetres, and the
potential is mu0 times the usual one, so that its gradient is in tesla.
"""

import json
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import ngsolve as ng
from netgen import occ

MU0 = 4e-7 * math.pi
Vector = tuple[float, float, float]


@dataclass
class Block:
    size: Vector
    center: Vector
    polarization: Vector = (0, 0, 0)
    mu_r: Optional[float] = 1  # None for the saturating steel


@dataclass
class Model:
    blocks: list[Block]  # the force is on the first
    mirrors: dict[int, bool]  # for each axis with a plane: whether the potential is zero on it


@dataclass
class Settings:
    order: int
    size: float  # of the cells on the first block
    layers: int  # of geometric refinement toward the edges
    solver: str = "bddc"  # or "cholesky"; both after static condensation
    grading: float = 0.7
    shrink: float = 0.2  # of each layer
    plateau: float = 0.2  # the share of the virtual motion's range that is held rigid at each end
    all_edges: bool = True  # else the first block's alone
    radius: float = 600  # of the air
    accuracy: float = 1e-5  # of the conjugate gradients


CUBE, BAR = (10, 10, 10), (12.5, 12.5, 25)
MODELS = {
    "cubes": Model(
        [Block(CUBE, (0, 5, 20), (0, 0, -1.41)), Block(CUBE, (0, 0, 0), (0, 0, 1.41))], {0: False}
    ),
    "spring": Model(
        [Block(BAR, (0, 0, 5), (1.39, 0, 0)), Block(BAR, (12.85, 0, 0), (0, 0, -1.39))],
        {0: True, 1: False},
    ),
    "cube-on-plate": Model(
        [Block(CUBE, (0, 0, 6), (0, 0, 1.3), 1.05), Block((30, 30, 5), (0, 0, -3.5), mu_r=1000)],
        {0: False, 1: False},
    ),
    "saturated-plate": Model(
        [Block(CUBE, (3, 2, 5.5), (0, 0, 1.3), 1.05), Block((40, 40, 2), (0, 0, -1), mu_r=None)], {}
    ),
}


def build_mesh(model: Model, settings: Settings) -> Any:
    far = settings.radius
    space = occ.Box(tuple(0 if i in model.mirrors else -far for i in range(3)), (far, far, far))
    space.faces.name = "zero"
    for axis, grounded in model.mirrors.items():
        space.faces.Min((occ.X, occ.Y, occ.Z)[axis]).name = "zero" if grounded else "mirror"
    solids = []
    for number, block in enumerate(model.blocks):
        low = [c - s / 2 for c, s in zip(block.center, block.size)]
        high = [c + s / 2 for c, s in zip(block.center, block.size)]
        solid = occ.Box(tuple(low), tuple(high))
        solid.faces.name = f"skin{number}"
        if number == 0 or settings.all_edges:
            solid.edges.hpref = 1
        solid = solid * space
        solid.solids.name = f"block{number}"
        solid.solids.maxh = settings.size * max(block.size) / max(model.blocks[0].size)
        solids.append(solid)
    air = space - occ.Glue(solids)
    air.solids.name = "air"
    geometry = occ.OCCGeometry(occ.Glue([air, *solids]))
    quick = {"optsteps3d": 1, "optsteps2d": 1, "parallel_meshing": False, "nthreads": 1}
    mesh = ng.Mesh(geometry.GenerateMesh(grading=settings.grading, **quick))
    if settings.layers:
        mesh.RefineHP(settings.layers, settings.shrink)
    return mesh


def steel_coenergy() -> Any:
    """Of mu0 H. H(B) is Steffen's cubic through the table, as in magref, sampled finely."""
    lines = (Path(__file__).parent / "devices/steel.csv").read_text().splitlines()
    rows = [[float(x) for x in line.split(",")] for line in lines if line[0].isdigit()]
    h, b = zip(*([[0.0, 0.0]] * (rows[0][0] > 0) + rows))
    chords = [(h[i + 1] - h[i]) / (b[i + 1] - b[i]) for i in range(len(b) - 1)]
    slopes = [chords[0]]
    for i in range(1, len(chords)):
        before, after = b[i] - b[i - 1], b[i + 1] - b[i]
        parabola = (chords[i - 1] * after + chords[i] * before) / (before + after)
        slopes.append(min(2 * chords[i - 1], 2 * chords[i], parabola))
    slopes.append(chords[-1])
    fields, fluxes = [], []
    for i, chord in enumerate(chords):
        width = b[i + 1] - b[i]
        for t in (k / 8 for k in range(8)):
            bend = (1 - t) * (slopes[i] - chord) - t * (slopes[i + 1] - chord)
            fields.append(MU0 * (h[i] + width * t * (chord + (1 - t) * bend)))
            fluxes.append(b[i] + t * width)
    fields += [MU0 * h[-1], MU0 * h[-1] + 1e3]
    fluxes += [b[-1], b[-1] + 1e3]
    return ng.BSpline(2, [0, *fields], fluxes).Integrate()


def solve_linear(matrix: Any, load: Any, solution: Any, inverse: Any) -> None:
    load.data += matrix.harmonic_extension_trans * load
    solution.data = inverse * load
    solution.data += matrix.harmonic_extension * solution
    solution.data += matrix.inner_solve * load


def inverse_of(matrix: Any, bddc: Any, accuracy: float) -> Any:
    if bddc is None:
        return matrix.mat.Inverse(matrix.space.FreeDofs(True), inverse="sparsecholesky")
    return ng.CGSolver(matrix.mat, bddc.mat, tol=accuracy, maxiter=500, printrates=False)


def solve_potential(mesh: Any, model: Model, settings: Settings) -> Any:
    space = ng.H1(mesh, order=settings.order, dirichlet="zero")
    u, v = space.TnT()
    names = {f"block{number}": block for number, block in enumerate(model.blocks)}
    mu = mesh.MaterialCF({name: block.mu_r or 0 for name, block in names.items()}, default=1)
    form = ng.BilinearForm(space, symmetric=True, condense=True)
    form += mu * ng.grad(u) * ng.grad(v) * ng.dx
    load = ng.LinearForm(space)
    for name, block in names.items():
        if block.mu_r is None:
            size = ng.sqrt(1e-14 + ng.grad(u) * ng.grad(u))
            form += ng.Variation(steel_coenergy()(size).Compile() * ng.dx(name))
        elif any(block.polarization):
            load += ng.CF(block.polarization) * ng.grad(v) * ng.dx(name)
    bddc = ng.Preconditioner(form, "bddc") if settings.solver == "bddc" else None
    potential = ng.GridFunction(space)
    load.Assemble()
    if all(block.mu_r for block in model.blocks):
        form.Assemble()
        solve_linear(form, load.vec, potential.vec, inverse_of(form, bddc, settings.accuracy))
    else:
        newton(form, bddc, load.vec, potential.vec)
    return potential


def newton(form: Any, bddc: Any, load: Any, potential: Any) -> None:
    """From zero, halving a step until the energy's slope along it has fallen."""
    residual, step, trial = (potential.CreateVector() for _ in range(3))
    whole = ng.BilinearForm(form.space, nonassemble=True)
    for integrator in form.integrators:
        whole += integrator
    first = None
    for _ in range(50):
        whole.Apply(potential, trial)
        residual.data = load - trial
        form.AssembleLinearization(potential)
        trial.data = residual
        solve_linear(form, trial, step, inverse_of(form, bddc, 1e-2))
        drop = ng.InnerProduct(step, residual)
        first = first or drop
        for _ in range(10):
            trial.data = potential + step
            whole.Apply(trial, residual)
            if ng.InnerProduct(step, load) - ng.InnerProduct(step, residual) > -0.5 * drop:
                break
            step *= 0.5
        potential.data = trial
        if drop < 1e-6 * first:
            return


def virtual_work(mesh: Any, model: Model, settings: Settings, potential: Any) -> list[float]:
    """The virtual motion is a first-order harmonic weight: 1 on the first block, else 0."""
    space = ng.H1(mesh, order=1, dirichlet="skin.*")
    u, v = space.TnT()
    form = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, symmetric=True).Assemble()
    weight = ng.GridFunction(space)
    for element in mesh.Materials("block0").Elements():
        for vertex in element.vertices:
            weight.vec[vertex.nr] = 1
    free = space.FreeDofs() & ~space.GetDofs(mesh.Materials("block.*"))
    weight.vec.data -= form.mat.Inverse(free, inverse="sparsecholesky") * (form.mat * weight.vec)
    values = weight.vec.FV().NumPy()
    values[:] = ((values - settings.plateau) / (1 - 2 * settings.plateau)).clip(0, 1)
    b, slope = ng.grad(potential), ng.grad(weight)
    stress = ((b * b) / 2 * slope - (b * slope) * b).Compile()
    force = ng.Integrate(
        stress, mesh, order=2 * settings.order - 2, definedon=mesh.Materials("air")
    )
    images = 2 ** len(model.mirrors)
    return [0 if i in model.mirrors else images * force[i] * 1e-6 / MU0 for i in range(3)]


def main() -> None:
    start = time.perf_counter()
    model, settings = MODELS[sys.argv[1]], Settings(**json.loads(sys.argv[2]))
    ng.SetNumThreads(1)
    ng.SetHeapSize(10**8)
    mesh = build_mesh(model, settings)
    potential = solve_potential(mesh, model, settings)
    force = virtual_work(mesh, model, settings, potential)
    seconds = time.perf_counter() - start
    print(json.dumps({"force": force, "unknowns": potential.space.ndof, "seconds": seconds}))


if __name__ == "__main__":
    main()
