"""`contours.kml`: the contours and the equipment, for Google Earth."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

import shapely
from shapely.geometry.base import BaseGeometry

from georisk.language import ENGLISH
from georisk.site.model import Site
from georisk.writers.colours import level_colours
from georisk.writers.geojson import cut_at_180, on_the_globe

_WHITE = b"\xff\xff\xff"
_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff\ud800-\udfff]")


def write_kml(path: Path, site: Site, contours: dict[float, BaseGeometry]) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _named(root, "Document", site.name)
    folder = _named(document, "Folder", "contours")
    for (level, ground), colour in zip(contours.items(), level_colours(list(contours)), strict=True):
        if not (placed := on_the_globe(ground, site.frame)).is_empty:
            mark = _placemark(folder, f"{ENGLISH.risk(level)} a year", colour)
            SubElement(
                SubElement(SubElement(mark, "ExtendedData"), "Data", name="level"), "value"
            ).text = repr(level)
            _add(mark, cut_at_180(placed))
    folder = _named(document, "Folder", "equipment")
    for item in site.sources:
        placed = on_the_globe(item.footprint, site.frame)
        _add(_placemark(folder, item.id, _WHITE), cut_at_180(placed) if placed.area else placed)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _named(parent: Element, tag: str, name: str) -> Element:
    element = SubElement(parent, tag)
    SubElement(element, "name").text = _NOT_XML.sub("\ufffd", name)
    return element


def _placemark(folder: Element, name: str, colour: bytes) -> Element:
    mark = _named(folder, "Placemark", name)
    style = SubElement(mark, "Style")
    line = SubElement(style, "LineStyle")
    # KML has opacity first, and then blue, green and red.
    SubElement(line, "color").text = f"ff{colour[::-1].hex()}"
    SubElement(line, "width").text = "2"
    SubElement(SubElement(style, "PolyStyle"), "color").text = f"40{colour[::-1].hex()}"
    # A balloon would show the name as HTML.
    SubElement(SubElement(style, "BalloonStyle"), "displayMode").text = "hide"
    return mark


def _add(mark: Element, geometry: BaseGeometry) -> None:
    parts = shapely.get_parts(shapely.orient_polygons(geometry))
    parent = mark if len(parts) == 1 else SubElement(mark, "MultiGeometry")
    for part in parts:
        element = SubElement(parent, part.geom_type)
        if not part.area:
            _coordinates(element, part)
        for index, ring in enumerate(shapely.get_rings(part)):
            side = SubElement(element, "innerBoundaryIs" if index else "outerBoundaryIs")
            _coordinates(SubElement(side, "LinearRing"), ring)


def _coordinates(element: Element, geometry: BaseGeometry) -> None:
    points = shapely.get_coordinates(geometry).tolist()
    SubElement(element, "coordinates").text = " ".join(
        f"{lon if abs(lon) <= 180 else (lon + 180) % 360 - 180:.8f},{lat:.8f}" for lon, lat in points
    )
