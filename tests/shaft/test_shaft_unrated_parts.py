"""A typed limit holds for every bearing and key, so one that cannot be judged does not pass."""

import math

import pytest
from crank.cranks import crank
from helpers import report_on
from pytest import approx  # noqa: PT013
from shaft.shafts import ends, judged, refused, spec, twisted

import specck

BALL = {"type": "self-aligning-ball", "dynamic_rating": 20000}
PLAIN = {"type": "plain"}
LOADED = {"forces": [{"at": 500, "y": -1000}], "speed": math.tau}
LIFE = {"bearing_life": {"min": "1000 h"}}


def checked(limits, right=None, **inputs):
    return report_on(spec(limits=limits, bearings=ends(BALL, right), **LOADED | inputs))


@pytest.mark.parametrize("limit", [{"min": "1000 h"}, {"min": "20000 h"}, {"severity": "fail"}])
@pytest.mark.parametrize(
    ("right", "needs"),
    [
        ({}, "right.dynamic_rating"),
        ({"clamped": True}, "right.dynamic_rating"),
        ({"dynamic_rating": 9000}, "right.type"),
        ({"dynamic_rating": 9000, "type": "spherical-roller"}, "axial_factor"),
    ],
)
def test_a_limit_on_life_cannot_be_judged_while_a_bearing_is_unrated(limit, right, needs):
    forces = [{"at": 500, "y": -1000, "x": 10}]
    report = checked({"bearing_life": limit}, right | {"locating": True}, forces=forces)
    (error,) = report.errors
    assert report.exit_code == 2
    assert "the limit on bearing_life cannot be judged" in error.message
    assert needs in error.message


def test_a_limit_on_life_with_no_ratings_cannot_be_judged():
    report = report_on(spec(limits=LIFE))
    assert report.exit_code == 2
    assert "dynamic_rating" in report.components[0].verdict("bearing_life").message


def test_a_policy_on_life_holds_for_every_bearing(write):
    write('[policy.shaft]\nbearing_life = { min = "1000 h" }', "specck.toml")
    for right, exit_code in ((None, 2), (PLAIN, 0)):
        path = write(spec(bearings=ends(BALL, right), **LOADED))
        assert specck.check(path, advice=False).exit_code == exit_code


def test_a_study_does_not_pass_what_the_gate_cannot_judge(write):
    shaft = specck.load_spec(write(spec(limits=LIFE, bearings=ends(BALL), **LOADED)))
    assert list(specck.evaluate(shaft, {"operating.speed": [5.0, 6.0]}).status) == ["error"] * 2


@pytest.mark.parametrize(
    ("limits", "rule", "status", "says_so"),
    [
        ({}, "bearing_life", "pass", True),
        ({"bearing_life": {"min": "1000 h", "severity": "warn"}}, "bearing_life", "warn", True),
        ({"bearing_life.left": {"min": "1000 h"}}, "bearing_life.left", "pass", False),
    ],
)
def test_a_limit_that_the_unrated_bearing_could_not_fail_is_judged(limits, rule, status, says_so):
    report = checked(limits)
    verdict = report.components[0].verdict(rule)
    assert (report.exit_code, verdict.status, verdict.value) == (0, status, approx(1e6 * 40**3))
    assert ("not checked everywhere" in verdict.message) == says_so


@pytest.mark.parametrize(("least", "status"), [("1000 h", "pass"), ("1e8 h", "fail")])
def test_beside_a_plain_bearing_the_rolling_one_decides(least, status):
    (shaft,) = checked({"bearing_life": {"min": least}}, PLAIN).components
    verdict = shaft.verdict("bearing_life")
    assert (verdict.status, verdict.value) == (status, approx(1e6 * 40**3))
    assert "not checked" not in verdict.message
    assert not [each.rule for each in shaft.verdicts if each.rule.endswith(".right")]
    assert any("plain bearing" in each for each in shaft.assumptions)


def test_a_plain_bearing_is_held_to_its_static_rating():
    shaft = judged(bearings=ends(PLAIN | {"static_rating": 499}, PLAIN), **LOADED)
    assert shaft.verdict("static_rating").status == "fail"


def test_a_plain_bearing_takes_no_dynamic_rating():
    error = refused(bearings=ends(BALL | PLAIN))
    assert error.startswith("geometry.bearings.left.dynamic_rating:")
    assert "plain" in error


@pytest.mark.parametrize(("right", "exit_code"), [("", 2), (', type = "plain"', 0)])
def test_a_crank_shafts_bearings_are_held_alike(right, exit_code):
    rated = 'type = "self-aligning-ball", dynamic_rating = "20 kN"'
    bearings = f'{{ at = "100 mm", {rated} }}, {{ at = "700 mm"{right} }}'
    text = crank(bearings=bearings) + '[limits]\nbearing_life = { min = "1000 h" }'
    assert report_on(text).exit_code == exit_code


def test_a_limit_on_keys_cannot_be_judged_while_one_has_no_strength():
    size = {"width": 12, "height": 8, "length": 50}
    keys = [size | {"at": 100, "yield_strength": 300}, size | {"at": 900}]
    text = spec(keys=keys, torques=twisted(50, 100, 900), limits={"key_safety": {"min": 2}})
    (error,) = report_on(text).errors
    assert "geometry.keys.2.yield_strength" in error.message
