"""Vibration against closed forms."""

from itertools import pairwise

import numpy as np
import pytest
from mechanics.beams import (
    AREA,
    DENSITY,
    EI,
    GJ,
    SECOND_MOMENT,
    SHEAR_STIFFNESS,
    E,
    G,
    bar,
    clamp,
    exactly,
    roots,
)
from scipy.optimize import brentq
from scipy.special import iv, jv

from specck.mechanics.beam import (
    Beam,
    Disc,
    Round,
    Segment,
    critical_speeds,
    lateral_mode_shapes,
    lateral_modes,
    torsional_modes,
    whirl_modes,
)

BENDING = np.sqrt(EI / DENSITY / AREA)
SHEAR_WAVE = np.sqrt(G / DENSITY)


def test_sixty_modes_of_a_pinned_bar():
    assert lateral_modes(bar(0, 1)).lowest(60) == exactly((np.arange(1, 61) * np.pi) ** 2 * BENDING)


@pytest.mark.parametrize("end", [0, 1])
def test_a_cantilever(end):
    waves = roots(lambda x: np.cos(x) + 1 / np.cosh(x), 12)
    assert lateral_modes(bar(clamp(end))).lowest(12) == exactly(waves**2 * BENDING)


def test_equal_modes_are_both_given_with_different_shapes():
    waves = np.repeat(roots(lambda x: np.cos(x) + 1 / np.cosh(x), 3), 2)
    beam = bar(clamp(1), length=2)
    assert lateral_modes(beam).lowest(6) == exactly(waves**2 * BENDING)
    assert np.linalg.matrix_rank(lateral_mode_shapes(beam, 2).deflection, tol=1e-2) == 2


def test_no_mode_is_missed_in_the_cluster_of_thirty_equal_spans():
    # Each mode of the band turns by a multiple of π / 30 from one bearing to the next.
    def carry_over(x):
        return (np.sinh(x) * np.cos(x) - np.cosh(x) * np.sin(x)) / (np.sinh(x) - np.sin(x))

    turns = np.cos(np.arange(30, 0, -1) * np.pi / 30)
    waves = np.array([brentq(lambda x, c=c: carry_over(x) - c, 3, 4.74, xtol=1e-14) for c in turns])
    assert lateral_modes(bar(*range(31), length=30)).lowest(30) == exactly(waves**2 * BENDING)


def pinned_timoshenko(length, inertia_terms):
    """Positive ω of sine modes, where a section resists tilting with ρ I × a polynomial in ω."""
    found = []
    for wave in np.arange(40) * np.pi / length:
        shear = np.poly1d([-DENSITY * AREA, 0, SHEAR_STIFFNESS * wave**2])
        tilt = np.poly1d(inertia_terms) * (DENSITY * SECOND_MOMENT) + (
            EI * wave**2 + SHEAR_STIFFNESS
        )
        found += list((shear * tilt - (SHEAR_STIFFNESS * wave) ** 2).roots)
    return np.sort([root.real for root in found if abs(root.imag) < 1e-6 and root.real > 1])[:25]


def test_a_stubby_spinning_timoshenko_shaft_through_its_second_spectrum():
    beam, speed = bar(0, 0.2, length=0.2, timoshenko=True), 2e4
    for spectrum, inertia_terms in [
        (lateral_modes(beam), [-1, 0, 0]),
        (whirl_modes(beam, speed), [-1, 2 * speed, 0]),
        (whirl_modes(beam, -speed), [-1, 2 * speed, 0]),
        (whirl_modes(beam, speed, forward=False), [-1, -2 * speed, 0]),
        (critical_speeds(beam), [1, 0, 0]),
        (critical_speeds(beam, forward=False), [-3, 0, 0]),
    ]:
        assert spectrum.lowest(25) == exactly(pinned_timoshenko(0.2, inertia_terms))


@pytest.mark.parametrize("length", [0.01, 0.2])
@pytest.mark.parametrize("speed", [0, 3e6, -3e6])
def test_a_stubby_shaft_has_the_right_neighbours_in_every_gap(length, speed):
    spectrum = whirl_modes(bar(0, length, length=length, timoshenko=True), speed, speed >= 0)
    modes = pinned_timoshenko(length, [-1, 2 * speed, 0])[:9]
    # One at a time, as trial frequencies share the steps that the highest of them needs.
    for below, above in pairwise(modes):
        assert np.ravel(spectrum.around([0.1 * below + 0.9 * above])) == exactly([below, above])


def test_a_disc_given_only_a_mass_is_a_point():
    mass, segments = 20.0, [Segment(0.5, Round(0.04))]
    beam = Beam(segments, [clamp(0)], E, G, 1e-8, [Disc(0.5, mass)], shear_deformation=False)
    frequency = np.sqrt(3 * EI / 0.5**3 / mass)
    assert lateral_modes(beam).lowest(1) == exactly([frequency])
    assert whirl_modes(beam, 400.0).lowest(1) == exactly([frequency])


def test_a_gyroscopic_disc_on_a_light_cantilever():
    mass, polar, diametral, speed = 20.0, 0.8, 0.45, 400.0
    beam = Beam(
        [Segment(0.5, Round(0.04))],
        [clamp(0)],
        E,
        G,
        1e-8,
        [Disc(0.5, mass, polar, diametral)],
        shear_deformation=False,
    )

    def frequencies(tilt_terms):
        lateral = np.poly1d([-mass, 0, 12 * EI / 0.5**3])
        found = (lateral * (np.poly1d(tilt_terms) + 4 * EI / 0.5) - (6 * EI / 0.5**2) ** 2).roots
        return np.sort(found[(abs(found.imag) < 1e-9) & (found.real > 0)].real)

    assert whirl_modes(beam, speed).lowest(2) == exactly(
        frequencies([-diametral, polar * speed, 0])
    )
    assert whirl_modes(beam, speed, False).lowest(2) == exactly(
        frequencies([-diametral, -polar * speed, 0])
    )
    assert critical_speeds(beam).lowest(1) == exactly(frequencies([polar - diametral, 0, 0]))


def test_kirchhoffs_cone():
    waves = roots(lambda z: jv(2, z) * iv(3, z) + jv(3, z) * iv(2, z), 4)
    beam = bar(clamp(0), segments=[Segment(1 - 1e-4, Round(0.04), Round(0.04e-4))])
    assert lateral_modes(beam).lowest(4) == pytest.approx((waves / 2) ** 2 * BENDING, rel=1e-4)


def test_the_modes_around_a_speed_however_many_lie_below():
    spectrum, first = lateral_modes(bar(0, 1)), np.pi**2 * BENDING
    speeds = first * np.array([0, 0.1, 2.4, 2.6, 410])
    below, above = spectrum.around(speeds)
    assert below / first == exactly([0, 0, 1, 1, 400])
    assert above / first == exactly([1, 1, 4, 4, 441])
    assert spectrum.nearest(speeds) / first == exactly([1, 1, 1, 4, 400])
    assert spectrum.nearest([first, speeds]) / first == exactly(
        np.array([[1] * 5, [1, 1, 1, 4, 400]])
    )


def test_mode_shapes_of_a_pinned_bar_and_a_cantilever():
    shapes = lateral_mode_shapes(bar(0, 1), 3, points=13)
    assert shapes.deflection == pytest.approx(
        np.sin(np.outer([1, 2, 3], np.pi * shapes.x)), abs=1e-6
    )

    wave = roots(lambda x: np.cos(x) + 1 / np.cosh(x), 2)[1]
    for end, distance in [(0, shapes.x), (1, 1 - shapes.x)]:
        z, ratio = wave * distance, (np.cosh(wave) + np.cos(wave)) / (np.sinh(wave) + np.sin(wave))
        expected = -(np.cosh(z) - np.cos(z) - ratio * (np.sinh(z) - np.sin(z))) / 2
        found = lateral_mode_shapes(bar(clamp(end)), 2, points=13).deflection[1]
        assert found == pytest.approx(expected, abs=1e-6)


def test_a_stubby_timoshenko_shaft_on_pins_still_bends_in_sines():
    shapes = lateral_mode_shapes(bar(0, 0.2, length=0.2, timoshenko=True), 3, points=13)
    assert shapes.deflection == pytest.approx(
        np.sin(np.outer([1, 2, 3], np.pi * shapes.x / 0.2)), abs=1e-6
    )


@pytest.mark.parametrize(
    ("held_at", "half_waves"),
    [
        ([], [1, 2, 3, 4]),
        ([0], [0.5, 1.5, 2.5, 3.5]),
        ([0.5], [1, 1, 3, 3]),
        ([1, 0], [1, 2, 3, 4]),
    ],
)
def test_torsion_of_a_plain_bar(held_at, half_waves):
    spectrum = torsional_modes(bar(0, 1, held_at=held_at))
    assert spectrum.lowest(4) == exactly(np.pi * SHEAR_WAVE * np.array(half_waves))
    assert spectrum.around([0, 1])[0].tolist() == [0, 0]


def test_torsion_of_two_flywheels_with_the_shafts_own_inertia():
    own = 2 * DENSITY * SECOND_MOMENT
    a, b = 2 * own, 30 * own
    waves = roots(lambda x: (2 * 30 * x**2 - 1) * np.sin(x) - (2 + 30) * x * np.cos(x), 4)
    beam = bar(0, 1, discs=[Disc(0, 1, a), Disc(1, 1, b)])
    assert torsional_modes(beam).lowest(4) == exactly(waves * np.sqrt(GJ / own))


def test_torsion_of_a_cone():
    # Twist goes as j₁(kx) / x from the apex, so a held base needs tan kL = kL.
    waves = roots(lambda x: np.sin(x) - x * np.cos(x), 4)
    beam = bar(0, 0.5, segments=[Segment(0.999, Round(0.04), Round(0.04e-3))], held_at=[0])
    assert torsional_modes(beam).lowest(4) == pytest.approx(waves * SHEAR_WAVE, rel=1e-4)
