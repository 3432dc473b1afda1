"""IFC in to every output, with the default 0.5 m mesh; beside PyNite's analysis alone, one load case on a 1 m mesh."""

from __future__ import annotations

import time
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from Pynite import FEModel3D

from benchmarks.processes import design_tower
from samples import tower

STOREYS, BAYS = 10, 5
STEP = round(tower.BAY)  # nodes are a metre apart
SIDE = BAYS * STEP
PRESSURE = 9e3  # Pa
ROUNDS = 3


def measure() -> tuple[float, float, float]:
    """Our seconds on every core and on one, and the peer's: the best of a few rounds, in which they take turns."""
    with TemporaryDirectory() as folder:
        ours = partial(design_tower, Path(folder), STOREYS, BAYS)
        rounds = [(ours().seconds, ours(cores=1).seconds, _peer_seconds()) for _ in range(ROUNDS)]
    on_all, on_one, peer = map(min, zip(*rounds, strict=True))
    return on_all, on_one, peer


def _peer_seconds() -> float:
    model = _peer_model()
    start = time.perf_counter()
    model.analyze_linear(check_stability=False)
    peer = time.perf_counter() - start
    carried = sum(node.RxnFZ["Combo 1"] for node in model.nodes.values())
    assert abs(abs(carried) / (PRESSURE * SIDE**2 * STOREYS) - 1) < 1e-6
    return peer


def _peer_model() -> FEModel3D:
    model = FEModel3D()
    model.add_material("concrete", 28.6e9, 11.9e9, 0.2, 0)
    sections = {(side, side) for side in map(tower.column_side, range(1, STOREYS + 1))} | {(tower.WIDTH, tower.DEPTH)}
    for b, h in sections:
        model.add_section(f"{b}x{h}", b * h, b * h**3 / 12, h * b**3 / 12, 0.17 * h * b**3)
    columns = list(product(range(0, SIDE + 1, STEP), repeat=2))
    for x, y in columns:
        model.def_support(model.add_node(f"{x},{y},0", x, y, 0), *[True] * 6)
    for floor in range(1, STOREYS + 1):
        for x, y in product(range(SIDE + 1), repeat=2):
            model.add_node(f"{x},{y},{floor}", x, y, floor * tower.STOREY)
        side = tower.column_side(STOREYS - floor + 1)
        ends = [((x, y, floor - 1), (x, y, floor), f"{side}x{side}") for x, y in columns]
        for at in range(0, SIDE + 1, STEP):
            beam = f"{tower.WIDTH}x{tower.DEPTH}"
            ends += [((0, at, floor), (SIDE, at, floor), beam), ((at, 0, floor), (at, SIDE, floor), beam)]
        for start, end, section in ends:
            model.add_member(f"{start}{end}", "{},{},{}".format(*start), "{},{},{}".format(*end), "concrete", section)
        for x, y in product(range(SIDE), repeat=2):
            corners = (f"{x + i},{y + j},{floor}" for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
            model.add_quad_surface_pressure(
                model.add_quad(f"{x},{y},{floor}", *corners, tower.SLAB, "concrete"), PRESSURE
            )
    return model
