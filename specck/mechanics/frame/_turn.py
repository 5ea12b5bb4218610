"""The statics of a frame over one turn.

Bearings are alike in every direction, so the frame is solved once, in axes that turn with it, for
a few load cases. Each instant of the turn is a sum of those.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from specck.mechanics.arrays import Array, Real
from specck.mechanics.beam import BeamError, Loads, Torque
from specck.mechanics.frame._flexibility import (
    Flexibility,
    combine,
    cross_matrix,
    on_axis,
    on_pin,
    with_moment,
)
from specck.mechanics.frame._mesh import Mesh
from specck.mechanics.frame._parts import (
    Frame,
    Index,
    batch_shape,
    first_largest,
    select,
    spread,
    stack,
)

_STEADY, _COSINE, _SINE, _ALTERNATING, _FIRST_PIN = range(5)
_ALL = slice(None)


class Peak(NamedTuple):
    value: Array
    x: Array
    angle: Array


class Turn:
    """Histories over the instants of a turn, which are on the last axis."""

    def __init__(
        self,
        mesh: Mesh,
        angles: Array,
        reactions: Array,
        cases: tuple[Array, Array],
        factors: Array,
    ) -> None:
        self.mesh = mesh
        self.angles = angles
        """`(*S, instants)`: how far the shaft has turned, right-handed about +x."""
        self.reactions = reactions
        """`(*S, supports, 6, instants)`: force and couple on the shaft, in fixed axes. The bearings
        come first, then the places that are held against turning."""
        self._forces, self._motions = cases
        self._factors = factors

    def forces(self, cuts: Index | None = None, parts: slice = _ALL) -> Array:
        """`(6, *S, spans, cuts, instants)`, or at some cuts, in each member's own axes.

        They are tension, two shears, torque, and the moments out of and in the plane of the throw:
        those that the part beyond the cut puts on the part before it. `parts` asks for fewer.
        """
        return self._history(self._forces[..., parts, :], cuts)

    def motions(self, cuts: Index | None = None, parts: slice = _ALL) -> Array:
        """Likewise: displacement along, and rotation about, x, y and z as they turn."""
        return self._history(self._motions[..., parts, :], cuts)

    def in_fixed_axes(self, y: Array, z: Array) -> tuple[Array, Array]:
        """The parts of a vector's history `(*S, ..., instants)` that is in turning axes."""
        return _turned(y, z, self.angles)

    @property
    def swings(self) -> Array:
        """`(*S, instants)`: the sign that the alternating torques have."""
        return self._factors[..., _ALTERNATING, :]

    def average(self, history: Array) -> Array:
        """Of `(*S, instants)` over the turn, whose angles must ascend from 0 to below 2π."""
        gaps = np.diff(self.angles, append=self.angles[..., :1] + 2 * np.pi)
        following = np.roll(history, -1, axis=-1)
        return np.asarray(np.sum(gaps * (history + following), axis=-1) / (4 * np.pi))

    def extreme(self, history: Array) -> tuple[Array, Array]:
        """Of `(*S, ..., instants)`: the value farthest from zero, and the first angle with it."""
        instant = first_largest(np.abs(history))[..., None]
        angle = select(self.angles, instant.reshape(*self.mesh.shape, -1))
        return select(history, instant)[..., 0], angle.reshape(history.shape[:-1])

    def largest(self, sizes: Array, among: NDArray[np.bool_] | bool = True) -> Peak:
        """Of a magnitude `(*S, spans, cuts, instants)`, over the turn and some spans."""
        value, x, cut = self.mesh.largest(sizes.max(axis=-1), among)
        return Peak(value, x, self.extreme(self.mesh.pick(sizes, cut))[1])

    def _history(self, cases: Array, cuts: Index | None) -> Array:
        chosen = cases if cuts is None else self.mesh.pick(cases, cuts)
        batch = len(self.mesh.shape)
        history = combine(np.moveaxis(chosen, -2, batch), self._factors)
        return np.moveaxis(history, batch, 0)


def solve_turn(
    frame: Frame,
    loads: Loads,
    angles: Array,
    pin_forces: Sequence[tuple[Real, Real]],
    *,
    speed: Real = 0.0,
    alternating_torques: Sequence[Torque] = (),
    places: Sequence[Real] = (),
) -> Turn:
    """Turns the frame to each of `angles`, `(instants,)` or `(*S, instants)`, under fixed loads.

    `pin_forces` has y and z at the middle of each throw's pin, each broadcasting with `angles`.
    `speed` gives the throws their centrifugal force. Alternating torques have no known phase, so
    with them each angle comes twice, once for either sign. `places` are further distances at which
    there must be a cut.
    """
    shape = np.broadcast_shapes(
        batch_shape(frame, loads, speed, alternating_torques, places),
        *(np.shape(part)[:-1] for part in [angles, *(p for pair in pin_forces for p in pair)]),
    )
    angles = np.broadcast_to(angles, (*shape, angles.shape[-1]))
    points = _point_loads(frame, loads, alternating_torques)
    pins = [frame.distance_to(throw.at) for throw in frame.throws]
    lines = [
        (frame.distance_on_axis(line.start, line.end), frame.distance_to(line.end))
        for line in loads.line_loads
    ]
    if any(np.any(line.end < line.start) for line in loads.line_loads):
        raise BeamError("a line load ends before it starts")
    line_ends = [end for ends in lines for end in ends]
    on_shaft = [frame.distance_on_axis(at) for at, _, _ in points]
    flexibility = Flexibility(frame, [*on_shaft, *pins, *line_ends, *places], shape)
    mesh = flexibility.mesh

    at_places = np.zeros((*mesh.places.shape, 6, _FIRST_PIN + 2 * len(pins)))
    for place, (at, load, case) in enumerate(points, flexibility.support_count):
        cases = _as_cases(stack(load, shape).reshape(*shape, 2, 3), case).reshape(*shape, 6, -1)
        at_places[..., place, :, :_FIRST_PIN] = on_axis(at) @ cases
    for number, throw in enumerate(frame.throws):
        place, case = flexibility.support_count + len(points) + number, _FIRST_PIN + 2 * number
        at_places[..., place, :, case : case + 2] = on_pin(throw, shape)[..., 1:]
    per_length = np.zeros((*mesh.distances.shape, *at_places.shape[-2:]))
    per_length[..., :_FIRST_PIN] = _distributed(mesh, loads, lines, speed)
    response = flexibility.respond(per_length, at_places)

    one = np.ones_like(angles)
    on_pins = [
        part for _, (y, z) in zip(pins, pin_forces, strict=True) for part in _turned(y, z, -angles)
    ]
    factors = np.stack([one, np.cos(angles), np.sin(angles), one, *on_pins], axis=-2)
    if alternating_torques:
        angles, factors = np.repeat(angles, 2, axis=-1), np.repeat(factors, 2, axis=-1)
        factors[..., _ALTERNATING, 1::2] = -1.0

    reactions = np.zeros((*shape, flexibility.support_count, 6, angles.shape[-1]))
    supports, freedoms, _ = zip(*flexibility.restraints, strict=True)
    reactions[..., supports, freedoms, :] = response.reactions @ factors
    reactions[..., 1::3, :], reactions[..., 2::3, :] = _turned(
        reactions[..., 1::3, :], reactions[..., 2::3, :], angles
    )
    motions = response.twists
    motions[..., :3, :] -= cross_matrix(mesh.positions) @ motions[..., 3:, :]
    return Turn(mesh, angles, reactions, (flexibility.to_member @ response.cuts, motions), factors)


def _point_loads(
    frame: Frame, loads: Loads, alternating_torques: Sequence[Torque]
) -> list[tuple[Real, list[Real], int]]:
    """Where each is, its force and couple, and the case that takes its part along x."""
    gravity = loads.acceleration_y
    return [
        *((f.at, [f.x, f.y, f.z, 0.0, 0.0, 0.0], _STEADY) for f in loads.forces),
        *((d.at, [0.0, d.mass * gravity, 0.0, 0.0, 0.0, 0.0], _STEADY) for d in frame.shaft.discs),
        *((c.at, [0.0, 0.0, 0.0, 0.0, c.y, c.z], _STEADY) for c in loads.couples),
        *((t.at, [0.0, 0.0, 0.0, t.torque, 0.0, 0.0], _STEADY) for t in loads.torques),
        *((t.at, [0.0, 0.0, 0.0, t.torque, 0.0, 0.0], _ALTERNATING) for t in alternating_torques),
    ]


def _distributed(
    mesh: Mesh, loads: Loads, lines: Sequence[tuple[Real, Real]], speed: Real
) -> Array:
    """Wrenches per length of the line loads, the weight and the centrifugal force."""
    density = mesh.frame.shaft.density
    if density is None and (np.any(loads.acceleration_y) or np.any(speed)):
        raise BeamError("weight and centrifugal force need a density")
    mass = mesh.sections.area * spread(0.0 if density is None else density, 2)
    fixed = np.zeros(mesh.positions.shape)
    fixed[..., 1] = mass * spread(loads.acceleration_y, 2)
    middles = mesh.distances.mean(axis=-1, keepdims=True)
    for line, (start, end) in zip(loads.line_loads, lines, strict=True):
        covered = (middles > spread(start, 2)) & (middles < spread(end, 2))
        fixed[..., 1] += covered * spread(line.y, 2)
        fixed[..., 2] += covered * spread(line.z, 2)
    forces = _as_cases(fixed, _STEADY)
    forces[..., 1:, _STEADY] = (mass * spread(speed, 2) ** 2)[..., None] * mesh.positions[..., 1:]
    return with_moment(mesh.positions, forces)


def _as_cases(vectors: Array, axial_case: int) -> Array:
    """Fixed vectors `(..., 3)` as the turning frame sees them, `(..., 3, cases)`."""
    cases = np.zeros((*vectors.shape, _FIRST_PIN))
    cases[..., 0, axial_case] = vectors[..., 0]
    cases[..., 1:, _COSINE] = vectors[..., 1:]
    cases[..., 1, _SINE], cases[..., 2, _SINE] = vectors[..., 2], -vectors[..., 1]
    return cases


def _turned(y: Real, z: Real, angles: Array) -> tuple[Array, Array]:
    angles = angles.reshape(*angles.shape[:-1], *(1,) * (np.ndim(y) - angles.ndim), -1)
    cosine, sine = np.cos(angles), np.sin(angles)
    return y * cosine - z * sine, y * sine + z * cosine
