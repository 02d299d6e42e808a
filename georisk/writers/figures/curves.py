"""The F-N curve, and hazards against distance."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from georisk.consequences.profile import DOSE, HEAT_FLUX, OVERPRESSURE, Profile
from georisk.language import Language
from georisk.messages import N
from georisk.risk.verdicts import SocialVerdict
from georisk.writers.figures.paper import SERIES, TEXT_WIDTH_IN, in_language, sheet, shortened

LETHALITY = "lethality"

_LEGAL_DEATHS = 10
_LETTERS_ON_AN_AXIS = 34
_POINTS = 600
_AXES = {
    HEAT_FLUX: N("Heat flux, kW/m²"),
    DOSE: N("Dose of heat, kJ/m²"),
    OVERPRESSURE: N("Overpressure, kPa"),
    LETHALITY: N("Conditional probability of death"),
}
_DASHES = ("-", "--", "-.", ":")


def fn_figure(social: SocialVerdict, say: Language, small: bool = False) -> Figure:
    limit = social.limit.per_year
    counts, frequencies = np.array(social.found.fn).T
    least, most = (math.log10(each(limit, *frequencies)) for each in (min, max))
    floor = 10 ** max(math.floor(least - 0.3), math.floor(math.log10(limit)) - 5)
    with sheet(*((4.0, 2.7) if small else (TEXT_WIDTH_IN, 3.6)), layout="constrained") as figure:
        axes = figure.add_subplot(xscale="log", yscale="log")
        axes.step(np.r_[counts, counts[-1]], np.r_[frequencies, floor / 10], where="pre", color=SERIES[0])
        axes.plot(counts[:1], frequencies[:1], "o", color=SERIES[0], markersize=3, clip_on=False)
        label = say("Limit for ten or more deaths, {risk}", risk=say.risk(limit))
        axes.plot([_LEGAL_DEATHS], [limit], "v", color=SERIES[1], label=label)
        axes.axvline(_LEGAL_DEATHS, color=SERIES[1], linewidth=0.6, linestyle=":")
        axes.set_xlim(1, 10 ** math.ceil(math.log10(max(1.2 * counts[-1], 11))))
        axes.set_ylim(floor, 10 ** math.ceil(most + 0.3))
        axes.set_xlabel(say("Deaths, N"))
        axes.set_ylabel(textwrap.fill(say("Frequency of N or more, 1/year"), _LETTERS_ON_AN_AXIS))
        axes.grid()
        figure.legend(loc="outside upper right")
        for axis in (axes.xaxis, axes.yaxis):
            in_language(axis, say)
        return figure


@dataclass(frozen=True)
class Curve:
    name: str
    profile: Profile


def distance_figure(curves: Sequence[Curve], distance_label: str, say: Language) -> Figure:
    """A panel for each quantity that the profiles have zones of, and one for their lethality."""
    quantities = [*dict.fromkeys(each for curve in curves for each in curve.profile.ZONES), LETHALITY]
    with sheet(TEXT_WIDTH_IN, 2.7 + 0.17 * len(curves), layout="constrained") as figure:
        for axes, quantity in zip(
            figure.subplots(1, len(quantities), squeeze=False)[0], quantities, strict=True
        ):
            levels = [
                each.value for each in curves[0].profile.edition.thresholds if each.quantity == quantity
            ]
            ends_m = (
                each.profile.distance_to(quantity, min(levels)) if levels else each.profile.reach_m
                for each in curves
            )
            distance_m = np.linspace(0, 1.1 * max(each or 1.0 for each in ends_m), _POINTS)
            for index, curve in enumerate(curves):
                profile = curve.profile
                values = profile.factor(quantity, distance_m) if levels else profile.lethality(distance_m)
                style = {"color": SERIES[index % len(SERIES)], "linestyle": _DASHES[index % len(_DASHES)]}
                axes.plot(
                    distance_m,
                    np.maximum(values, 1e-12),
                    linewidth=1.2,
                    label=shortened(curve.name, 100),
                    **style,
                )
            if levels:
                top = max(np.max(line.get_ydata()) for line in axes.lines)
                axes.set(
                    yscale="log",
                    ylim=(10 ** math.floor(math.log10(min(levels))), min(1.5 * top, 30 * max(levels))),
                )
            elif len(quantities) > 1:
                axes.set(yscale="log", ylim=(1e-6, 2))
            axes.set(
                xlim=(0, distance_m[-1]), ylabel=textwrap.fill(say(_AXES[quantity]), _LETTERS_ON_AN_AXIS)
            )
            axes.grid()
            for axis in (axes.xaxis, axes.yaxis):
                in_language(axis, say)
            across = distance_label if len(quantities) < 3 else say("Distance, m")
            axes.set_xlabel(textwrap.fill(across, 80 // len(quantities)))
        figure.legend(handles=figure.axes[-1].lines, loc="outside lower left")
        return figure
