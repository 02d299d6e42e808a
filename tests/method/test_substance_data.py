"""The substance tables in data/ agree with each other and with simple physics."""

import csv
import math
import re
from collections import Counter
from pathlib import Path

import pytest

DATA = Path(__file__).parents[2] / "data"
ATMOSPHERE_KPA = 101.325
ZERO_C = 273.15
GAS_CONSTANT = 8.314
ATOMIC_MASS = {"H": 1.008, "C": 12.011, "N": 14.007, "O": 15.999, "S": 32.06, "Cl": 35.45}
ATOMIC_MASS |= {"Mg": 24.305, "Al": 26.982, "Ca": 40.078, "Fe": 55.845, "Zn": 65.38}

# Rows that fail a check because the print is poor. Each must really fail, and its note must say why.
POOR_MOLAR_MASS = {"kerosene-ko20"}
POOR_ANTOINE = {"dodecane", "glycerol"}
POOR_FLASH_POINT = {"amylene", "diethylamine", "glycerol", "diesel-summer", "transformer-oil", "oil-amt300t"}
POOR_FLASH_POINT |= {"gasoline-a72-winter", "gasoline-ai93-summer", "gasoline-ai93-winter"}
POOR_HEAT = {"cumene", "gallic-acid"}
POOR_BETA = {"cumene", "chlorobenzene", "hydrazine", "n-propanol", "lng"}

# Rows that are sound, but to which a rule of thumb does not apply. These must really fail too.
OUTSIDE_OXYGEN_RULE = {"acetylene", "ethylene-oxide", "formaldehyde", "vinyl-chloride"}  # small, energy-rich
OUTSIDE_TROUTON = {"hydrogen", "acetic-acid"}  # a quantum liquid; a vapour of paired molecules

HYDROGEN_BONDED = {"ammonia", "hydrazine", "aniline", "glycerol", "ethylene-glycol", "ethyl-cellosolve"}


def read(name: str) -> list[dict[str, str]]:
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


FILES = {
    name: read(name) for name in ("substances", "substance_properties", "fuel_classes", "substance_flames")
}
SUBSTANCES = {row["id"]: row for row in FILES["substances"]}
CLASSES = {row["id"]: row for row in FILES["fuel_classes"]}
FLAMES = {row["id"]: row["flame"] for row in FILES["substance_flames"]}
PROPERTIES = {(row["id"], row["property"]): row for row in FILES["substance_properties"]}
LIQUIDS = [key for key, row in SUBSTANCES.items() if row["kind"].endswith("liquid")]
GASES = [key for key, row in SUBSTANCES.items() if row["kind"] == "gas"]


def having(*columns: str) -> list[str]:
    return [key for key, row in SUBSTANCES.items() if all(row[column] for column in columns)]


def with_reference(name: str) -> list[str]:
    return [key for (key, prop), row in PROPERTIES.items() if prop == name and row["basis"] == "reference"]


FITTED = with_reference("antoine_a")
FITTED_GASES = [key for key in FITTED if key in GASES]
CHECKED = with_reference("antoine_checked_max_c")


def number(key: str, name: str) -> float:
    """A column of substances.csv, or a property."""
    return float(SUBSTANCES[key][name] if SUBSTANCES[key].get(name) else PROPERTIES[key, name]["value"])


def atoms(key: str) -> dict[str, float]:
    pairs = re.findall(r"([A-Z][a-z]?)([0-9.]*)", SUBSTANCES[key]["formula"])
    return {element: float(count or 1) for element, count in pairs}


def formula_mass(key: str) -> float:
    return sum(ATOMIC_MASS[element] * count for element, count in atoms(key).items())


def antoine(key: str) -> list[float]:
    return [number(key, f"antoine_{letter}") for letter in "abc"]


def saturation_kpa(key: str, celsius: float) -> float:
    a, b, c = antoine(key)
    return float(10 ** (a - b / (c + celsius)))


def reference_kpa(key: str, celsius: float, *, wagner: bool) -> float:
    """From Perry's table 2-8, which the data were made from, or a Wagner equation, which they were not."""
    chemicals = pytest.importorskip("chemicals")
    data, kelvin = chemicals.vapor_pressure, celsius + ZERO_C
    cas = PROPERTIES[key, "boiling_point_c"]["source"].split("CAS ")[1]
    if not wagner:
        table, equation, columns = data.Psat_data_Perrys2_8, chemicals.dippr.EQ101, "C1 C2 C3 C4 C5"
    elif cas in data.Psat_data_VDI_PPDS_3.index:
        table, equation, columns = data.Psat_data_VDI_PPDS_3, data.Wagner, "Tc Pc A B C D"
    else:
        table, equation, columns = data.Psat_data_WagnerMcGarry, data.Wagner_original, "Tc Pc A B C D"
    return float(equation(kelvin, *table.loc[cas, columns.split()])) / 1000


def whole_degrees(key: str, first: str, last: str) -> range:
    return range(math.ceil(number(key, first)), math.floor(number(key, last)) + 1)


def check(key: str, ratio: float, low: float, high: float, exceptions: set[str]) -> None:
    """The ratio is within its limits, or outside them if the row is an exception."""
    if key in exceptions:
        assert not low <= ratio <= high, f"{key} passes with {ratio:.3f}: take it off the exceptions"
    else:
        assert low <= ratio <= high


@pytest.mark.parametrize(("table", "last_row"), [("П1.1", 94), ("П1.2", 32)])
def test_every_printed_row_is_present_once(table: str, last_row: int) -> None:
    sources = " ".join(row["source"] for row in FILES["substances"] if f"table {table}," in row["source"])
    assert sorted(map(int, re.findall(r"row (\d+)", sources))) == list(range(1, last_row + 1))


@pytest.mark.parametrize("name", FILES)
def test_every_row_is_complete_and_has_a_source(name: str) -> None:
    for row in FILES[name]:
        assert None not in [*row, *row.values()], row["id"]
        assert row["source"].strip(), row["id"]


def test_files_agree_on_ids() -> None:
    assert [row["id"] for row in FILES["fuel_classes"]] == [row["id"] for row in FILES["substances"]]
    assert sorted(row["id"] for row in FILES["substance_flames"]) == sorted(LIQUIDS + GASES)
    assert {key for key, _ in PROPERTIES} <= set(SUBSTANCES)
    assert len(PROPERTIES) == len(FILES["substance_properties"])


def test_no_name_fits_two_substances() -> None:
    uses: Counter[str] = Counter()
    for row in FILES["substances"]:
        uses.update({row[column].casefold() for column in ("id", "name_en", "name_ru")})
        uses.update(alias.casefold() for alias in row["aliases"].split(";") if alias)
    assert [name for name, count in uses.items() if count > 1] == []


@pytest.mark.parametrize("key", SUBSTANCES)
def test_row_is_well_formed(key: str) -> None:
    row = SUBSTANCES[key]
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", key)
    assert row["name_en"]
    assert row["name_ru"]
    assert re.fullmatch(r"([A-Z][a-z]?[0-9.]*)*", row["formula"])
    assert row["kind"] in ("gas", "flammable_liquid", "combustible_liquid", "dust", "solid")
    assert bool(row["lfl_percent"]) == (row["kind"] != "dust")
    assert row["heat_of_combustion_kj_kg"]
    assert row["note"] or not row["warn"]
    for column in list(row)[6 : list(row).index("source")]:
        assert re.fullmatch(r"(-?\d+(\.\d+)?)?", row[column]), column
    assert bool(row["antoine_a"]) == bool(row["antoine_b"]) == bool(row["antoine_c"])
    if row["antoine_min_c"]:
        assert number(key, "antoine_min_c") < number(key, "antoine_max_c")


@pytest.mark.parametrize("key", SUBSTANCES)
def test_fuel_class_is_well_formed(key: str) -> None:
    row = CLASSES[key]
    assert (
        row["fuel_class"] in {"listed": [*"1234"], "analogy": [*"1234"], "unknown": ["1"]}[row["class_basis"]]
    )
    assert row["beta_basis"] == ("listed" if row["beta"] else "heat")


def test_property_rows_state_their_basis() -> None:
    marks = {"reference": "CAS ", "manual": "table П", "typical": "unconfirmed"}
    for pair, row in PROPERTIES.items():
        assert row["basis"] == "derived" or marks[row["basis"]] in row["source"], pair


@pytest.mark.parametrize(
    ("exceptions", "topic"),
    [
        (POOR_MOLAR_MASS, "molar mass"),
        (POOR_ANTOINE, "boiling point"),
        (POOR_FLASH_POINT, "flash point"),
        (POOR_HEAT, "heat of combustion"),
    ],
)
def test_poor_rows_have_a_note(exceptions: set[str], topic: str) -> None:
    assert [key for key in exceptions if topic not in SUBSTANCES[key]["note"]] == []


def test_poor_betas_have_a_remark() -> None:
    assert [key for key in POOR_BETA if "heat" not in CLASSES[key]["source"]] == []


@pytest.mark.parametrize("key", having("molar_mass_kg_kmol"))
def test_molar_mass_matches_formula(key: str) -> None:
    """Within 0.5 %, the rounding of a three-figure number."""
    check(key, number(key, "molar_mass_kg_kmol") / formula_mass(key), 0.995, 1.005, POOR_MOLAR_MASS)


@pytest.mark.parametrize("key", sorted(set(having("antoine_a")) & set(with_reference("boiling_point_c"))))
def test_antoine_constants_give_the_boiling_point(key: str) -> None:
    """Within 3 K, which is about 10 % in pressure."""
    a, b, c = antoine(key)
    boiling_c = b / (a - math.log10(ATMOSPHERE_KPA)) - c
    check(key, boiling_c - number(key, "boiling_point_c"), -3, 3, POOR_ANTOINE)


@pytest.mark.parametrize("key", GASES)
def test_gas_has_what_a_pressure_vessel_needs(key: str) -> None:
    names = ["gamma", "critical_temperature_k", "critical_pressure_kpa", "liquid_density_kg_m3"]
    names += ["heat_capacity_kj_kg_k", "latent_heat_kj_kg", "antoine_a", "antoine_b", "antoine_c"]
    assert all(number(key, name) > 0 for name in names)


def test_no_property_replaces_a_printed_value() -> None:
    assert [(key, name) for key, name in PROPERTIES if SUBSTANCES[key].get(name)] == []


@pytest.mark.parametrize("key", FITTED)
def test_fit_gives_one_atmosphere_at_the_boiling_point(key: str) -> None:
    """Within 2 %. Acetylene's is a sublimation point, where the liquid has more pressure than the solid."""
    boiling_c = number(key, "boiling_point_c")
    check(key, saturation_kpa(key, boiling_c) / ATMOSPHERE_KPA, 0.98, 1.02, {"acetylene"})
    assert (number(key, "antoine_min_c") < boiling_c) == (key != "acetylene")


@pytest.mark.parametrize("key", FITTED_GASES)
def test_fit_reaches_the_critical_point(key: str) -> None:
    critical_c = number(key, "critical_temperature_k") - ZERO_C
    assert 0 <= critical_c - number(key, "antoine_max_c") < 2
    assert saturation_kpa(key, critical_c) == pytest.approx(number(key, "critical_pressure_kpa"), rel=0.05)


@pytest.mark.parametrize("key", FITTED_GASES)
def test_fit_keeps_its_stated_error_and_follows_a_second_correlation(key: str) -> None:
    (percent,) = re.findall(
        r"a fit to Perry.*largest error.* ([\d.]+) %", PROPERTIES[key, "antoine_a"]["source"]
    )
    for celsius in whole_degrees(key, "antoine_min_c", "antoine_max_c"):
        kpa = saturation_kpa(key, celsius)
        assert kpa == pytest.approx(reference_kpa(key, celsius, wagner=False), rel=float(percent) / 100)
        assert kpa == pytest.approx(reference_kpa(key, celsius, wagner=True), rel=0.05)


@pytest.mark.parametrize("key", CHECKED)
def test_checked_limit_extends_a_printed_range_below_the_critical_point(key: str) -> None:
    limit_c = number(key, "antoine_checked_max_c")
    assert limit_c.is_integer()
    assert float(SUBSTANCES[key]["antoine_max_c"]) < limit_c <= number(key, "critical_temperature_k") - ZERO_C


@pytest.mark.parametrize(
    "key", [key for key in CHECKED if "Perry" in PROPERTIES[key, "antoine_checked_max_c"]["source"]]
)
def test_checked_limit_is_the_last_degree_within_five_per_cent(key: str) -> None:
    def holds(celsius: int) -> bool:
        return abs(saturation_kpa(key, celsius) / reference_kpa(key, celsius, wagner=False) - 1) <= 0.05

    degrees = whole_degrees(key, "antoine_max_c", "antoine_checked_max_c")
    assert all(map(holds, degrees))
    # The correlation ends at its own critical point, which may lie a kelvin or so below the tabulated one.
    assert not holds(degrees.stop) or degrees.stop + ZERO_C > number(key, "critical_temperature_k") - 1


def test_lng_is_methane_in_its_own_class() -> None:
    """The class and beta are those of tables П4.1 and П4.2."""

    def values(key: str) -> dict[str, str]:
        printed = dict(list(SUBSTANCES[key].items())[4 : list(SUBSTANCES[key]).index("source")])
        return printed | {name: row["value"] for (owner, name), row in PROPERTIES.items() if owner == key}

    assert values("lng") == values("methane")
    assert (CLASSES["lng"]["fuel_class"], CLASSES["lng"]["beta"], FLAMES["lng"]) == ("3", "1.00", "lng")


@pytest.mark.parametrize("key", having("antoine_a", "flash_point_c"))
def test_vapour_at_the_flash_point_is_near_the_lower_limit(key: str) -> None:
    """Within a factor of 2, about 12 K: a cup test lights from above, and cups differ by several kelvin."""
    percent = 100 * saturation_kpa(key, number(key, "flash_point_c")) / ATMOSPHERE_KPA
    check(key, percent / number(key, "lfl_percent"), 0.5, 2, POOR_FLASH_POINT)


@pytest.mark.parametrize("key", LIQUIDS)
def test_kind_matches_flash_point(key: str) -> None:
    """A liquid is flammable (ЛВЖ) up to a flash point of 61 °C."""
    assert (SUBSTANCES[key]["kind"] == "flammable_liquid") == (number(key, "flash_point_c") <= 61)


@pytest.mark.parametrize("key", LIQUIDS + GASES)
def test_kind_matches_boiling_point(key: str) -> None:
    assert (key in GASES) == (number(key, "boiling_point_c") < 20)


@pytest.mark.parametrize("key", [key for key in SUBSTANCES if {"C", "H"} <= set(atoms(key))])
def test_heat_of_combustion_matches_formula(key: str) -> None:
    """Organic fuels give 13.1 MJ a kilogram of oxygen, scattered by 5 %; twice that is allowed."""
    c, h, o, s, cl = (atoms(key).get(element, 0) for element in ("C", "H", "O", "S", "Cl"))
    water = (h - cl) / 2
    kj_kmol = 13_100 * 32 * (c + s + water / 2 - o / 2)
    note = SUBSTANCES[key]["note"]
    if re.search("(near|to be) the higher heating value", note):
        kj_kmol += 44_000 * water  # the water condenses
    ratio = number(key, "heat_of_combustion_kj_kg") * formula_mass(key) / kj_kmol
    if "highest component's" in note:
        assert ratio > 1.1
    else:
        check(key, ratio, 0.9, 1.1, POOR_HEAT | OUTSIDE_OXYGEN_RULE)


@pytest.mark.parametrize("key", [key for key, row in CLASSES.items() if row["beta"]])
def test_listed_beta_matches_heat_of_combustion(key: str) -> None:
    """Beta is the heat over 44 MJ/kg. Higher and lower heating values differ by up to about 13 %."""
    ratio = float(CLASSES[key]["beta"]) * 44_000 / number(key, "heat_of_combustion_kj_kg")
    check(key, ratio, 1 / 1.13, 1.13, POOR_BETA)


@pytest.mark.parametrize("key", with_reference("latent_heat_kj_kg"))
def test_latent_heat_follows_troutons_rule(key: str) -> None:
    """The entropy of boiling is R (4.5 + ln T) within 10 %; hydrogen bonds add up to 40 %."""
    boiling_k = number(key, "boiling_point_c") + ZERO_C
    entropy = number(key, "latent_heat_kj_kg") * formula_mass(key) / boiling_k
    bonded = key in HYDROGEN_BONDED or "спирт" in SUBSTANCES[key]["name_ru"]
    low, high = (1.0, 1.4) if bonded else (0.9, 1.1)
    check(key, entropy / (GAS_CONSTANT * (4.5 + math.log(boiling_k))), low, high, OUTSIDE_TROUTON)


@pytest.mark.parametrize("key", with_reference("critical_temperature_k"))
def test_boiling_point_is_below_the_critical_point(key: str) -> None:
    """Guldberg's rule puts it near two thirds: lower for small molecules, higher for long ones."""
    assert 0.55 < (number(key, "boiling_point_c") + ZERO_C) / number(key, "critical_temperature_k") < 0.8
    assert number(key, "critical_pressure_kpa") > 10 * ATMOSPHERE_KPA


@pytest.mark.parametrize("key", GASES)
def test_gamma_is_at_most_that_of_a_rigid_molecule(key: str) -> None:
    """A rigid linear molecule has 7/5; hydrogen, whose rotation is not fully excited, 1.41."""
    assert 1 < number(key, "gamma") <= 1.41


@pytest.mark.parametrize("key", LIQUIDS)
def test_liquid_has_a_density(key: str) -> None:
    """Pentanes are the lightest liquids at room temperature; none here nears chloroform's 1490."""
    assert 600 < number(key, "liquid_density_kg_m3") < 1400


@pytest.mark.parametrize("key", FLAMES)
def test_burning_rate_is_given_where_the_flame_needs_it(key: str) -> None:
    has_rate = (key, "burning_rate_kg_m2_s") in PROPERTIES
    if FLAMES[key] == "oil_product":
        assert has_rate
    elif FLAMES[key] != "pure_liquid":
        assert FLAMES[key] in ("lng", "lpg", "gasoline", "diesel", "")
        assert not has_rate
