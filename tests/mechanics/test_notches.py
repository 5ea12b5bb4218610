"""Notch factors against readings of Peterson's charts, other fits of them, and exact limits."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from specck.mechanics import notches

KPSI = 6.894757e6
INCH = 0.0254
LOADINGS = ["bending", "torsion", "axial"]


def test_the_handbook_shoulder():
    assert notches.shoulder_factor("bending", 1.65, 1.1, 0.11) == approx(1.743, abs=5e-4)
    assert notches.shoulder_factor("torsion", 1.65, 1.1, 0.11) == approx(1.413, abs=5e-4)


@pytest.mark.parametrize("ratio", [1.1, 1.3, 1.5, 2.0])
@pytest.mark.parametrize("sharpness", [0.7, 1.5, 3.0, 8.0, 18.0])
def test_shoulders_agree_with_tiptons_fits_of_finite_element_results(ratio, sharpness):
    """Tipton, Sorem and Rolovic, J. Mech. Des. 118 (1996), from programs that cite it."""
    fillet = (ratio - 1) / 2 / sharpness
    shape = (-0.14 - 0.363 * ratio**2 + 0.503 * ratio**4) / (1 - 2.39 * ratio**2 + 3.368 * ratio**4)
    bending = 0.632 + 0.377 * ratio**-4.4 + np.sqrt(shape / fillet)
    shape = (3.43 - 3.41 * ratio**2 + 0.0232 * ratio**4) / (1 - 8.85 * ratio**2 - 0.078 * ratio**4)
    axial = 0.493 + 0.48 * ratio**-2.43 + fillet**-0.48 * np.sqrt(shape)
    # Peterson's charts are photoelastic, and are known to read low for the sharpest fillets.
    least = 0.86 if fillet >= notches.SHARPEST_CHARTED_FILLET else 0.75
    assert least < notches.shoulder_factor("bending", ratio, 1.0, fillet) / bending < 1.1
    assert 0.75 < notches.shoulder_factor("axial", ratio, 1.0, fillet) / axial < 1.1


@pytest.mark.parametrize("ratio", [1.05, 1.2, 1.5])
@pytest.mark.parametrize("fillet", [0.005, 0.02, 0.1, 0.3])
def test_torsion_agrees_with_a_fit_of_the_same_form_even_beyond_its_own_range(ratio, fillet):
    """The fit that J. A. Mayugo's public course programs give beside Tipton's for bending."""
    shape = (0.002 - 0.125 * ratio**2 + 0.123 * ratio**4) / (1 - 2.75 * ratio**2 + 2.55 * ratio**4)
    torsion = 0.78 + 0.2 * ratio**-10 + fillet**-0.46 * np.sqrt(shape)
    assert notches.shoulder_factor("torsion", ratio, 1.0, fillet) == approx(torsion, rel=0.04)


@pytest.mark.parametrize(
    ("factor", "loading", "sharpness", "cubic"),
    [
        (notches.shoulder_factor, "bending", 4, (2.864, -2.917, 1.163, -0.099)),
        (notches.shoulder_factor, "axial", 1, (1.984, -2.063, 1.931, -0.855)),
        (notches.shoulder_factor, "axial", 4, (2.832, -2.649, 1.886, -1.073)),
        (notches.groove_factor, "bending", 4, (4.817, -11.669, 14.531, -6.773)),
        (notches.groove_factor, "torsion", 4, (3.009, -5.974, 7.428, -3.5)),
        (notches.groove_factor, "axial", 4, (4.979, -8.851, 7.998, -3.154)),
    ],
)
def test_the_tabled_coefficients_summed_by_hand(factor, loading, sharpness, cubic):
    found = factor(loading, 1.0, 0.6, 0.2 / sharpness)
    assert found == approx(np.polynomial.polynomial.polyval(0.4, cubic))


@pytest.mark.parametrize("loading", LOADINGS)
@pytest.mark.parametrize("factor", [notches.shoulder_factor, notches.groove_factor])
@pytest.mark.parametrize("ratio", [1.05, 1.2, 1.5])
def test_a_sharper_notch_is_worse_inside_and_outside_the_fit(loading, factor, ratio):
    radii = (ratio - 1) / 2 / np.geomspace(0.01, 500, 40)
    found = factor(loading, ratio, 1.0, radii)
    assert np.all(np.diff(found) > 0)
    assert found[0] > 1


@pytest.mark.parametrize("loading", LOADINGS)
@pytest.mark.parametrize("factor", [notches.shoulder_factor, notches.groove_factor])
@pytest.mark.parametrize("ratio", [1.02, 1.2, 1.5, 2.0])
def test_the_blunt_and_the_sharp_fit_meet(loading, factor, ratio):
    blunt, sharp = factor(loading, ratio, 1.0, (ratio - 1) / 4 * np.array([1.0001, 0.9999]))
    assert blunt == approx(sharp, rel=0.04)


@pytest.mark.parametrize(
    ("factor", "loading", "end", "beyond"),
    [
        (notches.shoulder_factor, "torsion", 4, 16),
        (notches.shoulder_factor, "torsion", 0.25, 0.04),
        *[(notches.shoulder_factor, each, 20, 80) for each in ("bending", "axial")],
        *[(notches.shoulder_factor, each, 0.1, 0.025) for each in ("bending", "axial")],
        (notches.groove_factor, "axial", 50, 200),
        (notches.groove_factor, "axial", 0.25, 0.04),
    ],
)
def test_beyond_its_fit_a_notch_scales_as_an_elliptical_one(factor, loading, end, beyond):
    at_end = factor(loading, 1.2, 1.0, 0.1 / end)
    found = factor(loading, 1.2, 1.0, 0.1 / beyond)
    assert found - 1 == approx((at_end - 1) * np.sqrt(beyond / end))


@pytest.mark.parametrize(
    ("factor", "sharpness", "first_row"),
    [
        (notches.shoulder_factor, 0.1, (0.926, 1.157, -0.099)),
        (notches.groove_factor, 0.25, (0.890, 2.208, -0.094)),
        (notches.groove_factor, 50, (1.037, 1.967, 0.002)),
    ],
)
def test_a_fit_is_used_right_to_the_end_of_its_range(factor, sharpness, first_row):
    shallow = factor("axial", 1.0, 1 - 2e-9, 1e-9 / sharpness)
    assert shallow == approx(np.dot(first_row, [1, np.sqrt(sharpness), sharpness]))


@pytest.mark.parametrize("loading", LOADINGS)
@pytest.mark.parametrize("sharpness", [1.0, 4.0])
def test_a_groove_that_leaves_a_thread_of_metal_is_too_blunt_to_matter(loading, sharpness):
    assert notches.groove_factor(loading, 1.0, 1e-3, 0.5 / sharpness) == approx(1, abs=0.01)


@pytest.mark.parametrize("sharpness", [0.5, 1.0, 4.0, 9.0])
def test_a_shallow_groove_is_an_elliptical_notch_in_a_half_space(sharpness):
    def factor(loading):
        return notches.groove_factor(loading, 1.0, 1 - 2e-7, 1e-7 / sharpness)

    assert factor("axial") == approx(1 + 2 * np.sqrt(sharpness), rel=0.01)
    assert factor("bending") == approx(1 + 2 * np.sqrt(sharpness), rel=0.04)
    assert factor("torsion") == approx(1 + np.sqrt(sharpness), rel=0.01)


@pytest.mark.parametrize(
    ("loading", "cubic"),
    [("bending", (3.032, -7.431, 10.390, -5.009)), ("torsion", (2.0, -3.555, 4.898, -2.365))],
)
@pytest.mark.parametrize("depth", [0.1, 0.3, 0.6])
def test_a_semicircular_groove_has_its_own_published_cubic(loading, cubic, depth):
    found = notches.groove_factor(loading, 1.0, 1 - depth, depth / 2)
    assert found == approx(np.polynomial.polynomial.polyval(depth, cubic), rel=1e-3)


# Roark's Formulas for Stress and Strain, table 17.1, for h / r from 2 to 50, as
# eng-calculations.com gives it.
# fmt: off
ROARKS_GROOVE = {
    "bending": [(0.935, 1.922, 0.004), (-0.552, -5.327, 0.086),
                (0.754, 6.281, -0.121), (-0.138, -2.876, 0.031)],
    "torsion": [(1.651, 0.614, 0.040), (-4.794, -0.314, -0.217),
                (8.457, -0.962, 0.389), (-4.314, 0.662, -0.212)],
    "axial": [(0.935, 1.922, 0.004), (0.537, -3.708, 0.040),
              (-2.538, 3.438, -0.012), (2.066, -1.652, -0.031)],
}
# fmt: on


@pytest.mark.parametrize("loading", LOADINGS)
@pytest.mark.parametrize("depth", [0.05, 0.2, 0.5])
@pytest.mark.parametrize("sharpness", [2.5, 10.0, 40.0])
def test_grooves_agree_with_roarks_fits(loading, depth, sharpness):
    """The two books differ most, by 11 %, for a blunt groove in tension that halves the bar."""
    cubic = np.array(ROARKS_GROOVE[loading]) @ [1, np.sqrt(sharpness), sharpness]
    found = notches.groove_factor(loading, 1.0, 1 - depth, depth / 2 / sharpness)
    assert found == approx(np.polynomial.polynomial.polyval(depth, cubic), rel=0.11)


@pytest.mark.parametrize(
    ("loading", "fit"),
    [
        ("bending", (1.24, -2.25e-3, 1.60e-6, -4.11e-10)),
        ("torsion", (0.958, -1.83e-3, 1.43e-6, -4.11e-10)),
    ],
)
@pytest.mark.parametrize("megapascals", [400, 700, 1100, 1400])
def test_notch_sensitivity_agrees_with_the_fit_in_si_units(loading, fit, megapascals):
    neuber = np.polynomial.polynomial.polyval(megapascals, fit)
    found = notches.notch_sensitivity(loading, megapascals * 1e6, 2e-3)
    assert found == approx(1 / (1 + neuber / np.sqrt(2)), abs=6e-3)


def test_neubers_constant_at_100_kpsi():
    # 0.246 - 0.308 + 0.151 - 0.0267, and 0.190 - 0.251 + 0.135 - 0.0267.
    assert notches.notch_sensitivity("axial", 100 * KPSI, INCH) == approx(1 / 1.0623)
    assert notches.notch_sensitivity("torsion", 100 * KPSI, INCH) == approx(1 / 1.0473)


def test_sensitivity_never_passes_one_nor_falls_for_a_steel_below_the_fit():
    assert notches.notch_sensitivity("torsion", 245 * KPSI, 1e-3) == 1
    weak, weakest_fitted = notches.notch_sensitivity("bending", np.array([20, 50]) * KPSI, 1e-3)
    assert weak == approx(weakest_fitted, rel=1e-4)


def test_the_fatigue_factor_of_shigleys_example_7_1():
    assert notches.fatigue_factor(1.68, 0.85) == approx(1.58, abs=5e-3)


@pytest.mark.parametrize("loading", LOADINGS)
def test_a_sharp_shoulders_estimate_is_near_the_fit_at_its_radius(loading):
    sharp = notches.shoulder_factor(loading, 1.5, 1.0, 0.02)
    assert notches.SHARP_SHOULDER[loading] == approx(sharp, rel=0.1)


def test_the_first_estimates_are_shigleys():
    assert [notches.KEYSEAT[each] for each in LOADINGS] == [2.14, 3, 2.14]
    assert [notches.RING_GROOVE[each] for each in LOADINGS] == [5, 3, 5]
