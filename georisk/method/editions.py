"""The editions that a site can name."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from georisk.errors import GeoriskError, suggestion
from georisk.language import term
from georisk.messages import Message
from georisk.method import tables
from georisk.method.citations import Citation
from georisk.method.edition import Edition, Hydrogen
from georisk.method.rooms.room_rules import manual_rooms, order_533_rooms
from georisk.method.substances import Property, Substance, built_in_substances
from georisk.method.tables import FlameRow, Threshold
from georisk.method.unconfirmed import UNCONFIRMED, Value
from georisk.method.vulnerability import Probit, Vulnerability
from georisk.physics import cloud_explosion, fireball, flammable_zone, orders, probits
from georisk.resources import read_table

_MANUAL = "manual"
_ORDER_533 = "order_533"
_CITED_AS = {_MANUAL: "manual", _ORDER_533: "Order 533"}
_ANYONE = Vulnerability(heat=Probit(probits.heat_probit), blast=Probit(probits.blast_probit), flame=1.0)


@cache
def vniipo_2010() -> Edition:
    pipe_events = tables.read_events("pipe_frequencies", by="diameter_mm")
    return Edition(
        name="vniipo-2010",
        title=Message("VNIIPO manual to Order 404, first edition"),
        references=_references(_MANUAL),
        values=_defaults("wind_exponent", "fireball_time_factor", "fireball_time_exponent"),
        unconfirmed=frozenset(),
        borrowed={},
        substances=built_in_substances(),
        equipment_events=tables.read_events("equipment_frequencies", by="equipment"),
        pipe_events={float(diameter_mm): events for diameter_mm, events in pipe_events.items()},
        ignition=tables.read_ignition("ignition"),
        flames=tables.read_flames("flames"),
        regimes=tables.read_regimes("explosion_regimes"),
        spread_per_m={row["ground"]: float(row["spread_per_m"]) for row in read_table("spill_spread")},
        limits=tables.read_limits("limits"),
        thresholds=tables.read_thresholds("zone_thresholds"),
        rooms=manual_rooms(),
        large_tank_m3=450,  # table П2.1
        liquid_discharge=0.62,  # our reading: the manual gives no value for liquids
        medium_flow_kg_s=(1, 50),  # table П3.1
        two_phase_below_c=28,  # note to table П3.1
        social_deaths=10,  # formula 11
        gas_discharge=0.8,  # appendix 4, paragraph 3
        jet_coefficients={"gas": 12.5, "vapour": 13.5, "liquid": 15},  # П4.71
        horizontal_jet_share=0.67,  # appendix 4, paragraph 29, as are the next two
        widest_liquid_jet_mm=100,
        jet_power_kw_m2=200,
        fireball_powers_kw_m2={None: 450},  # appendix 4, paragraph 24
        fireball_power_rule="fireball_power",
        outside_fire_per_year=2.5e-5,  # appendix 2
        critical_flux_kw_m2=15,  # П3.2
        critical_overpressure_kpa=10,  # П3.3
        zone_from_centre=False,
        caps_deflagration=False,
        fireball_is_flashed_mass=False,
        has_rows_of_flames=False,
        has_presence=False,
        has_own_betas=False,
        has_smaller_jet_clouds=False,
        liquid_jet_bore_share=None,
        computes_jet_power=False,
        hydrogen=None,
        trunk_holes={},
        trunk_base_per_m_year={},
        vapour_zone_radius=flammable_zone.vapour_zone_radius,
        vapour_zone_takes_time=True,
        detonation_pressure=cloud_explosion.detonation_pressure,
        detonation_impulse=cloud_explosion.detonation_impulse,
        detonation_jumps=(cloud_explosion.DETONATION_CORE,),
        fireball_diameter=fireball.fireball_diameter,
        fireball_height=fireball.fireball_height,
        fireball_view_factor=fireball.fireball_view_factor,
        vulnerability={
            "anyone": _ANYONE,
            "indoors": _ANYONE.behind_walls,
            "open_ground": replace(_ANYONE, blast=Probit(probits.open_ground_probit)),
        },
    )


@cache
def mchs_404() -> Edition:
    """No text of it was read whole, so it cites the manual's numbers, or those of Order 533."""
    manual = vniipo_2010()

    def from_the_manual(what: Message) -> Message:
        return Message("the rule of Order 404 for {what} was not found, so the manual's is used.", what=what)

    return replace(
        manual,
        name="mchs-404",
        title=Message("MChS Order 404 of 2009, as amended by Order 649"),
        references=_references(None),
        unconfirmed=frozenset(manual.values),
        borrowed={
            **{
                row: from_the_manual(Message("the frequencies of a {item}", item=term(row)))
                for row in ("hose", "reactor", "small_tank", "refrigerated_tank")
            },
            "flashing": from_the_manual(Message("the share that flashes")),
            "explosion": from_the_manual(Message("a fuel's class and β")),
            "long_pool": from_the_manual(Message("a long, narrow pool")),
            "liquid_jet": Message(
                "Order 404 is recalled to give a liquid under pressure a jet fire, but that was "
                "not seen. It has none here, as in the manual."
            ),
            "presence": Message(
                "Order 404 is recalled to multiply by presence, as 533 does, but that was not seen."
            ),
            "trunk": Message(
                "appendix 6 of Order 404 was not read, so a trunk pipeline takes that of Order 533."
            ),
        },
        fireball_powers_kw_m2={None: 350},
        fireball_power_rule="raised_fireball_power",
        zone_from_centre=True,
        has_presence=True,
        trunk_holes=tables.read_trunk_holes("trunk_causes"),
        # The transcription's 1.8e-9 for oil is 80 times less than this, so the user must give that.
        trunk_base_per_m_year={"gas": 1.4e-7},
        vapour_zone_radius=orders.vapour_zone_as_gas,
        vapour_zone_takes_time=False,
        fireball_diameter=orders.raised_fireball_diameter,
        fireball_height=orders.raised_fireball_height,
        fireball_view_factor=orders.raised_fireball_view_factor,
    )


@cache
def mchs_533() -> Edition:
    earlier = mchs_404()
    doubted = _defaults(
        "detonation_pressure_cubic",
        "detonation_impulse_cubic",
        "detonation_impulse_square",
        "class_1_regimes",
        "liquid_hydrogen_power_kw_m2",
    )
    # Table П4.4.
    in_protection = Threshold("heat_flux_kw_m2", 5, Message("Safe in a firefighter's clothing"))
    return replace(
        earlier,
        name="mchs-533",
        title=Message("MChS Order 533 of 2024"),
        references=_references(_ORDER_533),
        values={**earlier.values, **doubted},
        unconfirmed=frozenset(doubted),
        borrowed={
            "hose": Message("Order 533 has no frequencies for a hose, so the manual's are used."),
            "blocking": Message(
                "Order 533 has no closed formulas for the blocking time, so the manual's are used "
                "with the order's critical values."
            ),
        },
        substances=_substances_of_533(),
        flames={**earlier.flames, "hydrogen": FlameRow((), 0.17)},  # table П3.4; its powers are a setting
        thresholds=tuple(in_protection if each.value == 4.2 else each for each in earlier.thresholds),
        rooms=order_533_rooms(),
        fireball_powers_kw_m2={None: 350, "lng": 450, "hydrogen": 330},  # appendix 3, paragraph 34
        caps_deflagration=True,
        fireball_is_flashed_mass=True,
        has_rows_of_flames=True,
        has_own_betas=True,
        has_smaller_jet_clouds=True,
        liquid_jet_bore_share=0.2,  # appendix 3, paragraph 43, as are the next two
        computes_jet_power=True,
        hydrogen=Hydrogen(orders.hydrogen_jet_length, orders.hydrogen_jet_width, 33, 80),
        detonation_pressure=orders.cubic_detonation_pressure,
        detonation_impulse=orders.two_part_detonation_impulse,
        detonation_jumps=orders.DETONATION_JUMPS,
        vulnerability={
            "anyone": _ANYONE,
            "indoors": _ANYONE.behind_walls,
            "firefighters": replace(_ANYONE, heat=Probit(orders.firefighter_probit)),
        },
    )


def _references(own: str | None) -> dict[str, Message]:
    """An edition's own numbers, and for the rest those of another text, under that text's name."""
    cited = {
        row["formula"]: (own and row[own])
        or next(f"{_CITED_AS[text]}, {row[text]}" for text in _CITED_AS if row[text])
        for row in read_table("formula_numbers")
    } | {row["formula"]: row["source"] for row in read_table("other_formulas")}
    return {formula: Citation(text) for formula, text in cited.items()}


def _defaults(*names: str) -> dict[str, Value]:
    return {name: UNCONFIRMED[name].default for name in names}


def _substances_of_533() -> tuple[Substance, ...]:
    changes: dict[str, dict[str, Property]] = {}
    for row in read_table("order_533_substances"):
        changes.setdefault(row["id"], {})[row["property"]] = Property(
            float(row["value"]), row["basis"], Citation(row["source"])
        )
    return tuple(
        replace(
            each,
            properties={**each.properties, **changes.get(each.id, {})},
            flame="hydrogen" if each.id == "hydrogen" else each.flame,
        )
        for each in built_in_substances()
    )


EDITIONS: dict[str, Callable[[], Edition]] = {
    "mchs-533": mchs_533,
    "mchs-404": mchs_404,
    "vniipo-2010": vniipo_2010,
}


def edition_named(name: str) -> Edition:
    if name not in EDITIONS:
        raise GeoriskError(
            Message('there is no method "{name}". {hint}', name=name, hint=suggestion(name, EDITIONS))
        )
    return EDITIONS[name]()
