"""Tapers anywhere along a shaft, steep or gentle, against quadrature and Bessel functions."""

import numpy as np
import pytest
from mechanics.beams import DENSITY, E, G, bar, clamp, exactly, roots
from scipy.integrate import quad
from scipy.special import iv, jv, kv, spherical_jn, spherical_yn, yv

from specck.mechanics.beam import (
    Force,
    Loads,
    Round,
    Segment,
    lateral_modes,
    solve,
    torsional_modes,
)


def test_a_taper_starts_at_its_own_shoulder():
    taper = Segment(0.5, Round(0.06, 0.01), Round(0.04, 0.03))
    beam = bar(0, 1, segments=[Segment(0.2, Round(0.03)), taper, Segment(0.3, Round(0.02))])
    section = beam.section_at(np.array([0.1, 0.2, 0.3, 0.6, 0.7]))
    assert section.diameter == exactly([0.03, 0.06, 0.056, 0.044, 0.02])
    assert section.bore == exactly([0, 0.01, 0.014, 0.026, 0])


@pytest.mark.parametrize(("start", "end"), [(0.1, 0.01), (0.01, 0.1), (0.03, 0.055)])
def test_deflection_inside_a_taper_is_that_of_the_unit_load_method(start, end):
    def deflection(at):
        def integrand(x):
            diameter = start + (end - start) * (x - 0.2) / 0.8
            return (1 - x) * (at - x) / (E * np.pi * diameter**4 / 64)

        return quad(integrand, 0.2, at, epsabs=0, epsrel=1e-11)[0]

    segments = [Segment(0.2, Round(0.05)), Segment(0.8, Round(start), Round(end))]
    statics = solve(bar(clamp(0.2), segments=segments), Loads([Force(1, y=1)]))
    places = np.linspace(0.25, 1, 16)
    expected = [deflection(at) for at in places]
    assert statics.along(places).deflection_y == pytest.approx(expected, abs=1e-8 * expected[-1])


def from_the_apex(ratio):
    """The ends of a frustum of unit length, whose tip is `ratio` times as thick as its root."""
    return 1 / abs(1 - ratio), ratio / abs(1 - ratio)


def frustum(length, ratio):
    segments = [Segment(length, Round(0.04), Round(0.04 * ratio))]
    return bar(clamp(0), segments=segments, held_at=[0])


def torsional_waves(ratio):
    """Twist is j₁(kr) / r and y₁(kr) / r; their slopes go as j₂ and y₂."""
    root, tip = from_the_apex(ratio)

    def held_and_free(k):
        first = spherical_jn(1, k * root) * spherical_yn(2, k * tip)
        return first - spherical_yn(1, k * root) * spherical_jn(2, k * tip)

    return roots(held_and_free, 6, step=0.05)


def lateral_waves(ratio):
    """Deflection is Z₂(2k √(root r)) / r for four Bessel functions; derivatives raise the order."""
    root, tip = from_the_apex(ratio)

    def clamped_and_free(k):
        conditions = [(2, root), (3, root), (4, tip), (5, tip)]
        rows = [
            [jv(n, z), yv(n, z), (-1) ** n * iv(n, z), kv(n, z)]
            for n, r in conditions
            for z in [2 * k * np.sqrt(root * r)]
        ]
        return np.linalg.det(np.moveaxis(rows, (0, 1), (-2, -1)))

    return roots(clamped_and_free, 6, step=0.05)


@pytest.mark.parametrize("ratio", [0.05, 0.8, 8.0])
@pytest.mark.parametrize("length", [0.05, 20.0])
def test_the_first_six_modes_of_a_frustum(length, ratio):
    beam = frustum(length, ratio)
    in_torsion = torsional_waves(ratio) / length * np.sqrt(G / DENSITY)
    in_bending = (lateral_waves(ratio) / length) ** 2 * 0.04 / 4 * np.sqrt(E / DENSITY)
    assert torsional_modes(beam).lowest(6) == pytest.approx(in_torsion, rel=1e-4)
    assert lateral_modes(beam).lowest(6) == pytest.approx(in_bending, rel=1e-4)


def test_a_batch_of_frusta_that_need_different_cuts():
    lengths, ratios = np.array([0.3, 2.0, 1.0]), np.array([0.8, 0.05, 3.0])
    waves = np.transpose([torsional_waves(ratio) for ratio in ratios])
    assert torsional_modes(frustum(lengths, ratios)).lowest(6) == pytest.approx(
        waves / lengths * np.sqrt(G / DENSITY), rel=1e-4
    )
