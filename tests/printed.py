"""Works out a printed step as a reviewer would, by a route of its own."""

import math
import re

from pytest import approx
from scipy.stats import norm

from georisk.language import ENGLISH, RUSSIAN
from georisk.method.expressions import as_text, parsed, value_of
from georisk.method.notation import form_of, plain_inputs, worked
from georisk.writers.worked import worked_lines
from pseudo_language import bare_english

CALCULATOR = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "atan": math.atan,
    "sin": math.sin,
    "cos": math.cos,
    "acos": lambda cosine: math.degrees(math.acos(cosine)),
    "π": math.pi,
    "Φ": norm.cdf,
}


def on_a_calculator(numbers):
    text = as_text(numbers)
    for sign, python in {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt"}.items():
        text = text.replace(sign, python)
    return eval(re.sub(r"([\d.]+)°", r"(\1*π/180)", text), dict(CALCULATOR))


def check_steps(steps):
    """Each printed formula gives its step's value, and its rounded numbers nearly so. Returns their forms."""
    seen = set()
    for each in worked(steps, ENGLISH):
        step, form = each.step, form_of(each.step)
        seen.add((step.formula, step.name, form.formula))
        if not form.formula:
            continue
        values = plain_inputs(step)
        for name, text in form.where.items():
            values[name] = value_of(parsed(text), values)
        assert value_of(parsed(form.formula), values) == approx(float(step.value), rel=1e-6, abs=1e-300), step
        # A view factor is a small difference of large terms, and a probit may lie near 0.
        slack = 5e-5 if "view_factor" in step.name else 1e-3 if "probit" in step.name else 0
        if each.numbers:
            assert on_a_calculator(each.numbers) == approx(float(step.value), rel=2e-3, abs=slack), each
    return seen


def english_in(steps, *users_own):
    """The printed lines that keep some English under the pseudo-language."""
    signs = "exp atan arctg arccos sin cos min max abs"
    return sorted({line for line in worked_lines(steps, RUSSIAN) if bare_english(line, signs, *users_own)})
