"""What changes as the frame turns, and what is read from its histories."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    ANGLES,
    AREA,
    DENSITY,
    SECOND,
    START,
    THROW,
    YOUNGS,
    at,
    crank,
)
from numpy.testing import assert_allclose

from specck.mechanics.beam import (
    Couple,
    Force,
    Loads,
    Torque,
)
from specck.mechanics.frame import (
    Member,
    solve_turn,
)


def test_the_drive_holds_the_moment_of_the_pin_force():
    turn = solve_turn(crank(replace(THROW, phase=0.3)), Loads(), ANGLES, [(-1000, 0)])
    assert turn.reactions[2, 3] == pytest.approx(-100 * np.sin(ANGLES + 0.3), abs=1e-9)
    assert turn.reactions[:2, 1] == pytest.approx(500)


def test_an_alternating_torque_comes_with_both_signs_at_every_angle():
    turn = solve_turn(
        crank(THROW),
        Loads(torques=[Torque(1.0, 50)]),
        ANGLES[:2],
        [(0, 0)],
        alternating_torques=[Torque(1.0, 20)],
    )
    assert turn.angles == pytest.approx(np.repeat(ANGLES[:2], 2))
    assert turn.reactions[2, 3] == pytest.approx([-70, -30, -70, -30])


def test_the_centrifugal_force_of_a_throw_turns_with_it():
    turn = solve_turn(crank(replace(THROW, phase=1.0)), Loads(), ANGLES, [(0, 0)], speed=30.0)
    force = DENSITY * AREA * (0.2 * 0.1 + 2 * 0.1 * 0.05) * 30.0**2
    assert turn.reactions[0, 1] == pytest.approx(-force / 2 * np.cos(ANGLES + 1))
    assert turn.reactions[1, 2] == pytest.approx(-force / 2 * np.sin(ANGLES + 1))


def test_each_design_of_a_batch_has_its_own_density_gravity_and_speed():
    density, gravity, speed = np.array([[8e3, 3e3, 1e3], [10, 2, 5], [30, 0, 70]])
    frame = crank(THROW, density=density)
    turn = solve_turn(frame, Loads(acceleration_y=-gravity), ANGLES, [(0, 0)], speed=speed)
    mass, unbalance = density * AREA * 1.2, density * AREA * (0.2 * 0.1 + 2 * 0.1 * 0.05)
    assert_allclose(turn.mesh.mass, mass)
    lift = (mass * gravity)[:, None] - np.outer(unbalance * speed**2, np.cos(ANGLES))
    assert_allclose(turn.reactions[:, :2, 1].sum(axis=1), lift)


def test_an_alternating_torque_may_differ_within_a_batch():
    swings = [Torque(1.0, np.array([20.0, 5.0]))]
    turn = solve_turn(crank(), Loads(), ANGLES[:2], [], alternating_torques=swings)
    assert_allclose(turn.reactions[:, 2, 3], np.outer([20, 5], [-1, 1, -1, 1]))
    assert_allclose(turn.angles, [np.repeat(ANGLES[:2], 2)] * 2)


def test_a_nan_at_any_instant_is_not_hidden():
    turn = solve_turn(crank(THROW), Loads(), ANGLES, [(-1000, 0)])
    sizes = np.abs(turn.forces()[5])
    sizes[turn.mesh.real.nonzero()[0][-1], 3, 7] = np.nan
    assert np.isnan(turn.largest(sizes).value)
    assert np.isnan(turn.extreme(np.where(ANGLES > 6, np.nan, 1.0))[0])


def test_a_throw_at_rest_with_no_load_has_no_reactions():
    assert not solve_turn(crank(THROW), Loads(), START, [(0.0, 0.0)]).reactions.any()


def test_fixed_loads_give_fixed_reactions_and_deflections():
    loads = Loads([Force(0.5, y=300, z=-400)], [Couple(1.0, y=20, z=50)])
    turn = solve_turn(crank(), loads, ANGLES, [])
    assert turn.reactions[0, 1] == pytest.approx(-150 + 50)
    assert turn.reactions[0, 2] == pytest.approx(200 - 20)
    y, z = turn.in_fixed_axes(*turn.motions(at(turn, 0.5), slice(1, 3)))
    assert y == pytest.approx((300 / 48 - 50 / 16) / (YOUNGS * SECOND))
    assert z == pytest.approx((-400 / 48 + 20 / 16) / (YOUNGS * SECOND))


def test_a_fixed_moment_goes_backwards_round_the_turning_section():
    turn = solve_turn(crank(), Loads([Force(0.5, y=-1000)]), ANGLES, [])
    about_y, about_z = turn.forces(at(turn, 0.5), slice(4, 6))[:, 0]
    assert about_y == pytest.approx(250 * np.sin(ANGLES), abs=1e-9)
    assert about_z == pytest.approx(250 * np.cos(ANGLES), abs=1e-9)


def test_each_pin_takes_its_own_force_at_each_angle():
    throws = replace(THROW, at=0.25), replace(THROW, at=0.75, phase=np.pi / 2)
    first, second = 100 * ANGLES, 800 * np.cos(2 * ANGLES)
    turn = solve_turn(crank(*throws), Loads(), ANGLES, [(first, 40), (0, second)])
    assert turn.reactions[0, 1] == pytest.approx(-0.75 * first, abs=1e-6)
    assert turn.reactions[0, 2] == pytest.approx(-30 - 0.25 * second, abs=1e-6)
    torque = 0.1 * (40 * np.cos(ANGLES) - (first + second) * np.sin(ANGLES))
    assert turn.reactions[2, 3] == pytest.approx(-torque, abs=1e-6)


def test_pin_forces_alone_or_angles_alone_can_make_a_batch():
    forces = np.array([[100.0], [300.0]])
    turn = solve_turn(crank(THROW), Loads(), ANGLES, [(0, forces)])
    assert_allclose(turn.reactions[:, 2, 3], -0.1 * forces * np.cos(ANGLES), atol=1e-9)
    angles = np.array([ANGLES, ANGLES + 0.1])
    turn = solve_turn(crank(THROW), Loads(), angles, [(0, 100)])
    assert_allclose(turn.reactions[:, 2, 3], -10 * np.cos(angles), atol=1e-9)


def test_an_alternating_torque_only_twists_and_its_sign_is_told():
    turn = solve_turn(crank(), Loads(), ANGLES[:2], [], alternating_torques=[Torque(0.5, 20)])
    assert turn.swings.tolist() == [1, -1, 1, -1]
    expected = np.zeros((6, 2, 4))
    expected[3, 0] = 20 * turn.swings
    assert_allclose(turn.forces(at(turn, 0.5)), expected, atol=1e-9)


def test_the_average_over_uneven_angles_is_that_of_straight_lines_round_the_turn():
    angles, history = np.array([0.5, 1.0, 2.5, 5.0]), np.array([3.0, -1.0, 7.0, 2.0])
    turn = solve_turn(crank(), Loads(), angles, [])
    everywhere = np.linspace(0, 2 * np.pi, 5000, endpoint=False)
    expected = np.interp(everywhere, angles, history, period=2 * np.pi).mean()
    assert turn.average(history) == pytest.approx(expected, rel=1e-5)


def test_an_extreme_keeps_its_sign_and_has_the_first_of_its_angles():
    turn = solve_turn(crank(), Loads(), np.array([[0.0, 1, 2, 3], [0.5, 1.5, 2.5, 3.5]]), [])
    rounded_up, truly_higher = 5 * (1 + 1e-13), 5 * (1 + 1e-7)
    history = [
        [[1, -5, 4, 2], [0, 5, 1, rounded_up], [0, 0, 0, 0]],
        [[1, 2, 3, -4], [5, 0, truly_higher, 0], [1e-12, 2e-12, 0, 0]],
    ]
    value, angle = turn.extreme(np.array(history))
    assert value.tolist() == [[-5, 5, 0], [-4, truly_higher, 2e-12]]
    assert angle.tolist() == [[1, 1, 0], [3.5, 2.5, 1.5]]


def test_a_peak_has_its_place_and_its_angle():
    turn = solve_turn(crank(THROW), Loads(), ANGLES, [(-1000 * np.sin(ANGLES / 2), 0)])
    moments = np.abs(turn.forces()[5])
    assert turn.largest(moments) == pytest.approx((250, 0.5, np.pi))
    on_the_right = turn.mesh.member == Member.RIGHT_WEB
    assert turn.largest(moments, on_the_right) == pytest.approx((200, 0.6, np.pi))


def test_the_angle_of_a_peak_between_cuts_is_that_of_the_nearest_cut():
    turn = solve_turn(crank(), Loads(), np.array([0.0, 1.0]), [])
    x = turn.mesh.positions[..., 0]
    sizes = np.stack([np.full_like(x, 0.9), 2 - 4 * (x - 0.66) ** 2], axis=-1)
    sizes[..., 0] = np.where(np.abs(x - 0.66) < 0.1, 0, sizes[..., 1])
    assert turn.largest(sizes) == pytest.approx((2, 0.66, 1), abs=3e-3)
