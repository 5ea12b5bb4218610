"""Points inside a tolerance on a speed, where a resonance may lie that its extremes do not show."""

import math
from collections.abc import Mapping

import numpy as np

from specck.mechanics.arrays import Array, Real
from specck.model.dimensions import FREQUENCY, SPEED
from specck.review.batch import numeric_key
from specck.spec.spec import Spec

STEP = 0.02
_SLOWEST = 0.01
_RUNGS = (1 - STEP) ** np.arange(1, math.ceil(math.log(_SLOWEST, 1 - STEP)) + 1)


def inner_points(spec: Spec, bands: Mapping[str, tuple[Real, Real]], size: int = 1) -> Array:
    """How far along its band each tolerance is: (design, point, tolerance).

    One speed at a time steps down from its fastest, in both senses, with the other tolerances at
    their middles. A design that has fewer points than others is filled up with its lowest corner.
    """
    found = [np.zeros((size, 0, len(bands)))]
    for column, (key, band) in enumerate(bands.items()):
        if numeric_key(spec, key)[1].dimension.unit not in (SPEED.unit, FREQUENCY.unit):
            continue
        low, high = (np.broadcast_to(end, size)[:, None] for end in band)
        speeds = np.maximum(abs(low), abs(high)) * np.concatenate([_RUNGS, -_RUNGS])
        is_inside = (low < speeds) & (speeds < high)
        used = is_inside.any(axis=0)
        points = np.full((size, used.sum(), len(bands)), 0.5)
        points[..., column] = (speeds[:, used] - low) / np.where(high > low, high - low, 1.0)
        found.append(np.where(is_inside[:, used, None], points, 0.0))
    return np.concatenate(found, axis=1)
