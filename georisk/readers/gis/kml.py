"""One folder of a KML file with all that is under it, as a document of its own for GDAL to read."""

import re
from xml.etree import ElementTree

from georisk.errors import GeoriskError
from georisk.messages import Message, reason
from georisk.readers.encoding import decode
from georisk.readers.files import File
from georisk.readers.limits import rows_within_limit
from georisk.readers.records import Records, chosen_part, damaged

_STYLE = (
    *("timestamp", "begin", "end", "altitudeMode", "tessellate", "extrude", "visibility", "drawOrder"),
    *("icon", "snippet"),
)
_NOT_READ = {
    "NetworkLink": Message("it has links to other files, which are not read."),
    "GroundOverlay": Message("it has pictures laid over the ground, which are not read."),
}


def one_folder(
    file: File, layer: str | None, encoding: str | None
) -> tuple[bytes, str | None, list[Message]]:
    """With its name, where there are several, and warnings."""
    text = re.sub(r"^\s*<\?xml.*?\?>", "", decode(file.read(), encoding)[0])
    rows_within_limit(text.count("</Placemark>"))
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise damaged("KML", reason(error)) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "kml":
        raise GeoriskError(Message("it is no KML file, whatever its name says. Export it again."))
    folders: dict[str, list[ElementTree.Element]] = {}
    for folder in (
        each
        for each in root.iter()
        if each.tag in ("Folder", "Document") or each.find("Placemark") is not None
    ):
        folders.setdefault((folder.findtext("name") or "").strip() or file.stem, []).append(folder)

    def has_rows(name: str) -> bool:
        return any(each.find("Placemark") is not None for each in folders[name])

    chosen = folders[name := chosen_part(layer, list(folders), "layer", has_rows)]
    document = ElementTree.SubElement(
        own := ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2"), "Document"
    )
    document.extend(
        [*root.iter("Schema"), *dict.fromkeys(mark for each in chosen for mark in each.iter("Placemark"))]
    )
    if document.find("Placemark") is None:
        raise GeoriskError(Message('folder "{name}" has no placemarks.', name=name))
    within = chosen if layer else [root]
    warnings = [
        warning
        for tag, warning in _NOT_READ.items()
        if any(each.find(f".//{tag}") is not None for each in within)
    ]
    return ElementTree.tostring(own, "utf-8"), name if sum(map(has_rows, folders)) > 1 else None, warnings


def tidy(records: Records) -> None:
    for row in records.rows:
        # Google Earth's own id of a placemark is no name.
        row.cells = {
            column: cell
            for column, cell in row.cells.items()
            if column not in _STYLE and not (column == "id" and row.cells.get("Name"))
        }
    records.given_columns = ("id", "Name", "description")
