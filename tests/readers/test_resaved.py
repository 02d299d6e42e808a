"""Each example's files, saved again as people save them, give the same site."""

from dataclasses import asdict

import pytest
from python_calamine import CalamineWorkbook

import georisk
from georisk.api.examples import example_names, init_site
from georisk.language import Language
from georisk.site.model import Site
from sample_files import write_table
from sample_sites import SITES

_WHAT_IS_ASSESSED = [
    key for key in Site.model_fields if key not in ("inputs", "notes", "warnings", "frame", "substances")
]


def essence(folder):
    site = georisk.load_site(folder)
    dump = site.model_dump(include=set(_WHAT_IS_ASSESSED))
    dump["equipment"] = sorted(
        (each.model_dump() | {"substance": site.substances[each.substance].id} for each in site.equipment),
        key=lambda each: each["id"],
    )
    return dump | {"edition": site.edition.name, "place": site.frame.lonlat}


@pytest.mark.parametrize("example", example_names())
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1251", "\n")]
)
def test_the_site_file_and_its_layers_in_another_encoding(tmp_path, example, encoding, newline):
    for file in init_site(tmp_path, example):
        comment = "# Склад ГСМ\n" * (file.suffix == ".toml")
        file.write_text(comment + file.read_text("utf-8"), encoding, "replace", newline)
    assert essence(tmp_path) == essence(SITES / example)


@pytest.mark.parametrize("example", example_names())
@pytest.mark.parametrize("language", ["en", "ru"])
def test_its_workbook_and_that_as_shouted_csv_files(tmp_path, example, language):
    expected = essence(SITES / example) | {"language": asdict(Language(language))}
    init_site(tmp_path, example, True, language)
    assert essence(tmp_path) == expected
    assert not [
        each for each in georisk.load_site(tmp_path).warnings if "xlsx" in each.file and not each.place
    ]

    def typed(cell, column, heading):
        if isinstance(cell, float):
            return f"{cell:_}".replace("_", "\xa0").replace(".", ",")
        is_a_name = not column or heading in ("presence", "Присутствие", "tree", "Дерево событий")
        return cell if is_a_name else f" {cell.upper().replace('Ё', 'Е')} "

    book, text = (
        CalamineWorkbook.from_path(tmp_path / "site.xlsx"),
        (tmp_path / "site.toml").read_text("utf-8"),
    )
    for name in book.sheet_names[:-1]:
        header, *rows = book.get_sheet_by_name(name).to_python()
        rows = [[typed(cell, index, header[index]) for index, cell in enumerate(row)] for row in rows]
        header = [each.upper().replace("³", "3") for each in header]
        write_table(tmp_path / f"{name}.csv", [["Таблица 1"], [], header, [], *rows], encoding="cp1251")
        text = text.replace(f'"site.xlsx"\nlayer = "{name}"', f'"{name}.csv"')
    (tmp_path / "site.toml").write_text(text, "utf-8")
    (tmp_path / "site.xlsx").unlink()
    assert essence(tmp_path) == expected
