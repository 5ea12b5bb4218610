"""Bearings, drives, keys and the ASME code, against worked examples and first principles."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from specck.mechanics import asme, bearings, drives, keys

RPM = np.pi / 30


@pytest.mark.parametrize(
    ("bearing_type", "exponent", "slope"),
    [
        ("deep-groove-ball", 3, 0.001),
        ("angular-contact-ball", 3, 0.0005),
        ("self-aligning-ball", 3, 0.026),
        ("cylindrical-roller", 10 / 3, 0.0008),
        ("tapered-roller", 10 / 3, 0.0005),
        ("spherical-roller", 10 / 3, 0.026),
    ],
)
def test_each_type_has_its_exponent_and_slope(bearing_type, exponent, slope):
    assert bearings.life_exponent(bearing_type) == exponent
    assert bearings.ALLOWED_SLOPE[bearing_type] == slope


def test_a_bearing_at_its_rating_lasts_500_hours_at_33_rpm():
    assert bearings.rating_life(9e3, 9e3, 3, -100 / 3 * RPM) == approx(500 * 3600)


def test_the_roller_bearing_of_shigleys_problem_11_3():
    """The solutions manual of 2006: 10.279 kN for 50,000 h at 480 rpm needs 91.1 kN."""
    assert bearings.rating_life(91.1, 10.279, 10 / 3, 480 * RPM) == approx(5e4 * 3600, rel=2e-3)


@pytest.mark.filterwarnings("error")
def test_a_bearing_that_is_unloaded_or_still_does_not_wear():
    assert bearings.rating_life(9e3, 0.0, 3, 10.0) == np.inf
    assert bearings.rating_life(9e3, 1e3, 3, 0.0) == np.inf


@pytest.mark.parametrize(
    ("relative_thrust", "threshold", "tabled"),
    [
        *[(0.172, 0.19, 2.30), (0.345, 0.22, 1.99), (0.689, 0.26, 1.71), (1.03, 0.28, 1.55)],
        *[(1.38, 0.30, 1.45), (2.07, 0.34, 1.31), (3.45, 0.38, 1.15), (5.17, 0.42, 1.04)],
        (6.89, 0.44, 1.0),
    ],
)
def test_deep_groove_factors_are_koyos(relative_thrust, threshold, tabled):
    factor = bearings.deep_groove_axial_factor(relative_thrust / 12.3 * 2e4, 2e4)
    assert factor == approx(tabled, abs=6e-3)
    assert (1 - bearings.DEEP_GROOVE_RADIAL_FACTOR) / tabled == approx(threshold, abs=5e-3)


def test_one_row_feels_no_thrust_below_its_threshold():
    loads = bearings.equivalent_load("deep-groove-ball", 500, np.array([100, 400]), 0.56, 1.5)
    assert loads == approx([500, 280 + 600])


@pytest.mark.parametrize(
    ("threshold", "below", "radial", "above"), [(0.66, 0.95, 0.68, 1.45), (0.86, 0.73, 0.62, 1.17)]
)
@pytest.mark.parametrize("thrust", [0.1, 0.5, 2.0])
def test_two_rows_carry_at_least_what_koyos_table_gives(threshold, below, radial, above, thrust):
    tabled = 1 + below * thrust if thrust <= threshold else radial + above * thrust
    found = bearings.equivalent_load("self-aligning-ball", 1.0, thrust, radial, above)
    assert tabled <= found < 1.04 * tabled


def test_without_a_static_rating_the_worst_axial_factor_is_taken():
    assert bearings.deep_groove_axial_factor(400) == 2.30


def test_a_helical_tooth_force_lies_along_the_tooths_normal():
    pressure, helix, whole = np.radians(20), np.radians(30), 1000.0
    tangential = whole * np.cos(pressure) * np.cos(helix)
    assert drives.radial_force(tangential, pressure, helix) == approx(whole * np.sin(pressure))
    assert drives.axial_force(tangential, helix) == approx(whole * np.cos(pressure) / 2)


def test_the_crank_shaft_papers_gear_and_belt():
    tangential = drives.tangential_force(-59.36479, 0.2413)
    assert tangential == approx(492.03, rel=1e-4)
    assert drives.radial_force(tangential, np.radians(20)) == approx(179.088, rel=1e-5)
    ratio = drives.tension_ratio(0.24, np.pi)
    slack = drives.slack_tension(drives.tangential_force(59.36479, 0.4572), ratio)
    assert (slack, slack * ratio) == approx((230.88, 490.52), rel=1e-3)


def test_a_vee_of_60_degrees_doubles_the_grip():
    assert drives.tension_ratio(0.25, 2.0, np.radians(60)) == approx(np.e)


@pytest.mark.parametrize("wrap", np.radians([120, 180, 210]))
def test_two_strands_add_by_the_cosine_rule(wrap):
    along, across = drives.strand_pull(500.0, 200.0, wrap)
    assert along**2 + across**2 == approx(500**2 + 200**2 - 2 * 500 * 200 * np.cos(wrap))
    assert along > 0


def test_a_lone_strand_pulls_outwards_when_the_wrap_is_short():
    assert drives.strand_pull(100.0, 0.0, np.radians(120)) == approx((86.6025, 50.0))


def test_a_key_carries_the_force_at_the_shafts_surface():
    force = 300 / 0.02
    assert keys.shear_stress(-300, 0.04, 0.012, 0.05) == approx(force / (0.012 * 0.05))
    assert keys.crushing_stress(-300, 0.04, 0.008, 0.05) == approx(force / (0.004 * 0.05))


def test_the_code_allows_the_lesser_stress_and_less_with_keyways():
    assert asme.allowed_shear(380.0, 650.0, keyways=False) == approx(114.0)
    assert asme.allowed_shear(345.0, 414.0, keyways=True) == approx(55.89)


@pytest.mark.parametrize("axial", [0.0, -4e4, 3e6])
@pytest.mark.parametrize("bore_ratio", [0.0, 0.6])
def test_the_code_diameter_is_stressed_to_the_allowed_shear(axial, bore_ratio):
    diameter = asme.code_diameter(800.0, 500.0, 56e6, 1.5, 1.2, bore_ratio, axial)
    modulus = np.pi * diameter**3 * (1 - bore_ratio**4) / 32
    area = np.pi * diameter**2 * (1 - bore_ratio**2) / 4
    normal, shear = 1.5 * 800 / modulus + abs(axial) / area, 1.2 * 500 / (2 * modulus)
    assert np.hypot(normal / 2, shear) == approx(56e6, rel=1e-10)


def test_by_default_the_code_sizes_a_solid_shaft_without_thrust():
    expected = (16 * np.hypot(1.5 * 800, 1.2 * 500) / (np.pi * 56e6)) ** (1 / 3)
    assert asme.code_diameter(800.0, 500.0, 56e6, 1.5, 1.2) == approx(expected, rel=1e-12)


def test_the_code_diameter_under_thrust_alone():
    expected = np.sqrt(4 * 1e4 / (np.pi * 2 * 56e6))
    assert asme.code_diameter(0.0, 0.0, 56e6, 1.5, 1.2, 0.0, 1e4) == approx(expected, rel=1e-12)


def test_the_column_factor_is_a_straight_line_then_eulers():
    found = asme.column_factor(np.array([0.0, 100.0, 120.0, 300.0]), 207e6, 207e9)
    assert found == approx([1.0, 1 / 0.56, 1 / 0.494, 90 / np.pi**2])
