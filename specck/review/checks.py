"""Pairs each limit with what was worked out, and grades it for one design or for many.

The gate and the studies both grade here, so a sweep cannot pass what `check` would fail.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from specck.engine.evaluation import Evaluation
from specck.engine.findings import Column, Reading, Skip
from specck.mechanics.arrays import Real
from specck.model.design import AnyDesign, at, leaves, numbers
from specck.model.dimensions import Dimension
from specck.model.inputs import Number
from specck.model.materials import ELASTIC_CONSTANTS
from specck.model.report import WORST_FIRST
from specck.model.results import Result
from specck.review.limits import Limit
from specck.spec.spec import Spec

ERROR, FAIL, WARN, WAIVED, PASS, SKIPPED = range(len(WORST_FIRST))
"""Grades index `WORST_FIRST`, so the worst of several is their minimum."""
GRADE_OF = {"fail": FAIL, "warn": WARN}


class Check(NamedTuple):
    name: str
    dimension: Dimension
    plugin: str
    result: Result | None
    """None for an input."""
    limit: Limit
    demanded: bool
    """A spec or a policy typed the limit, so it may not go unjudged."""
    column: Column | None
    skips: list[Skip]
    """Of this name, and of its places."""

    @property
    def is_binding(self) -> bool:
        """A typed limit that can fail, which a place without a value may be failing unseen."""
        return self.demanded and any(edge.severity == "fail" for edge in self.limit.values())

    def known(self, rows: Any) -> Any:
        return np.False_ if self.column is None else np.asarray(at(self.column.known, rows))

    def value(self, rows: Any) -> Any:
        return np.nan if self.column is None else at(self.column.value, rows)

    def edges(self, rows: Any) -> Limit:
        return {side: edge.at(rows) for side, edge in self.limit.items()}

    def is_ill_posed(self, rows: Any) -> Any:
        """Whether a value of the other sign would slip past the limit, or it has no bound."""
        if not self.demanded or len(self.limit) == 2:
            return False
        if self.result is not None or "max" not in self.limit:
            return not self.limit or (self.result is not None and self.result.signed)
        return (self.value(rows) < 0) & (self.limit["max"].value >= 0)

    def grade(self, rows: Any) -> Any:
        is_strength = self.result is not None and self.result.strength
        grade: Any = PASS if self.limit else SKIPPED
        for edge in self.edges(rows).values():
            grade = _lowered(grade, edge.excess(self.value(rows)) > 0, GRADE_OF[edge.severity])
        unjudged = ERROR if self.demanded else WARN if is_strength else SKIPPED
        if self.column is None or self.column.known is not True:
            grade = np.where(self.known(rows), grade, unjudged)
        for skip in self.skips:
            if skip.needs is None or self.is_binding:
                grade = _lowered(grade, at(skip.when, rows), ERROR)
            elif self.demanded or is_strength:
                grade = _lowered(grade, at(skip.when, rows), WARN)
        return _lowered(grade, self.is_ill_posed(rows), ERROR)

    def is_mechanical(self, rows: Any) -> Any:
        """Whether it judges how the part bears its duty."""
        counts = bool(self.limit) and self.result is not None and not self.result.descriptive
        return counts and self.known(rows)


def _lowered(grade: Any, when: Any, to: int) -> Any:
    if isinstance(when, np.ndarray) or isinstance(grade, np.ndarray):
        return np.where(when, np.minimum(grade, to), grade)
    return min(grade, to) if when else grade


def gather_checks(spec: Spec, evaluation: Evaluation, limits: dict[str, Limit]) -> list[Check]:
    """A check for each limit, and for each skip that no limit would bring to notice."""
    kind, findings = spec.kind, evaluation.findings
    demanded = {name for layer in (*spec.policies, spec.limits) for name in layer}
    skips: dict[str, list[Skip]] = defaultdict(list)
    for skip in findings.skips:
        for name in {skip.name, kind.result_of(skip.name) or skip.name}:
            skips[name].append(skip)
    checks = []
    for name in [*limits, *_unlimited_skips(spec, findings.skips, limits)]:
        declared = kind.result_of(name)
        if declared is None:
            checks.append(_input_check(name, evaluation, limits[name]))
            continue
        result, analysis = kind.results[declared]
        if analysis not in evaluation.finished:
            continue
        column = findings.columns.get(name)
        own = skips.get(name) or [s for s in skips[declared] if not column and s.name == declared]
        limit, is_typed = limits.get(name, {}), name in demanded
        checks.append(
            Check(name, result.dimension, analysis.plugin, result, limit, is_typed, column, own)
        )
    return checks


def _unlimited_skips(spec: Spec, skips: Iterable[Skip], limits: dict[str, Limit]) -> list[str]:
    """One name for each analysis and missing input, and every check of strength."""
    named: list[str] = []
    listed = set()
    for skip in sorted(skips, key=lambda skip: skip.name not in limits):
        declared = spec.kind.result_of(skip.name)
        if skip.needs is None or declared is None:
            continue
        result, analysis = spec.kind.results[declared]
        topic = (analysis, skip.needs, skip.name.removeprefix(declared))
        if skip.name not in limits and (result.strength or topic not in listed):
            named.append(skip.name)
        listed.add(topic)
    return list(dict.fromkeys(named))


def input_value(key: str, design: AnyDesign) -> Real | None:
    """As given, or for an elastic constant as the other two imply it."""
    table, _, name = key.partition(".")
    if table == "material" and name in ELASTIC_CONSTANTS and design.material.has(name):
        implied: Real = getattr(design.material, name)
        return implied
    return numbers(design).get(key)


def _input_check(key: str, evaluation: Evaluation, limit: Limit) -> Check:
    leaf = next(leaf for leaf in leaves(evaluation.design) if leaf.key == key)
    assert isinstance(leaf.declaration, Number)
    value = input_value(key, evaluation.design)
    column = None if value is None else Column(value, [Reading(value)])
    skips = [Skip(key, key)] if value is None else []
    return Check(key, leaf.declaration.dimension, "specck", None, limit, True, column, skips)
