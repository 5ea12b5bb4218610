"""The spans and cuts of a frame, and the search for a peak among them."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    AREA,
    DENSITY,
    ROD,
    SECOND,
    START,
    THROW,
    YOUNGS,
    crank,
    largest_deflection,
)
from numpy.testing import assert_allclose

from specck.mechanics.beam import (
    Couple,
    Force,
    LineLoad,
    Loads,
    Round,
    Segment,
)
from specck.mechanics.frame import (
    Member,
    Mesh,
    Rectangle,
    Throw,
    select,
    solve_turn,
)


def test_each_span_has_its_own_throw_member_and_section():
    right = Throw(0.7, 0.05, 0.1, Round(0.03, 0.01), Rectangle(0.06, 0.02))
    left = Throw(0.3, 0.1, 0.2, Round(0.035), Rectangle(0.05, 0.04))
    mesh = Mesh(crank(right, left), [], ())
    real, each = mesh.real, mesh.sections
    four = [Member.SHAFT, Member.LEFT_WEB, Member.PIN, Member.RIGHT_WEB]
    assert mesh.member[real].tolist() == [*four, *four, Member.SHAFT]
    assert mesh.throw[real].tolist() == [-1, 1, 1, 1, -1, 0, 0, 0, -1]
    assert_allclose(mesh.lengths[real], [0.2, 0.1, 0.2, 0.1, 0.25, 0.05, 0.1, 0.05, 0.25])
    assert_allclose(each.depth[real, 0] * 1e3, [40, 40, 35, 40, 40, 20, 30, 20, 40])
    assert_allclose(each.width[real, 0] * 1e3, [40, 50, 35, 50, 40, 60, 30, 60, 40])
    assert_allclose(each.bore[real, 0] * 1e3, [0, 0, 0, 0, 0, 0, 10, 0, 0])
    assert np.flatnonzero(each.rectangular[real, 0]).tolist() == [1, 3, 5, 7]


def test_each_design_of_a_batch_picks_both_sides_of_its_own_step():
    step = np.array([0.25, 0.75])
    mesh = Mesh(crank(segments=[Segment(step, ROD), Segment(1 - step, Round(0.03))]), [], (2,))
    cuts = mesh.beside([0.0, step, 1.0])
    assert_allclose(mesh.sections_at(cuts).depth * 1e3, [[[40, 40], [40, 30], [30, 30]]] * 2)
    assert_allclose(mesh.pick(mesh.distances, cuts)[:, 1], [[0.25, 0.25], [0.75, 0.75]])


def test_both_sides_of_a_place_are_seen_and_an_end_has_one():
    turn = solve_turn(crank(), Loads([Force(0.25, y=-1000)]), START, [])
    shear = turn.forces(turn.mesh.beside([0.0, 0.25, 1.0]))[1, ..., 0]
    assert shear == pytest.approx(np.array([[-750, -750], [-750, 250], [250, 250]]))


def test_a_peak_between_cuts_is_found():
    turn = solve_turn(crank(), Loads([Force(0.2, y=-1000)]), START, [])
    value, x, _ = largest_deflection(turn)
    assert value == pytest.approx(1000 * 0.2 * 0.96**1.5 / (9 * 3**0.5 * YOUNGS * SECOND), 1e-4)
    assert x == pytest.approx(1 - (0.96 / 3) ** 0.5, abs=3e-3)


@pytest.mark.parametrize("couple", [70, 83.5, 85.5, 86, 100])
def test_a_hump_between_cuts_is_not_hidden_by_a_slightly_lower_end(couple):
    """An evenly loaded span, hogged at one end. The two moments are equal at 85.8 N m."""
    loads = Loads(couples=[Couple(1.0, z=-couple)], line_loads=[LineLoad(0.0, 1.0, y=-1000)])
    turn = solve_turn(crank(), loads, START, [])
    reaction = 500 - couple
    value, x = max((reaction**2 / 2000, reaction / 1000), (couple, 1.0))
    peak = turn.largest(np.abs(turn.forces()[5]))
    assert peak.value == pytest.approx(value, rel=1e-4)
    assert peak.x == pytest.approx(x, abs=3e-3)


def test_the_peak_of_any_quartic_is_found():
    roots = np.random.default_rng(0).uniform(-0.2, 1.2, (4, 200, 1))
    mesh = Mesh(crank(), [], (200,))
    sizes = np.abs(np.prod(mesh.distances - roots[..., None], axis=0))
    value, x, cut = mesh.largest(sizes)
    brute_force = np.abs(np.prod(np.linspace(0, 1, 2001) - roots, axis=0)).max(axis=-1)
    assert_allclose(value, brute_force, rtol=3e-4)
    assert_allclose(np.abs(np.prod(x - roots[..., 0], axis=0)), value)
    gaps = np.abs(mesh.distances - x[:, None, None])
    assert_allclose(mesh.pick(gaps, cut), gaps.min(axis=(1, 2)), atol=1e-12)


def test_a_peak_that_is_barely_above_a_cut_is_still_found():
    mesh = Mesh(crank(), [], ())
    value, x, _ = mesh.largest(1 - 1e-3 * (mesh.distances - 0.53) ** 2)
    assert value == pytest.approx(1, abs=1e-8)
    assert x == pytest.approx(0.53, abs=3e-3)


def test_rounding_does_not_choose_the_place_of_a_level_peak():
    mesh = Mesh(crank(), [0.3, 0.6], ())
    rounding = 1e-14 * np.random.default_rng(0).random(mesh.distances.shape)
    beyond = mesh.distances.mean(axis=-1, keepdims=True) > 0.3
    assert mesh.largest(beyond + rounding)[:2] == pytest.approx((1, 0.3))


@pytest.mark.parametrize("scale", [0.0, 1e-9, 1e9])
def test_each_part_has_its_own_peak_however_small(scale):
    mesh = Mesh(crank(THROW), [], ())
    parts = [mesh.member == Member.PIN, mesh.throw < 0]
    (on_pin, pin_x, _), (on_shaft, shaft_x, _) = mesh.largest_in_each(scale * mesh.distances, parts)
    assert_allclose([on_pin, on_shaft], [0.7 * scale, 1.2 * scale])
    assert_allclose([pin_x, shaft_x], [0.6, 1.0] if scale else [0.4, 0.0])


@pytest.mark.parametrize("length", [1e-3, 1e3])
@pytest.mark.parametrize(("gap", "spans"), [(1e-10, 2), (1e-8, 3)])
def test_places_within_rounding_have_no_real_span_between_them(gap, spans, length):
    mesh = Mesh(crank(length=length), [0.5 * length, (0.5 + gap) * length], ())
    assert mesh.real.sum() == spans


def test_the_centre_line_goes_out_along_a_web_and_back():
    frame = crank(replace(THROW, phase=np.arctan2(4, 3)))
    distances = [0.2, 0.45, 0.6, 0.775, 1.0]
    mesh = Mesh(frame, distances, ())
    cuts = mesh.beside(distances)[:, 0]
    expected = [(200, 0, 0), (400, 30, 40), (500, 60, 80), (600, 15, 20), (800, 0, 0)]
    assert_allclose(mesh.pick(mesh.positions, cuts) * 1e3, expected, atol=1e-9)
    assert frame.corners(frame.throws[0]) == pytest.approx((0.4, 0.5, 0.7, 0.8))
    assert frame.path_length == pytest.approx(1.2)


def test_a_hollow_taper_runs_straight_inside_and_out():
    taper = Segment(0.5, Round(0.06, 0.01), Round(0.04, 0.03))
    mesh = Mesh(crank(segments=[Segment(0.2, ROD), taper, Segment(0.3, ROD)]), [0.325], ())
    sections = mesh.sections_at(mesh.beside([0.2, 0.325, 0.7]))
    assert_allclose(sections.depth * 1e3, [[40, 60], [55, 55], [40, 40]])
    assert_allclose(sections.bore * 1e3, [[0, 10], [15, 15], [30, 0]])
    outside, inside = (np.pi * 0.5 / 12 * (a * a + a * b + b * b) for a, b in [(6, 4), (1, 3)])
    assert mesh.mass == pytest.approx(DENSITY * (0.5 * AREA + 1e-4 * (outside - inside)))


@pytest.mark.parametrize("batch", [(), (2,), (3, 2)])
def test_select_takes_along_an_axis_as_numpy_does(batch):
    random = np.random.default_rng(0)
    values, index = random.random((*batch, 5, 3)), random.integers(5, size=(*batch, 4))
    assert_allclose(select(values, index), np.take_along_axis(values, index[..., None], axis=-2))
