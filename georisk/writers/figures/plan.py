"""A map for print, with a scale bar, a north arrow and a legend."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Rectangle
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from georisk.language import Language
from georisk.messages import N
from georisk.site.drawing import Picture
from georisk.site.frame import Array, unmoved
from georisk.site.model import Site
from georisk.version import __version__
from georisk.writers.backdrop import warped
from georisk.writers.colours import hex_colours
from georisk.writers.figures.paper import TEXT_WIDTH_IN, sheet, shortened
from georisk.writers.sketch import WORST, Bounds, Kind, Sketch, around, plant_of

_BAND_OPACITY = 0.45
_POINTS_PER_WEIGHT = 0.5
_MOST_NAMES = 60
_MOST_WORST_POINTS = 100
_LETTERS_IN_A_LEGENDS_ROW = 85
_A4_IN = (11.69, 8.27)
_TAG = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5, "alpha": 0.9}

Contours = dict[float, BaseGeometry]


def whole_view(things: Sketch, contours: Contours) -> Bounds:
    return _view([*contours.values(), *(each.geometry for kind in things.values() for each in kind)], 0.06)


def site_view(site: Site) -> Bounds:
    return _view([*plant_of(site), *(each.geometry for each in site.areas)], 0.25)


def _view(geometries: list[BaseGeometry], share: float) -> Bounds:
    west, south, east, north = around(geometries, 0)
    return around(geometries, max(share * max(east - west, north - south), 25))


def map_figure(site: Site, things: Sketch, contours: Contours, view: Bounds, say: Language) -> Figure:
    """As wide as a page's text, with the legend below."""
    handles = _legend(things, contours, say)
    letters = sorted((len(str(each.get_label())) for each in handles), reverse=True)
    columns = 3 if sum(letters[:3]) < _LETTERS_IN_A_LEGENDS_ROW else 2
    legend_in = 0.2 + 0.17 * math.ceil(len(handles) / columns)
    map_in = float(np.clip(TEXT_WIDTH_IN * (view[3] - view[1]) / (view[2] - view[0]), 3.0, 5.6))
    with sheet(TEXT_WIDTH_IN, map_in + legend_in) as figure:
        below = legend_in / (map_in + legend_in)
        _Drawing(figure.add_axes((0.003, below, 0.994, 0.997 - below)), view, say).draw(
            site, things, contours
        )
        figure.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, below), ncols=columns, fontsize=7
        )
        return figure


def map_sheet(site: Site, things: Sketch, contours: Contours, notes: Sequence[str], say: Language) -> Figure:
    """A4 on its side: all the contours, the equipment close up, and the notes."""
    # Cyrillic letters are wider.
    letters = 185 if say.code == "en" else 168
    with sheet(*_A4_IN) as figure:
        figure.text(0.035, 0.945, shortened(site.name, 85), fontsize=14, weight="bold")
        figure.text(
            0.035, 0.92, f"{say('Potential risk a year')}. {say.message(site.edition.title)}", fontsize=9
        )
        for box, view in (
            ((0.035, 0.115, 0.615, 0.785), whole_view(things, contours)),
            ((0.665, 0.5, 0.3, 0.4), site_view(site)),
        ):
            _Drawing(figure.add_axes(box), view, say).draw(site, things, contours)
        handles = _legend(things, contours, say)
        figure.legend(
            handles=handles, loc="upper left", bbox_to_anchor=(0.66, 0.495), fontsize=7.5, labelspacing=0.35
        )
        figure.text(
            0.035,
            0.103,
            textwrap.fill(" ".join(notes), letters, max_lines=6, placeholder="…"),
            fontsize=7.5,
            va="top",
        )
        credit = say("georisk {version}. The program is not certified.", version=__version__)
        figure.text(0.965, 0.92, credit, fontsize=7, color="#555555", ha="right")
        return figure


def _look(kind: Kind) -> dict[str, Any]:
    dashes = (0, tuple(each / kind.weight for each in kind.dashes)) if kind.dashes else "-"
    return {"linewidth": kind.weight * _POINTS_PER_WEIGHT, "linestyle": dashes}


def _marker(kind: Kind) -> dict[str, Any]:
    size = 3.5 if kind is WORST else 4.5
    fill = kind.fill or "none"
    return {"marker": "o", "linestyle": "", "markersize": size, "mfc": fill, "mec": kind.line, "mew": 0.6}


def _shown(things: Sketch) -> Sketch:
    return {
        kind: each for kind, each in things.items() if kind is not WORST or len(each) <= _MOST_WORST_POINTS
    }


def _legend(things: Sketch, contours: Contours, say: Language) -> list[Artist]:
    handles: list[Artist] = [
        Patch(
            facecolor=(colour, _BAND_OPACITY),
            edgecolor=colour,
            label=say("{risk} or more", risk=say.risk(level)),
        )
        for level, colour in zip(contours, hex_colours(list(contours)), strict=True)
    ]
    handles.reverse()
    for kind, found in reversed(_shown(things).items()):
        label = say(kind.name)
        if all(each.geometry.geom_type == "Point" for each in found):
            handles.append(Line2D([], [], label=label, **_marker(kind)))
        elif kind.fill:
            handles.append(Patch(facecolor=kind.fill, edgecolor=kind.line, label=label, **_look(kind)))
        else:
            handles.append(Line2D([], [], color=kind.line, label=label, **_look(kind)))
    return handles


def _path(geometries: Any) -> Path:
    parts = shapely.get_parts(shapely.get_parts(shapely.orient_polygons(geometries)))
    lines = np.r_[shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]]
    points, line = shapely.get_coordinates(lines, return_index=True)
    return Path(points, np.where(np.diff(line, prepend=-1), Path.MOVETO, Path.LINETO))


class _Drawing:
    def __init__(self, axes: Axes, view: Bounds, say: Language) -> None:
        self._axes, self._say = axes, say
        size_in = np.multiply(axes.get_position().size, axes.figure.bbox.size) / axes.figure.dpi
        low, high = np.reshape(view, (2, 2))
        self._m_per_in = float(np.max((high - low) / size_in))
        self._size: Array = size_in * self._m_per_in
        self._low: Array = (low + high - self._size) / 2
        self._taken: list[BaseGeometry] = []
        (west, south), (east, north) = self._low, self._low + self._size
        axes.set(xlim=(west, east), ylim=(south, north), xticks=[], yticks=[], autoscale_on=False)

    def draw(self, site: Site, things: Sketch, contours: Contours) -> None:
        self._backdrop(site)
        colours, grounds = hex_colours(list(contours)), list(contours.values())
        for ground, inner, colour in zip(grounds, [*grounds[1:], None], colours, strict=False):
            # A hole drawn the other way round, so that each band has the legend's colour and not a blend.
            band = (
                _path(ground)
                if inner is None
                else Path.make_compound_path(_path(ground), _reversed(_path(inner)))
            )
            self._add(band, facecolor=(colour, _BAND_OPACITY), linewidth=0)
            self._add(_path(ground), fill=False, edgecolor=colour, linewidth=0.9)
        for kind, found in _shown(things).items():
            geometries = np.array([each.geometry for each in found])
            fill = (kind.fill, kind.fill_opacity) if kind.fill else "none"
            self._add(_path(geometries), facecolor=fill, edgecolor=kind.line, **_look(kind))
            points = shapely.get_coordinates(geometries[shapely.get_dimensions(geometries) == 0])
            self._axes.plot(*points.T, zorder=1, **_marker(kind))
        self._scale_bar()
        self._north_arrow(site.frame.north_deg)
        self._names(things)
        for (level, ground), colour in reversed(list(zip(contours.items(), colours, strict=True))):
            self._label(ground, self._say.risk(level), colour)

    def _add(self, path: Path, **look: Any) -> None:
        if len(path):
            self._axes.add_artist(PathPatch(path, joinstyle="round", **look))

    def _backdrop(self, site: Site) -> None:
        if isinstance(site.backdrop, Picture):
            image, (west, south, east, north) = warped(site.backdrop, unmoved)
            image.thumbnail((2000, 2000))
            self._axes.imshow(np.asarray(image), extent=(west, east, south, north), aspect="auto", zorder=0)
        elif site.backdrop is not None:
            self._add(_path(site.backdrop), fill=False, edgecolor="#888888", linewidth=0.3)

    def _at(self, x_in: float, y_in: float) -> Array:
        """From the lower left corner, or with a minus sign from the upper right."""
        offset_m = np.array([x_in, y_in]) * self._m_per_in
        place: Array = self._low + np.where(offset_m < 0, self._size, 0) + offset_m
        return place

    def _scale_bar(self) -> None:
        most_m = min(1.6 * self._m_per_in, self._size[0] / 3)
        decade = 10 ** math.floor(math.log10(most_m))
        length_m = max(each * decade for each in (1, 2, 5) if each * decade <= most_m)
        (x, y), height_m, pad_m = self._at(0.2, 0.14), 0.05 * self._m_per_in, 0.1 * self._m_per_in
        ground = (x - pad_m, y - pad_m / 2), length_m + 3.5 * pad_m, 2.8 * pad_m
        self._axes.add_artist(Rectangle(*ground, facecolor="white", alpha=0.85, zorder=4))
        for start_m, colour in (0, "black"), (length_m / 2, "white"):
            look: dict[str, Any] = {"facecolor": colour, "edgecolor": "black", "linewidth": 0.6, "zorder": 5}
            self._axes.add_artist(Rectangle((x + start_m, y), length_m / 2, height_m, **look))
        size, unit = (length_m / 1000, self._say("km")) if length_m >= 1000 else (length_m, self._say("m"))
        for along_m, text in (0, "0"), (length_m, f"{self._say.number(size)} {unit}"):
            self._axes.text(
                x + along_m, y + 1.5 * height_m, text, ha="center", va="bottom", fontsize=7, zorder=5
            )
        self._taken.append(shapely.box(*self._low, x + length_m + 3 * pad_m, y + 3 * pad_m))

    def _north_arrow(self, north_deg: float) -> None:
        centre = self._at(-0.35, -0.42)
        up = np.array([math.sin(math.radians(north_deg)), math.cos(math.radians(north_deg))]) * self._m_per_in
        right = np.array([up[1], -up[0]])
        for side, colour in (-1, "black"), (1, "white"):
            half = [centre + 0.16 * up, centre - 0.2 * up + side * 0.07 * right, centre - 0.12 * up]
            self._axes.fill(*np.transpose(half), facecolor=colour, edgecolor="black", linewidth=0.6, zorder=5)
        self._write(centre + 0.25 * up, self._say(N("North"))[0], weight="bold", zorder=5)
        self._taken.append(shapely.Point(centre).buffer(0.35 * self._m_per_in))

    def _write(self, place: Array, text: str, **look: Any) -> None:
        self._axes.text(place[0], place[1], text, ha="center", va="center", **look)

    def _is_free(self, place: Array, text: str) -> bool:
        """If so, the place is then taken."""
        half = np.array([0.03 * len(text) + 0.04, 0.075]) * self._m_per_in
        box = shapely.box(*(place - half), *(place + half))
        is_in_view = np.all(place - half > self._low) and np.all(place + half < self._low + self._size)
        if not is_in_view or shapely.intersects(box, self._taken).any():
            return False
        self._taken.append(box)
        return True

    def _names(self, things: Sketch) -> None:
        sources = [each for kind, found in things.items() if kind.is_a_source for each in found]
        if not sources or len(sources) > _MOST_NAMES:
            return
        west, south, east, north = around([each.geometry for each in sources], 10)
        if max(east - west, north - south) < 0.8 * self._m_per_in:
            return
        for thing in sorted(sources, key=lambda each: -each.geometry.area):
            text, geometry = shortened(thing.title, 18), thing.geometry
            centre = (
                geometry.interpolate(0.5, normalized=True)
                if geometry.length and not geometry.area
                else geometry.centroid
            )
            fits = math.sqrt(geometry.area) > 0.07 * len(text) * self._m_per_in
            for offset_in in [(0, 0)] * fits + [(0, 0.11), (0, -0.11)]:
                place = np.array(centre.coords[0]) + np.multiply(offset_in, self._m_per_in)
                if self._is_free(place, text):
                    tag = _TAG | {"edgecolor": "none", "alpha": 0.7}
                    self._write(place, text, fontsize=6.5, bbox=tag)
                    break

    def _label(self, ground: BaseGeometry, text: str, colour: str) -> None:
        # A label would hide a contour smaller than itself.
        if math.sqrt(ground.area) < 0.35 * self._m_per_in:
            return
        points = shapely.get_coordinates(ground.segmentize(0.2 * self._m_per_in))
        points = points[np.all((points > self._low) & (points < self._low + self._size), axis=1)]
        bearings = np.arctan2(*(points - self._low - self._size / 2).T)
        for place in points[np.argsort(np.abs(bearings + 0.5))][:: max(len(points) // 150, 1)]:
            if self._is_free(place, text):
                self._write(place, text, fontsize=6.5, bbox=_TAG | {"edgecolor": colour})
                return


def _reversed(path: Path) -> Path:
    codes = np.asarray(path.codes)
    return Path(np.asarray(path.vertices)[::-1], np.r_[Path.MOVETO, codes[:0:-1]])
