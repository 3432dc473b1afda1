"""Prints the table of docs/performance.md: `python -m benchmarks [LINE …]`. Run it on an idle machine."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.processes import ROOT, design_tower, python

START_REPEATS = 15
BATCH_MODELS = 6
SAME_MESH = "[analysis]\nmesh_m = 1"  # by default, the larger building alone would be given a coarser one


class Line(NamedTuple):
    work: str
    peer: str
    ours: float
    theirs: float
    result: str
    target: str
    met: bool


def faster(work: str, peer: str, ours: float, theirs: float, times: float) -> Line:
    return Line(
        work, peer, ours, theirs, f"{theirs / ours:.3g}× as fast", f"at least {times:g}×", theirs >= times * ours
    )


def no_longer(work: str, peer: str, ours: float, theirs: float, times: float) -> Line:
    return Line(
        work, peer, ours, theirs, f"{ours / theirs:.3g}× the time", f"at most {times:g}×", ours <= times * theirs
    )


def also(line: Line, figure: float, most: float, unit: str) -> Line:
    result, target = f"{line.result}, {figure:.3g} {unit}", f"{line.target}, at most {most:g} {unit}"
    return line._replace(result=result, target=target, met=line.met and figure <= most)


def measured(module: str) -> Any:
    """Imported late: a line that is not asked for does not need its peer installed."""
    return import_module(f"benchmarks.{module}").measure()


def whole_job() -> Iterator[Line]:
    ours, on_one_core, peer = measured("whole_job")
    line = faster("the whole job, IFC in to every output", "PyNite, the analysis alone (1 m mesh)", ours, peer, 1)
    yield line._replace(result=f"{line.result} ({peer / on_one_core:.2f}× on one core)")


def analysis() -> Iterator[Line]:
    ours, peer = measured("analysis")[:2]
    yield faster("analysis, same mesh", "OpenSeesPy, its best sparse solver", ours, peer, 1)


def sections() -> Iterator[Line]:
    ours, peer = measured("sections")
    yield faster("10,000 N–M capacities", "structuralcodes, its faster integrator", ours, peer, 100)


def writing() -> Iterator[Line]:
    ours, peer, size = measured("writing")
    yield also(
        faster("writing bars", "one product a bar, by `ifcopenshell.api`", ours, peer, 20), size, 400, "bytes a bar"
    )


def scaling() -> Iterator[Line]:
    with TemporaryDirectory() as folder:
        small, large = (design_tower(Path(folder), bays=bays, settings=SAME_MESH) for bays in (5, 16))
    work, peer = "ten times the floor area (16×16 bays, 1 m mesh)", "the building itself, on that mesh"
    line = no_longer(work, peer, large.seconds, small.seconds, 15)
    yield also(line, large.gigabytes, 8, "GB")


def start() -> Iterator[Line]:
    section = ROOT / "samples/members/section.toml"
    commands = (("-c", "import numpy"), ("-m", "hormibim", "--help"), ("-m", "hormibim", "calc", section))
    rounds = [[python(*command).seconds for command in commands] for _ in range(START_REPEATS)]
    numpy, helped, calculated = map(min, zip(*rounds, strict=True))
    yield no_longer("`hormibim --help`", '`python -c "import numpy"`', helped, numpy, 2)
    yield no_longer("`calc` on a section", '`python -c "import numpy"`', calculated, numpy, 6)


def batch() -> Iterator[Line]:
    with TemporaryDirectory() as folder:
        models = Path(folder, "models")
        models.mkdir()
        for number in range(BATCH_MODELS):
            shutil.copy(ROOT / "samples/building.ifc", models / f"{number}.ifc")
        two, one = (
            python("-m", "hormibim", "batch", models, "--out", Path(folder, str(cores)), "-q", cores=cores).seconds
            for cores in (2, 1)
        )
    yield faster(f"batch of {BATCH_MODELS} samples on two cores", "one core", two, one, 1.7)


LINES: dict[str, Callable[[], Iterator[Line]]] = {
    each.__name__: each for each in (whole_job, analysis, sections, writing, scaling, start, batch)
}


def main(names: list[str]) -> int:
    if not set(names) <= LINES.keys():
        print(f"The lines are {', '.join(LINES)}.", file=sys.stderr)
        return 2
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start\n")
    print("| work | peer | ours (s) | peer (s) | result | target | met |\n" + "| --- " * 7 + "|")
    met = True
    for line in (line for name in names or LINES for line in LINES[name]()):
        cells = (*line[:2], f"{line.ours:.3g}", f"{line.theirs:.3g}", line.result, line.target)
        print(f"| {' | '.join(cells)} | {'yes' if line.met else 'NO'} |", flush=True)
        met &= line.met
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
