"""Frames that cannot be solved, and how near to one a frame may come."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    CLAMP,
    ROD,
    START,
    THROW,
    crank,
)
from numpy.testing import assert_allclose

from specck.mechanics.beam import (
    BeamError,
    Bearing,
    Force,
    LineLoad,
    Loads,
)
from specck.mechanics.frame import (
    Mesh,
    Throw,
    frame_modes,
    solve_turn,
)


@pytest.mark.parametrize(
    ("throws", "changes", "loads", "says"),
    [
        ([THROW, replace(THROW, at=0.65)], {}, Loads(), "overlap"),
        ([replace(THROW, at=0.95)], {}, Loads(), "past the end"),
        ([replace(THROW, at=0.05)], {}, Loads(), "past the end"),
        ([replace(THROW, radius=0.0)], {}, Loads(), "positive"),
        ([THROW], {"held_at": []}, Loads(), "held against turning"),
        ([THROW], {"bearings": [Bearing(0.0)]}, Loads(), "two bearings"),
        ([THROW], {"bearings": [Bearing(0.0), Bearing(0.0)]}, Loads(), "bearings"),
        ([THROW], {"bearings": [Bearing(0.0), Bearing(0.45)]}, Loads(), "between the webs"),
        ([THROW], {}, Loads([Force(0.55, y=1)]), "between the webs"),
        ([THROW], {}, Loads(line_loads=[LineLoad(0.1, 0.9, y=1)]), "between the webs"),
        ([THROW], {}, Loads([Force(1.1, y=1)]), "off the shaft"),
        ([THROW], {"density": None}, Loads(acceleration_y=-9.8), "density"),
        ([THROW], {"held_at": [0.1, 0.9, 0.1]}, Loads(), "held twice"),
        ([THROW], {"bearings": []}, Loads(), "needs two bearings"),
        ([THROW], {"bearings": [Bearing(0.0), Bearing(1.0, 0.0)]}, Loads(), "needs two bearings"),
        ([THROW], {"bearings": [Bearing(0.0, 0.0, np.inf)]}, Loads(), "needs two bearings"),
        ([THROW], {"bearings": [CLAMP, Bearing(1.0, -0.5)]}, Loads(), "negative"),
        ([THROW], {"bearings": [CLAMP, Bearing(1.0, 1e6, -0.5)]}, Loads(), "negative"),
        ([THROW], {}, Loads(line_loads=[LineLoad(0.3, 0.1, y=1)]), "ends before it starts"),
        ([THROW], {"shear_modulus": None}, Loads(), "shear modulus"),
    ],
)
def test_impossible_frames_are_refused(throws, changes, loads, says):
    with pytest.raises(BeamError, match=says):
        solve_turn(crank(*throws, **changes), loads, START, [(0, 0)] * len(throws))


def throw(at, length=1.0):
    return Throw(at * length, 0.1 * length, 0.2 * length, ROD, ROD)


def two_bearings(length, gap):
    model = crank(length=length, bearings=[Bearing(0.0), Bearing(gap * length), Bearing(length)])
    return solve_turn(model, Loads(), np.zeros(1), [])


def on_axis(length, share):
    return crank(throw(0.5, length), length=length).distance_on_axis(share * length)


@pytest.mark.parametrize("length", [1e-3, 1e3])
@pytest.mark.parametrize(
    ("attempt", "says"),
    [
        (lambda size, by: crank(length=size).distance_to(-by * size), "off the shaft"),
        (lambda size, by: crank(length=size).distance_to((1 + by) * size), "off the shaft"),
        (lambda size, by: crank(throw(0.1 - by, size), length=size), "past the end"),
        (lambda size, by: crank(throw(0.9 + by, size), length=size), "past the end"),
        (lambda size, by: on_axis(size, 0.4 + by), "between the webs"),
        (lambda size, by: on_axis(size, 0.6 - by), "between the webs"),
        (lambda size, by: two_bearings(size, 2e-9 - by), "at one place"),
    ],
)
def test_rounding_slack_is_a_billionth_of_the_length(attempt, says, length):
    attempt(length, 0.9e-9)
    with pytest.raises(BeamError, match=says):
        attempt(length, 1.1e-9)


@pytest.mark.parametrize("length", [1e-3, 1e3])
def test_a_place_within_rounding_of_a_web_or_an_end_stays_on_the_shaft(length):
    model = crank(throw(0.5, length), length=length)
    shares = np.array([-0.9e-9, 0.4 + 0.9e-9, 0.4 + 1.1e-9, 0.6 - 1.1e-9, 0.6 - 0.9e-9, 1 + 0.9e-9])
    expected = np.clip(shares, 0, 1) + np.array([0, 0, 0.1, 0.1, 0.2, 0.2])
    assert_allclose(model.distance_to(shares * length) / length, expected, rtol=0, atol=1e-13)


def test_a_load_at_the_foot_of_a_web_is_on_the_axis():
    frame = crank(THROW)
    assert [frame.distance_on_axis(x) for x in (0.4, 0.6)] == pytest.approx([0.4, 0.8])


@pytest.mark.parametrize("size", ["radius", "pin_length"])
def test_a_throw_needs_some_size(size):
    crank(replace(throw(0.5), **{size: 1e-12}))
    with pytest.raises(BeamError, match="positive"):
        crank(replace(throw(0.5), **{size: 0.0}))


@pytest.mark.parametrize("side", [-1, 1])
def test_throws_may_touch_but_not_overlap(side):
    middle = Throw(0.5, 0.1, 0.25, ROD, ROD)
    crank(middle, replace(middle, at=0.5 + side * 0.25))
    with pytest.raises(BeamError, match="overlap"):
        crank(middle, replace(middle, at=0.5 + side * (0.25 - 1e-12)))


@pytest.mark.parametrize(
    "attempt",
    [
        frame_modes,
        lambda frame: Mesh(frame, [], ()).mass,
        lambda frame: solve_turn(frame, Loads(), START, [], speed=1.0),
    ],
    ids=["modes", "mass", "centrifugal force"],
)
def test_what_needs_a_density_says_so(attempt):
    with pytest.raises(BeamError, match="density"):
        attempt(crank(density=None))


def test_one_design_that_is_not_held_up_refuses_the_batch():
    frame = crank(bearings=[Bearing(0.0, tilt_stiffness=np.array([1e5, 0.0]))])
    with pytest.raises(BeamError, match="needs two bearings"):
        solve_turn(frame, Loads(), START, [])
