"""Finds the combinations of a spec's tolerances at which its rules are at their worst."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from specck.mechanics.arrays import Array, Real
from specck.model.errors import SpecckError
from specck.model.wording import counted
from specck.review.batch import Batch, evaluate
from specck.review.checks import PASS
from specck.review.running_range import STEP, inner_points
from specck.spec.spec import Spec

MOST_ENUMERATED = 10
_CHUNK = 256
_MOST_ROUNDS = 20
_AT_EXTREMES = "at the extremes of"

Corners = Array
"""A row for each combination and a column for each tolerance, from 0 (lowest) to 1 (highest)."""


class ImpossibleExtremeError(SpecckError):
    values: dict[str, float]
    """The toleranced inputs at which the design cannot exist."""


class WorstCases(NamedTuple):
    batch: Batch
    values: list[dict[str, float]]
    """The toleranced inputs of each row of the batch."""
    method: str


def every_corner(count: int) -> Corners:
    return ((np.arange(2**count)[:, None] >> np.arange(count)) % 2).astype(float)


def between(low: Real, high: Real, share: Array) -> Array:
    """Exact at both ends."""
    return low * (1 - share) + high * share


def worst_cases(spec: Spec) -> WorstCases:
    """Raises SpecckError if some combination cannot exist."""
    count = len(spec.tolerances)
    search = _Search(spec)
    if count <= MOST_ENUMERATED:
        search.look_at(every_corner(count))
        method = f"Limits are judged at the worst of all {2**count:,} combinations of extremes"
        method += f" of {counted(count, 'tolerance')}."
    else:
        search.climb(count)
        method = (
            f"{count} tolerances are too many to enumerate. For each limit, every tolerance was "
            "set to the extreme that is worse alone, and then one at a time was switched while "
            f"that made it worse still: {len(search.seen):,} combinations in all."
        )
    if len(inside := inner_points(spec, spec.tolerances)[0]):
        search.look_at(inside, "inside")
        method += f" Speeds are also judged inside their tolerances, in steps of {100 * STEP:g} %."
    corners = np.unique([corner for _, corner in search.worst.values()], axis=0)
    columns = _values(spec, corners)
    rows = [{key: float(v[row]) for key, v in columns.items()} for row in range(len(corners))]
    if nearest := spec.nearest_to_nominal:
        rows.append(nearest)
        columns = {key: np.append(column, nearest[key]) for key, column in columns.items()}
    return WorstCases(evaluate(spec, columns), rows, method)


class _Search:
    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.seen: set[bytes] = set()
        self.worst: dict[object, tuple[float, Corners]] = {}

    def look_at(self, corners: Corners, where: str = _AT_EXTREMES) -> None:
        for start in range(0, len(corners), _CHUNK):
            chunk = corners[start : start + _CHUNK]
            self.seen.update(corner.tobytes() for corner in chunk)
            for topic, badness in _badness(self._possible(_values(self.spec, chunk), where)):
                row = int(np.argmax(badness))
                if topic not in self.worst or badness[row] > self.worst[topic][0]:
                    self.worst[topic] = float(badness[row]), chunk[row]

    def climb(self, count: int) -> None:
        low, high = np.array(list(self.spec.tolerances.values())).T
        alone = np.tile((low + high) / 2, (2 * count, 1))
        np.fill_diagonal(alone[:count], low)
        np.fill_diagonal(alone[count:], high)
        probe = self._possible(dict(zip(self.spec.tolerances, alone.T, strict=True)))
        starts = [excess[count:] > excess[:count] for excess in probe.excesses.values()]
        self.look_at(np.unique([*starts, [0.0] * count, [1.0] * count], axis=0))
        for _ in range(_MOST_ROUNDS):
            peaks = [corner for _, corner in self.worst.values()]
            nearby = np.unique(np.concatenate([abs(p - np.eye(count)) for p in peaks]), axis=0)
            unseen = nearby[[corner.tobytes() not in self.seen for corner in nearby]]
            if not len(unseen):
                return
            self.look_at(unseen)

    def _possible(self, values: dict[str, Array], where: str = _AT_EXTREMES) -> Batch:
        batch = evaluate(self.spec, values)
        row = int(batch.impossible.argmax())
        if refusal := batch.refusal(row):
            problem = f"{refusal.message.text(row)}, also {where} the tolerances"
            error = ImpossibleExtremeError([self.spec.fault(refusal.key, problem)])
            error.values = {key: float(column[row]) for key, column in values.items()}
            raise error
        return batch


def _values(spec: Spec, corners: Corners) -> dict[str, Array]:
    return {
        key: between(low, high, corners[:, column])
        for column, (key, (low, high)) in enumerate(spec.tolerances.items())
    }


def _badness(batch: Batch) -> Iterator[tuple[object, Array]]:
    for edge, excess in batch.excesses.items():
        yield edge, np.where(np.isnan(excess), -np.inf, excess)
    yield None, -batch.grades.astype(float)
    for rule, grade in batch.rule_grades.items():
        if np.ndim(grade) and np.min(grade) < PASS:
            yield rule, -grade.astype(float)
