"""The frame's natural modes, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    AREA,
    DENSITY,
    SECOND,
    SHEAR,
    START,
    THROW,
    YOUNGS,
    at,
    crank,
)
from numpy.testing import assert_allclose

from specck.mechanics.beam import (
    Bearing,
    Disc,
    Loads,
    Round,
    Segment,
)
from specck.mechanics.frame import (
    Rectangle,
    Throw,
    frame_modes,
    solve_turn,
)


def test_a_plain_shaft_bends_twists_and_stretches_at_its_exact_frequencies():
    order = np.arange(1, 9)
    bending = (order * np.pi) ** 2 * np.sqrt(YOUNGS * SECOND / (DENSITY * AREA))
    waves = [(order - 0.5) * np.pi * np.sqrt(modulus / DENSITY) for modulus in (SHEAR, YOUNGS)]
    expected = np.sort(np.concatenate([bending, bending, *waves]))[:10]
    assert_allclose(frame_modes(crank(), 10).frequencies, expected, rtol=1e-6)


def test_the_first_mode_of_a_plain_bar_is_half_a_sine_wave():
    modes = frame_modes(crank())
    size = np.linalg.norm(modes.shapes[..., 0], axis=-1)
    sine = np.sin(np.pi * modes.mesh.positions[..., 0])
    assert size / size.max() == pytest.approx(sine, abs=1e-5)


def test_close_modes_of_many_equal_spans_settle():
    frame = crank(
        segments=[Segment(8.0, Round(0.04))],
        bearings=[Bearing(float(x)) for x in range(9)],
        held_at=[4.0],
    )
    bending = np.pi**2 * np.sqrt(YOUNGS * SECOND / (DENSITY * AREA))
    assert frame_modes(frame).frequencies[:2] == pytest.approx([bending] * 2, rel=1e-5)


def test_a_disc_on_a_light_shaft_has_six_exact_modes():
    model = crank(density=1e-6, discs=[Disc(0.5, 30.0, 0.4, 0.25)])
    bounce, tilt = 48 * YOUNGS * SECOND / 30, 12 * YOUNGS * SECOND / 0.25
    twist, stretch = SHEAR * 2 * SECOND / 0.5 / 0.4, YOUNGS * AREA / 0.5 / 30
    expected = np.sqrt(sorted([bounce, bounce, tilt, tilt, twist, stretch]))
    assert_allclose(frame_modes(model).frequencies, expected, rtol=1e-7)


def test_six_modes_are_found_unless_more_are_asked_for():
    modes = frame_modes(crank())
    assert (modes.frequencies.shape, modes.shapes.shape[-2:]) == ((6,), (3, 6))


def test_each_design_of_a_batch_bounces_its_own_riding_mass():
    masses = np.array([20.0, 80.0, 5.0])
    frame = crank(replace(THROW, riding_mass=masses), density=1e-6)
    first, *others = frame_modes(frame, 1).frequencies[:, 0]
    assert_allclose(others, [first / 2, 2 * first], rtol=1e-6)


@pytest.mark.parametrize("count", [1, 2, 3, 5, 18])
def test_every_mode_asked_for_of_a_slender_bar_is_accurate(count):
    """All of them bend, so they have as many half-waves as modes can."""
    frame = crank(segments=[Segment(1.0, Round(0.001))])
    half_waves = np.arange(count) // 2 + 1
    expected = (half_waves * np.pi) ** 2 * 0.001 / 4 * np.sqrt(YOUNGS / DENSITY)
    assert_allclose(frame_modes(frame, count).frequencies, expected, rtol=1e-5)


def test_a_stubby_bar_has_timoshenkos_frequency():
    frame = crank(length=0.15, shear_deformation=True, rotary_inertia=True)
    wave, shear = np.pi / 0.15, SHEAR * AREA * 7.5 / 8.5
    stiffness = np.array([[wave**2, -wave], [-wave, 1 + YOUNGS * SECOND * wave**2 / shear]]) * shear
    squares = np.linalg.eigvals(stiffness / (DENSITY * np.array([[AREA], [SECOND]])))
    assert frame_modes(frame, 2).frequencies == pytest.approx(np.sqrt(squares.min()), rel=1e-6)


def test_a_riding_mass_bounces_on_its_own_pin_and_has_no_weight():
    frame = crank(replace(THROW, riding_mass=20.0), density=1e-6, discs=[Disc(0.0, 5.0)])
    pushes = np.array([[1.0, 0.0], [0.0, 1.0]])
    turn = solve_turn(frame, Loads(), np.zeros(2), [tuple(pushes)])
    sideways = turn.motions(at(turn, 0.6))[2, 0, 1]
    assert frame_modes(frame, 1).frequencies == pytest.approx((20 * sideways) ** -0.5)
    weighed = solve_turn(frame, Loads(acceleration_y=-10.0), START, [(0, 0)])
    assert weighed.reactions[:2, 1, 0] == pytest.approx([50, 0], abs=1e-6)


def test_a_rigid_throw_swings_on_a_thin_shaft_with_its_whole_inertia():
    web, pin, thin = Rectangle(width=0.08, depth=0.03), Round(0.05), Round(0.002)
    frame = crank(
        Throw(0.2, 0.1, 0.1, pin, web),
        segments=[Segment(0.1, thin), Segment(0.2, Round(0.06))],
        bearings=[Bearing(0.1), Bearing(0.3)],
        rotary_inertia=True,
    )
    webs = 2 * 0.08 * 0.03 * 0.1 * (0.1**2 / 3 + 0.08**2 / 12)
    of_pin = np.pi * 0.025**2 * 0.1 * (0.1**2 + 0.025**2 / 2)
    inertia = DENSITY * (webs + of_pin + np.pi * 0.06**4 / 32 * 0.1)
    modes = frame_modes(frame, 1)
    stiffness = SHEAR * np.pi * 0.002**4 / 32 / 0.1
    assert modes.frequencies == pytest.approx(np.sqrt(stiffness / inertia), rel=1e-4)
    shape, height = modes.shapes[..., 0], modes.mesh.positions[..., 1]
    assert_allclose(shape[..., 2] / shape[..., 2].flat[height.argmax()], height / 0.1, atol=1e-3)


def test_each_shape_belongs_to_its_frequency():
    modes = frame_modes(crank(), 6)
    x = modes.mesh.positions[..., 0]
    for number, half_waves in [(1, 1), (2, 2), (3, 2), (5, 3)]:
        size, sine = (
            np.linalg.norm(modes.shapes[..., number], axis=-1),
            np.sin(half_waves * np.pi * x),
        )
        assert_allclose(size / size.max(), np.abs(sine) / np.abs(sine).max(), atol=1e-3)
