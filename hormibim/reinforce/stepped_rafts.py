"""A raft or a network of strips whose top steps: its meshes lie in the part that is of one thickness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from hormibim.analysis.forces import MXX, MXY, NX, NXY
from hormibim.design.footings.footing import footing_of
from hormibim.design.job import Job
from hormibim.model.geometry import Frame
from hormibim.model.units import CM
from hormibim.structure.parts import Plate

PROBES = 2000  # over its plan
SLIVERS = 0.02  # of the plan, that may be lower still


def at_least_height(job: Job, plate: Plate) -> tuple[Job, Plate] | None:
    """The slab that all of it contains, under the forces of the whole. None if there is no such slab."""
    step = np.sqrt(plate.outline.area / PROBES)
    left, bottom, right, top = plate.outline.bounds
    x, y = np.meshgrid(np.arange(left + step / 2, right, step), np.arange(bottom + step / 2, top, step))
    heights = footing_of(job, plate).height_at(np.stack([x, y], axis=-1)[shapely.contains_xy(plate.outline, x, y)])
    height = float(np.quantile(heights, SLIVERS, method="lower"))
    if not job.code.punching.least_height_for_steel <= height < plate.thickness - CM:
        return None
    drop, forces = (plate.thickness - height) / 2, job.forces.plates[plate.name]
    values = forces.values.copy()
    values[..., MXX : MXY + 1] -= drop * values[..., NX : NXY + 1]
    plates = {**job.forces.plates, plate.name: replace(forces, values=values)}
    lower = replace(plate, frame=Frame(plate.frame.to_world([0, 0, -drop]), plate.frame.axes), thickness=height)
    return replace(job, forces=replace(job.forces, plates=plates)), lower
