"""Modes of random shafts against a method that shares nothing with the solver.

The reference is Rayleigh-Ritz on high-order finite elements, with a dense eigenvalue solver. It
covers what has no closed form: tapers, elastic bearings, shear and gyroscopic discs all at once.
"""

from itertools import pairwise

import numpy as np
import pytest
from mechanics.beams import DENSITY, E, G, random_shaft
from numpy.polynomial import legendre
from scipy.linalg import eigh

from specck.mechanics.beam import (
    critical_speeds,
    lateral_mode_shapes,
    lateral_modes,
    torsional_modes,
    whirl_modes,
)
from specck.mechanics.sections import round_shear_coefficient

DEGREE, MODES, SPEED = 8, 6, 900.0
POINTS, WEIGHTS = legendre.leggauss(16)
NODAL = np.linalg.inv(legendre.legvander(-np.cos(np.linspace(0, np.pi, DEGREE + 1)), DEGREE))
VALUES, RATES = (legendre.legval(POINTS, legendre.legder(NODAL, order)) for order in (0, 1))


class Mesh:
    def __init__(self, beam):
        self.beam = beam
        # Every place of a random shaft is on this lattice.
        self.nodes = np.linspace(0, beam.length, 21)
        self.size = 20 * DEGREE + 1

    def spread(self, weight, first, second):
        """∫ weight(diameter, bore) × two shape functions or their derivatives."""
        matrix = np.zeros((self.size, self.size))
        for number, (start, end) in enumerate(pairwise(self.nodes)):
            half = (end - start) / 2
            section = self.beam.section_at(start + half * (POINTS + 1))
            a, b = (RATES / half if order else VALUES for order in (first, second))
            own = slice(number * DEGREE, (number + 1) * DEGREE + 1)
            matrix[own, own] += a * (weight(section) * WEIGHTS * half) @ b.T
        return matrix

    def lumped(self, pairs):
        diagonal = np.zeros(self.size)
        for at, value in pairs:
            diagonal[DEGREE * np.abs(self.nodes - at).argmin()] += value
        return np.diag(diagonal)

    def of(self, parts, name):
        return self.lumped((part.at, getattr(part, name)) for part in parts)


def lowest(stiffness, inertia):
    """Frequencies and unit-stiffness shapes. Infinite stiffness removes a freedom."""
    free = np.isfinite(np.diag(stiffness))
    inverse_squares, shapes = eigh(inertia[free][:, free], stiffness[free][:, free])
    full = np.zeros((len(free), len(shapes)))
    full[free] = shapes
    return inverse_squares[::-1][:MODES] ** -0.5, full


def timoshenko_shafts(count):
    shafts = (random_shaft(seed)[0] for seed in range(1, 1000))
    return [next(beam for beam in shafts if beam.shear_deformation) for _ in range(count)]


def matrices(mesh):
    """Stiffness, inertia and gyroscopic matrices in bending; stiffness and inertia in torsion."""
    beam = mesh.beam
    nothing = np.zeros((mesh.size, mesh.size))

    def in_shear(section):
        return G * section.area * round_shear_coefficient(0.3, section.diameter, section.bore)

    coupling = -mesh.spread(in_shear, 1, 0)
    lateral = mesh.spread(in_shear, 1, 1) + mesh.of(beam.bearings, "stiffness")
    bending = mesh.spread(lambda section: E * section.second_moment, 1, 1)
    tilt = bending + mesh.spread(in_shear, 0, 0) + mesh.of(beam.bearings, "tilt_stiffness")
    stiffness = np.block([[lateral, coupling], [coupling.T, tilt]])
    mass = mesh.spread(lambda section: DENSITY * section.area, 0, 0) + mesh.of(beam.discs, "mass")
    rotary = mesh.spread(lambda section: DENSITY * section.second_moment, 0, 0)
    diametral = rotary + mesh.of(beam.discs, "diametral_inertia")
    polar = 2 * rotary + mesh.of(beam.discs, "polar_inertia")
    inertia = np.block([[mass, nothing], [nothing, diametral]])
    gyroscopic = np.block([[nothing, nothing], [nothing, polar]])
    in_torsion = 2 * G / E * bending + mesh.lumped((at, np.inf) for at in beam.held_at)
    return stiffness, inertia, gyroscopic, in_torsion, polar


@pytest.mark.parametrize("beam", timoshenko_shafts(10))
def test_every_kind_of_mode(beam):
    stiffness, inertia, gyroscopic, in_torsion, polar = matrices(Mesh(beam))
    at_rest, shapes = lowest(stiffness, inertia)
    # K + ω Ω G - ω² M, as a symmetric problem in 1 / ω on the modes at rest.
    root = np.diag(np.sqrt(np.abs(np.diag(shapes.T @ inertia @ shapes))))
    spinning = np.block([[-SPEED * shapes.T @ gyroscopic @ shapes, root], [root, 0 * root]])
    inverse_whirl = np.linalg.eigvalsh(spinning)

    for spectrum, expected in [
        (lateral_modes(beam), at_rest),
        (whirl_modes(beam, SPEED), 1 / inverse_whirl[::-1][:MODES]),
        (whirl_modes(beam, SPEED, forward=False), -1 / inverse_whirl[:MODES]),
        (critical_speeds(beam), lowest(stiffness, inertia - gyroscopic)[0]),
        (critical_speeds(beam, forward=False), lowest(stiffness, inertia + gyroscopic)[0]),
        (torsional_modes(beam), lowest(in_torsion, polar)[0]),
    ]:
        is_tapered = any(segment.end_section for segment in beam.segments)
        assert spectrum.lowest(MODES) == pytest.approx(expected, rel=1e-4 if is_tapered else 1e-6)


@pytest.mark.parametrize("beam", timoshenko_shafts(3))
def test_mode_shapes(beam):
    mesh = Mesh(beam)
    _, shapes = lowest(*matrices(mesh)[:2])
    expected = shapes[: mesh.size : DEGREE, ::-1][:, :3].T
    expected /= np.abs(expected).max(axis=1, keepdims=True)
    found = lateral_mode_shapes(beam, 3, points=21).deflection
    expected *= np.sign((expected * found).sum(axis=1, keepdims=True))
    assert found == pytest.approx(expected, abs=1e-4)
