"""Balance and drag against sums that can be done by hand."""

from math import pi

import numpy as np
import pytest

from specck.mechanics import balance, drag
from specck.mechanics.balance import Mass, Vector


def test_one_mass_is_corrected_by_the_lever_rule():
    masses = [Mass(2.0, 0.03, 0.04, 0.2)]
    near, far = balance.correction(masses, 0.1, 0.5), balance.correction(masses, 0.5, 0.1)
    assert (near.x, near.y, near.size) == pytest.approx((-0.045, -0.06, 0.075))
    assert (far.x, far.y, far.size) == pytest.approx((-0.015, -0.02, 0.025))
    assert balance.couple_unbalance(masses, 0.6 / 3).size == 0


def test_overhung_mass_needs_opposite_corrections():
    masses = [Mass(1.0, 0.01, 0.0, 0.3)]
    assert balance.correction(masses, 0.2, 0.0).x == pytest.approx(-0.015)
    assert balance.correction(masses, 0.0, 0.2).x == pytest.approx(0.005)


def test_pure_couple_has_no_static_unbalance_but_needs_both_corrections():
    masses = [Mass(1.0, 0.0, 0.09, 0.1), Mass(3.0, 0.0, -0.03, 0.3)]
    assert balance.static_unbalance(masses) == Vector(0, 0)
    assert balance.couple_unbalance(masses, 0.25).y == pytest.approx(-0.018)
    assert balance.correction(masses, 0.0, 0.4).y == pytest.approx(-0.045)
    assert balance.correction(masses, 0.4, 0.0).y == pytest.approx(0.045)


def test_centre_of_mass_and_the_couple_about_it():
    masses = [Mass(1.0, 0.08, 0.0, 0.1), Mass(3.0, 0.0, 0.04, 0.5)]
    assert balance.centre_of_mass(masses)._asdict() == pytest.approx(
        {"mass": 4.0, "x": 0.02, "y": 0.03, "at": 0.4}
    )
    assert balance.couple_unbalance(masses, 0.4)._asdict() == pytest.approx(
        {"x": -0.024, "y": 0.012}
    )


@pytest.mark.parametrize(
    ("x", "y", "degrees"), [(1, 0, 0), (1, 1, 45), (-1, 0, 180), (0, -1, 270), (1, -1, 315)]
)
def test_angles_run_from_x_to_y(x, y, degrees):
    assert Vector(x, y).angle == pytest.approx(degrees * pi / 180)


def test_rounding_error_is_no_unbalance_but_a_nanometre_is():
    star = [Mass(1.0, 0.1 * np.cos(a), 0.1 * np.sin(a), 0.0) for a in 1 + np.arange(3) * 2 * pi / 3]
    assert balance.static_unbalance(star) == Vector(0, 0)
    assert balance.static_unbalance(star).angle == 0
    nudged = balance.static_unbalance([*star, Mass(1.0, 1e-9, -1e-9, 0.0)])
    assert (nudged.x, nudged.y) == pytest.approx((1e-9, -1e-9), rel=1e-6, abs=0)


@pytest.mark.parametrize("mass", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("side", [1, -1])
def test_a_balanced_rotor_reads_zero_whatever_its_size_and_side(mass, side):
    angles = 1 + np.arange(3) * 2 * pi / 3
    star = [Mass(mass, 0.1 * np.cos(a), 0.1 * np.sin(a), side * 0.3) for a in angles]
    assert balance.correction(star, 0.0, side) == Vector(0, 0)
    assert balance.couple_unbalance(star[:1], side * (0.1 + 0.2)) == Vector(0, 0)
    assert balance.static_unbalance(star[:1]).size == pytest.approx(0.1 * mass, abs=0, rel=1e-9)


def test_permissible_unbalance_by_the_workshop_formula():
    """9549 G m / n gives g·mm from mm/s, kg and rpm."""
    permitted = balance.permissible_unbalance(6.3e-3, 50.0, 3000 * pi / 30)
    assert permitted * 1e6 == pytest.approx(9549 * 6.3 * 50 / 3000, rel=1e-4)


def test_shares_follow_the_lever_rule_between_30_and_70_per_cent():
    centres = np.array([-1.0, 0.15, 0.26, 0.3, 0.45, 2.0])
    assert balance.plane_share(centres, 0.1, 0.5) == pytest.approx([0.7, 0.7, 0.6, 0.5, 0.3, 0.3])
    assert balance.plane_share(centres, 0.5, 0.1) == pytest.approx([0.3, 0.3, 0.4, 0.5, 0.7, 0.7])


def test_force_of_an_unbalance():
    assert balance.unbalance_load(200e-6, 100.0) == pytest.approx(2.0)


def test_drag_is_dynamic_pressure_times_area_and_coefficient():
    velocity = drag.path_velocity(200.0, 0.1)
    force = drag.drag_force(1.5, 1.225, 0.01, velocity)
    assert force == pytest.approx(245.0 * 0.01 * 1.5)
    assert drag.drag_power(force, velocity) == pytest.approx(73.5)
