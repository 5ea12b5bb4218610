import numpy as np
import pytest
from mechanics.frames import AREA, MODULUS, rectangles
from numpy.testing import assert_allclose

from specck.mechanics.frame import NotchFactors, Sections, peak_stresses, stress_cycles

ANGLES = np.radians(np.arange(0, 360, 5))
ROUND = Sections(np.array([0.04]), np.array([0.04]), np.zeros(1), np.array([False]))
FLAT = rectangles((0.02, 0.04))


def peak_stress(*arguments):
    normal, shear = peak_stresses(*arguments)
    return np.hypot(normal, 3**0.5 * shear)


def history(tension=0.0, torque=0.0, sideways=0.0, moment=0.0, shear=0.0):
    parts = np.broadcast_arrays(
        tension, 0.6 * shear, -0.8 * shear, torque, sideways, moment, ANGLES
    )
    return np.array(parts[:6])[:, None, :]


def test_a_moment_that_goes_round_the_section_reverses_the_stress_at_every_point():
    forces = history(1000, 80, 100 * np.sin(ANGLES), 100 * np.cos(ANGLES))
    cycles = stress_cycles(ROUND, forces, NotchFactors(2.0, 1.5, 3.0))
    assert cycles.alternating[0, :-1] == pytest.approx(200 / MODULUS, rel=1e-3)
    assert cycles.mean == pytest.approx(np.hypot(3000 / AREA, 3**0.5 * 60 / MODULUS))


def test_a_moment_that_turns_with_the_section_is_a_mean_stress():
    cycles = stress_cycles(ROUND, history(moment=-100))
    assert cycles.alternating == pytest.approx(0)
    assert cycles.mean.max() == pytest.approx(100 / MODULUS)


def test_a_pulsating_moment_and_torque_are_half_mean_and_half_amplitude():
    pulse = np.maximum(np.cos(ANGLES), 0)
    cycles = stress_cycles(ROUND, history(torque=-60 * pulse, moment=100 * pulse))
    expected = np.hypot(50, 3**0.5 * 15) / MODULUS
    assert (cycles.alternating.max(), cycles.mean.max()) == pytest.approx((expected, expected))


def test_an_alternating_tension_takes_the_axial_load_factor():
    cycles = stress_cycles(ROUND, history(tension=500 + 850 * np.cos(ANGLES)))
    assert cycles.alternating == pytest.approx(1000 / AREA)
    assert cycles.mean == pytest.approx(500 / AREA)


def test_tension_and_moments_add_at_the_fibre_that_they_both_stretch():
    cycles = stress_cycles(FLAT, history(tension=8000, sideways=16, moment=24))
    depthwise, widthwise, _ = FLAT.rim()
    worst = cycles.mean.argmax()
    assert (depthwise[0, worst], widthwise[0, worst]) == (-1, 1)
    assert cycles.mean.max() == pytest.approx(10e6 + 3e6 + 9e6)


def test_the_peak_of_a_round_section():
    peak = peak_stress(ROUND, history(-1000, 80, 30, -40), NotchFactors(2.0, 1.5, 3.0))
    assert peak == pytest.approx(np.hypot(3000 / AREA + 100 / MODULUS, 3**0.5 * 60 / MODULUS))


def test_a_rectangle_peaks_at_a_corner_in_bending_and_mid_side_in_torsion():
    assert peak_stress(FLAT, history(sideways=16, moment=24)) == pytest.approx(12e6)
    shear = 100 / (0.246 * 0.04 * 0.02**2)
    twisted = peak_stress(FLAT, history(torque=100, moment=24))
    assert twisted == pytest.approx(np.hypot(9e6, 3**0.5 * shear), rel=3e-3)
    assert stress_cycles(FLAT, history(torque=100)).mean.min() == 0


@pytest.mark.parametrize(("section", "per_newton"), [(ROUND, 4 / 3 / AREA), (FLAT, 1.5 / 8e-4)])
def test_a_shear_force_counts_on_the_neutral_axis(section, per_newton):
    forces = history(moment=1, shear=9000)
    assert peak_stress(section, forces) == pytest.approx(3**0.5 * 9000 * per_newton)
    assert stress_cycles(section, forces).shear_amplitude.max() == pytest.approx(9000 * per_newton)


def test_shear_force_and_torque_add():
    normal, shear = peak_stresses(ROUND, history(tension=-100, torque=-10, shear=9000))
    assert normal == pytest.approx(100 / AREA)
    assert shear == pytest.approx(12000 / AREA + 5 / MODULUS)


def test_a_shear_force_that_pulses_counts_at_its_peak():
    forces = history(shear=9000 * np.maximum(np.cos(ANGLES), 0))
    assert stress_cycles(ROUND, forces).shear_amplitude.max() == pytest.approx(12000 / AREA)


def test_the_rim_of_a_rectangle_has_all_four_sides_and_prandtls_shear():
    # Prandtl's stress function on the 20 by 40 mm section, as a double Fourier series.
    m, n = np.meshgrid(np.arange(1, 2000, 2), np.arange(1, 2000, 2))
    weights = 1 / (m * n * ((m / 20) ** 2 + (n / 40) ** 2))

    def shear(depthwise, widthwise):
        if abs(depthwise) == 1:
            return np.sum(weights * m / 20 * np.sin(n * np.pi * (widthwise + 1) / 2))
        return np.sum(weights * n / 40 * np.sin(m * np.pi * (depthwise + 1) / 2))

    depthwise, widthwise, shares = (values[0] for values in FLAT.rim())
    points = list(zip(depthwise, widthwise, strict=True))
    assert len(set(points)) == len(points)
    assert {(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)} <= set(points)
    assert shares == pytest.approx([shear(*point) / shear(1, 0) for point in points], abs=2e-3)


def test_tension_and_bending_that_pulse_together_add_on_the_side_that_both_stretch():
    pulse = np.cos(ANGLES)
    cycles = stress_cycles(FLAT, history(tension=6800 * pulse, moment=24 * pulse))
    stretched = FLAT.rim()[0][0] == -1
    assert cycles.alternating[0, :-1][stretched] == pytest.approx(10e6 + 9e6)


def test_a_rectangle_bent_sideways_and_twisted_peaks_mid_way_along_its_short_side():
    # On a 2 : 1 rectangle the short side's shear is 0.795 of the long side's.
    shear = 20 / (0.246 * 0.04 * 0.02**2)
    peak = peak_stress(FLAT, history(torque=20, sideways=160))
    assert peak == pytest.approx(np.hypot(30e6, 3**0.5 * 0.795 * shear), rel=1e-3)


@pytest.mark.parametrize("direct", [50e6, -50e6])
@pytest.mark.parametrize("margin", [0.999, 1.001])
def test_the_neutral_axis_governs_until_the_outer_fibre_is_worse(direct, margin):
    sliding, twisting = 20e6, 10e6
    on_axis = direct**2 + 3 * (sliding + twisting) ** 2
    bending = margin * (np.sqrt(on_axis - 3 * twisting**2) - abs(direct))
    shear, moment = 0.75 * sliding * AREA, bending * MODULUS
    forces = [direct * AREA, 0.6 * shear, 0.8 * shear, -2 * twisting * MODULUS]
    forces = np.reshape([*forces, 0.8 * moment, 0.6 * moment], (6, 1, 1))
    expected = (abs(direct) + bending, twisting) if margin > 1 else (abs(direct), 30e6)
    assert_allclose(np.ravel(peak_stresses(ROUND, forces)), expected)


@pytest.mark.parametrize(
    ("section", "per_force"), [(ROUND, 4 / 3 / AREA), (rectangles((0.02, 0.06)), 1.5 / 0.0012)]
)
def test_the_largest_shear_force_of_a_turn_reverses_on_the_neutral_axis(section, per_force):
    forces = np.zeros((6, 1, 3))
    forces[1], forces[2] = [100, -300, 0], [0, 400, 200]
    amplitude = stress_cycles(section, forces).shear_amplitude[0]
    assert amplitude[-1] == pytest.approx(500 * per_force)
    assert not amplitude[:-1].any()


def test_a_rectangle_peaks_where_the_von_mises_stress_of_its_outline_is_highest():
    """Tension, torque and both moments of like size, so that the worst point moves about."""
    stresses = np.random.default_rng(0).uniform(-10e6, 10e6, (4, 1, len(ANGLES)))
    direct, twisting, sideways, in_plane = stresses[:, 0, :, None]
    moduli = [8e-4, FLAT.torsion_modulus[0], 0.02 * 0.04**2 / 6, 0.04 * 0.02**2 / 6]
    forces = history(*stresses[:, 0] * np.reshape(moduli, (4, 1)))
    depthwise, widthwise, shares = FLAT.rim()
    normal = np.abs(direct) + np.abs(in_plane * depthwise) + np.abs(sideways * widthwise)
    expected = np.hypot(normal, 3**0.5 * twisting * shares).max(axis=-1)
    assert_allclose(peak_stress(FLAT, forces)[0], expected)


def test_a_tension_that_swings_about_a_mean_keeps_that_mean_under_bending():
    cycles = stress_cycles(FLAT, history(tension=8000 + 680 * np.cos(ANGLES), moment=24))
    depthwise = np.append(FLAT.rim()[0], 0)
    assert_allclose(cycles.normal_mean[0], 10e6 - 9e6 * depthwise)
    assert_allclose(cycles.normal_amplitude, 1e6)


def test_a_steady_squeeze_and_a_backward_torque_are_means_of_their_own_size():
    cycles = stress_cycles(ROUND, history(tension=-1000, torque=-80))
    assert_allclose(cycles.normal_mean, 1000 / AREA)
    assert_allclose(cycles.shear_mean, 40 / MODULUS)


def test_each_section_of_a_batch_swings_about_its_own_mean_tension():
    means = np.array([[1000.0, 0.0], [300.0, 4000.0]])
    diameters = np.full((2, 2), 0.04)
    forces = np.zeros((6, 2, 2, len(ANGLES)))
    forces[0] = means[..., None] + 850 * np.cos(ANGLES)
    cycles = stress_cycles(Sections(diameters, diameters, 0 * diameters, diameters < 0), forces)
    assert_allclose(cycles.normal_mean[..., 0], means / AREA, atol=1e-6)
    assert_allclose(cycles.normal_amplitude, 1000 / AREA)


def test_each_of_many_sections_in_a_batch_has_its_own_cycle():
    diameters = np.linspace(0.02, 0.06, 70).reshape(2, 35)
    sections = Sections(diameters, diameters, 0 * diameters, diameters < 0)
    forces = history(moment=100 * np.cos(ANGLES))[:, None] * np.ones((2, 35, 1))
    amplitudes = stress_cycles(sections, forces).alternating.max(axis=-1)
    assert_allclose(amplitudes, 3200 / (np.pi * diameters**3))
