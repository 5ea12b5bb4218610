"""Integration and maxima of a smooth function known at nine Gauss-Lobatto points from 0 to 1.

Both are exact for polynomials up to the eighth degree, which covers every prismatic member.
"""

import numpy as np

from specck.mechanics.arrays import Array
from specck.mechanics.frame._parts import first_largest

CUTS = 9
_INNER = np.array([0.36311746382617816, 0.6771862795107377, 0.8997579954114602])  # Roots of P8'.
FRACTIONS = (np.concatenate([[-1], -_INNER[::-1], [0], _INNER, [1]]) + 1) / 2

_CENTRED = 2 * FRACTIONS - 1
_POWERS = np.arange(CUTS)
_TO_COEFFICIENTS = np.linalg.inv(_CENTRED[:, None] ** _POWERS)
RUNNING_INTEGRAL = (
    (_CENTRED[:, None] ** (_POWERS + 1) - (-1.0) ** (_POWERS + 1)) / (2 * (_POWERS + 1))
) @ _TO_COEFFICIENTS
"""Times the values, gives the integral from 0 to each point."""
WEIGHTS = RUNNING_INTEGRAL[-1]

_STEPS_BETWEEN_CUTS = 32
_FINE = np.interp(
    np.arange((CUTS - 1) * _STEPS_BETWEEN_CUTS + 1) / _STEPS_BETWEEN_CUTS, _POWERS, FRACTIONS
)
_TO_FINE = (np.vander(2 * _FINE - 1, CUTS, increasing=True) @ _TO_COEFFICIENTS).T.copy()


def summit(sizes: Array) -> tuple[Array, Array]:
    """The largest of a magnitude known at the points (the last axis), and the first fraction there.

    The square is interpolated, since it stays smooth where the magnitude passes through zero.
    All of it is searched, since the highest point may belong to the lower of two humps.
    """
    sampled = sizes.max(axis=-1)
    squares = sizes**2 @ _TO_FINE
    between = np.sqrt(squares.max(axis=-1))
    higher = between > sampled * (1 + 1e-9)
    return np.where(higher, between, sampled), _FINE[first_largest(squares)]
