"""A calculation's quantities against distance, as a picture."""

import textwrap
from io import BytesIO
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from georisk.calculator.case import DETONATION_KPA
from georisk.calculator.solve import Answer
from georisk.errors import GeoriskError
from georisk.language import Language
from georisk.messages import Message
from georisk.method.notation import quantities, with_unit
from georisk.os_errors import os_reason

_POINTS = 1000
_PAST_THE_REACH = 1.2
# These fall over several orders of magnitude within the zones.
_LOGARITHMIC = ("overpressure_kpa", "impulse_pa_s", "toxic_dose_mg_min_l")
_RADII = {"lfl_radius_m": ":", "flash_radius_m": "--", "deaths_50_percent_m": ":", "deaths_1_percent_m": "--"}
_LINE, _MARK, _GREY = "#70247a", "#e26e52", "#555555"


def write_curves(answer: Answer, file: Path, say: Language) -> None:
    picture = BytesIO()
    draw(answer, say).savefig(picture, format=file.suffix[1:].lower(), dpi=150)
    try:
        file.write_bytes(picture.getvalue())
    except OSError as error:
        raise GeoriskError(
            Message(
                'the plot cannot be written to "{file}": {reason}.', file=str(file), reason=os_reason(error)
            )
        ) from None


def draw(answer: Answer, say: Language) -> Figure:
    curves = answer.curves
    assert curves is not None
    far_m = _PAST_THE_REACH * max(curves.reach_m, curves.at_m or 0.0) or 1.0
    near_m = min(curves.from_m, curves.at_m or np.inf) or far_m / _POINTS
    distances_m = np.linspace(near_m, far_m, _POINTS)
    figure = Figure(figsize=(8, 1.6 + 2.5 * len(curves.of)), layout="constrained")
    panels = figure.subplots(len(curves.of), sharex=True, squeeze=False)[:, 0]
    for panel, (name, of) in zip(panels, curves.of.items(), strict=True):
        quantity, values = quantities()[name], of(distances_m)
        panel.plot(distances_m, values, color=_LINE)
        title = ", ".join(filter(None, (say(quantity.label), say(quantity.unit))))
        panel.set_ylabel(textwrap.fill(title, 34), fontsize=9)
        panel.grid(alpha=0.3)
        if name in _LOGARITHMIC:
            _make_logarithmic(panel, name)
        else:
            panel.set_ylim(0, 1.05 if name == "lethality" else None)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter(lambda value, _: say.number(float(value), 6))
        if curves.marks_zones:
            _mark_zones(panel, answer, name, say)
        if name == "lethality":
            _mark_radii(panel, answer, say)
        if curves.at_m is not None and name in answer.results:
            value = float(answer.results[name])
            label = f"{say.number(curves.at_m)} {say('m')}: {say.number(value)} {say(quantity.unit)}"
            is_inside = value <= panel.get_ylim()[1]
            panel.plot(curves.at_m, value, "D", color=_LINE, clip_on=not is_inside, label=label)
        if panel.get_legend_handles_labels()[0]:
            panel.legend(
                fontsize=8, loc="lower left" if "flash_radius_m" in answer.results else "upper right"
            )
    panels[-1].set_xlim(0, far_m)
    panels[-1].set_xlabel(say("Distance {from_where}, m", from_where=curves.measured_from), wrap=True)
    figure.suptitle(textwrap.fill(say(answer.model.title), 72))
    panels[0].set_title(_case_line(answer), fontsize=8, color=_GREY, wrap=True, parse_math=False)
    return figure


def _make_logarithmic(panel: Axes, name: str) -> None:
    panel.set_yscale("log")
    low, high = panel.get_ylim()
    if name == "overpressure_kpa" and high > DETONATION_KPA:
        least = np.min(panel.lines[0].get_ydata())
        low, high = panel.set_ylim(min(0.7 * float(least), DETONATION_KPA / 10), 1.2 * DETONATION_KPA)
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,)))
    panel.yaxis.set_minor_formatter(NullFormatter())


def _mark_zones(panel: Axes, answer: Answer, name: str, say: Language) -> None:
    zones = [zone for zone in answer.zones if zone.quantity == name and zone.distance_m]
    zones.sort(key=lambda zone: -zone.threshold)
    for zone, marker in zip(zones, "osv^<>pPXh*8", strict=False):
        assert zone.distance_m
        label = (
            f"{with_unit(zone.threshold, quantities()[name], say)}: {say.number(zone.distance_m)} {say('m')}"
        )
        panel.plot(zone.distance_m, zone.threshold, marker, color=_MARK, markersize=5, label=label)


def _mark_radii(panel: Axes, answer: Answer, say: Language) -> None:
    for name, dashes in _RADII.items():
        if radius_m := answer.results.get(name):
            label = f"{say(quantities()[name].label)}: {say.number(radius_m)} {say('m')}"
            panel.vlines(radius_m, 0, 1, color=_MARK, linestyle=dashes, linewidth=1, label=label)


def _case_line(answer: Answer) -> str:
    """What was asked, so that the picture can stand alone."""
    inputs = ({"method": answer.edition.name} if answer.edition else {}) | dict(answer.given)
    return ", ".join(
        f"{name}={value:g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in inputs.items()
    )
