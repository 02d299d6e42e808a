"""Every model of `georisk calc`, given sound, odd and impossible input."""

import json
import math
import random
import re
import tomllib

import pytest
from typed_words import typed_words

import georisk
from calc_cases import MODELS, options_of, sound_answers
from georisk.calculator.options import flag
from georisk.calculator.printing import calculation_lines, calculation_record
from georisk.calculator.solve import solve
from georisk.language import ENGLISH, RUSSIAN, error_lines
from georisk.method.editions import EDITIONS
from georisk.method.screening import provenances
from georisk.method.substances import ANTOINE
from georisk.resources import DATA
from printed import check_steps
from pseudo_language import bare_english

WORDS = {
    "substance": (
        *("propane", "methane", "hydrogen", "lng", "ammonia", "acetone", "pentane", "diesel-summer"),
        *("glycerol", "hydrazine", "carbon-disulfide", "solvent-r5", "wheat-flour", "hay", "бензин", "water"),
    ),
    "load": ("furniture", "gasoline", "wood", "books", "cord", "granite"),
    "chemical_formula": ("C3H6O", "H2", "N2", "O2", "CCl4", "SiH4", "C0", "petrol"),
    "segment": (
        *("level,length_m=9,width_m=2,people=30", "level,length_m=1e-9,width_m=1000,people=1", "door"),
        *("door,width_m=0.8", "stairs_up,length_m=5,width_m=1", "level,width_m=nan", "door,width_m=1,to=1"),
    ),
}
pytestmark = pytest.mark.usefixtures("pseudo")

IMPOSSIBLE = (math.nan, math.inf, -math.inf, -1e4, 1e300, 1e-300, "ten", "1,5", "1/0", "", 1j, True, [1])


def any_value(option, rng):
    """Within its range, and often at an end of it."""
    if option.kind == "switch":
        return True
    if option.kind in ("choice", "text"):
        words = WORDS.get(option.name) or option.choices
        return rng.choices(words, k=rng.randint(1, 3)) if option.repeats else rng.choice(words)
    if option.kind == "whole":
        return rng.randint(option.low, option.high)
    low = option.low or 1e-9
    inside = low + (option.high - low) * rng.random() ** rng.choice((1, 4, 12))
    return rng.choice((1e-9 if option.low is None else option.low, option.high, inside, inside, inside))


def lacking_russian(answer):
    texts = [*calculation_lines(answer, RUSSIAN), *map(RUSSIAN.message, answer.warnings)]
    texts += [RUSSIAN.message(answer.curves.measured_from)] if answer.curves else []
    return english_in(texts, answer.model, answer.given)


def english_in(lines, model, options):
    return bare_english(
        "\n".join(lines), typed_words(model), str(options), "abs exp max min cos sin arctg arccos"
    )


def fuzz(model, rng, rounds):
    for _ in range(rounds):
        options = options_of(model, model.example)
        for option in rng.choices(model.options, k=rng.randint(1, 5)):
            options[option.name] = None if rng.random() < 0.15 else any_value(option, rng)
        if "substance" in model.option and rng.random() < 0.5:
            options["substance"] = rng.choice(WORDS["substance"])
        if options.keys() & ANTOINE:
            options |= {name: any_value(model.option[name], rng) for name in ANTOINE}
        if rng.random() < 0.15:
            own = (each for each in model.options if each.is_of_the_substance)
            options |= {each.name: any_value(each, rng) for each in own if rng.random() < 0.9}
            options.pop("substance", None)
        try:
            answer = solve(model, options)
        except georisk.GeoriskError as error:
            said = str(error)
            english = english_in(error_lines(error, RUSSIAN), model, options)
        except Exception as error:
            raise AssertionError(options) from error
        else:
            record = calculation_record(answer)
            json.dumps(record, allow_nan=False)
            for name, value in answer.results.items():
                assert isinstance(value, str) or value >= 0 or "probit" in name or name.endswith("_c"), (
                    options
                )
                assert value != math.inf or name.endswith("_s"), options
            english = lacking_russian(answer)
            said = "\n".join((*calculation_lines(answer, ENGLISH), *answer.warnings))
        assert english == [], (options, said)
        assert not re.search(r"\bnan\b(?!\")|\[\[|site file", said), (options, said)
        assert set(re.findall(r"--[a-z0-9-]+", said)) <= set(map(flag, model.option)), (options, said)


@pytest.mark.parametrize("name", MODELS)
def test_any_input_gives_an_answer_or_a_clear_error(name):
    fuzz(MODELS[name], random.Random(name), 2 if name == "overtopping" else 12)


@pytest.mark.parametrize("name", MODELS)
def test_an_impossible_number_is_refused_by_its_flag(name):
    model = MODELS[name]
    sound = options_of(model, model.example)
    for option in (each for each in model.options if each.kind in ("number", "whole")):
        for value in (*IMPOSSIBLE, *([0] if option.low is None else [])):
            with pytest.raises(georisk.GeoriskError, match=f"^{flag(option.name)} is "):
                solve(model, sound | {option.name: value})


def test_each_printed_formula_gives_its_steps_value():
    seen, answered = set(), set()
    for answer in sound_answers():
        assert not any("no effect" in each for each in answer.warnings), answer.given
        assert lacking_russian(answer) == []
        seen |= check_steps(answer.steps)
        answered |= {(answer.model.name, name) for name in answer.results}
    met = {key for formula, name, _ in seen for key in (formula, f"{formula}.{name}")}
    keys = tomllib.loads((DATA / "notation" / "screening.toml").read_text("utf-8"))["formulas"]
    assert sorted(keys.keys() - met) == []
    assert sorted(provenances().keys() - met) == ["guide_flame"]
    assert (
        sorted({(model.name, name) for model in MODELS.values() for name in model.results} - answered) == []
    )


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("outflow", "--substance acetone --hole-mm 25", "nothing drives the liquid out"),
        ("outflow", "--substance methane --hole-mm 25", "needs --pressure-gauge-kpa or --pressure-abs-kpa"),
        ("outflow", "--substance acetone --hole-mm 25 --head-m 3 --phase gas", "is no gas"),
        ("outflow", "--substance methane --hole-mm 25 --phase liquid", r"leave out --phase\.$"),
        ("outflow", "--kind gas --hole-mm 25", r"needs only --phase gas\.$"),
        ("blocking-time", "--area-m2 90 --height-m 4 --load gasoline", '"pool".* a further --load'),
        ("blocking-time", "--area-m2 90 --height-m 4 --co-kg-kg 1", r"\. Give the value, .* further --load"),
        ("evaporation", "--substance methane --mass-kg 9 --temperature-c 20", "has no liquid at 20 °C"),
        ("boil-off", "--substance acetone --area-m2 9 --temperature-c 20", "boils at 56.1 °C, so not"),
        ("tank-breathing", "--substance propane --filling-m3-h 9 --temperature-c 20", "is a gas"),
        ("room-evaporation", "--substance pentane --mass-kg 9 --temperature-c 40", "boils at 40 °C"),
        ("pool-fire", "--substance wheat-flour --area-m2 9", "is a dust, but this is for liquids and gases"),
        ("pool-fire", "--substance acetone --area-m2 9 --diameter-m 3", "are given together"),
        ("pool-fire", "--substance acetone --area-m2 9 --people open_ground", "mchs-533 has no probit"),
        ("flash-fire", "--mass-kg 9 --temperature-c 20", "--substance is missing"),
        ("flash-fire", "--mass-kg 9 --temperature-c 20 --substance бензин", r"fits several: .* Name one\.$"),
        ("flash-fire", "--method vniipo-2010 --substance acetone --mass-kg 9 --exponent 0.333", "for gases"),
        ("vessel-burst", "--substance propane --mass-kg 9 --burst-temperature-c -50", "gives no wave"),
        ("jet-fire", "--substance hydrogen --phase gas --flow-kg-s 1", "--hole-mm is missing"),
        ("room-gas", "--substance methane --free-volume-m3 10 --mass-kg 9", "more than the room's 10 m³"),
        (
            "room-zone",
            "--substance toluene --length-m 4 --width-m 3 --height-m 3 --mass-kg 9",
            "at most at 20",
        ),
        ("blocking-time", "--area-m2 90 --height-m 7 --load furniture", "hold up to 6 m"),
        ("evacuation", "--segment level,length_m=2,5,width_m=1", "decimal point"),
        ("evacuation", "--segment level,lenght_m=2", 'Did you mean "length_m"'),
        ("ignition-time", "--material tank --heat-flux-kw-m2 2", "no time for a tank below 19.5"),
        ("ignition-time", "--material резина --heat-flux-kw-m2 20", "give --critical-flux-kw-m2"),
        ("probit", "--probit 5 --heat-flux-kw-m2 9", "are given together"),
        ("downwind-zone", "--flow-kg-s -1", "--flow-kg-s is .*\n--wind-m-s is missing"),
    ],
)
def test_what_cannot_be_is_refused_with_its_cause(model, options, words):
    with pytest.raises(georisk.GeoriskError, match=words) as caught:
        georisk.calc(model, **options_of(MODELS[model], options))
    assert english_in(error_lines(caught.value, RUSSIAN), MODELS[model], options) == []


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("downwind-zone", "--flow-kg-s 1 --wind-m-s 3", "recalled and not confirmed"),
        ("tnt", "--tnt-mass-kg 100", "3180 .* recalled"),
        ("burn-time", "--heat-flux-kw-m2 9", "recalled"),
        ("outflow", "--substance propane --hole-mm 9 --pressure-abs-kpa 300", "Give --phase gas if"),
        ("flame-tilt", "--substance acetone --diameter-m 9 --wind-m-s 4", "formula 39.* recalled"),
        ("boil-off", "--substance propane --area-m2 9 --temperature-c 9 --pool-air-speed-m-s 1", "recalled"),
        ("flame-tilt", "--substance propane --diameter-m 1 --wind-m-s 4", "holds from 1e-06 to 0.01"),
        ("flash-fire", "--substance methane --mass-kg 9 --temperature-c 20", "lighter than air"),
        ("flash-fire", "--substance diesel-summer --mass-kg 9 --temperature-c 20", "below its flash point"),
        ("evaporation", "--substance diesel-summer --area-m2 9 --temperature-c 20", "is extrapolated"),
        ("spill", "--substance diesel-summer --mass-kg 9", "a typical value and unconfirmed"),
        ("spill", "--volume-m3 9 --layer-m 0.1", "--layer-m has no effect"),
        ("cloud-explosion", "--substance hydrogen --mass-kg 9", "--class-1-regimes is 1,1,1,2, which is unc"),
        ("fireball", "--method mchs-404 --mass-kg 9", "--fireball-time-factor is 0.92, which is unconfirmed"),
        ("room-zone", "--substance methane --length-m 30 --width-m 5 --height-m 3 --mass-kg 1", "6 times as"),
        ("room-zone", "--substance methane --length-m 9 --width-m 5 --height-m 3 --mass-kg 2", "under half"),
        ("room-overpressure", "--substance methane --mass-kg 20 --free-volume-m3 100", "too little air"),
        (
            "room-zone",
            "--substance toluene --length-m 9 --width-m 9 --height-m 8 --mass-kg 3",
            "1.1958 .* rec",
        ),
        ("flash-fire", "--substance propane --mass-kg 9 --temperature-c -60", "condenses at -42.1 °C"),
        ("tnt", "--tnt-mass-kg 1000 --distance-m 2", "without bound towards the centre"),
        ("vessel-burst", "--substance propane --mass-kg 1000 --distance-m 0", "without bound towards"),
        ("smoke-depth", "--toxicant phosgene --toxic-mass-kg 9000 --wind-m-s 1", "over 10 km deep"),
        ("smoke-depth", "--toxicant ammonia --toxic-mass-kg 9 --wind-m-s 0.5", "as the wind drops"),
        ("downwind-zone", "--flow-kg-s 1 --wind-m-s 0.5", "as the wind drops"),
        ("pain-time", "--heat-flux-kw-m2 100", "ends at 30 kW/m²"),
        ("pain-time", "--heat-flux-kw-m2 1", "safe for any time"),
        ("ignition-time", "--material tank --heat-flux-kw-m2 50", "true time is shorter"),
        ("ignition-time", "--material tank --heat-flux-kw-m2 19.5", "true time is longer"),
        ("ignition-time", "--material straw --heat-flux-kw-m2 9", "from 20 to 200"),
    ],
)
def test_a_doubt_is_a_warning(model, options, words):
    warnings = georisk.calc(model, **options_of(MODELS[model], options))["warnings"]
    assert any(re.search(words, each) for each in warnings), warnings
    assert english_in(map(RUSSIAN.message, warnings), MODELS[model], options) == []


@pytest.mark.parametrize("method", EDITIONS)
def test_a_sound_case_warns_of_nothing(method):
    options = {"substance": "gasoline-ai93-summer", "mass_kg": 10, "temperature_c": 61}
    assert georisk.calc("flash-fire", method=method, **options)["warnings"] == []
