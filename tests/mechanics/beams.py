"""Beams for the solver's tests: a plain bar, and random shafts with everything on them."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from scipy.optimize import brentq

from specck.mechanics.beam import (
    Beam,
    Bearing,
    Couple,
    Disc,
    Force,
    LineLoad,
    Loads,
    Round,
    Segment,
    Torque,
)

E, G, DENSITY, DIAMETER = 210e9, 210e9 / 2.6, 7850.0, 0.04
AREA, SECOND_MOMENT = np.pi * DIAMETER**2 / 4, np.pi * DIAMETER**4 / 64
EI, GJ = E * SECOND_MOMENT, 2 * G * SECOND_MOMENT
SHEAR_STIFFNESS = 6 * 1.3 / (7 + 6 * 0.3) * G * AREA


def exactly(value):
    """To the accuracy that the page on the solver states for uniform shafts."""
    return pytest.approx(value, rel=1e-9, abs=0)


def lifts(statics):
    return [reaction.y for reaction in statics.reactions]


def roots(function, count, step=0.1):
    x = np.arange(step, 1000 * step, step)
    changes = np.flatnonzero(np.diff(np.sign(function(x))))[:count]
    return np.array([brentq(function, x[at], x[at + 1], xtol=1e-14) for at in changes])


def clamp(at):
    return Bearing(at, tilt_stiffness=np.inf)


def bar(*bearings, length=1.0, timoshenko=False, segments=None, **more):
    """A bare number is a plain bearing."""
    return Beam(
        segments or [Segment(length, Round(DIAMETER))],
        [each if isinstance(each, Bearing) else Bearing(each) for each in bearings],
        E,
        G,
        DENSITY,
        shear_deformation=timoshenko,
        rotary_inertia=timoshenko,
        **more,
    )


def random_shaft(seed, layout=None, tapers=True):
    """Shafts of one `layout` have the same structure, and so can share a batch.

    Places lie on a coarse lattice, so that they often meet each other, a shoulder or an end.
    """
    rng, structure = np.random.default_rng(seed), np.random.default_rng([layout or seed, 1])
    pitch, cells = rng.uniform(0.03, 0.1), 20

    def several(least, most):
        return range(structure.integers(least, most + 1))

    def places(count):
        return pitch * rng.choice(cells + 1, count, replace=False)

    def section():
        diameter = rng.uniform(0.02, 0.08)
        return Round(diameter, diameter * rng.choice([0.0, rng.uniform(0.2, 0.9)]))

    def load():
        return rng.uniform(-1000, 1000)

    shoulders = np.sort(rng.choice(np.arange(1, cells), len(several(0, 4)), replace=False))
    segments = [
        Segment(
            pitch * span, section(), section() if tapers and structure.random() < 0.25 else None
        )
        for span in np.diff([0, *shoulders, cells])
    ]
    bearings = [
        Bearing(
            at,
            rng.choice([np.inf, 10 ** rng.uniform(6, 9)]),
            rng.choice([0.0, 0.0, np.inf, 10 ** rng.uniform(3, 6)]),
            locating=number == 0 or structure.random() < 0.3,
        )
        for number, at in enumerate(places(len(several(2, 5))))
    ]
    discs = []
    for _ in several(0, 2):
        polar = rng.uniform(0.01, 0.5)
        discs.append(Disc(*places(1), rng.uniform(1, 40), polar, polar * rng.uniform(0.5, 1.5)))
    is_timoshenko = bool(structure.integers(2))
    beam = bar(
        *bearings,
        segments=segments,
        discs=discs,
        held_at=list(places(len(several(1, 2)))),
        timoshenko=is_timoshenko,
    )
    return beam, Loads(
        [Force(*places(1), load(), load(), load()) for _ in several(1, 4)],
        [Couple(*places(1), load() / 10, load() / 10) for _ in several(0, 2)],
        [Torque(*places(1), load() / 10) for _ in several(0, 3)],
        [LineLoad(*np.sort(places(2)), load(), load()) for _ in several(0, 2)],
        acceleration_y=rng.choice([0.0, -9.81]),
    )


def batch_of(designs):
    """One description whose numbers are arrays, from a list of alike descriptions."""
    first = designs[0]
    if is_dataclass(first):
        names = [field.name for field in fields(first)]
        return replace(
            first, **{name: batch_of([getattr(d, name) for d in designs]) for name in names}
        )
    if isinstance(first, list | tuple):
        return [batch_of(items) for items in zip(*designs, strict=True)]
    return np.array(designs) if isinstance(first, float) else first


def end_for_end(beam, loads):
    """Mirrored in a plane across the shaft, which reverses axial forces and bending couples."""

    def moved(items, **flips):
        return [
            replace(item, at=beam.length - item.at, **{key: -getattr(item, key) for key in flips})
            for item in items
        ]

    segments = [
        Segment(each.length, each.end_section, each.section) if each.end_section else each
        for each in reversed(beam.segments)
    ]
    held_at = [beam.length - at for at in beam.held_at]
    return replace(
        beam,
        segments=segments,
        bearings=moved(beam.bearings),
        discs=moved(beam.discs),
        held_at=held_at,
    ), Loads(
        moved(loads.forces, x=True),
        moved(loads.couples, y=True, z=True),
        moved(loads.torques),
        [
            replace(each, start=beam.length - each.end, end=beam.length - each.start)
            for each in loads.line_loads
        ],
        loads.acceleration_y,
    )


def split(beam, share):
    """The same beam with each segment cut in two."""
    segments = []
    for each in beam.segments:
        start, end = each.section, each.end_section
        middle = end and Round(
            start.diameter + share * (end.diameter - start.diameter),
            start.bore + share * (end.bore - start.bore),
        )
        segments.append(Segment(each.length * share, start, middle))
        segments.append(Segment(each.length * (1 - share), middle or start, end))
    return replace(beam, segments=segments)
