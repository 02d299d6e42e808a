"""Heat and smoke around a burning building, stack or tank."""

from dataclasses import replace
from typing import get_args

from georisk.calculator.case import CalcModel, CalcZone, Case, Curves
from georisk.calculator.models.shared import GUIDE
from georisk.calculator.options import Option, choice
from georisk.messages import Message
from georisk.method import burning_objects
from georisk.method.named import find_named
from georisk.physics import burning_object
from georisk.physics.constants import Array

_NO_RISK = Message("These are zones only, and add nothing to a site's risk.")
_FAR_M = 10_000


def _burning_object(case: Case) -> None:
    kind, trace = case["object"], case.trace
    if kind == "tank":
        size_m = burning_objects.fire_size(kind, case["diameter_m"], None, trace)
    else:
        factor = case.pick("stack_factor") if kind == "stack" else {}
        size_m = burning_objects.fire_size(kind, case["length_m"], case["height_m"], trace, **factor)
    if case.one_of("material", "heat_release_kw_m2") == "material":
        release_kw_m2 = burning_objects.heat_release(case["material"], trace)
        case.notes += filter(
            None, [find_named(case["material"], burning_objects.materials(), "material").note]
        )
    else:
        release_kw_m2 = case.stated("heat_release_kw_m2")
    fluxes = burning_objects.critical_fluxes()
    if own_kw_m2 := case.get("critical_flux_kw_m2"):
        fluxes = (
            burning_objects.CriticalFlux(own_kw_m2, "", Message("The flux that was asked for"), drawn=True),
        )
    zones = burning_objects.heat_zones(size_m, release_kw_m2, fluxes, case.edition)
    for zone in zones:
        case.add(zone.steps)
        case.zones.append(CalcZone(zone.quantity, zone.threshold, zone.meaning, zone.reach_m))
    if not own_kw_m2:
        case.unanswered.add("heat_zone_m")
    case.notes.append(_NO_RISK)

    def flux_kw_m2(distance_m: Array) -> Array:
        return (burning_object.heat_zone_reach(size_m, release_kw_m2, 1.0) / distance_m) ** 2

    reaches_m = [zone.reach_m for zone in zones]
    case.curves = Curves(
        Message("from the fire"), max(reaches_m), {"heat_flux_kw_m2": flux_kw_m2}, from_m=0.7 * min(reaches_m)
    )


def _smoke_depth(case: Case) -> None:
    inputs = case.pick("toxicant", "toxic_mass_kg", "wind_m_s", "terrain", "atmosphere")
    lethal, threshold = burning_objects.smoke_zones(**inputs, edition=case.edition)
    for zone, name in ((lethal, "lethal_depth_m"), (threshold, "threshold_depth_m")):
        *inputs_of, depth = zone.steps
        case.add((*inputs_of, replace(depth, name=name)))
        case.zones.append(CalcZone(zone.quantity, zone.threshold, zone.meaning, zone.reach_m))
    if case["wind_m_s"] < 1:
        case.warnings.append(
            Message("the depth grows without bound as the wind drops. The guide uses it from 1 m/s.")
        )
    if threshold.reach_m > _FAR_M:
        case.warnings.append(
            Message(
                "the zone is over {far_km:g} km deep, and the formula takes the wind and the ground to be "
                "the same all that way.",
                far_km=_FAR_M / 1000,
            )
        )
    case.notes.append(_NO_RISK)

    def dose_mg_min_l(distance_m: Array) -> Array:
        return threshold.threshold * (threshold.reach_m / distance_m) ** 1.5

    curves = {threshold.quantity: dose_mg_min_l}
    case.curves = Curves(
        Message("from the fire, downwind"), threshold.reach_m, curves, from_m=0.7 * lethal.reach_m
    )


BURNING_OBJECT = CalcModel(
    "burning-object",
    Message("Heat zones of a burning building, stack or tank"),
    GUIDE,
    Message(
        "It gives the distance to each critical flux of the guide's table 8, for people and for neighbours."
    ),
    _burning_object,
    (
        choice("object", Message("What burns"), *get_args(burning_objects.ObjectKind)).required(),
        Option("length_m", Message("Length of a building or a stack, along its longer side"), high=2000),
        Option("height_m", Message("Height of a building or a stack"), high=500),
        Option("diameter_m", Message("Diameter of a tank"), high=200),
        Option(
            "material",
            Message("What it is made of, or holds; a Russian name works too"),
            "text",
            choices=tuple(burning_objects.materials()),
        ),
        Option(
            "heat_release_kw_m2",
            Message("The flux of its flame as table 7 counts it, in place of a material"),
            high=10_000,
        ),
        Option(
            "stack_factor",
            Message("The factor of a stack's size"),
            low=1.75,
            high=2,
            default=burning_object.STACK_FACTORS[1],
        ),
        Option(
            "critical_flux_kw_m2", Message("One flux to give the distance to, in place of table 8"), high=500
        ),
    ),
    ("fire_size_m", "heat_release_kw_m2", "heat_zone_m"),
    "--object building --length-m 10 --height-m 4 --material wood",
    plots=True,
)

SMOKE_DEPTH = CalcModel(
    "smoke-depth",
    Message("Depth of the smoke and toxic zone downwind of a fire"),
    GUIDE,
    Message("It gives the distances to the lethal and the threshold dose of the guide's table 9."),
    _smoke_depth,
    (
        Option(
            "toxicant",
            Message("The toxic gas; a Russian name works too"),
            "text",
            choices=tuple(burning_objects.toxicants()),
        ).required(),
        Option("toxic_mass_kg", Message("Mass of the toxic gas"), high=1e7).required(),
        Option("wind_m_s", Message("Speed of the wind"), high=60).required(),
        choice(
            "terrain",
            Message("The terrain. Open ground gives the longest zone"),
            *get_args(burning_objects.Terrain),
            default="open",
        ),
        choice(
            "atmosphere",
            Message("The air's stability. An inversion gives the longest zone"),
            *get_args(burning_objects.Atmosphere),
            default="inversion",
        ),
    ),
    ("lethal_depth_m", "threshold_depth_m"),
    "--toxicant ammonia --toxic-mass-kg 300 --wind-m-s 1 --terrain built_up --atmosphere inversion",
    plots=True,
)
