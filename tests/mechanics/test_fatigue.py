"""Marin's factors and the fatigue criteria, against Shigley's tables and each criterion's curve."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from specck.mechanics import fatigue
from specck.mechanics.stress import round_shear_stress, safety_factor, von_mises

KPSI = 6.894757e6
INCH = 0.0254


def test_the_specimen_limit_is_half_the_strength_up_to_700_mpa():
    strengths = np.array([400e6, 1400e6, 2000e6])
    assert fatigue.specimen_endurance_limit(strengths) == approx([200e6, 700e6, 700e6])


@pytest.mark.parametrize(
    ("edition", "surface", "coefficient", "exponent"),
    [
        ("shigley-10", "ground", 1.34, -0.085),
        ("shigley-10", "machined", 2.70, -0.265),
        ("shigley-10", "cold-drawn", 2.70, -0.265),
        ("shigley-10", "hot-rolled", 14.4, -0.718),
        ("shigley-10", "as-forged", 39.9, -0.995),
        ("shigley-11", "ground", 1.21, -0.067),
        ("shigley-11", "machined", 2.00, -0.217),
        ("shigley-11", "cold-drawn", 2.00, -0.217),
        ("shigley-11", "hot-rolled", 11.0, -0.650),
        ("shigley-11", "as-forged", 12.7, -0.758),
    ],
)
@pytest.mark.parametrize("kpsi", [60, 200])
def test_surface_factors_agree_with_the_column_for_kpsi(
    edition, surface, coefficient, exponent, kpsi
):
    found = fatigue.surface_factor(kpsi * KPSI, surface, edition)
    assert found == approx(coefficient * kpsi**exponent, rel=4e-3)


def test_the_eleventh_edition_is_the_default():
    assert fatigue.surface_factor(1000e6, "machined") == approx(3.04 / 10**0.651)


def test_no_finish_is_better_than_the_polished_specimen():
    assert fatigue.surface_factor(150e6, "hot-rolled") == 1


@pytest.mark.parametrize(
    ("inches", "expected"),
    [
        (0.11, (0.11 / 0.3) ** -0.107),
        (0.3, 1.0),
        (2.0, (2.0 / 0.3) ** -0.107),
        (3.0, 0.91 * 3.0**-0.157),
        (10.0, 0.91 * 10.0**-0.157),
    ],
)
def test_the_size_factor_agrees_with_its_form_in_inches(inches, expected):
    assert fatigue.size_factor(inches * INCH) == approx(expected, rel=2.5e-3)


def test_the_size_factor_never_rises_with_size_and_stops_at_the_smallest_specimen():
    assert np.all(np.diff(fatigue.size_factor(np.linspace(1e-3, 0.5, 5000))) <= 0)
    assert fatigue.size_factor(1e-3) == approx(1.111, abs=1e-3)


def test_a_rectangles_equivalent_diameter_has_the_same_highly_stressed_area():
    rotating_area = np.pi / 4 * (1 - 0.95**2)
    assert rotating_area * fatigue.rectangle_diameter(2.0, 3.0) ** 2 == approx(0.05 * 6, 1e-3)


def test_reliability_factors_are_the_tabled_ones():
    reliabilities = np.array([0.5, 0.9, 0.95, 0.99, 0.999, 0.9999])
    tabled = [1.0, 0.897, 0.868, 0.814, 0.753, 0.702]
    assert fatigue.reliability_factor(reliabilities) == approx(tabled, abs=6e-4)


def test_marins_equation_multiplies_its_factors():
    assert fatigue.part_endurance_limit(52.5, 0.787, 0.870, 0.814) == approx(29.3, abs=0.05)


@pytest.mark.parametrize(
    ("criterion", "curve"),
    [
        ("goodman", lambda alternating, mean: alternating / 200 + mean / 700),
        ("gerber", lambda alternating, mean: alternating / 200 + (mean / 700) ** 2),
        ("soderberg", lambda alternating, mean: alternating / 200 + mean / 500),
        ("asme-elliptic", lambda alternating, mean: (alternating / 200) ** 2 + (mean / 500) ** 2),
    ],
)
def test_stresses_times_their_safety_factor_lie_on_the_criterion(criterion, curve):
    alternating, mean = np.array([80.0, 0.0, 30.0, 400.0]), np.array([0.0, 90.0, 120.0, 1e-9])
    safety = fatigue.fatigue_safety(criterion, alternating, mean, 200.0, 700.0, 500.0)
    assert np.all(safety > 0)
    assert curve(safety * alternating, safety * mean) == approx(1.0, rel=1e-12)
    assert fatigue.fatigue_safety(criterion, 0.0, 0.0, 200.0, 700.0, 500.0) == np.inf


def test_von_mises_agrees_with_its_form_in_principal_stresses():
    first, second = np.linalg.eigvalsh([[70.0, 40.0], [40.0, 0.0]])
    assert von_mises(70.0, 40.0) == approx(np.sqrt(first**2 - first * second + second**2))


@pytest.mark.filterwarnings("error")
def test_an_unloaded_part_is_infinitely_safe():
    assert list(safety_factor(6.0, np.array([4.0, 0.0, 1e-320]))) == [1.5, np.inf, np.inf]


@pytest.mark.parametrize("bore", [0.0, 0.6])
def test_the_shear_stress_on_the_neutral_axis_is_jourawskis(bore):
    first_moment, second_moment = (1 - bore**3) / 12, np.pi * (1 - bore**4) / 64
    expected = 5 * first_moment / (second_moment * (1 - bore))
    assert round_shear_stress(5.0, 1.0, bore) == approx(expected)


def test_a_solid_bar_shears_a_third_above_its_mean():
    assert round_shear_stress(5.0, 2.0) == approx(4 / 3 * 5 / np.pi)
