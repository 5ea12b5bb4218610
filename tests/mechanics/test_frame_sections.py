"""The frame's cross-sections, and the material points round them."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.frames import (
    SECOND,
    START,
    THROW,
    at,
    crank,
    rectangles,
)
from numpy.testing import assert_allclose

from specck.mechanics.beam import (
    Loads,
)
from specck.mechanics.frame import (
    Rectangle,
    Sections,
    solve_turn,
)


@pytest.mark.parametrize(("ratio", "short_side"), [(1, 1.0), (2, 0.795), (4, 0.745)])
def test_torsional_stress_round_a_rectangle(ratio, short_side):
    """Saint-Venant: the middle of a short side carries this share of a long side's stress."""
    section = Sections(np.array([0.01]), np.array([0.01 * ratio]), np.zeros(1), np.array([True]))
    depthwise, widthwise, shear = (values[0] for values in section.rim())
    assert shear[(np.abs(depthwise) == 1) & (np.abs(widthwise) < 1e-9)] == pytest.approx([1, 1])
    assert shear[np.abs(depthwise) < 1e-9] == pytest.approx([short_side] * 2, abs=2e-3)
    assert list(shear[np.abs(depthwise * widthwise) == 1]) == [0] * 4


def shear_on_a_side(length, thickness, along):
    """Prandtl's stress function as a cosine series along the side, to a common scale."""
    n = np.arange(1, 4000, 2)
    terms = (-1.0) ** (n // 2) * np.tanh(n * np.pi * thickness / (2 * length)) / n**2
    return length * np.cos(np.outer(along, n) * np.pi / 2) @ terms


def test_webs_of_different_proportions_each_have_their_own_torsional_shear():
    sides = [(0.02, 0.06), (0.02, 0.06), (0.04, 0.05), (0.05, 0.025), (0.02, 0.06)]
    outline = {(a, b) for a in np.linspace(-1, 1, 9) for b in (-1, 1)}
    outline |= {(b, a) for a, b in outline}
    for (depth, width), deep, wide, shares in zip(sides, *rectangles(*sides).rim(), strict=True):
        assert set(zip(deep, wide, strict=True)) == outline
        on_width, on_depth = (
            shear_on_a_side(width, depth, wide),
            shear_on_a_side(depth, width, deep),
        )
        expected = np.where(np.abs(deep) == 1, on_width, on_depth)
        assert_allclose(shares, expected / expected.max(), atol=1e-4)


def test_bending_stress_adds_at_a_corner_and_combines_on_a_circle():
    frame = crank(replace(THROW, web=Rectangle(width=0.06, depth=0.02)))
    turn = solve_turn(frame, Loads(), START, [(0, 0)])
    sections = turn.mesh.sections_at(at(turn, 0.4))
    stress = sections.bending_stress(np.array([[-30.0]]), np.array([[40.0]]))[:, 0]
    assert stress == pytest.approx([50 * 0.02 / SECOND, 30 / 4e-6 + 40 / 12e-6])


def test_the_rim_of_a_circle_is_32_evenly_spaced_points_also_beside_a_rectangle():
    mixed = Sections(*np.array([[0.04, 0.02], [0.04, 0.06], [0, 0]]), np.array([False, True]))
    depthwise, widthwise, shares = (values[0] for values in mixed.rim())
    assert_allclose(depthwise + 1j * widthwise, np.exp(2j * np.pi * np.arange(32) / 32), atol=1e-12)
    assert_allclose(shares, 1)


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_the_signs_of_two_moments_do_not_change_the_stress_at_the_worst_corner(signs):
    moments = np.reshape(signs, (2, 1, 1)) * np.array([[[30.0]], [[40.0]]])
    stress = rectangles((0.02, 0.06)).bending_stress(*moments)
    assert stress == pytest.approx(30 / 4e-6 + 40 / 12e-6)
