"""The frame's forces and deflections, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    ANGLES,
    AREA,
    CLAMP,
    DENSITY,
    ROD,
    SECOND,
    SHEAR,
    START,
    THROW,
    YOUNGS,
    at,
    crank,
    largest_deflection,
)

from specck.mechanics.beam import (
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
from specck.mechanics.frame import (
    Rectangle,
    frame_modes,
    solve_turn,
)


def test_a_pin_load_in_the_plane_of_the_throw_deflects_it_as_castigliano_says():
    frame = crank(THROW)
    turn = solve_turn(frame, Loads(), START, [(-1000, 0)])
    straight = 1000 / (48 * YOUNGS * SECOND)
    webs = 2 * 0.1 * 1000 * (0.2**2 / (YOUNGS * SECOND) + 0.5**2 / (YOUNGS * AREA))
    assert turn.motions(at(turn, 0.6))[1] == pytest.approx(-(straight + webs))


def test_the_forces_in_a_web_are_in_its_own_axes():
    turn = solve_turn(crank(THROW), Loads(), START, [(-1000, 400)])
    # The far bearing pushes with (500, -200); the drive takes the pin's torque of 40 N m.
    left_foot, right_head = at(turn, 0.4)[1:], at(turn, 0.7)[1:]
    assert np.ravel(turn.forces(left_foot)) == pytest.approx([-500, 0, 200, 80, -40, 200], abs=1e-6)
    assert np.ravel(turn.forces(right_head)) == pytest.approx(
        [-500, 0, -200, -80, 20, 200], abs=1e-6
    )


def test_mass_and_weight_count_the_webs_and_a_disc_on_a_bearing():
    frame = crank(THROW, discs=[Disc(0.0, 10.0)])
    turn = solve_turn(frame, Loads(acceleration_y=-10.0), START, [(0, 0)])
    mass = DENSITY * AREA * 1.2
    assert turn.mesh.mass == pytest.approx(mass)
    assert turn.reactions[:2, 1, 0] == pytest.approx([5 * mass + 100, 5 * mass])


def test_a_line_load_and_shear_deformation():
    frame = crank(shear_deformation=True)
    turn = solve_turn(frame, Loads(line_loads=[LineLoad(0.0, 1.0, y=300, z=400)]), ANGLES, [])
    shear_area = AREA * 7.5 / 8.5
    expected = 500 * (5 / (384 * YOUNGS * SECOND) + 1 / (8 * SHEAR * shear_area))
    assert largest_deflection(turn)[0] == pytest.approx(expected)


@pytest.mark.parametrize("root", [0.08, 0.4])
def test_a_tapered_cantilever(root):
    frame = crank(
        segments=[Segment(1.0, Round(root), Round(0.04))],
        bearings=[Bearing(0.0, tilt_stiffness=np.inf)],
    )
    turn = solve_turn(frame, Loads([Force(1.0, y=100)]), START, [])
    expected = 100 / (3 * YOUNGS * SECOND) * (0.04 / root) ** 3
    assert largest_deflection(turn)[0] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("gap", [0.0, 1e-15, 1e-12, 1e-9, 1e-7])
def test_a_place_next_to_another_changes_nothing(gap):
    frame = crank(THROW, bearings=[Bearing(0.0), Bearing(0.3), Bearing(1.0)])
    loads = Loads([Force(0.8, y=-500)])
    plain = solve_turn(frame, loads, ANGLES, [(-1000, 0)])
    near = [place + gap for place in (0.0, 0.3, 0.4, 0.5, 1.0)]
    crowded = solve_turn(frame, loads, ANGLES, [(-1000, 0)], places=near)
    assert crowded.reactions == pytest.approx(plain.reactions, abs=1e-7)
    assert largest_deflection(crowded)[0] == pytest.approx(largest_deflection(plain)[0], 1e-4)


def test_opposite_torques_at_one_place_twist_nothing():
    loads = Loads(torques=[Torque(0.1 + 0.2, 500), Torque(0.3, -500)])
    turn = solve_turn(crank(THROW), loads, START, [(0, 0)])
    assert turn.mesh.largest(np.abs(turn.forces()[3, ..., 0]))[0] == pytest.approx(0, abs=1e-9)


def test_a_batch_gives_what_each_design_gives_alone():
    def solved(position, radius):
        throws = (
            replace(THROW, at=position, radius=radius),
            replace(THROW, at=1 - position, phase=2),
        )
        frame = crank(*throws, bearings=[Bearing(0.0), Bearing(0.5, 1e7), Bearing(1.0)])
        turn = solve_turn(frame, Loads([Force(0.55, z=300)]), ANGLES, [(-1000, 0), (0, 200)])
        value, x, _ = largest_deflection(turn)
        return value, x, turn.reactions[..., 1, 1, 3], frame_modes(frame).frequencies[..., 5]

    positions, radii = np.array([0.2, 0.75, 0.3]), np.array([0.1, 0.02, 0.3])
    alone = [solved(*design) for design in zip(positions, radii, strict=True)]
    assert np.shape(alone) == (3, 4)
    assert np.transpose(solved(positions, radii)) == pytest.approx(np.array(alone), rel=1e-9)


def test_a_line_load_covers_only_its_own_stretch_beyond_a_throw():
    loads = Loads(line_loads=[LineLoad(0.7, 0.9, y=1000, z=-500)])
    turn = solve_turn(crank(THROW), loads, ANGLES, [(0, 0)])
    for bearing, share in enumerate([0.2, 0.8]):
        assert turn.reactions[bearing, 1] == pytest.approx(-200 * share)
        assert turn.reactions[bearing, 2] == pytest.approx(100 * share)


def test_a_shaft_with_no_density_carries_only_its_loads():
    turn = solve_turn(crank(THROW, density=None), Loads([Force(0.25, y=-1000)]), START, [(0, 0)])
    assert turn.reactions[:2, 1, 0] == pytest.approx([750, 250])


def test_soft_bearings_give_way_by_their_load_over_their_stiffness():
    frame = crank(bearings=[Bearing(0.0, 1e6), Bearing(1.0, 4e6)])
    turn = solve_turn(frame, Loads([Force(0.25, y=-1000)]), START, [])
    ends = turn.motions(turn.mesh.beside([0.0, 1.0])[:, 0])[1, :, 0]
    assert ends == pytest.approx([-750 / 1e6, -250 / 4e6])


@pytest.mark.parametrize("tilt_stiffness", [0.5, 2e4])
def test_one_bearing_that_resists_tilting_holds_a_cantilever(tilt_stiffness):
    frame = crank(bearings=[Bearing(0.0, tilt_stiffness=tilt_stiffness)])
    turn = solve_turn(frame, Loads([Force(1.0, y=30, z=40)]), START, [])
    per_newton = 1 / (3 * YOUNGS * SECOND) + 1 / tilt_stiffness
    assert turn.motions(at(turn, 1.0))[1:3, 0, 0] == pytest.approx(np.array([30, 40]) * per_newton)
    assert turn.reactions[0, :, 0] == pytest.approx([0, -30, -40, 0, 40, -30], abs=1e-6)


def test_a_third_bearing_of_no_stiffness_carries_nothing():
    frame = crank(bearings=[Bearing(0.0), Bearing(0.5, 0.0), Bearing(1.0)])
    turn = solve_turn(frame, Loads([Force(0.25, y=-1000)]), START, [])
    assert turn.reactions[:3, 1, 0] == pytest.approx([750, 0, 250], abs=1e-6)


@pytest.mark.parametrize(
    ("locating", "thrusts"),
    [((False, False), [-100, 0]), ((False, True), [0, -100]), ((True, True), [-75, -25])],
)
def test_thrust_goes_to_the_locating_bearings_or_else_to_the_first(locating, thrusts):
    bearings = [Bearing(x, locating=holds) for x, holds in zip((0.0, 1.0), locating, strict=True)]
    turn = solve_turn(crank(bearings=bearings), Loads([Force(0.25, x=100)]), START, [])
    assert turn.reactions[:2, 0, 0] == pytest.approx(thrusts, abs=1e-6)


def test_two_held_places_share_a_torque_by_their_nearness():
    turn = solve_turn(crank(held_at=[0.0, 0.8]), Loads(torques=[Torque(0.2, 100)]), START, [])
    assert turn.reactions[2:, 3, 0] == pytest.approx([-75, -25])
    assert turn.motions(at(turn, 0.2))[3] == pytest.approx(75 * 0.2 / (SHEAR * 2 * SECOND))


def test_a_rectangular_web_bends_stretches_and_shears_as_castigliano_says():
    """A couple and a thrust at the tip of a cantilever; only the webs' size changes."""

    def tip(width, depth, load, freedom):
        throw = replace(THROW, web=Rectangle(width, depth))
        frame = crank(throw, bearings=[CLAMP], shear_deformation=True)
        turn = solve_turn(frame, load, START, [(0, 0)])
        return turn.motions(at(turn, 1.2))[freedom, 0, 0]

    def of_the_webs(load, freedom):
        return tip(0.06, 0.02, load, freedom) - tip(60.0, 20.0, load, freedom)

    area, in_plane, sideways = 0.06 * 0.02, 0.06 * 0.02**3 / 12, 0.02 * 0.06**3 / 12
    shear_area = area * 12.5 / 14.75  # Cowper's, for a Poisson's ratio of 0.25.
    stretch = 2 * (0.1**3 / (3 * YOUNGS * in_plane) + 0.1 / (SHEAR * shear_area))
    assert of_the_webs(Loads([Force(1.0, x=1e3)]), 0) == pytest.approx(1e3 * stretch, rel=1e-5)
    bent, twisted = Loads(couples=[Couple(1.0, z=100)]), Loads(torques=[Torque(1.0, 100)])
    assert of_the_webs(bent, 5) == pytest.approx(100 * 0.2 / (YOUNGS * in_plane))
    assert of_the_webs(twisted, 3) == pytest.approx(100 * 0.2 / (YOUNGS * sideways))
    # Saint-Venant's torsion constant of a 3 : 1 rectangle is 0.263 b t³.
    wrung = of_the_webs(Loads(couples=[Couple(1.0, y=100)]), 4)
    assert wrung == pytest.approx(100 * 0.2 / (SHEAR * 0.263 * 0.06 * 0.02**3), rel=5e-3)


@pytest.mark.parametrize(("start", "end"), [(0.01, 0.1), (0.1, 0.01)])
def test_a_steep_taper_beyond_a_step_twists_as_its_integral_says(start, end):
    segments = [Segment(0.3, ROD), Segment(0.5, Round(start), Round(end)), Segment(0.2, ROD)]
    turn = solve_turn(crank(segments=segments), Loads(torques=[Torque(1.0, 10)]), START, [])
    taper = 32 / np.pi * 0.5 * (start**-3 - end**-3) / (3 * (end - start))
    expected = 10 / SHEAR * (0.5 / (2 * SECOND) + taper)
    assert turn.motions(at(turn, 1.0))[3] == pytest.approx(expected, rel=1e-6)
