"""The value and the place of a maximum, wherever between two places it lies."""

import numpy as np
import pytest
from mechanics.beams import EI, bar, exactly
from numpy.polynomial import polynomial

from specck.mechanics.beam import Couple, Force, LineLoad, Loads, solve

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# Both ends, each sample, and points a little and well off the samples.
PLACES = np.sort([*np.linspace(0, 1, 17), *np.linspace(0.002, 0.998, 41), 0.006, 0.994])


def maximum_of(function):
    return solve(bar(0, 1), Loads()).maximum(lambda state: function(state.x))


def summit(terms):
    """The largest magnitude on 0 to 1 and its place, from the roots of the derivative."""
    squared = polynomial.polymul(terms, terms.conj()).real
    places = np.clip([0, 1, *polynomial.polyroots(polynomial.polyder(squared)).real], 0, 1)
    sizes = np.abs(polynomial.polyval(places, terms))
    return sizes.max(), places[sizes.argmax()]


@pytest.mark.parametrize("planes", [1, 2])
@pytest.mark.parametrize("quantity", ["moment", "slope", "deflection"])
def test_the_largest_under_end_couples_and_a_line_load(quantity, planes):
    y, z = np.random.default_rng(1).normal(size=(2, 3, 200))
    left, right, line = (y + 1j * z * (planes - 1)) * [[1], [1], [10]]
    loads = Loads(
        couples=[Couple(0, y=left.imag, z=-left.real), Couple(1, y=-right.imag, z=right.real)],
        line_loads=[LineLoad(0, 1, line.real, line.imag)],
    )
    moment = np.array([left, right - left - line / 2, line / 2])
    deflection = polynomial.polyint(moment / EI, 2)
    deflection[1] -= deflection.sum(axis=0)
    terms = {"moment": moment, "slope": polynomial.polyder(deflection), "deflection": deflection}
    value, place = np.transpose([summit(each) for each in terms[quantity].T])

    peak = solve(bar(0, 1), loads).largest(quantity)
    assert peak.value == exactly(value)
    # A peak is flat, so its place is known to the square root of the rounding in its value.
    assert peak.x == pytest.approx(place, abs=1e-6)


def test_a_lopsided_hump_is_found_wherever_it_is():
    peak = maximum_of(lambda x: 2 + 3 * (x - PLACES) - np.exp(3 * (x - PLACES)))
    assert peak.value == pytest.approx(np.ones_like(PLACES), rel=1e-8)
    assert peak.x == pytest.approx(PLACES, abs=1e-4)


@pytest.mark.parametrize("fall", [1, 5])
def test_a_corner_is_placed_within_a_200th_of_its_interval(fall):
    def roof(x):
        return np.minimum(x - PLACES, fall * (PLACES - x))

    peak = maximum_of(roof)
    assert peak.x == pytest.approx(PLACES, abs=1 / 200)
    assert peak.value == pytest.approx(roof(peak.x), abs=1e-12)


@pytest.mark.parametrize("lower", [0.1, 0.5, 0.93])
def test_the_higher_of_two_humps_wins_though_its_samples_are_lower(lower):
    higher = PLACES[np.abs(PLACES - lower) > 0.3]
    peak = maximum_of(lambda x: np.maximum(-((x - lower) ** 2), 1e-5 - (x - higher) ** 2))
    assert peak.x == pytest.approx(higher, abs=1e-6)


@pytest.mark.parametrize(("rise", "end"), [(-1, 0), (1, 1)])
def test_a_curve_that_would_peak_just_off_the_shaft_peaks_at_its_end(rise, end):
    peak = maximum_of(lambda x: -((x - end - rise * 0.003) ** 2))
    assert (peak.value, peak.x) == exactly((-(0.003**2), end))


def test_of_equal_maxima_the_leftmost_is_given():
    statics = solve(bar(0, 1), Loads([Force(0.3, y=-10), Force(0.7, y=-10)]))
    for peak in (statics.largest("moment"), statics.maximum(lambda state: state.moment)):
        assert (peak.value, peak.x) == exactly((3, 0.3))
        assert np.shape(peak.value) == np.shape(peak.x) == ()


def test_a_batch_that_a_function_brings_has_a_state_for_each_design():
    statics = solve(bar(0, 1), Loads([Force(0.3, y=-10)]))
    peak = statics.maximum(lambda state: state.moment * np.array([1.0, 2.0]))
    assert peak.value == exactly([2.1, 4.2])
    assert peak.state.beside(statics).diameter.tolist() == [0.04, 0.04]
