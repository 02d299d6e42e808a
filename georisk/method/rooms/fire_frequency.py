"""How often a room has a fire, by its use and area."""

from dataclasses import dataclass
from functools import cache

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, joined
from georisk.method.named import find_named, names_of
from georisk.method.steps import Trace
from georisk.physics import escape
from georisk.resources import read_table


@dataclass(frozen=True)
class Use:
    """A row of table П2.3, of table П2.4, or of both."""

    names: tuple[str, ...]
    per_m2_year: float | None
    power_law: tuple[float, float] | None


@cache
def uses() -> dict[str, Use]:
    return {
        row["use"]: Use(
            names_of(row, "use"),
            float(row["per_m2_year"]) if row["per_m2_year"] else None,
            (float(row["factor"]), float(row["exponent"])) if row["factor"] else None,
        )
        for row in read_table("building_frequencies")
    }


def room_frequency(use: str, area_m2: float, trace: Trace, warnings: list[Message]) -> float:
    row, rules, name = find_named(use, uses(), "use"), trace.edition.rooms, "room_frequency_per_year"
    trace.given("use", row.names[0])
    is_large = area_m2 > rules.power_law_above_m2
    prefers_power_law = row.power_law and is_large and not rules.power_law_is_last_resort
    if row.per_m2_year and not prefers_power_law:
        return trace.number(name, escape.fire_frequency_by_area, per_m2_year=row.per_m2_year, area_m2=area_m2)
    assert row.power_law
    if not is_large:
        fault = Message(
            'the use "{use}" has only the formula a F^b, which is for over {area:g} m².',
            use=use,
            area=rules.power_law_above_m2,
        )
        if rules.power_law_is_last_resort:
            others = ", ".join(key for key, each in uses().items() if each.per_m2_year)
            remedy = Message(
                "Give the fire's {key}, or take one of: {others}.",
                key=Key("frequency_per_year", typed=True),
                others=others,
            )
            raise GeoriskError(joined([fault, remedy]))
        warnings.append(joined([fault, Message("It is used all the same.")]))
    factor, exponent = row.power_law
    return trace.number(
        name, escape.fire_frequency_by_power, factor=factor, exponent=exponent, area_m2=area_m2
    )
