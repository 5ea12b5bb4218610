"""Statics against the closed forms of beam theory."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.beams import (
    AREA,
    DENSITY,
    DIAMETER,
    EI,
    GJ,
    SHEAR_STIFFNESS,
    E,
    G,
    bar,
    clamp,
    exactly,
    lifts,
)
from scipy.integrate import quad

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
    solve,
)


def test_a_central_load_in_bending_and_in_shear():
    loads = Loads([Force(1, y=-600, z=800)])
    for timoshenko, in_shear in [(False, 0), (True, 2 / 4 / SHEAR_STIFFNESS)]:
        statics = solve(bar(0, 2, length=2, timoshenko=timoshenko), loads)
        middle, flexibility = statics.at(1), 2**3 / 48 / EI + in_shear
        assert middle.deflection_y == exactly(-600 * flexibility)
        assert middle.deflection_z == exactly(800 * flexibility)
        assert middle.deflection == exactly(1000 * flexibility)
        assert (middle.moment_xy, middle.moment_xz, middle.moment) == exactly((300, -400, 500))
        end = statics.at(0)
        assert (end.slope_y, end.slope_z, end.slope) == exactly(
            np.array([-600, 800, 1000]) / 4 / EI
        )
        assert statics.reactions[0].radial == exactly(500)


def test_shear_steps_at_a_load_and_an_end_has_only_an_inside():
    statics = solve(bar(0, 1), Loads([Force(0.25, y=-400, z=300)]))
    left, right = (statics.along([0, 0.25, 1], side) for side in ("left", "right"))
    assert left.shear_y == exactly([300, 300, -100])
    assert right.shear_y == exactly([300, -100, -100])
    assert right.shear_z == exactly([-225, 75, 75])
    assert right.shear == exactly([375, 125, 125])


def test_couples_and_clamp_moments_are_right_handed():
    statics = solve(bar(clamp(0)), Loads(couples=[Couple(1, y=30, z=40)]))
    tip, root = statics.at(1), statics.reactions[0]
    assert (tip.deflection_y, tip.deflection_z) == exactly((40 / 2 / EI, -30 / 2 / EI))
    assert (root.moment_y, root.moment_z, root.moment) == exactly((-30, -40, 50))


@pytest.mark.parametrize(
    ("loads", "held"),
    [
        (Loads([Force(1, x=7)]), (-7, 0, 0, 0, 0)),
        (Loads([Force(1, z=7)]), (0, 0, -7, 7, 0)),
        (Loads(couples=[Couple(1, y=7)]), (0, 0, 0, -7, 0)),
        (Loads(couples=[Couple(1, z=7)]), (0, 0, 0, 0, -7)),
        (Loads(line_loads=[LineLoad(0, 1, y=7)]), (0, -7, 0, 0, -3.5)),
        (Loads(line_loads=[LineLoad(0, 1, z=7)]), (0, 0, -7, 3.5, 0)),
    ],
)
def test_a_load_has_no_part_that_it_was_not_given(loads, held):
    (root,) = solve(bar(replace(clamp(0), locating=True)), loads).reactions
    assert (root.x, root.y, root.z, root.moment_y, root.moment_z) == pytest.approx(held, abs=1e-9)


def test_a_propped_cantilever_under_a_line_load():
    statics = solve(bar(clamp(0), 1), Loads(line_loads=[LineLoad(0, 1, y=-800)]))
    assert lifts(statics) == exactly([500, 300])
    assert statics.reactions[0].moment_z == exactly(100)
    sag = statics.largest("deflection")
    assert sag.x == exactly((15 - 33**0.5) / 16)
    assert sag.value == exactly(800 * (39 + 55 * 33**0.5) / 65536 / EI)
    sagging = statics.maximum(lambda state: state.moment_xy)
    assert (sagging.value, sagging.x) == exactly((9 * 800 / 128, 5 / 8))


def test_shear_deformation_moves_load_to_the_prop():
    statics = solve(bar(clamp(0), 1, timoshenko=True), Loads(line_loads=[LineLoad(0, 1, z=-1)]))
    prop = (1 / 8 / EI + 1 / 2 / SHEAR_STIFFNESS) / (1 / 3 / EI + 1 / SHEAR_STIFFNESS)
    assert statics.reactions[1].z == exactly(prop)


def test_a_line_load_over_part_of_a_span_peaks_where_shear_vanishes():
    peak = solve(bar(0, 1), Loads(line_loads=[LineLoad(0, 0.5, y=-128)])).largest("moment")
    assert (peak.value, peak.x) == exactly((9, 3 / 8))


def test_an_elastic_middle_bearing_takes_its_share():
    beam = bar(0, Bearing(0.5, stiffness=2 * 48 * EI), 1)
    assert lifts(solve(beam, Loads([Force(0.5, y=-600)]))) == exactly([100, 400, 100])


def test_one_bearing_that_resists_tilting_is_enough():
    statics = solve(bar(Bearing(1, 1e6, 1e4)), Loads([Force(0, y=100)]))
    assert statics.at(0).deflection_y == exactly(100 * (1 / 3 / EI + 1e-6 + 1e-4))


def test_bearings_at_one_place_share_by_stiffness():
    beam = bar(Bearing(0, 1e6), Bearing(0, 3e6), Bearing(1, 1e6), 1)
    assert lifts(solve(beam, Loads([Force(0.5, y=-800)]))) == pytest.approx([100, 300, 0, 400])


def test_own_weight():
    weight = DENSITY * AREA * 9.81
    statics = solve(bar(0, 1), Loads(acceleration_y=-9.81))
    assert statics.largest("deflection").value == exactly(5 * weight / 384 / EI)


@pytest.mark.parametrize(
    ("root", "tip"),
    [
        (Round(0.1), Round(0.005)),
        (Round(0.05, 0), Round(0.05, 0.0499)),
        (Round(0.02, 0.01), Round(0.09, 0.03)),
    ],
)
def test_steep_tapers_against_quadrature(root, tip):
    def sizes(x):
        return root.diameter + x * (tip.diameter - root.diameter), root.bore + x * (
            tip.bore - root.bore
        )

    def area(x):
        return np.pi / 4 * (sizes(x)[0] ** 2 - sizes(x)[1] ** 2)

    def second_moment(x):
        return np.pi / 64 * (sizes(x)[0] ** 4 - sizes(x)[1] ** 4)

    def moment(x):
        return (1 - x) + quad(lambda s: DENSITY * area(s) * (s - x), x, 1)[0]

    def integral(function):
        return quad(function, 0, 1, epsabs=0, epsrel=1e-11, limit=200)[0]

    beam = bar(clamp(0), segments=[Segment(1, root, tip)], held_at=[0])
    end = solve(beam, Loads([Force(1, y=1)], torques=[Torque(1, 1)], acceleration_y=1)).at(1)
    deflection = integral(lambda x: moment(x) * (1 - x) / E / second_moment(x))
    assert end.deflection_y == pytest.approx(deflection, rel=1e-8, abs=0)
    assert end.twist == exactly(integral(lambda x: 1 / G / 2 / second_moment(x)))
    assert beam.mass == exactly(DENSITY * integral(area))
    inside = beam.section_at(0.3)
    assert (inside.diameter, inside.bore) == exactly(sizes(0.3))


def test_stress_peaks_inside_a_taper():
    # M / d³ of a tip-loaded cone is highest where the diameter is 1.5 times the tip's.
    beam = bar(clamp(0), segments=[Segment(1, Round(0.07), Round(0.02))])
    statics = solve(beam, Loads([Force(1, y=-100)]))
    peak = statics.maximum(lambda state: state.moment / state.section.section_modulus)
    assert peak.value == exactly(100 * 0.2 * 32 / np.pi / 0.03**3)
    assert (peak.x, peak.state.diameter) == pytest.approx((0.8, 0.03), rel=1e-5)


def test_a_hump_between_samples_beats_an_end_that_is_nearly_as_high():
    statics = solve(bar(0, 1), Loads())
    peak = statics.maximum(lambda state: np.maximum(1 - state.x, 1.001 - 4 * (state.x - 0.69) ** 2))
    assert (peak.value, peak.x) == exactly((1.001, 0.69))


def test_a_function_that_is_nan_anywhere_has_no_maximum():
    peak = solve(bar(0, 1), Loads()).maximum(
        lambda state: np.where(state.x == 0.5, np.nan, state.x)
    )
    assert np.isnan(peak.value)


def test_torque_and_twist_of_a_free_shaft():
    statics = solve(bar(0, 1), Loads(torques=[Torque(0.2, -30), Torque(0.5, 80), Torque(1, -50)]))
    assert statics.along([0.1, 0.3, 0.7]).torque == exactly([0, 30, -50])
    assert statics.along([0, 0.5, 1]).twist == exactly([0, 9 / GJ, -16 / GJ])
    assert statics.twist_range == exactly(25 / GJ)
    assert statics.largest("torque").value == exactly(50)


def test_held_places_and_locating_bearings_share_by_flexibility():
    beam = bar(Bearing(0.1, locating=True), 0.5, Bearing(0.9, locating=True), held_at=[0.9, 0.1])
    statics = solve(beam, Loads([Force(0.3, x=400)], torques=[Torque(0.3, 40), Torque(1, 7)]))
    assert statics.holding_torques == exactly([-17, -30])
    assert statics.at(0.3).twist == exactly(30 * 0.2 / GJ)
    assert [reaction.x for reaction in statics.reactions] == exactly([-300, 0, -100])
    assert statics.along([0, 0.2, 0.6, 1]).axial_force == exactly([0, 300, -100, 0])


def test_another_solution_is_read_on_the_same_side():
    steady = solve(bar(0, 1), Loads(torques=[Torque(0, -10), Torque(0.4, 10)]))
    pulsing = solve(bar(0, 1), Loads(torques=[Torque(0.4, -7), Torque(0.9, 7)]))
    peak = steady.maximum(lambda state: state.torque + state.beside(pulsing).torque)
    assert peak.value == exactly(10)
    assert steady.at(0.4, "right").beside(pulsing).torque == exactly(7)
    assert steady.at(0.4, "left").beside(pulsing).torque == 0


def test_what_is_unloaded_reads_exactly_zero():
    beam = bar(0.3, 0.7, 1, discs=[Disc(0.7, 13.7)])
    assert not solve(beam, Loads([Force(0.5, y=-333.3)])).along([0.1, 0.3, 1]).moment.any()
    on_a_bearing = solve(beam, Loads([Force(0.7, y=-333.3, z=17.1)]))
    assert on_a_bearing.maximum(lambda state: state.moment / DIAMETER).value == 0
    assert on_a_bearing.reactions[0].radial == 0


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_side_holds_at_a_step_that_only_the_other_solution_has(side):
    steady = solve(bar(0, 1), Loads())
    pulsing = solve(bar(0, 1), Loads(torques=[Torque(0.2, -7), Torque(0.9, 7)]))
    torques = [0, 7] if side == "left" else [7, 0]
    state = steady.along([0.2, 0.9], side)
    assert state.beside(pulsing).torque == exactly(torques)
    assert state.beside(steady).beside(pulsing).torque == exactly(torques)
    assert steady.at(0.9, side).beside(pulsing).torque == exactly(torques[1])


@pytest.mark.parametrize("sign", [1, -1])
def test_zeros_are_exact_whichever_way_the_loads_point(sign):
    sizes = sign * np.geomspace(1e-3, 1e7, 50)
    assert not solve(bar(0, 1), Loads(couples=[Couple(1, z=sizes)])).at(1).deflection.any()
    on_a_bearing = solve(bar(0.13, 0.47, 0.71), Loads([Force(0.47, y=sizes)]))
    assert not on_a_bearing.largest("moment").value.any()


def test_no_reaction_is_a_negative_zero():
    for reaction in solve(bar(0, 1), Loads([Force(0.5, y=-1)])).reactions:
        assert not np.signbit(list(vars(reaction).values())).any()


def test_shear_deflection_grows_evenly_along_a_cantilever():
    x = np.array([0.1, 0.5, 0.9])
    state = solve(bar(clamp(0), timoshenko=True), Loads([Force(1, y=1)])).along(x)
    assert state.deflection_y == exactly(x**2 * (3 - x) / 6 / EI + x / SHEAR_STIFFNESS)
    assert state.slope_y == exactly(x * (2 - x) / 2 / EI)


def test_a_very_soft_bearing_alone_takes_the_whole_load():
    (reaction,) = solve(bar(Bearing(0, 0.5, 0.25)), Loads([Force(0.5, y=-2)])).reactions
    # The bearing is 10⁵ times softer than the shaft, which costs as many roundings.
    assert (reaction.y, reaction.moment_z) == pytest.approx((2, 1), rel=1e-7)


@pytest.mark.parametrize("places", [[0.2, 0.9], [0.9, 0.2], [0.2, 0.3, 0.4], [0.9, 0.6, 0.2, 1]])
def test_a_load_may_pass_a_bearing_within_a_batch(places):
    at = np.array(places)
    statics = solve(bar(0, 0.6), Loads([Force(at, y=-6)]))
    assert np.array(lifts(statics)) == exactly(np.array([6 - 10 * at, 10 * at]))
    assert statics.at(0.5).shear_y == exactly(np.where(at < 0.5, -10 * at, 6 - 10 * at))
    assert statics.at(0.7).moment_xy == exactly(-6 * np.maximum(at - 0.7, 0))
