"""The extremes of a spec's tolerances, around designs other than the one that it types."""

from collections.abc import Mapping

import attrs
import numpy as np

from specck.mechanics.arrays import Array, Real
from specck.model.design import leaves, varied
from specck.review.batch import numeric_key
from specck.review.running_range import inner_points
from specck.review.worst_case import (
    MOST_ENUMERATED,
    Corners,
    ImpossibleExtremeError,
    between,
    every_corner,
    worst_cases,
)
from specck.spec.quantities import after_number, read_quantity
from specck.spec.spec import Spec


def extremes(spec: Spec, key: str, values: Array) -> tuple[Array, Array]:
    """A tolerance in units keeps its size as the value moves, and one in per cent its share."""
    dimension = numeric_key(spec, key)[1].dimension
    tail = after_number(str(spec.entries[key].value), dimension)
    one, two = (read_quantity(f"{number} {tail}", dimension) for number in (1, 2))
    assert one.extremes and two.extremes  # noqa: PT018
    ends = []
    for at_one, at_two in zip(one.extremes, two.extremes, strict=True):
        share = round((at_two - at_one) / (two.value - one.value) - 1, 12)
        ends.append(values + share * abs(values) + (at_one - one.value * (1 + share)))
    return np.minimum(*ends), np.maximum(*ends)


def designs_per_row(spec: Spec) -> int:
    """About how many designs are worked out to judge one."""
    count = len(spec.tolerances)
    inside = inner_points(spec, spec.tolerances).shape[1]
    return 1 + 2 ** min(count, MOST_ENUMERATED) + inside if count else 1


def corners_of(spec: Spec, values: Mapping[str, Array], size: int) -> Corners:
    """The combinations at which `check` would judge each design: (design, corner, tolerance)."""
    count = len(spec.tolerances)
    if count <= MOST_ENUMERATED:
        every = every_corner(count)
        inside = inner_points(spec, _bands(spec, values), size)
        return np.concatenate([np.broadcast_to(every, (size, *every.shape)), inside], axis=1)
    found = [
        worst_corners(spec, {key: column[row] for key, column in values.items()})
        for row in range(size)
    ]
    most = max(map(len, found))
    return np.array([corners[np.arange(most) % len(corners)] for corners in found])


def worst_corners(spec: Spec, values: Mapping[str, float]) -> Corners:
    """The few combinations at which one design's rules are at their worst."""
    quantities = dict(spec.quantities)
    for key in values.keys() & spec.tolerances.keys():
        low, high = extremes(spec, key, np.array(values[key]))
        quantities[key] = quantities[key]._replace(extremes=(float(low), float(high)))
    design = varied(spec.design, {key: np.float64(value) for key, value in values.items()})
    moved = attrs.evolve(spec, design=design, inputs=leaves(design), quantities=quantities)
    highs = {key: high for key, (_, high) in moved.tolerances.items()}
    low, high = np.array(list(moved.tolerances.values())).T
    try:
        rows = worst_cases(moved).values
    except ImpossibleExtremeError as error:
        rows = [highs | error.values]
    found = np.array([[row[key] for key in highs] for row in rows])
    worst = (found - low) / np.where(high > low, high - low, 1.0)
    # A resonance moves as the design changes, so its present place would not do.
    return np.concatenate([worst, inner_points(moved, moved.tolerances)[0]])


def at_corners(spec: Spec, values: Mapping[str, Array], corners: Corners) -> dict[str, Array]:
    """Each design as it is given, followed by itself at each of its corners."""
    size, count, _ = corners.shape
    spread = {key: np.repeat(column, 1 + count) for key, column in values.items()}
    for index, (key, (low, high)) in enumerate(_bands(spec, values).items()):
        nominal = values.get(key, np.full(size, spec.quantities[key].value))
        spread[key] = np.vstack([nominal, between(low, high, corners[..., index].T)]).T.ravel()
    return spread


def _bands(spec: Spec, values: Mapping[str, Array]) -> dict[str, tuple[Real, Real]]:
    return {
        key: extremes(spec, key, values[key]) if key in values else typed
        for key, typed in spec.tolerances.items()
    }
