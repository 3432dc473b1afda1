"""The reinforcement of slabs and rafts: a plan of each face, with details of punching steel and openings."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.packing import compacted
from hormibim.drafting.paper.view import Panel, rows, stack
from hormibim.drafting.space.cutting import merged
from hormibim.drafting.space.floors import is_level, top_of
from hormibim.drafting.space.footings import is_on_side
from hormibim.drafting.space.likeness import Likeness, coarse, grouped, polygon_key
from hormibim.drafting.space.openings import is_trimming, openings_of
from hormibim.drafting.space.outlines import outline_in
from hormibim.drafting.space.projection import Projection
from hormibim.drafting.space.runs import Run, main_leg, runs_of
from hormibim.drafting.views.bar_runs import draw_runs
from hormibim.drafting.views.captions import like_notes, titled
from hormibim.drafting.views.opening_details import mark_openings, opening_details, without_openings
from hormibim.drafting.views.plans import extent_of, under_floor
from hormibim.drafting.views.run_table import extra_runs, table_panels, varying_runs
from hormibim.drafting.views.setting_out import Plan, plan_scale, uprights_at
from hormibim.drafting.views.side_bars import side_panels
from hormibim.drafting.views.slab_details import edge_detail, mark_clusters, punching_clusters, punching_details
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Frame
from hormibim.structure.parts import Member, Plate

BASE = ("bottom", "top")
HUDDLE, HUDDLED_RUNS = 22.0, 2  # mm of paper, and the runs that it takes
WORTH_A_PLAN = 8  # runs
ROOM_FOR_A_RUN = 1500.0  # mm² of paper; with less, a face takes two plans


def slab_likeness(desk: Desk, plate: Plate) -> Likeness:
    """Slabs are alike only over each other, because their plans are set out from the grid."""
    place = coarse([*plate.frame.origin[:2], *plate.frame.axes[0]])
    shape = polygon_key(plate.outline), coarse([plate.thickness, plate.frame.axes[2, 2]])
    return Likeness.of((place, shape), desk.sets_of[plate.name], plate.frame)


def slab_panels(desk: Desk, slabs: Sequence[Plate]) -> list[Panel]:
    """`slabs` are alike, and the first is drawn."""
    slab, words = slabs[0], desk.words
    outline, faces = outline_in(slab, desk.grid.frame), _faces(desk, slab)
    openings = openings_of(slab, slab.frame, [run for runs in faces.values() for run in runs]) if is_level(slab) else []
    faces = {face: without_openings(runs, openings) for face, runs in faces.items()}
    crowded = max(map(len, faces.values())) > 2 * outline.area * 100 / ROOM_FOR_A_RUN  # at 1:100
    scale = plan_scale(desk, extent_of([outline]), 1 if crowded else 2 * len(desk.floors))
    facts = [", ".join(desk.level_name(top_of(each)) for each in slabs), words("thick", cm=words.cm(slab.thickness))]
    clusters, panels = punching_clusters(desk, slab), list[Panel]()
    for face, runs in _plans(faces, outline.area * (1000 / scale) ** 2 / ROOM_FOR_A_RUN):
        plan, title = _backdrop(desk, slab, outline, scale), words(face, name=desk.name(slab))
        keyed = extra_runs(desk, runs if _huddle(runs, scale) else (), slab.frame)
        varying = varying_runs(desk, runs, "slab")
        _draw_bars(plan, slab, runs, {**keyed.labels, **varying.labels})
        mark_clusters(plan, () if panels else clusters)
        mark_openings(desk, plan.canvas, openings, slab.frame, plan.projection)
        extra = any(run.first.role.endswith("extra") and run not in keyed.lines for run in runs)
        hints = [words("keyed_note")] * bool(keyed.lines) + [words("centred_note")] * extra
        notes = like_notes(desk, slabs, *facts, *_mesh_notes(desk, slab, face), *hints)
        for part in titled(desk, plan.canvas.finish(), title, notes, slabs):
            drawing, *tables = _over(desk, part, table_panels(desk, varying, part, title))
            panels += [drawing, *_with([drawing], [*tables, *table_panels(desk, keyed, part, title)])]
    seen = Frame(slab.frame.origin, desk.grid.frame.axes)
    details = [
        *side_panels(desk, slabs, Projection(seen, scale)),
        *edge_detail(desk, slabs),
        *opening_details(desk, slabs, openings, slab.frame, seen),
        *punching_details(desk, slabs, clusters),
    ]
    return compacted([*panels, *_with(panels, details)], desk.room)


def _over(desk: Desk, plan: Panel, tables: Sequence[Panel]) -> list[Panel]:
    """As one, if the paper takes it."""
    whole = stack([plan, *rows(tables, plan.box.width)])
    return [whole.merged()] if tables and desk.fits(whole) else [plan, *tables]


def _with(plans: Sequence[Panel], fillers: Sequence[Panel]) -> list[Panel]:
    """They take what room is left on the sheets of the plans."""
    return [replace(panel, back=len(plans) + index) for index, panel in enumerate(fillers)]


def _huddle(runs: Sequence[Run], scale: int) -> bool:
    """As the extra bars do over the columns of a flat slab, where labels and dimensions would bury them."""
    middles = [run.middle * 1000 / scale for run in runs if run.first.role.endswith("extra")]
    huddled = (np.abs(np.subtract.outer(middles, middles)) < HUDDLE).sum(axis=1) > HUDDLED_RUNS
    return bool(huddled.sum() >= max(WORTH_A_PLAN, len(middles) / 4))


def _draw_bars(plan: Plan, slab: Plate, runs: Sequence[Run], keys: Mapping[Run, str]) -> None:
    height = NORMAL if plan.scale < 100 else SMALL
    draw_runs(
        plan.desk, plan.canvas, runs, slab.frame, plan.projection, height=height, faces="slab", plan=plan, keys=keys
    )


def is_upper(bars: BarSet, plate: Plate) -> bool:
    if bars.role.startswith(BASE):
        return bars.role.startswith("top")
    return bool(plate.frame.to_local(bars.placed(main_leg(bars)))[..., 2].mean() > 0.1 * plate.thickness)


def _faces(desk: Desk, slab: Plate) -> dict[str, list[Run]]:
    faces = {"bottom": list[BarSet](), "top": list[BarSet](), "edge": list[BarSet]()}
    for bars in (bars for bars in desk.sets_of[slab.name] if bars.role != "punching" and not is_on_side(bars, slab)):
        faces["edge" if is_trimming(bars) else "top" if is_upper(bars, slab) else "bottom"].append(bars)
    return {face: runs_of(own, slab.frame, desk.grid.frame) for face, own in faces.items()}


def _plans(faces: dict[str, list[Run]], most: float) -> list[tuple[str, list[Run]]]:
    """Each plan's key in the catalogue, and its runs: no more than `most`, if parting them helps."""
    edges, plans = faces["edge"], dict[str, list[Run]]()
    for face in BASE:
        runs = faces[face]
        base = [run for run in runs if run.first.role in BASE]
        extra = [run for run in runs if run.first.role not in BASE]
        if len(runs) + len(edges) * (face == "bottom") > most and min(len(base), len(extra)) >= WORTH_A_PLAN:
            plans |= {f"{face}_mesh": base, f"{face}_extra": extra}
        else:
            plans[f"{face}_face"] = runs
    host = "bottom_extra" if "bottom_extra" in plans else "bottom_face"
    if len(edges) >= WORTH_A_PLAN and len(plans[host]) + len(edges) > most:
        plans["edge_bars"] = edges
    else:
        plans[host] = plans[host] + edges
    return [(key, runs) for key, runs in plans.items() if runs]


def _mesh_notes(desk: Desk, slab: Plate, face: str) -> list[str]:
    """The base mesh in each direction, the outer layer first."""
    role = face.split("_")[0]
    sets = [bars for bars in desk.sets_of[slab.name] if bars.role == role and bars.spacing and role in BASE]
    layers = []
    for like in grouped(sets, lambda bars: _direction(desk, bars)):
        bars = max(like, key=lambda each: each.mass)
        depth = abs(float(slab.frame.to_local(bars.placed(main_leg(bars)))[..., 2].mean()))
        layers.append((-depth, f"{desk.words.spread(bars.shape.diameter, bars.spacing or 0)} {_direction(desk, bars)}"))
    return [desk.words(f"{role}_base", steel=" + ".join(steel for _, steel in sorted(layers)))] if layers else []


def _direction(desk: Desk, bars: BarSet) -> str:
    """An axis of the grid, or else the angle from its X."""
    x, y, _ = desk.grid.frame.axes @ np.diff(bars.placed(main_leg(bars))[0], axis=0)[0]
    degrees = round(math.degrees(math.atan2(y, x))) % 180
    return {0: "(X)", 90: "(Y)"}.get(degrees, f"({degrees}°)")


def _backdrop(desk: Desk, slab: Plate, outline: BaseGeometry, scale: int) -> Plan:
    plan, top = Plan(desk, scale), top_of(slab)
    near = outline.buffer(0.3, join_style="mitre")
    standing = uprights_at(desk, top, top + 0.3, top + 0.1) if slab.on_ground else under_floor(desk, top)
    uprights = [upright for upright in standing if near.contains(upright.area.centroid)] if is_level(slab) else []
    solid = plan.draw_uprights(uprights)
    touching = desk.structure.touching(slab.name)
    beams = merged([outline_in(b, desk.grid.frame) for b in touching if isinstance(b, Member) and b.kind == "beam"])
    if not beams.is_empty:
        hidden = beams.boundary.intersection(outline.buffer(-0.005)).difference(solid.buffer(0.005))
        plan.canvas.add(*plan.projection.lines(shapely.line_merge(hidden), "hidden"))
    plan.canvas.add(*plan.projection.lines(outline, "seen"))
    for hole in (ring for part in shapely.get_parts(outline) for ring in part.interiors):
        plan.cross_out(shapely.Polygon(hole), dimensioned=False)
    plan.draw_grid(plan.box_of(outline))
    return plan
