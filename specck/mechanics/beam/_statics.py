"""A beam under steady loads: its reactions, its state at any point, and its maxima."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from specck.mechanics.arrays import Array, Real
from specck.mechanics.beam._beam import Beam
from specck.mechanics.beam._grid import Side, is_right
from specck.mechanics.beam._parts import Loads
from specck.mechanics.beam._peaks import Summit, largest_magnitude, largest_value
from specck.mechanics.beam._record import record
from specck.mechanics.beam._rows import common_shape, joined, pick, rows, shape_of, shaped
from specck.mechanics.beam._solution import Quantity, Solution
from specck.mechanics.beam._state import State


@record
class Reaction:
    """What a bearing puts on the beam. Moments are right-handed about y and z."""

    x: Array
    y: Array
    z: Array
    moment_y: Array
    moment_z: Array

    @property
    def radial(self) -> Array:
        return np.sqrt(self.y**2 + self.z**2)

    @property
    def moment(self) -> Array:
        return np.sqrt(self.moment_y**2 + self.moment_z**2)


@record
class Peak:
    """A maximum, and the state where it is, on the side of a step that gives it."""

    value: Array
    state: State

    @property
    def x(self) -> Array:
        return self.state.x


class Statics:
    """Made by `solve`. Each part of the answer is worked out when first read."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution

    @cached_property
    def reactions(self) -> list[Reaction]:
        """In the order of the beam's bearings."""
        axial, radial, moment = self._solution.bearing_loads()
        # Adding zero turns -0.0 into 0.0.
        parts = (axial, radial.real, radial.imag, -moment.imag, moment.real)
        tables = [shaped(part + 0.0, self._solution.shape) for part in parts]
        return [Reaction(*values) for values in zip(*tables, strict=True)]

    @property
    def holding_torques(self) -> list[Array]:
        """On the beam, in the order of its held places."""
        return list(shaped(self._solution.torsion.reactions, self._solution.shape))

    @property
    def twist_range(self) -> Array:
        """The largest angle between any two sections."""
        twist = self._solution.twist
        at_nodes = joined([twist[0], sum(twist[1:], start=twist[0])])
        return shaped(np.ptp(at_nodes, axis=0), self._solution.shape)

    def at(self, x: Real, side: Side = "right") -> State:
        """At an end of the beam, both sides give the state just inside it."""
        return self._state([x], side, is_one_point=True)

    def along(self, xs: Sequence[Real] | Array, side: Side = "right") -> State:
        """The state at many points at once; each value has a row for each point."""
        return self._state(list(xs), side, is_one_point=False)

    def diagram(self, points: int = 200) -> State:
        """Evenly spaced points and both sides of every step and load, from left to right."""
        grid = self._solution.grid
        even = np.linspace(0, 1, points)[:, None] * grid.profile.length
        inside, along = grid.locate(even, to_the_right=True)
        real = np.minimum(grid.intervals, grid.last)
        interval = joined([real, inside, real])
        fraction = joined([np.where(grid.is_real, 0.0, 1.0), along, np.ones(real.shape)])
        order = np.argsort(2 * interval + fraction, axis=0, kind="stable")
        shape = self._solution.shape
        return State(self._solution, pick(interval, order), pick(fraction, order), shape)

    def largest(self, quantity: Quantity) -> Peak:
        """The greatest magnitude, over both planes together."""
        solution = self._solution
        summit = largest_magnitude(solution.grid, solution.polynomial(quantity))
        return self._peak(summit._replace(value=solution.without_noise(quantity, summit.value)))

    def maximum(self, function: Callable[[State], Real]) -> Peak:
        """The greatest value of a function of the local state, such as a stress.

        The function gets states of many points, as tables of points by designs, so its own arrays
        of designs broadcast. Between two places it should have no more than a few humps.
        """
        solution = self._solution
        summit = largest_value(
            solution.grid,
            lambda interval, fraction: np.asarray(function(State(solution, interval, fraction))),
        )
        return self._peak(summit)

    def _peak(self, summit: Summit) -> Peak:
        designs = summit.value.shape[1]
        shape = (designs,) if designs > 1 else self._solution.shape
        state = State(self._solution, summit.interval, summit.fraction, shape, is_one_point=True)
        return Peak(shaped(summit.value[0], shape), state)

    def _state(self, xs: list[Real], side: Side, is_one_point: bool) -> State:
        solution, to_the_right = self._solution, is_right(side)
        interval, fraction = solution.grid.locate(rows(xs), to_the_right)
        shape = common_shape(solution.shape, shape_of(xs))
        return State(solution, interval, fraction, shape, is_one_point, to_the_right)


def solve(beam: Beam, loads: Loads) -> Statics:
    """First-order statics: exact on uniform segments, and within about 1e-8 on tapered ones."""
    return Statics(Solution(beam, loads))
