"""What all figures share. They use no pyplot, so no window opens and a user's own settings do not matter."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullFormatter

from georisk.language import Language

TEXT_WIDTH_IN = 6.7
DPI = 200
# Okabe and Ito's colours, which people with any common colour blindness tell apart.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")

_STYLE: dict[str, Any] = {
    "font.size": 8,
    # A dollar sign in a name must not start a formula.
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "svg.hashsalt": "georisk",
}


@contextmanager
def sheet(width_in: float, height_in: float, **options: Any) -> Iterator[Figure]:
    with matplotlib.style.context(["default", _STYLE]):
        yield Figure((width_in, height_in), **options)


def as_png(figure: Figure) -> bytes:
    return _saved(figure, "png", {"Software": None}, pil_kwargs={"compress_level": 3})


def as_svg(figure: Figure) -> bytes:
    return _saved(figure, "svg", {"Date": None})


def _saved(figure: Figure, kind: str, metadata: dict[str, Any], **options: Any) -> bytes:
    with matplotlib.style.context(["default", _STYLE]):
        figure.savefig(content := io.BytesIO(), format=kind, dpi=DPI, metadata=metadata, **options)
    return content.getvalue()


def in_language(axis: Axis, say: Language) -> None:
    """Numbers its ticks. A logarithmic one has them at whole decades."""
    if axis.get_scale() == "log":
        low, high = np.log10(axis.get_view_interval())
        step = 1 + (high - low) // 9
        axis.set_major_locator(
            FixedLocator((10 ** np.arange(np.ceil(low - 1e-9), high + 1e-9, step)).tolist())
        )
        axis.set_minor_formatter(NullFormatter())
    axis.set_major_formatter(FuncFormatter(lambda value, _: say.number(round(value, 14))))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
