"""Extra bars in zones, laid and measured until the steel as placed is enough."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from scipy import ndimage

from hormibim.codes.protocol.punching import LoadedArea
from hormibim.design.plates.links import may_have_links
from hormibim.design.plates.meshes import MARGIN, Layer, against_brittleness, required_steel
from hormibim.design.plates.plan import Plan
from hormibim.design.plates.zones import Ends, zones_for
from hormibim.detailing.plates.meshes import Mesher
from hormibim.model.geometry import Bools, Floats
from hormibim.verify.plates.bending import cracks_of
from hormibim.verify.plates.legs import legs_of
from hormibim.verify.plates.punching import counted_stations, loaded_area
from hormibim.verify.plates.steel import Steel, measured, tally

ROUNDS = 8  # most plates need two
HOPELESS = 0.9  # two rounds that leave this share of the shortfall show that more bars are no cure
NEARLY = 0.02  # of the first shortfall; one as small as this is worth every round
CRAMPED = 0.8  # extra bars that work at less than this share of their area lack room to anchor
SUNK = 0.92  # of the mesh's depth; extra bars that bring the mean under it have had to sink
SHORT_OF_ROOM = 0.6  # of its anchorage; with less concrete beyond it, not even a hooked bar works in full
SAFE = 1.004  # on required steel, for the error of the table of strengths
RAISES = (1.0, 1.15, 1.35, 1.6, 2.0, 2.6, 3.4)  # tried on the mesh over a column, against punching
RICHEST = 0.02  # no code counts a greater ratio of steel in punching


def lay_extras(plan: Plan, mesher: Mesher, base: Floats) -> Steel:
    """`base` is the tally of the bars already in the plate."""
    laid = len(mesher.fixer.rows)
    steel = _lay_until_enough(plan, mesher, base, np.zeros(base.shape[1:]))
    against_punching = _for_punching(plan, steel)
    if against_punching.any():
        mesher.fixer.undo(laid)
        return _lay_until_enough(plan, mesher, base, against_punching)
    return steel


def _lay_until_enough(plan: Plan, mesher: Mesher, base: Floats, least: Floats) -> Steel:
    """Each round starts again from the base mesh, and asks for more wherever the last one fell short."""
    strip, stations, fixer = plan.strip, plan.stations, mesher.fixer
    steel = mesh = measured(strip, stations, base)
    laid, wanted, cramped, lacking = len(fixer.rows), np.zeros(least.shape), np.zeros(least.shape, bool), []
    for attempt in range(ROUNDS):
        needed = np.maximum(_needed(plan, steel), least)
        short = needed * SAFE > steel.anchored + 1e-9
        lacking.append(float((needed * SAFE - steel.anchored)[short].sum()))
        if not short.any() or (attempt > 3 and lacking[-1] > max(HOPELESS * lacking[-3], NEARLY * lacking[0])):
            break
        # Bars that work only in part are made up for in proportion.
        added, working = steel.area - mesh.area, steel.anchored - mesh.anchored
        share = np.clip(np.divide(working, added, out=np.ones(added.shape), where=added > 1e-6), 0.3, 1.0)
        # Thinner bars are tried alone first: with more steel too, they would cure one shortfall twice.
        thinned = short & (share < CRAMPED) & ~cramped & (attempt > 1)
        # They may also pass over what made thick ones sink.
        sunk = short & (steel.depth < SUNK * mesh.depth) & ~cramped
        short, cramped = short & ~sunk, cramped | sunk
        asked = np.maximum(wanted, added)
        raised = short * (MARGIN * needed - steel.anchored) * np.where(thinned, 1.0, max(attempt, 1) / share)
        more = short * asked + raised
        if attempt > 1:
            cramped |= thinned
            more = ndimage.maximum_filter(more, (1, 1, 3, 3)) * stations.checked
            if lacking[-1] > HOPELESS * lacking[-2]:
                # Its own lanes take no more, so the rest of the station's strip makes up for them.
                around = ndimage.maximum_filter(raised, (1, 1, stations.strip, stations.strip)) * stations.checked
                more = np.maximum(more, (around > 0) * asked + around)
        wanted = np.maximum(wanted, more)
        fixer.undo(laid)
        _lay_zones(plan, mesher, wanted, cramped)
        steel = measured(strip, stations, base + tally(strip, stations, legs_of(strip, fixer.sets(laid))))
    return steel


def _lay_zones(plan: Plan, mesher: Mesher, wanted: Floats, cramped: Bools) -> None:
    for layer in mesher.layers:
        field = wanted[:, layer.way].max(axis=0) if plan.strip.is_central else wanted[layer.face, layer.way]
        if not field.any():
            continue
        zones = zones_for(plan.strip, plan.stations, layer, field, _ends(plan, mesher, layer, cramped))
        for number, zone in enumerate(sorted(zones, key=lambda zone: -zone.diameter), 1):
            mesher.lay_zone(layer, zone, number)
    mesher.finish()


def _ends(plan: Plan, mesher: Mesher, layer: Layer, cramped: Bools) -> Ends:
    concrete, points = mesher.region(layer, layer.diameter).shape, plan.stations.points
    reach = SHORT_OF_ROOM * plan.strip.anchorage(layer.thickest, layer.face, layer.way) * np.eye(2)[layer.way]
    before, after = (shapely.contains_xy(concrete, *np.moveaxis(points + by, -1, 0)) for by in (-reach, reach))
    looping = max((size for size in plan.strip.diameters if mesher.may_loop(layer, size)), default=0.0)
    return Ends(~(before & after), cramped[layer.face, layer.way], looping)


def _needed(plan: Plan, steel: Steel) -> Floats:
    """For strength at the depth that the bars have, and to keep cracks narrow."""
    strength = required_steel(plan.strip, plan.stations, plan.moments().values, steel.depth)
    cracks = cracks_of(plan, steel).ratios
    # Too little steel for strength says nothing of the cracks that enough would leave.
    cracks = np.where((cracks * SAFE > 1) & (strength <= 1.1 * steel.anchored), np.minimum(cracks * SAFE, 3.0), 0.0)
    return np.asarray(np.maximum(strength, steel.anchored * np.maximum(cracks**0.75, _brittle(plan, steel))))


def _brittle(plan: Plan, steel: Steel) -> Floats:
    """The factor that the steel lacks to outlast cracking, at peaks that the base mesh was not chosen for; else 0."""
    least = against_brittleness(plan.strip, plan.strip.steel(plan.moments().values, plan.strip.depth))
    return np.divide(least, np.maximum(steel.area, least / 3), out=np.zeros(least.shape), where=least > steel.area)


def _for_punching(plan: Plan, steel: Steel) -> Floats:
    """More bars over each column that links cannot save, where those would."""
    least = np.zeros(steel.area.shape)
    for bearing in plan.bearings:
        area = loaded_area(plan, steel, bearing)
        ratios = (area.ratio * factor for factor in RAISES if factor == 1 or area.ratio * factor <= RICHEST)
        enough = next((ratio for ratio in ratios if _may_pass(plan, replace(area, ratio=ratio))), 0.0)
        for way in (0, 1) if enough > area.ratio else ():
            counted = counted_stations(plan, bearing.column, way)
            least[bearing.face, way][counted] = MARGIN * enough * steel.depth[bearing.face, way][counted]
    return least


def _may_pass(plan: Plan, area: LoadedArea) -> bool:
    rules = plan.job.code.punching
    limit = rules.crushing if may_have_links(plan) else rules.without_steel
    return bool(limit(plan.plate.material, area).ratio.max() <= 1)
