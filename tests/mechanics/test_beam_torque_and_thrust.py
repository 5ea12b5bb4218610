"""Torque and axial force, which obey one law: who takes them, and when they must balance."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.beams import GJ, bar, exactly

from specck.mechanics.beam import BeamError, Bearing, Force, Loads, Round, Segment, Torque, solve

STEPPED = [Segment(0.3, Round(0.02)), Segment(0.7, Round(0.04))]


@pytest.fixture(params=["torque", "axial_force"])
def kind(request):
    return request.param


def loaded(kind, sizes, held=(), **more):
    """`sizes` maps a place to its torque or thrust."""
    if kind == "torque":
        torques = [Torque(*each) for each in sizes.items()]
        return solve(bar(0, 1, held_at=held, **more), Loads(torques=torques))
    beam = bar(*(Bearing(at, locating=True) for at in held), 0, 1, **more)
    return solve(beam, Loads([Force(at, x=size) for at, size in sizes.items()]))


def reactions(kind, statics):
    return statics.holding_torques if kind == "torque" else [r.x for r in statics.reactions[:-2]]


def test_the_two_sides_of_a_shoulder_share_as_springs_in_parallel(kind):
    power = 4 if kind == "torque" else 2
    springs = np.array([0.02**power / 0.3, 0.04**power / 0.7])
    statics = loaded(kind, {0.3: 100}, held=[0, 1], segments=STEPPED)
    assert reactions(kind, statics) == exactly(-100 * springs / springs.sum())


def test_a_load_on_a_held_place_goes_straight_into_it(kind):
    statics = loaded(kind, {0.2: 70, 0.5: 40, 0.8: -5}, held=[0.2, 0.8])
    assert reactions(kind, statics) == exactly([-90, -15])


def test_two_holds_at_one_place_take_half_each(kind):
    statics = loaded(kind, {0.25: 80}, held=[0, 1, 0])
    assert reactions(kind, statics) == exactly([-30, -20, -30])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_span_between_two_holds_feels_nothing_of_a_load_outside_it(kind, sign):
    sizes = sign * np.geomspace(1e-3, 1e7, 50)
    statics = loaded(kind, {0.1: sizes}, held=[0.1, 0.9], segments=STEPPED)
    assert not statics.largest(kind).value.any()
    assert not reactions(kind, statics)[1].any()


@pytest.mark.parametrize(
    ("held_at", "twists"), [([0.4], [4, 0, 12]), ([0.4, 0.7], [4, 0, 6]), ([1], [-8, -12, 0])]
)
def test_twist_is_measured_from_the_held_places(held_at, twists):
    statics = loaded("torque", {0: 10, 0.4: -30, 1: 20}, held=held_at)
    assert statics.along([0, 0.4, 1]).twist * GJ == pytest.approx(twists, abs=1e-9)


@pytest.mark.parametrize("size", [1e-3, -1e-3, 1e4, -1e4])
@pytest.mark.parametrize("sign", [1, -1])
def test_with_nothing_held_loads_must_balance_within_1_percent_of_the_largest(kind, size, sign):
    def leaving(rest):
        return loaded(kind, {0.2: size, 0.5: -0.5 * size, 0.9: (sign * rest - 0.5) * size})

    # The left end takes the rest.
    assert getattr(leaving(0.0099).at(0.1), kind) == exactly(sign * 0.0099 * size)
    with pytest.raises(BeamError, match="do not balance"):
        leaving(0.0101)


def test_each_design_of_a_batch_must_balance_by_its_own_loads(kind):
    sizes = np.array([1.0, 1000.0, 50.0])
    assert loaded(kind, {0.2: sizes, 0.9: -sizes}).largest(kind).value == exactly(sizes)
    with pytest.raises(BeamError, match="do not balance"):
        loaded(kind, {0.2: sizes, 0.9: 0.1 - sizes})


@pytest.mark.parametrize("modulus", [-210e9, 0.0, np.inf, np.nan])
def test_thrust_is_not_shared_by_an_impossible_modulus(modulus):
    beam = bar(Bearing(0, locating=True), Bearing(1, locating=True))
    statics = solve(replace(beam, youngs_modulus=modulus), Loads([Force(0.2, x=1)]))
    with pytest.raises(BeamError, match="positive Young's modulus"):
        statics.largest("axial_force")
