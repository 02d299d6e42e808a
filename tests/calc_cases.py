"""Cases of `georisk calc`, written as on the command line."""

import re
import shlex
from functools import cache

import georisk
from georisk.calculator.solve import solve
from georisk.calculator.table import groups
from georisk.cli.calc import _read

MODELS = {model.name: model for models in groups().values() for model in models}

# With the models' examples, these take every way through them.
_FURTHER = """
outflow --substance diesel-summer --hole-mm 25 --head-m 9 --tank-diameter-m 10 --time-s 600 --wall-height-m
    1 --gap-m 3
outflow --substance methane --hole-mm 25 --pressure-gauge-kpa 50 --time-s 120
outflow --substance propane --hole-mm 25 --pressure-abs-kpa 3000
overtopping --tank-diameter-m 15 --liquid-depth-m 12 --gap-m 200 --wall-height-m 1
spill --substance acetone --mass-kg 900 --bund-area-m2 10
spill --volume-m3 6 --rule guide
evaporation --substance n-butane --mass-kg 5000 --temperature-c 20 --pool-air-speed-m-s 2
evaporation --substance propane --mass-kg 5000 --temperature-c 40
evaporation --substance acetone --mass-kg 15 --temperature-c 20
boil-off --substance propane --diameter-m 10 --temperature-c 20 --pool-air-speed-m-s 2 --mass-kg 900
flash-fire --substance propane --mass-kg 10 --density-at-boiling-point --exponent 1/3 --distance-m 5
flash-fire --method vniipo-2010 --substance acetone --mass-kg 10 --temperature-c 30
flammable-zone --substance acetone --mass-kg 0.1 --temperature-c 20
tank-breathing --substance diesel-summer --filling-m3-h 200 --temperature-c 25
pool-fire --flame crude_oil --molar-mass-kg-kmol 100 --boiling-point-c 80 --area-m2 300 --wind-m-s 5
    --centre-distance-m 30
flame-tilt --substance propane --area-m2 300 --wind-m-s 0.5 --estimate-burning-rate
jet-fire --substance hydrogen --phase gas --flow-kg-s 1 --hole-mm 20 --direction upright --distance-m 9
fireball --mass-kg 1000 --emissive-power-kw-m2 300 --distance-m 0
burning-object --object stack --length-m 7 --height-m 2 --heat-release-kw-m2 200 --critical-flux-kw-m2 9
vessel-burst --substance propane --mass-kg 1000 --distance-m 40
tnt --substance acetone --mass-kg 338.2 --rule sp-12
probit --heat-flux-kw-m2 20 --exposure-s 15 --overpressure-kpa 30 --impulse-pa-s 500
probit --lethality 0.01
ignition-time --material tank --heat-flux-kw-m2 25
ignition-time --critical-flux-kw-m2 9 --heat-flux-kw-m2 5
room-evaporation --substance toluene --mass-kg 40 --solution --temperature-c 20 --air-speed-m-s 0.1
    --air-changes-per-h 6
air-exchange --outside-temperature-c 35 --lower-opening-m2 1 --upper-opening-m2 2 --rise-m 3
room-gas --substance methane --free-volume-m3 240 --flow-kg-s 0.001 --air-changes-per-h 3
room-gas --substance methane --free-volume-m3 240 --flow-kg-s 0.001 --time-s 60
room-zone --substance methane --length-m 12 --width-m 6 --height-m 4 --flow-kg-s 0.001 --time-s 170
    --ignition-distance-m 4
room-zone --substance methane --length-m 12 --width-m 6 --height-m 4 --flow-kg-s 0.001 --time-s 9
    --ignition-distance-m 4 --air-speed-m-s 0.2
room-zone --substance toluene --length-m 32 --width-m 10 --height-m 8 --mass-kg 30
room-zone --substance toluene --length-m 32 --width-m 10 --height-m 8 --mass-kg 30 --air-speed-m-s 0.1
    --air-changes-per-h 6
room-overpressure --substance kerosene-ko20 --mass-kg 9 --free-volume-m3 300 --air-changes-per-h 8
    --release-s 600
blocking-time --area-m2 90 --height-m 3 --load books --load furniture --flame-speed-m-s 0.01 --flux-time-s
    60
pool-fire --substance diesel-summer --area-m2 9000 --distance-m 0
"""


def options_of(model, text):
    values = _read(model, shlex.split(text))
    return {name: value for name, value in values.items() if value not in (None, False)}


def calc(line):
    name, _, text = line.partition(" ")
    return georisk.calc(name, **options_of(MODELS[name], text))


@cache
def sound_answers():
    cases = [(name, model.example) for name, model in MODELS.items()]
    cases += (line.split(" ", 1) for line in re.split(r"\n(?! )", _FURTHER.strip()))
    return [solve(MODELS[name], options_of(MODELS[name], text)) for name, text in cases]
