"""A folium map of a site with a panel beside it, in one file."""

import io
import re
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import Any

import folium
import shapely
from branca.element import Element, Figure
from folium.raster_layers import ImageOverlay
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from georisk.language import Language
from georisk.site.drawing import Picture
from georisk.site.frame import moved
from georisk.site.model import Site
from georisk.version import __version__
from georisk.writers.backdrop import warped
from georisk.writers.geojson import all_on_the_globe, collection, on_the_globe
from georisk.writers.sketch import WORST, Kind, Sketch, Thing, around, plant_of
from georisk.writers.templating import data_address, template
from georisk.writers.web.plane import corners, to_plane

_MARGIN_M = 80.0
# More shapes than this pan smoothly only on a canvas.
_MOST_SVG_SHAPES = 500


class _Map(folium.Map):
    """A map that links to no script or style sheet on the network."""

    default_js: list[tuple[str, str]] = []  # noqa: RUF012
    default_css: list[tuple[str, str]] = []  # noqa: RUF012
    glyphicons_css = ""


class _Verbatim(Element):
    """Text that folium must not take for a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def render(self, **kwargs: Any) -> str:
        return self._text


class MapPage:
    """Layers are added from the bottom up, and the site's own things go on top."""

    def __init__(self, site: Site, things: Sketch, say: Language) -> None:
        self.site, self.say, self._things = site, say, things
        on_earth = site.frame.crs is not None
        self.chart = _Map(
            tiles=None,
            crs="EPSG3857" if on_earth else "Simple",
            zoom_snap=0.25,
            prefer_canvas=sum(map(len, things.values())) > _MOST_SVG_SHAPES,
        )
        self.chart.options |= {"minZoom": 2, "maxZoom": 22} if on_earth else {"minZoom": -12, "maxZoom": 6}
        self._labelled: list[dict[str, str]] = []
        self._shown: list[BaseGeometry] = [each.geometry for kind in things.values() for each in kind]
        if on_earth:
            name = say("OpenStreetMap (needs a network)")
            folium.TileLayer(
                "OpenStreetMap", name=name, overlay=True, show=False, max_zoom=22, max_native_zoom=19
            ).add_to(self.chart)
        if site.backdrop is not None:
            self._backdrop().add_to(self.chart)

    def group(self, name: str, show: bool = True) -> folium.FeatureGroup:
        group = folium.FeatureGroup(safe(name), show=show)
        group.add_to(self.chart)
        return group

    def shapes(self, kind: Kind, things: Iterable[Thing], **options: Any) -> folium.GeoJson:
        style = {
            "color": kind.line,
            "weight": kind.weight,
            "dashArray": " ".join(map(str, kind.dashes)) or None,
            "fill": kind.fill is not None,
            "fillColor": kind.fill,
            "fillOpacity": kind.fill_opacity,
        }
        every = list(things)
        placed = all_on_the_globe([each.geometry for each in every], self.site.frame)
        data = collection(zip(placed, ({"text": _tooltip(each)} for each in every), strict=True))
        return folium.GeoJson(
            data,
            name=self.say(kind.name),
            style_function=lambda feature: style,
            smooth_factor=0.1,
            marker=folium.CircleMarker(radius=3 if kind is WORST else 5),
            tooltip=folium.GeoJsonTooltip(["text"], labels=False),
            **options,
        )

    def outline(self, kind: Kind, thing: Thing, label: str, group: folium.FeatureGroup) -> None:
        """A line that carries its label wherever it is in view."""
        layer = self.shapes(kind, [thing]).add_to(group)
        self._labelled.append({"layer": layer.get_name(), "text": label, "colour": kind.line})
        self._shown.append(thing.geometry)

    def draw_the_site(self) -> None:
        for kind, things in self._things.items():
            is_clutter = kind is WORST and len(things) > _MOST_SVG_SHAPES / 5
            self.shapes(kind, things, show=not is_clutter).add_to(self.chart)

    def write(self, path: Path, name: str, **context: Any) -> None:
        """The template of that name fills the panel, and may add a script."""
        folium.LayerControl(position="topleft").add_to(self.chart)
        views = {"all": self._view(self._shown), "site": self._view(plant_of(self.site))}
        parts = template(name, self.say).render(
            context,
            site=self.site,
            version=__version__,
            kinds=list(reversed(self._things)),
            map=self.chart.get_name(),
            labelled=self._labelled,
            views=views,
        )
        head, panel, script = parts.split("<!-- part -->")
        figure = self.chart.get_root()
        assert isinstance(figure, Figure)
        figure.header.add_child(_Verbatim(libraries() + head))
        figure.html.add_child(_Verbatim(panel))
        # Folium's own script, which makes the layers, comes last in its page.
        before, _, after = figure.render().rpartition("</html>")
        before = before.replace("<html>", f'<html lang="{self.say.code}">', 1)
        path.write_text(f"{before}{script}</html>{after}", "utf-8")

    def _view(self, geometries: list[BaseGeometry]) -> list[list[float]]:
        west, south, east, north = on_the_globe(
            shapely.box(*around(geometries, _MARGIN_M)), self.site.frame
        ).bounds
        return [[south, west], [north, east]]

    def _backdrop(self) -> folium.map.Layer:
        name, frame, backdrop = self.say("Site plan"), self.site.frame, self.site.backdrop
        if not isinstance(backdrop, Picture):
            lines = moved(backdrop, frame.to_lonlat)
            lines = shapely.transform(lines, lambda points: points.round(7 if frame.crs else 2))
            style = {"color": "#777777", "weight": 0.8}
            return folium.GeoJson(
                mapping(lines), name=name, style_function=lambda _: style, interactive=False
            )
        image, bounds = warped(backdrop, to_plane(frame))
        image.save(content := io.BytesIO(), "WEBP", quality=80, method=2)
        address = data_address("image/webp", content.getvalue())
        return ImageOverlay(
            address, corners(bounds, frame), name=name, pixelated=False, pane="tilePane", z_index=5
        )


def safe(text: str) -> str:
    """Folium puts text through Jinja, JavaScript and HTML, so every sign becomes an entity."""
    return re.sub(r"[^\w .,-]", lambda sign: f"&#{ord(sign[0])};", text)


def _tooltip(thing: Thing) -> str:
    return "<br>".join([f"<b>{safe(thing.title)}</b>", *map(safe, thing.lines)])


def libraries() -> str:
    leaflet, jquery = files("xstatic.pkg.leaflet") / "data", files("xstatic.pkg.jquery") / "data"

    def embedded(image: re.Match[str]) -> str:
        return f"url({data_address('image/png', (leaflet / 'images' / image[1]).read_bytes())})"

    style = re.sub(r"url\(images/([\w.-]+)\)", embedded, (leaflet / "leaflet.css").read_text("utf-8"))
    scripts = (leaflet / "leaflet.js").read_text("utf-8"), (jquery / "jquery.slim.min.js").read_text("utf-8")
    return f"<style>{style}</style>" + "".join(f"<script>{script}</script>" for script in scripts)
