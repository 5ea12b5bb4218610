"""What is said of any shaft's strength and deformation, whichever solver found them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from specck import ANGLE, LENGTH, MissingInputError, Real, Sheet
from specck.mechanics import fatigue
from specck_shafts.geometry import Bearing
from specck_shafts.inputs import Shaft, mean_strength
from specck_shafts.model import bodies, locating_bearings

_NOT_DUCTILE_METAL = ("cast-iron", "polymer", "composite", "wood")
_STEEPEST_LINEAR_SLOPE = 0.1
_FLATTEST_BODY = 2.02
"""Polar over diametral inertia of a thin disc, with room for rounded figures."""


def warn_unless_ductile(shaft: Shaft, sheet: Sheet) -> None:
    sheet.warn(
        "not_ductile",
        "von Mises and the fatigue criteria are for ductile metals, which {family} is not",
        when=shaft.material.family in _NOT_DUCTILE_METAL,
        family=shaft.material.family,
    )


def warn_of_steep_slope(sheet: Sheet, slope: Real) -> None:
    sheet.warn(
        "large_deflection",
        "the shaft tilts by {slope}, which is too far for linear beam theory",
        when=slope > _STEEPEST_LINEAR_SLOPE,
        slope=ANGLE.of(slope),
    )


def warn_of_locating_bearing(
    shaft: Shaft, sheet: Sheet, place: str, bearing: Bearing, thrust: Real
) -> None:
    if shaft.operating.has_thrust and not bearing.locating and bearing in locating_bearings(shaft):
        message = "no bearing has locating = true, so {bearing} is given the axial load"
        sheet.warn("locating_bearing", message, when=thrust != 0, bearing=place)


def doubt_inertias(shaft: Shaft, sheet: Sheet) -> None:
    if any(wheel.mass is None for wheel in shaft.operating.wheels):
        sheet.assume("A gear, pulley or sprocket that is given no mass has none.")
    for body, _ in bodies(shaft):
        if body.polar_inertia is not None and body.diametral_inertia is not None:
            sheet.warn(
                "disc_inertia",
                "the polar inertia at {x} is over twice the diametral one, as no body's can be",
                when=body.polar_inertia > _FLATTEST_BODY * body.diametral_inertia,
                x=LENGTH.of(body.at),
            )


def lack_of_endurance_limit(shaft: Shaft) -> MissingInputError | None:
    try:
        shaft.method.endurance_limit(shaft.material, shaft.geometry.largest_diameter, None)
    except MissingInputError as lack:
        return lack
    return None


def endurance_limit(shaft: Shaft, diameter: Real, own: Real, sheet: Sheet | None = None) -> Real:
    """A notch's `own` limit, or Marin's estimate where that is NaN."""
    is_estimated = np.isnan(own)
    estimate = shaft.method.endurance_limit(shaft.material, diameter, sheet)
    if not np.any(is_estimated):
        return own
    return estimate if np.all(is_estimated) else np.where(is_estimated, estimate, own)


def fatigue_safety(shaft: Shaft, alternating: Real, mean: Real, limit: Real) -> Real:
    strength = mean_strength(shaft)
    return fatigue.fatigue_safety(
        shaft.method.fatigue, alternating, mean, limit, strength, strength
    )


def put_with_notes(
    sheet: Sheet,
    name: str,
    value: Real,
    notes: Mapping[str | None, Any],
    harmless: float,
    **where: Any,
) -> Real:
    """A reading has one note, so designs that differ in theirs are put apart."""
    for note, applies in notes.items():
        own = value if len(notes) == 1 else np.where(applies, value, harmless)
        own = sheet.put(name, own, note=note, **where)
    return own if len(notes) == 1 else value
