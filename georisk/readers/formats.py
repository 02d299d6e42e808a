"""Which reader a layer's file needs."""

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, joined, quoted, reason
from georisk.readers.files import File, members
from georisk.readers.gis import vectors
from georisk.readers.gis.geojson import read_geojson
from georisk.readers.layer import Layer
from georisk.readers.records import Records, chosen_part
from georisk.readers.tables import sheets
from georisk.readers.tables.headings import named
from georisk.readers.tables.tables import records_of, scorer
from georisk.vocabulary import term, words

DWG = Message(
    "DWG cannot be read. Export it as DXF: in AutoCAD or nanoCAD, choose Save As and then DXF. "
    "Bind any external references first."
)

_GEOJSON = (".geojson", ".json")
_ONE_LAYER = (*_GEOJSON, ".shp", ".tab", ".mif", ".csv")
_MAIN_FILES = {".dbf": ".shp", ".shx": ".shp", ".prj": ".shp", ".mid": ".mif", ".dat": ".tab", ".map": ".tab"}
_READ = Message("GeoJSON, GeoPackage, Shapefile, KML, KMZ, MapInfo TAB or MIF, DXF, CSV, XLSX, XLS or ODS")


def refuse_dwg(file: File) -> None:
    if file.suffix == ".dwg" or (file.suffix == ".dxf" and file.read().startswith(b"AC10")):
        raise GeoriskError(DWG)


def read_records(file: File, layer: Layer, with_geodata: bool) -> Records:
    if file.suffix not in (".zip", ".kmz"):
        return _read(file, layer.layer, layer, with_geodata)
    known = (".kml",) if file.suffix == ".kmz" else (*_GEOJSON, *vectors.FORMATS, ".dxf", ".dwg")
    every = members(file.read())
    inside = [each for each in every if each.suffix in known] or [
        each for each in every if each.suffix in sheets.SUFFIXES
    ]
    if not inside:
        formats = "KML" if file.suffix == ".kmz" else _READ
        raise GeoriskError(Message("the archive holds no {formats} file.", formats=formats))
    if len(inside) == 1:
        return _read(inside[0], layer.layer, layer, with_geodata)
    if file.suffix == ".kmz":
        raise GeoriskError(
            Message("it holds several KML files. Open it in Google Earth, and save it as one KML.")
        )
    is_unique = len({each.stem for each in inside}) == len(inside)
    by_name = {each.stem if is_unique else each.name: each for each in inside}
    name = chosen_part(layer.layer, list(by_name), "layer", bool)
    try:
        records = _read(by_name[name], None, layer, with_geodata)
    except GeoriskError as error:
        remedy = "" if by_name[name].suffix in _ONE_LAYER else Message("Unpack it first.")
        raise GeoriskError(joined([by_name[name].name, joined([reason(error), remedy])], ": ")) from None
    records.part = "layer", name
    return records


def _read(file: File, part: str | None, layer: Layer, with_geodata: bool) -> Records:
    refuse_dwg(file)
    if file.suffix == ".dxf":
        from georisk.readers.cad.dxf_layer import read_dxf

        return read_dxf(file, part, layer.encoding, layer.units, with_geodata and not layer.crs)
    if layer.units:
        raise GeoriskError(Message("{key} is only for a DXF drawing. Leave it out.", key=Key("units")))
    if file.suffix in _GEOJSON:
        return read_geojson(file, part, layer.encoding)
    if file.suffix in vectors.FORMATS:
        return vectors.read_gis(file, part, layer.encoding)
    if file.suffix in sheets.SUFFIXES:
        return _table(file, part, layer)
    if main := _MAIN_FILES.get(file.suffix):
        raise GeoriskError(
            Message('it is one of a set of files. Name the main one, "{name}".', name=file.stem + main)
        )
    raise GeoriskError(
        Message(
            '"{kind}" is no kind of file that is read. Export it as {formats}.',
            kind=file.suffix or file.name,
            formats=_READ,
        )
    )


def _table(file: File, sheet: str | None, layer: Layer) -> Records:
    keys, stated = [*layer.keys, *layer.place_keys], set(map(words, layer.columns.values()))

    def is_heading(text: str) -> bool:
        return words(text) in stated or any(named(text, key) for key in keys)

    found = sheets.read_sheet(file, sheet, layer.encoding, scorer(is_heading))
    return records_of(found, is_heading, _examples(layer))


def _examples(layer: Layer) -> Message:
    """Headings that such a table may have. Both languages are read, whichever the user speaks."""
    required = (key for key, about in layer.models[0].model_fields.items() if about.is_required())
    usual = dict.fromkeys(("id", *layer.place_keys[1:3], *required))
    keys = [key for key in usual if key != "geometry" and term(key).russian]
    return Message(
        "{first} or {second}",
        first=", ".join(keys),
        second=joined((quoted(term(key).russian_heading) for key in keys), ", "),
    )
