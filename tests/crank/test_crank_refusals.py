import pytest
from crank.cranks import FLAT_WEBS, crank, sley, table
from helpers import results

OTHER = {"name": '"U"', "at": '"250 mm"'}
KEY = '{ at = "330 mm", width = "8 mm", height = "7 mm", length = "50 mm" }'
GEAR = '{ name = "g", at = "0 mm", pitch_diameter = "200 mm", direction = "0 deg" }'


@pytest.mark.parametrize(
    ("spec", "key", "says"),
    [
        (crank(throws=[{}, OTHER | {"at": '"320 mm"'}]), "geometry.throws.U.at", "overlaps"),
        (crank(throws=[{}, OTHER | {"at": '"500 mm"'}]), "geometry.throws.U.at", "overlaps"),
        (crank(throws=[{"at": '"760 mm"'}]), "geometry.throws.T.at", "810 mm"),
        (crank(throws=[{"at": '"40 mm"'}]), "geometry.throws.T.at", "-10 mm"),
        (crank(throws=[{"at": '"140 mm"'}]), "geometry.bearings.a.at", "from 90 mm to 190 mm"),
        (crank(throws=[{"at": '"650 mm"'}]), "geometry.bearings.b.at", "overlaps the throw T"),
        (crank('forces = [{ at = "400 mm" }]'), "operating.forces.1.at", "pin_forces"),
        (crank('couples = [{ at = "360 mm" }]'), "operating.couples.1.at", "overlaps"),
        (crank('line_loads = [{ from = "0 m", to = "0.8 m" }]'), "operating.line_loads.1", "T"),
        (crank(geometry=f"keys = [{KEY}]"), "geometry.keys.1.at", "overlaps"),
        (crank(throws=[{"at": '"600 mm"'}], drive="probe"), "geometry.stations.probe.at", "T"),
        (crank(throws=[{"web_diameter": None}]), "geometry.throws.T", "web_diameter"),
        (crank(throws=[FLAT_WEBS | {"web_width": None}]), "geometry.throws.T", "web_width"),
        (crank(throws=[{"web_width": '"5 mm"'}]), "geometry.throws.T.web_diameter", "as well"),
        (crank(throws=[{"radius": '"1e-9 m"'}]), "geometry.throws.T.radius", "too small"),
        (crank(drive="T"), "operating.drive", "not a place"),
        (crank(f"gears = [{GEAR}]", drive="g"), "operating.gears.g", "power or torque"),
        (crank().replace('drive = "end"', ""), "operating.drive", ""),
        (crank().replace('"probe"', '"T-left-pin"'), "geometry.stations.T-left-pin.name", "fillet"),
        (
            crank(bearings='{ at = "0 m" }, { at = "0.7 m" }, { at = "700 mm" }'),
            "geometry.bearings.3.at",
            "bearing-2",
        ),
        (crank('pin_forces = [{ throw = "X" }]'), "operating.pin_forces.1.throw", "has T"),
        (crank(table((0, 1, 0))), "operating.pin_forces.1.table", "two rows"),
        (crank(table((9, 1, 0), (9, 2, 0))), "operating.pin_forces.1.table.2.angle", "above"),
        (crank(table((0, 1, 0), (360, 1, 1))), "operating.pin_forces.1.table.2.angle", "same"),
        (
            crank(table((0, 1, 0), (90, 1, 0), (360, 2, 0))),
            "operating.pin_forces.1.table.3.angle",
            "same",
        ),
        (crank(sley(beat_up=-1)), "operating.sley.beat_up_force", "at least"),
        (crank(sley(more=', throws = ["X"]')), "operating.sley.throws.1", "not a throw"),
        (crank(sley(), throws=[{"radius": '"240 mm"'}]), "operating.sley.rod_length", "longer"),
        (
            crank(sley(), throws=[{}, OTHER | {"phase": '"2 deg"'}]),
            "geometry.throws.U.phase",
            "one sley",
        ),
        (
            crank(sley(), throws=[{}, OTHER | {"radius": '"62 mm"'}]),
            "geometry.throws.U.radius",
            "one sley",
        ),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_an_impossible_crank_is_refused(refusal, spec, key, says):
    assert any(error.key == key and says in error.message for error in refusal(spec))


def test_a_station_may_lie_on_a_pin():
    found = results(crank(throws=[{"at": '"620 mm"'}]))
    assert found["bending_moment.probe"] == pytest.approx(1000 * 80 / 600 * 0.5)


def test_a_material_without_a_shear_modulus_is_not_passed(refusal):
    spec = crank(material={"shear_modulus": None}, method="shear_deformation = false")
    assert "shear_modulus" in " ".join(error.message for error in refusal(spec))
