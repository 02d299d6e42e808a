"""Numbers as text. They are written in English first, and a language then sets them in its own way."""

import math
from functools import lru_cache

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number_text(value: float, digits: int = 4) -> str:
    """That many significant digits, but all of a whole number below ten million."""
    if not math.isfinite(value):
        return "−∞" if value < 0 else "∞"
    if value and not 1e-3 <= abs(value) < 1e7:
        return power_text(value, digits)
    whole_digits = len(f"{abs(value):.0f}")
    return f"{value + 0.0:.{max(digits, whole_digits)}g}"


@lru_cache(maxsize=256)
def power_text(value: float, digits: int = 3) -> str:
    """As 7.3e-9."""
    if not value:
        return "0"
    factor, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(factor):.{digits}g}e{int(exponent)}"


def with_a_comma(number: str) -> str:
    """As 7,3·10⁻⁹, with spaces between the thousands if they are marked at all."""
    factor, _, exponent = number.replace(",", "\u00a0").replace(".", ",").partition("e")
    factor = factor.replace("-", "−")
    return f"{factor}·10{str(int(exponent)).translate(_RAISED)}" if exponent else factor
