"""Mistakes that shaft programs are known to make, and input that must be refused."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.beams import AREA, DENSITY, EI, bar, clamp, exactly, lifts

from specck.mechanics.beam import (
    BeamError,
    Bearing,
    Disc,
    Force,
    LineLoad,
    Loads,
    Round,
    Segment,
    Torque,
    lateral_modes,
    solve,
)


def test_a_load_or_a_disc_exactly_on_a_bearing_is_not_lost():
    statics = solve(bar(0, 1, discs=[Disc(0, 10)]), Loads([Force(1, y=-70)], acceleration_y=-10))
    half = DENSITY * AREA * 10 / 2
    assert lifts(statics) == exactly([half + 100, half + 70])


def test_two_loads_at_one_place_both_count():
    assert lifts(solve(bar(0, 1), Loads([Force(0.2, y=-1000)] * 2))) == exactly([1600, 400])


def test_a_third_bearing_gives_the_reactions_of_the_three_moment_equation():
    statics = solve(bar(2, 0, 1, length=2), Loads([Force(0.5, y=-32)]))
    assert lifts(statics) == exactly([-3, 13, 22])


def test_rounded_positions_meet_the_shoulder_and_the_end_that_they_name():
    segments = [Segment(0.1, Round(0.02)), Segment(0.2, Round(0.02)), Segment(0.6, Round(0.05))]
    assert 0.1 + 0.2 > 0.3
    statics = solve(
        bar(0, 0.9, segments=segments), Loads(torques=[Torque(0.3, 50), Torque(0.9, -50)])
    )
    peak = statics.maximum(lambda state: np.abs(state.torque) / state.section.torsion_modulus)
    assert peak.state.diameter == 0.05
    assert [statics.at(0.3, side).diameter for side in ("left", "right")] == [0.02, 0.05]

    diagram = statics.diagram(points=10)
    assert (np.diff(diagram.x) > -1e-15).all()
    assert set(zip(diagram.diameter, diagram.torque, strict=True)) == {(0.02, 0), (0.05, -50)}
    assert set(diagram.diameter[np.isclose(diagram.x, 0.3)]) == {0.02, 0.05}


def test_a_load_a_rounding_past_the_end_is_at_the_end():
    beam = bar(clamp(0), segments=[Segment(0.1, Round(0.04))] * 10)
    assert beam.length < 1
    assert solve(beam, Loads([Force(1, y=3)])).at(1).deflection_y == exactly(1 / EI)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("rounding", [-5e-10, 5e-10])
def test_a_side_of_a_place_never_reaches_past_it(side, rounding):
    x = solve(bar(0, 1), Loads([Force(0.5, y=1)])).at(0.5 + rounding, side).x
    assert x <= 0.5 if side == "left" else x >= 0.5


def test_a_maximum_between_places_is_found():
    peak = solve(bar(0, 1), Loads([Force(0.8, y=-1)])).largest("deflection")
    assert peak.x == exactly((0.96 / 3) ** 0.5)
    assert peak.value == exactly(0.2 * 0.96**1.5 / (9 * 3**0.5 * EI))


@pytest.mark.parametrize("thin_end_first", [True, False])
def test_the_worse_side_of_a_shoulder_counts(thin_end_first):
    segments = [Segment(0.5, Round(0.02)), Segment(0.5, Round(0.04))][
        :: 1 if thin_end_first else -1
    ]
    statics = solve(bar(0, 1, segments=segments), Loads([Force(0.5, y=4)]))
    peak = statics.maximum(lambda state: state.moment / state.section.section_modulus)
    assert (peak.value, peak.x) == exactly((32 / np.pi / 0.02**3, 0.5))


@pytest.mark.parametrize("gap", [1e-4, 1e-6, 1e-8, 1e-12])
def test_a_sliver_of_a_segment_costs_no_accuracy(gap):
    beam = bar(0, 1, segments=[Segment(length, Round(0.04)) for length in (0.3, gap, 0.7 - gap)])
    assert solve(beam, Loads([Force(0.5, y=48)])).at(0.5).deflection_y == exactly(1 / EI)
    assert lateral_modes(beam).lowest(1) == exactly([np.pi**2 * np.sqrt(EI / DENSITY / AREA)])


@pytest.mark.parametrize("gap", [2.0**-10, 2.0**-17, 2.0**-24])
def test_two_bearings_almost_at_one_place(gap):
    statics = solve(bar(0.5, 0.5 + gap), Loads([Force(0, y=1)]))
    assert statics.at(0).deflection_y == pytest.approx(0.25 * (0.5 + gap) / 3 / EI, rel=1e-7)
    assert statics.reactions[1].y == pytest.approx(0.5 / gap, rel=1e-7)


def test_three_hundred_bearings_lose_no_accuracy():
    # In an endless beam, the moment at each bearing is √3 - 2 times as far from -q L² / 12.
    statics = solve(bar(*range(301), length=300), Loads(line_loads=[LineLoad(0, 300, y=-12)]))
    bearings = np.array([1, 2, 3, 150])
    for places in (bearings, 300 - bearings):
        assert statics.along(places).moment_xy == exactly((3**0.5 - 2) ** bearings - 1)
    assert statics.at(150.5).deflection_y == exactly(-12 / 384 / EI)


@pytest.mark.parametrize(
    ("beam", "loads", "complaint"),
    [
        (bar(0, 1), Loads([Force(1.2, y=1)]), "at 1.2 m is off the beam"),
        (bar(0, 1), Loads([Force(np.array([0.5, -0.001]), y=1)]), "at -0.001 m is off the beam"),
        (bar(0, 1), Loads([Force(np.nan, y=1)]), "off the beam"),
        (bar(0, 1), Loads(line_loads=[LineLoad(0.5, 1.1, y=1)]), "off the beam"),
        (bar(0, 1), Loads(line_loads=[LineLoad(0.6, 0.5, y=1)]), "ends before it starts"),
        (bar(0, 1.01), Loads(), "off the beam"),
        (bar(), Loads(), "two bearings apart"),
        (bar(0.5), Loads(), "two bearings apart"),
        (bar(0.5, 0.5), Loads(), "two bearings apart"),
        (bar(0, Bearing(1, stiffness=0)), Loads(), "two bearings apart"),
        (bar(0, Bearing(1, stiffness=-1)), Loads(), "negative"),
        (bar(0, 1), Loads(torques=[Torque(0.5, 1)]), "torques do not balance"),
        (bar(0, 1), Loads([Force(0.5, x=1)]), "axial forces do not balance"),
        (bar(0, 1, segments=[Segment(1, Round(1)), Segment(0, Round(1))]), Loads(), "segment 2"),
        (bar(0, 1, segments=[Segment(1, Round(1), Round(1, 1))]), Loads(), "above its bore"),
        (replace(bar(0, 1), segments=[]), Loads(), "at least one segment"),
        (replace(bar(0, 1), density=None), Loads(acceleration_y=-9.81), "density"),
        (replace(bar(0, 1, timoshenko=True), shear_modulus=None), Loads(), "shear modulus"),
    ],
)
def test_what_cannot_be_solved_is_refused(beam, loads, complaint):
    with pytest.raises(BeamError, match=complaint):
        solve(beam, loads).largest("deflection")


def test_an_unsupported_shaft_has_no_lateral_modes():
    with pytest.raises(BeamError, match="two bearings apart"):
        lateral_modes(bar(0.5))


def test_an_absurd_frequency_is_refused_at_once():
    with pytest.raises(BeamError, match="too high"):
        lateral_modes(bar(0, 1, timoshenko=True)).nearest([1e12])


def test_a_beam_cannot_be_changed_under_its_cached_answers():
    beam = bar(0, 1)
    with pytest.raises(AttributeError, match="youngs_modulus"):
        beam.youngs_modulus = 1.0


def test_a_record_shows_its_fields_and_none_of_its_cached_answers():
    assert repr(Force(0.5, y=2.0)) == "Force(at=0.5, x=0.0, y=2.0, z=0.0)"
    beam = bar(0, 1)
    lateral_modes(beam)
    assert repr(beam) == repr(bar(0, 1))
