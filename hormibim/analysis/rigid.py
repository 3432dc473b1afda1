"""Rigid-body motion: a displacement and a rotation, or a force and a moment, carried from one point to another."""

from __future__ import annotations

import numpy as np

from hormibim.model.geometry import Floats

# An arm or a cosine below this is rounding. As an exact zero it keeps bending and membrane apart in the factors.
NOISE = 1e-8


def carry(arms: Floats) -> Floats:
    """(..., 3) -> (..., 6, 6): the motion at the end of a rigid arm, from the motion at its root."""
    matrices = np.zeros((*arms.shape[:-1], 6, 6))
    matrices[..., range(6), range(6)] = 1
    matrices[..., [0, 1, 2], [4, 5, 3]] = arms[..., [2, 0, 1]]
    matrices[..., [0, 1, 2], [5, 3, 4]] = -arms[..., [1, 2, 0]]
    return matrices


def turn(axes: Floats) -> Floats:
    """(6, 6): a motion or a wrench in these axes, from the same in the world."""
    matrix = np.zeros((6, 6))
    matrix[:3, :3] = matrix[3:, 3:] = axes
    return matrix


def about_root(wrenches: Floats, arms: Floats) -> Floats:
    """Forces and moments, (..., 6), that act at the ends of arms, as they act at the roots."""
    moved = np.array(wrenches)
    for axis, (one, other) in enumerate(((1, 2), (2, 0), (0, 1)), 3):
        moved[..., axis] += wrenches[..., other] * arms[..., one] - wrenches[..., one] * arms[..., other]
    return moved


def without_noise(values: Floats) -> Floats:
    return np.where(np.abs(values) < NOISE, 0.0, values)
