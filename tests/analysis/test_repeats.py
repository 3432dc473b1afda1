"""Condensing like floors, against a dense solver."""

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import csr_array

from hormibim.analysis.repeats import Factors, factorise_floors

OWN, HELD, FLOORS = 60, 12, 4


def tower(odd_floor_differs_by=0.0, floors_touch=False):
    """Floors that each hang on two nodes of a mast, and share one with the next."""
    random = np.random.default_rng(1)
    links = random.normal(size=(OWN + HELD, 30)) * (random.random((OWN + HELD, 30)) < 0.2)
    mast = 6 * (FLOORS + 1)
    matrix, floors = np.eye(mast + FLOORS * OWN), []
    for floor in range(FLOORS):
        floors.append(mast + floor * OWN + np.arange(OWN))
        rows = np.r_[floors[-1], 6 * floor + np.arange(HELD)]
        matrix[np.ix_(rows, rows)] += links @ links.T
    matrix[floors[1][7], floors[1][7]] *= 1 + odd_floor_differs_by
    if floors_touch:
        ends = [floors[0][0], floors[1][0]]
        matrix[np.ix_(ends, ends)] += [[1, -1], [-1, 1]]
    return matrix, floors


@pytest.mark.parametrize(
    ("matrix", "floors", "alike"), [(*tower(), 4), (*tower(1e-6), 3), (*tower(floors_touch=True), 2)]
)
def test_only_like_floors_share_their_factors_and_the_solution_is_the_same(matrix, floors, alike):
    loads = np.random.default_rng(2).normal(size=(len(matrix), 3))
    factors = factorise_floors(lambda freedoms: csr_array(matrix[freedoms]), len(matrix), floors)
    assert isinstance(factors, Factors)
    assert [inner.shape[1] for _, inner, _ in factors.kinds] == [alike]
    assert factors.solve(loads) == approx(np.linalg.solve(matrix, loads), abs=1e-10)
