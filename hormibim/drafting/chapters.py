"""Which views a building needs, in the order of the set."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from hormibim.drafting.desk import Desk
from hormibim.drafting.notation import naturally
from hormibim.drafting.paper.view import Panel
from hormibim.drafting.space.floors import is_level
from hormibim.drafting.space.likeness import Likeness, alike
from hormibim.drafting.space.outlines import heights_of
from hormibim.drafting.views import beams, columns, details, diagrams, plans, plates, slabs
from hormibim.drafting.views.footing_table import footing_table
from hormibim.drafting.views.index import overview, overview_scales
from hormibim.drafting.views.legend import legend
from hormibim.drafting.views.schedule import schedule_panels
from hormibim.model.building import Kind
from hormibim.structure.parts import Member, Plate

B = TypeVar("B", Member, Plate)

RAFT = 60.0  # m²; a larger footing is drawn as a slab is
SMALL_SLAB = 12.0  # m²; a landing is drawn by itself, as a flight is
FEW_MEMBERS = 3
UPRIGHT = ("column", "pile")


@dataclass(frozen=True, eq=False)
class Task:
    """Views that are drawn together, and fail together."""

    subject: str  # for the message, if it cannot be drawn
    draw: Callable[[], list[Panel]]


Chapters = Mapping[str, Callable[[Desk], Iterator[Task]]]  # by their keys in the catalogue


def building_chapters() -> Chapters:
    return {
        "index": opening_views,
        "foundations": _foundations,
        "plans": _floor_plans,
        "columns": _columns,
        "beams": _beams,
        "details": _details,
        "slabs": _slabs,
        "stairs": partial(_plates, "stair"),
        "walls": partial(_plates, "wall"),
        "schedule": _schedule,
    }


def member_chapters(curves: Sequence[diagrams.Interaction]) -> Chapters:
    """One member, as a hand calculation would draw it: with its diagrams, and with no plans or grid."""
    return {
        "foundations": partial(_plates, "footing"),
        "columns": _columns,
        "beams": _beams,
        "details": _details,
        "slabs": partial(_plates, "slab"),
        "walls": partial(_plates, "wall"),
        "diagrams": partial(_diagrams, curves),
        "schedule": _schedule,
    }


def opening_views(desk: Desk, scale: int = 0) -> Iterator[Task]:
    """What goes with the list of sheets."""
    if desk.structure.bodies:
        scale = scale or overview_scales(desk)[-1]
        for axis in (0, 1):
            yield Task(desk.words("overview", axis="XY"[axis]), partial(overview, desk, axis, scale))
    yield Task(desk.words("legend"), partial(legend, desk))


def _foundations(desk: Desk) -> Iterator[Task]:
    footings = [plate for plate in desk.structure.plates if plate.kind == "footing"]
    if footings:
        yield Task(desk.words("foundation_plan"), partial(plans.foundation_plan, desk, footings))
    if pads := _types(desk, [plate for plate in footings if plate.outline.area <= RAFT], plates.plate_likeness):
        yield Task(desk.words("footing_table"), partial(footing_table, desk, pads))
    for like in pads:
        yield Task(like[0].name, partial(plates.plate_panels, desk, like))
    for like in _types(desk, [plate for plate in footings if plate.outline.area > RAFT], slabs.slab_likeness):
        yield Task(like[0].name, partial(slabs.slab_panels, desk, like))


def _floor_plans(desk: Desk) -> Iterator[Task]:
    scale = max((plans.floor_scale(desk, floor) for floor in desk.floors), default=0)
    for floor in desk.floors:
        yield Task(desk.level_name(floor.level), partial(plans.floor_plan, desk, floor, scale))


def _columns(desk: Desk) -> Iterator[Task]:
    stacks = _types(
        desk, [member for member in desk.structure.members if member.kind in UPRIGHT], columns.column_likeness
    )
    if stacks:
        yield Task(desk.words("column_table"), partial(columns.column_table, desk, stacks))
    for like in stacks:
        yield Task(like[0].name, partial(columns.column_panels, desk, like, _scale(desk, stacks)))


def _beams(desk: Desk) -> Iterator[Task]:
    lying = [member for member in desk.structure.members if member.kind not in (*UPRIGHT, "corbel")]
    lines = _types(desk, lying, beams.beam_likeness)
    for like in lines:
        yield Task(like[0].name, partial(beams.beam_panels, desk, like, _scale(desk, lines)))


def _details(desk: Desk) -> Iterator[Task]:
    for places in details.details_of(desk):
        yield Task(places[0].members[0].name, partial(details.detail_panels, desk, places))


def _slabs(desk: Desk) -> Iterator[Task]:
    """Floors are drawn on the grid; landings and ramps, by themselves."""
    floors = [p for p in desk.structure.plates if p.kind == "slab" and is_level(p) and p.outline.area > SMALL_SLAB]
    for like in _types(desk, floors, slabs.slab_likeness):
        yield Task(like[0].name, partial(slabs.slab_panels, desk, like))
    yield from _plates("slab", desk, but=floors)


def _plates(kind: Kind, desk: Desk, but: Sequence[Plate] = ()) -> Iterator[Task]:
    chosen = [plate for plate in desk.structure.plates if plate.kind == kind and plate not in but]
    for like in _types(desk, chosen, plates.plate_likeness):
        yield Task(like[0].name, partial(plates.plate_panels, desk, like))


def _diagrams(curves: Sequence[diagrams.Interaction], desk: Desk) -> Iterator[Task]:
    members = desk.structure.members
    scale = _scale(desk, [[member] for member in members]) if members else desk.settings.elevation_scale or 50
    for diagram in desk.outcome.diagrams:
        yield Task(diagram.body, partial(diagrams.diagram_panels, desk, diagram, scale))
    for curve in curves:
        yield Task(curve.name, partial(diagrams.interaction_panels, desk, curve))


def _schedule(desk: Desk) -> Iterator[Task]:
    yield Task(desk.words("schedule"), partial(schedule_panels, desk))


def _types(desk: Desk, bodies: Sequence[B], likeness: Callable[[Desk, B], Likeness]) -> list[list[B]]:
    """Like bodies with bars, from the ground up and then by name."""
    reinforced = [body for body in bodies if desk.sets_of[body.name]]
    reinforced.sort(key=lambda body: (round(heights_of(body)[0]), naturally(body.name)))
    return alike(reinforced, partial(likeness, desk))


def _scale(desk: Desk, types: Sequence[Sequence[Member]]) -> int:
    member = max((like[0] for like in types), key=lambda member: member.length)
    size = member.length * (1j if member.kind == "column" else 1)
    few = len(types) <= FEW_MEMBERS
    return desk.settings.elevation_scale or desk.scale_for(size, (25, 50) if few else (50,), 0.65)
