"""Details of a slab: its edge in section, and each kind of cluster of punching links."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Circle, Points, points_of, rectangle
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.view import Panel, View
from hormibim.drafting.space.cutting import Window, edges_within
from hormibim.drafting.space.floors import top_of
from hormibim.drafting.space.likeness import Likeness, alike, coarse, grouped
from hormibim.drafting.space.outlines import outline_in
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.views.captions import names_of, titled
from hormibim.drafting.views.cuts import draw_cut_bars, draw_cut_concrete, label_seen, paper_box, sets_in
from hormibim.drafting.views.plans import under_floor
from hormibim.drafting.views.setting_out import Plan, Upright, uprights_at
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame
from hormibim.structure.parts import Plate

INWARD, AROUND = 1.3, 0.45  # m that the section of an edge shows into the slab, and round it
CLUSTER = 0.9  # m between links of one cluster, across the column between them
MARGIN = 0.15  # m round a cluster
PLAN_SCALE = 25


@dataclass(frozen=True, eq=False)
class Cluster:
    """The links round one column, or one end of a wall."""

    sets: tuple[BarSet, ...]
    support: Upright
    frame: Frame  # square to the plan, at the support
    window: Window


def edge_detail(desk: Desk, slabs: Sequence[Plate]) -> list[Panel]:
    """Across the longest edge, off its middle, where a column often is."""
    slab = slabs[0]
    corners = shapely.get_coordinates(shapely.get_exterior_ring(shapely.orient_polygons(slab.outline.simplify(0.01))))
    sides = np.diff(corners, axis=0)
    longest = int(np.argmax(np.hypot(*sides.T)))
    inward = np.array([-sides[longest, 1], sides[longest, 0], 0]) @ slab.frame.axes
    frame = facing(slab.point_at(*(corners[longest] + 0.43 * sides[longest])), inward, slab.frame.axes[2])
    half = slab.thickness / 2
    view = _section(desk, slab, frame, (-AROUND / 2, -half - AROUND, INWARD, half + AROUND / 2))
    return titled(desk, view, desk.words("slab_edge", name=desk.name(slab)), (), slabs, NORMAL)


def _section(desk: Desk, slab: Plate, frame: Frame, window: Window) -> View:
    projection = Projection(frame, desk.settings.section_scale)
    canvas = desk.canvas(projection.scale)
    draw_cut_concrete(desk, canvas, projection, window)
    seen = draw_cut_bars(canvas, sets_in(desk, projection, window), projection, window, 0.13)
    label_seen(desk, canvas, [each for each in seen if each.bars.body == slab.name])
    x, half = projection.at(window[2]).real, projection.at(0, slab.thickness / 2)
    canvas.dimension(x - half, x + half, x + 6, 1j)
    return canvas.finish()


def punching_clusters(desk: Desk, slab: Plate) -> list[list[Cluster]]:
    """Like ones together."""
    sets, top = [bars for bars in desk.sets_of[slab.name] if bars.role == "punching"], top_of(slab)
    uprights = [*under_floor(desk, top), *uprights_at(desk, top, top + 0.3, top + 0.1)] if sets else []
    if not uprights:
        return []
    middles = np.concatenate([_middles(bars, desk.grid.frame) for bars in sets])
    tree = KDTree(middles)
    count, labels = connected_components(tree.sparse_distance_matrix(tree, CLUSTER).tocsr(), directed=False)
    by_set = np.split(labels, np.cumsum([bars.count for bars in sets])[:-1])
    clusters = []
    for label in range(count):
        own = (
            replace(b, placements=b.placements[of == label]) for b, of in zip(sets, by_set, strict=True) if label in of
        )
        clusters.append(_cluster(desk, slab, tuple(own), middles[labels == label], uprights))
    return alike(clusters, lambda each: Likeness.of(coarse(_support_in(desk, each).area), each.sets, each.frame))


def _middles(bars: BarSet, frame: Frame) -> Floats:
    corners = frame.to_local(bars.placed(bars.shape.corners))[..., :2]
    return np.asarray((corners.min(axis=1) + corners.max(axis=1)) / 2)


def _cluster(desk: Desk, slab: Plate, sets: tuple[BarSet, ...], middles: Floats, uprights: list[Upright]) -> Cluster:
    centre = shapely.Point(middles.mean(axis=0))
    support = min(uprights, key=lambda upright: round(upright.area.distance(centre), 2))
    near = shapely.get_coordinates(shapely.shortest_line(support.area, centre))[0]
    spot = np.array(support.area.centroid.coords[0]) if support.body.kind == "column" else near
    shown = np.vstack([middles, spot - MARGIN, spot + MARGIN]) - spot
    (left, bottom), (right, top) = shown.min(axis=0) - MARGIN, shown.max(axis=0) + MARGIN
    origin = desk.grid.frame.to_world([*spot, top_of(slab) - slab.thickness / 2])
    return Cluster(sets, support, Frame(origin, desk.grid.frame.axes), (left, bottom, right, top))


def _support_in(desk: Desk, cluster: Cluster) -> BaseGeometry:
    shift = desk.grid.frame.to_local(cluster.frame.origin)[:2]
    return shapely.clip_by_rect(shapely.transform(cluster.support.area, lambda at: at - shift), *cluster.window)


def mark_clusters(plan: Plan, kinds: Sequence[Sequence[Cluster]]) -> None:
    """Shows on the slab's plan where each detail applies."""
    for number, like in enumerate(kinds, 1):
        for cluster in like:
            at, box = plan.projection.point(cluster.frame.origin), paper_box(plan.projection, cluster.window)
            box = Box(box.low + at, box.high + at)
            plan.canvas.add(rectangle("hidden", box))
            spots = [Spot(box.low - 3j, "left"), Spot(box.high + 1.2j, "right"), Spot(box.low - 1, "right")]
            plan.canvas.label(plan.desk.words("punching_key", number=number), spots, box.low, SMALL)


def punching_details(desk: Desk, slabs: Sequence[Plate], kinds: Sequence[Sequence[Cluster]]) -> list[Panel]:
    """A plan of each kind, and a section through the first."""
    slab, panels = slabs[0], []
    for number, like in enumerate(kinds, 1):
        title = desk.words("punching", name=desk.name(slab), number=number)
        supports = names_of(list(dict.fromkeys(cluster.support.body for cluster in like)))
        notes = [desk.words("at_columns", names=supports)]
        notes += [_links(desk, same) for same in grouped(like[0].sets, lambda bars: bars.mark)]
        panels += titled(desk, _punching_plan(desk, slab, like[0]), title, notes, slabs, NORMAL)
        if number == 1:
            frame, depth = like[0].frame, slab.thickness / 2 + AROUND / 2
            window = (max(like[0].window[0], -INWARD), -depth, min(like[0].window[2], INWARD), depth)
            view = _section(desk, slab, facing(frame.origin, frame.axes[0], frame.axes[2]), window)
            panels += titled(desk, view, desk.words("section_of", name=title), (), slabs, NORMAL)
    return panels


def _links(desk: Desk, sets: Sequence[BarSet]) -> str:
    text, spacing = desk.words.cut_bars(sets[0], sum(bars.count for bars in sets)), sets[0].spacing
    return desk.words("lattice", steel=text, cm=desk.words.cm(spacing)) if spacing else text


def _punching_plan(desk: Desk, slab: Plate, cluster: Cluster) -> View:
    projection = Projection(cluster.frame, PLAN_SCALE)
    canvas, support = desk.canvas(PLAN_SCALE), _support_in(desk, cluster)
    box = paper_box(projection, cluster.window)
    canvas.add(rectangle("hidden", box), *projection.fills(support), *projection.lines(support, "cut"))
    canvas.add(*projection.lines(edges_within(outline_in(slab, cluster.frame), cluster.window), "seen"))
    links = np.concatenate([_draw_links(canvas, bars, projection) for bars in cluster.sets])
    faces = Box.around(np.append(points_of(support) * projection.per_metre, 0))
    for along, edge in ((1, box.low - 6j), (1j, box.low - 4)):
        reach, first, last = (links / along).real, (faces.low / along).real, (faces.high / along).real
        stops = [first, last, *(at for at in (reach.min(), reach.max()) if not first <= at <= last)]
        inside = [at for at in stops if (box.low / along).real + 0.1 < at < (box.high / along).real - 0.1]
        start = edge - along * (edge / along).real
        canvas.chain([canvas.whole_cm(start + at * along, start + first * along) for at in inside], edge, along)
    return canvas.finish()


def _draw_links(canvas: Canvas, bars: BarSet, projection: Projection) -> Points:
    """Gives their middles."""
    spots = projection.paper(bars.placed(bars.shape.corners))
    for index, corners in enumerate(spots):
        if np.abs(corners - corners[0]).max() < 1:
            canvas.add(Circle("stirrups", complex(corners[0]), 0.5, True))
        else:
            canvas.add(projection.bar(bars, index, "stirrups"))
    return np.asarray(spots.mean(axis=1))
