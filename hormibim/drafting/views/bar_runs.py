"""Draws the runs of a plate: one bar for each, with its range line and its label."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import shapely

from hormibim.drafting.desk import Desk
from hormibim.drafting.notation import Notation
from hormibim.drafting.paper.canvas import Canvas, beside
from hormibim.drafting.paper.figures import Circle, Path, pairs_of, points_of, readable
from hormibim.drafting.paper.lettering import NORMAL, SMALL, wrapped
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.space.runs import Bar, Run
from hormibim.drafting.views.setting_out import Plan, tick_line
from hormibim.model.geometry import Frame
from hormibim.settings.sheets import Layer

ELBOW_ROOM = 11.0  # mm between the bars that stand for two runs, for a label and a dimension
USUAL_PLACE = 0.22  # of the way across a run: off its middle, where the axis and the column are
RANGE_AT = (0.8, 0.2, 0.88, 0.12, 0.7, 0.3)  # along the bar, clear of its label
CENTRED = 0.025  # m
ANCHOR_AT = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92])
CLEAR_ANCHOR = 3.0  # mm
WIDEST_LABEL = 70.0


def run_label(desk: Desk, run: Run, faces: str = "", key: str = "") -> str:
    """P3 12Ø12/20 L=525; 2×6Ø12/20 where half lie on each face.

    With the plate's kind as `faces`, it says on which face a wall's bars lie, and a slab's trimmers.
    A `key` stands for the list of its marks.
    """
    words, near, far = desk.words, run.on_face(1), run.on_face(-1)
    sided = {"wall": ("near", "far"), "": ()}.get(faces, ("upper", "lower") * (run.first.role == "trimmer"))
    if len(near) + len(far) < len(run.members):
        return _steel(words, run, run.members, str(len(run.members)), key)
    marks = [{bar.bars.mark for bar in own} for own in (near, far)]
    if sided and not marks[0] & marks[1]:
        own = ((face, bars) for face, bars in zip(sided, (near, far), strict=True) if bars)
        steel = ((face, _steel(words, run, bars, str(len(bars)), key)) for face, bars in own)
        return "\n".join(words(f"on_{face}_face", steel=each) for face, each in steel)
    number = f"2×{len(near)}" if len(near) == len(far) > (not sided) else str(len(run.members))
    number = f"{len(near)}+{len(far)}" if sided and len(near) != len(far) else number
    return _steel(words, run, run.members, number, key)


def _steel(words: Notation, run: Run, members: Sequence[Bar], number: str, key: str) -> str:
    bars, marks = members[0].bars, {bar.bars.mark for bar in members}
    spacing = run.spacing if len(members) > 1 else None
    if len(marks) == 1:
        return words.cut_spread(bars, number, spacing)
    by_length = sorted((bar.bars for bar in members), key=lambda bars: bars.shape.length)
    ends = dict.fromkeys(words.length(bars) for bars in (by_length[0], by_length[-1]))
    lines = [
        *wrapped(f"{key or words.marks(run.stretches(members))}:", SMALL, WIDEST_LABEL),
        f"{number}{words.steel(bars, spacing)} L={'…'.join(ends)}",
    ]
    return ("\n" if len(lines) > 2 else " ").join(lines)


def draw_runs(
    desk: Desk,
    canvas: Canvas,
    runs: Sequence[Run],
    plate: Frame,
    projection: Projection,
    *,
    height: float = NORMAL,
    faces: str = "",
    plan: Plan | None = None,
    keys: Mapping[Run, str] | None = None,
) -> None:
    """A run in a table shows its label from `keys`. On a plan, other extra bars are dimensioned to the grid."""
    origin, keys = projection.point(plate.origin), keys or {}
    x, y = (projection.point(plate.to_world(axis)) - origin for axis in ((1, 0, 0), (0, 1, 0)))
    lanes, drawn = _Lanes(), []
    for run in sorted(runs, key=lambda run: len(run.members)):

        def paper(along: float, across: float, run: Run = run) -> complex:
            spot = complex(along, across) * run.along
            return origin + spot.real * x + spot.imag * y

        grid = plan if run.first.role.endswith("extra") and run not in keys else None
        low, high = run.members[0].across, run.members[-1].across
        usual = sorted(run.members, key=lambda bar: abs(bar.across - low - USUAL_PLACE * (high - low)))
        bar = usual[lanes.freest([(paper(b.start, b.across), paper(b.end, b.across)) for b in usual[:40]])]
        start, end = paper(bar.start, bar.across), paper(bar.end, bar.across)
        drawn.append((run, start, end, _laid_flat(bar, run, plate, projection)))
        if abs(paper(0, high) - paper(0, low)) > 2.5:
            first, middle, last = _range(run, bar, lanes, paper)
            canvas.add(Circle("dimensions", middle, 0.8), tick_line(first, middle, last))
            if grid:
                _set_out(grid, paper(bar.start, low) + middle - start, paper(bar.start, high) + middle - start, 0)
        elif grid:
            grid.locate(end, 1j * readable(end - start), rounded=True)
        if grid:
            _set_out(grid, start, end, -3.8)
    paths = [path for *_, path in drawn]
    canvas.add(*paths)
    for (run, start, end, _), anchor in zip(drawn, _anchors(paths), strict=True):
        label = keys.get(run) or run_label(desk, run, faces)
        canvas.label(label, beside(start, end, height, rows=label.count("\n") + 1, ends=True), anchor, height)


def _range(
    run: Run, bar: Bar, lanes: _Lanes, paper: Callable[[float, float], complex]
) -> tuple[complex, complex, complex]:
    """Where the range line meets the first bar, the one that is drawn and the last: square to them, if it can be."""
    three = run.members[0], bar, run.members[-1]
    start, end = max(each.start for each in three), min(each.end for each in three)
    if end - start > 0.2 * (bar.end - bar.start):
        options = [[paper(start + share * (end - start), each.across) for each in three] for share in RANGE_AT]
        first, middle, last = options[lanes.freest([(option[0], option[2]) for option in options])]
    else:
        first, middle, last = (paper((each.start + each.end) / 2, each.across) for each in three)
    return first, middle, last


def _anchors(paths: Sequence[Path]) -> list[complex]:
    """On each bar, a point clear of the others, so that a leader tells which it means."""
    if not paths:
        return []
    lines = np.array([shapely.linestrings(pairs_of(path.points)) for path in paths])
    spots = shapely.line_interpolate_point(lines[:, None], ANCHOR_AT, normalized=True).ravel()
    spot, other = shapely.STRtree(lines).query(spots, "dwithin", CLEAR_ANCHOR)
    spot, other = (each[spot // len(ANCHOR_AT) != other] for each in (spot, other))
    clear = np.full(len(spots), CLEAR_ANCHOR)
    np.minimum.at(clear, spot, shapely.distance(spots[spot], lines[other]))
    best = clear.reshape(len(paths), -1).argmax(axis=1)
    return list(points_of(spots).reshape(len(paths), -1)[np.arange(len(paths)), best].tolist())


def _set_out(plan: Plan, start: complex, end: complex, aside: float) -> None:
    """Dimensions the end of a line that is nearer to an axis, unless the line is centred on one."""
    along, middle = readable(end - start), (start + end) / 2
    axis = plan.nearest_axis(middle, along)
    if axis is not None and abs(axis - middle) > CENTRED * plan.projection.per_metre:
        plan.locate(min((start, end), key=lambda spot: abs(spot - axis)), along, aside, rounded=True)


class _Lanes:
    """Lines already drawn, so that the next keeps away from those parallel to it."""

    def __init__(self) -> None:
        self._ends = np.zeros((0, 2), complex)

    def freest(self, options: list[tuple[complex, complex]]) -> int:
        """The index of the first option with elbow room, or else of the least crowded; it is then taken."""
        ends = np.array(options)
        runs = ends[:, 1:] - ends[:, :1]
        lengths = np.maximum(np.abs(runs), 1e-6)
        local = (self._ends[None] - ends[:, :1, None]) * (runs.conj() / lengths)[..., None]
        beside_it = (local.real.max(axis=2) > -ELBOW_ROOM) & (local.real.min(axis=2) < lengths + ELBOW_ROOM)
        parallel = np.ptp(local.imag, axis=2) < 0.1 * np.ptp(local.real, axis=2)
        room = np.where(beside_it & parallel, np.abs(local.imag[..., 0]), ELBOW_ROOM).min(axis=1, initial=ELBOW_ROOM)
        chosen = int(np.argmax(room.round(1)))
        self._ends = np.vstack([self._ends, ends[chosen]])
        return chosen


def _laid_flat(bar: Bar, run: Run, plate: Frame, projection: Projection) -> Path:
    """The bar with the hooks that point at the eye, or away, turned into the paper."""
    bars = bar.bars
    local = plate.to_local(bars.placed(bars.shape.corners)[bar.index])
    sideways = np.ptp(((local[:, 0] + 1j * local[:, 1]) / run.along).imag)
    layer: Layer = "stirrups" if bars.role in ("tie", "punching", "stirrup") else "bars"
    if np.ptp(local[:, 2]) <= sideways + bars.shape.diameter or abs(plate.axes[2] @ projection.frame.axes[2]) < 0.99:
        return projection.bar(bars, bar.index, layer)
    longest = int(np.argmax(np.linalg.norm(np.diff(local[:, :2], axis=0), axis=1)))
    pivot, direction = plate.to_world(local[longest]), np.array([run.along.real, run.along.imag, 0]) @ plate.axes
    turn = projection.point(pivot + direction) - projection.point(pivot)
    direction = direction if readable(turn) == turn / abs(turn) else -direction
    edge_on = Projection(facing(pivot, direction, plate.axes[2]), projection.scale)
    return edge_on.bar(bars, bar.index, layer).moved(projection.point(pivot), readable(turn))
