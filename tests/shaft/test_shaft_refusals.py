"""Specs that describe no shaft."""

import pytest
from shaft.shafts import ends, judged, refused, spec, stations, twisted

import specck

BAR = {"length": 1000, "diameter": 40}
KEY = {"at": 500, "width": 12, "height": 8, "length": 50}
GEAR = {"at": 500, "pitch_diameter": 200, "direction": 0}


@pytest.mark.parametrize(
    ("inputs", "key", "says"),
    [
        ({"segments": [BAR | {"bore": 40}]}, "geometry.segments.1.bore", "diameter"),
        ({"segments": [BAR | {"end_bore": 40}]}, "geometry.segments.1.end_bore", "no wall"),
        (
            {"segments": [BAR | {"name": "cone", "bore": 20, "end_diameter": 20}]},
            "geometry.segments.cone.end_diameter",
            "no wall",
        ),
        (
            {"segments": [BAR | {"bore": 30}], "notches": [{"at": 9, "depth": 5.01}]},
            "geometry.notches.1.depth",
            "5 mm of metal",
        ),
        (
            {"segments": [BAR | {"bore": 32.01}], "keys": [KEY]},
            "geometry.keys.1.height",
            "cuts through",
        ),
        ({"keys": [KEY | {"width": 40}]}, "geometry.keys.1.width", "as wide"),
        ({"keys": [KEY | {"length": 1001}]}, "geometry.keys.1.length", "longer"),
        (
            {"bearings": ends({"clamped": True, "tilt_stiffness": "1 N m/rad"})},
            "geometry.bearings.left.tilt_stiffness",
            "clamped",
        ),
        ({"bearings": ends({"axial_factor": 1.5})}, "geometry.bearings.left", "radial_factor"),
        ({"notches": [{"at": 9, "radius": 1}]}, "geometry.notches.1", "fillet"),
        ({"notches": [{"at": 9, "kt": 2, "kf": 2}]}, "geometry.notches.1.kt", "ignored"),
        ({"notches": [{"at": 9, "kf": 2, "kts": 2, "kfs": 2}]}, "geometry.notches.1.kts", "kfs"),
        ({"notches": [{"at": 9, "kf": 0.9}]}, "geometry.notches.1.kf", "at least 1"),
        ({"line_loads": [{"from": 500, "to": 500}]}, "operating.line_loads.1.to", "500 mm"),
        ({"torques": [{"at": 9, "torque": 50}]}, "operating.torques", "50 N m over"),
        (
            {"torques": [{"at": 9, "torque": 100}, {"at": 90, "torque": -99.4}]},
            "operating.torques",
            "operating.drive",
        ),
        ({"gears": [GEAR | {"power": 500}]}, "operating.gears", "50 N m over"),
        (
            {"torques": [{"at": 9, "alternating": 5}, {"at": 90, "alternating": 5}]},
            "operating.torques",
            "have signs",
        ),
        ({"torques": [{"at": 9}]}, "operating.torques.1", "a power or a torque"),
        (
            {"torques": twisted(5, power=50)[:1], "drive": "left"},
            "operating.torques.1.power",
            "as well",
        ),
        ({"torques": [{"at": 9, "torque": -50}]}, "operating.torques", "-50 N m over"),
        (
            {"torques": [{"at": 9, "torque": 0.1}, {"at": 90, "torque": -0.0994}]},
            "operating.torques",
            "operating.drive",
        ),
        (
            {"pulleys": [{"at": 9, "diameter": 99, "direction": 0, "torque": 0, "friction": 2.1}]},
            "operating.pulleys.1.friction",
            "at most 2",
        ),
        (
            {"gears": [GEAR | {"power": 500}], "drive": "left", "speed": 0},
            "operating.gears.1.power",
            "speed of zero",
        ),
        (
            {"gears": [GEAR | {"torque": 0, "hand": "left"}]},
            "operating.gears.1.hand",
            "helix_angle",
        ),
        ({"drive": "motor"}, "operating.drive", "left, right"),
        (
            {"bearings": [{"at": 0}, {"at": 1000}], "stations": stations(**{"bearing-2": 5})},
            "geometry.stations.bearing-2.name",
            "without a name",
        ),
    ],
)
def test_the_error_names_the_key_and_the_fault(inputs, key, says):
    error = refused(**inputs)
    assert error.startswith(f"{key}:")
    assert says in error


@pytest.mark.parametrize(
    "inputs",
    [
        {"segments": [BAR | {"bore": 31.9}], "keys": [KEY]},
        {"segments": [BAR | {"bore": 30}], "notches": [{"at": 9, "depth": 4.99}]},
        {"torques": [{"at": 9, "torque": 100}, {"at": 90, "torque": -99.6}]},
        {"gears": [GEAR | {"torque": 0, "mass": 0}]},
    ],
)
def test_just_inside_a_refusal(inputs):
    assert judged(**inputs).status != "error"


def test_an_impossible_design_does_not_spoil_its_batch(write):
    shaft = specck.load_spec(write(spec(forces=[{"at": 500, "y": -100}])))
    batch = specck.evaluate(shaft, {"geometry.bearings.right.at": [0.0, 0.5, 1.0, 1.1]})
    assert list(batch.status) == ["impossible", "pass", "pass", "impossible"]
    assert batch.results["reaction_y.right"][1:3] == pytest.approx([100, 50])
