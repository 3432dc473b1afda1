"""Against the worked examples E1 to E5, and the code's formulas by hand."""

import numpy as np
import pytest
from pytest import approx
from shapely import box

from hormibim.codes import code_named
from hormibim.codes.protocol.anchorage import Bond
from hormibim.codes.protocol.columns import Buckling
from hormibim.codes.protocol.punching import LoadedArea
from hormibim.model.units import CM2, KN, MM, MPA
from hormibim.sections import Rib, Section, capacity
from tests.codes.lines import line
from tests.sections.shapes import two_faces

EHE = code_named("ehe-08")
HA30 = EHE.materials.concrete(30 * MPA)
COLUMN = two_faces(0.3, 0.3, 0.05, 9.42 * CM2, 9.42 * CM2)


@pytest.mark.parametrize(
    ("rib", "moment", "steel"),
    [(Rib(0.25, 0.25, 0.22), 60, 7.34), (Rib(1.0, 0.13, 0.1), 20.20, 4.91), (Rib(1.0, 0.13, 0.1), 22.97, 5.63)],
)
def test_the_flagpole_and_the_slab_need_the_printed_steel(rib, moment, steel):
    tension, compression = EHE.bending.required(HA30, rib, moment * KN)
    assert (float(tension), float(compression)) == approx((steel * CM2, 0), rel=0.01)


def test_the_round_column_has_the_printed_eccentricities_and_limits():
    section = Section.circle(0.3, 0.04, 10, 3.14 * CM2)
    found = EHE.columns.design_moment(HA30, section, Buckling("y", 2.8, 1400 * KN, 42 * KN, 56 * KN))
    assert [line(found, "λ"), line(found, "ee"), float(found)] == approx([37.3, 0.036, 82.6 * KN], rel=0.01)
    least = EHE.columns.least_steel(HA30, section.area, 1400 * KN)
    assert [line(least, "As,geo"), line(least, "As,mec")] == approx([2.83 * CM2, 3.22 * CM2], rel=0.002)
    assert least.value == approx(0.1 * 1400 * KN / (400 * MPA))
    assert EHE.columns.greatest_steel(HA30, section.area) == approx(32.52 * CM2, rel=0.001)
    assert EHE.columns.tie_spacing(20 * MM, 6 * MM, 0.3) == approx(0.3)


def test_the_slab_and_the_footings_have_the_printed_least_steel_and_anchorage():
    assert EHE.limits.least_distributed(HA30, Rib(1.0, 0.13, 0.1), "slab").value == approx(2.34 * CM2)
    assert EHE.limits.least_distributed(HA30, Rib(1.6, 0.35, 0.3), "footing").value == approx(5.04 * CM2)
    assert EHE.anchorage.basic_length(EHE.materials.concrete(35 * MPA), 25 * MM).value == approx(0.75)
    assert EHE.anchorage.basic_length(HA30, 16 * MM).value == approx(0.40)
    assert [EHE.footings.is_rigid(1.51, height) for height in (0.75, 0.755)] == [False, True]


def test_a_stocky_column_takes_only_the_least_eccentricity():
    found = EHE.columns.design_moment(HA30, COLUMN, Buckling("y", 2.0, 1000 * KN, 0.0, 5 * KN))
    assert found.value == approx(20 * KN)


def test_a_column_in_tension_keeps_its_moment():
    assert EHE.columns.design_moment(HA30, COLUMN, Buckling("y", 7.0, -100 * KN, 0.0, 5 * KN)).value == approx(5 * KN)


def test_past_a_slenderness_of_100_the_general_method_takes_over_and_past_200_none_does():
    def ratio(slenderness, force):
        column = Buckling("y", slenderness * COLUMN.radius("y"), force, 15 * KN, 15 * KN, sway=True)
        moment = EHE.columns.design_moment(HA30, COLUMN, column)
        return moment.clause, float(moment) / capacity(COLUMN, EHE.bending.laws(HA30), force, 1.0).moment

    assert ratio(99, 300 * KN)[0] == "EHE-08 43.5.1"
    assert ratio(101, 300 * KN)[0] == "EHE-08 43.2"
    assert ratio(140, 150 * KN)[1] < 1 < ratio(140, 900 * KN)[1]
    assert ratio(201, 10 * KN)[1] == np.inf


@pytest.mark.parametrize(
    ("ends", "sway", "euler"),
    [
        ((0, 0), False, 0.5),
        ((0, np.inf), False, 0.7),
        ((np.inf,) * 2, False, 1),
        ((0, 0), True, 1),
        ((0, np.inf), True, 2),
    ],
)
def test_ideal_ends_give_eulers_lengths(ends, sway, euler):
    assert EHE.columns.buckling_factor(*ends, sway).value == approx(euler, rel=0.001)


def test_a_hook_counts_only_under_three_diameters_of_cover():
    lengths = [EHE.anchorage.length(HA30, Bond(16 * MM, hooked=True, cover=cover)).value for cover in (0.04, 0.05)]
    assert lengths == approx([0.4, 0.28])


def test_a_great_moment_raises_punching_past_the_round_factor():
    # k·e·u1 / W1 with W1 = c²/2 + c² + 4·c·d + 16·d² + 2·π·d·c.
    modulus = 1.5 * 0.4**2 + 4 * 0.4 * 0.2 + 16 * 0.2**2 + 2 * np.pi * 0.2 * 0.4
    area = LoadedArea(box(0, 0, 0.4, 0.4), None, 0.2, 0.01, 400 * KN, moment_y=np.array([0, 20, 200]) * KN)
    beta = [1.0, 1.15, 1 + 0.6 * 0.5 * (1.6 + 0.8 * np.pi) / modulus]
    assert EHE.punching.without_steel(HA30, area).demand == approx(400 * KN * np.array(beta), rel=0.001)


def test_a_span_loses_stiffness_as_branson_has_it():
    beam, modulus = Rib(0.3, 0.5, 0.45, 10 * CM2), 8500 * 38 ** (1 / 3) * MPA
    gross, cracking = 0.3 * 0.5**3 / 12, 1.1 * 0.3 * 30 ** (2 / 3) * MPA * 0.3 * 0.5**2 / 6
    steel = 200e9 / modulus * 10 * CM2
    x = max(np.roots([0.15, steel, -steel * 0.45]))
    inertia = gross / 8 + 7 / 8 * (0.1 * x**3 + steel * (0.45 - x) ** 2)
    found = EHE.service.stiffness(HA30, beam, np.array([0.5, 2.0]) * cracking)
    assert found.value == approx(modulus * np.array([gross, inertia]))
    assert EHE.service.sustained_stiffness(HA30, beam, 2 * cracking, cracking).value == approx(modulus * inertia / 2.5)


def test_several_exposures_take_the_worst_cover_and_crack():
    material = EHE.materials.concrete(30 * MPA, exposure="iia + qa")
    assert (material.cover, EHE.service.crack_limit(material)) == approx((50 * MM, 0.2 * MM))
    assert EHE.materials.concrete_name(material) == "HA-30/B/20/IIa+Qa"


def test_a_column_at_the_tip_of_a_narrow_strip_passes_its_moment_by_bending():
    strip = box(0, 0, 5, 0.3)
    area = LoadedArea(box(0, 0, 0.3, 0.3), strip, 0.2, 0.01, 30 * KN, moment_x=5 * KN, footing=True)
    assert EHE.punching.without_steel(HA30, area).demand == approx(30 * KN)
