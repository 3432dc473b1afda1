"""Shells against patch tests, Timoshenko and Woinowsky-Krieger's tables, closed forms and PyNite."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from hormibim.analysis import shells
from hormibim.analysis.forces import MXX, MXY, MYY, NY, VX_PLATE, VZ
from hormibim.model.loads import AreaLoad, LineLoad
from hormibim.structure.parts import FIXED, PINNED
from tests.analysis.structures import (
    CONCRETE,
    E,
    along,
    contact,
    edges,
    member,
    point,
    slab,
    solved,
    structure,
    support,
    uniform,
    vector,
    wall,
    within,
)  # fmt: skip

Q = 10e3
TABLED = replace(CONCRETE, poisson=0.3)
D = E * 0.2**3 / 12 / 0.91
CELLS = [[[0, 0], [1.1, 0.2], [0.3, 0.9]], [[0, 0], [1.2, 0.1], [1.0, 0.8], [-0.1, 1.1]]]


@pytest.mark.parametrize("corners", CELLS)
def test_a_distorted_cell_passes_the_patch_test_and_has_only_rigid_modes(corners):
    xy, law = np.array([corners], float), shells.isotropic(0.3)
    x, y = xy[0].T
    bent = np.c_[x * x / 2 + y * y + 3 * x * y / 2, 2 * y + 3 * x / 2, -x - 3 * y / 2].ravel()
    stretched = np.c_[x + 3 * y, 2 * y, np.full(len(x), -1.5)].ravel()
    area = shapely.Polygon(corners).area
    for matrices, motion in ((shells.bending(xy, law), bent), (shells.membrane(xy, law), stretched)):
        assert matrices.recovery[0] @ motion == approx(np.tile(law @ [1, 2, 3], (len(x), 1)))
        assert motion @ matrices.stiffness[0] @ motion == approx(area * ([1, 2, 3] @ law @ [1, 2, 3]))
        assert (np.linalg.eigvalsh(matrices.stiffness[0]) < 1e-9).sum() == 3


def panel(long, fixity, **settings):
    plate = slab("S", shapely.box(0, 0, 6, long), material=TABLED)
    return solved(structure(plate, *edges(plate, [fixity] * 4)), [uniform(plate, Q)], **settings)


@pytest.mark.parametrize(
    ("long", "deflection", "mx", "my"),
    [(6, 0.00406, 0.0479, 0.0479), (9, 0.00772, 0.0812, 0.0498), (12, 0.01013, 0.1017, 0.0464)],
)
def test_simply_supported_panels_match_the_table(long, deflection, mx, my):
    forces = panel(long, PINNED)
    assert within(forces, "S", None, 3, long / 2) == approx(-deflection * Q * 6**4 / D, rel=0.01)
    assert [within(forces, "S", each, 3, long / 2) / (Q * 36) for each in (MXX, MYY)] == approx([mx, my], rel=0.01)


@pytest.mark.parametrize(
    ("long", "edge", "centre"), [(6, -0.0513, 0.0231), (9, -0.0757, 0.0368), (12, -0.0829, 0.0412)]
)
def test_clamped_panels_match_the_table(long, edge, centre):
    forces = panel(long, FIXED)
    assert [within(forces, "S", MXX, x, long / 2) / (Q * 36) for x in (0, 3)] == approx([edge, centre], rel=0.03)


def test_a_corner_twists_as_the_table_says():
    assert within(panel(6, PINNED, mesh_m=0.25), "S", MXY, 0, 0) == approx(-0.0325 * Q * 36, rel=0.02)


def test_the_error_falls_fourfold_when_the_mesh_is_halved():
    exact = -0.00126532 * Q * 6**4 / D
    coarse, fine = (within(panel(6, FIXED, mesh_m=size), "S", None, 3, 3) / exact - 1 for size in (0.5, 0.25))
    assert coarse / fine == approx(4, rel=0.1)


def test_a_panel_askew_to_its_mesh_matches_the_table_too():
    outline = affinity.rotate(shapely.box(-3, -3, 3, 3), 27)
    plate, corners = slab("S", outline, material=TABLED), shapely.get_coordinates(outline)
    sides = [support("S", (*corners[i], 0), (*corners[i + 1], 0), PINNED) for i in range(4)]
    assert within(solved(structure(plate, *sides), [uniform(plate, Q)]), "S", MXX, 0, 0) == approx(
        0.0479 * Q * 36, 0.02
    )


def test_a_plate_with_free_edges_agrees_with_pynite():
    peer = pytest.importorskip("Pynite").FEModel3D()
    plate = slab("S", shapely.box(0, 0, 6, 4), thickness=0.1)
    held = [support("S", (0, 0, 0), (0, 4, 0)), support("S", (0, 0, 0), (6, 0, 0), PINNED)]
    ours = solved(structure(plate, *held), [uniform(plate, 1e3)])
    peer.add_material("concrete", E, E / 2.4, 0.2, 0)
    for i, j in np.ndindex(13, 9):
        peer.add_node(f"{i}/{j}", i / 2, j / 2, 0)
        peer.def_support(f"{i}/{j}", True, True, i * j == 0, i == 0, i == 0, True)
    for i, j in np.ndindex(12, 8):
        name = peer.add_plate(
            f"P{i}/{j}", f"{i}/{j}", f"{i + 1}/{j}", f"{i + 1}/{j + 1}", f"{i}/{j + 1}", 0.1, "concrete"
        )
        peer.add_plate_surface_pressure(name, -1e3)
    peer.analyze_linear(check_stability=False)
    for i, j in ((12, 8), (6, 8), (8, 4)):
        assert within(ours, "S", None, i / 2, j / 2) == approx(peer.nodes[f"{i}/{j}"].DZ["Combo 1"], rel=0.02)
    assert abs(within(ours, "S", MXX, 0, 2)) == approx(abs(peer.plates["P0/4"].moment(0, 0)[0, 0]), rel=0.02)


def test_shear_jumps_across_an_inner_wall_as_in_a_beam_of_two_spans():
    plate = slab("S", shapely.box(0, 0, 10, 4), material=replace(CONCRETE, poisson=0))
    lines = [support("S", (x, 0, 0), (x, 4, 0), PINNED) for x in (0, 5, 10)]
    forces = solved(structure(plate, *lines), [uniform(plate, Q)])
    assert within(forces, "S", MXX, 5, 2) == approx(-Q * 25 / 8, rel=0.02)
    shears = [within(forces, "S", VX_PLATE, x, 2) for x in (0.3, 4.7, 5.3)]
    assert shears == approx(Q * np.array([1.875 - 0.3, 0.3 - 3.125, 3.125 - 0.3]), rel=0.03)


def test_joists_carry_their_load_one_way():
    plate = slab("S", shapely.box(0, 0, 5, 8), one_way=vector(1, 0))
    forces = solved(structure(plate, *edges(plate, [PINNED] * 4)), [uniform(plate, Q)])
    assert within(forces, "S", MXX, 2.5, 4) == approx(Q * 25 / 8, rel=0.02)


def test_a_load_on_part_of_a_slab_keeps_its_resultant():
    plate = slab("S", shapely.box(0, 0, 6, 3))
    patch = AreaLoad("G", "S", shapely.Point(1.73, 1.2).buffer(0.6), vector(0, 0, -Q))
    forces = solved(structure(plate, *edges(plate, [None, PINNED, None, PINNED])), [patch])
    assert forces.reactions[0, 0, 2] == approx(-patch.total[2] * 1.73 / 6, rel=1e-4)


def test_a_wall_at_any_angle_bends_in_its_plane_as_a_cantilever():
    pier = wall("W", (0, 0, 0), (1.6, 1.2, 0), 12)
    push = vector(0.8, 0.6, 0) * Q / 2
    top = LineLoad("G", "W", vector(0, 0, 12), vector(1.6, 1.2, 12), push, push)
    forces = solved(structure(pier, support("W", (0, 0, 0), (1.6, 1.2, 0))), [top])
    assert within(forces, "W", NY, 0, 6) == approx(6 * Q * 6 / 2**2, rel=0.01)


def test_a_slab_fixed_to_a_wall_passes_it_the_cantilever_moment():
    stem, canopy = wall("W", (0, 0, 0), (4, 0, 0), 3), slab("S", shapely.box(0, -0.1, 4, 2), 3.1)
    joint = contact("S", "W", (0, 0.03, 3), (4, 0.03, 3))
    load = AreaLoad("G", "S", shapely.box(0, 0, 4, 2), vector(0, 0, -Q))
    forces = solved(structure(stem, canopy, joint, support("W", (0, 0, 0), (4, 0, 0))), [load])
    own = forces.plates["W"]
    assert abs(np.average(own.values[0, :, MYY], weights=own.areas)) == approx(Q * 2, rel=0.01)
    assert forces.contacts[0, 0, [2, 3]] == approx([-8 * Q, -8 * Q * 0.97])


def test_the_moment_at_a_column_under_a_flat_slab_hardly_depends_on_the_mesh():
    plate, column = slab("S", shapely.box(-3, -3, 3, 3), 3), member("C", (0, 0, 0), (0, 0, 3.1), 0.4, 0.4)
    built = structure(plate, column, contact("S", "C", (0, 0, 2.9)), support("C", (0, 0, 0)))
    across = np.linspace(-3, 3, 241)
    strips = []
    for size in (0.5, 0.25):
        forces = solved(built, [uniform(plate, Q)], mesh_m=size)
        face = np.array([within(forces, "S", MXX, 0.2, y) for y in across[::4]])
        assert np.trapezoid(face, across[::4]) == approx(-Q * 6 * 2.8**2 / 2, rel=0.05)
        strips.append(face[np.abs(across[::4]) < 0.75].mean())
    assert strips[0] == approx(strips[1], rel=0.05)


def test_a_raft_under_a_point_load_presses_as_hertz_found():
    raft = slab("R", shapely.box(-7, -7, 7, 7), thickness=0.3, on_ground=True)
    forces = solved(structure(raft), [point("R", (0, 0, 0), (0, 0, -100 * Q))])
    rigidity = E * 0.3**3 / 12 / 0.96
    assert forces.plates["R"].soil_pressures.max() == approx(100 * Q / 8 * (3e7 / rigidity) ** 0.5, rel=0.03)


def test_a_beam_that_ends_on_a_wall_with_its_slab_has_the_shear_of_its_span():
    piers = [wall("A", (0, 0, 0), (0, 1.4, 0), 3), wall("B", (0, 8.4, 0), (0, 9.8, 0), 3)]
    floor, beam = slab("S", shapely.box(-1.5, 0, 1.5, 9.8), 3), member("V", (0, 1.4, 2.8), (0, 8.4, 2.8), 0.2, 0.6)
    built = structure(
        *piers, floor, beam,
        contact("S", "V", (0, 1.4, 3), (0, 8.4, 3)), contact("V", "A", (0, 1.4, 2.8)), contact("V", "B", (0, 8.4, 2.8)),
        contact("S", "A", (0, 0, 3), (0, 1.4, 3)), contact("S", "B", (0, 8.4, 3), (0, 9.8, 3)),
        support("A", (0, 0, 0), (0, 1.4, 0)), support("B", (0, 8.4, 0), (0, 9.8, 0)),
    )  # fmt: skip
    forces = solved(built, [uniform(floor, Q)])
    # By statics, the beam and its slab together carry half of the span's load there.
    half = Q * 3 * 7 / 2
    assert 0.6 * half < along(forces, "V", VZ, 0.0) < 1.05 * half
