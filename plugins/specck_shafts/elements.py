"""Judges what sits on a shaft, from the loads that a solver found: bearings, gears and keys."""

from collections.abc import Sequence

import numpy as np

from specck import FORCE, LENGTH, MOMENT, STRESS, Real, Sheet
from specck.mechanics import bearings, drives, keys
from specck.mechanics.stress import safety_factor, von_mises
from specck_shafts.geometry import Bearing
from specck_shafts.inputs import Entry, Shaft, entries
from specck_shafts.model import locating_bearings
from specck_shafts.results import LEAST_SAFETY

_HIGHEST_RATED_LOAD = 0.5
_LONGEST_EVEN_KEY = 1.5


def limit_slopes(shaft: Shaft, sheet: Sheet) -> None:
    """For the analysis that puts `slope` at every place, and declares `allowed_slope`."""
    gears = entries("operating.gears", shaft.operating.gears)
    allowed = {gear.place: drives.SPUR_GEAR_SLOPE for gear in gears if not gear.item.crowned}
    for place, key, bearing in entries("geometry.bearings", shaft.geometry.bearings):
        if bearing.type == "plain":
            sheet.assume("A plain bearing's pressure, wear and tilt are not checked.")
        elif bearing.type is not None:
            allowed[place] = bearings.ALLOWED_SLOPE[bearing.type]
        elif not bearing.clamped:
            sheet.skip("allowed_slope", needs=f"{key}.type", place=place)
    for place, slope in allowed.items():
        sheet.put("allowed_slope", slope, place=place)
        sheet.limit("slope", place=place, max=slope)


def rate_bearings(shaft: Shaft, sheet: Sheet, radial: Sequence[Real], thrust: Real) -> None:
    """Puts `bearing_load` and `bearing_life`. Each locating bearing is given the whole thrust."""
    listed = entries("geometry.bearings", shaft.geometry.bearings)
    locating = locating_bearings(shaft)
    if not shaft.operating.has_thrust and (len(locating) == 1 or not np.any(thrust)):
        locating = []
    thrusts = [np.abs(thrust) if entry.item in locating else None for entry in listed]
    for entry, axial in zip(listed, thrusts, strict=True):
        _judge_at_rest(sheet, entry, axial)
    if all(entry.item.dynamic_rating is None for entry in listed):
        sheet.skip("bearing_life", needs="a bearing's dynamic_rating")
        return
    for entry, load, axial in zip(listed, radial, thrusts, strict=True):
        _rate(shaft, sheet, entry, load, axial)


def judge_keys(shaft: Shaft, sheet: Sheet, torques: Sequence[tuple[Real, Real]]) -> None:
    """Puts `key_safety`. `torques` has the position and peak size of each torque on the shaft."""
    geometry, material = shaft.geometry, shaft.material
    if geometry.keys:
        sheet.limit("key_safety", min=LEAST_SAFETY)
    whole = sum((peak for _, peak in torques), 0.0) / 2
    for place, path, key in entries("geometry.keys", geometry.keys):
        if key.yield_strength is None:
            sheet.skip("key_safety", needs=f"{path}.yield_strength", place=place)
            continue
        passed: Real = 0.0
        for at, peak in torques:
            is_on_key = geometry.is_within(at, key.at - key.length / 2, key.at + key.length / 2)
            passed = passed + peak * is_on_key
        message = "no torque acts along {key}, so it is judged under all that the shaft passes"
        sheet.warn("idle_key", message, when=(passed == 0) & (whole > 0), key=place)
        torque: Real = np.where(passed > 0, passed, whole) + 0.0
        torque = sheet.step("T_k", f"Torque through {place}", torque, MOMENT)
        diameter = geometry.section_at(key.at).diameter
        diameter = sheet.step("d", f"Diameter at {place}", diameter, LENGTH)
        message = "{key} is over 1.5 diameters long, so it will not bear evenly"
        sheet.warn("long_key", message, when=key.length > _LONGEST_EVEN_KEY * diameter, key=place)

        crushing = keys.crushing_stress(torque, diameter, key.height, key.length)
        crushing = sheet.step("σ_k", f"Crushing stress of {place}", crushing, STRESS)
        shear = keys.shear_stress(torque, diameter, key.width, key.length)
        shear = sheet.step("τ_k", f"Shear stress of {place}", shear, STRESS)
        safety = np.minimum(
            safety_factor(np.minimum(key.yield_strength, material.yield_strength), crushing),
            safety_factor(key.yield_strength, von_mises(0.0, shear)),
        )
        sheet.put("key_safety", safety, place=place, x=key.at)


def excitations(shaft: Shaft) -> list[Real]:
    """The running speed and its stated multiples, in rad/s."""
    speed = np.abs(shaft.operating.speed)
    return [speed, *(order * speed for order in shaft.operating.harmonics)]


def separation(mode: Real, excitation: Real) -> Real:
    """How far a mode lies from what excites it, as a share of the latter."""
    return safety_factor(np.abs(mode - excitation), excitation)


def _judge_at_rest(sheet: Sheet, entry: Entry[Bearing], thrust: Real | None) -> None:
    place, _, bearing = entry
    if bearing.static_rating is None:
        return
    load = sheet[f"reaction.{place}"]
    if thrust is not None and bearing.type == "deep-groove-ball":
        load = bearings.deep_groove_static_load(load, thrust)
    elif thrust is not None:
        message = "the thrust on {bearing} is not counted against its static rating"
        sheet.warn("static_thrust", message, when=thrust > 0, bearing=place)
    message = "{bearing} carries {load}, which is over its static rating"
    is_dented = load > bearing.static_rating
    sheet.fail("static_rating", message, when=is_dented, bearing=place, load=FORCE.of(load))


def _rate(
    shaft: Shaft, sheet: Sheet, entry: Entry[Bearing], radial: Real, thrust: Real | None
) -> None:
    place, key, bearing = entry
    if bearing.type == "plain":
        return
    if bearing.dynamic_rating is None or bearing.type is None:
        lack = "dynamic_rating" if bearing.dynamic_rating is None else "type"
        sheet.skip("bearing_life", needs=f"{key}.{lack}", place=place)
        return
    load = radial
    if thrust is not None:
        factors = _load_factors(bearing, thrust)
        if factors is None:
            sheet.skip("bearing_life", needs=f"{key}.radial_factor and axial_factor", place=place)
            return
        thrust = sheet.step("F_a", f"Thrust on {place}", thrust, FORCE)
        load = bearings.equivalent_load(bearing.type, radial, thrust, *factors)
    load = sheet.put("bearing_load", load, place=place, x=bearing.at)
    exponent = bearings.life_exponent(bearing.type)
    life = bearings.rating_life(bearing.dynamic_rating, load, exponent, shaft.operating.speed)
    sheet.put("bearing_life", life, place=place, x=bearing.at)

    message = "{bearing} carries over half its dynamic rating, beyond which ISO 281 does not hold"
    is_beyond = load > _HIGHEST_RATED_LOAD * bearing.dynamic_rating
    sheet.warn("bearing_range", message, when=is_beyond, bearing=place)
    if bearing.type in ("tapered-roller", "angular-contact-ball"):
        message = "the thrust that {bearing} and its partner put on each other is not counted"
        sheet.warn("induced_thrust", message, bearing=place)


def _load_factors(bearing: Bearing, thrust: Real) -> tuple[Real, Real] | None:
    if bearing.radial_factor is not None and bearing.axial_factor is not None:
        return bearing.radial_factor, bearing.axial_factor
    if bearing.type == "deep-groove-ball":
        axial_factor = bearings.deep_groove_axial_factor(thrust, bearing.static_rating)
        return bearings.DEEP_GROOVE_RADIAL_FACTOR, axial_factor
    return None
