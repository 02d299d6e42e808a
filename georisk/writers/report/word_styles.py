"""The page, the styles and the fields of a Word file."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

TEXT_WIDTH = Mm(170)

_FONT = "Times New Roman"
_LOCALES = {"en": "en-GB", "ru": "ru-RU"}
_IF_WORD = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)
_CENTRE = {"alignment": WD_ALIGN_PARAGRAPH.CENTER}
# The size in points, whether it is bold, the space before and after, and the rest of the paragraph's format.
_STYLES: dict[str, tuple[float, bool, float, float, dict[str, Any]]] = {
    "Normal": (11, False, 0, 6, {"line_spacing": 1.05}),
    "Title": (24, True, 12, 36, _CENTRE),
    "Subtitle": (16, False, 170, 0, _CENTRE),
    "Front": (12, False, 0, 14, _CENTRE),
    "Heading 1": (15, True, 20, 8, {}),
    "Heading 2": (13, True, 14, 6, {}),
    "Heading 3": (11.5, True, 12, 4, {}),
    "TOC Heading": (15, True, 0, 10, {"page_break_before": True}),
    "toc 1": (11, False, 4, 0, {}),
    "toc 2": (11, False, 0, 0, {"left_indent": Mm(6)}),
    "toc 3": (11, False, 0, 0, {"left_indent": Mm(12)}),
    "Caption": (10, False, 8, 4, {}),
    "Figure": (11, False, 8, 0, {**_CENTRE, "keep_with_next": True}),
    "Table Text": (9, False, 1, 1, {"line_spacing": 1}),
    "Table Heading": (9, True, 1, 1, {"line_spacing": 1, "keep_with_next": True}),
    "After Table": (4, False, 0, 0, {}),
    "Step": (10.5, True, 6, 1, {"keep_with_next": True}),
    "Step Note": (9.5, False, 0, 1, {"left_indent": Mm(6)}),
    "Formula": (
        10.5,
        False,
        1,
        1,
        {"left_indent": Mm(12), "first_line_indent": Mm(-6), "keep_together": True},
    ),
    "Footer": (9, False, 0, 0, _CENTRE),
}


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})


def blank_file(language: str) -> Any:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(25), Mm(15), Mm(20), Mm(20)
    page.different_first_page_header_footer = True
    for name, (size, is_bold, before, after, layout) in _STYLES.items():
        is_new = name not in file.styles
        style: Any = (
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc"))
            if is_new
            else file.styles[name]
        )
        if is_new:
            style.base_style = file.styles["Normal"]
        # The template's theme fonts, colours and rules would beat what is set here.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), is_bold
        style.font.color.rgb = RGBColor(0, 0, 0)
        for key, value in {"space_before": Pt(before), "space_after": Pt(after), **layout}.items():
            setattr(style.paragraph_format, key, value)
        if name.startswith("toc"):
            style.paragraph_format.tab_stops.add_tab_stop(
                TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
            )
    for setting in file.styles.element.xpath("w:docDefaults//w:lang"):
        setting.set(qn("w:val"), _LOCALES[language])
    add_field(page.footer.paragraphs[0], "PAGE", "")
    return file


def field_mark(paragraph: Any, kind: str) -> None:
    paragraph.add_run().element.append(element("fldChar", fldCharType=kind))


def begin_field(paragraph: Any, instruction: str) -> None:
    field_mark(paragraph, "begin")
    code = element("instrText")
    code.set(qn("xml:space"), "preserve")
    code.text = f" {instruction} "
    paragraph.add_run().element.append(code)
    field_mark(paragraph, "separate")


def add_field(paragraph: Any, instruction: str, shown: str) -> None:
    begin_field(paragraph, instruction)
    paragraph.add_run(shown)
    field_mark(paragraph, "end")


def for_word_alone(runs: list[Any]) -> None:
    """LibreOffice fills in the page numbers of a table of contents only if it does not see that it is one."""
    wrapper = parse_xml(_IF_WORD)
    runs[0].element.addprevious(wrapper)
    wrapper[0].extend([run.element for run in runs])
