"""Crank shafts for the frame's tests: a plain 40 mm bar on two bearings, and throws for it."""

from dataclasses import replace

import numpy as np

from specck.mechanics.beam import Beam, Bearing, Round, Segment
from specck.mechanics.frame import Frame, Sections, Throw

YOUNGS, SHEAR, DENSITY = 200e9, 80e9, 8000.0
AREA, SECOND, MODULUS = np.pi * 0.04**2 / 4, np.pi * 0.04**4 / 64, np.pi * 0.04**3 / 32
ROD = Round(0.04)
THROW = Throw(0.5, 0.1, 0.2, ROD, ROD)
CLAMP = Bearing(0.0, tilt_stiffness=np.inf)
ANGLES = np.radians(np.arange(0, 360, 15))
START = np.zeros(1)


def crank(*throws, length=1.0, **changes):
    shaft = Beam(
        [Segment(length, ROD)],
        [Bearing(0.0), Bearing(length)],
        YOUNGS,
        SHEAR,
        DENSITY,
        held_at=[0.0],
        shear_deformation=False,
        rotary_inertia=False,
    )
    return Frame(replace(shaft, **changes), throws)


def rectangles(*sides):
    depth, width = np.array(sides).T
    return Sections(depth, width, np.zeros_like(depth), np.ones(len(sides), dtype=bool))


def at(turn, distance):
    """The cuts on both sides of a place."""
    return turn.mesh.beside([distance])[0]


def largest_deflection(turn):
    return turn.mesh.largest(np.linalg.norm(turn.motions()[:3], axis=0).max(axis=-1))
