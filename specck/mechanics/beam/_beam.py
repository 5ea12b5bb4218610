"""A straight beam on its bearings."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from specck.mechanics.arrays import Array, Real
from specck.mechanics.beam._grid import Grid, Side, is_right
from specck.mechanics.beam._parts import BeamError, Bearing, Disc, Round, Segment
from specck.mechanics.beam._profile import Profile
from specck.mechanics.beam._record import record
from specck.mechanics.beam._rows import Shape, common_shape, pick, rows, shape_of, shaped
from specck.mechanics.sections import round_shear_coefficient

Built = TypeVar("Built")

RIGID = 1e40
"""Stands for an infinite stiffness where a finite one is needed; exact to rounding in SI."""


@record
class Beam:
    """Linear and elastic, of one material. `held_at` lists places that cannot turn about x.

    It is a Timoshenko beam; with `shear_deformation` and `rotary_inertia` both off it is an
    Euler-Bernoulli one. Discs keep their own inertias either way.
    """

    segments: Sequence[Segment]
    bearings: Sequence[Bearing]
    youngs_modulus: Real
    shear_modulus: Real | None = None
    density: Real | None = None
    discs: Sequence[Disc] = ()
    held_at: Sequence[Real] = ()
    shear_deformation: bool = True
    rotary_inertia: bool = True

    @property
    def length(self) -> Real:
        return shaped(self._profile.length, self._shape)

    @property
    def mass(self) -> Real:
        """Of the segments, without the discs."""
        grid = Grid(self._profile)
        start, middle, end = (mass_per_length(self, grid.section(at)) for at in (0.0, 0.5, 1.0))
        # Simpson's rule is exact, as area is at most quadratic along a taper.
        return shaped(np.sum(grid.lengths * (start + 4 * middle + end), axis=0) / 6, self._shape)

    def section_at(self, x: Real, side: Side = "right") -> Round:
        grid, shape = Grid(self._profile), common_shape(self._shape, np.shape(x))
        interval, _ = grid.locate(rows([x]), is_right(side))
        sizes = grid.profile.sizes(pick(grid.segment, interval), rows([x]))
        return Round(*(shaped(size[0], shape) for size in sizes))

    @cached_property
    def _profile(self) -> Profile:
        return Profile(self.segments)

    @cached_property
    def _derived(self) -> dict[object, Any]:
        return {}

    @cached_property
    def _shape(self) -> Shape:
        numbers = [self.youngs_modulus, self.shear_modulus, self.density, *self.held_at]
        numbers += [size for part in (*self.bearings, *self.discs) for size in vars(part).values()]
        return common_shape(self._profile.shape, shape_of(numbers))


def once_per_beam(build: Callable[[Beam], Built]) -> Callable[[Beam], Built]:
    def remembered(beam: Beam) -> Built:
        if build not in beam._derived:
            beam._derived[build] = build(beam)
        built: Built = beam._derived[build]
        return built

    return remembered


def grid_of(beam: Beam, **places: Array) -> Grid:
    """Nodes at the beam's shoulders, bearings, discs and held places, and at the places given."""
    return Grid(
        beam._profile,
        bearings=rows(bearing.at for bearing in beam.bearings),
        discs=rows(disc.at for disc in beam.discs),
        held=rows(beam.held_at),
        **places,
    )


def support_stiffness(beam: Beam, grid: Grid) -> tuple[Array, Array]:
    """The stiffness against deflection and against tilt at each node."""
    lateral = rows(bearing.stiffness for bearing in beam.bearings)
    tilt = rows(bearing.tilt_stiffness for bearing in beam.bearings)
    if not ((lateral >= 0).all() and (tilt >= 0).all()):
        raise BeamError("a bearing's stiffness cannot be negative")
    lateral, tilt = grid.at_nodes("bearings", lateral), grid.at_nodes("bearings", tilt)
    supports = np.count_nonzero(lateral, axis=0)
    if not ((supports >= 2) | ((supports == 1) & tilt.any(axis=0))).all():
        raise BeamError("a beam needs two bearings apart, or one that resists tilting")
    return lateral, tilt


def bending_flexibility(beam: Beam, section: Round) -> Array:
    return np.asarray(
        1 / (_positive(beam.youngs_modulus, "Young's modulus") * section.second_moment)
    )


def shear_flexibility(beam: Beam, section: Round) -> Array:
    if not beam.shear_deformation:
        return np.zeros((1, 1))
    modulus = _positive(beam.shear_modulus, "shear modulus")
    poisson_ratio = beam.youngs_modulus / (2 * modulus) - 1
    coefficient = round_shear_coefficient(poisson_ratio, section.diameter, section.bore)
    return np.asarray(1 / (modulus * coefficient * section.area))


def axial_flexibility(beam: Beam, section: Round) -> Array:
    return np.asarray(1 / (_positive(beam.youngs_modulus, "Young's modulus") * section.area))


def torsional_flexibility(beam: Beam, section: Round) -> Array:
    modulus = _positive(beam.shear_modulus, "shear modulus")
    return np.asarray(1 / (modulus * section.torsion_constant))


def mass_per_length(beam: Beam, section: Round) -> Array:
    return np.asarray(_positive(beam.density, "density") * section.area)


def diametral_inertia_per_length(beam: Beam, section: Round) -> Array:
    if not beam.rotary_inertia:
        return np.zeros((1, 1))
    return np.asarray(_positive(beam.density, "density") * section.second_moment)


def polar_inertia_per_length(beam: Beam, section: Round) -> Array:
    return np.asarray(_positive(beam.density, "density") * section.torsion_constant)


def _positive(value: Real | None, name: str) -> Real:
    if value is None or not np.all((value > 0) & (value < np.inf)):
        raise BeamError(f"this needs a positive {name}")
    return value
